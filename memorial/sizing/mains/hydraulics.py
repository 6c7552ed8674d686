"""All that follows once the pipes are known. It runs on scratch too, to try a pipe out."""

from dataclasses import dataclass

from memorial.sizing.mains.brief import Brief
from memorial.sizing.mains.layout import Piping
from memorial.sizing.mains.route import Route
from memorial.sizing.mains.steady import Line, System, draw_line, run_system
from memorial.sizing.mains.stress import Stresses, find_stresses
from memorial.sizing.mains.surge import Surge, Waves, find_surges, find_waves
from memorial.sizing.stations.design import PumpStation, size_station, with_pressures
from memorial.sizing.unit import Horizon, sheet_for
from memorial.trace import Sheet


@dataclass(frozen=True)
class Hydraulics:
    system: System
    line: Line
    station: PumpStation | None
    waves: Waves | None
    surges: dict[Horizon, Surge]
    surge_counts: bool  # a gravity main with no closing time is classed on its static pressure
    stresses: Stresses

    @property
    def worst_horizon(self) -> Horizon:
        """That of the greatest surge."""
        if not self.surges:
            return self.system.brief.supply.design
        return max(reversed(self.surges), key=lambda horizon: self.surges[horizon].rise.value)


def run_hydraulics(sheet: Sheet, brief: Brief, piping: Piping, route: Route) -> Hydraulics:
    spec = brief.spec
    system = run_system(sheet, brief, piping)
    line = draw_line(sheet, system, route)
    own_sheet = sheet_for(sheet.trace, spec.station_id(brief.id))
    station = size_station(own_sheet, spec.station, system) if spec.station else None
    waves = find_waves(sheet, system)
    operating = station.operating_flows if station else {}
    surges = find_surges(sheet, system, waves, operating) if waves else {}
    counts = bool(surges) and (spec.is_pumped or brief.closing_time is not None)
    stresses = find_stresses(sheet, system, line, surges if counts else {})
    station = station and with_pressures(sheet.trace, station, stresses)
    return Hydraulics(system, line, station, waves, surges, counts, stresses)
