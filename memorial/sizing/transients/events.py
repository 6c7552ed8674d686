"""What happens at the ends of the line: the pumps stop, or the valve closes."""

import math
from dataclasses import dataclass, replace

from memorial.formulas import heads, pumps
from memorial.formulas import transients as formulas
from memorial.problems import refuse
from memorial.sizing.stations.pumps import PumpSet
from memorial.sizing.transients.course import Course
from memorial.sizing.transients.model import Pump, Reservoir, Shut, Valve
from memorial.spec.transient import Device, Event, Transient
from memorial.trace import Sheet, Value


@dataclass(frozen=True)
class Pumping:
    """The pumps' curve is the parabola from `shutoff` through the steady point."""

    suction: Value
    head: Value
    shutoff_steps: tuple[Value, ...]
    in_line_step: Value | None  # the last before `head`, where a main upstream sets the suction

    @property
    def shutoff(self) -> Value:
        return self.shutoff_steps[-1]


@dataclass(frozen=True)
class RunDown:
    power: Value
    inertia: Value  # of each set, with its flywheel
    half_time: Value
    bare_half_time: Value  # without the flywheel

    @property
    def has_flywheel(self) -> bool:
        return self.half_time is not self.bare_half_time


@dataclass(frozen=True)
class Manoeuvre:
    kind: Event
    pumping: Pumping | None = None
    run_down: RunDown | None = None
    closing_time: Value | None = None  # None if the valve shuts at once
    valve_loss: Value | None = None
    valve_coefficient: Value | None = None  # the same, as a K

    @property
    def is_at_outlet(self) -> bool:
        return self.kind is Event.CLOSURE

    @property
    def times(self) -> list[Value]:
        return [t for t in (self.closing_time, self.run_down and self.run_down.half_time) if t]

    @property
    def inputs(self) -> list[Value]:
        pump = [self.pumping.suction, self.pumping.shutoff] if self.pumping else []
        return [*pump, *self.times, *([self.valve_loss] if self.valve_loss else [])]

    @property
    def without_flywheel(self) -> "Manoeuvre":
        down = self.run_down
        return replace(self, run_down=down and replace(down, half_time=down.bare_half_time))

    def ends(
        self, *, held: bool = False
    ) -> tuple[Reservoir | Shut | Pump, Reservoir | Shut | Valve]:
        """`held` keeps the same ends from moving, to see that the steady state stays."""
        shut = Reservoir() if held else Shut()
        inlet: Reservoir | Shut | Pump = shut if self.kind is Event.STOP else Reservoir()
        if self.pumping:
            half_time = self.run_down.half_time.value if self.run_down and not held else math.inf
            inlet = Pump(self.pumping.suction.value, self.pumping.shutoff.value, half_time)
        if not self.closing_time:
            return inlet, shut if self.is_at_outlet else Reservoir()
        loss = self.valve_loss.value if self.valve_loss else 0
        return inlet, Valve(loss, math.inf if held else self.closing_time.value)


def take_manoeuvre(sheet: Sheet, course: Course, spec: Transient) -> Manoeuvre:
    brief = course.main.brief
    if spec.event is not Event.CLOSURE and not brief.spec.is_pumped:
        raise refuse(
            spec.where("event"),
            f"a adutora é por gravidade e não tem bomba que pare. Use «evento: {Event.CLOSURE}».",
        )
    if spec.event is Event.STOP:
        return Manoeuvre(spec.event)
    pumping = _pumping(sheet, course) if brief.spec.is_pumped else None
    if pumping and spec.event is Event.TRIP:
        return Manoeuvre(spec.event, pumping, _run_down(sheet, course, spec, pumping))

    # On a pumped main the surge's own time is that of the pumps' stop, not of a valve.
    time = None if brief.has_pump else brief.closing_time
    time = sheet.take(spec.closing_time) if spec.closing_time else time
    if time is None or time.value == 0:
        return Manoeuvre(spec.event, pumping)
    arrival, outlet, loss, K = course.parts[-1].end, course.outlet, None, None
    if outlet and arrival.value > outlet.value + 1e-6:
        burnt = heads.difference.named("h_v", "Perda de carga inicial na válvula")
        loss = sheet.compute(burnt, upper=arrival, lower=outlet)
        areas = [each.area for each in course.parts[-1].conduits]
        K = sheet.compute(formulas.valve_coefficient, h=loss, Q=course.losses.flow, A=areas)
    return Manoeuvre(spec.event, pumping, closing_time=time, valve_loss=loss, valve_coefficient=K)


def _pumping(sheet: Sheet, course: Course) -> Pumping:
    result, ends = course.main, course.main.brief.ends
    assert ends.source and ends.fall  # a pumped main has both levels
    stage = result.station and result.station.stages[course.horizon]
    suction, lift = ends.source, ends.fall
    for point in stage.operation.points if stage else ():
        if math.isclose(point.flow.value, course.losses.flow.value):
            suction, lift = point.regime.level, point.regime.lift
    if course.first_own:
        suction = course.parts[course.first_own - 1].end
        lift = result.system.lift_from(sheet, suction)
    steady = heads.total_head.named("H_b", "Altura das bombas antes da manobra")
    head = sheet.compute(steady, Hg=lift, Hf=course.losses.total)
    step = (head if course.margin else lift) if course.first_own else None
    if course.margin:
        whole = heads.raised.giving(head.quantity)
        head = sheet.part("folga", "com folga").compute(whole, z=head, h=course.margin)
    # A curve that starts no higher than the steady point admits no falling parabola through both.
    if (
        stage
        and stage.pumps.curve
        and _shutoff(sheet.scratch(), stage.pumps)[-1].value > head.value
    ):
        return Pumping(suction, head, _shutoff(sheet, stage.pumps), step)
    return Pumping(suction, head, (sheet.compute(formulas.usual_shutoff_head, H=head),), step)


def _shutoff(sheet: Sheet, installed: PumpSet) -> tuple[Value, ...]:
    first, last, formula = installed.curve[0], installed.curve[-1], formulas.curve_shutoff_head
    points = {"H1": first.head, "H2": last.head, "Q1": first.flow, "Q2": last.flow}
    if not installed.in_series:
        return (sheet.compute(formula, **points),)
    each = sheet.compute(formula.named("H_0b", "Altura de cada bomba com vazão nula"), **points)
    return each, sheet.compute(pumps.series_head.giving(formula.result), n=installed.count, H=each)


def _run_down(sheet: Sheet, course: Course, spec: Transient, pumping: Pumping) -> RunDown:
    result = course.main
    if result.station is None:
        raise refuse(
            spec.where("event"),
            "a parada com inércia precisa da potência das bombas. Acrescente à adutora "
            "«elevatoria», com o seu «rendimento».",
        )
    assert spec.inertia and spec.speed  # required with this event
    installed = result.station.pumps[course.horizon]
    power = sheet.compute(
        formulas.absorbed_power, Q=course.losses.flow, H=pumping.head, eta=installed.efficiency
    )
    own, speed = sheet.take(spec.inertia), sheet.take(spec.speed)

    def half_time(here: Sheet, inertia: Value) -> Value:
        return here.compute(formulas.run_down_time, n=installed.count, Im=inertia, N=speed, P=power)

    for flywheel in spec.of_kind(Device.FLYWHEEL):
        assert flywheel.inertia is not None
        whole = sheet.compute(formulas.with_flywheel, Ib=own, Iv=sheet.take(flywheel.inertia))
        return RunDown(power, whole, half_time(sheet, whole), half_time(unprotected(sheet), own))
    time = half_time(sheet, own)
    return RunDown(power, own, time, time)


def unprotected(sheet: Sheet) -> Sheet:
    return sheet.part("sem_protecao", "sem proteção")
