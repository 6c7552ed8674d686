"""Running the line through an event, and recording what comes out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from memorial.problems import Location, refuse
from memorial.sizing.transients.course import Course
from memorial.sizing.transients.events import Manoeuvre
from memorial.sizing.transients.grid import Grid
from memorial.sizing.transients.model import Device, Model, Outcome, Site, interpolate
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
            found += [conduit.flow, conduit.area, conduit.celerity, division.segments]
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

    @cached_property
    def drift(self) -> float:
        model = self._model(self.course.period.value, held=True)
        outcome = self._simulate(replace(model, floor=lambda x: model.floor(x) - 1e4))
        return max(
            abs(head - interpolate(leg.xs, leg.heads, x))
            for leg, envelopes in zip(model.legs, outcome.envelopes, strict=True)
            for envelope in envelopes
            for heads in (envelope.highs, envelope.lows)
            for x, head in zip(envelope.xs, heads, strict=True)
        )

    def _model(self, duration: float, *, held: bool = False) -> Model:
        def floor(x: float) -> float:
            return self.course.axis(x) + self.course.vapour.pressure.value

        ends = self.manoeuvre.ends(held=held)
        return Model(self.grid.legs, self.grid.step.value, duration, floor, *ends)

    def _simulate(self, model: Model, refinement: int = 1) -> Outcome:
        from memorial.sizing.transients.solver import simulate

        try:
            return simulate(model, refinement)
        except (ArithmeticError, ValueError):
            raise refuse(
                self.where,
                "a simulação diverge com estes dados. Confira a vazão, os diâmetros e as "
                "proteções, ou aumente «segmentos».",
            ) from None
