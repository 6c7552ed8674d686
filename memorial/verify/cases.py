"""Where the pages gather several horizons or reaches in one row or one table."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile

from memorial.render.json.trace import Json
from memorial.trace import Status
from memorial.verify.sheets import Line
from memorial.verify.vocabulary import BARE, KEYS

_ALSO = "Também: "
_CASE = re.compile(r"(?:^|; )([^;()]+) \((−?\d[^;()]*)\)")
#: These have a row for each case, and one quantity in each column.
_BY_CASE = re.compile(r"Tabela \S+ – (Perdas de carga|Pontos de operação)")
_MOST_LINES = 40


class Cases:
    def __init__(self, trace: Json) -> None:
        self._open: dict[str, list[list[str]]] = defaultdict(list)
        for check in trace["checks"].values():
            if check["status"] != Status.OK:
                place = " ".join(", ".join(check.get("scope", ())[1:]).split())
                self._open[place].append(KEYS.findall(check.get("comparison", "")))
        self._quantities: dict[str, set[str]] = defaultdict(set)
        for id, value in trace["values"].items():
            self._quantities[value["text"]] |= {id.rpartition(".")[2], value.get("symbol", "")}

    def spare(self, lines: Sequence[Line]) -> Iterator[tuple[Line, str]]:
        for index, line in enumerate(lines):
            if line.text.startswith(_ALSO):
                yield from ((line, each) for each in self._of_other_cases(lines[index:]))
            elif _BY_CASE.fullmatch(line.text):
                yield from self._of_columns(lines[index + 1 :])

    def _of_other_cases(self, lines: Sequence[Line]) -> Iterator[str]:
        """Under a criterion, each case that also misses it comes with its own figure."""
        text = ""
        for line in lines[:_MOST_LINES]:
            if (text := f"{text} {line.text}").endswith("."):
                break
        for place, figures in _CASE.findall(text.strip().removeprefix(_ALSO)):
            shown = KEYS.findall(figures)
            is_judged = place in self._open and "×" not in figures
            if is_judged and not any(each[: len(shown)] == shown for each in self._open[place]):
                yield figures

    def _of_columns(self, lines: Sequence[Line]) -> Iterator[tuple[Line, str]]:
        """A column whose figures are of no one quantity, but would be without one of them."""
        rows = [
            (line, cells)
            for line in takewhile(lambda line: not line.text.startswith("Tabela "), lines)
            if len(cells := [cell.removesuffix("*") for cell in line.cells[1:]]) > 2
            and all(cell == "—" or BARE.fullmatch(cell) for cell in cells)
        ]
        rows = [row for row in rows if len(row[1]) == len(rows[0][1])]
        for column in zip(*(cells for _, cells in rows), strict=True):
            kinds = {n: self._quantities[cell] for n, cell in enumerate(column) if cell != "—"}
            if len(kinds) > 2 and not set.intersection(*kinds.values()):
                for n in kinds:
                    if set.intersection(*(own for other, own in kinds.items() if other != n)):
                        yield rows[n][0], column[n]
