"""The steady states that an extra loss or a margin on the head adds, since their place is unknown.

At the start of a main they give the lowest line, and at the outlet the highest. Neither bounds
every pressure of the line that has no such loss, since the loss also changes the pumps' run-down
and the valve's opening.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from memorial.problems import refuse
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.transients import model
from memorial.sizing.transients.course import Placing
from memorial.sizing.transients.devices import Fitted
from memorial.sizing.transients.events import take_manoeuvre
from memorial.sizing.transients.grid import lay_grid
from memorial.sizing.transients.horizons import Rerun
from memorial.sizing.transients.initial_state import (
    simulated_mains,
    steady_state,
    take_course,
    unspent_margin,
)
from memorial.sizing.transients.simulation import Rig
from memorial.sizing.unit import Horizon
from memorial.spec.transient import Transient
from memorial.trace import Sheet


@dataclass(frozen=True, kw_only=True)
class Placed(Rerun):
    placing: Placing

    def on(self, sheet: Sheet) -> Sheet:
        return sheet.at(self.horizon).part(*self.placing.value)


def placed_states(sheet: Sheet, first: Rig, spec: Transient) -> list[Placed]:
    main, reruns = first.course.main, []
    for horizon in main.fullest:
        for placing in _placings(main, horizon):
            scratch = sheet.scratch()
            course = take_course(scratch, main, spec, horizon, placing=placing)
            manoeuvre = take_manoeuvre(scratch, course, spec)
            rig = replace(
                first, course=course, grid=lay_grid(scratch, course, spec), manoeuvre=manoeuvre
            )
            states = [steady_state(each, horizon, 0, placing) for each in simulated_mains(main)]
            basis = [course.losses.flow, *(each.total for each in states)]
            basis += [course.margin] if course.margin else []
            if manoeuvre.pumping and main.station:
                pumps = main.station.pumps[horizon]
                basis += [pumps.count, pumps.efficiency]
            reruns.append(
                Placed(horizon=horizon, is_aged=False, rig=rig, basis=tuple(basis), placing=placing)
            )
    return reruns


def _placings(main: Hydraulics, horizon: Horizon) -> Iterator[Placing]:
    """The usual states have the extra loss at the start, unless a pump's curve runs without it."""
    losing = [each for each in simulated_mains(main) if each.brief.layout.extra_loss]
    if horizon in main.hindered and any(not each.brief.spec.is_pumped for each in losing):
        yield Placing.START
    if losing or unspent_margin(main, horizon):
        yield Placing.OUTLET
    if any(steady_state(each, horizon, 0, None).extra for each in losing):
        yield Placing.NOWHERE


def refuse_idle_state(rerun: Placed, fitted: Iterable[Fitted]) -> None:
    """No device may act under the steady line, wherever the head is spent."""
    for each in fitted:
        site, device, spec = each.berth.site, each.device, each.berth.spec
        leg = rerun.rig.grid.legs[site.leg]
        steady = model.interpolate(leg.xs, leg.heads, site.x)
        if isinstance(device, model.Relief) and device.level <= steady:
            raise refuse(
                spec.where("opening"),
                "a válvula de alívio ficaria aberta sem transiente, se a «perda_adicional» ou a "
                "«folga_altura» se dissipa na chegada. Use «pressao_abertura» maior.",
            )
        if isinstance(device, model.FeedTank) and device.level >= steady:
            raise refuse(
                spec.where("water"),
                "o tanque alimentaria a linha sem transiente, se a «perda_adicional» fica a "
                "montante dele. Use «nivel» mais baixo.",
            )
