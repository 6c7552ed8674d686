"""A check is a value, a limit and a verdict."""

import math
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Literal

from memorial.problems import Location
from memorial.trace import numbers, units
from memorial.trace.value import Value

Relation = Literal["≤", "≥", "<", ">"]
_MOST_EXTRA_PLACES = 8


class Status(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAIL = "fail"

    @property
    def label(self) -> str:
        return {"ok": "Atende", "warning": "Atenção", "fail": "Não atende"}[self.value]


@dataclass(frozen=True, slots=True)
class Condition:
    """`value relation limit`. A limit that is a bare number is in the value's unit."""

    value: Value
    relation: Relation
    limit: Value | float

    @property
    def bound(self) -> float:
        return self.limit.to(self.value.unit) if isinstance(self.limit, Value) else self.limit

    @property
    def holds(self) -> bool:
        if self._ties:
            return self.relation in "≤≥"
        return (self.value.value < self.bound) == (self.relation in "≤<")

    @property
    def values(self) -> tuple[Value, ...]:
        return (self.value, self.limit) if isinstance(self.limit, Value) else (self.value,)

    def printed(self, unit: str | None = None) -> tuple[Decimal, Decimal]:
        """Both sides, with enough digits that the page agrees with the verdict: 0,598 < 0,60."""
        unit = self.value.unit if unit is None else unit
        for extra in range(_MOST_EXTRA_PLACES):
            value, limit = _shown(self.value, unit, extra), self._limit(unit, extra)
            is_ordered = value != limit and (value < limit) == (self.value.value < self.bound)
            if value == limit if self._ties else is_ordered:
                break
        return value, limit

    @property
    def _ties(self) -> bool:
        return are_tied(self.value.value, self.bound)

    def _limit(self, unit: str, extra: int) -> Decimal:
        if isinstance(self.limit, Value):
            return _shown(self.limit, unit, extra)
        return numbers.exact(self.limit * units.factor(self.value.unit, unit))


def are_tied(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-12)


def _shown(value: Value, unit: str, extra: int) -> Decimal:
    usual, longer = value.printed(unit), value.printed(unit, extra)
    return usual if usual == numbers.exact(value.to(unit)) else longer


@dataclass(frozen=True, slots=True)
class Check:
    """Without a `condition` it is a statement: something that could not be checked, for one.

    `severity` is the status that it takes when the condition does not hold.
    """

    id: str
    description: str
    status: Status
    scope: tuple[str, ...]
    depends: tuple[Value, ...]
    condition: Condition | None = None
    severity: Status = Status.WARNING
    note: str = ""
    justification: str = ""
    #: The line of the engineer's own step that makes it, if one does.
    written: Location | None = None

    @property
    def title(self) -> str:
        """`Velocidade mínima, 10 anos, trecho 2`."""
        return ", ".join((self.description, *self.scope[1:]))

    @property
    def comparison(self) -> str:
        """`0,580 m/s; limite ≥ 0,60 m/s`, or nothing."""
        if self.condition is None:
            return ""
        unit = self.condition.value.unit
        value, limit = (numbers.with_unit(numbers.spell(n), unit) for n in self.condition.printed())
        return f"{value}; limite {self.condition.relation} {limit}"
