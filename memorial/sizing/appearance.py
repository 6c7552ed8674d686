"""How a unit appears in the diagram of the system: what stands there, and what is said of it."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from memorial.sizing.unit import Horizon
from memorial.trace import Value
from memorial.trace.horizon import horizon_label

#: Words and values that are read as one phrase.
Fact: TypeAlias = tuple[str | Value, ...]


class Pictogram(Enum):
    WATER = auto()  # a free surface, of which the project gives only the level
    JUNCTION = auto()
    EXISTING_PIPE = auto()
    PUMP = auto()
    PLANT = auto()
    TANK = auto()
    TOWER = auto()
    NETWORK = auto()
    CHAMBER = auto()
    REDUCING_VALVE = auto()


@dataclass(frozen=True, eq=False)
class Stop:
    """A place that the water passes. The first of its `facts` is kept where room is short."""

    pictogram: Pictogram
    name: str
    facts: tuple[Fact, ...] = ()


@dataclass(frozen=True)
class Carriage:
    """What takes the water from one stop to the next: a main, or a channel."""

    name: str
    facts: tuple[Fact, ...]
    is_open: bool = False
    fittings: tuple[Pictogram, ...] = ()


@dataclass(frozen=True)
class Appearance:
    """`parts` are in the order that the water flows.

    They may begin with a carriage only if the unit's one feeder ends in a stop, and end in one
    only if its one taker begins with a stop.
    """

    parts: tuple[Stop | Carriage, ...]
    #: The place that the engineer named, where a raw-water main ends with no unit after it.
    delivers_to: str = ""
    #: The same, where a treated-water main starts with no unit before it.
    collects_from: str = ""


def dated(horizon: Horizon, *parts: str | Value) -> Fact:
    return parts if horizon is None else (*parts, f"({horizon_label(horizon)})")


def level_facts(low: Value, high: Value | None) -> tuple[Fact, ...]:
    if high is None or high.value == low.value:
        return (("Nível", low),)
    return ("Nível máx.", high), ("Nível mín.", low)
