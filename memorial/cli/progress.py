"""A line on the terminal that says what is being done, once the work has taken a while."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

_QUIET_FOR, _EVERY = 1.5, 0.25  # s


@contextmanager
def progress(stage: str) -> Iterator[Callable[[str], object]]:
    """Yields the function that names the next stage. Print nothing else meanwhile."""
    stages, done, stream = [stage], threading.Event(), sys.stderr
    started = time.monotonic()

    def show() -> None:
        width, wait = 0, _QUIET_FOR
        while not done.wait(wait):
            line = f"{stages[-1][:60]}… {time.monotonic() - started:.0f} s"
            click.echo(f"\r{line:<{width}}", stream, nl=False)
            width, wait = len(line), _EVERY
        if width:
            click.echo(f"\r{'':<{width}}\r", stream, nl=False)

    shower = threading.Thread(target=show, daemon=True)
    if stream.isatty():
        shower.start()
    try:
        yield stages.append
    finally:
        done.set()
        if shower.ident:
            shower.join()
