"""What the tests share: the real command, small projects, and the system programs."""

import io
import shutil
import subprocess
import sys
import textwrap
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest

from memorial.cli import main
from memorial.render.document.document import Document
from memorial.render.html.frames import Frames
from memorial.sizing.design import size_project
from memorial.spec.load import load_project

ROOT = Path(__file__).parent.parent
PROJECTS = ROOT / "projects"
CASES = ROOT / "tests" / "cases"
HEAD = "formato: 1\nprojeto:\n  titulo: Teste\n"


@dataclass
class Ran:
    code: int
    out: str
    err: str


def run(*arguments):
    """The `memorial` command, in this process."""
    out, err = io.StringIO(), io.StringIO()
    argv = mock.patch.object(sys, "argv", ["memorial", *map(str, arguments)])
    with argv, redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as ended:
        main()
    return Ran(ended.value.code, out.getvalue(), err.getvalue())


def spawn(*arguments, **options):
    """The `memorial` command, in a process of its own."""
    command = [sys.executable, "-m", "memorial", *map(str, arguments)]
    ended = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    return Ran(ended.returncode, ended.stdout, ended.stderr)


def write_project(folder, body, **tables):
    """A project of the usual head and `body`; `perfil_csv="…"` writes perfil.csv beside it."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "projeto.yaml").write_text(HEAD + textwrap.dedent(body), encoding="utf-8")
    for name, text in tables.items():
        (folder / ".".join(name.rsplit("_", 1))).write_text(text, encoding="utf-8")
    return folder


def copy_project(source, folder, *edits):
    """A copy of a project, with each (old, new) of `edits` replaced in its spec."""
    shutil.copytree(source, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("saida"))
    for old, new in edits:
        edit(folder / "projeto.yaml", old, new)
    return folder


def edit(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new, 1), encoding="utf-8")


def design_of(folder):
    return size_project(load_project(folder))


def frames_of(folder, draw=None):
    """Having seen that every value that the annexes cite is shown somewhere."""
    document = Document(design_of(folder))
    assert not document.numbering.unplaced
    return Frames(document, draw)


def document_of(folder):
    """The design, and each annex and the front matter as `memorial.html` has them."""
    frames = frames_of(folder)
    annexes = [
        SimpleNamespace(**vars(each), title=each.title, html=frames.annex(each, frames.screen))
        for each in frames.document.annexes
    ]
    front = frames.front_matter(frames.screen)
    return SimpleNamespace(design=frames.document.design, annexes=annexes, front=front)


def program(*names):
    """The path of a system program; the test is skipped without it."""
    return next(filter(None, map(shutil.which, names)), None) or pytest.skip(
        f"{names[0]} is not installed"
    )


def pdf_text(file):
    command = [program("pdftotext"), "-layout", str(file), "-"]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
