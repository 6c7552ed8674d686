"""The tab of what must stay true for each constant to stay right, and the flags that read it."""

from collections.abc import Sequence

from memorial.render.workbook import formulas
from memorial.render.workbook.grid import (
    BY_HAND,
    FRESH,
    NO,
    REVIEW,
    STALE,
    YES,
    Cell,
    Column,
    Grid,
    digits_of,
)
from memorial.render.workbook.layout import CHANGE, FIRST_ROW, Layout
from memorial.render.workbook.reach import Reach
from memorial.trace import Condition, Kind, Trace, Value
from memorial.trace.check import Relation

CONDITIONS = "Condições"
_COLUMNS = (
    Column("Para que continue valendo", 50),
    Column("É preciso que", 60),
    Column("Valor", 14, numeric=True),
    Column("", 4),
    Column("Limite", 14, numeric=True),
    Column("Unidade", 11),
    Column("Vale?", 8),
)
_RANGES_IN_A_CELL = 100
#: By how much, as a fraction of the larger, the two sides of a solved equation may differ.
_IMBALANCE = 1e-7


def sides(condition: Condition, layout: Layout) -> list[Cell | str]:
    """Value, relation, limit and unit."""
    value, limit = condition.value, condition.limit
    if isinstance(limit, Value):
        cell = formulas.converted(layout.cell(limit), limit.unit, value.unit)
        bound = Cell(condition.bound, "computed", digits_of(limit, value.unit), cell)
    else:
        bound = Cell(limit, "fixed", "" if limit == round(limit, 4) else digits_of(value))
    shown = Cell(value.value, "computed", digits_of(value), layout.cell(value))
    return [shown, Cell(condition.relation, "centred"), bound, value.unit]


class Conditions:
    def __init__(self, grid: Grid, layout: Layout, trace: Trace) -> None:
        self._grid, self._layout, self._provisos = grid, layout, trace.provisos
        self._reach = Reach(trace)
        self._next_row = FIRST_ROW
        self._watched: dict[tuple[Value, ...], str] = {}
        grid.open_table("Condições das escolhas e das soluções numéricas", _COLUMNS)
        grid.signal("G", NO)

    def flag(self, value: Value, row: int, is_live: bool) -> Cell | None:
        """The state of the value in this row; None for one that no edit can leave behind."""
        subject, first = _named(value), self._next_row
        provisos = self._provisos.get(value.id, ())
        for each in provisos:
            self._add(
                subject, _in_words(each), sides(each, self._layout), each.relation, each.holds
            )
        is_root = value.kind is Kind.SOLVED and value.applied is not None
        if is_root:
            self._balance(subject, value)
        tests = [self._all_hold(first)] if self._next_row > first else []
        # A choice stands while its provisos do, but a computed figure moves with its data.
        exact = value.kind in (Kind.SOLVED, Kind.FORMULA)
        if value.depends and not (is_live or is_root) and (exact or not provisos):
            tests.append(self.unchanged(subject, value.depends))
        if not tests:
            return None
        lapsed = REVIEW if value.kind is Kind.CHOICE and not provisos else STALE
        test = tests[0] if len(tests) == 1 else f"AND({','.join(tests)})"
        standing = f'"{FRESH}"'
        if provisos and not exact and (unspoken := self._reach.unspoken(value, provisos)):
            standing = f'IF({self.unchanged(subject, unspoken)},{standing},"{REVIEW}")'
        formula = f'IF({test},{standing},"{lapsed}")'
        if not (is_live or is_root):
            formula = f'IF({CHANGE}{row}<>0,"{BY_HAND}",{formula})'
        return Cell(FRESH if all(each.holds for each in provisos) else lapsed, formula=formula)

    def unchanged(self, subject: str, values: tuple[Value, ...]) -> str:
        """A test that none of these values has moved. All that rest on the same ones share it."""
        if values not in self._watched:
            first, ranges = self._next_row, self._layout.ranges(values, CHANGE)
            listed = "; ".join(_named(each) for each in values[:3])
            more = f"; e mais {len(values) - 3}" if len(values) > 3 else ""
            for start in range(0, len(ranges), _RANGES_IN_A_CELL):
                group = ranges[start : start + _RANGES_IN_A_CELL]
                moved = Cell(0, "computed", formula="+".join(f'COUNTIF({r},"<>0")' for r in group))
                cells: list[Cell | str] = [moved, Cell("≤", "centred"), Cell(0, "fixed")]
                self._add(subject, f"Não mudem: {listed}{more}", [*cells, "alterados"], "≤")
            self._watched[values] = self._all_hold(first)
        return self._watched[values]

    def _balance(self, subject: str, root: Value) -> None:
        assert root.applied and root.applied.formula.left and root.solution
        equation = root.applied.formula
        left, right = (
            formulas.written(root, side, self._layout)
            for side in (root.applied.formula.left, equation.expression)
        )
        operands = {**root.applied.operands, equation.unknown: (root,)}
        figures = {
            each.name: tuple(value.to(each.unit) for value in operands[each.name])
            for each in equation.arguments
        }
        size, residual = abs(equation.expression.evaluate(figures)), abs(root.solution.residual)
        allowed = max(_IMBALANCE * size, 10 * residual, 1e-10)
        cells: list[Cell | str] = [
            Cell(residual, "computed", "0.0E+00", f"ABS({left}-({right}))"),
            Cell("≤", "centred"),
            Cell(allowed, "fixed", "0.0E+00"),
            "resíduo",
        ]
        self._add(subject, "Os dois lados da equação sejam iguais", cells, "≤")

    def _add(
        self,
        subject: str,
        words: str,
        cells: Sequence[Cell | str],
        relation: Relation,
        holds: bool = True,
    ) -> None:
        row = self._next_row
        test = formulas.comparison(f"C{row}", relation, f"E{row}")
        answer = Cell(YES if holds else NO, formula=f'IF({test},"{YES}","{NO}")')
        self._grid.row(row, [subject, words, *cells, answer])
        self._next_row += 1

    def _all_hold(self, first: int) -> str:
        """Counted, so that an error in a condition makes the flag lapse instead of spreading."""
        rows = f"'{CONDITIONS}'!G{first}:G{self._next_row - 1}"
        return f'COUNTIF({rows},"{YES}")={self._next_row - first}'


def _named(value: Value) -> str:
    return f"{value.description} ({value.id})"


def _in_words(condition: Condition) -> str:
    limit = _named(condition.limit) if isinstance(condition.limit, Value) else "limite"
    return f"{_named(condition.value)} {condition.relation} {limit}"
