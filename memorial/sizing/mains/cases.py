"""The cases that a pipe must hold, each as the piezometric line that it gives."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from memorial.formulas import heads, pumps
from memorial.sizing import ports
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.steady import Duty, Grade, Spot, highest_source, pumped_grade
from memorial.sizing.stations.operation import OperatingPoint
from memorial.sizing.stations.pumps import PumpSet
from memorial.sizing.transients.design import TransientStudy
from memorial.sizing.unit import Horizon
from memorial.trace import Formula, Sheet, Value


class Case(Enum):
    """Each with the subscript of its symbols, and what it adds to their descriptions."""

    REST = "Em repouso", "est", "em repouso"
    RUNNING = "Na vazão de projeto", "din", "na vazão de projeto"
    OPERATING = "No ponto de operação", "op", "na operação"
    SHUT_OFF = "Bombas com vazão nula", "vn", "com vazão nula"
    SURGE = "Golpe de aríete", "g", "com o golpe"
    STUDY = "Estudo de transientes", "tr", "no transiente"

    def __init__(self, label: str, mark: str, words: str) -> None:
        self.label, self._mark, self._words = label, mark, words

    def level(self, formula: Formula) -> Formula:
        return formula.named(f"NP_{self._mark}", f"Nível piezométrico {self._words}")

    def pressure(self, sheet: Sheet, level: Value, z: Value) -> Value:
        named = heads.pressure_at.named(f"P_{self._mark}", f"Pressão {self._words}")
        return sheet.compute(named, NP=level, z=z)


@dataclass(frozen=True, eq=False)
class Head:
    """One case's piezometric line along a survey. Only the levels that are asked for are traced."""

    case: Case
    detail: str

    def height(self, spot: Spot) -> float:
        raise NotImplementedError

    def level(self, sheet: Sheet, spot: Spot) -> Value:
        raise NotImplementedError

    def steps(self, spot: Spot, level: Value) -> tuple[Value, ...]:
        """What leads to a `level` of its own."""
        return ()

    def over(self, spot: Spot) -> float:
        return self.height(spot) - spot.axis.value


@dataclass(frozen=True, eq=False)
class AtRest(Head):
    def height(self, spot: Spot) -> float:
        return spot.rest.value

    def level(self, sheet: Sheet, spot: Spot) -> Value:
        return spot.rest


@dataclass(frozen=True, eq=False)
class Level(Head):
    value: Value

    def height(self, spot: Spot) -> float:
        return self.value.value

    def level(self, sheet: Sheet, spot: Spot) -> Value:
        return self.value


@dataclass(frozen=True, eq=False)
class Sloped(Head):
    grade: Grade

    def _operands(self, spot: Spot) -> dict[str, Value]:
        span = spot.span
        start, slope = self.grade.starts[span], self.grade.slopes[span]
        return {"NP0": start, "J": slope, "x": spot.point.x, "x0": span.points[0].x}

    def height(self, spot: Spot) -> float:
        figures = {name: (value.value,) for name, value in self._operands(spot).items()}
        return heads.piezometric_level.expression.evaluate(figures)

    def level(self, sheet: Sheet, spot: Spot) -> Value:
        return sheet.compute(self.case.level(heads.piezometric_level), **self._operands(spot))

    def steps(self, spot: Spot, level: Value) -> tuple[Value, ...]:
        grade, span = self.grade, spot.span
        assert grade.spent is not None  # only a pumped main's lines load its pipes
        return grade.spent, grade.start, grade.starts[span], grade.slopes[span], level


@dataclass(frozen=True, eq=False)
class Raised(Sloped):
    """The design flow's line, when the extra loss and the margin are spent at the outlet."""


@dataclass(frozen=True, eq=False)
class Surged(Head):
    base: Head
    rise: Value

    def height(self, spot: Spot) -> float:
        return self.base.height(spot) + self.rise.value

    def level(self, sheet: Sheet, spot: Spot) -> Value:
        base = self.base.level(sheet, spot)
        return sheet.compute(self.case.level(heads.raised), z=base, h=self.rise)


@dataclass(frozen=True, eq=False)
class Simulated(Head):
    study: TransientStudy
    horizon: Horizon

    def height(self, spot: Spot) -> float:
        found = (each.highest(spot) for each in self.study.readings_at(self.horizon))
        return max(found, default=-math.inf)

    def level(self, sheet: Sheet, spot: Spot) -> Value:
        reading = max(self.study.readings_at(self.horizon), key=lambda each: each.highest(spot))
        return reading.record_highest(sheet, self.case.level(heads.same_level).result, spot)


@dataclass(frozen=True)
class ShutOff:
    """The pumps against a closed valve. `steps` end in the level, where the curve is known."""

    source: Value
    steps: dict[Horizon, tuple[Value, ...]]
    is_floor: bool  # a curve stops short of zero flow
    lacks_curve: bool
    is_waived: bool

    @property
    def levels(self) -> dict[Horizon, Value]:
        return {} if self.is_waived else {h: each[-1] for h, each in self.steps.items()}

    @property
    def is_unknown(self) -> bool:
        return self.lacks_curve or self.is_floor


def find_shut_off(sheet: Sheet, result: Hydraulics) -> ShutOff | None:
    source, station = highest_source(sheet, result.brief), result.station
    if not (result.brief.spec.is_pumped and source):
        return None
    installed = {h: each for h, each in (station.pumps if station else {}).items() if each.curve}
    is_constant = len(set(installed.values())) == 1
    shared: dict[PumpSet, tuple[Value, ...]] = {}
    for horizon, each in installed.items():
        if each not in shared:
            shared[each] = _shut_off(sheet.at(None if is_constant else horizon), each, source)
    return ShutOff(
        source,
        {horizon: shared[each] for horizon, each in installed.items()},
        is_floor=any(each.curve[0].flow.value > 0 for each in installed.values()),
        lacks_curve=len(installed) < len(result.system.duties),
        is_waived=bool(station and station.spec.safeguard),
    )


def _shut_off(sheet: Sheet, installed: PumpSet, source: Value) -> tuple[Value, ...]:
    """A curve with a hump passes over it as the valve closes."""
    head = ports.greatest(point.head for point in installed.curve)
    steps = []
    if installed.in_series:
        joint = pumps.series_head.named("H_0", "Altura das bombas com vazão nula")
        steps.append(head := sheet.compute(joint, n=installed.count, H=head))
    return *steps, sheet.compute(Case.SHUT_OFF.level(heads.raised), z=source, h=head)


def operating_points(result: Hydraulics, horizon: Horizon) -> Sequence[OperatingPoint]:
    return result.station.stages[horizon].operation.points if result.station else ()


def steady_heads(sheet: Sheet, result: Hydraulics, horizon: Horizon) -> list[Head]:
    """Of a surveyed, pumped main. In each state, the greatest flow gives the highest line."""

    def highest_grade(here: Sheet, duty: Duty) -> Grade:
        return pumped_grade(here, result.brief, duty.losses, duty.unplaced)

    found: list[Head] = [Sloped(Case.RUNNING, "", result.line.grades[horizon])]
    if (duty := result.system.duties[horizon]).unplaced:
        here = sheet.at(horizon).part("linha_alta", "linha mais alta")
        found = [Raised(Case.RUNNING, "linha mais alta", highest_grade(here, duty))]
    every = operating_points(result, horizon)
    for state in dict.fromkeys(point.regime.state for point in every):
        points = [point for point in every if point.regime.state == state]
        point = max(points, key=lambda each: each.flow.value)
        here = point.regime.on(sheet.at(horizon)).part("operacao", "operação")
        found.append(Sloped(Case.OPERATING, point.regime.label, highest_grade(here, point.duty)))
    return found
