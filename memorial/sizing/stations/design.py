"""Sizing a pump station at each horizon, on the same main."""

from dataclasses import dataclass

from memorial.catalog.motors import MARGINS
from memorial.formulas import heads
from memorial.sizing.mains.steady import System
from memorial.sizing.stations import piping, suction
from memorial.sizing.stations.energy import Energy, yearly_energy
from memorial.sizing.stations.operation import (
    OperatingPoint,
    Operation,
    Regime,
    operate,
    source_regimes,
)
from memorial.sizing.stations.power import PumpPower, pump_powers
from memorial.sizing.stations.pumps import PumpSet, take_pumps
from memorial.sizing.unit import Horizon, Unit, sheet_for
from memorial.spec.station import Station
from memorial.trace import Bands, Sheet, Status, Value

_LEAST_HEAD = heads.total_head.named("H_mt,min", "Altura manométrica no nível máximo", "Hmtmin")


@dataclass(frozen=True)
class Stage:
    """The station at one horizon."""

    pumps: PumpSet
    least_head: Value | None  # at the design flow, from the highest source level
    operation: Operation
    power: PumpPower
    passages: tuple[piping.Passage, ...]
    npsh: tuple[suction.Npsh, ...]
    energy: Energy

    @property
    def steps_at_design(self) -> tuple[Value, ...]:
        """A pump that does not share the flow takes no step to it."""
        return self.operation.at_design[0 if self.pumps.in_parallel else 1 :]


@dataclass(frozen=True)
class PumpStation(Unit):
    template = "station"
    spec: Station
    system: System
    hours: tuple[Value, ...]  # one, or one for each horizon
    levels: list[Regime]  # the lowest source level, then the highest if it is known
    margins: Bands | None  # the table, unless the engineer gave the margin
    site: suction.Site | None
    submergence: suction.Submergence | None
    stages: dict[Horizon, Stage]

    @property
    def pumps(self) -> dict[Horizon, PumpSet]:
        return {horizon: stage.pumps for horizon, stage in self.stages.items()}

    @property
    def powers(self) -> dict[Horizon, PumpPower]:
        return {horizon: stage.power for horizon, stage in self.stages.items()}

    @property
    def operating(self) -> dict[Horizon, OperatingPoint]:
        """With every pump at work and the source at its lowest, where the curves meet."""
        return {h: point for h, s in self.stages.items() if (point := s.operation.normal)}

    @property
    def low_level(self) -> Regime:
        return self.levels[0]

    @property
    def high_level(self) -> Regime | None:
        return self.levels[-1] if self.levels[-1].is_high else None

    @property
    def has_parallel_pumps(self) -> bool:
        return any(each.in_parallel for each in self.pumps.values())

    @property
    def has_series_pumps(self) -> bool:
        return any(each.in_series for each in self.pumps.values())

    @property
    def has_standby(self) -> bool:
        return any(each.has_standby for each in self.pumps.values())

    @property
    def lacks_curve(self) -> bool:
        """At any horizon."""
        return not all(each.curve for each in self.pumps.values())

    @property
    def is_tried_on_new_pipe(self) -> bool:
        return any(p.regime.is_new for each in self.stages.values() for p in each.operation.points)

    @property
    def has_tabled_suction_limit(self) -> bool:
        return any(each.limit.choice for stage in self.stages.values() for each in stage.passages)

    @property
    def running(self) -> dict[Horizon, Stage]:
        """Where the curves meet in any way of running."""
        return {h: stage for h, stage in self.stages.items() if stage.operation.points}

    @property
    def read_at_design(self) -> dict[Horizon, Stage]:
        """Where the curve was read against a head with a margin."""
        return {h: stage for h, stage in self.stages.items() if stage.operation.at_design}

    @property
    def worked_point(self) -> tuple[Horizon, OperatingPoint]:
        horizon, stage = next(reversed(self.running.items()))
        return horizon, stage.operation.points[0]

    @property
    def worked_npsh(self) -> tuple[Horizon, suction.Npsh]:
        horizon, stage = next(reversed(self.stages.items()))
        return horizon, stage.npsh[0]

    @property
    def worked_load(self) -> tuple[Horizon, PumpPower] | None:
        loaded = [(horizon, power) for horizon, power in self.powers.items() if power.load]
        return loaded[-1] if loaded else None

    def margins_in(self, band: str) -> dict[Horizon, Value]:
        """Those taken from that row of the table."""
        margins = ((horizon, power.margin) for horizon, power in self.powers.items())
        return {h: each for h, each in margins if each.choice and each.choice.adopted == band}

    @property
    def bought(self) -> list[Stage]:
        """The horizons that have the design horizon's pump, that one first."""
        design = self.stages[self.system.brief.supply.design]
        alike = (each for each in self.stages.values() if each.pumps.is_like(design.pumps))
        return [design, *(each for each in alike if each is not design)]

    @property
    def sets(self) -> list[list[Horizon]]:
        """The horizons, grouped where they have the same pumps and the same motor."""
        groups: dict[object, list[Horizon]] = {}
        for horizon, stage in self.stages.items():
            groups.setdefault((stage.pumps, stage.power.motor.value), []).append(horizon)
        return list(groups.values())

    @property
    def worked_horizons(self) -> list[Horizon]:
        """The design horizon, and one for each other way of sharing the duty among the pumps."""
        ways: dict[tuple[bool, bool], Horizon] = {}
        for horizon in (self.system.brief.supply.design, *self.stages):
            pumps = self.stages[horizon].pumps
            ways.setdefault((pumps.in_parallel, pumps.in_series), horizon)
        return list(ways.values())

    @property
    def curves(self) -> list[list[Horizon]]:
        """The horizons that have a maker's curve, grouped where they share it."""
        groups: dict[object, list[Horizon]] = {}
        for horizon, installed in self.pumps.items():
            if installed.curve:
                groups.setdefault((installed.curve, installed.model), []).append(horizon)
        return list(groups.values())


def size_station(sheet: Sheet, spec: Station, system: System) -> PumpStation:
    installed = take_pumps(sheet, spec, list(system.duties))
    main, schedule = sheet_for(sheet.trace, system.brief.id), system.brief.supply.schedule
    hours = {horizon: schedule.take(main, horizon) for horizon in installed}
    levels = source_regimes(sheet, spec, system)
    site = suction.take_site(sheet, spec, system)
    limits = piping.velocity_limits(sheet, system)

    first = {each: horizon for horizon, each in reversed(installed.items())}
    operations = {
        h: operate(sheet.at(h), system, each, levels, hours[h], first[each] == h)
        for h, each in installed.items()
    }
    powers, stages = pump_powers(sheet, spec, installed, system.duties, operations), {}
    for horizon, duty in system.duties.items():
        here, pumps = sheet.at(horizon), installed[horizon]
        least_head = None
        if levels[-1].is_high:
            least_head = here.compute(_LEAST_HEAD, Hg=levels[-1].lift, Hf=duty.losses.total)
        operation = operations[horizon]
        stages[horizon] = Stage(
            pumps,
            least_head,
            operation,
            powers[horizon],
            piping.check_velocities(here, system, limits, operation),
            suction.check_npsh(here, spec, system, site, pumps, operation, levels[0]),
            yearly_energy(here, system, pumps, operation.normal, hours[horizon]),
        )
    submergence = suction.check_submergence(sheet, spec, system, levels[0].level)
    _check_standby(sheet, spec, [each.standby for each in installed.values()])

    water = system.brief.spec.water.title()
    title = spec.title or f"Estação Elevatória de Água {water} ({sheet.label})"
    margins = None if spec.margin else MARGINS
    daily = tuple(dict.fromkeys(hours.values()))
    return PumpStation(
        sheet.unit, title, spec, system, daily, levels, margins, site, submergence, stages
    )


def _check_standby(sheet: Sheet, spec: Station, standby: list[Value]) -> None:
    sheet.check(
        "reserva",
        "Bombas de reserva",
        min(standby, key=lambda count: count.value),
        "≥",
        sheet.take(spec.criteria.least_standby),
        otherwise=Status.WARNING,
        advice="Sem reserva, a manutenção de um conjunto interrompe o abastecimento.",
    )
