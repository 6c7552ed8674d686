"""What the diagram of the system says of each stop and each conduit, broken into lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from memorial.render.figures.lettering import filled, width_of, wrapped
from memorial.sizing.appearance import Carriage, Fact, Stop
from memorial.trace import Value

NAME_SIZE, FACT_SIZE, LEADING = 7.5, 7.0, 8.2  # points
_MOST_LINES = 2


@dataclass(frozen=True)
class Measure:
    """The widest that captions may be. A brief one has a line of the name, and the first fact."""

    stop: float
    carriage: float
    is_brief: bool = False


WIDE, NARROW, BRIEF = Measure(100, 135), Measure(67, 92), Measure(80, 120, is_brief=True)


@dataclass(frozen=True)
class Caption:
    names: Sequence[str] = ()
    facts: Sequence[str] = ()

    @property
    def width(self) -> float:
        names = (width_of(line, NAME_SIZE, bold=True) for line in self.names)
        return max((0, *names, *(width_of(line, FACT_SIZE) for line in self.facts)))

    @property
    def height(self) -> float:
        return LEADING * (len(self.names) + len(self.facts))


def caption_of(part: Stop | Carriage | None, measure: Measure) -> Caption:
    if part is None:
        return Caption()
    room, is_brief = measure.stop if isinstance(part, Stop) else measure.carriage, measure.is_brief
    names = wrapped(part.name, room, NAME_SIZE, 1 if is_brief else _MOST_LINES, bold=True)
    facts = part.facts[:1] if is_brief else part.facts
    lines = [line for fact in facts for line in filled(_pieces(fact, room), room, FACT_SIZE)]
    return Caption(names, lines)


def _pieces(fact: Fact, room: float) -> Iterator[str]:
    """A value is never cut, nor parted from its unit."""
    for part in fact:
        if isinstance(part, Value):
            yield part.spelled()
        else:
            yield from wrapped(part, room, FACT_SIZE, _MOST_LINES)
