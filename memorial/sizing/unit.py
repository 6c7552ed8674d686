"""What every sized unit has in common."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import ClassVar, TypeAlias

from memorial.trace import Sheet, Trace, Value

#: Years from the start of the plan; None in a unit that does not vary with time.
Horizon: TypeAlias = int | None

#: The age of a pipe on its first day, as a horizon.
NEW = 0


@dataclass(frozen=True)
class Unit:
    """The typed result of sizing one unit. Its annex is `templates/annexes/<template>`."""

    template: ClassVar[str]
    id: str
    title: str

    def own(self, value: Value) -> Value | None:
        """None for a value that another unit's annex works."""
        return value if value.id.startswith(f"{self.id}.") else None


@dataclass(frozen=True)
class Levels:
    """The range of a water surface that other units start from or deliver to."""

    low: Value
    high: Value


def standing_for(horizon: Horizon, given: Collection[Horizon]) -> Horizon:
    """A year that has no figure of its own takes that of the next horizon, or else the last."""
    if None in given:
        return None
    years = sorted(year for year in given if year is not None)
    return next((year for year in years if horizon is not None and year >= horizon), years[-1])


def sheet_for(trace: Trace, id: str) -> Sheet:
    return Sheet(trace, id, label_of(id))


def label_of(id: str) -> str:
    """How a page names a unit: `aab` is an acronym, `dois_niveis` is not."""
    return id.upper() if len(id) <= 6 else id.replace("_", " ").capitalize()
