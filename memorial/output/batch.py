"""Several projects in one go: a process for each core, each importing the libraries once."""

import traceback
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor
from dataclasses import replace
from pathlib import Path

from memorial.output.build import Built, build_path
from memorial.output.options import Options
from memorial.problems import InputError, Location, refuse
from memorial.render.workers import workers
from memorial.spec.files import SPEC_NAME


def build_each(
    paths: Sequence[Path], out: Path | None, options: Options
) -> Iterator[tuple[Path, Built | InputError]]:
    """In the order given. With `out`, each project gets a folder of its own inside it."""
    paths = list({_identity(path): path for path in paths}.values())
    folders = [out and out / name for name in _folder_names(paths)]
    alone = replace(options, processes=1)
    with workers(min(len(paths), options.processes)) as pool:
        jobs = [pool.submit(_attempt, *each, alone) for each in zip(paths, folders, strict=True)]
        for path, folder, job in zip(paths, folders, jobs, strict=True):
            try:
                yield path, job.result()
            except BrokenExecutor:  # the system ended a worker, as it does for lack of memory
                yield path, _attempt(path, folder, alone)


def _attempt(path: Path, out: Path | None, options: Options) -> Built | InputError:
    try:
        return build_path(path, out, options)
    except InputError as error:
        return error
    except Exception:  # not even a fault of ours may stop the other projects
        return refuse(Location(str(path)), f"falha interna do programa.\n{traceback.format_exc()}")


def _identity(path: Path) -> Path:
    whole = path.resolve()
    return whole.parent if whole.name == SPEC_NAME else whole


def _folder_names(paths: Sequence[Path]) -> Iterator[str]:
    seen = Counter[str]()
    for path in map(_identity, paths):
        name = path.stem if path.is_file() else path.name
        while seen[name.casefold()]:
            seen[name.casefold()] += 1
            name = f"{name}-{seen[name.casefold()]}"
        seen[name.casefold()] += 1
        yield name
