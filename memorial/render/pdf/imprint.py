"""What a PDF records of its own pages, for a release that can no longer print them again."""

import hashlib
import html
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Self

from memorial.render.document.blocks import Block, Step, every, texts_of
from memorial.render.document.inlines import Number, Reference, Symbol, plain, walk
from memorial.trace import Value, notation, numbers

NUMERAL = re.compile(r"\d(?:[\d.,]*\d)?")
_TAG = re.compile(r"<[^>]*>")


@dataclass(frozen=True)
class Imprint:
    """How each value is printed, by id; and every other numeral of the text and the drawings."""

    figures: dict[str, set[str]] = field(default_factory=dict)
    lettering: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, blocks: Iterable[Block], frames: str) -> Self:
        """`frames` is the markup that is not made of blocks: a letterhead, and the drawings."""
        figures, words = defaultdict(set), [html.unescape(_TAG.sub(" ", frames))]
        for each in (each for block in every(blocks) for each in _printed(block)):
            if isinstance(each, str):
                words.append(each)
            else:
                figures[each[0].id].add(numbers.spell(each[1]))
        return cls(dict(figures), set(NUMERAL.findall(" ".join(words))))

    @classmethod
    def joined(cls, parts: Iterable[Self]) -> Self:
        whole = cls()
        for part in parts:
            whole.lettering.update(part.lettering)
            for id, printed in part.figures.items():
                whole.figures.setdefault(id, set()).update(printed)
        return whole

    def record(self) -> dict[str, Any]:
        figures = {id: sorted(self.figures[id]) for id in sorted(self.figures)}
        return {"figures": figures, "lettering": sorted(self.lettering)}


def _printed(block: Block) -> Iterator[str | tuple[Value, Decimal]]:
    if place := getattr(block, "place", None):
        yield place.number
    if isinstance(block, Step) and (shown := block.working):
        for name, operands in shown.operands.items():
            yield from zip(operands, shown.figures[name], strict=True)
        # What is left of its lines without the operands: the constants, and the indexes.
        yield from (side for line in block.lines(notation.Text(), lambda *_: "") for side in line)
    for inline in (inline for text in texts_of(block) for inline in walk(text)):
        if isinstance(inline, Number) and inline.value:
            yield inline.value, inline.figure
        elif isinstance(inline, str | Number | Symbol | Reference):
            yield plain([inline])


def seal(commands: bytes) -> str:
    """A digest of a page's drawing. Signing programs wrap it in `q` and `Q`, which draw nothing."""
    bare = b" ".join(commands.split()).lstrip(b"q ").rstrip(b"qQ ")
    return hashlib.sha256(bare).hexdigest()[:32]


def seals(pdf: Any) -> list[str]:
    """Of each page of a PDF that WeasyPrint is about to write."""
    import pydyf

    pages = (pdf.objects[number] for number in pdf.pages["Kids"][::3])
    streams = (pdf.objects[int(page["Contents"].split()[0])] for page in pages)
    return [seal(pydyf.Array(stream.stream).data[1:-1]) for stream in streams]
