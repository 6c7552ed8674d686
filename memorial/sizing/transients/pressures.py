"""From the simulated heads to the pressures: at every surveyed point and every node of the grid."""

import math
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from memorial.formulas import heads
from memorial.formulas import transients as formulas
from memorial.sizing.mains.layout import Stretch, under
from memorial.sizing.mains.steady import Spot
from memorial.sizing.transients.course import Course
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
    reach: Stretch
    x: Value
    axis: Value
    high: Value
    low: Value
    greatest: Value
    least: Value


@dataclass(frozen=True)
class Reading:
    """One simulation's results. `high` and `low` are the heads where the event happens."""

    high: Value
    low: Value
    rows: tuple[Row, ...]
    pressed: dict[Stretch, Row]  # where each reach's pressure is greatest
    slack: Row  # where the pressure is least
    greatest: Value
    least: Value
    separation: tuple[Value, Value] | None  # between these distances the water boils somewhere
    samples: list[Sample]  # for the figures, as is `history`
    history: tuple[list[float], list[float]]


def sample(course: Course, outcome: Outcome) -> list[Sample]:
    """Between two nodes the envelopes are taken as straight."""
    samples, vapour = [], course.vapour.pressure.value
    for index, part in enumerate(course.parts):
        places: dict[float, Spot | None] = {
            round(x, 6): None for envelope in outcome.envelopes[index] for x in envelope.xs
        }
        places |= {round(spot.point.x.value, 6): spot for spot in part.spots}
        for x, spot in sorted(places.items(), key=lambda place: place[0]):
            axis = spot.axis.value if spot else course.axis(x)
            # Rounded, so that a head held at the pipe's level is not a hair under it.
            low = axis + max(vapour, round(outcome.low(index, x) - axis, 6))
            lowest = course.lowest.value if course.lowest else axis
            samples.append(Sample(index, x, axis, lowest, outcome.high(index, x), low, spot))
    return samples


def read(sheet: Sheet, course: Course, simulation: Simulation, *, in_full: bool) -> Reading:
    """Records the critical places and, `in_full`, the surveyed points too."""
    samples = sample(course, simulation.outcome)
    axes = [spot.axis for spot in course.spots] or [z for z in (course.flat,) if z]
    times, levels = simulation.outcome.history
    high = simulation.record(sheet, _HIGH, max(levels), *axes)
    low = simulation.record(sheet, _LOW, min(levels), *axes)
    boiling = [each.x for each in samples if each.least <= course.vapour.pressure.value + 1e-5]
    rows: dict[tuple[int, float], Row] = {}

    def row(at: Sample, name: tuple[str, str] = ("", "")) -> Row:
        if (at.part, at.x) in rows:
            return rows[at.part, at.x]
        reach = course.parts[at.part].reach
        if at.spot:
            here, x, axis = under(sheet, at.spot.point.path), at.spot.point.x, at.spot.axis
        else:
            here = reach.on(sheet).part(*name)
            x = simulation.record(here, _DISTANCE, at.x, *axes)
            axis = course.axis_at(here, x)
        # The whole profile bears on a head only through boiling, and `low` depends on all of it.
        also = (x, low) if boiling else (x,)
        top = simulation.record(here, _HIGH, at.high, *also)
        bottom = simulation.record(here, _LOW, at.low, *also)
        most = heads.pressure_at.named("p_max", "Pressão máxima")
        rows[at.part, at.x] = Row(
            *(reach, x, axis, top, bottom),
            here.compute(most, NP=top, z=course.lowest or axis),
            here.compute(formulas.least_pressure, NP=bottom, z=axis, pv=course.vapour.pressure),
        )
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
    separation = None
    if boiling:
        here = sheet.part("separacao")
        first = simulation.record(here, _FIRST, boiling[0], low)
        separation = first, simulation.record(here, _LAST, boiling[-1], low)
    ordered = tuple(rows[key] for key in sorted(rows))
    return Reading(
        high, low, ordered, pressed, slack, greatest, least, separation, samples, (times, levels)
    )
