"""Finding a table's header, and which key each of its columns holds."""

import difflib
import re
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, islice, zip_longest

from memorial.problems import Location, fold, refuse, suggestion
from memorial.spec.grids import Cell, Grid, Row
from memorial.spec.readers import Measure
from memorial.spec.section import REQUIRED, Key, Section, keys_of, spellings_of
from memorial.trace import units

_HEADER_WITHIN = 50  # rows that are not empty
_UNIT_AFTER = re.compile(r"(.+?)\s*[(\[](.*)[)\]]|(.+?)(?:\s+em\s+|\s*[-,:_]\s*|\s+)(\S{1,9})")
#: Surveyors split `20+7,50` over two columns. These are the titles of each part.
STATION = "estaca"
_WHOLE_PART = ("", "inteira", "inteiro", "int")
_REST = ("+", "fracao", "frac", "fracionaria", "intermediaria", "interm", "complemento")


@dataclass(frozen=True)
class Column:
    index: int
    key: Key
    unit: str
    rest: int | None = None  # the column that has a station's metres


@dataclass(frozen=True)
class Headed:
    """A grid whose `rows` are those under its `header`."""

    grid: Grid
    header: Row
    columns: list[Column]
    has_body: bool

    @property
    def indices(self) -> set[int | None]:
        return {index for column in self.columns for index in (column.index, column.rest)}

    def lacks(self, model: type[Section]) -> list[Key]:
        found = {column.key.name for column in self.columns}
        return [key for key in keys_of(model) if key.default is REQUIRED and key.name not in found]


def find_table(grids: list[Grid], name: str, sheet: str, model: type[Section]) -> Headed:
    """The grid and the row that match the model best. `sheet` is the one that the spec named."""
    if sheet:
        names = [grid.sheet for grid in grids if grid.sheet]
        grids = [grid for grid in grids if fold(grid.sheet) == fold(sheet)]
        if not grids:
            message = f"a aba «{sheet}» não existe. {suggestion(sheet, names)}"
            raise refuse(Location(name, 1), message.strip())
    found = [each for each in (_headed(grid, model) for grid in grids) if each]
    if not found:
        names = [each.name for each in keys_of(model)]
        raise refuse(
            Location(name, 1),
            f"o cabeçalho não foi encontrado. As colunas são {', '.join(names)}, separadas por "
            "ponto e vírgula, vírgula ou tabulação.",
        )

    def is_usable(each: Headed) -> bool:
        return each.has_body and not each.lacks(model)

    rivals = [
        each for each in found if each.grid.sheet and is_usable(each) and not each.grid.hidden
    ]
    if len(rivals) > 1:
        first, second = (each.grid.sheet for each in rivals[:2])
        raise refuse(
            Location(name, rivals[1].header.line),
            f"as abas «{first}» e «{second}» têm estas colunas. Diga qual vale: «{name}#{first}».",
        )
    best = max(found, key=lambda each: (is_usable(each), not each.grid.hidden, len(each.columns)))
    _check(best, Location(name, best.header.line), model)
    return best


def _headed(grid: Grid, model: type[Section]) -> Headed | None:
    top = list(islice(grid.rows, _HEADER_WITHIN))
    matches = [_columns(row, model) for row in top]
    at = max(range(len(top)), key=lambda at: len(matches[at]), default=None)
    if at is None or not matches[at]:
        return None
    for lower in range(max(at, 1), min(at + 2, len(top))):  # a header of two rows
        both = _stacked(top[lower - 1], top[lower], model)
        if _reach(stacked := _columns(both, model)) > _reach(matches[at]):
            at, top[lower], matches[lower] = lower, both, stacked
            break
    columns, below = matches[at], top[at + 1 :]
    if below and (beneath := _units_in(below[0], columns)):
        columns, below = beneath, below[1:]
    elif len(columns) == 1 and sum(bool(cell.text) for cell in top[at].cells) == 1:
        return None  # a title, or the wrong delimiter
    return Headed(replace(grid, rows=chain(below, grid.rows)), top[at], columns, bool(below))


def _columns(row: Row, model: type[Section]) -> list[Column]:
    known, columns = _titles(model), []
    for index, cell in enumerate(row.cells):
        text = " ".join(cell.text[:120].split()).strip("#*: ")
        title, unit = text, ""
        is_plain = _plain(text) in known and "%" not in text
        if not is_plain and (parts := _UNIT_AFTER.fullmatch(text)):
            title, unit = parts[1] or parts[3], (parts[2] or parts[4] or "").strip()
            if parts[3] and not units.recognize(unit):
                continue
        if key := known.get(_plain(title)):
            rest = _rest_beside(row, index) if key.name == STATION else None
            columns.append(Column(index, key, unit.removeprefix("em "), rest))
    return columns


def _rest_beside(row: Row, index: int) -> int | None:
    titles = [_bare(cell.text) for cell in row.cells[index + 1 : index + 3]]
    found = [at for at, title in enumerate(titles, index + 1) if title in _REST]
    return found[-1] if found else None


def _reach(columns: list[Column]) -> int:
    return len(columns) + sum(column.rest is not None for column in columns)


def _stacked(upper: Row, lower: Row, model: type[Section]) -> Row:
    """`Estaca | Cota (m)` over ` | Terreno | Tubo`, as one row."""
    if any(cell.text[:1].isdigit() for cell in lower.cells):
        return Row(lower.line, [])
    titled = {column.index for column in _columns(upper, model)}
    pairs = zip_longest(upper.cells, lower.cells, fillvalue=Cell(""))
    own = {column.index for column in _columns(lower, model) if not column.unit}
    cells, unit = [], ""
    for index, (above, cell) in enumerate(pairs):
        if above.text:  # a merged cell has its text on the left
            unit = next(iter(re.findall(r"[(\[][^()\[\]]{1,9}[)\]]$", above.text)), "")
        if index in titled and _bare(cell.text) in _WHOLE_PART:
            cells.append(Cell(f"{above.text} {'' if _bare(cell.text) else cell.text}".strip()))
        else:
            cells.append(Cell(f"{cell.text} {unit}".strip()) if index in own else cell)
    return Row(lower.line, cells)


def _units_in(row: Row, columns: list[Column]) -> list[Column] | None:
    """The columns with their units, if this row under the header holds nothing else."""
    texts = {
        column.index: row.cells[column.index].text.strip("()[]- ")
        for column in columns
        if column.index < len(row.cells) and isinstance(column.key.reader, Measure)
    }
    filled = [text for text in texts.values() if text]
    if not filled or not all(map(units.recognize, filled)):
        return None
    return [replace(column, unit=texts.get(column.index) or column.unit) for column in columns]


def _check(table: Headed, where: Location, model: type[Section]) -> None:
    titles = [cell.text for cell in table.header.cells]
    used = table.indices
    for key in keys_of(model):
        own = [titles[column.index] for column in table.columns if column.key is key]
        if len(own) > 1:
            both = " e ".join(f"«{title}»" for title in own)
            raise refuse(where, f"as colunas {both} valem por «{key.name}». Deixe uma.")
        for index, title in enumerate(titles):
            if not own and index not in used and _is_slip(title, key):
                raise refuse(
                    where,
                    f"a coluna «{title[:60]}» parece ser «{key.name}». Se é, escreva assim; "
                    "se não, dê-lhe outro nome.",
                )
    for key in table.lacks(model):
        raise refuse(where, f"falta a coluna «{key.name}» ({key.help}).")
    if not table.has_body:
        raise refuse(where, "a tabela não tem nenhuma linha abaixo do cabeçalho.")


def _is_slip(title: str, key: Key) -> bool:
    """A misspelt optional column would otherwise be passed over as an extra one."""
    typed = _plain(_bare(title))
    return len(typed) > 4 and bool(difflib.get_close_matches(typed, [_plain(key.name)], 1, 0.85))


@cache
def _titles(model: type[Section]) -> dict[str, Key]:
    return {_plain(word): key for word, key in spellings_of(model).items()}


def _bare(title: str) -> str:
    """Folded, and without its unit in brackets."""
    return fold(re.split(r"[(\[]", title[:120])[0]).rstrip(".")


def _plain(title: str) -> str:
    words = re.split(r"[\W_]+", fold(title))
    inner = [word for word in words[1:-1] if word not in ("de", "da", "do", "das", "dos")]
    return "".join([*words[:1], *inner, *words[1:][-1:]])
