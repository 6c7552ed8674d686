"""Numbered things, and the references to them, as fields that an update leaves as they are."""

from collections.abc import Iterable
from itertools import count

from memorial.render.document.blocks import (
    Block,
    Figure,
    Heading,
    Picture,
    Step,
    Table,
    every,
    number_of,
)
from memorial.render.document.inlines import NBSP, Place
from memorial.render.word.markup import field, run, w


class Places:
    def __init__(self, blocks: Iterable[Block]) -> None:
        anchors = (place.anchor for block in every(blocks) if (place := _printed_place(block)))
        self._names = {anchor: f"_Ref{index:09}" for index, anchor in enumerate(anchors, 1)}
        self._headings: dict[str, str] = {}
        self._last: dict[str, tuple[str, int]] = {}
        self._ids = count(1)

    def counted(self, sequence: str, place: Place, properties: str = "") -> str:
        """The place's number, whose last part Word counts. The count starts over in each annex."""
        prefix, dot, last = place.number.rpartition(".")
        if not last.isdecimal() or last.startswith("0"):  # an update would make 1 of 01
            return self.marked(place, run(place.number, properties))
        follows = self._last.get(sequence) == (prefix, int(last) - 1)
        self._last[sequence] = prefix, int(last)
        code = f"SEQ {sequence} \\* ARABIC" + ("" if follows else f" \\r {last}")
        return self.marked(place, run(prefix + dot, properties) + field(code, last, properties))

    def marked(self, place: Place, number: str) -> str:
        """`number` is the runs that references to this place will repeat."""
        return self.bookmark(self._names[place.anchor], number)

    def reference(self, place: Place, properties: str) -> str:
        if place.anchor not in self._names:
            return run(place.label.replace(" ", NBSP), properties)
        code = f"REF {self._names[place.anchor]} \\h \\* MERGEFORMAT"
        return run(place.word + NBSP, properties) + field(code, place.number, properties)

    def heading(self, anchor: str) -> str:
        """The name of the bookmark that the contents point to."""
        return self._headings.setdefault(anchor, f"_Toc{len(self._headings) + 1:09}")

    def bookmark(self, name: str, content: str) -> str:
        number = next(self._ids)
        return w("bookmarkStart", id=number, name=name) + content + w("bookmarkEnd", id=number)


def _printed_place(block: Block) -> Place | None:
    match block:
        case Heading():
            return block.place if number_of(block) else None
        case Step() | Table() | Figure() | Picture():
            return block.place
    return None
