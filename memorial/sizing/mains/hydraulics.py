"""A column in steady flow and under the simple surge, once its pipes are known.

It runs on scratch too, to try pipes out.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from memorial.formulas import demand
from memorial.sizing import ports
from memorial.sizing.mains.brief import Brief, started
from memorial.sizing.mains.column import Column, passing
from memorial.sizing.mains.layout import Piping
from memorial.sizing.mains.losses import Losses
from memorial.sizing.mains.steady import Line, System, draw_line, run_system
from memorial.sizing.mains.surge import Surge, Waves, find_surges, find_waves
from memorial.sizing.stations.design import PumpStation, size_station
from memorial.sizing.unit import Horizon, sheet_for
from memorial.trace import Sheet, Trace, Value

_LARGER = demand.larger_flow.named("Q_g", "Vazão considerada no golpe")


@dataclass(frozen=True)
class _Steady:
    system: System
    line: Line
    station: PumpStation | None


@dataclass(frozen=True)
class Hydraulics(_Steady):
    feeder: "Hydraulics | None"
    has_branches: bool  # whether its column has
    lowest: Value | None  # with no survey, the lowest level that the project gives for the pipe
    #: At the greatest flow of each horizon. If that is on new pipe, the aged pipe's comes next.
    fullest: dict[Horizon, tuple[Losses, ...]]
    #: Where pumps draw those flows without an extra loss, at the greatest that they draw with it.
    hindered: dict[Horizon, Losses]
    waves: Waves | None
    surges: dict[Horizon, Surge]

    @property
    def brief(self) -> Brief:
        return self.system.brief

    @property
    def path(self) -> list["Hydraulics"]:
        """From the column's source down to this main."""
        return [*self.feeder.path, self] if self.feeder else [self]

    @property
    def surge_counts(self) -> bool:
        return bool(self.surges) and self.brief.has_manoeuvre

    @property
    def worst_horizon(self) -> Horizon:
        """That of the greatest surge."""
        if not self.surges:
            return self.brief.supply.design
        return max(reversed(self.surges), key=lambda horizon: self.surges[horizon].rise.value)

    @property
    def worst_surge(self) -> Surge:
        return self.surges[self.worst_horizon]

    @property
    def is_manoeuvre_slow(self) -> bool:
        return bool(self.surges and self.worst_surge.michaud)

    @property
    def surges_at_design_flow(self) -> bool:
        return self.worst_surge.losses is self.system.duties[self.worst_horizon].losses

    @property
    def surges_without_extra_loss(self) -> bool:
        """Whether the flow that is stopped is greater for the pumps' running without it."""
        design = self.system.duties[self.worst_horizon].losses.flow
        is_more = self.worst_surge.losses.flow.value > design.value
        return self.system.has_extra_loss and self.worst_horizon in self.hindered and is_more

    def is_fullest_when_new(self, horizon: Horizon) -> bool:
        return len(self.fullest[horizon]) > 1


def run_column(
    trace: Trace, column: Column, lay: Callable[[Brief], Piping]
) -> dict[str, Hydraulics]:
    """`lay` gives each main's pipes, once those upstream have given it its source."""
    steady: dict[str, _Steady] = {}
    for id, brief in column.mains.items():
        sheet, upper = sheet_for(trace, id), steady.get(brief.feeder)
        brief = started(sheet, brief, upper.line.arrival if upper else None)
        system = run_system(sheet, brief, lay(brief), upper.system if upper else None)
        line, station = draw_line(sheet, system, brief.route), None
        if spec := brief.spec.station:
            station = size_station(sheet_for(trace, brief.spec.station_id(id)), spec, system)
        steady[id] = _Steady(system, line, station)

    fullest = {id: _fullest(sheet_for(trace, id), column, steady) for id in steady}
    waves = find_waves(trace, column, {id: each.system for id, each in steady.items()})
    flowing = {id: {h: states[0] for h, states in each.items()} for id, each in fullest.items()}
    surges = find_surges(trace, column, waves, flowing)

    results: dict[str, Hydraulics] = {}
    for id, each in steady.items():
        levels = [] if each.line.spots else list(_known_levels(id, steady))
        results[id] = Hydraulics(
            each.system,
            each.line,
            each.station,
            feeder=results.get(column.mains[id].feeder),
            has_branches=len(column.paths) > 1,
            lowest=ports.least(levels) if levels else None,
            fullest=fullest[id],
            hindered=_hindered(sheet_for(trace, id), column, steady),
            waves=waves.get(id),
            surges=surges.get(id, {}),
        )
    return results


def for_trial(column: Column) -> Column:
    """With only the surveyed points that can decide a pipe; a transient study needs them all."""
    if any(brief.spec.transient for brief in column.mains.values()):
        return column
    return Column(
        {id: replace(b, route=b.route.critical_points_only()) for id, b in column.mains.items()}
    )


def _fullest(
    sheet: Sheet, column: Column, steady: Mapping[str, _Steady]
) -> dict[Horizon, tuple[Losses, ...]]:
    """Pumps, its own or in line downstream, may draw more than the design flow."""
    system, found = steady[sheet.unit].system, {}
    stations, lift = _stations(sheet.unit, column, steady), system.brief.ends.fall
    for horizon, duty in system.duties.items():
        drawn = [
            (flows, station.system.brief)
            for station in stations
            if (
                flows := station.stages[station.system.brief.like(horizon)].operation.greatest_flows
            )
        ]
        flows, pumped = max(drawn, key=lambda each: each[0][0][0].value, default=((), system.brief))
        states = []
        for order, (flow, is_new) in enumerate(flows):
            here = sheet.at(horizon).part("golpe", "vazão do golpe")
            here = here.part("tubo_usado", "tubo envelhecido") if order else here
            flow = passing(here, flow, system.brief, pumped, horizon)
            is_more = flow.value > duty.losses.flow.value
            is_new = is_new and is_more
            larger = here.compute(_LARGER, Q1=duty.losses.flow, Q2=flow)
            states.append(
                system.duty(here, larger, horizon, lift, is_new=is_new, is_clear=is_more).losses
            )
            if not is_new:
                break
        found[horizon] = tuple(states) or (duty.losses,)
    return found


def _hindered(sheet: Sheet, column: Column, steady: Mapping[str, _Steady]) -> dict[Horizon, Losses]:
    system, found = steady[sheet.unit].system, {}
    stations = [s for s in _stations(sheet.unit, column, steady) if s.system.has_extra_loss]
    for horizon, duty in system.duties.items():
        stages = ((s.stages[s.system.brief.like(horizon)], s.system.brief) for s in stations)
        drawn = [
            (stage.operation.hindered_flow or pumped.supply.flow[pumped.like(horizon)], pumped)
            for stage, pumped in stages
            if stage.operation.greatest_flows
        ]
        if drawn:
            flow, pumped = max(drawn, key=lambda each: each[0].value)
            here = sheet.at(horizon).part("com_adicional", "com a perda adicional")
            flow = passing(here, flow, system.brief, pumped, horizon)
            larger = here.compute(_LARGER, Q1=duty.losses.flow, Q2=flow)
            found[horizon] = system.duty(here, larger, horizon, system.brief.ends.fall).losses
    return found


def _stations(id: str, column: Column, steady: Mapping[str, _Steady]) -> list[PumpStation]:
    return [station for each in column.beyond(id) if (station := steady[each.id].station)]


def _known_levels(id: str, steady: Mapping[str, _Steady], came_from: str = "") -> Iterator[Value]:
    """With no `cota_minima` of its own, a main may lie as low as any other of its column."""
    brief, station = steady[id].system.brief, steady[id].station
    ends, axis = brief.ends, station.site.axis if station and station.site else None
    own = (ends.source if brief.spec.is_pumped else None, ends.outlet_ground, brief.lowest_level)
    yield from filter(None, (*own, axis, *ends.grounds))
    for other, each in steady.items():
        is_upper = other == brief.feeder
        if other == came_from or not (is_upper or each.system.brief.feeder == id):
            continue
        if each.line.spots:
            yield each.line.spots[-1 if is_upper else 0].axis
        elif not brief.lowest_level:
            yield from _known_levels(other, steady, id)
