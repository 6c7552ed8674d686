"""A number in the trace, with how it came about."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from memorial.problems import Location
from memorial.trace import numbers, units
from memorial.trace.formula import Formula
from memorial.trace.quantity import Quantity, Source


class Kind(StrEnum):
    INPUT = "input"
    DEFAULT = "default"
    FORMULA = "formula"
    SOLVED = "solved"
    CHOICE = "choice"

    @property
    def is_given(self) -> bool:
        return self in (Kind.INPUT, Kind.DEFAULT)


@dataclass(frozen=True, slots=True)
class Applied:
    """A formula with the values put into it. An equation's unknown is not among them."""

    formula: Formula
    operands: Mapping[str, tuple["Value", ...]]


@dataclass(frozen=True, slots=True)
class Solution:
    """How a root or a simulated figure was found; `statement` says in words what it satisfies."""

    method: str
    residual: float
    statement: str = ""


@dataclass(frozen=True, slots=True)
class Rejection:
    option: str
    reason: str


@dataclass(frozen=True, slots=True)
class Choice:
    """The rule of an automatic choice, what it adopted and what it passed over."""

    rule: str
    adopted: str = ""
    passed_over: tuple[Rejection, ...] = ()


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Value:
    """`value` is never rounded; `places` is how many decimals it prints with in its own unit."""

    id: str
    kind: Kind
    quantity: Quantity
    value: float
    places: int
    scope: tuple[str, ...]  # in words, what it belongs to: ("AAB", "20 anos", "trecho 2")
    depends: tuple["Value", ...] = ()
    where: Location | None = None
    typed: str = ""
    source: Source | None = None
    applied: Applied | None = None
    solution: Solution | None = None
    choice: Choice | None = None
    #: The line of the engineer's own step, for a value that comes from one and is no input.
    written: Location | None = None

    @property
    def symbol(self) -> str:
        return self.quantity.symbol

    @property
    def description(self) -> str:
        return self.quantity.description

    @property
    def unit(self) -> str:
        return self.quantity.unit

    @property
    def text(self) -> str:
        return numbers.spell(self.printed())

    def to(self, unit: str) -> float:
        return self.value * units.factor(self.unit, unit)

    def printed(self, unit: str | None = None, extra: int = 0) -> Decimal:
        """The figure on the page, in its own unit or another, with `extra` more decimals."""
        unit = self.unit if unit is None else unit
        if not self.quantity.precision.grouped:
            return numbers.Ungrouped(round(self.value))
        return numbers.rounded(self.to(unit), self._places_in(unit) + extra)

    def spelled(self, unit: str | None = None) -> str:
        """`21,05 mca`, for a sentence."""
        unit = self.unit if unit is None else unit
        return numbers.with_unit(numbers.spell(self.printed(unit)), unit)

    def _places_in(self, unit: str) -> int:
        if unit == self.unit:
            return self.places
        shift = int(round(math.log10(units.factor(self.unit, unit)), 9))
        places = max(0, self.places - shift)
        if self.kind in (Kind.FORMULA, Kind.SOLVED):
            return places
        # A given figure is exact, so 6 L/s is 21,6 m³/h and not 22.
        number = self.to(unit)
        needed = numbers.places_of(numbers.exact(float(f"{number:.12g}")))
        if self.typed.endswith(f" {unit}"):
            return needed
        return max(places, min(needed, numbers.Precision(2, 3).places(number)))

    def __repr__(self) -> str:
        return f"<{self.id} = {self.spelled()}>"
