"""The Python API: load, calculate, build."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from memorial.output.build import build_project
from memorial.output.options import DEFAULT_FORMATS, Options
from memorial.render.json.trace import trace_data
from memorial.sizing.design import size_project
from memorial.spec.load import Project, load_project

Place = str | PathLike[str]


def load(path: Place) -> Project:
    """Read a project folder or its `projeto.yaml`. Raises `InputError` with every problem found.

    The result is opaque: pass it to `calculate` or `build`.
    """
    return load_project(Path(path))


def calculate(project: Project | Place) -> dict[str, Any]:
    """The trace, as `memorial.json` has it: `calculate(p)["values"]["aab.20.Hmt"]["value"]`."""
    return trace_data(size_project(_loaded(project)))


def build(
    project: Project | Place, out: Place | None = None, formats: Iterable[str] = DEFAULT_FORMATS
) -> list[Path]:
    """Write the outputs to `out`, by default the project's `saida` folder, and list them.

    Where PDFs cannot be made, writes the other formats and then raises `RuntimeError`.
    """
    options = Options(formats=(formats,) if isinstance(formats, str) else tuple(formats))
    built = build_project(_loaded(project), None if out is None else Path(out), options)
    if built.shortfall:
        raise RuntimeError(built.shortfall)
    return [built.folder / name for name in built.files]


def _loaded(project: Project | Place) -> Project:
    return project if isinstance(project, Project) else load(project)
