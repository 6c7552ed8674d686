"""Finding a grid's header, and which key each of its columns holds."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

from memorial.spec.figures import rough_figure
from memorial.spec.measures import Measure
from memorial.spec.section import Key, Section, spellings_of
from memorial.spec.tables.form import Form
from memorial.spec.tables.found import Column, Found, bare, words_of
from memorial.spec.tables.grids import BLANKS, Cell, Grid, Row
from memorial.trace import units

HEADER_WITHIN = 50  # rows that are not empty
_UNIT_AFTER = re.compile(r"(.+?)\s*[(\[](.*)[)\]]|(.+?)(?:\s+em\s+|\s*[-,:_]\s*|\s+)(\S{1,9})")
_TWO_BRACKETS = re.compile(r"(.+\)) ?\(([^()]+)\)")
#: Surveyors split `20+7,50` over two columns. These are the titles of each part.
STATION = "estaca"
_WHOLE_PART = ("", "inteira", "inteiro", "int")
_REST = ("+", "fracao", "frac", "fracionaria", "intermediaria", "interm", "complemento")


@dataclass(frozen=True)
class Titles:
    """The titles that one model's columns may have."""

    model: type[Section]
    form: Form
    keys: tuple[Key, ...]
    wary: bool  # see `Context.is_trusting`

    def lacking(self, found: Found) -> list[Key]:
        have, also = found.keys, self.form.lacks(found.keys)
        needed = (key for key in self.keys if key.is_required or key.name == also)
        return [key for key in needed if key.name not in have]

    def find(self, grid: Grid, name: str) -> Found | None:
        """Under the row that names most keys."""
        top = grid.rows(HEADER_WITHIN)
        matches = [self.columns(row) for row in top]
        at = max(range(len(top)), key=lambda at: len(matches[at]), default=None)
        if at is None or not matches[at]:
            return None
        header, columns = top[at], matches[at]
        for lower in range(max(at, 1), min(at + 2, len(top))):  # a header of two rows
            both = self._stacked(top[lower - 1], top[lower])
            stacked = self.columns(both)
            gain = _reach(stacked) - _reach(columns)
            if gain > 0 or (gain == 0 and lower > at and matches[lower] and top[lower] != both):
                at, header, columns = lower, both, stacked
                break
        below = grid.rows(at + HEADER_WITHIN)[at + 1 :]
        above = top[at - 1] if at and top[at - 1].line == header.line - 1 else None
        if below and (beneath := _units_in(below[0], columns)):
            columns, below = beneath, below[1:]
        elif len(columns) == len(header.texts) == 1:
            return None  # a title, or the wrong delimiter
        elif self.wary and below and _subdivides(below[0], columns):
            above, header, below = header, _joined(header, below[0]), below[1:]
            columns = self.columns(header)
        return Found(name, grid, header, columns, below, self.keys, above)

    def columns(self, row: Row) -> list[Column]:
        columns = []
        for index, cell in enumerate(row.cells):
            text = " ".join(cell.text[:120].split()).strip("#*: ")
            meant, unit = self._meant(text) if text and "%" not in text else None, ""
            if meant and not self.is_known(text) and units.recognize(text):
                unit = text  # `km`, `m³/h`
            if not meant and (parts := _TWO_BRACKETS.fullmatch(text)):
                meant, unit = self._meant(parts[1]), parts[2]
            if not meant and (parts := _UNIT_AFTER.fullmatch(text)):
                unit = (parts[2] or parts[4] or "").strip()
                meant = self._meant(parts[1] or parts[3])
                if meant and parts[3] and not _is_a_unit(unit, meant[0]):
                    meant = None
            elif not meant and "%" in text:
                meant = self._meant(text)
            if meant:
                key, rank = meant
                rest = _rest_beside(row, index) if key.name == STATION else None
                columns.append(Column(index, key, unit.removeprefix("em "), rank, rest))
        return columns

    def is_known(self, title: str) -> bool:
        """Whether it is a key or a synonym."""
        return words_of(title).replace(" ", "") in self._known

    def _meant(self, title: str) -> tuple[Key, int] | None:
        words = words_of(title)
        ranked = self.form.rank(words, self._known.get(words.replace(" ", "")))
        return ranked and (next(key for key in self.keys if key.name == ranked[0]), ranked[1])

    @cached_property
    def _known(self) -> dict[str, str]:
        spellings = spellings_of(self.model).items()
        return {words_of(w).replace(" ", ""): key.name for w, key in spellings if key in self.keys}

    def _stacked(self, upper: Row, lower: Row) -> Row:
        """`Estaca | Cota (m)` over ` | Terreno | Tubo`, as one row."""
        if any(cell.text[:1].isdigit() for cell in lower.cells):
            return Row(lower.line, [])
        titled = {column.index for column in self.columns(upper)}
        pairs = zip_longest(upper.cells, lower.cells, fillvalue=Cell(""))
        own = {column.index for column in self.columns(lower) if not column.unit}
        cells, unit = [], ""
        for index, (above, cell) in enumerate(pairs):
            if above.text:  # a merged cell has its text on the left
                unit = next(iter(re.findall(r"[(\[][^()\[\]]{1,9}[)\]]$", above.text)), "")
            if index in titled and bare(cell.text) in _WHOLE_PART:
                cells.append(Cell(f"{above.text} {'' if bare(cell.text) else cell.text}".strip()))
            elif index in own:
                cells.append(Cell(f"{cell.text} {unit}".strip()))
            else:
                is_told = above.text and not cell.text and index not in titled
                cells.append(above if is_told else cell)
        return Row(lower.line, cells)


def _is_a_unit(spelling: str, key: Key) -> bool:
    reader = key.reader
    return bool((reader.recognize if isinstance(reader, Measure) else units.recognize)(spelling))


def _subdivides(row: Row, columns: list[Column]) -> bool:
    """Whether the row under the header is its second: `Material | Total` under `Preço`."""
    if row.at(columns[0].index).text or any(rough_figure(text) is not None for text in row.texts):
        return False
    names = [each for each in columns if each.is_text and each.key.is_required]
    figures = [each for each in columns if not each.is_text]
    filled = [[row.at(each.index).text not in BLANKS for each in kind] for kind in (names, figures)]
    return not any(filled[0]) and any(filled[1])


def _joined(upper: Row, lower: Row) -> Row:
    cells, group = [], ""
    for above, cell in zip_longest(upper.cells, lower.cells, fillvalue=Cell("")):
        group = above.text or group
        title, bracket, unit = group.partition("(")
        cells.append(
            Cell(f"{title.strip()} {cell.text} {bracket}{unit}".strip()) if cell.text else above
        )
    return Row(lower.line, cells)


def _rest_beside(row: Row, index: int) -> int | None:
    titles = [bare(cell.text) for cell in row.cells[index + 1 : index + 3]]
    found = [at for at, title in enumerate(titles, index + 1) if title in _REST]
    return found[-1] if found else None


def _reach(columns: list[Column]) -> int:
    return len(columns) + sum(column.rest is not None for column in columns)


def _units_in(row: Row, columns: list[Column]) -> list[Column] | None:
    """The columns with their units, if this row under the header holds nothing else."""
    texts = {
        column.index: row.at(column.index).text.strip("()[]- ")
        for column in columns
        if isinstance(column.key.reader, Measure)
    }
    filled = [column for column in columns if texts.get(column.index)]
    if not filled or not all(_is_a_unit(texts[each.index], each.key) for each in filled):
        return None
    return [replace(column, unit=texts.get(column.index) or column.unit) for column in columns]
