"""Very long tables, made light for the press: each plain row becomes one line of text.

WeasyPrint spends about a millisecond and 30 kB on a cell, whatever is in it. So the columns are
measured here, with the font's own widths, and spaces bring each entry under its heading. The head
and any row that is not plain stay cells.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import accumulate, groupby
from operator import itemgetter

from memorial.render.document.blocks import Align, Row, RowRole, Table
from memorial.render.document.fitting import DENSE_TYPE, TYPE
from memorial.render.document.inlines import Number, Style, Styled, Text, plain
from memorial.render.font_widths import advances
from memorial.render.html.text import CLASSES
from memorial.trace import numbers

_MOST_ROWS = 100  # of a table that is left as it is
_GAP = 0.7  # em between columns: the two paddings of css/lines.css
_HAIR = "\N{HAIR SPACE}"


@dataclass(frozen=True, slots=True)
class _Entry:
    column: int
    text: str
    width: float  # em
    is_left: bool
    status: str  # its classes, if it is marked as a check is
    is_plain: bool


@dataclass(frozen=True)
class Lines:
    opening: str
    #: By the row's identity, its one cell; nothing for a row that must stay in cells.
    _lines: dict[int, str]

    def of(self, row: Row) -> str:
        return self._lines[id(row)]


def in_lines(table: Table, room: float) -> Lines | None:
    """None for a table that is short, too wide, or mostly of rows that are not plain."""
    if len(table.rows) <= _MOST_ROWS:
        return None
    size = DENSE_TYPE if table.is_dense else TYPE
    rows = [list(_entries(table, row)) for row in table.rows]
    widths = _widths(table, rows, room / size)
    made = [_line(entries, widths) for entries in rows] if widths else []
    if sum(map(bool, made)) <= len(rows) / 2:
        return None
    opening = f'<table class="in-lines" style="width: {room}pt; font-size: {size}pt">'
    opening += "".join(f'<col style="width: {width * size:.3f}pt">' for width in widths)
    return Lines(opening, dict(zip(map(id, table.rows), made, strict=True)))


def _entries(table: Table, row: Row) -> Iterator[_Entry]:
    for column, cell in table.placed(row):
        if cell.span > 1:
            continue
        text, status = cell.text, ""
        if len(text) == 1 and isinstance(text[0], Styled) and text[0].style is Style.FAIL:
            text, status = text[0].content, CLASSES[Style.FAIL]
        words, is_body = plain(text), row.role is RowRole.PLAIN
        width = _width(words, bool(status) or not is_body)
        is_left = table.columns[column].align is Align.LEFT
        is_plain = is_body and _is_unstyled(text) and _is_ours(words)
        yield _Entry(column, words, width, is_left, status, is_plain)


def _is_unstyled(text: Text) -> bool:
    """A power of ten is raised."""
    return all(
        isinstance(each, str) or (isinstance(each, Number) and not numbers.mantissa(each.figure)[1])
        for each in text
    )


def _widths(table: Table, rows: Sequence[Sequence[_Entry]], room: float) -> list[float]:
    """In em. Where room lacks, the widest columns of words yield it; failing that, no widths."""
    widths = [
        _GAP + max((_width(word, True) for word in plain(column.heading).split(" ")), default=0)
        for column in table.columns
    ]
    for entry in (entry for entries in rows for entry in entries):
        widths[entry.column] = max(widths[entry.column], entry.width + _GAP)
    of_words = [index for index, each in enumerate(table.columns) if each.align is Align.LEFT]
    while sum(widths) > room:
        widest = max(of_words, key=widths.__getitem__, default=None)
        if widest is None or widths[widest] < 5:
            return []
        widths[widest] -= 0.5
    spare = (room - sum(widths)) / len(widths)
    return [width + spare for width in widths]


def _line(entries: Sequence[_Entry], widths: Sequence[float]) -> str:
    fit = sum(each.is_plain and each.width + _GAP <= widths[each.column] for each in entries)
    if fit < len(widths):
        return ""
    edges, pen, pieces = [0.0, *accumulate(widths)], 0.0, []
    for each in entries:
        start = edges[each.column] if each.is_left else edges[each.column + 1] - _GAP - each.width
        bold = bool(each.status)
        spaces, rest = divmod(max(0, start - pen), _width(" ", bold))
        blank = _HAIR * round(rest / _width(_HAIR, bold)) + " " * int(spaces)
        pen += _width(blank, bold) + each.width
        pieces.append((each.status, blank + escape(each.text, quote=False)))
    runs = [(s, "".join(text for _, text in run)) for s, run in groupby(pieces, itemgetter(0))]
    line = "".join(
        f'<span class="{status}">{run}</span>' if status else run for status, run in runs
    )
    return f'<td class="line" colspan="{len(widths)}">{line}</td>'


def _width(text: str, bold: bool) -> float:
    widths = advances(bold)
    return sum(widths.get(letter, 1) for letter in text)


def _is_ours(text: str) -> bool:
    """Whether our font has every letter, so that the width is known."""
    return advances(False).keys() >= set(text)
