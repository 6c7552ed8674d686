"""The one reader of tables. A row is a `Section`, and its keys are the columns."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from memorial.problems import InputError, Location, Problem, fold, refuse
from memorial.spec.figures import decimal_sign_of
from memorial.spec.grids import MOST_ROWS, Cell, Row, text_grids, too_many_rows
from memorial.spec.headers import STATION, Column, Headed, find_table
from memorial.spec.nodes import Entries, Items, Node, Scalar
from memorial.spec.readers import Context, Name, Reader, Reported, Schema, Text, read_each
from memorial.spec.section import Blocks, S, Section, key
from memorial.spec.workbooks import is_workbook, sheet_grids

_MOST_IN_ALL = 100_000
_SAMPLE = 2000  # rows
_BLANKS = ("", "-", "–", "—")


@dataclass(frozen=True)
class Table(Reader[tuple[S, ...]]):
    """The name of a CSV or XLSX file (`rede.xlsx#Nós` for one sheet), or the rows as a list."""

    row: type[S]

    def read(self, node: Node, key: str, context: Context) -> tuple[S, ...]:
        if not isinstance(node, Scalar):
            _spend(context, len(node.items) if isinstance(node, Items) else 0, node.where)
            return Blocks(self.row, MOST_ROWS).read(node, key, context)
        name, _, sheet = node.text.rpartition("#")
        if not name.casefold().endswith((".xlsx", ".xlsm")):
            name, sheet = node.text, ""
        try:
            data = context.files.read(name, node.where)
            entries = table_entries(data, name, self.row, sheet, context.notes.append)
        except InputError as error:
            context.problems += error.problems
            raise Reported from None
        _spend(context, len(entries), node.where)
        return read_each(lambda each: self.row.read(each, key, context), entries)

    def expects(self) -> str:
        return "nome de um arquivo CSV ou XLSX, ou lista de blocos"

    def schema(self) -> Schema:
        return {"anyOf": [{"type": "string"}, Blocks(self.row).schema()]}


def table(name: str, row: type[Section], help: str, default: Any = ()) -> Any:
    return key(name, Table(row), help, default)


def table_entries(
    data: bytes,
    name: str,
    row: type[Section],
    sheet: str = "",
    note: Callable[[Problem], object] = str,
) -> list[Entries]:
    """The rows under the header that best matches the model's keys.

    `note` is told of the columns of numbers that are passed over.
    """
    grids = sheet_grids(data, name) if is_workbook(data) else text_grids(data, name)
    found = find_table(grids, name, sheet, row)
    titles, head = _used(found.header, found), Location(name, found.header.line)
    body = [each for each in found.grid.rows if _used(each, found) != titles]  # a repeated header
    if len(body) > MOST_ROWS:
        raise too_many_rows(Location(name, body[MOST_ROWS].line))
    if body and _is_total(body[-1]):
        body.pop()
    if unread := _unread(body, found, head):
        message = f"colunas de números que não foram lidas: {', '.join(unread[:10])}."
        note(Problem(head, message))
    sign = _decimal_sign(body, found)
    entries = (_entries(each, found, Location(name, each.line), sign) for each in body)
    if not (filled := [each for each in entries if each.pairs]):
        raise refuse(head, "as colunas da tabela estão vazias.")
    return filled


def _spend(context: Context, rows: int, where: Location) -> None:
    context.rows += rows
    if context.rows > _MOST_IN_ALL:
        raise refuse(where, "as tabelas do projeto, juntas, passam do limite de 100.000 linhas.")


def _used(row: Row, table: Headed) -> list[Cell]:
    return [_cell(row, column) for column in table.columns]


def _cell(row: Row, column: Column) -> Cell:
    cell, rest = _at(row, column.index), _at(row, column.rest)
    metres = rest.text.lstrip("+ ")
    if not cell.text or metres in _BLANKS:
        return cell
    return Cell(f"{cell.text.rstrip('+ ')}+{metres}", rest.decimal_sign, cell.fault or rest.fault)


def _at(row: Row, index: int | None) -> Cell:
    return row.cells[index] if index is not None and index < len(row.cells) else Cell("")


def _is_total(row: Row) -> bool:
    first = next(cell.text for cell in [*row.cells, Cell("-")] if cell.text)
    return fold(first[:40]).rstrip(":") in ("total", "totais", "total_geral", "soma")


def _unread(body: list[Row], table: Headed, where: Location) -> list[str]:
    """One of them may be a column that we take, under a title that we don't know."""
    used = table.indices
    numeric = {
        index
        for row in body[:_SAMPLE]
        for index, cell in enumerate(row.cells)
        if index not in used and re.fullmatch(r"[-+]?\d[\d.,]*", cell.text)
    }
    titles = {index: _at(table.header, index).text[:40] for index in sorted(numeric)}
    for column in table.columns:
        if column.key.name == STATION and titles.get(column.index + 1) == "":
            raise refuse(
                where,
                "a coluna ao lado da estaca tem números e não tem título. Se são os metros da "
                "estaca, chame-a de «Fração»; se não, dê-lhe outro nome.",
            )
    return [f"«{title}»" if title else f"a {at + 1}ª" for at, title in titles.items()]


def _decimal_sign(body: list[Row], table: Headed) -> str:
    """`149.000` is settled by the cells that can be read only one way, if they agree."""
    typed = {
        cell.text.rpartition("+")[2].strip()
        for row in body
        for column, cell in zip(table.columns, _used(row, table), strict=True)
        if not (cell.decimal_sign or isinstance(column.key.reader, Text | Name))
    }
    signs = {sign for text in typed if (sign := decimal_sign_of(text))}
    if not signs and table.grid.delimiter == "," and not any("," in text for text in typed):
        return "."  # commas between the columns, and none inside a number
    return signs.pop() if len(signs) == 1 else ""


def _entries(row: Row, table: Headed, where: Location, sign: str) -> Entries:
    if _is_split(row, table):
        raise refuse(
            where,
            "esta linha tem mais colunas que o cabeçalho. Se a vírgula é decimal, separe as "
            "colunas por ponto e vírgula.",
        )
    entries = Entries(where)
    for column, cell in zip(table.columns, _used(row, table), strict=True):
        if cell.fault:
            raise refuse(where, f"«{column.key.name}»: {cell.fault}")
        if cell.text not in _BLANKS:
            settled = Scalar(cell.text, where, column.unit, cell.decimal_sign or sign)
            entries.pairs.append((Scalar(column.key.name, where), settled))
    return entries


def _is_split(row: Row, table: Headed) -> bool:
    """Whether decimal commas have cut this row's numbers in two."""
    if table.grid.delimiter != ",":
        return False
    width = len(table.header.cells)
    if any(cell.text for cell in row.cells[width:]):
        return True
    last_is_extra = table.columns[-1].index < width - 1
    return len(row.cells) > width and last_is_extra and row.cells[width - 1].text.isdecimal()
