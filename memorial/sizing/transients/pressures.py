"""From the simulated heads to the pressures: at every surveyed point and every node of the grid."""

import math
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from memorial.formulas import heads
from memorial.formulas import transients as formulas
from memorial.sizing.mains.layout import Stretch, under
from memorial.sizing.mains.steady import Spot
from memorial.sizing.transients.course import Course, Part
from memorial.sizing.transients.model import Outcome
from memorial.sizing.transients.simulation import Simulation
from memorial.spec.survey import DISTANCE
from memorial.trace import CENTIMETRES, Quantity, Sheet, Value

_HIGH = Quantity("NP_max", "Nível piezométrico máximo", "m", CENTIMETRES)
_LOW = Quantity("NP_min", "Nível piezométrico mínimo", "m", CENTIMETRES)
_DISTANCE = Quantity(DISTANCE.symbol, DISTANCE.description, "m", CENTIMETRES)
_FIRST = _DISTANCE.named("x_i", "Início da faixa em que a água vaporiza")
_LAST = _DISTANCE.named("x_f", "Fim da faixa em que a água vaporiza")
#: A longer survey is checked whole, but only so many of its points are recorded and printed.
_MOST_ROWS = 24


class Sample(NamedTuple):
    """One place that is checked. `axis` and `lowest` differ only on an unsurveyed line."""

    part: int
    x: float
    axis: float
    lowest: float
    high: float
    low: float
    spot: Spot | None

    @property
    def greatest(self) -> float:
        return self.high - self.lowest

    @property
    def least(self) -> float:
        return self.low - self.axis


@dataclass(frozen=True)
class Row:
    """`x` is a distance in the part's own main; `floor` is the level that `greatest` is over."""

    part: Part
    x: Value
    axis: Value
    floor: Value
    high: Value
    low: Value
    greatest: Value
    least: Value

    @property
    def place(self) -> str:
        return self.part.named(self.x)


@dataclass(frozen=True)
class Separation:
    """Between these two distances the water boils somewhere."""

    first: Value
    last: Value
    where: str

    @property
    def is_at_one_place(self) -> bool:
        """As the distances are printed."""
        return self.first.text == self.last.text


@dataclass(frozen=True)
class Reading:
    """One simulation's results. `high` and `low` are the heads where the event happens."""

    course: Course
    simulation: Simulation
    high: Value
    low: Value
    rows: tuple[Row, ...]
    pressed: dict[Stretch, Row]  # where each reach's pressure is greatest
    slack: Row  # where the pressure is least
    greatest: Value
    least: Value
    separation: Separation | None
    samples: list[Sample]  # not traced

    @property
    def history(self) -> tuple[list[float], list[float]]:
        return self.simulation.outcome.history

    @property
    def most_pressed(self) -> Row:
        return max(self.pressed.values(), key=lambda row: row.greatest.value)

    @property
    def has_extremes_together(self) -> bool:
        return self.most_pressed is self.slack

    @property
    def omits_points(self) -> bool:
        """Of the survey, from its `rows`. Two parts share the point where they meet."""
        return 1 + sum(len(part.spots) - 1 for part in self.course.parts) > len(self.rows)

    def highest(self, spot: Spot) -> float:
        """The head there; none, where it was not simulated."""
        for index, part in enumerate(self.course.parts):
            if part.span is spot.span:
                return self.simulation.outcome.high(index, spot.point.x.value + part.offset)
        return -math.inf

    def record_highest(self, sheet: Sheet, what: Quantity, spot: Spot) -> Value:
        """It depends on all that `high` does, and says so through that one."""
        brief = replace(self.simulation, inputs=(self.high,))
        return brief.record(sheet, what, self.highest(spot), spot.point.x)


def sample(course: Course, outcome: Outcome) -> list[Sample]:
    """Between two nodes the envelopes are taken as straight."""
    samples, vapour = [], course.vapour.pressure.value
    for index, part in enumerate(course.parts):
        places: dict[float, Spot | None] = {
            round(x, 6): None for envelope in outcome.envelopes[index] for x in envelope.xs
        }
        places |= {round(spot.point.x.value + part.offset, 6): spot for spot in part.spots}
        for x, spot in sorted(places.items(), key=lambda place: place[0]):
            axis = spot.axis.value if spot else part.axis(x)
            # Rounded, so that a head held at the pipe's level is not a hair under it.
            low = axis + max(vapour, round(outcome.low(index, x) - axis, 6))
            lowest = part.lowest.value if part.lowest else axis
            samples.append(Sample(index, x, axis, lowest, outcome.high(index, x), low, spot))
    return samples


def read(sheet: Sheet, course: Course, simulation: Simulation, *, in_full: bool) -> Reading:
    """Records the critical places and, `in_full`, the surveyed points too."""
    samples, axes = sample(course, simulation.outcome), course.axes
    _, levels = simulation.outcome.history
    high = simulation.record(sheet, _HIGH, max(levels), *axes)
    low = simulation.record(sheet, _LOW, min(levels), *axes)
    boiling = [each for each in samples if each.least <= course.vapour.pressure.value + 1e-5]
    rows: dict[tuple[int, float], Row] = {}

    def row(at: Sample, name: tuple[str, str] = ("", "")) -> Row:
        if (at.part, at.x) in rows:
            return rows[at.part, at.x]
        part = course.parts[at.part]
        if at.spot:
            here = under(part.on(sheet), at.spot.point.path)
            x, axis = at.spot.point.x, at.spot.axis
        else:
            here = part.reach.on(part.on(sheet)).part(*name)
            x = simulation.record(here, _DISTANCE, at.x - part.offset, *axes)
            axis = part.axis_at(here, x)
        # The whole profile bears on a head only through boiling, and `low` depends on all of it.
        also = (x, low) if boiling else (x,)
        top = simulation.record(here, _HIGH, at.high, *also)
        bottom = simulation.record(here, _LOW, at.low, *also)
        floor, most = part.lowest or axis, heads.pressure_at.named("p_max", "Pressão máxima")
        greatest = here.compute(most, NP=top, z=floor)
        least = here.compute(formulas.least_pressure, NP=bottom, z=axis, pv=course.vapour.pressure)
        rows[at.part, at.x] = Row(part, x, axis, floor, top, bottom, greatest, least)
        return rows[at.part, at.x]

    pressed = {
        course.parts[index].reach: row(
            max(group, key=lambda each: each.greatest), ("ponto_maximo", "ponto de pressão máxima")
        )
        for index, group in groupby(samples, lambda each: each.part)
    }
    slack = row(min(samples, key=lambda s: s.least), ("ponto_minimo", "ponto de pressão mínima"))
    surveyed = [each for each in samples if each.spot and each.spot.point.number] if in_full else []
    for each in [*surveyed[:: math.ceil(len(surveyed) / _MOST_ROWS) or 1], *surveyed[-1:]]:
        row(each)

    overall = heads.highest.named("P_max", "Pressão máxima na linha")
    greatest = sheet.compute(overall, p=[each.greatest for each in pressed.values()])
    least = sheet.compute(heads.lowest.named("p_min", "Pressão mínima na linha"), p=[slack.least])
    return Reading(
        course,
        simulation,
        high,
        low,
        rows=tuple(rows[key] for key in sorted(rows)),
        pressed=pressed,
        slack=slack,
        greatest=greatest,
        least=least,
        separation=_separation(sheet, course, simulation, boiling, low) if boiling else None,
        samples=samples,
    )


def _separation(
    sheet: Sheet, course: Course, simulation: Simulation, boiling: list[Sample], low: Value
) -> Separation:
    xs, names = [], []
    for what, at in ((_FIRST, boiling[0]), (_LAST, boiling[-1])):
        part = course.parts[at.part]
        xs.append(simulation.record(sheet.part("separacao"), what, at.x - part.offset, low))
        names.append(part.named(xs[-1]))
    first, last = names
    where = first if first == last else f"numa faixa que começa {first} e acaba {last}"
    return Separation(xs[0], xs[1], where)
