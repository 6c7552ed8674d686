"""A table from rows that name their cells. No heading is given a unit: it takes its values'.

A row is a dict from headings to cells. A cell is:

- a value, or a list of values and words: figures, aligned right;
- words, aligned left;
- None or false, which prints a dash; or "", which prints nothing;
- a dict of cells, under a common heading; or a tuple of them, told apart by their units.

A column with nothing in it is left out. Words run on over the columns that their row lacks.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from memorial.render.document.alignment import Shown
from memorial.render.document.blocks import Align, Cell, Column, Layout, Row, RowRole, Table
from memorial.render.document.inlines import (
    Inline,
    LineBreak,
    Number,
    Style,
    Styled,
    Symbol,
    Text,
    plain,
    walk,
)
from memorial.trace import Value, units

BARE_NUMBER = "a bare number cannot be printed: print a value of the trace"
DASH: Text = ("—",)
STAR = Styled(Style.STAR, ("*",))
#: Words of up to this many letters are kept on one line.
_NARROW = 16
#: From this many columns on, a unit goes under its heading; and the type is smaller.
_STACKED, _DENSE = 5, 8

#: A column: the heading of its group, and its own heading or its position in the group.
_Key = tuple[str, str | int]
#: Reads the marks in a template's string.
Reader = Callable[..., Text]


@dataclass(frozen=True, slots=True)
class NamedRow:
    cells: Mapping[str, Any]
    role: RowRole = RowRole.PLAIN
    checks: tuple[str, ...] = ()


@dataclass
class _Gathered:
    """One column's cells, by row."""

    texts: dict[int, Text] = field(default_factory=dict)
    is_filled: bool = False
    has_figures: bool = False
    unit: str = ""
    symbol: str = ""


def table_of(
    caption: Text,
    rows: Sequence[NamedRow],
    read: Reader,
    *,
    note: Text = (),
    layout: Layout = Layout.PLAIN,
    symbols: bool = False,
    dense: bool | None = None,
) -> Table:
    """With `symbols`, a heading also takes the symbol that its values share."""
    named = [dict(_keyed(row.cells)) for row in rows]
    order = [*max(named, key=len, default={}), *(key for cells in named for key in cells)]
    gathered = {key: _gather(key, named, read) for key in dict.fromkeys(order)}
    found = {key: each for key, each in gathered.items() if each.is_filled}
    for each in found.values():
        if each.has_figures:
            _take_unit(each, rows, found.values())
    made = [
        Row(_cells(index, found.values()), row.role, row.checks) for index, row in enumerate(rows)
    ]
    plain_rows = [index for index, row in enumerate(rows) if row.role is not RowRole.CHAPTER]
    columns = list(_columns(found, plain_rows, read, symbols))
    is_dense = len(columns) >= _DENSE if dense is None else dense
    return Table(caption, columns, made, note, layout, is_dense)


def heading_with(words: Text, unit: str, *, is_stacked: bool) -> Text:
    if not unit:
        return words
    gap = (LineBreak() if is_stacked else " ",) if words else ()
    return *words, *gap, Styled(Style.UNIT, (f"({unit})",))


def text_column(heading: Text, cells: Iterable[Text], group: Text = ()) -> Column:
    return Column(heading, Align.LEFT, group, all(len(plain(each)) <= _NARROW for each in cells))


def _keyed(cells: Mapping[str, Any]) -> Iterator[tuple[_Key, Any]]:
    for heading, cell in cells.items():
        if isinstance(cell, dict | tuple):
            parts = cell.items() if isinstance(cell, dict) else enumerate(cell)
            yield from (((heading, name), part) for name, part in parts)
        else:
            yield ("", heading), cell


def _gather(key: _Key, named: Sequence[Mapping[_Key, Any]], read: Reader) -> _Gathered:
    column = _Gathered()
    for index, cells in enumerate(named):
        if key not in cells:
            continue
        cell = cells[key]
        if cell is None or cell is False:
            column.texts[index] = DASH
            continue
        parts = cell if isinstance(cell, list) else [cell]
        text = column.texts[index] = tuple(
            inline for part in parts for inline in _text(part, read, strip=len(parts) == 1)
        )
        column.is_filled |= bool(text)
        column.has_figures |= bool(text) and isinstance(cell, list | Value | Shown)
    return column


def _text(part: Any, read: Reader, *, strip: bool) -> Text:
    if isinstance(part, Value):
        return (Number.of(part, shows_unit=False),)
    if isinstance(part, Shown):
        return (Number.of(part.value, part.unit, shows_unit=False),)
    if isinstance(part, float):
        raise TypeError(BARE_NUMBER)
    return read(str(part), strip=strip) if part or part == 0 else ()


def _take_unit(column: _Gathered, rows: Sequence[NamedRow], others: Iterable[_Gathered]) -> None:
    """Its figures' unit goes in the heading; or by each figure, if they are of different kinds."""
    bare = [
        (index, each)
        for index, text in column.texts.items()
        for each in walk(text)
        if isinstance(each, Number) and not each.shows_unit
    ]
    symbols = {n.value.symbol for i, n in bare if n.value and rows[i].role is not RowRole.TOTAL}
    column.symbol = symbols.pop() if len(symbols) == 1 else ""
    for other in others:
        if not other.has_figures and (rest := _untold(bare, other)) is not None:
            column.unit = rest
            return
    counts = Counter(number.unit for _, number in bare)
    usual = counts.most_common(1)[0][0] if counts else ""
    is_one_kind = counts.keys() <= {usual, *units.factors(usual)}
    column.unit = usual if is_one_kind else ""

    def shown(inline: Inline) -> Inline:
        if not isinstance(inline, Number) or inline.shows_unit or not inline.value:
            return inline
        return Number.of(inline.value, column.unit or inline.unit, shows_unit=not is_one_kind)

    if len(counts) > 1:
        column.texts = {index: tuple(map(shown, text)) for index, text in column.texts.items()}


def _untold(bare: Sequence[tuple[int, Number]], words: _Gathered) -> str | None:
    """If `words` has each row's unit, what is left to say: nothing of "m", and "R$" of "R$/m"."""
    left = set()
    for index, number in bare:
        told = plain(words.texts.get(index, ()))
        if not told or (told != number.unit.rpartition("/")[2] and told != "un"):
            return None
        left.add(number.unit.removesuffix(told).removesuffix("/"))
    return left.pop() if len(left) == 1 else None


def _cells(row: int, columns: Iterable[_Gathered]) -> list[Cell]:
    cells: list[Cell] = []
    runs_on = False
    for column in columns:
        if row in column.texts:
            cells.append(Cell(column.texts[row]))
            runs_on = not column.has_figures
        elif runs_on:
            cells[-1] = Cell(cells[-1].text, cells[-1].span + 1)
        else:
            cells.append(Cell(()))
    return cells


def _columns(
    found: Mapping[_Key, _Gathered], plain_rows: Sequence[int], read: Reader, symbols: bool
) -> Iterator[Column]:
    """What all the columns of a group share goes in the group's heading."""
    is_stacked = len(found) >= _STACKED

    def heading(words: str | int, symbol: str, unit: str, *, is_stacked: bool) -> Text:
        text = read(words) if isinstance(words, str) else ()
        if symbols and symbol:
            text = (*text, " ", Symbol(symbol)) if text else (Symbol(symbol),)
        return heading_with(text, unit, is_stacked=is_stacked)

    for group, alike in groupby(found.items(), lambda item: item[0][0]):
        members = [(name, column) for (_, name), column in alike]
        is_named = bool(group) and isinstance(members[0][0], str)
        symbol = _shared(column.symbol for _, column in members) if is_named else ""
        unit = _shared(column.unit for _, column in members) if is_named else ""
        over = heading(group, symbol, unit, is_stacked=False)
        for name, column in members:
            rest = "" if symbol else column.symbol, "" if unit else column.unit
            own = heading(name, *rest, is_stacked=is_stacked)
            if column.has_figures:
                yield Column(own, Align.RIGHT, over)
            else:
                yield text_column(own, (column.texts.get(row, ()) for row in plain_rows), over)


def _shared(names: Iterable[str]) -> str:
    first, *rest = names
    return first if all(each == first for each in rest) else ""
