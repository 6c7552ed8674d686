"""Very long tables, made light for the press: each plain row becomes one line of text.

WeasyPrint spends about a millisecond and 30 kB on a cell, whatever is in it. So the columns are
measured here, with the font's own widths, and spaces bring each entry under its heading. The head
and any row that is not plain stay cells. The HTML keeps the table as the template wrote it.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from html import escape, unescape
from itertools import accumulate, groupby
from operator import itemgetter

from memorial.render.resources import FONTS

_MOST_ROWS = 100  # of a table that is left as it is
#: In points, as the stylesheets have them: the text of a sheet, and the type of a table.
_PORTRAIT, _LANDSCAPE, _TYPE, _DENSE_TYPE = 467.7, 728.5, 8.5, 7.5
_GAP = 0.7  # em between columns: the two paddings of css/lines.css
_HAIR = "\N{HAIR SPACE}"

_TABLE = re.compile(r'<div class="table ([^"]*)"(?:(?!</div>).)*?<table>(.*?)</table>', re.DOTALL)
_ROW = re.compile(r"<tr([^>]*)>(.*?)</tr>", re.DOTALL)
_CELL = re.compile(r"<t([dh])([^>]*)>(.*?)</t[dh]>", re.DOTALL)
_ATTRIBUTE = re.compile(r'(\w+)="([^"]*)"')


@dataclass(frozen=True, slots=True)
class _Cell:
    column: int
    span: int
    text: str
    width: float  # em; of a heading, which may wrap, that of its longest word
    is_left: bool
    status: str  # its classes, if it is marked as a check is
    is_plain: bool


def set_in_lines(html: str) -> str:
    """`html` has no marks around its numbers: an entry with markup keeps its row in cells."""

    def lighten(table: re.Match[str]) -> str:
        classes, content = table[1].split(), table[2]
        if "long" not in classes or content.count("<tr") <= _MOST_ROWS:
            return table[0]
        size = _DENSE_TYPE if "dense" in classes else _TYPE
        room = _LANDSCAPE if _is_landscape(html[: table.start()]) else _PORTRAIT
        rows = list(_read(content))
        widths = _widths(rows, room / size)
        made = [_line(cells, widths) for cells in rows] if widths else []
        if sum(map(bool, made)) <= len(rows) / 2:
            return table[0]
        lines = iter(made)
        return (
            f"{html[table.start() : table.start(2)].removesuffix('<table>')}"
            f'<table class="in-lines" style="width: {room}pt; font-size: {size}pt">'
            + "".join(f'<col style="width: {width * size:.3f}pt">' for width in widths)
            + f"{_ROW.sub(lambda row: next(lines) or row[0], content)}</table>"
        )

    return _TABLE.sub(lighten, html)


def _is_landscape(before: str) -> bool:
    _, opened, since = before.rpartition('<div class="landscape')
    steps = (-1 if end else 1 for end in re.findall(r"<(/?)div", since))
    return bool(opened) and -1 not in accumulate(steps)


def _read(content: str) -> Iterator[list[_Cell]]:
    taken: Counter[int] = Counter()  # for how many more rows each column is
    for row_attributes, row in _ROW.findall(content):
        cells, column = [], 0
        for kind, written, inner in _CELL.findall(row):
            while taken[column]:
                column += 1
            attributes = dict(_ATTRIBUTE.findall(written))
            classes, span = attributes.get("class", ""), int(attributes.get("colspan", 1))
            bare = re.sub(r"<[^>]*>", "", inner.replace("<br>", " "))
            words = re.findall(r"[^ \n]+", unescape(bare))
            text, status = " ".join(words), classes if "status" in classes else ""
            is_body = kind == "d" and not row_attributes
            pieces = words if kind == "h" else [text]
            width = max((_width(each, bool(status) or not is_body) for each in pieces), default=0)
            is_plain = is_body and bare == inner and span == 1 and _is_ours(text)
            cells.append(_Cell(column, span, text, width, "text" in classes, status, is_plain))
            for each in range(column, column + span):
                taken[each] = int(attributes.get("rowspan", 1))
        taken -= Counter(taken.keys())
        yield cells


def _widths(rows: Sequence[Sequence[_Cell]], room: float) -> list[float]:
    """In em. Where room lacks, the widest columns of words yield it; failing that, no widths."""
    widths = [_GAP] * max(cell.column + cell.span for cells in rows for cell in cells)
    of_words = set()
    for cell in (cell for cells in rows for cell in cells if cell.span == 1):
        widths[cell.column] = max(widths[cell.column], cell.width + _GAP)
        if cell.is_left:
            of_words.add(cell.column)
    while sum(widths) > room:
        widest = max(sorted(of_words), key=widths.__getitem__, default=None)
        if widest is None or widths[widest] < 5:
            return []
        widths[widest] -= 0.5
    spare = (room - sum(widths)) / len(widths)
    return [width + spare for width in widths]


def _line(cells: Sequence[_Cell], widths: Sequence[float]) -> str:
    """Nothing, for a row that must stay in cells."""
    if not all(cell.is_plain and cell.width + _GAP <= widths[cell.column] for cell in cells):
        return ""
    edges, pen, entries = [0.0, *accumulate(widths)], 0.0, []
    for cell in cells:
        start = edges[cell.column] if cell.is_left else edges[cell.column + 1] - _GAP - cell.width
        bold = bool(cell.status)
        spaces, rest = divmod(max(0, start - pen), _width(" ", bold))
        blank = _HAIR * round(rest / _width(_HAIR, bold)) + " " * int(spaces)
        pen += _width(blank, bold) + cell.width
        entries.append((cell.status, blank + escape(cell.text, quote=False)))
    runs = [(s, "".join(text for _, text in run)) for s, run in groupby(entries, itemgetter(0))]
    line = "".join(
        f'<span class="{status}">{run}</span>' if status else run for status, run in runs
    )
    return f'<tr><td class="line" colspan="{len(widths)}">{line}</td></tr>'


def _width(text: str, bold: bool) -> float:
    advances = _advances(bold)
    return sum(advances.get(letter, 1) for letter in text)


def _is_ours(text: str) -> bool:
    """Whether our font has every letter, so that the width is known."""
    return _advances(False).keys() >= set(text)


@cache
def _advances(bold: bool) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(FONTS / f"LiberationSans-{'Bold' if bold else 'Regular'}.ttf") as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[name][0] / em for code, name in font.getBestCmap().items()}
