"""A main's transient study, in the order that its annex tells it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.route import Span
from memorial.sizing.mains.steady import Spot
from memorial.sizing.transients import checks, devices, horizons, placings, pressures
from memorial.sizing.transients.course import Course
from memorial.sizing.transients.devices import DeviceGroup, Served
from memorial.sizing.transients.events import Manoeuvre, take_manoeuvre, unprotected
from memorial.sizing.transients.grid import Clock, Grid, lay_grid, set_clock
from memorial.sizing.transients.initial_state import take_course
from memorial.sizing.transients.outcomes import Moved, MovedLines, Other, SteadyCase
from memorial.sizing.transients.simulation import Rig
from memorial.sizing.transients.siting import find_berths
from memorial.sizing.transients.vessel_search import least_air
from memorial.sizing.unit import Horizon, Unit, label_of
from memorial.spec.transient import Device, Transient
from memorial.trace import Sheet, Trace, Value
from memorial.trace.horizon import horizon_label


@dataclass(frozen=True, kw_only=True)
class TransientStudy(Unit):
    template = "transient"

    spec: Transient
    course: Course
    manoeuvre: Manoeuvre
    grid: Grid
    clock: Clock
    limit: Value  # the least pressure that is admitted
    devices: tuple[Served, ...]
    result: pressures.Reading
    bare: pressures.Reading | None  # the same line without its protection, if it has any
    others: tuple[Other, ...]
    moved: tuple[Moved, ...]
    trust: checks.Trust
    plain_orifice: Value | None  # the greatest pressure by the valve's other law

    @property
    def readings(self) -> list[pressures.Reading]:
        return [self.result, *(each.reading for each in (*self.others, *self.moved))]

    def readings_at(self, horizon: Horizon) -> list[pressures.Reading]:
        """For a horizon that this main lacks, those of every horizon."""
        own = [self.result] if horizon == self.course.horizon else []
        own += [each.reading for each in (*self.others, *self.moved) if each.horizon == horizon]
        return own or self.readings

    @property
    def steady_cases(self) -> list[SteadyCase]:
        others = {(each.horizon, each.is_aged): each.reading for each in self.others}
        cases = []
        for horizon, states in self.course.main.fullest.items():
            for order, losses in enumerate(states):
                is_new, is_aged = len(states) > 1 and order == 0, order > 0
                reading = others.get((horizon, is_aged), self.result)
                cases.append(SteadyCase(horizon, is_new, is_aged, losses.flow, reading))
        return cases

    @property
    def moved_lines(self) -> MovedLines:
        return MovedLines(self.moved)

    @property
    def least(self) -> Value:
        return min((each.least for each in self.readings), key=lambda least: least.value)

    @property
    def separates(self) -> bool:
        return any(each.separation for each in self.readings)

    @property
    def others_separate(self) -> bool:
        return any(each.reading.separation for each in self.others)

    @property
    def protection_kinds(self) -> list[Device]:
        """With the flywheel, which is none of the `devices`."""
        return list(dict.fromkeys(each.kind for each in self.spec.protections))

    @property
    def acting_kinds(self) -> set[Device]:
        return {each.kind for each in self.devices if not each.is_idle}

    @property
    def device_groups(self) -> list[DeviceGroup]:
        kinds = sorted({each.kind for each in self.devices})
        return [DeviceGroup(kind, [e for e in self.devices if e.kind is kind]) for kind in kinds]

    @property
    def vessel(self) -> Served | None:
        return next((each for each in self.devices if each.kind is Device.VESSEL), None)

    @property
    def protects_parallel_pipes(self) -> bool:
        parts = (self.course.parts[each.fitted.berth.site.leg] for each in self.devices)
        return any(len(part.conduits) > 1 for part in parts)

    @property
    def is_sound(self) -> bool:
        """Whether its pressures can be trusted. With no survey, the column may part unseen."""
        return (
            self.trust.passes
            and self.course.is_surveyed
            and not self.separates
            and all(each.is_as_modelled for each in self.devices)
        )

    @property
    def simulates_event(self) -> bool:
        """A valve's closure says nothing of a pump's stop, nor of a quicker closure."""
        brief, simulated = self.course.main.brief, self.manoeuvre.closing_time
        if brief.is_continued:
            return False
        if brief.has_pump:  # and no valve of the column has a closing time of its own
            has_valve = any(each.brief.spec.surge.time for each in self.course.main.path[:-1])
            return not (self.manoeuvre.is_at_outlet or has_valve)
        return not (simulated and brief.closing_time and simulated.value > brief.closing_time.value)

    @property
    def is_inconclusive(self) -> bool:
        return self.simulates_event and not self.is_sound

    @property
    def answers(self) -> bool:
        """Whether it stands in for the simple method, where it reaches."""
        return self.simulates_event and self.is_sound

    def lowest(self, spot: Spot) -> float:
        """The least head at a spot that it covers, in any state. Not traced."""
        index, part = next((i, p) for i, p in enumerate(self.course.parts) if p.span is spot.span)
        x = spot.point.x.value + part.offset
        return min(each.simulation.outcome.low(index, x) for each in self.readings)

    def covers(self, span: Span) -> bool:
        return any(part.span is span for part in self.course.parts)

    def nodes(self, span: Span, first: float, last: float) -> Iterator[tuple[float, float]]:
        """(distance, greatest pressure) inside part of a span, in its main. Not traced."""
        for index, part in enumerate(self.course.parts):
            if part.span is span:
                for x in self.result.simulation.outcome.envelopes[index][0].xs:
                    if first + 0.01 < x - part.offset < last - 0.01:
                        high = max(e.simulation.outcome.high(index, x) for e in self.readings)
                        yield x - part.offset, high - part.axis(x)


def study_transient(trace: Trace, main: Hydraulics, spec: Transient) -> TransientStudy:
    label = label_of(main.brief.id)
    sheet = Sheet(trace, f"{main.brief.id}.transiente", f"{label}, transiente")
    course = take_course(sheet, main, spec, main.worst_horizon)
    manoeuvre = take_manoeuvre(sheet, course, spec)
    grid = lay_grid(sheet, course, spec)
    rig, limit = Rig(course, grid, manoeuvre, spec.where()), sheet.take(spec.least_pressure)
    reruns = horizons.other_states(sheet, rig, spec)
    placed = placings.placed_states(sheet, rig, spec)

    fitted = _fit_devices(sheet, rig, reruns, placed, spec, limit)
    times = [*manoeuvre.times, *(time for each in fitted for time in each.times)]
    clock = set_clock(sheet, course, grid, spec, times)
    bare = None
    if spec.protections:
        exposed = replace(rig, manoeuvre=manoeuvre.without_flywheel).run(clock.duration, {})
        bare = pressures.read(unprotected(sheet), course, exposed, in_full=False)
    simulation = rig.run(
        clock.duration,
        {each.berth.site: each.device for each in fitted},
        [value for each in fitted for value in each.inputs],
    )
    result = pressures.read(sheet, course, simulation, in_full=True)
    # Its ids carry no horizon, but beside the others its checks must say which it is.
    when = () if course.horizon is None else (horizon_label(course.horizon),)
    checks.check_pressures(replace(sheet, part_labels=when), course, result, limit)

    simulations, others, moved, closures = [simulation], [], [], [(rig, simulation)]
    for rerun in (*reruns, *placed):
        here = rerun.on(sheet)
        simulations.append(rerun.repeat(simulation, clock.duration))
        reading = pressures.read(here, course, simulations[-1], in_full=False)
        checks.check_pressures(here, course, reading, limit)
        if not isinstance(rerun, placings.Placed):
            others.append(Other(rerun.horizon, rerun.is_aged, reading))
            continue
        flow, has_margin = rerun.rig.course.losses.flow, bool(rerun.rig.course.margin)
        moved.append(Moved(rerun.horizon, False, reading, rerun.placing, flow, has_margin))
        if rerun.horizon == course.horizon:
            closures.append((rerun.rig, simulations[-1]))
    served = tuple(devices.serve(sheet, each, simulations) for each in fitted)
    trust = checks.check_simulation(sheet, rig, clock, simulation, result)
    return TransientStudy(
        id=sheet.unit,
        title=spec.title or f"Transientes Hidráulicos da Adutora {label}",
        spec=spec,
        course=course,
        manoeuvre=manoeuvre,
        grid=grid,
        clock=clock,
        limit=limit,
        devices=served,
        result=result,
        bare=bare,
        others=tuple(others),
        moved=tuple(moved),
        trust=trust,
        plain_orifice=None if result.separation else checks.check_valve_law(sheet, closures),
    )


def _fit_devices(
    sheet: Sheet,
    rig: Rig,
    reruns: list[horizons.Rerun],
    placed: list[placings.Placed],
    spec: Transient,
    limit: Value,
) -> list[devices.Fitted]:
    """A vessel whose air is to be found comes last, since it is tried with the others in place."""
    berths = find_berths(sheet, rig.course, rig.grid, rig.manoeuvre, spec)
    sought = [each for each in berths if each.spec.kind is Device.VESSEL and not each.spec.air]
    fitted = [devices.fit(sheet, rig.course, each) for each in berths if each not in sought]
    for each in fitted:
        devices.refuse_unresolved(each, rig.grid)
    for rerun in reruns:
        horizons.refuse_idle_state(rerun, fitted)
    for state in placed:
        placings.refuse_idle_state(state, fitted)
    for berth in sought:
        air = least_air(sheet, rig, [*reruns, *placed], berth, fitted, study=spec, limit=limit)
        fitted.append(devices.fit(sheet, rig.course, berth, air))
    return sorted(fitted, key=lambda each: each.berth.number)
