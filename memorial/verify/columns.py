"""A table of reaches, nodes, points or items: each column shows one quantity of each row's part.

No layout is presumed. A column is taken for a quantity only where all the other rows bear it out.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import permutations

from memorial.render.json.trace import Json
from memorial.verify.sheets import Line
from memorial.verify.vocabulary import BARE, Mention, Vocabulary

_HORIZON = re.compile(r"\d+ anos?|início de plano|\d{4}")
#: A cell that points to more parts than this tells nothing; and fewer rows prove nothing.
_MOST_PARTS, _FEWEST_ROWS = 4, 3

Cells = Sequence[str]


class Columns:
    def __init__(self, trace: Json) -> None:
        self._values = trace["values"]
        #: By part, such as "nó 8", and then by description.
        self._of_part: dict[str, dict[str, list[Json]]] = defaultdict(lambda: defaultdict(list))
        self._by_figure: dict[str, set[str]] = defaultdict(set)
        self._of_no_part: set[str] = set()
        for value in self._values.values():
            parts = [each for each in value.get("scope", ())[1:] if not _HORIZON.fullmatch(each)]
            for part in parts:
                self._of_part[part][value.get("description", "")].append(value)
                self._by_figure[value["text"]].add(part)
            if not parts:
                self._of_no_part.add(value["text"])
        self._by_name: dict[str, set[str]] = defaultdict(set)
        for part in self._of_part:
            for name in (part, part.partition(" ")[2]):
                self._by_name[name.casefold()].add(part)
        self._vocabulary = cache(self._gathered)

    def spare(self, lines: Iterable[Line], named: set[str]) -> Iterator[tuple[Line, str]]:
        """The figures that are not their row's. `named` are the units on the page."""
        tables: dict[tuple[int, int], list[Line]] = defaultdict(list)
        count = 0
        for line in lines:
            count += line.text.startswith("Tabela ")
            if any(map(BARE.fullmatch, _cells(line)[1:])):
                tables[count, len(line.cells)].append(line)
        for table in tables.values():
            rows = list(map(_cells, table))
            for row, column in sorted(self._odd_cells(rows, named)):
                yield table[row], rows[row][column]

    def _odd_cells(self, rows: Sequence[Cells], named: set[str]) -> set[tuple[int, int]]:
        odd, borne_out = set(), set()
        for key, column in permutations(range(len(rows[0])), 2):
            parts = {
                n: own
                for n, row in enumerate(rows)
                if "," in row[column] and BARE.fullmatch(row[column])
                if 0 < len(own := self._parts(row[key])) <= _MOST_PARTS
            }
            if len(parts) <= _FEWEST_ROWS:
                continue
            quantities = [
                {q for part in own for q in self._of_part[part]} for own in parts.values()
            ]
            for quantity in set.intersection(*quantities):
                misses = (
                    n for n in parts if not self._shows(parts[n], quantity, rows[n][column], named)
                )
                match next(misses, None), next(misses, None):
                    case None, _:
                        borne_out |= {(n, column) for n in parts}
                    case int(n), None if not self._may_be(rows[n], column, named):
                        odd.add((n, column))
        return odd - borne_out

    def _parts(self, cell: str) -> set[str]:
        """A figure that some value of no part prints too may be that one, and points to none."""
        by_figure = cell not in self._of_no_part and self._by_figure.get(cell)
        return self._by_name.get(cell.casefold()) or by_figure or set()

    def _may_be(self, row: Cells, column: int, named: set[str]) -> bool:
        """A row may join several parts, as a valve and its point, or end in a unit's own value."""
        pointed = (self._parts(cell) for n, cell in enumerate(row) if n != column)
        parts = {part for each in pointed if len(each) <= _MOST_PARTS for part in each}
        return row[column] in self._of_no_part or self._shows(parts, None, row[column], named)

    def _shows(self, parts: set[str], quantity: str | None, figure: str, named: set[str]) -> bool:
        mention = Mention(figure, "")
        return any(self._vocabulary(part, quantity).has(mention, named) for part in parts)

    def _gathered(self, part: str, quantity: str | None) -> Vocabulary:
        """With no quantity, all of a part's values and those that they are computed from."""
        if quantity is not None:
            return Vocabulary(self._of_part[part].get(quantity, ()))
        own = [value for alike in self._of_part[part].values() for value in alike]
        operands = {id for value in own for id in value.get("depends", ())}
        return Vocabulary([*own, *(self._values[id] for id in operands)])


def _cells(line: Line) -> Cells:
    return [cell.removesuffix("*") for cell in line.cells]
