"""The numbering part: each list counts for itself, beside the lists that a firm's styles use."""

from copy import deepcopy
from typing import Any

from docx.opc.oxml import serialize_part_xml
from docx.oxml.ns import qn
from lxml import etree

from memorial.render.document.blocks import Listing, Marker
from memorial.render.word.markup import numbered, root, w

#: How far each level of a list stands from the last.
STEP = 360
_LEVELS = 9
_BULLETS = "•–"


class Lists:
    def __init__(self, firms: Any = None) -> None:
        self._root = etree.fromstring(root("numbering")) if firms is None else deepcopy(firms)
        names = qn("w:numId"), qn("w:abstractNumId")
        taken = (each.get(name, "") for each in self._root for name in names)
        self._first = 1 + max((int(each) for each in taken if each.isdecimal()), default=0)
        self._levels: list[str] = []

    def start(self, listing: Listing, depth: int) -> str:
        """The numbering of its items' paragraphs."""
        is_numbered = listing.marker in (Marker.NUMBER, Marker.CONDITION)
        levels = (
            _level(level, listing.start, "decimal", f"%{level + 1}.")
            if is_numbered
            else _level(level, 1, "bullet", _BULLETS[level % len(_BULLETS)])
            for level in range(_LEVELS)
        )
        return numbered(self._add("".join(levels)), min(depth, _LEVELS - 1))

    def part(self) -> bytes:
        """All the abstract lists come before the first list that is in use."""
        whole = deepcopy(self._root)
        shapes, uses = [], []
        for number, levels in enumerate(self._levels, self._first):
            # Word merges lists that have the same nsid, or none, when they are pasted.
            name = w("nsid", val=f"{0x4D450000 + number & 0xFFFFFFFF:08X}")
            shapes.append(w("abstractNum", name, levels, abstractNumId=number))
            uses.append(w("num", w("abstractNumId", val=number), numId=number))
        at = len(whole.findall(qn("w:abstractNum")))
        whole[at:at] = list(etree.fromstring(root("numbering", *shapes, *uses)))
        return bytes(serialize_part_xml(whole))

    def _add(self, levels: str) -> int:
        self._levels.append(levels)
        return self._first + len(self._levels) - 1


def indent_of(depth: int) -> int:
    return STEP * (min(depth, _LEVELS - 1) + 1)


def _level(level: int, start: int, kind: str, text: str) -> str:
    return w(
        "lvl",
        w("start", val=start),
        w("numFmt", val=kind),
        w("lvlText", val=text),
        w("lvlJc", val="left"),
        w("pPr", w("ind", left=indent_of(level), hanging=STEP)),
        ilvl=level,
    )
