"""All that is known of a main before its pipes are chosen."""

from collections.abc import Mapping
from dataclasses import dataclass

from memorial.formulas import heads
from memorial.formulas import water as air
from memorial.formulas.sources import ADOPTED
from memorial.problems import refuse
from memorial.sizing import water
from memorial.sizing.flows import Supply
from memorial.sizing.mains.layout import Layout, lay_out
from memorial.sizing.mains.route import Route, trace_route
from memorial.sizing.unit import Horizon, Levels, sheet_for
from memorial.spec.criteria import LEAST_VELOCITY
from memorial.spec.mains import SOURCE_LEVEL, Main
from memorial.trace import Sheet, Value


@dataclass(frozen=True)
class Ends:
    """A gravity main may know only one of its two levels."""

    source: Value | None
    source_high: Value | None  # a reservoir's highest level, which sets the static pressure
    outlet_ground: Value | None
    outlet: Value | None
    fall: Value | None  # Hg when pumped, the available head by gravity


@dataclass(frozen=True)
class Vapour:
    """The gauge `pressure` at which the water boils, and the two heads that give it."""

    head: Value
    atmosphere: Value
    pressure: Value


@dataclass(frozen=True)
class Brief:
    id: str
    spec: Main
    supply: Supply
    ends: Ends
    layout: Layout
    route: Route
    lowest_level: Value | None
    closing_time: Value | None
    vapour: Vapour | None  # only where a down-surge is computed
    least_velocity: Value
    greatest_velocity: Value

    @property
    def horizons(self) -> list[Horizon]:
        return list(self.supply.steps)

    @property
    def design_flow(self) -> Value:
        return self.supply.flow[self.supply.design]


def take_brief(sheet: Sheet, spec: Main, supply: Supply, linked: Mapping[str, Levels]) -> Brief:
    """`linked` has the levels of the reservoirs, and of the ends of the mains sized so far."""
    ends = _ends(sheet, spec, linked)
    layout = lay_out(sheet, spec, list(supply.steps))
    criteria, time = spec.criteria, spec.surge.time
    usual = LEAST_VELOCITY.given("0.60" if spec.is_pumped else "0.30", ADOPTED)
    return Brief(
        sheet.unit,
        spec,
        supply,
        ends,
        layout,
        trace_route(sheet, layout),
        sheet.take(spec.lowest_level) if spec.lowest_level else None,
        sheet.take(time) if time else None,
        take_vapour(sheet, spec, ends) if spec.is_pumped or time else None,
        sheet.take(criteria.least_velocity or usual),
        sheet.take(criteria.greatest_velocity),
    )


def _ends(sheet: Sheet, spec: Main, linked: Mapping[str, Levels]) -> Ends:
    source = source_high = sheet.take(spec.source_level) if spec.source_level else None
    if spec.after:
        upstream = linked[spec.after]
        inherited = heads.same_level.named(SOURCE_LEVEL.symbol, SOURCE_LEVEL.description)
        source = sheet.compute(inherited, z=upstream.low)
        source_high = source if upstream.high is upstream.low else upstream.high
    ground = outlet = sheet.take(spec.outlet_level) if spec.outlet_level else None
    if spec.reservoir:
        inlet = heads.same_level.named("z_jus", "Nível máximo do reservatório de jusante")
        ground = outlet = sheet.compute(inlet, z=linked[spec.reservoir].high)
    if ground and spec.inlet_height:
        outlet = sheet.compute(heads.raised, z=ground, h=sheet.take(spec.inlet_height))
    if not (source and outlet):
        return Ends(source, source_high, ground, outlet, None)
    if spec.is_pumped:
        fall = sheet.compute(heads.difference, upper=outlet, lower=source)
    else:
        available = heads.difference.named("H_d", "Carga disponível")
        fall = sheet.compute(available, upper=source, lower=outlet)
        if fall.value <= 0:
            raise refuse(
                spec.where("outlet_level"),
                f"a chegada, a {outlet.spelled()}, não fica abaixo do nível de montante, "
                f"{source.spelled()}: a água não desce por gravidade. Confira as cotas, ou use "
                "«tipo: recalque».",
            )
    return Ends(source, source_high, ground, outlet, fall)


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
