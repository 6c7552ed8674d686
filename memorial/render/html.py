"""`memorial.html`: the whole memorial in one offline file, with an explorer of its numbers."""

from markupsafe import Markup

from memorial.render.document import Document
from memorial.render.explorer import explorer_data
from memorial.render.resources import TEMPLATES

_SCRIPTS = ("trace.js", "views.js", "panel.js")


def single_page(document: Document, *, attach_sources: bool = True) -> str:
    """Without its sources there is no explorer, and the file holds only what the PDF prints."""
    annexes = (annex.html for annex in document.annexes)
    pieces = ["<main>", document.front_matter(), *annexes, "</main>"]
    head = document.render("explorer/head.html.j2", stylesheet=Markup(document.stylesheet()))
    if attach_sources:
        pieces.append(_explorer(document))
    return document.wrap(*pieces, head=Markup(head))


def _explorer(document: Document) -> str:
    return document.render(
        "explorer/panel.html.j2",
        data=explorer_data(document),
        script=Markup("\n".join(map(asset, _SCRIPTS))),
    )


def asset(name: str) -> str:
    """A script or a stylesheet that is no template."""
    return (TEMPLATES / "explorer" / name).read_text(encoding="utf-8")
