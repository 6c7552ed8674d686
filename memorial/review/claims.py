"""The table of the figures that someone else printed, and the blank one to fill in."""

import csv
import io
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from memorial.problems import InputError, Location, Problem, refuse
from memorial.review.entries import foremost, titled
from memorial.review.ids import Ids
from memorial.spec.figures import Unreadable, read_figure
from memorial.spec.files import Files
from memorial.spec.nodes import Scalar
from memorial.spec.readers import Context, Reader, Reported, Text
from memorial.spec.section import REQUIRED, key
from memorial.spec.tables import TableRow, table_entries
from memorial.spec.tables.grids import MOST_ROWS
from memorial.trace import Kind, Trace, Value, numbers, units
from memorial.trace.compounds import read_unit

_MOST_HINTS = 20
_GIVEN_WITHIN = 0.02
_LARGEST, _MOST_PLACES = Decimal("1e15"), 30
_COLUMNS = ("id", "descrição", "valor", "unidade")
_WIDTHS = (34, 80, 14, 11)


@dataclass(frozen=True)
class Claim:
    """A printed figure. `number` keeps its trailing zeros, which say how close it claims to be."""

    value: Value
    number: Decimal
    unit: str
    where: Location

    @property
    def scale(self) -> float:
        return units.factor(self.unit, self.value.unit)

    @property
    def figure(self) -> float:
        """In the value's own unit."""
        return float(self.number) * self.scale

    @property
    def half_digit(self) -> float:
        """How far off a rightly rounded figure can be, in the value's own unit."""
        half = 10.0 ** int(self.number.as_tuple().exponent) * self.scale / 2
        if self.value.kind not in (Kind.FORMULA, Kind.SOLVED):  # a motor of 4 cv is not of 3,5
            half = min(half, _GIVEN_WITHIN * abs(self.value.value))
        return half + 1e-9 * abs(self.figure)


class _AsTyped(Reader[Scalar]):
    """A figure cannot be read until its row's id has said what kind of thing it is."""

    def parse(self, scalar: Scalar) -> Scalar:
        return scalar

    def expects(self) -> str:
        return "número, com ou sem unidade"


class _Row(TableRow):
    id: str = key("id", Text(), "Identificador do valor", REQUIRED, synonyms="identificador")
    figure: Scalar = key(
        "valor",
        _AsTyped(),
        "Valor impresso",
        REQUIRED,
        synonyms="value, valor impresso, impresso, valor publicado, publicado, resultado",
    )
    unit: str = key("unidade", Text(), "Unidade", "", synonyms="unit, un, und, unid, un., unid.")


def read_claims(table: Path, trace: Trace) -> list[Claim]:
    """Rows without a figure are skipped, so that the blank table may be filled only in part."""
    name, files = str(table), Files(Path())
    context, ids, claims = Context(files), Ids(trace.values), []
    rows, _ = table_entries(files.read(name, Location(name)), name, _Row)
    for entries in rows:
        if not any(column.text == "valor" and _says(cell) for column, cell in entries.pairs):
            continue
        try:
            row = _Row.read(entries, "tabela", context)
            if (id := ids.find(row.id)) is None:
                hint = ids.hint(row.id) if len(context.problems) < _MOST_HINTS else ""
                advice = hint or "Veja os identificadores com «memorial audit --template»."
                raise Unreadable(f"o valor «{row.id[:80]}» não existe neste projeto. {advice}")
            claims.append(_claim(trace.values[id], row))
        except Unreadable as error:
            context.problems.append(Problem(entries.where, str(error)))
        except Reported:
            continue
    if context.problems:
        raise InputError(*context.problems)
    if not claims:
        raise refuse(Location(name, 1), "a coluna «valor» está vazia. Preencha ao menos uma linha.")
    return claims


def _says(cell: object) -> bool:
    return isinstance(cell, Scalar) and bool(cell.text.strip("-–— "))


def _claim(value: Value, row: _Row) -> Claim:
    cell = row.figure
    number, spelling = read_figure(cell, count=value.unit == "hab")
    if abs(number) > _LARGEST or abs(int(number.as_tuple().exponent)) > _MOST_PLACES:
        raise Unreadable(f"«{cell.text}» tem uma ordem de grandeza absurda.")
    if spelling == cell.unit:  # not typed beside the figure
        spelling = row.unit.strip("-–— ") or spelling
    unit = _unit(spelling, value.unit) if spelling else value.unit
    advice = f"«{value.id}» é em {value.unit}." if value.unit else f"«{value.id}» não tem unidade."
    if unit is None:
        raise Unreadable(f"«{spelling[:40]}» não é uma unidade conhecida. {advice}")
    try:
        units.factor(unit, value.unit)
    except units.UnitError:
        kind = units.kind_of(unit) or "outra grandeza"
        raise Unreadable(f"«{spelling}» é unidade de {kind}, e {advice}") from None
    grouped = value.quantity.precision.grouped
    return Claim(value, number if grouped else numbers.Ungrouped(number), unit, cell.where)


def _unit(spelling: str, own: str) -> str | None:
    """The table's reading first, if it fits: to it `kg/cm²` is a pressure, and `h/dia` hours."""
    readings = [each for read in (units.recognize, read_unit) if (each := read(spelling))]
    if own in readings:
        return own
    return next(
        (each for each in readings if units.converts(each, own)), next(iter(readings), None)
    )


def blank_rows(trace: Trace) -> list[tuple[str, ...]]:
    """Without our figures, so that they do not lead whoever copies the others'."""
    values = foremost(list(trace.values.values()), MOST_ROWS - 1, lambda value: value.id)
    return [_COLUMNS, *((v.id, titled(v.description, v.scope), "", v.unit) for v in values)]


def blank_csv(trace: Trace) -> str:
    """After a space, what starts as a formula does is text to a spreadsheet."""
    text = io.StringIO()
    rows = (
        [" " * cell.startswith(tuple("=+-@")) + cell for cell in row] for row in blank_rows(trace)
    )
    csv.writer(text, delimiter=";", lineterminator="\n").writerows(rows)
    return text.getvalue()


def blank_xlsx(trace: Trace) -> bytes:
    """Every cell is text, so that 0,3220 keeps its last zero."""
    import datetime

    import xlsxwriter

    file, rows = io.BytesIO(), blank_rows(trace)
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})
        sheet = book.add_worksheet("Valores impressos")
        text, bold = book.add_format({"num_format": "@"}), book.add_format({"bold": True})
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width, text)
        for line, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if cell:
                    sheet.write_string(line, column, cell, text if line else bold)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows) - 1, len(_COLUMNS) - 1)
    return file.getvalue()
