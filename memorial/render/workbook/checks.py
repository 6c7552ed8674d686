"""The tab of checks, each with a verdict that follows its value and its limit."""

from memorial.render.workbook import formulas
from memorial.render.workbook.conditions import Conditions, sides
from memorial.render.workbook.grid import REVIEW, Cell, Column, Grid
from memorial.render.workbook.layout import FIRST_ROW, Layout
from memorial.trace import Check, Status

CHECKS = "Verificações"
#: The columns that the summary counts by.
ANNEX, OUTCOME = "A", "G"
_COLUMNS = (
    Column("Anexo", 14),
    Column("Critério", 48),
    Column("Valor", 13, numeric=True),
    Column("", 4),
    Column("Limite", 13, numeric=True),
    Column("Unidade", 11),
    Column("Situação", 13),
    Column("No memorial", 14),
    Column("Observação do memorial", 64),
    Column("Id", 32),
)


def write_checks(grid: Grid, layout: Layout, conditions: Conditions) -> None:
    grid.open_table("Verificações", _COLUMNS)
    grid.signal(OUTCOME, Status.FAIL.label, Status.WARNING.label, REVIEW)
    listed = ((tab, check) for tab in layout.tabs for check in tab.checks)
    for row, (tab, check) in enumerate(listed, FIRST_ROW):
        justification = check.justification and f"Justificativa: {check.justification}"
        grid.row(
            row,
            [
                tab.name,
                check.title,
                *(sides(check.condition, layout) if check.condition else [""] * 4),
                _outcome(check, row, conditions),
                Cell(check.status.label, "quiet"),
                "\n".join(filter(None, (check.note, justification))),
                Cell(check.id, "quiet"),
            ],
        )


def _outcome(check: Check, row: int, conditions: Conditions) -> Cell:
    """A verdict with no single limit behind it stands only while its data do; a warning stays."""
    label = check.status.label
    if check.condition:
        test = formulas.comparison(f"C{row}", check.condition.relation, f"E{row}")
        return Cell(label, formula=f'IF({test},"{Status.OK.label}","{check.severity.label}")')
    if check.depends and check.status is not Status.WARNING:
        test = conditions.unchanged(f"{check.title} ({check.id})", check.depends)
        return Cell(label, formula=f'IF({test},"{label}","{REVIEW}")')
    return Cell(label)
