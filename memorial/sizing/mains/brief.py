"""All that is known of a main before its pipes are chosen."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from memorial.formulas import heads
from memorial.formulas import water as air
from memorial.formulas.sources import ADOPTED
from memorial.sizing import ports, water
from memorial.sizing.mains.layout import Layout, lay_out
from memorial.sizing.mains.route import Route, trace_route
from memorial.sizing.ports import Port
from memorial.sizing.supply import Supply
from memorial.sizing.unit import NEW, Horizon, Levels, sheet_for
from memorial.spec.criteria import LEAST_VELOCITY
from memorial.spec.mains import SOURCE_LEVEL, Feeds, Main
from memorial.trace import Sheet, Value

_INHERITED = heads.same_level.named(SOURCE_LEVEL.symbol, SOURCE_LEVEL.description)


@dataclass(frozen=True)
class Ends:
    """A gravity main may know only one of its two levels."""

    source: Value | None
    source_high: Value | None  # the highest that the source stands, which sets the static pressure
    outlet_ground: Value | None
    outlet: Value | None
    fall: Value | None  # Hg when pumped, the available head by gravity
    grounds: tuple[Value, ...]  # where the units at its ends stand


@dataclass(frozen=True)
class Vapour:
    """The gauge `pressure` at which the water boils, and the two heads that give it."""

    head: Value
    atmosphere: Value
    pressure: Value


@dataclass(frozen=True)
class Brief:
    """`closing_time` and `has_pump` are those of the whole column that the main is part of."""

    id: str
    spec: Main
    supply: Supply
    ends: Ends
    layout: Layout
    route: Route
    lowest_level: Value | None
    closing_time: Value | None
    least_velocity: Value
    greatest_velocity: Value
    downstream: tuple[Port, ...]  # the inlets of the units that follow it
    feeder: str  # the main that it continues, with no free surface between them
    has_pump: bool
    is_continued: bool = False
    vapour: Vapour | None = None  # only where a down-surge is computed

    @property
    def horizons(self) -> list[Horizon]:
        return list(self.supply.steps)

    @property
    def design_flow(self) -> Value:
        return self.supply.flow[self.supply.design]

    @property
    def has_both_levels(self) -> bool:
        return bool(self.ends.outlet and (self.ends.source or self.feeder))

    @property
    def feeds_network(self) -> bool:
        return self.spec.feeds is Feeds.NETWORK or any(port.accepts for port in self.downstream)

    @property
    def has_manoeuvre(self) -> bool:
        """A column by gravity with no closing time is classed on its static pressure."""
        return self.has_pump or self.closing_time is not None

    def like(self, horizon: Horizon) -> Horizon:
        """Its own horizon that stands for another main's."""
        return horizon if horizon in self.supply.steps else self.supply.design

    def age(self, horizon: Horizon) -> Horizon:
        """The same for the age of its pipes."""
        return horizon if horizon == NEW or horizon in self.supply.steps else self.horizons[-1]

    @property
    def spreads_local_losses(self) -> bool:
        """Whether a gravity line's pressures take them as lost evenly along each reach."""
        return self.route.is_surveyed and not self.spec.is_pumped and self.layout.has_reach_fittings

    @property
    def has_outlet_valve(self) -> bool:
        """By gravity, whether a valve sets its flow, and not what is drawn from it."""
        return not (self.feeds_network or self.is_continued)


def take_brief(
    sheet: Sheet,
    spec: Main,
    supply: Supply,
    upstream: Port | None,
    downstream: Sequence[Port],
    feeder: str = "",
) -> Brief:
    """A main that continues a `feeder` has no `upstream` yet: see `started`."""
    ends = _ends(sheet, spec, upstream, downstream)
    layout = lay_out(sheet, spec, list(supply.steps))
    route = trace_route(sheet, layout)
    usual = LEAST_VELOCITY.given("0.60" if spec.is_pumped else "0.30", ADOPTED)
    return Brief(
        id=sheet.unit,
        spec=spec,
        supply=supply,
        ends=ends,
        layout=layout,
        route=route,
        lowest_level=sheet.take(spec.lowest_level) if spec.lowest_level else None,
        closing_time=sheet.take(spec.surge.time) if spec.surge.time else None,
        least_velocity=sheet.take(spec.criteria.least_velocity or usual),
        greatest_velocity=sheet.take(spec.criteria.greatest_velocity),
        downstream=tuple(downstream),
        feeder=feeder,
        has_pump=spec.is_pumped,
    )


def started(sheet: Sheet, brief: Brief, line: Levels | None) -> Brief:
    """With what follows from its source: for a main that continues another, that one's `line`."""
    ends = brief.ends
    if line:
        source = sheet.compute(_INHERITED, z=line.low)
        fall = _fall(sheet, brief.spec, source, ends.outlet)
        ends = replace(ends, source=source, source_high=line.high, fall=fall)
    vapour = take_vapour(sheet, brief.spec, ends) if brief.has_manoeuvre else None
    return replace(brief, ends=ends, vapour=vapour)


def _ends(sheet: Sheet, spec: Main, upstream: Port | None, downstream: Sequence[Port]) -> Ends:
    source = high = sheet.take(spec.source_level) if spec.source_level else None
    if upstream and (levels := upstream.levels):
        source = source or sheet.compute(_INHERITED, z=levels.low)
        high = ports.greatest((source, levels.high))
    ground = outlet = sheet.take(spec.outlet_level) if spec.outlet_level else None
    if not ground and (inlets := [port.levels.high for port in downstream if port.levels]):
        inlet = heads.same_level.named("z_jus", "Nível máximo da água a jusante")
        ground = outlet = sheet.compute(inlet, z=ports.greatest(inlets))
    if ground and spec.inlet_height:
        outlet = sheet.compute(heads.raised, z=ground, h=sheet.take(spec.inlet_height))
    grounds = tuple(port.ground for port in (upstream, *downstream) if port and port.ground)
    return Ends(source, high, ground, outlet, _fall(sheet, spec, source, outlet), grounds)


def _fall(sheet: Sheet, spec: Main, source: Value | None, outlet: Value | None) -> Value | None:
    if not (source and outlet):
        return None
    if spec.is_pumped:
        return sheet.compute(heads.difference, upper=outlet, lower=source)
    available = heads.difference.named("H_d", "Carga disponível")
    return sheet.compute(available, upper=source, lower=outlet)


def take_vapour(sheet: Sheet, spec: Main, ends: Ends) -> Vapour:
    """The station's altitude wins over the levels, which may be on a local datum."""
    altitude = ends.source or ends.outlet
    if spec.station and spec.station.altitude:
        altitude = sheet_for(sheet.trace, spec.station_id(sheet.unit)).take(spec.station.altitude)
    assert altitude is not None
    head = water.vapour_head(sheet, spec)
    atmosphere = sheet.compute(air.atmospheric_head, z=altitude)
    pressure = sheet.compute(air.vapour_gauge_pressure, Hv=head, Hatm=atmosphere)
    return Vapour(head, atmosphere, pressure)
