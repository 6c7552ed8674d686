"""`memorial.html`: the whole memorial in one offline file, with an explorer of its numbers."""

from markupsafe import Markup

from memorial.render.html.explorer import explorer_data
from memorial.render.html.fonts import font_faces
from memorial.render.html.frames import Frames
from memorial.render.resources import TEMPLATES

_SCRIPTS = ("trace.js", "views.js", "panel.js")


def single_page(frames: Frames, *, attach_sources: bool = True) -> str:
    """Without its sources there is no explorer, and the file holds only what the PDF prints."""
    annexes = (frames.annex(annex, frames.screen) for annex in frames.document.annexes)
    pieces = ["<main>", frames.front_matter(frames.screen), *annexes, "</main>"]
    styles = {"font_faces": Markup(font_faces()), "stylesheet": Markup(frames.stylesheet())}
    head = frames.render("explorer/head.html.j2", **styles)
    if attach_sources:
        pieces.append(_explorer(frames))
    return frames.wrap(*pieces, head=Markup(head))


def _explorer(frames: Frames) -> str:
    return frames.render(
        "explorer/panel.html.j2",
        data=explorer_data(frames.document),
        script=Markup("\n".join(map(asset, _SCRIPTS))),
    )


def asset(name: str) -> str:
    """A script or a stylesheet that is no template."""
    return (TEMPLATES / "explorer" / name).read_text(encoding="utf-8")
