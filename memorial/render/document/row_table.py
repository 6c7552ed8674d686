"""The table of rows of an engineer's calculation, at one horizon."""

from collections.abc import Iterator, Sequence

from memorial.render.document.blocks import Cell, Column, Row, RowRole, Table
from memorial.render.document.inlines import Number, Style, Styled, Symbol, Text
from memorial.render.document.own_checks import without_end
from memorial.render.document.tables import STAR, heading_with, text_column
from memorial.render.document.words import in_sentence, meaning_of
from memorial.sizing.calculations.names import at
from memorial.sizing.calculations.parts import Line, Tabulated
from memorial.sizing.unit import Horizon
from memorial.trace import Check, Kind, Status, Value

#: The worst comes first.
ANSWERS = {Status.FAIL: "não", Status.WARNING: "atenção", Status.OK: "sim"}
_DENSE = 8  # columns


def row_table(caption: Text, table: Tabulated, horizon: Horizon) -> Table:
    cells = [[at(series, horizon) for series in line.cells] for line in table.lines]
    totals = [at(series, horizon) if series else None for series in table.totals]
    names: list[Text] = [(line.name,) for line in table.lines]
    columns = [text_column(("Item",), names)]
    columns += (
        Column(heading_with((Symbol(v.symbol),), v.unit, is_stacked=True)) for v in cells[0]
    )
    has_checks = bool(table.lines[0].checks)
    columns += [Column(("Atende?",))] * has_checks
    heads = cells[0]
    rows = [
        Row(
            [
                Cell(name),
                *map(_figure, values, heads),
                *([_answer(line, horizon)] if has_checks else []),
            ]
        )
        for name, values, line in zip(names, cells, table.lines, strict=True)
    ]
    if any(totals):
        sums = [Cell(("Soma",)), *map(_figure, totals, heads), *[Cell(())] * has_checks]
        rows.append(Row(sums, RowRole.TOTAL))
    sentences = _note(cells, totals, table)
    note = tuple(inline for each in sentences for inline in (" ", *each, "."))[1:]
    return Table(caption, columns, rows, note, is_dense=len(columns) > _DENSE)


def _figure(value: Value | None, head: Value) -> Cell:
    if value is None:
        return Cell(())
    number = Number.of(value, head.unit, shows_unit=False)
    return Cell((number, STAR) if value.kind is Kind.DEFAULT else (number,))


def _answer(line: Line, horizon: Horizon) -> Cell:
    """The worst of the row's checks; one that varies where the columns don't, at its worst."""
    checks: list[Check] = []
    for cases in (each.cases for each in line.checks):
        checks += [cases[horizon]] if horizon in cases else cases.values()
    worst = next(status for status in ANSWERS if any(each.status is status for each in checks))
    answer = ANSWERS[worst]
    return Cell((answer if worst is Status.OK else Styled(Style(worst.value), (answer,)),))


def _note(
    cells: Sequence[Sequence[Value]], totals: Sequence[Value | None], table: Tabulated
) -> Iterator[Text]:
    meanings: list[Text] = [
        (Symbol(each.symbol), f": {words}") for each in cells[0] if (words := _meaning(each))
    ]
    meanings += (
        (Symbol(total.symbol), ": soma de ", Symbol(head.symbol))
        for head, total in zip(cells[0], totals, strict=True)
        if total
    )
    if meanings:
        yield tuple(inline for meaning in meanings for inline in ("; ", *meaning))[1:]
    checks = (check for each in table.lines[0].checks for check in each.cases.values())
    if held := dict.fromkeys(in_sentence(without_end(each.description)) for each in checks):
        yield (f"Em cada linha, verifica-se: {'; '.join(held)}",)
    defaults = (v.source for row in cells for v in row if v.kind is Kind.DEFAULT)
    if names := list(dict.fromkeys(each.name for each in defaults if each)):
        yield (f"* Padrão: {'; '.join(names)}",)
    if table.source:
        yield (f"Fonte: {table.source.rstrip('.')}",)


def _meaning(value: Value) -> str:
    cites = f" ({value.source.name})" if value.kind is Kind.INPUT and value.source else ""
    return (meaning_of(value) + cites).strip()
