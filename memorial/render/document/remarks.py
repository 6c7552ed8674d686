"""The engineer's `observacoes`, with the values that they cite. All else stays as typed."""

from collections.abc import Iterator

from memorial.problems import Location
from memorial.render.document.blocks import Paragraph, Role
from memorial.render.document.inlines import Inline, Number, with_line_ends
from memorial.sizing.design import Design
from memorial.sizing.live_values import LiveValues
from memorial.spec.texts.braces import pieces_of


def remarks(typed: str, design: Design) -> list[Paragraph]:
    live, where = LiveValues(design.trace), Location(design.project.name)
    paragraphs = filter(None, map(str.strip, typed.split("\n\n")))
    return [Paragraph(tuple(_inlines(each, live, where)), Role.TYPED) for each in paragraphs]


def _inlines(paragraph: str, live: LiveValues, where: Location) -> Iterator[Inline]:
    words = ""
    for piece in pieces_of("\n".join(map(str.strip, paragraph.split("\n"))), where):
        if isinstance(piece, str):
            words += piece
        elif not (cited := live.cited(piece)):
            words += piece.typed
        elif words.endswith("\\"):
            words = words[:-1] + piece.typed
        else:
            yield from (*with_line_ends(words), Number.of(cited.value, cited.unit))
            words = ""
    yield from with_line_ends(words)
