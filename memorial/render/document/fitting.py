"""Tables that may have any width: set smaller, on a lying sheet, or in parts."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from memorial.render.document.blocks import (
    Block,
    Heading,
    Landscape,
    Paragraph,
    Role,
    RowRole,
    Table,
)
from memorial.render.document.inlines import LineBreak, Text, plain
from memorial.render.font_widths import advances

#: In points, as the stylesheets have them: the text of a sheet, and the type of a table.
PORTRAIT, LANDSCAPE, TYPE, DENSE_TYPE = 467.7, 728.5, 8.5, 7.5
_GAP, _DENSE_GAP = 9.0, 6.0
#: In em. A column of words that is narrower takes a line for each word.
_OF_WORDS = 12.0


def fitted(tables: Sequence[Table], labels: int = 1) -> list[Block]:
    """The first `labels` columns name a row, so each part of a table repeats them."""
    measured = [(table, _widths(table)) for table in tables]
    if all(_takes(widths, TYPE, _GAP) <= PORTRAIT for _, widths in measured):
        return list(tables)
    parts: list[Block] = [
        part
        for table, widths in measured
        for part in _in_parts(replace(table, is_dense=True), widths, labels)
    ]
    is_upright = all(_takes(widths) <= PORTRAIT for _, widths in measured)
    return parts if is_upright else [Landscape(parts)]


def turned_together(blocks: Iterable[Block]) -> list[Block]:
    """A heading or a lead goes onto the lying sheet of the table that follows it."""
    kept: list[Block] = []
    for block in blocks:
        while isinstance(block, Landscape) and kept and _goes_along(kept[-1]):
            last = kept.pop()
            block.blocks[:0] = last.blocks if isinstance(last, Landscape) else [last]
        kept.append(block)
    return kept


def _goes_along(block: Block) -> bool:
    is_lead = isinstance(block, Paragraph) and block.role is Role.LEAD
    return is_lead or isinstance(block, Heading | Landscape)


def width_of(text: Text, *, is_bold: bool = False) -> float:
    """Of its longest line, in em."""
    known = advances(is_bold)
    lines = (plain(line) for _, line in groupby(text, lambda each: isinstance(each, LineBreak)))
    return max((sum(known.get(letter, 1) for letter in line) for line in lines), default=0)


def _widths(table: Table) -> list[float]:
    widths = []
    for index, column in enumerate(table.columns):
        body = max(
            width_of(row.cells[index].text, is_bold=row.role is not RowRole.PLAIN)
            for row in table.rows
        )
        head = width_of(column.heading, is_bold=True)
        if not column.is_narrow:
            words = (word for row in table.rows for word in plain(row.cells[index].text).split(" "))
            body = min(body, max(_OF_WORDS, *(width_of((word,)) for word in words)))
        widths.append(max(head, body))
    return widths


def _takes(widths: Sequence[float], size: float = DENSE_TYPE, gap: float = _DENSE_GAP) -> float:
    return sum(width * size + gap for width in widths)


def _in_parts(table: Table, widths: Sequence[float], labels: int) -> Iterator[Table]:
    parts = [list(range(labels))]
    for index in range(labels, len(widths)):
        if parts[-1][labels:] and _takes([widths[at] for at in (*parts[-1], index)]) > LANDSCAPE:
            parts.append(list(range(labels)))
        parts[-1].append(index)
    for own in parts:
        yield replace(
            table,
            caption=(*table.caption, *[" (outras colunas)"] * (own is not parts[0])),
            columns=[table.columns[at] for at in own],
            rows=[replace(row, cells=[row.cells[at] for at in own]) for row in table.rows],
        )
