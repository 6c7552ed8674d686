"""Running the line through an event, and recording what comes out."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from memorial.problems import Location, refuse
from memorial.sizing.transients.course import Course
from memorial.sizing.transients.events import Manoeuvre
from memorial.sizing.transients.grid import Grid
from memorial.sizing.transients.model import Device, Model, Outcome, Pump, Site, Valve, interpolate
from memorial.trace import Quantity, Sheet, Solution, Value

_METHOD = "simulação pelo método das características"
_STATEMENT = "equações da continuidade e da quantidade de movimento, em escoamento transitório"


@dataclass(frozen=True)
class Simulation:
    model: Model
    outcome: Outcome
    inputs: tuple[Value, ...]
    drift: float

    def record(self, sheet: Sheet, what: Quantity, number: float, *also: Value) -> Value:
        """Its residual is how far the same line drifts from the steady state with no event."""
        solution = Solution(_METHOD, self.drift, _STATEMENT)
        return sheet.solved(what, number, solution, (*self.inputs, *also))


@dataclass(frozen=True)
class Rig:
    """The line on its grid, ready to be tried with one set of devices or another."""

    course: Course
    grid: Grid
    manoeuvre: Manoeuvre
    where: Location

    def run(
        self, duration: Value, devices: Mapping[Site, Device], inputs: Iterable[Value] = ()
    ) -> Simulation:
        """`inputs` are the values that the devices were made from."""
        model, basis = replace(self._model(duration.value), devices=devices), (duration, *inputs)
        return Simulation(model, self._simulate(model), (*self.inputs, *basis), self.drift)

    @property
    def inputs(self) -> list[Value]:
        found = [self.grid.step, self.course.vapour.pressure, *self.manoeuvre.inputs]
        for part in self.course.parts:
            found += [part.start, part.end]
        for division in self.grid.divisions:
            conduit = division.conduit
            found += [
                conduit.flow,
                conduit.area,
                conduit.celerity,
                division.segments,
                *conduit.shear,
            ]
        return found

    def change_on_halving(self, simulation: Simulation) -> float:
        """The most that any head of the envelopes moves when the time step is halved."""
        coarse, fine = simulation.outcome, self._simulate(simulation.model, 2)
        return max(
            abs(before - after)
            for legs in zip(coarse.envelopes, fine.envelopes, strict=True)
            for one, other in zip(*legs, strict=True)
            for before, after in zip(one.highs + one.lows, other.highs + other.lows, strict=True)
        )

    def through_plain_orifice(self, simulation: Simulation) -> Outcome | None:
        """The same closure by the valve's other law, if it takes any time."""
        valve = simulation.model.outlet
        if not isinstance(valve, Valve):
            return None
        return self._simulate(replace(simulation.model, outlet=replace(valve, is_plain=True)))

    @cached_property
    def drift(self) -> float:
        model = self._model(self.course.period.value, held=True)
        outcome = self._simulate(replace(model, floor=_Floor(self.course.xs, (-1e4, -1e4))))
        return max(
            abs(head - interpolate(leg.xs, leg.heads, x))
            for leg, envelopes in zip(model.legs, outcome.envelopes, strict=True)
            for envelope in envelopes
            for heads in (envelope.highs, envelope.lows)
            for x, head in zip(envelope.xs, heads, strict=True)
        )

    def _model(self, duration: float, *, held: bool = False) -> Model:
        course, vapour = self.course, self.course.vapour.pressure.value
        xs = tuple(x for part in course.parts for x in part.profile[0])
        floor = _Floor(xs, tuple(z + vapour for part in course.parts for z in part.profile[1]))
        driven = course.first_own if course.main.brief.spec.is_pumped else 0
        ends = self.manoeuvre.ends(held=held)
        if driven and held and not self.manoeuvre.pumping:
            # No reservoir can stand for pumps in line, so a pump of any curve holds their flow.
            suction, head = course.parts[driven - 1].end.value, course.parts[driven].start.value
            ends = Pump(suction, abs(head - suction) + 100, math.inf), ends[1]
        return Model(self.grid.legs, self.grid.step.value, duration, floor, *ends, driven=driven)

    def _simulate(self, model: Model, refinement: int = 1) -> Outcome:
        try:
            return _simulated(model, refinement)
        except (ArithmeticError, ValueError):
            raise refuse(
                self.where,
                "a simulação diverge com estes dados. Confira a vazão, os diâmetros e as "
                "proteções, ou aumente «segmentos».",
            ) from None


@dataclass(frozen=True)
class _Floor:
    xs: tuple[float, ...]
    levels: tuple[float, ...]

    def __call__(self, x: float) -> float:
        return interpolate(self.xs, self.levels, x)


@lru_cache(maxsize=128)
def _simulated(model: Model, refinement: int) -> Outcome:
    """The pipes that are adopted have just been tried, with the same runs."""
    from memorial.sizing.transients.solver import simulate  # NumPy is slow to import

    return simulate(model, refinement)
