"""Water hammer by the simple method: Allievi's celerity, then Joukowsky or Michaud.

The period and the surge are those of the whole column between free surfaces.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from memorial.formulas import heads
from memorial.formulas import surge as formulas
from memorial.sizing.mains.column import Column
from memorial.sizing.mains.layout import Run
from memorial.sizing.mains.losses import Losses
from memorial.sizing.mains.steady import System
from memorial.sizing.unit import Horizon, sheet_for
from memorial.trace import Condition, Sheet, Trace, Value

_GREATEST = heads.highest.named("H_a", "Sobrepressão do golpe de aríete")
_RAPID = formulas.joukowsky.named("H_J", "Sobrepressão em manobra rápida")

#: For each main of a column, its losses at the greatest flow of each horizon.
Flowing = Mapping[str, Mapping[Horizon, Losses]]


@dataclass(frozen=True)
class Waves:
    walls: dict[Run, Value]
    celerities: dict[Run, Value]
    period: Value
    unknown: tuple[str, ...]  # the other mains of the column whose celerity cannot be found


@dataclass(frozen=True)
class Surge:
    """`rise` is Ha: Joukowsky's figure, unless the manoeuvre is slow and Michaud's is less."""

    losses: Losses  # at the larger of the design and operating flows, for their velocities
    by_run: dict[Run, Value]
    moving: dict[str, list[Value]]  # the L and V of Michaud's sum
    joukowsky: Value
    michaud: Value | None
    rise: Value

    @property
    def flow_steps(self) -> list[Value]:
        """The pumps' flow with what is drawn off before them, if anything is; then the flow."""
        flow = self.losses.flow
        passing = f"{flow.id.rpartition('.')[0]}.Q"
        return [*(each for each in flow.depends if each.id == passing), flow]


def find_waves(trace: Trace, column: Column, systems: Mapping[str, System]) -> dict[str, Waves]:
    """For each main whose walls and materials are all known."""
    walls, speeds = {}, {}
    known = [id for id, system in systems.items() if _has_celerity(system)]
    for id in known:
        for run in column.mains[id].layout.runs:
            here, pipe = run.on(sheet_for(trace, id)), systems[id].piping[run]
            assert pipe.wall and run.allievi
            walls[run] = pipe.wall
            if run.steel:
                walls[run] = here.compute(formulas.reinforced_wall, ea=run.steel, e=pipe.wall)
            speeds[run] = here.compute(formulas.allievi, k=run.allievi, D=pipe.bore, e=walls[run])

    def crossing(run: Run) -> float:
        return _length(run).value / speeds[run].value

    paths = (
        [
            max(r.runs, key=crossing)
            for each in path
            if each.id in known
            for r in each.layout.reaches
        ]
        for path in column.paths
    )
    slowest = max(paths, key=lambda runs: sum(map(crossing, runs)))
    L, c = [_length(run) for run in slowest], [speeds[run] for run in slowest]
    return {
        id: Waves(
            {run: walls[run] for run in column.mains[id].layout.runs},
            {run: speeds[run] for run in column.mains[id].layout.runs},
            sheet_for(trace, id).compute(formulas.period, L=L, c=c),
            tuple(other for other in systems if other not in known),
        )
        for id in known
    }


def _has_celerity(system: System) -> bool:
    return all(system.piping[run].wall and run.allievi for run in system.brief.layout.runs)


def find_surges(
    trace: Trace, column: Column, waves: Mapping[str, Waves], flowing: Flowing
) -> dict[str, dict[Horizon, Surge]]:
    if not waves:
        return {}
    first = next(iter(waves))
    time = column.mains[first].closing_time
    is_slow = time and Condition(time, ">", waves[first].period).holds
    joukowsky = _RAPID if is_slow else formulas.joukowsky
    by_run = {
        (id, horizon): {
            run: run.on(sheet_for(trace, id).at(horizon)).compute(
                joukowsky, c=c, V=losses.runs[run].velocity
            )
            for run, c in waves[id].celerities.items()
        }
        for id in waves
        for horizon, losses in flowing[id].items()
    }
    surges: dict[str, dict[Horizon, Surge]] = {id: {} for id in waves}
    for (id, horizon), own in by_run.items():
        here = sheet_for(trace, id).at(horizon)
        each = (by_run[other, column.mains[other].like(horizon)] for other in waves)
        greatest = _GREATEST.giving(joukowsky.result) if is_slow else _GREATEST
        rapid = here.gather(greatest, [rise for rises in each for rise in rises.values()])
        moving = _moving(column, flowing, horizon)
        michaud, rise = _by_time(here, time, waves[id].period, rapid, moving)
        surges[id][horizon] = Surge(flowing[id][horizon], own, moving, rapid, michaud, rise)
    return surges


def _by_time(
    sheet: Sheet, time: Value | None, period: Value, rapid: Value, moving: dict[str, list[Value]]
) -> tuple[Value | None, Value]:
    """Michaud's figure, if the manoeuvre is slow, and the surge."""
    if time is None:
        return None, rapid
    if not (slow := Condition(time, ">", period)).holds:
        return None, sheet.provided(rapid, Condition(time, "≤", period))
    michaud = sheet.compute(formulas.michaud, t=time, **moving)
    return michaud, sheet.provided(sheet.compute(formulas.capped_surge, HM=michaud, HJ=rapid), slow)


def _moving(column: Column, flowing: Flowing, horizon: Horizon) -> dict[str, list[Value]]:
    """Of parallel pipes, and of the column's branches, the one with the greatest L·V."""
    velocities = {
        run: lost.velocity
        for id, brief in column.mains.items()
        for run, lost in flowing[id][brief.like(horizon)].runs.items()
    }

    def momentum(run: Run) -> float:
        return _length(run).value * velocities[run].value

    paths = (
        [max(reach.runs, key=momentum) for brief in path for reach in brief.layout.reaches]
        for path in column.paths
    )
    runs = max(paths, key=lambda runs: sum(map(momentum, runs)))
    return {"L": [_length(run) for run in runs], "V": [velocities[run] for run in runs]}


def _length(run: Run) -> Value:
    assert run.length is not None  # only a suction or a manifold can lack one
    return run.length
