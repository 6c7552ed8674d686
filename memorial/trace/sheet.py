"""The sheet that a sizing function writes on. Each call records one value or one check."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Self

from memorial.problems import InputError, Location, refuse
from memorial.trace import numbers, roots, units
from memorial.trace.bands import Bands
from memorial.trace.check import Check, Condition, Relation, Status
from memorial.trace.formula import Formula
from memorial.trace.horizon import horizon_label
from memorial.trace.quantity import Datum, Quantity, Source
from memorial.trace.record import Trace, ancestry
from memorial.trace.validity import warn_outside_range
from memorial.trace.value import Applied, Choice, Kind, Rejection, Solution, Value

Operand = Value | Sequence[Value]

#: No figure of a water-supply project comes near this; one that does comes from a slip.
_ABSURD = 1e15
#: The most items in one sum, so that it fits a page and a spreadsheet's cell.
_LONGEST_FOLD = 40
#: A formula may go without naming a source; a given figure may not.
_BY_DEFINITION = Source("por definição")


@dataclass(frozen=True, slots=True)
class Sheet:
    """Writes under `unit[.horizon][.part]`, whichever order `at` and `part` are called in."""

    trace: Trace
    unit: str
    label: str
    horizon: int | None = None
    parts: tuple[str, ...] = ()
    part_labels: tuple[str, ...] = ()
    #: The line of the engineer's own step that is being worked, if one is.
    written: Location | None = None

    def at(self, horizon: int | None) -> Self:
        return replace(self, horizon=horizon)

    def part(self, id: str, label: str = "") -> Self:
        labels = (*self.part_labels, label) if label else self.part_labels
        return replace(self, parts=(*self.parts, id), part_labels=labels)

    def scratch(self) -> Self:
        """A sheet for trying something out: nothing written on it reaches the trace."""
        return replace(self, trace=Trace())

    def has(self, name: str) -> bool:
        return self._id(name) in self.trace.values

    def take(
        self, datum: Datum, *, after: Iterable[Value] = (), citing: Source | None = None
    ) -> Value:
        """Record an input or a default, once. A catalogue figure comes `after` what selected it.

        An input may be `citing` where the engineer took it from.
        """
        id = self._id(datum.quantity.name)
        known = self.trace.values.get(id)
        if known and known.quantity == datum.quantity and known.value == datum.value:
            return known
        origin = datum.origin
        if isinstance(origin, Source) and not origin.name:
            origin = _BY_DEFINITION
        return self.trace.add(
            Value(
                id,
                Kind.INPUT if isinstance(origin, Location) else Kind.DEFAULT,
                datum.quantity,
                datum.value,
                _given_places(datum),
                self._scope(),
                depends=() if isinstance(origin, Location) else tuple(after),
                where=origin if isinstance(origin, Location) else None,
                typed=datum.typed,
                source=origin if isinstance(origin, Source) else citing,
                written=self.written if isinstance(origin, Source) else None,
            )
        )

    def compute(self, formula: Formula, /, **operands: Operand) -> Value:
        applied, figures = _apply(formula, operands)
        try:
            number = formula.settle(formula.expression.evaluate(figures))
        except (ArithmeticError, ValueError):
            number = math.nan
        return self._derived(Kind.FORMULA, applied, number)

    def once(self, formula: Formula, /, **operands: Operand) -> Value:
        """As `compute`, for a value that several callers need: the first of them records it."""
        known = self.trace.values.get(self._id(formula.result.name))
        return known or self.compute(formula, **operands)

    def gather(self, formula: Formula, values: Sequence[Value]) -> Value:
        """A sum, least or greatest of any number of values; a long one goes through subtotals."""
        (argument,) = formula.arguments
        count = 0
        while len(values) > _LONGEST_FOLD:
            groups = [values[i : i + _LONGEST_FOLD] for i in range(0, len(values), _LONGEST_FOLD)]
            values = [
                self.part(f"parcial{n}", f"parcela {n}").compute(formula, **{argument.name: group})
                for n, group in enumerate(groups, count + 1)
            ]
            count += len(groups)
        return self.compute(formula, **{argument.name: values})

    def solve(
        self,
        equation: Formula,
        between: tuple[float, float],
        statement: str = "",
        /,
        **operands: Operand,
    ) -> Value:
        """The root of an equation, sought `between` two figures in the unknown's declared unit."""
        applied, figures = _apply(equation, operands)
        left, right = equation.left, equation.expression
        if left is None:
            raise TypeError(f"{equation.key} is not an equation")

        def residual(guess: float) -> float:
            tried = {**figures, equation.unknown: (guess,)}
            return left.evaluate(tried) - right.evaluate(tried)

        try:
            root = roots.root(residual, *between)
        except (ArithmeticError, ValueError, RuntimeError):
            raise _impossible(equation.result, _operands(applied)) from None
        unit = next(each.unit for each in equation.arguments if each.name == equation.unknown)
        number = root * units.factor(unit, equation.result.unit)
        solution = Solution(roots.METHOD, residual(root), statement)
        return self._derived(Kind.SOLVED, applied, number, solution)

    def solved(
        self, quantity: Quantity, number: float, solution: Solution, depends: Iterable[Value]
    ) -> Value:
        """Record what a procedure found: a simulation, or a root of more than one formula."""
        return self.trace.add(
            replace(self._value(Kind.SOLVED, quantity, number, depends), solution=solution)
        )

    def choose(self, datum: Datum, choice: Choice, depends: Iterable[Value]) -> Value:
        """Record `datum` as the outcome of an automatic choice. See also `provided`."""
        value = self._value(Kind.CHOICE, datum.quantity, datum.value, depends)
        source = datum.origin if isinstance(datum.origin, Source) else None
        return self.trace.add(
            replace(value, places=_given_places(datum), source=source, choice=choice)
        )

    def choose_at_least(
        self, options: Sequence[Datum], need: Value, rule: str, failing: str
    ) -> Value:
        """The smallest option that reaches `need`; if none does, the largest, under `failing`."""
        ordered = sorted(options, key=lambda option: option.number)
        unit = ordered[0].quantity.unit
        short = [each for each in ordered[:-1] if each.value < need.to(unit) * (1 - 1e-9)]
        adopted = ordered[len(short)]
        if adopted.value < need.to(unit) * (1 - 1e-9):
            rule = failing
        passed = tuple(
            Rejection(spelled(each), f"inferior a {need.spelled(unit)}") for each in short[-3:]
        )
        value = self.choose(adopted, Choice(rule, spelled(adopted), passed), [need])
        scale = units.factor(unit, need.unit)
        low = short[-1].value * scale if short else None
        high = adopted.value * scale if adopted is not ordered[-1] else None
        return self.provided(value, *within(need, low, high))

    def look_up(self, table: Bands, by: Value) -> Value:
        index = table.index(by.to(table.by))
        choice = Choice(f"Faixa da tabela que contém {by.spelled(table.by)}", table.label(index))
        value = self.choose(table.result.given(table.rows[index][1], table.source), choice, [by])
        scale = units.factor(table.by, by.unit)
        low, high = (None if end is None else end * scale for end in table.ends(index))
        return self.provided(value, *within(by, low, high))

    def provided(self, value: Value, *conditions: Condition) -> Value:
        """State what keeps a choice, or one branch of a piecewise rule, the right one."""
        self.trace.provisos[value.id] = (*self.trace.provisos.get(value.id, ()), *conditions)
        return value

    def check(
        self,
        name: str,
        description: str,
        value: Value,
        relation: Relation,
        limit: Value,
        *,
        otherwise: Status = Status.FAIL,
        advice: str = "",
    ) -> Check:
        """Hold a value to a limit. `advice` is printed only when the limit is not met."""
        condition = Condition(value, relation, limit)
        status, note = (Status.OK, "") if condition.holds else (otherwise, advice)
        id, scope = self._id(name), self._scope()
        told = condition.values, condition, otherwise, note
        check = Check(id, description, status, scope, *told, written=self.written)
        return self.trace.add_check(check)

    def state(
        self,
        name: str,
        description: str,
        note: str,
        depends: Iterable[Value] = (),
        status: Status = Status.WARNING,
    ) -> Check:
        """A verdict with no single limit behind it, such as "this could not be checked"."""
        check = Check(self._id(name), description, status, self._scope(), tuple(depends), note=note)
        return self.trace.add_check(check)

    def _id(self, name: str) -> str:
        horizon = () if self.horizon is None else (str(self.horizon),)
        return ".".join((self.unit, *horizon, *self.parts, name))

    def _scope(self) -> tuple[str, ...]:
        horizon = () if self.horizon is None else (horizon_label(self.horizon),)
        return (self.label, *horizon, *self.part_labels)

    def _value(self, kind: Kind, what: Quantity, number: float, depends: Iterable[Value]) -> Value:
        parents = tuple(dict.fromkeys(depends))
        if not abs(number) < _ABSURD:
            raise _impossible(what, parents)
        places = what.precision.places(number)
        id, scope = self._id(what.name), self._scope()
        return Value(id, kind, what, number, places, scope, parents, written=self.written)

    def _derived(
        self, kind: Kind, applied: Applied, number: float, solution: Solution | None = None
    ) -> Value:
        formula = applied.formula
        value = self._value(kind, formula.result, number, _operands(applied))
        value = replace(value, source=formula.source, applied=applied, solution=solution)
        if formula.valid:
            warn_outside_range(self.trace, applied, value)
        return self.trace.add(value)


def as_printed(datum: Datum) -> Decimal:
    return numbers.rounded(datum.value, _given_places(datum))


def spelled(datum: Datum) -> str:
    return numbers.with_unit(numbers.spell(as_printed(datum)), datum.quantity.unit)


def within(value: Value, low: float | None, high: float | None) -> list[Condition]:
    """`low < value ≤ high`, in the value's unit; None leaves an end open."""
    above = [] if low is None else [Condition(value, ">", low)]
    return above + ([] if high is None else [Condition(value, "≤", high)])


def _given_places(datum: Datum) -> int:
    """A given figure prints as it was written, unless it is endless, as 1/3 is."""
    written = numbers.places_of(datum.number)
    if len(datum.number.as_tuple().digits) <= 12:
        return written
    return min(written, numbers.Precision(2, 4).places(datum.value))


def _apply(
    formula: Formula, given: dict[str, Operand]
) -> tuple[Applied, dict[str, tuple[float, ...]]]:
    """Bind operands to arguments, converting each to the unit that its argument takes."""
    wanted = [each for each in formula.arguments if each.name != formula.unknown]
    if given.keys() != {each.name for each in wanted}:
        raise TypeError(f"{formula.key} takes {[each.name for each in wanted]}, got {list(given)}")
    operands, figures = {}, {}
    for argument in wanted:
        operand = given[argument.name]
        if isinstance(operand, Value) == argument.many:
            raise TypeError(f"{formula.key}: {argument.name} takes a list only if it is `Each`")
        values = (operand,) if isinstance(operand, Value) else tuple(operand)
        operands[argument.name] = values
        figures[argument.name] = tuple(value.to(argument.unit) for value in values)
    return Applied(formula, operands), figures


def _operands(applied: Applied) -> list[Value]:
    return [value for values in applied.operands.values() for value in values]


def _impossible(what: Quantity, operands: Sequence[Value]) -> InputError:
    """A result that does not exist is blamed on the inputs nearest to it."""
    where = next((value.where for value in ancestry(operands) if value.where), None)
    message = f"não é possível calcular «{what.description}» com estes dados."
    return refuse(where or Location("projeto.yaml", 1), f"{message} {to_look_at(operands)}".strip())


def to_look_at(operands: Iterable[Value]) -> str:
    """The inputs nearest to these values, for a message."""
    inputs = [value for value in ancestry(operands) if value.where][:6]
    listed = "; ".join(f"{each.description}, {each.spelled()} ({each.where})" for each in inputs)
    return f"Confira: {listed}." if inputs else ""
