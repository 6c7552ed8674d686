"""Working a value out again from other figures than ours."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from memorial.trace import Condition, Trace, Value, units
from memorial.trace.expr import Constant, Expr, rewritten

#: By value id, a figure to use in place of ours, in the value's unit. NaN is an unknown one.
Figures = Mapping[str, float]
#: The symbol of a constant, and another figure for it.
Swap = tuple[str, float]

_SECANT_STEPS = 40


def replayed(trace: Trace, value: Value, figures: Figures, swap: Swap | None = None) -> float:
    """What `value` comes to when its operands have these figures; NaN if that cannot be told."""
    applied = value.applied
    if not _stands(trace, value, figures):
        return math.nan
    if value.written and value.choice:  # its need is in its provisos; its multiple is not
        moved_by = (each for each in value.depends[1:] if each.id in figures)
        return math.nan if any(moved_by) else value.value
    if applied is None:
        moved = any(each.id in figures for each in value.depends)
        return math.nan if moved and not value.choice else value.value
    formula = applied.formula
    unit_of = {argument.name: argument.unit for argument in formula.arguments}
    keyed = {
        name: tuple(_figure(each, figures, unit_of[name]) for each in operands)
        for name, operands in applied.operands.items()
    }
    if any(math.isnan(number) for numbers in keyed.values() for number in numbers):
        return math.nan
    right = _swapped(formula.expression, swap) if swap else formula.expression
    try:
        if formula.left is None:
            return formula.settle(right.evaluate(keyed))
        left = _swapped(formula.left, swap) if swap else formula.left
        unit = unit_of[formula.unknown]
        root = _root_near(left - right, keyed, formula.unknown, value.to(unit))
        return root * units.factor(unit, value.unit)
    except (ArithmeticError, ValueError):
        return math.nan


def _figure(value: Value, figures: Figures, unit: str) -> float:
    return figures.get(value.id, value.value) * units.factor(value.unit, unit)


def _stands(trace: Trace, value: Value, figures: Figures) -> bool:
    """Whether what made a choice, or a branch of a rule, the right one holds with these figures."""
    provisos = (restated(each, figures) for each in trace.provisos.get(value.id, ()))
    return all(each is not None and each.holds for each in provisos)


def restated(condition: Condition, figures: Figures) -> Condition | None:
    """With these figures on its sides; None if one of them is unknown."""

    def side(each: Value) -> Value:
        return replace(each, value=figures[each.id]) if each.id in figures else each

    if any(math.isnan(figures.get(each.id, 0)) for each in condition.values):
        return None
    limit = side(condition.limit) if isinstance(condition.limit, Value) else condition.limit
    return replace(condition, value=side(condition.value), limit=limit)


def _root_near(
    residual: Expr, keyed: dict[str, tuple[float, ...]], unknown: str, start: float
) -> float:
    """By secants, from our own root."""
    last, guess = start * 1.001 + 1e-9, start
    missed = residual.evaluate(keyed | {unknown: (last,)})
    for _ in range(_SECANT_STEPS):
        miss = residual.evaluate(keyed | {unknown: (guess,)})
        if not miss or math.isclose(guess, last, rel_tol=1e-12):
            return guess
        step = miss * (guess - last) / (miss - missed)
        last, missed = guess, miss
        guess = guess / 2 if guess > 0 >= guess - step else guess - step
    return math.nan


@lru_cache(maxsize=1024)
def _swapped(node: Expr, swap: Swap) -> Expr:
    def swapped(each: Expr) -> Expr:
        if isinstance(each, Constant) and each.symbol == swap[0]:
            return replace(each, number=swap[1])
        return each

    return rewritten(node, swapped)
