"""A main's transient study, in the order that its annex tells it."""

from dataclasses import dataclass, replace

from memorial.sizing.mains.design import SizedMain
from memorial.sizing.transients import checks, devices, horizons, pressures
from memorial.sizing.transients.course import Course, take_course
from memorial.sizing.transients.events import Manoeuvre, take_manoeuvre, unprotected
from memorial.sizing.transients.grid import Clock, Grid, lay_grid, set_clock
from memorial.sizing.transients.simulation import Rig
from memorial.sizing.transients.siting import find_berths
from memorial.sizing.transients.vessel_search import least_air
from memorial.sizing.unit import Unit, label_of
from memorial.spec.transient import Device, Transient
from memorial.trace import Sheet, Trace, Value
from memorial.trace.sheet import horizon_label


@dataclass(frozen=True)
class TransientStudy(Unit):
    template = "transient"
    spec: Transient
    course: Course
    manoeuvre: Manoeuvre
    grid: Grid
    clock: Clock
    devices: tuple[devices.Served, ...]
    result: pressures.Reading
    bare: pressures.Reading | None  # the same line without its protection, if it has any
    others: dict[int, pressures.Reading]  # like `result`, at the other horizons
    trust: checks.Trust
    passes: bool  # whether it settles the simple method's warning of a down-surge

    @property
    def readings(self) -> list[pressures.Reading]:
        return [self.result, *self.others.values()]


def study_transient(trace: Trace, main: SizedMain, spec: Transient) -> TransientStudy:
    label = label_of(main.id)
    sheet = Sheet(trace, f"{main.id}.transiente", f"{label}, transiente")
    course = take_course(sheet, main, spec, main.hydraulics.worst_horizon)
    manoeuvre = take_manoeuvre(sheet, course, spec)
    grid = lay_grid(sheet, course, spec)
    rig, limit = Rig(course, grid, manoeuvre, spec.where()), sheet.take(spec.least_pressure)
    reruns = horizons.other_horizons(sheet, rig, spec)

    fitted = _fit_devices(sheet, rig, reruns, spec, limit)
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

    simulations, others = [simulation], {}
    for rerun in reruns:
        here = sheet.at(rerun.horizon)
        simulations.append(rerun.repeat(simulation, clock.duration))
        others[rerun.horizon] = pressures.read(here, course, simulations[-1], in_full=False)
        checks.check_pressures(here, course, others[rerun.horizon], limit)
    served = tuple(devices.serve(sheet, each, simulations) for each in fitted)
    trust = checks.check_simulation(sheet, rig, clock, simulation, result)
    passes = checks.answer_down_surge(sheet, main, is_protected=bool(spec.protections))
    title = spec.title or f"Transientes Hidráulicos da Adutora {label}"
    return TransientStudy(
        *(sheet.unit, title, spec, course, manoeuvre, grid, clock),
        *(served, result, bare, others, trust, passes),
    )


def _fit_devices(
    sheet: Sheet, rig: Rig, reruns: list[horizons.Rerun], spec: Transient, limit: Value
) -> list[devices.Fitted]:
    """A vessel whose air is to be found comes last, since it is tried with the others in place."""
    berths = find_berths(sheet, rig.course, rig.grid, rig.manoeuvre, spec)
    sought = [each for each in berths if each.spec.kind is Device.VESSEL and not each.spec.air]
    fitted = [devices.fit(sheet, rig.course, each) for each in berths if each not in sought]
    for each in fitted:
        devices.refuse_unresolved(each, rig.grid)
    for rerun in reruns:
        horizons.refuse_open_relief(rerun, fitted)
    for berth in sought:
        air = least_air(sheet, rig, reruns, berth, fitted, limit)
        fitted.append(devices.fit(sheet, rig.course, berth, air))
    return sorted(fitted, key=lambda each: each.berth.number)
