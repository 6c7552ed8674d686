"""The tab of one annex: its data as plain cells, and each result as the formula that gave it."""

from memorial.render.origins import FormulaTexts, kind_label
from memorial.render.workbook import formulas
from memorial.render.workbook.conditions import Conditions
from memorial.render.workbook.grid import BY_HAND, REVIEW, STALE, Cell, Column, Grid, digits_of
from memorial.render.workbook.layout import (
    FIRST_ROW,
    ORIGINAL,
    STATE,
    VALUE,
    Layout,
    Tab,
    is_datum,
)
from memorial.trace import Kind, Value
from memorial.trace.notation import Text

_COLUMNS = (
    Column("Descrição", 38),
    Column("Refere-se a", 24),
    Column("Símbolo", 10),
    Column("Valor", 14, numeric=True),
    Column("Unidade", 11),
    Column("Situação", 16),
    Column("Tipo", 26),
    Column("Fórmula ou origem", 46),
    Column("No memorial", 13, numeric=True),
    Column("Variação", 12, numeric=True),
    Column("Id", 30),
)
_ONLY_NUMBERS = {
    "validate": "decimal",
    "criteria": "between",
    "minimum": -(10**15),
    "maximum": 10**15,
    "error_title": "Só o número",
    "error_message": "Digite só o número, na unidade que está na coluna ao lado.",
}


def write_annex(grid: Grid, tab: Tab, layout: Layout, conditions: Conditions) -> None:
    grid.open_table(tab.title, _COLUMNS)
    grid.signal(STATE, STALE, REVIEW, BY_HAND)
    if tab.data:
        cells = f"{VALUE}{FIRST_ROW + 1}:{VALUE}{FIRST_ROW + len(tab.data)}"
        grid.sheet.data_validation(cells, dict(_ONLY_NUMBERS))
    texts = FormulaTexts()
    for heading, top, values in tab.sections():
        grid.row(top, [Cell(heading, "section"), *[Cell("", "section")] * (len(_COLUMNS) - 1)])
        for row, value in enumerate(values, top + 1):
            figure, digits = _figure(value, layout, tab), digits_of(value)
            is_live = bool(figure.formula)
            grid.row(
                row,
                [
                    value.description,
                    ", ".join(value.scope[1:]),
                    Text().symbol(value.symbol),
                    figure,
                    value.unit,
                    conditions.flag(value, row, is_live) or "",
                    _kind(value, is_live),
                    _origin(value, texts),
                    Cell(value.value, "original", digits),
                    _change(row, digits),
                    Cell(value.id, "quiet"),
                ],
            )


def _figure(value: Value, layout: Layout, tab: Tab) -> Cell:
    digits = digits_of(value)
    if is_datum(value):  # whatever is typed over it must show in full
        typed = digits if "E" in digits else f"{digits}####" if "." in digits else "General"
        return Cell(value.value, "datum", typed)
    if value.kind is Kind.FORMULA and value.applied:
        formula = formulas.written(value, value.applied.formula.expression, layout, tab.name)
        if len(formula) < formulas.LONGEST_FORMULA:
            return Cell(value.value, "computed", digits, formula)
    return Cell(value.value, "fixed", digits)


def _kind(value: Value, is_live: bool) -> str:
    label = kind_label(value)
    return label if is_live or is_datum(value) else f"Constante: {label.lower()}"


def _origin(value: Value, texts: FormulaTexts) -> str:
    if value.where:
        return str(value.where) + (f" (digitado: {value.typed})" if value.typed else "")
    told = _how(value, texts)
    return f"{told}  ({value.written})".strip() if value.written else told


def _how(value: Value, texts: FormulaTexts) -> str:
    source = value.source.name if value.source else ""
    if value.applied:
        return f"{texts.of(value)}  [{source}]" if source else texts.of(value)
    if value.choice:
        return value.choice.rule
    if value.solution:
        return f"{value.solution.statement}  [{value.solution.method}]".strip()
    return source


def _change(row: int, digits: str) -> Cell:
    """Zero, shown blank, unless the value differs from the memorial's by more than binary noise."""
    now, before = f"{VALUE}{row}", f"{ORIGINAL}{row}"
    formula = f"IF(ABS({now}-{before})>1E-9*ABS({before})+1E-11,{now}-{before},0)"
    shown = digits if "E" in digits else digits + ("##" if "." in digits else ".0#")
    return Cell(0, "computed", f'+{shown};-{shown};""', formula)
