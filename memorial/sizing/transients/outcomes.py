"""What a study finds from the steady states other than its first."""

from dataclasses import dataclass

from memorial.sizing.transients import pressures
from memorial.sizing.transients.course import Placing
from memorial.sizing.unit import Horizon
from memorial.trace import Value


@dataclass(frozen=True)
class Other:
    """Another steady state, with its results."""

    horizon: Horizon
    is_aged: bool
    reading: pressures.Reading


@dataclass(frozen=True)
class Moved(Other):
    """One with the extra loss and the margin at one end of the line, or without them."""

    placing: Placing
    flow: Value
    has_margin: bool


@dataclass(frozen=True)
class SteadyCase:
    """A horizon and an age of the pipe, be it the first state or another."""

    horizon: Horizon
    is_new: bool  # neither this nor `is_aged`, where the horizon has one state
    is_aged: bool
    flow: Value
    reading: pressures.Reading


@dataclass(frozen=True)
class MovedLines:
    cases: tuple[Moved, ...]

    @property
    def has_margin(self) -> bool:
        return any(each.has_margin for each in self.cases)

    @property
    def has_lowest(self) -> bool:
        return any(each.placing is Placing.START for each in self.cases)

    @property
    def has_clear(self) -> bool:
        return any(each.placing is Placing.NOWHERE for each in self.cases)

    @property
    def separates(self) -> bool:
        return any(each.reading.separation for each in self.cases)
