"""Processes to spread work over the cores. They are spawned, which Windows can do too."""

import gc
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context, parent_process
from typing import Any, TypeVar

T = TypeVar("T")


class InPlace(Executor):
    """Does each job at once, in this process."""

    def submit(self, job: Callable[..., T], /, *arguments: Any, **named: Any) -> Future[T]:
        future: Future[T] = Future()
        try:
            future.set_result(job(*arguments, **named))
        except Exception as error:
            future.set_exception(error)
        return future


@contextmanager
def workers(most: int, warm_up: Callable[[], object] = int) -> Iterator[Executor]:
    """They start at once, so that `warm_up` runs while the caller prepares their jobs.

    Only the command asks for more than one: spawning imports the main script again, which a
    script that calls our API may not be written to bear.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count, pool = min(most, cores or 1), Executor()
    try:
        if count > 1:
            pool = ProcessPoolExecutor(count, get_context("spawn"), _start_worker)
            for _ in range(count):
                pool.submit(warm_up)
    except (OSError, NotImplementedError):  # a system without semaphores, or out of processes
        count = 1
    try:
        yield pool if count > 1 else InPlace()
    finally:
        pool.shutdown(cancel_futures=True)


def collect_seldom() -> None:
    """A layout makes millions of objects that all stay alive; scanning them often costs a sixth."""
    gc.set_threshold(50_000, 10, 10)


def _start_worker() -> None:
    """End in silence on Ctrl+C, and don't outlive a command that was killed."""
    collect_seldom()
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    def wait() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
