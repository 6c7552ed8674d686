"""What the steps of an engineer's calculation give at each horizon, a row for each step."""

from memorial.render.document.blocks import Cell, Column, Row, Table
from memorial.render.document.inlines import Number, Symbol, Text
from memorial.render.document.tables import DASH
from memorial.render.document.value_tables import LABELS
from memorial.render.document.words import horizon, sentence
from memorial.sizing.calculations.parts import ByHorizon
from memorial.sizing.calculations.symbols import is_a_stand_in
from memorial.trace import Value


def horizon_table(caption: Text, part: ByHorizon) -> Table:
    steps: dict[tuple[object, ...], dict[int, Value]] = {}
    for years, values in reversed(part.columns.items()):
        for value in values:
            unit, _, name = value.id.partition(f".{years}.")
            steps.setdefault((unit, name), {})[years] = value
    rows = []
    for series in steps.values():
        head = next(iter(series.values()))
        symbol = DASH if is_a_stand_in(head.symbol) else (Symbol(head.symbol),)
        figures = (
            (Number.of(series[years], shows_unit=False),) if years in series else DASH
            for years in part.columns
        )
        texts: list[Text] = [(head.description,), symbol, (head.unit,), *figures]
        rows.append(Row([Cell(text) for text in texts]))
    columns = (Column((sentence(horizon(years)),)) for years in part.columns)
    return Table(caption, [*LABELS, *columns], rows)
