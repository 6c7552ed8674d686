"""The line that is simulated, in the steady state that the event interrupts.

It runs from the last free surface, through the mains upstream, to the end of the main that is
studied. That main's distances are the line's; those upstream lie before them.
"""

from bisect import bisect_right
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from memorial.formulas import heads
from memorial.sizing.mains.brief import Brief, Vapour
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Run, Stretch
from memorial.sizing.mains.losses import Losses
from memorial.sizing.mains.route import Span
from memorial.sizing.mains.steady import Spot
from memorial.sizing.transients.model import interpolate
from memorial.sizing.unit import Horizon, label_of
from memorial.spec.survey import AXIS
from memorial.trace import Sheet, Value


class Placing(Enum):
    """Where the extra losses and the head's margin are spent, each with its id and its label."""

    START = "linha_baixa", "linha mais baixa"
    OUTLET = "linha_alta", "linha mais alta"
    NOWHERE = "sem_adicional", "sem a perda adicional"

    @property
    def label(self) -> str:
        return self.value[1]


@dataclass(frozen=True)
class Conduit:
    """`shear` has the steps to the decay of unsteady friction: ν, Re and B."""

    run: Run
    length: Value
    bore: Value
    area: Value
    celerity: Value
    flow: Value
    allowed: Value | None
    shear: tuple[Value, ...]


@dataclass(frozen=True, eq=False)
class Part:
    """A reach, or what is left of it below a chamber.

    Without a survey the pipe is taken as level, at `flat`, and as low as `lowest`.
    """

    main: Hydraulics
    is_upstream: bool  # of the main that is studied
    span: Span
    conduits: tuple[Conduit, ...]
    spots: tuple[Spot, ...]  # empty without a survey
    own_xs: tuple[float, float]  # in its main
    loss: Value
    start: Value
    end: Value
    drop: Value | None  # a gravity main's extra loss, which `start` comes after
    flat: Value | None
    lowest: Value | None
    offset: float = 0.0  # from its main's distances to the line's

    @property
    def reach(self) -> Stretch:
        return self.span.reach

    @property
    def xs(self) -> tuple[float, float]:
        return self.own_xs[0] + self.offset, self.own_xs[1] + self.offset

    @property
    def owner(self) -> str:
        """The label of its main, unless that is the one studied."""
        return label_of(self.main.brief.id) if self.is_upstream else ""

    @property
    def prefix(self) -> str:
        """Before a label, to say which main it is in."""
        return f"{self.owner}, " if self.owner else ""

    @property
    def is_pumped(self) -> bool:
        return self.main.brief.spec.is_pumped

    @property
    def derived_level(self) -> Value:
        """A pumped line is drawn up from its outlet, and any other down from its source."""
        return self.start if self.is_pumped else self.end

    @property
    def dips_below_flat(self) -> bool:
        return self.lowest is not self.flat

    def on(self, sheet: Sheet) -> Sheet:
        return sheet_of(sheet, self.main, self.is_upstream)

    @cached_property
    def profile(self) -> tuple[list[float], list[float]]:
        """The line's distances, and the pipe's levels there."""
        if self.flat:
            return list(self.xs), [self.flat.value] * 2
        return [s.point.x.value + self.offset for s in self.spots], [
            s.axis.value for s in self.spots
        ]

    def axis(self, x: float) -> float:
        return interpolate(*self.profile, x)

    def axis_at(self, sheet: Sheet, x: Value) -> Value:
        """`x` is a distance in its main."""
        if self.flat:
            return self.flat
        index = bisect_right(self.profile[0], x.value + self.offset)
        index = min(max(index, 1), len(self.spots) - 1)
        before, after = self.spots[index - 1], self.spots[index]
        for spot in (before, after):
            if spot.point.x.value == x.value:
                return spot.axis
        between = heads.level_between.named(AXIS.symbol, AXIS.description)
        ends = {"z1": before.axis, "z2": after.axis, "x1": before.point.x, "x2": after.point.x}
        return sheet.compute(between, x=x, **ends)

    def named(self, x: Value) -> str:
        """A place in its main, for a sentence."""
        brief = self.main.brief
        whose = f" de {label_of(brief.id)}" if self.is_upstream else ""
        if brief.route.is_surveyed:
            return f"na estaca {brief.route.station(x)}{whose}"
        return (
            f"a {x.spelled()} do início{whose}" if x.value else f"no início{whose or ' da linha'}"
        )


@dataclass(frozen=True)
class Course:
    """`is_partial` says that the column has more than is simulated: a branch, a main upstream."""

    main: Hydraulics
    horizon: Horizon
    parts: tuple[Part, ...]
    losses: Losses
    period: Value
    joukowsky: Value
    vapour: Vapour
    is_partial: bool
    outlet: Value | None  # the level beyond the line, with whatever is spent there
    margin: Value | None  # of the pumps' head, if it is spent at the outlet

    @property
    def conduits(self) -> list[Conduit]:
        return [conduit for part in self.parts for conduit in part.conduits]

    @property
    def first_own(self) -> int:
        return next(index for index, part in enumerate(self.parts) if not part.is_upstream)

    @property
    def own(self) -> tuple[Part, ...]:
        return self.parts[self.first_own :]

    @property
    def xs(self) -> tuple[float, float]:
        return self.parts[0].xs[0], self.parts[-1].xs[1]

    @property
    def follows_break(self) -> bool:
        return bool(self.parts[0].span.opened_by)

    @property
    def is_surveyed(self) -> bool:
        return all(part.spots for part in self.parts)

    @property
    def has_survey(self) -> bool:
        """Of any part."""
        return any(part.spots for part in self.parts)

    @property
    def flat_parts(self) -> list[Part]:
        """The first of each main that has no survey."""
        firsts: dict[Value, Part] = {}
        for part in self.parts:
            if part.flat:
                firsts.setdefault(part.flat, part)
        return list(firsts.values())

    @property
    def parts_as_derived(self) -> list[Part]:
        """In the order in which each level follows from another."""
        pumped = [part for part in self.parts if part.is_pumped]
        return [*(part for part in self.parts if not part.is_pumped), *reversed(pumped)]

    @property
    def first_main(self) -> Brief:
        return self.parts[0].main.brief

    @property
    def starts_at_high_source(self) -> bool:
        first = self.first_main
        return not first.spec.is_pumped and first.ends.source_high is not first.ends.source

    @property
    def has_drop(self) -> bool:
        return any(part.drop for part in self.parts)

    @property
    def has_extra_loss(self) -> bool:
        return any(part.main.brief.layout.extra_loss for part in self.parts)

    @property
    def own_period(self) -> Value | None:
        """Where it is not the main's."""
        return None if self.main.waves and self.period is self.main.waves.period else self.period

    @property
    def shear_steps(self) -> tuple[Value, ...]:
        """The first pipe's Re and B; none with steady friction."""
        return self.conduits[0].shear[1:]

    @property
    def axes(self) -> list[Value]:
        found = (z for p in self.parts for z in (p.flat, *(spot.axis for spot in p.spots)) if z)
        return list(dict.fromkeys(found))

    def part_at(self, x: float) -> int:
        """Among those of the main that is studied."""
        own = range(self.first_own, len(self.parts))
        return next((index for index in own if x <= self.parts[index].xs[1]), own[-1])

    def named(self, x: Value) -> str:
        return self.parts[-1].named(x)


def sheet_of(sheet: Sheet, main: Hydraulics, is_upstream: bool) -> Sheet:
    return sheet.part(main.brief.id, label_of(main.brief.id)) if is_upstream else sheet
