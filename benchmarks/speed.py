"""`python -m benchmarks.speed [cipoada] [network] [survey] [batch]`. See docs/speed.md."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import projects

CIPOADA = Path(__file__).parent.parent / "projects" / "cipoada"
ROUNDS, BATCH = 5, 20


class Cost(NamedTuple):
    seconds: float
    gibibytes: float  # the peak of the largest process


class Result(NamedTuple):
    what: str
    figure: float
    target: float
    detail: str


def cost(module: str, *arguments: object) -> Cost:
    started = time.perf_counter()
    command = [sys.executable, "-m", module, *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    per_gibibyte = 2**30 if sys.platform == "darwin" else 2**20
    return Cost(time.perf_counter() - started, usage.ru_maxrss / per_gibibyte)


def ratio(what: str, seconds: float, baseline: float, target: float) -> Result:
    return Result(what, seconds / baseline, target, f"{seconds:.2f} s / {baseline:.2f} s")


def copy_of_cipoada(folder: Path) -> Path:
    return shutil.copytree(CIPOADA, folder, ignore=shutil.ignore_patterns("saida"))


def cipoada(scratch: Path) -> Iterator[Result]:
    project = copy_of_cipoada(scratch / "cipoada")
    cost("memorial", "build", project)  # so that no round pays for compiling or a cold disk
    rounds = []
    for _ in range(ROUNDS):
        shutil.rmtree(project / "saida")
        commands = [
            ("memorial", "build", project),
            ("memorial", "build", project),
            ("memorial", "check", project),
            ("weasyprint", project / "saida" / "memorial.html", scratch / "baseline.pdf"),
        ]
        rounds.append([cost(*command).seconds for command in commands])
    cold, unchanged, check, baseline = map(statistics.median, zip(*rounds, strict=True))
    yield ratio("cold build / baseline", cold, baseline, 1.5)
    yield ratio("check / baseline", check, baseline, 0.25)
    yield ratio("unchanged build / baseline", unchanged, baseline, 0.25)


def tenfold(
    make: Callable[[Path, int], Path], size: int, things: str, scratch: Path
) -> Iterator[Result]:
    small, large = (cost("memorial", "build", make(scratch / str(n), n)) for n in (size, 10 * size))
    yield ratio(f"{10 * size} / {size} {things}", large.seconds, small.seconds, 11)
    yield Result(f"GiB at {10 * size} {things}", large.gibibytes, 1.5, "")


def batch(scratch: Path) -> Iterator[Result]:
    folders = [copy_of_cipoada(scratch / f"p{n}") for n in range(BATCH)]
    in_a_row = sum(cost("memorial", "build", folder).seconds for folder in folders)
    together = cost("memorial", "build", "--force", *folders).seconds
    yield ratio(f"{BATCH} projects at once / in a row", together, in_a_row, 0.6)


GROUPS: dict[str, Callable[[Path], Iterator[Result]]] = {
    "cipoada": cipoada,
    "network": partial(tenfold, projects.network, 200, "reaches"),
    "survey": partial(tenfold, projects.survey, 500, "survey points"),
    "batch": batch,
}

if __name__ == "__main__":
    for name in sys.argv[1:] or GROUPS:
        with tempfile.TemporaryDirectory() as folder:
            for what, figure, target, detail in GROUPS[name](Path(folder)):
                verdict = "holds" if figure <= target else "MISSED"
                print(f"{what:34} {figure:6.2f}  ≤ {target:<4} {verdict:7} {detail}", flush=True)
