"""The working that a page shows for a computed value: symbols, then numbers.

The calculator rule is kept here. Keying in the printed numbers gives the printed result, within
one unit of its last digit. Operands start with the digits that they are printed with elsewhere,
and the one that matters most gains a digit until the rule holds.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from memorial.trace import numbers
from memorial.trace.expr import Argument, Expr, Numbers
from memorial.trace.formula import Formula
from memorial.trace.notation import Notation, Text
from memorial.trace.value import Value

T = TypeVar("T")
Figures = dict[str, tuple[Decimal, ...]]
Symbols = dict[str, tuple[str, ...]]
_MOST_EXTRA_PLACES = 18


@dataclass(frozen=True, slots=True)
class Working:
    """In an equation, the unknown is among the operands, holding the root."""

    formula: Formula
    operands: Mapping[str, tuple[Value, ...]]
    symbols: Symbols
    figures: Figures
    #: False only where a float has too few digits for the rule to hold.
    keys_in: bool

    @property
    def is_worth_substituting(self) -> bool:
        """Not in `x = y`, nor in a formula that is all numbers already."""
        if isinstance(self.formula.expression, Argument):
            return False
        if not all(numbers.is_figure(each) for own in self.symbols.values() for each in own):
            return True
        return self.symbolic(Text()).replace("·", "×") != self.substituted(Text())

    def symbolic(self, notation: Notation[T], side: Expr | None = None) -> T:
        return notation.symbolic(side or self.formula.expression, self.symbols)

    def substituted(self, notation: Notation[T], side: Expr | None = None) -> T:
        return notation.substituted(side or self.formula.expression, self.figures)


def working(value: Value) -> Working:
    if value.applied is None:
        raise TypeError(f"{value.id} does not come from a formula")
    formula, operands = value.applied.formula, dict(value.applied.operands)
    if formula.left is None:
        shown, last_place = float(value.printed()), 10.0**-value.places
        miss = _miss(lambda keyed: (formula.expression.evaluate(keyed) - shown) / last_place)
    else:
        operands[formula.unknown] = (value,)
        miss = _miss(_imbalance(formula.left, formula.expression))
    figures, keys_in = _figures(formula, operands, miss)
    symbols = _symbols(formula, operands)
    if value.written:
        symbols = _primed(symbols, formula)
    return Working(formula, operands, symbols, figures, keys_in)


def _imbalance(left: Expr, right: Expr) -> Callable[[Numbers], float]:
    """An equation's printed sides must agree to one part in a thousand."""

    def measure(keyed: Numbers) -> float:
        one, other = left.evaluate(keyed), right.evaluate(keyed)
        return (one - other) / (1e-3 * max(abs(one), abs(other), 1e-9))

    return measure


def _miss(measure: Callable[[Numbers], float]) -> Callable[[Figures], float]:
    def miss(figures: Figures) -> float:
        try:
            return measure({name: tuple(map(float, items)) for name, items in figures.items()})
        except (ArithmeticError, ValueError):
            return math.inf

    return miss


def _figures(
    formula: Formula, operands: Mapping[str, tuple[Value, ...]], miss: Callable[[Figures], float]
) -> tuple[Figures, bool]:
    units = {argument.name: argument.unit for argument in formula.arguments}

    def written(name: str, extra: int) -> tuple[Decimal, ...]:
        return tuple(_operand(value, units[name], extra) for value in operands[name])

    extras = dict.fromkeys(units, 0)
    figures = {name: written(name, 0) for name in units}
    if abs(miss(figures)) <= 1 + 1e-9:
        return figures, True
    whole = {name: written(name, _MOST_EXTRA_PLACES) for name in units}
    while abs(miss(figures)) > 1 + 1e-9:
        rough = [n for n in units if figures[n] != whole[n] and extras[n] < _MOST_EXTRA_PLACES]
        if not rough:
            return figures, False
        worst = max(rough, key=lambda n: abs(miss({**whole, n: figures[n]}) - miss(whole)))
        extras[worst] += 1
        figures[worst] = written(worst, extras[worst])
    return figures, True


def _operand(value: Value, unit: str, extra: int) -> Decimal:
    """With up to `extra` more decimals than usual; none are added that would only be zeros."""
    usual = value.printed(unit)
    longer = value.printed(unit, extra) if extra else usual
    if longer == usual:
        return usual
    needed = numbers.places_of(longer.normalize())
    return numbers.rounded(float(longer), max(needed, numbers.places_of(usual)))


def _symbols(formula: Formula, operands: Mapping[str, tuple[Value, ...]]) -> Symbols:
    """Operands keep their own symbols; where two would look alike, they are numbered.

    One that would look like the result is marked as an item: L = Σ Li.
    """
    symbols = {}
    for argument in formula.arguments:
        own = tuple(value.symbol for value in operands[argument.name])
        is_mixed = 1 < len(set(own)) < len(own)
        symbols[argument.name] = (argument.name,) * len(own) if is_mixed else own
    counts, seen = Counter(own[0] for own in symbols.values() if own), Counter[str]()
    for name, own in symbols.items():
        if len(own) == 1 and counts[symbol := own[0]] > 1:
            seen[symbol] += 1
            symbols[name] = (_marked(symbol, seen[symbol]),)
    if formula.left is None and sum(map(len, symbols.values())) > 1:
        own_result = formula.result.symbol
        for name, own in symbols.items():
            symbols[name] = tuple(_marked(s, "i") if s == own_result else s for s in own)
    return symbols


def _primed(symbols: Symbols, formula: Formula) -> Symbols:
    """An engineer's operand that would look like the result, or like another, takes a prime."""
    taken, primed = {formula.result.symbol}, dict(symbols)
    for name, own in symbols.items():
        if len(own) == 1 and name != formula.unknown:
            base, bar, subscript = own[0].partition("_")
            while base + bar + subscript in taken and not numbers.is_figure(base):
                base += "′"
            primed[name] = (base + bar + subscript,)
            taken.update(primed[name])
    return primed


def _marked(symbol: str, mark: object) -> str:
    return f"{symbol}{',' if '_' in symbol else '_'}{mark}"
