"""The root of the engineer's equation, between two bounds. There must be one, and only one."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from operator import add

from memorial.problems import refuse
from memorial.sizing.calculations.angles import refuse_bare_angles
from memorial.sizing.calculations.binding import Bound
from memorial.sizing.calculations.coherence import UNIT_KEY
from memorial.sizing.calculations.desk import Desk, designers, quantity_of
from memorial.sizing.calculations.failures import evaluated
from memorial.sizing.calculations.names import Series, at, last
from memorial.sizing.calculations.parts import Working
from memorial.spec.calculations.phrase import Phrase
from memorial.spec.calculations.steps import Root
from memorial.trace import Condition, Formula, Quantity, Value, numbers, roots, units
from memorial.trace.expr import Binary, Expr, Negative
from memorial.trace.sheet import to_look_at
from memorial.trace.working import working

#: The interval is looked at in so many equal steps, and as many in equal ratios.
_SAMPLES = 200


def solve(desk: Desk, step: Root) -> Series:
    phrase, source = desk.read(step.phrase), designers("equação", step.cites)
    start, end = _ends(desk, step)
    unit = last(end).unit if step.unit is None else step.unit
    what, sides = quantity_of(step, unit), _balanced(phrase)
    named = desk.operands(phrase, phrase.sides, step.unknown)
    operands = desk.units_of(phrase, sides, **{step.unknown: unit})
    bound = desk.bind(phrase, sides, operands, None, step)
    left, right = bound.sides
    equation = Formula(what.name, what, bound.arguments, right, source, {}, left, step.unknown)
    known = named | desk.literals(phrase, bound, what)
    if not known:
        raise phrase.refuse(sides[0], "a equação não tem nenhum dado, além da incógnita.")
    made = {}
    for horizon in desk.horizons(named | {"de": start, "ate": end}, phrase.where):
        given = {name: at(series, horizon) for name, series in known.items()}
        ends = sorted((at(start, horizon), at(end, horizon)), key=lambda each: each.to(unit))
        between = f"entre {ends[0].spelled(unit)} e {ends[1].spelled(unit)}"
        failure = desk.failure(phrase, what, horizon, given)
        low, high = (each.to(unit) * units.factor(unit, bound.units[step.unknown]) for each in ends)
        figures = desk.figures(phrase, bound, given | {step.unknown: ends[1]})
        for side in sides:
            refuse_bare_angles(phrase, side, operands, figures | {step.unknown: 0})
        residual = _residual(bound, step.unknown, given)
        samples = _samples(residual, low, high)
        for side in sides if not samples else ():
            evaluated(phrase, side, figures, failure)
        brackets = list(_brackets(residual, samples))
        if len(brackets) != 1:
            scale = units.factor(bound.units[step.unknown], unit)
            why = _why_not(
                [roots.root(residual, *each) * scale for each in brackets], unit, between
            )
            message = f"não é possível calcular {failure.step}: {why}. {to_look_at(given.values())}"
            raise refuse(phrase.where, message.strip())
        statement = f"raiz da equação {between}"
        root = desk.sheet.at(horizon).solve(equation, brackets[0], statement, **given)
        inside = Condition(root, "≥", ends[0]), Condition(root, "≤", ends[1])
        made[horizon] = desk.sheet.provided(root, *inside)
        if not working(root).keys_in:
            why = "os dois lados se anulam na raiz. Passe uma parcela para o outro lado do «=»"
            raise refuse(phrase.where, f"não é possível mostrar {failure.step}: {why}.")
    desk.shown.append(Working(made))
    return made


def _ends(desk: Desk, step: Root) -> tuple[Series, Series]:
    own, source, what = desk.under(step.symbol), designers("critério", ""), quantity_of(step)
    first, second = desk.read(step.start), desk.read(step.end)
    is_declared = step.unit is not None
    upper = Quantity("lim", f"{what.description} (fim do intervalo)", id="ate")
    end = own.amount(second, second.sides[0], upper, source, step.unit, bare=is_declared)
    lower = replace(upper, description=f"{what.description} (início do intervalo)", id="de")
    unit, asker = (step.unit, UNIT_KEY) if is_declared else (last(end).unit, "«ate» é")
    return own.amount(first, first.sides[0], lower, source, unit, asker, bare=is_declared), end


def _balanced(phrase: Phrase) -> tuple[Expr, ...]:
    """`a − b = 0` as `a = b`: a reviewer can see that two figures agree, but not that one is 0."""
    sums = [each for each in phrase.sides if not phrase.is_zero(each)]
    terms = list(_terms(sums[0], True)) if len(sums) == 1 else []
    if len(terms) < 2:
        return phrase.sides
    added, taken = ([term for term, sign in terms if sign is wanted] for wanted in (True, False))
    if not (added and taken):
        *added, final = added or taken
        return reduce(add, added), Negative(final)
    return reduce(add, added), reduce(add, taken)


def _terms(node: Expr, is_added: bool) -> Iterator[tuple[Expr, bool]]:
    if isinstance(node, Binary) and node.operator in "+−":
        yield from _terms(node.left, is_added)
        yield from _terms(node.right, is_added == (node.operator == "+"))
    elif isinstance(node, Negative):
        yield from _terms(node.operand, not is_added)
    else:
        yield node, is_added


def _residual(bound: Bound, unknown: str, given: Mapping[str, Value]) -> Callable[[float], float]:
    figures = {name: (value.to(bound.units[name]),) for name, value in given.items()}
    difference = bound.sides[0] - bound.sides[1]
    return lambda guess: difference.evaluate(figures | {unknown: (guess,)})


def _samples(residual: Callable[[float], float], low: float, high: float) -> dict[float, float]:
    """Wherever the equation has a value."""
    shares = [n / _SAMPLES for n in range(_SAMPLES)]
    guesses = [*(low + (high - low) * share for share in shares), high]
    guesses += [low + (high - low) * 1e-9**share for share in shares[1:]]
    found = {}
    for guess in sorted(guesses):
        with suppress(ArithmeticError, ValueError):
            found[guess] = residual(guess)
    return {guess: miss for guess, miss in found.items() if math.isfinite(miss)}


def _brackets(
    residual: Callable[[float], float], samples: Mapping[float, float]
) -> Iterator[tuple[float, float]]:
    """Around each root. A change of sign may be a pole instead."""
    yield from ((guess, guess) for guess, miss in samples.items() if not miss)
    for (low, before), (high, after) in pairwise(samples.items()):
        if min(before, after) < 0 < max(before, after):
            with suppress(ArithmeticError, ValueError, RuntimeError):
                if abs(residual(roots.root(residual, low, high))) <= min(abs(before), abs(after)):
                    yield low, high


def _why_not(found: list[float], unit: str, between: str) -> str:
    if not found:
        return f"os dois lados da equação não se igualam {between}. Mude «de» e «ate»"
    places = numbers.Precision().places
    near = (numbers.plain(each, places(each)) for each in sorted(found)[:2])
    first, second = (numbers.with_unit(each, unit) for each in near)
    return (
        f"a equação tem mais de uma raiz {between}: perto de {first} e de {second}. Aproxime "
        "«de» e «ate» da que vale"
    )
