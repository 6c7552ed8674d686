"""The sheets of an XLSX file as grids, each cell as the engineer sees it in Excel."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import Any

from memorial.problems import InputError, Location, refuse
from memorial.spec.grids import MOST_COLUMNS, MOST_ROWS, Cell, Grid, Row, too_many_rows

_LARGEST_UNPACKED = 40_000_000
_MOST_SHEETS = 200
_MOST_ELEMENTS = 1_000_000  # of XML; a filled cell takes two
_STYLE_COST = 8  # openpyxl takes this much longer over a style than over a cell
_LAST_ROW = 1_048_576
_UNCOMPUTED = "a fórmula não tem resultado gravado. Abra a planilha no Excel e salve-a de novo."
_OTHER_FORMAT = "a planilha está em outro formato, ou tem senha. Salve-a como XLSX ou CSV."


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheet_grids(data: bytes, name: str) -> list[Grid]:
    import openpyxl  # slow to import

    with _reading(name):
        has_formulas = _survey(data, name)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        typed = has_formulas and openpyxl.load_workbook(io.BytesIO(data), read_only=True)
        return [
            Grid(
                _rows(sheet, typed and typed[sheet.title], name),
                sheet.title,
                hidden=sheet.sheet_state != "visible",
            )
            for sheet in book.worksheets
        ]


def _survey(data: bytes, name: str) -> bool:
    """Hold the file to its limits before it is parsed, and say whether it has formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [part for part in archive.infolist() if "/media/" not in part.filename]
        sheets = [part for part in parts if re.search(r"worksheets/[^/]+\.xml$", part.filename)]
        if sum(part.file_size for part in parts) > _LARGEST_UNPACKED:
            message = "a planilha, descompactada, passa do limite de 40 MB. Salve só a tabela."
            raise refuse(Location(name, 1), message)
        if len(sheets) > _MOST_SHEETS:
            raise refuse(Location(name, 1), f"a planilha passa do limite de {_MOST_SHEETS} abas.")
        elements, has_formulas = 0, False
        for part in parts:
            with archive.open(part) as file:
                content = file.read(part.file_size)
            cost = _STYLE_COST if "styles" in part.filename else 1
            elements += cost * (content.count(b"<") - content.count(b"</"))
            has_formulas |= part in sheets and bool(re.search(rb"<(\w+:)?f[ >]", content))
    if elements > _MOST_ELEMENTS:
        message = (
            "a planilha passa do limite de cerca de 500.000 células, contadas as só formatadas. "
            "Copie a tabela para uma planilha nova."
        )
        raise refuse(Location(name, 1), message)
    return has_formulas


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its ZIP and XML readers raise
        raise refuse(Location(name, 1), _OTHER_FORMAT) from None


def _rows(sheet: Any, typed: Any, name: str) -> Iterator[Row]:
    """`typed` is the same sheet with its formulas in place of their results."""

    def cells_of(one: Any) -> Any:
        one.reset_dimensions()  # what a file says of its own size is often wrong
        return one.iter_rows()

    pairs = enumerate(
        zip(cells_of(sheet), cells_of(typed) if typed else repeat(()), strict=False), 1
    )
    for count in range(MOST_ROWS + 100):
        with _reading(name):
            for line, (stored, formulas) in pairs:
                if line > _LAST_ROW:
                    raise too_many_rows(Location(name, count))
                cells = list(map(_cell, stored[:MOST_COLUMNS], formulas or repeat(None)))
                if any(cell.text for cell in cells):
                    break
            else:
                return
        yield Row(line, cells)
    raise too_many_rows(Location(name, line))


def _cell(stored: Any, typed: Any) -> Cell:
    content = stored.value
    if content is None:
        uncomputed = typed is not None and typed.data_type == "f" and stored.data_type == "n"
        return Cell("=", fault=_UNCOMPUTED) if uncomputed else Cell("")
    if stored.data_type == "e":
        return Cell(content, fault=f"a célula tem o erro {content}. Corrija-o na planilha.")
    if isinstance(content, datetime.date | datetime.time | datetime.timedelta):
        fault = "o Excel transformou a célula em data. Formate-a como texto e redigite-a."
        return Cell(str(content), fault=fault)
    if isinstance(content, bool) or not isinstance(content, int | float):
        return Cell(" ".join(str(content).split()))
    return Cell(_as_shown(content, stored.number_format or ""), decimal_sign=".")


def _as_shown(number: float, pattern: str) -> str:
    """Two formats change what a number means: 0,65 shown as 65 %, and 1207,5 as 12+07,50."""
    if "%" in re.sub(r'"[^"]*"|\\.', "", pattern):
        return f"{number * 100:.15g} %"
    if station := re.search(r'[0#]["\\ ]*\+["\\ ]*([0#]+)', pattern):
        whole, rest = divmod(number, 10 ** len(station[1]))
        return f"{whole:.0f}+{round(rest, 6):g}"
    return f"{number:.15g}"
