"""The levels and pressures anywhere on a surveyed main: at a point, or between two."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from memorial.formulas import heads, surge
from memorial.formulas.sources import ADOPTED
from memorial.sizing import ports
from memorial.sizing.mains.envelope import Envelope
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import under
from memorial.sizing.mains.route import SAME_PLACE, Point, interpolate
from memorial.sizing.mains.steady import AT_REST, Spot
from memorial.sizing.unit import Horizon
from memorial.spec.mains import SurgeBase
from memorial.spec.survey import AXIS, DISTANCE, GROUND
from memorial.trace import Choice, Sheet, Value

_HIGHEST = surge.with_surge.named("p_max", "Pressão máxima com o golpe")


@dataclass(frozen=True, eq=False)
class Reading:
    """`highest` and `lowest` are under the simple surge, at the horizon of the greatest."""

    spot: Spot
    levels: dict[Horizon, Value]
    pressures: dict[Horizon, Value]
    raised: Value | None  # with the extra loss and the margin, if the surge is added to that
    highest: Value | None
    lowest: Value | None
    greatest: Value  # the envelope: what the pipe must hold here

    @property
    def x(self) -> Value:
        return self.spot.point.x


class Gauge:
    """`readings` has one for each spot: where a reach ends or a break stands, two share a place."""

    def __init__(self, sheet: Sheet, result: Hydraulics, envelope: Envelope) -> None:
        self._sheet, self._result, self.envelope = sheet, result, envelope
        grades = result.line.grades.items()
        self.readings = [
            self._reading(
                spot,
                {horizon: grade.levels[spot.point] for horizon, grade in grades},
                {horizon: grade.pressures[spot.point] for horizon, grade in grades},
            )
            for spot in result.line.spots
        ]
        self._distances = [reading.x.value for reading in self.readings]

    def lines(self) -> list[list[Reading]]:
        """The readings from the source to the first break, from there to the next, and so on."""
        levels = self._result.line.static_levels
        return [list(line) for _, line in groupby(self.readings, lambda r: levels[r.spot.span])]

    def surveyed(self, x: float) -> Reading | None:
        """The reading at that place, if there is one; of two, the upstream one."""
        index = bisect_left(self._distances, x - SAME_PLACE)
        return next(
            (r for r in self.readings[index : index + 1] if r.x.value <= x + SAME_PLACE), None
        )

    def greatest_between(self, a: Reading, b: Reading) -> list[tuple[float, float]]:
        """(distance, pressure) at the nodes of a study, whose line is not straight. Not traced."""
        x0, x1, studies = a.x.value, b.x.value, self.envelope.studies
        found = []
        for x, simulated in (node for each in studies for node in each.nodes(b.spot.span, x0, x1)):
            straight = a.greatest.value + (b.greatest.value - a.greatest.value) * (x - x0) / (
                x1 - x0
            )
            found.append((x, max(simulated, straight)))
        return sorted(found)

    def at(self, sheet: Sheet, x: Value) -> Reading:
        """Where the survey has no point, one is interpolated and recorded on `sheet`."""
        if known := self.surveyed(x.value):
            return known
        index = bisect_left(self._distances, x.value)
        before, after = self.readings[index - 1].spot, self.readings[index].spot
        ends, span, line = (before.point, after.point), after.span, self._result.line
        ground = interpolate(sheet, GROUND, ends, (ends[0].ground, ends[1].ground), x)
        axis = interpolate(sheet, AXIS, ends, (before.axis, after.axis), x)
        rest = (
            ports.greatest((after.rest, axis)) if self._result.brief.spec.is_pumped else after.rest
        )
        static = sheet.compute(AT_REST, NP=rest, z=axis)
        levels, pressures = {}, {}
        for horizon, grade in line.grades.items():
            here = sheet.at(horizon)
            levels[horizon] = here.compute(
                heads.piezometric_level,
                NP0=grade.starts[span],
                J=grade.slopes[span],
                x=x,
                x0=span.points[0].x,
            )
            pressures[horizon] = here.compute(heads.pressure_at, NP=levels[horizon], z=axis)
        spot = Spot(Point((), x, ground, axis), span, axis, rest, static)
        return self._reading(spot, levels, pressures, sheet)

    def chosen(self, sheet: Sheet, x: float, rule: str, basis: Iterable[Value]) -> Reading:
        """At a place that a rule has picked."""
        if known := self.surveyed(x):
            return known
        return self.at(
            sheet, sheet.choose(DISTANCE.given(f"{x:.2f}", ADOPTED), Choice(rule), basis)
        )

    def _reading(
        self,
        spot: Spot,
        levels: dict[Horizon, Value],
        pressures: dict[Horizon, Value],
        sheet: Sheet | None = None,
    ) -> Reading:
        result = self._result
        brief, horizon = result.system.brief, result.worst_horizon
        here = sheet or under(self._sheet, spot.point.path)  # whichever horizon it is, the ids stay
        known, raised, highest, lowest = [spot.static, *pressures.values()], None, None, None
        if result.surge_counts and brief.vapour:
            base = spot.static
            if brief.spec.surge.base is SurgeBase.DYNAMIC:
                base, unplaced = pressures[horizon], result.system.duties[horizon].unplaced
                if unplaced:
                    base = raised = here.compute(heads.raised_pressure, p=base, h=unplaced)
            Ha, pv = result.surges[horizon].rise, brief.vapour.pressure
            highest = here.compute(_HIGHEST, p=base, Ha=Ha)
            lowest = here.compute(surge.down_surge, p=spot.static, Ha=Ha, pv=pv)
            known += [] if spot.span.reach in self.envelope.replaced else [highest]
        greatest = self.envelope.at(here, spot, known)
        return Reading(spot, levels, pressures, raised, highest, lowest, greatest)
