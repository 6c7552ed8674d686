"""Tables, and the ficha técnica's lists of facts."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from memorial.render.document.blocks import Align, Facts, Layout, Row, RowRole, Table
from memorial.render.document.inlines import Style, Styled, Text, plain
from memorial.render.word.columns import BOLD_ROWS, fits, needs_of, widths_of
from memorial.render.word.markup import Par, cell, grid, row, rule, w
from memorial.render.word.measures import width_of
from memorial.render.word.runs import MUTED, PLAIN, STRONG, Runs
from memorial.render.word.styles import INK, TABLE_TEXTS, TINT

_ALIGNS = {Align.LEFT: "", Align.CENTRE: "center", Align.RIGHT: "right"}
_FILLS = {RowRole.ADOPTED: TINT, RowRole.CHAPTER: "F0F0F0"}
_STRIPE = "F4F4F4"
_PADDINGS = dict(zip(TABLE_TEXTS, (80, 50, 40, 30), strict=True)) | {"Texto da ficha": 50}
#: Between a column of figures and one of words after it.
_GAP = 80
#: A row with more characters may be taller than a page, and Word would cut off the rest.
_LONGEST_WHOLE_ROW = 900
#: So many rows stay together at each end of a table that breaks.
_ROWS_TOGETHER = 3


def table_markup(table: Table, runs: Runs, room: int, *, keeps: bool) -> str:
    """`keeps` if no page may break right after it."""
    needs = needs_of(table)
    is_open = table.layout is Layout.OPEN_CHECKS
    choices = ("Texto da ficha",) if is_open else TABLE_TEXTS[table.is_dense :]
    room_left = room - _GAP * sum(_follows_figures(table, at) for at in range(len(needs)))
    fitting = (
        each for each in choices if fits(needs, runs.styles.em(each), _PADDINGS[each], room_left)
    )
    style = next(fitting, choices[-1])
    widths = widths_of(needs, runs.styles.em(style), _PADDINGS[style], room_left)
    widths = [each + _GAP * _follows_figures(table, at) for at, each in enumerate(widths)]
    rows = _Rows(table, runs, style, widths)
    return grid(
        runs.styles["Tabela sem linhas" if is_open else "Tabela do memorial"],
        widths,
        *rows.head(),
        *rows.body(keeps),
        padding=_PADDINGS[style],
    )


def _follows_figures(table: Table, index: int) -> bool:
    aligns = [column.align for column in table.columns[max(index - 1, 0) : index + 1]]
    return aligns == [Align.RIGHT, Align.LEFT]


@dataclass
class _Rows:
    table: Table
    runs: Runs
    style: str
    widths: list[int]

    def head(self) -> Iterator[str]:
        over, *rest = self.table.head() or [[]]
        under = iter(rest[0] if rest else [])
        first, second, index = [], [], 0
        line = rule("bottom", 0.5, INK)
        for each in over:
            words = self._paragraph(self.runs(each.text, STRONG), index, each.align, keeps=True)
            width = sum(self.widths[index : index + each.columns])
            if each.is_group:
                faint = rule("bottom", 0.3, "999999")
                first.append(cell(width, words, span=each.columns, borders=faint, align="bottom"))
                for at, own in zip(range(index, index + each.columns), under, strict=False):
                    words = self._paragraph(self.runs(own.text, STRONG), at, own.align, keeps=True)
                    second.append(cell(self.widths[at], words, borders=line, align="bottom"))
            else:
                merge = "restart" if rest else ""
                first.append(cell(width, words, merge=merge, borders=line, align="bottom"))
                nothing = self._paragraph("", index, each.align, keeps=True)
                second.append(cell(width, nothing, merge="continue", borders=line))
            index += each.columns
        if first:
            yield row(*first, is_head=True)
        if rest:
            yield row(*second, is_head=True)

    def body(self, keeps: bool) -> Iterator[str]:
        rows = self.table.rows
        for index, each in enumerate(rows):
            left = len(rows) - 1 - index
            holds_next = keeps
            if left:
                holds_next = (
                    not self.table.is_long
                    or index + 1 < _ROWS_TOGETHER
                    or left < _ROWS_TOGETHER
                    or each.role in (RowRole.CHAPTER, RowRole.JUSTIFIED)
                    or rows[index + 1].role is RowRole.TOTAL
                )
            is_striped = self.table.layout is Layout.SHEET and index % 2 == 1
            yield self._row(each, _FILLS.get(each.role, _STRIPE * is_striped), holds_next)

    def _row(self, own: Row, fill: str, keeps: bool) -> str:
        look = STRONG if own.role in BOLD_ROWS else PLAIN
        borders = rule("top", 0.5, INK) if own.role is RowRole.TOTAL else ""
        cells, end = [], 0
        for index, each in self.table.placed(own):
            align = self.table.columns[index].align
            words = self._paragraph(self.runs(each.text, look), index, align, keeps=keeps)
            if own.role is RowRole.JUSTIFICATION and index == 0:
                words.indent = w("ind", left=200)
            elif align is Align.RIGHT and (star := _star_of(each.text)):
                words.indent = w("ind", right=-round(star * self.runs.styles.em(self.style)))
            end = index + each.span
            width = sum(self.widths[index:end])
            cells.append(cell(width, words, span=each.span, borders=borders, fill=fill))
        nothing = self._paragraph("", 0, Align.LEFT, keeps=keeps)
        cells += [cell(width, nothing, borders=borders, fill=fill) for width in self.widths[end:]]
        length = sum(len(plain(each.text)) for each in own.cells)
        return row(*cells, may_split=length > _LONGEST_WHOLE_ROW)

    def _paragraph(self, content: str, index: int, align: Align, *, keeps: bool) -> Par:
        indent = w("ind", left=_GAP) if _follows_figures(self.table, index) else ""
        is_close = (
            self.table.layout in (Layout.SHEET, Layout.BILL) and self.style == "Texto de tabela"
        )
        return Par(
            self.runs.styles["Texto de planilha" if is_close else self.style],
            content,
            keeps_with_next=keeps,
            indent=indent,
            align=_ALIGNS[align],
        )


def _star_of(text: Text) -> float:
    """The width of the asterisk that ends a cell, which hangs in the cell's margin."""
    match text:
        case (*_, Styled(style=Style.STAR, content=star)):
            return width_of(plain(star))
    return 0


def facts_markup(facts: Facts, runs: Runs, room: int, *, keeps: bool) -> str:
    quarter, style = room // 4, runs.styles["Texto da ficha"]
    pairs = zip_longest(facts.pairs[::2], facts.pairs[1::2], fillvalue=((), ()))
    lines = [*([each] for each in facts.wide), *map(list, pairs)]
    rows = []
    for index, line in enumerate(lines, 1):
        holds_next, span = keeps or index < len(lines), 3 if len(line) == 1 else 1
        cells, gap = [], w("ind", right=100)
        for label, figure in line:
            words = Par(style, runs(label, MUTED), keeps_with_next=holds_next, indent=gap)
            value = Par(style, runs(figure), keeps_with_next=holds_next, indent=gap)
            cells += [cell(quarter, words), cell(quarter * span, value, span=span)]
        rows.append(row(*cells))
    return grid(runs.styles["Tabela sem linhas"], [quarter] * 4, *rows)
