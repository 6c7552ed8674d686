"""The other steady states: the same line, grid and protection, at another horizon or age."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from memorial.problems import refuse
from memorial.sizing.transients import model
from memorial.sizing.transients.devices import Fitted
from memorial.sizing.transients.events import take_manoeuvre
from memorial.sizing.transients.grid import lay_grid
from memorial.sizing.transients.initial_state import take_course
from memorial.sizing.transients.simulation import Rig, Simulation
from memorial.sizing.unit import Horizon
from memorial.spec.transient import Transient
from memorial.trace import Sheet, Value
from memorial.trace.horizon import horizon_label


@dataclass(frozen=True)
class Rerun:
    """Its `rig` is set up on scratch; `basis` has what the trace knows of this state."""

    horizon: Horizon
    is_aged: bool  # of a horizon whose greatest flow is on new pipe
    rig: Rig
    basis: tuple[Value, ...]

    def on(self, sheet: Sheet) -> Sheet:
        here = sheet.at(self.horizon)
        return here.part("tubo_usado", "tubo envelhecido") if self.is_aged else here

    def repeat(self, first: Simulation, duration: Value) -> Simulation:
        again = self.rig.run(duration, first.model.devices)
        return replace(again, inputs=(*self.basis, *first.inputs))


def other_states(sheet: Sheet, first: Rig, spec: Transient) -> list[Rerun]:
    main, reruns = first.course.main, []
    for horizon, states in main.fullest.items():
        for state in range(int(horizon == first.course.horizon), len(states)):
            scratch = sheet.scratch()
            course = take_course(scratch, main, spec, horizon, state)
            manoeuvre = take_manoeuvre(scratch, course, spec)
            rig = Rig(course, lay_grid(scratch, course, spec), manoeuvre, first.where)
            basis = [course.losses.flow, course.losses.total]
            if manoeuvre.pumping and main.station:
                pumps = main.station.pumps[horizon]
                basis += [pumps.count, pumps.efficiency]
            reruns.append(Rerun(horizon, bool(state), rig, tuple(basis)))
    return reruns


def refuse_idle_state(rerun: Rerun, fitted: Iterable[Fitted]) -> None:
    """The steady line moves with the flow and the pipe's age; no device may act under it."""
    for each in fitted:
        site, device, spec = each.berth.site, each.device, each.berth.spec
        leg = rerun.rig.grid.legs[site.leg]
        steady = model.interpolate(leg.xs, leg.heads, site.x)
        when = "com o tubo envelhecido"
        if rerun.horizon is not None:
            when = f"no horizonte de {horizon_label(rerun.horizon)}"
        if isinstance(device, model.Relief) and device.level <= steady:
            message = f"a válvula de alívio ficaria aberta sem transiente, {when}."
            raise refuse(spec.where("opening"), f"{message} Use «pressao_abertura» maior.")
        if isinstance(device, model.FeedTank) and device.level >= steady:
            message = f"o tanque alimentaria a linha sem transiente, {when}."
            raise refuse(spec.where("water"), f"{message} Use «nivel» mais baixo.")
