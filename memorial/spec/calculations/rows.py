"""A table of rows: its columns are steps, and its rows are typed or come from a spreadsheet."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

from pydantic import create_model

from memorial.problems import Problem, fold
from memorial.spec.calculations import limits
from memorial.spec.calculations.readers import AnyMeasure, Symbol
from memorial.spec.calculations.steps import OF_A_ROW, Accumulation, Described, Input, Step, Steps
from memorial.spec.nodes import Node, Scalar
from memorial.spec.readers import Context, Reader, Reported, Schema, Slot, Text
from memorial.spec.section import REQUIRED, key
from memorial.spec.tables import Table, TableRow
from memorial.spec.tables.found import words_of
from memorial.spec.tree import key_of
from memorial.trace import Datum, Quantity
from memorial.trace.sheet import spelled

NAME = "nome"
#: Its name, if it has one, and a figure under the symbol of each given column.
Row: TypeAlias = dict[str, str | Datum]

_SUMMARIES = ("total", "subtotal", "soma", "media")
_NAMES = ("item", "trecho", "linha", "id", "descricao")


def row_name(row: Row, number: int) -> str:
    """Its number, counted from 1, if it has none."""
    return " ".join(str(row.get(NAME, number)).split())


def read_rows(columns: Sequence[Step], node: Node, label: str, context: Context) -> tuple[Row, ...]:
    inputs = [each for each in columns if isinstance(each, Input)]
    titles = {NAME: NAME}
    for column in inputs:
        if (other := titles.setdefault(_title(column.symbol), column.symbol)) != column.symbol:
            message = f"no cabeçalho, «{column.symbol}» se confunde com «{other}». Mude o símbolo."
            raise context.report(column.where(), message)
    heads = ((c.symbol, c.description, c.declared_unit, c.figure is None) for c in inputs)
    try:
        rows = Table(_row_model(*heads)).read(node, label, context)
    except Reported:
        raise Reported from None
    if len(rows) > limits.MOST_ROWS:
        raise context.report(node.where, f"«{label}» passa do limite de {limits.MOST_ROWS} linhas.")
    made = tuple(
        {row.key_of(field): each for field, each in vars(row).items() if row.has(field)}
        for row in rows
    )
    for column in inputs if isinstance(node, Scalar) else ():
        lacking = [row for row, cells in zip(rows, made, strict=True) if column.symbol not in cells]
        if column.figure and lacking:
            which = "todas as linhas" if len(lacking) == len(rows) else f"{len(lacking)} das linhas"
            told = f"atenção, falta «{column.symbol}» em {which}, e vale {spelled(column.figure)}."
            context.notes.append(Problem(lacking[0].where(), told))
    lines: dict[str, int] = {}
    for number, (row, cells) in enumerate(zip(rows, made, strict=True), 1):
        name = str(cells.get(NAME, number))
        is_unnamed = NAME not in cells and NAME in made[0] and isinstance(node, Scalar)
        if is_unnamed or fold(name) in _SUMMARIES:
            message = "esta linha parece resumir as outras. Se é assim, apague-a; se não, dê-lhe"
            raise context.report(row.where(), f"{message} {'um' if is_unnamed else 'outro'} nome.")
        if key_of(name) in lines:
            message = (
                f"o nome «{name}» se confunde com o da linha {lines[key_of(name)]}. Mude um deles."
            )
            raise context.report(row.where(), message)
        lines[key_of(name)] = row.where().line
    return made


def _title(words: str) -> str:
    """As a header is matched."""
    return words_of(words).replace(" ", "") or fold(words)


@lru_cache(maxsize=256)
def _row_model(*heads: tuple[str, str, str, bool]) -> type[TableRow]:
    """A column answers to its description too, unless another might."""
    titles = [_title(each) for head in heads for each in head[:2]] + [NAME]
    others = ", ".join(each for each in _NAMES if each not in titles)
    fields: dict[str, Any] = {"name": (str, key(NAME, Text(40), "Nome", "", synonyms=others))}
    for number, (symbol, words, unit, is_required) in enumerate(heads):
        reader = AnyMeasure(Quantity(symbol, words, unit), bare=True)
        synonym = words if titles.count(_title(words)) == 1 and "," not in words else ""
        default = REQUIRED if is_required else None
        declared = key(symbol, reader, words or "dado", default, synonyms=synonym)
        fields[f"column{number}"] = (Datum | None, declared)
    model: type[TableRow] = create_model("Row", __base__=TableRow, **fields)
    return model


class _Rows(Reader[tuple[Row, ...]]):
    def read_slot(self, slot: Slot, context: Context) -> tuple[Row, ...]:
        columns = slot.beside["colunas"].content if "colunas" in slot.beside else None
        if not columns or not all(vars(c).keys() >= type(c).model_fields.keys() for c in columns):
            raise Reported  # what is wrong with the columns has been told
        return read_rows(columns, slot.node, slot.key, context)

    def expects(self) -> str:
        return Table(TableRow).expects()

    def schema(self) -> Schema:
        return {"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "object"}}]}


class Tabulation(Described):
    lead = "tabela"
    name: str = key("tabela", Symbol(), "Nome da tabela", REQUIRED)
    columns: tuple[Step, ...] = key(
        "colunas",
        Steps((*OF_A_ROW, Accumulation), limits.MOST_COLUMNS),
        "Colunas: passos que se repetem em cada linha",
        REQUIRED,
    )
    rows: tuple[Row, ...] = key("linhas", _Rows(), "Linhas: o «nome» e os dados de cada uma", ())

    @property
    def symbols(self) -> list[str]:
        """A column's own symbol holds only inside the table."""
        return [self.name, *(each for column in self.columns for each in column.symbols[1:])]

    def problems(self) -> Iterator[Problem]:
        if not any(isinstance(each, Input) for each in self.columns):
            yield self.problem("columns", "ao menos uma das «colunas» deve ser um «dado».")
        for column in self.columns:
            if "is_summarized" in type(column).model_fields and not column.symbols[1:]:
                yield from column.refuses("is_summarized", "a coluna não tem soma, maior nem menor")


def with_columns(steps: Iterable[Step]) -> Iterator[Step]:
    """Each step, and after a table its columns."""
    for step in steps:
        yield step
        yield from step.columns if isinstance(step, Tabulation) else ()
