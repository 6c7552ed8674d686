"""The first tab: what the workbook is, whether its results still stand, and how to read it."""

from collections import Counter

from memorial.render.workbook.checks import ANNEX, CHECKS, OUTCOME
from memorial.render.workbook.conditions import CONDITIONS
from memorial.render.workbook.grid import (
    ALARM,
    BY_HAND,
    REVIEW,
    STALE,
    UNCHANGED,
    Cell,
    Column,
    Grid,
)
from memorial.render.workbook.layout import CHANGE, FIRST_ROW, STATE, Layout, Tab
from memorial.sizing.design import Design
from memorial.trace import Status
from memorial.version import VERSION

SUMMARY = "Resumo"
_VERDICT_ROW, _HEADS_ROW = 5, 7
_COLUMNS = (
    Column("Anexo", 56),
    Column("Valores", 10, numeric=True),
    Column("Diferentes do memorial", 14, numeric=True),
    Column("Desatualizados ou a conferir", 16, numeric=True),
    *(Column(status.label, 12, numeric=True) for status in Status),
)
_CHANGED = "Há valores diferentes dos do memorial. Nenhuma escolha saiu das suas condições."
_LAPSED = (
    f"{ALARM}: há valores desatualizados ou a conferir, e os resultados que dependem deles "
    "podem não valer."
)
_KEY = (
    (
        "datum",
        "Dado: pode ser alterado",
        "Vem do projeto ou é um valor padrão. Digite só o número.",
    ),
    ("computed", "Fórmula: acompanha os dados", "É a expressão do memorial, sem arredondamentos."),
    ("fixed", "Constante: não acompanha os dados", "Escolha, valor de tabela ou solução numérica."),
)
_NOTES = (
    f"Uma constante passa a «{STALE}» quando uma alteração a invalida, ou a «{REVIEW}» quando a "
    "planilha não tem como saber.",
    f"A aba {CONDITIONS} mostra o motivo. Para refazer as escolhas, leve a alteração ao projeto e "
    "gere o memorial de novo.",
    "Não reordene as linhas: as fórmulas se referem às células pela posição.",
)


def write_summary(grid: Grid, design: Design, layout: Layout) -> None:
    project = design.project
    grid.title("Memorial de Cálculo – planilha de conferência")
    grid.row(2, [Cell(project.spec.identity.title, "bold")])
    grid.row(3, [Cell(f"Dados {project.fingerprint} · memorial {VERSION}", "plain")])
    grid.heads(_HEADS_ROW, _COLUMNS)
    grid.sheet.set_row(_HEADS_ROW - 1, 28)
    for row, tab in enumerate(layout.tabs, _HEADS_ROW + 1):
        grid.sheet.write_url(row - 1, 0, f"internal:'{tab.name}'!A1")
        grid.row(row, [Cell(tab.title, "link"), *_counts(tab, layout)])
    last = _HEADS_ROW + len(layout.tabs)
    changed, lapsed = (f"SUM({column}{_HEADS_ROW}:{column}{last})>0" for column in "CD")
    grid.verdict(_VERDICT_ROW, f'IF({lapsed},"{_LAPSED}",IF({changed},"{_CHANGED}","{UNCHANGED}"))')

    grid.row(last + 2, [Cell("Como ler", "bold")])
    for row, (look, name, meaning) in enumerate(_KEY, last + 3):
        grid.row(row, [Cell(name, look), Cell(f" {meaning}", "plain")])
    for row, note in enumerate(_NOTES, last + 4 + len(_KEY)):
        grid.row(row, [Cell(note, "plain")])


def _counts(tab: Tab, layout: Layout) -> list[Cell]:
    def verdicts(word: str) -> str:
        last = FIRST_ROW + sum(len(each.checks) for each in layout.tabs)
        annexes, outcomes = (f"'{CHECKS}'!{c}{FIRST_ROW}:{c}{last}" for c in (ANNEX, OUTCOME))
        return f'COUNTIFS({annexes},"{tab.name}",{outcomes},"{word}")'

    def count(number: int, *terms: str) -> Cell:
        return Cell(number, "computed", "#,##0", "+".join(terms))

    statuses = Counter(check.status for check in tab.checks)
    states = (f'COUNTIF({tab.column(STATE)},"{word}")' for word in (STALE, REVIEW, BY_HAND))
    return [
        count(len(tab.data) + len(tab.results)),
        count(0, *(f'COUNTIF({tab.column(CHANGE)},"{sign}0")' for sign in "<>")),
        count(0, *states, verdicts(REVIEW)),
        *(count(statuses[status], verdicts(status.label)) for status in Status),
    ]
