"""Where each value goes: one tab for each annex, one row for each value, the data first."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from xlsxwriter.utility import xl_col_to_name

from memorial.sizing.design import Design
from memorial.trace import Check, Value

#: The columns of an annex's tab that formulas refer to.
VALUE, STATE, ORIGINAL, CHANGE = "D", "F", "I", "J"
FIRST_ROW = 4
_LONGEST_NAME = 31


@dataclass
class Tab:
    name: str
    title: str
    data: list[Value] = field(default_factory=list)
    results: list[Value] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)

    def sections(self) -> list[tuple[str, int, list[Value]]]:
        """Each with its heading and the heading's row; its values follow."""
        sections, row = [], FIRST_ROW
        for heading, values in (("Dados", self.data), ("Cálculo", self.results)):
            if values:
                sections.append((heading, row, values))
                row += len(values) + 1
        return sections

    def column(self, letter: str) -> str:
        return f"'{self.name}'!{letter}:{letter}"


class Layout:
    def __init__(self, design: Design) -> None:
        self.tabs = _tabs(design)
        self._places = {
            value.id: (tab.name, row)
            for tab in self.tabs
            for _, heading, values in tab.sections()
            for row, value in enumerate(values, heading + 1)
        }

    def cell(self, value: Value, seen_from: str = "") -> str:
        tab, row = self._places[value.id]
        return f"{VALUE}{row}" if tab == seen_from else f"'{tab}'!{VALUE}{row}"

    def ranges(self, values: Iterable[Value], column: str) -> list[str]:
        """The fewest ranges of this column that cover these values and no others."""
        runs: list[tuple[str, int, int]] = []
        for tab, row in sorted({self._places[value.id] for value in values}):
            if runs and runs[-1][0] == tab and runs[-1][2] == row - 1:
                runs[-1] = tab, runs[-1][1], row
            else:
                runs.append((tab, row, row))
        return [f"'{tab}'!{column}{first}:{column}{last}" for tab, first, last in runs]


def is_datum(value: Value) -> bool:
    """Whether the reviewer may type over it: it is given, and follows from nothing."""
    return value.kind.is_given and not value.depends


def _tabs(design: Design) -> list[Tab]:
    trace = design.trace
    labels = {id.partition(".")[0]: value.scope[0] for id, value in trace.values.items()}
    tabs = {}
    for index, unit in enumerate(design.units):
        letter = xl_col_to_name(index)
        label = re.sub(r"[^\w .-]", "", labels.get(unit.id, unit.title))
        name = f"{letter}-{label}"[:_LONGEST_NAME].strip()
        tabs[unit.id] = Tab(name, f"Anexo {letter} – {unit.title}")

    def own(id: str) -> Tab | None:
        while id and id not in tabs:
            id = id.rpartition(".")[0]
        return tabs.get(id)

    owners = {id: own(id) for id in trace.values}
    # What has no annex of its own, as the demand has none, goes with the first that uses it.
    other = Tab("Outros", "Outros dados e resultados")
    adopters: dict[str, Tab] = defaultdict(lambda: other)
    for id, value in trace.values.items():
        if (tab := owners[id]) and value.applied:
            for each in value.depends:
                if owners[each.id] is None:
                    adopters.setdefault(each.id.partition(".")[0], tab)
    for id, value in trace.values.items():
        tab = owners[id] or adopters[id.partition(".")[0]]
        (tab.data if is_datum(value) else tab.results).append(value)
    for id, check in trace.checks.items():
        (own(id) or adopters[id.partition(".")[0]]).checks.append(check)
    return [*tabs.values(), *([other] if other.sections() or other.checks else [])]
