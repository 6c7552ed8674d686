"""A project with a text, and what is printed from it."""

from memorial.render.document.blocks import every, texts_of
from memorial.render.document.chapters import chapters_of
from memorial.render.document.inlines import plain
from tests.support import CASES, copy_project, design_of, run

CASE = CASES / "text-chapters"


def with_text(folder, text, listed="descritivo.md", **files):
    """`files` are written under their names, which may be paths."""
    copy_project(CASE, folder, ("\n  - descritivo.md", f" {listed}"))
    for name, content in {"descritivo.md": text, **files}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def blocks_of(folder, kind=object):
    return [each for each in every(chapters_of(design_of(folder))) if isinstance(each, kind)]


def words(text):
    return plain(text).replace("\N{NO-BREAK SPACE}", " ")


def printed(folder):
    """Each text of each block."""
    return [words(text) for block in blocks_of(folder) for text in texts_of(block) if text]


def refusal(folder):
    ran = run("check", folder)
    assert ran.code == 2
    return " ".join(ran.err.split())


def notes(folder):
    return [str(note) for note in design_of(folder).project.notes]
