"""Printed figures and substitutions, read back as a reviewer's calculator reads them."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from memorial.trace.expr import FUNCTIONS, OPERATORS
from memorial.verify.measures import scales

DIGITS = r"(?:[0-9]{1,3}(?:\.[0-9]{3})+(?![0-9])|[0-9]+)(?:,[0-9]+)?"
#: Without its sign, which a substitution writes as an operator.
FIGURE = re.compile(rf"(?<![\w,])({DIGITS})(?: × 10\^\(−([0-9]{{1,2}})\))?")
_TOKEN = re.compile(rf"{DIGITS}|[^\W\d_π]+|\S")


@dataclass(frozen=True, slots=True)
class Figure:
    """A printed number, and one unit of its last digit."""

    number: float
    digit: float

    @classmethod
    def of(cls, found: re.Match[str]) -> "Figure":
        whole, _, decimals = found[1].replace(".", "").partition(",")
        power = int(found[2] or 0)
        return cls(float(f"{whole}.{decimals}e-{power}"), 10.0 ** -(len(decimals) + power))

    @classmethod
    def leading(cls, text: str) -> "Figure | None":
        """The figure that a text starts with, with its sign."""
        if not (found := FIGURE.match(text.removeprefix("−"))):
            return None
        figure = cls.of(found)
        return cls(-figure.number, figure.digit) if text.startswith("−") else figure

    def rounds(self, number: float) -> bool:
        return abs(number - self.number) <= self.digit * 0.501 + abs(number) * 1e-12

    def shows(self, number: float, unit: str, also: Iterable[str] = ()) -> bool:
        """In any unit of its kind or of `also`, and whatever its sign."""
        tried = (scales(unit, others) for others in ((), also))
        return any(self.rounds(abs(number) * scale) for each in tried for scale in each)


def figures_in(text: str) -> list[Figure]:
    return [Figure.of(found) for found in FIGURE.finditer(text)]


def pieces_in(text: str) -> list[Figure]:
    """Its figures, taking `2 × 10^(−3)` for a product of three, as it may be."""
    return figures_in(text.replace("×", "·"))


def key_in(text: str) -> float:
    """NaN for what is no calculation, or has no result."""
    keys = _Keys([found[0] for found in _TOKEN.finditer(text)][::-1])
    try:
        number = keys.sum()
    except (ArithmeticError, ValueError, TypeError, LookupError, RecursionError):
        return math.nan
    return math.nan if keys.left else number


@dataclass
class _Keys:
    """Reads what `notation.Text` writes. The next key is the last of `left`."""

    left: list[str]

    def sum(self) -> float:
        number = -self._product() if self._take("−") else self._product()
        while sign := self._take("+", "−"):
            number = OPERATORS["+" if sign == "+" else "−"](number, self._product())
        return number

    def _product(self) -> float:
        number = self._power()
        while sign := self._take("×", "/"):
            number = OPERATORS["×" if sign == "×" else "/"](number, self._power())
        return number

    def _power(self) -> float:
        number = self._atom()
        number = OPERATORS["^"](number, self._atom()) if self._take("^") else number
        return math.radians(number) if self._take("°") else number

    def _atom(self) -> float:
        if self.left[-1] == "(":
            (number,) = self._bracketed()
            return number
        key = self.left.pop()
        if found := FIGURE.fullmatch(key):
            return Figure.of(found).number
        return math.pi if key == "π" else FUNCTIONS[key](*self._bracketed())

    def _bracketed(self) -> list[float]:
        numbers: list[float] = []
        while self._take(";" if numbers else "("):
            numbers.append(self.sum())
        if not self._take(")"):
            raise ValueError
        return numbers

    def _take(self, *keys: str) -> str:
        return self.left.pop() if self.left and self.left[-1] in keys else ""
