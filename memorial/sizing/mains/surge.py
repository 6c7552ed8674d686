"""Water hammer by the simple method: Allievi's celerity, then Joukowsky or Michaud."""

from collections.abc import Mapping
from dataclasses import dataclass

from memorial.formulas import demand, heads
from memorial.formulas import surge as formulas
from memorial.sizing.mains.layout import Run
from memorial.sizing.mains.losses import Losses
from memorial.sizing.mains.steady import System
from memorial.sizing.unit import Horizon
from memorial.trace import Condition, Sheet, Value

_GREATEST = heads.highest.named("H_a", "Sobrepressão do golpe de aríete")


@dataclass(frozen=True)
class Waves:
    walls: dict[Run, Value]
    celerities: dict[Run, Value]
    period: Value


@dataclass(frozen=True)
class Surge:
    """`rise` is Ha: Joukowsky's figure, unless the manoeuvre is slow and Michaud's is less."""

    losses: Losses  # at the larger of the design and operating flows, for their velocities
    by_run: dict[Run, Value]
    joukowsky: Value
    michaud: Value | None
    rise: Value


def find_waves(sheet: Sheet, system: System) -> Waves | None:
    """None if the wall or the material of some pipe is unknown."""
    layout, piping = system.brief.layout, system.piping
    known = [
        (run, wall, run.allievi)
        for run in layout.runs
        if (wall := piping[run].wall) and run.allievi
    ]
    if len(known) < len(layout.runs):
        return None
    walls, celerities = {}, {}
    for run, wall, k in known:
        here = run.on(sheet)
        walls[run] = (
            here.compute(formulas.reinforced_wall, ea=run.steel, e=wall) if run.steel else wall
        )
        celerities[run] = here.compute(formulas.allievi, k=k, D=piping[run].bore, e=walls[run])
    slowest = [
        max(reach.runs, key=lambda run: _length(run).value / celerities[run].value)
        for reach in layout.reaches
    ]
    period = sheet.compute(
        formulas.period, L=[_length(run) for run in slowest], c=[celerities[run] for run in slowest]
    )
    return Waves(walls, celerities, period)


def find_surges(
    sheet: Sheet, system: System, waves: Waves, operating: Mapping[Horizon, Value]
) -> dict[Horizon, Surge]:
    """`operating` has the greatest flow that the chosen pumps deliver, where it is known."""
    surges = {}
    for horizon, duty in system.duties.items():
        here, losses = sheet.at(horizon), duty.losses
        if horizon in operating:
            part = here.part("golpe", "vazão do golpe")
            larger = demand.larger_flow.named("Q_g", "Vazão considerada no golpe")
            flow = part.compute(larger, Q1=losses.flow, Q2=operating[horizon])
            losses = system.duty(part, flow, horizon).losses
        surges[horizon] = _surge(here, system, waves, losses)
    return surges


def moving_columns(system: System, losses: Losses) -> dict[str, list[Value]]:
    """The L and V of Michaud's sum. Of parallel pipes, the one with the greatest product."""
    runs = [
        max(reach.runs, key=lambda run: _length(run).value * losses.runs[run].velocity.value)
        for reach in system.brief.layout.reaches
    ]
    return {"L": [_length(run) for run in runs], "V": [losses.runs[run].velocity for run in runs]}


def _surge(sheet: Sheet, system: System, waves: Waves, losses: Losses) -> Surge:
    time = system.brief.closing_time
    slow = time and Condition(time, ">", waves.period)
    joukowsky, greatest = formulas.joukowsky, _GREATEST
    if slow and slow.holds:
        joukowsky = joukowsky.named("H_J", "Sobrepressão em manobra rápida")
        greatest = greatest.giving(joukowsky.result)
    by_run = {
        run: run.on(sheet).compute(joukowsky, c=c, V=losses.runs[run].velocity)
        for run, c in waves.celerities.items()
    }
    rapid = sheet.gather(greatest, list(by_run.values()))
    if not (time and slow):
        return Surge(losses, by_run, rapid, None, rapid)
    if not slow.holds:
        sheet.provided(rapid, Condition(time, "≤", waves.period))
        return Surge(losses, by_run, rapid, None, rapid)
    michaud = sheet.compute(formulas.michaud, t=time, **moving_columns(system, losses))
    rise = sheet.provided(sheet.compute(formulas.capped_surge, HM=michaud, HJ=rapid), slow)
    return Surge(losses, by_run, rapid, michaud, rise)


def _length(run: Run) -> Value:
    assert run.length is not None  # only a suction or a manifold can lack one
    return run.length
