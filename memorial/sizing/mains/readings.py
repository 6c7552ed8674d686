"""The levels and pressures anywhere on a surveyed main: at a point, or between two."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from memorial.formulas import heads, surge
from memorial.formulas.sources import ADOPTED
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import under
from memorial.sizing.mains.route import SAME_PLACE, Point, interpolate
from memorial.sizing.mains.steady import Spot
from memorial.sizing.unit import Horizon
from memorial.spec.mains import SurgeBase
from memorial.spec.survey import AXIS, DISTANCE, GROUND
from memorial.trace import Choice, Sheet, Value

_HIGHEST = surge.with_surge.named("p_max", "Pressão máxima com o golpe")
_STATIC = heads.pressure_at.named("p_est", "Pressão estática")


@dataclass(frozen=True, eq=False)
class Reading:
    """`highest` and `lowest` are under the simple surge, at the horizon of the greatest."""

    spot: Spot
    levels: dict[Horizon, Value]
    pressures: dict[Horizon, Value]
    highest: Value | None
    lowest: Value | None

    @property
    def x(self) -> Value:
        return self.spot.point.x

    @property
    def greatest(self) -> Value:
        """The pressure that the pipe must hold here."""
        met = (self.spot.static, *self.pressures.values(), self.highest)
        return max(filter(None, met), key=lambda value: value.value)


class Gauge:
    """`readings` has one for each spot: where a reach ends or a break stands, two share a place."""

    def __init__(self, sheet: Sheet, result: Hydraulics) -> None:
        self._sheet, self._result = sheet, result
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

    def at(self, sheet: Sheet, x: Value) -> Reading:
        """Where the survey has no point, one is interpolated and recorded on `sheet`."""
        if known := self.surveyed(x.value):
            return known
        index = bisect_left(self._distances, x.value)
        before, after = self.readings[index - 1].spot, self.readings[index].spot
        ends, span, line = (before.point, after.point), after.span, self._result.line
        ground = interpolate(sheet, GROUND, ends, (ends[0].ground, ends[1].ground), x)
        axis = interpolate(sheet, AXIS, ends, (before.axis, after.axis), x)
        static = sheet.compute(_STATIC, NP=line.static_levels[span], z=axis)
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
        spot = Spot(Point((), x, ground, axis), span, axis, static)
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
        if not (result.surge_counts and brief.vapour):
            return Reading(spot, levels, pressures, None, None)
        here = sheet or under(self._sheet, spot.point.path)  # whichever horizon it is, the ids stay
        base = pressures[horizon] if brief.spec.surge.base is SurgeBase.DYNAMIC else spot.static
        Ha, pv = result.surges[horizon].rise, brief.vapour.pressure
        highest = here.compute(_HIGHEST, p=base, Ha=Ha)
        lowest = here.compute(surge.down_surge, p=spot.static, Ha=Ha, pv=pv)
        return Reading(spot, levels, pressures, highest, lowest)
