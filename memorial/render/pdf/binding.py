"""Binding annexes that were laid out apart, perhaps in other processes, into the whole.

A laid-out page cannot leave its process. So the whole is written with a blank `Leaf` for each,
which brings its links, anchors and bookmarks; then each takes its drawing from the annex's own PDF.
"""

import io
import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, Self

from memorial.render.pdf.archive import Archive
from memorial.render.pdf.imprint import Imprint, seals
from memorial.render.pdf.press import Press

# It takes its own copies of a gradient's objects for a fault of the PDF, and says so.
logging.getLogger("pypdf").addHandler(logging.NullHandler())


@dataclass
class Leaf:
    """What WeasyPrint needs of a page, but for its drawing."""

    width: float
    height: float
    bleed: dict[str, float]
    bookmarks: list[Any]
    links: list[Any]
    anchors: dict[str, Any]
    seal: str
    forms: dict[None, list[Any]] = field(default_factory=lambda: {None: []})

    @classmethod
    def of(cls, page: Any, seal: str) -> Self:
        links = [(*link[:3], SimpleNamespace()) for link in page.links if link[0] != "attachment"]
        return cls(page.width, page.height, page.bleed, page.bookmarks, links, page.anchors, seal)

    def paint(self, *_: object) -> None:
        """Nothing: `fill_leaves` does."""


@dataclass(frozen=True)
class Part:
    """One PDF to be made."""

    file: str
    title: str
    html: str
    imprint: Imprint = field(default_factory=Imprint)


def warm_up() -> None:
    Press("")


def print_part(
    part: Part, stylesheet: str, archive: Archive, following: Sequence[Leaf] = ()
) -> tuple[bytes, list[Leaf]]:
    """Each gets a press of its own, so that its bytes don't depend on what was printed before."""
    press = Press(stylesheet)
    laid = press.lay_out(part.html)
    own, sealed = list(laid.pages), list[str]()
    laid.pages.extend(following)
    archive.describe(laid.metadata, part.title)

    def finish(document: Any, pdf: Any) -> None:
        sealed.extend([*seals(pdf)[: len(own)], *(leaf.seal for leaf in following)])
        archive.finish(part.file, {"seals": sealed, **part.imprint.record()}, document, pdf)

    written = press.write(laid, finish)
    return written, [Leaf.of(page, seal) for page, seal in zip(own, sealed, strict=False)]


def fill_leaves(whole: bytes, annexes: Mapping[str, bytes]) -> bytes:
    """The last pages of `whole` are blank, one for each page of `annexes`, which go by letter.

    The chapters come first among them, and have no letter.
    """
    from pypdf import PdfReader, PdfWriter
    from pypdf.constants import PageLabelStyle
    from pypdf.generic import NameObject

    writer = PdfWriter(clone_from=io.BytesIO(whole), keep_initial_header=True)
    drawn = {letter: PdfReader(io.BytesIO(annex)).pages for letter, annex in annexes.items()}
    start = len(writer.pages) - sum(map(len, drawn.values()))
    writer.set_page_label(0, start - 1, PageLabelStyle.LOWERCASE_ROMAN)
    for letter, pages in drawn.items():
        for index, page in enumerate(pages, start):
            for key in map(NameObject, ("/Contents", "/Resources")):
                writer.pages[index][key] = page.raw_get(key).clone(writer)
        prefix = f"{letter}-" if letter else None
        writer.set_page_label(start, start + len(pages) - 1, PageLabelStyle.DECIMAL, prefix)
        start += len(pages)
    for page in writer.pages:
        for link in page.annotations or ():  # or those alike on two pages would be merged
            link.get_object()[NameObject("/P")] = page.indirect_reference
    writer.compress_identical_objects()  # the colour profile, which every drawing repeats
    writer.write(bound := io.BytesIO())
    return bound.getvalue()
