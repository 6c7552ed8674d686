"""The other horizons: the same line, grid and protection, from another steady state."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from memorial.problems import refuse
from memorial.sizing.transients import model
from memorial.sizing.transients.course import take_course
from memorial.sizing.transients.devices import Fitted
from memorial.sizing.transients.events import take_manoeuvre
from memorial.sizing.transients.grid import lay_grid
from memorial.sizing.transients.simulation import Rig, Simulation
from memorial.spec.transient import Transient
from memorial.trace import Sheet, Value
from memorial.trace.sheet import horizon_label


@dataclass(frozen=True)
class Rerun:
    """Its `rig` is set up on scratch; `basis` has what the trace knows of this horizon."""

    horizon: int
    rig: Rig
    basis: tuple[Value, ...]

    def repeat(self, first: Simulation, duration: Value) -> Simulation:
        again = self.rig.run(duration, first.model.devices)
        return replace(again, inputs=(*self.basis, *first.inputs))


def other_horizons(sheet: Sheet, first: Rig, spec: Transient) -> list[Rerun]:
    main, reruns = first.course.main, []
    for horizon in main.hydraulics.surges:
        if horizon is None or horizon == first.course.horizon:
            continue
        scratch = sheet.scratch()
        course = take_course(scratch, main, spec, horizon)
        manoeuvre = take_manoeuvre(scratch, course, spec)
        rig = Rig(course, lay_grid(scratch, course, spec), manoeuvre, first.where)
        basis = [course.losses.flow, course.losses.total]
        if manoeuvre.pumping and main.hydraulics.station:
            pumps = main.hydraulics.station.pumps[horizon]
            basis += [pumps.count, pumps.efficiency]
        reruns.append(Rerun(horizon, rig, tuple(basis)))
    return reruns


def refuse_open_relief(rerun: Rerun, fitted: Iterable[Fitted]) -> None:
    """An older pipe loses more head, which raises the steady line."""
    for each in fitted:
        site = each.berth.site
        leg = rerun.rig.grid.legs[site.leg]
        steady = model.interpolate(leg.xs, leg.heads, site.x)
        if isinstance(each.device, model.Relief) and each.device.level <= steady:
            raise refuse(
                each.berth.spec.where("opening"),
                "a válvula de alívio ficaria aberta sem transiente, no horizonte de "
                f"{horizon_label(rerun.horizon)}. Use «pressao_abertura» maior.",
            )
