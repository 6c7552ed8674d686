"""The greatest pressure that each reach must hold."""

from dataclasses import dataclass

from memorial.formulas import heads
from memorial.formulas import surge as formulas
from memorial.sizing.mains.layout import Stretch
from memorial.sizing.mains.steady import Line, System
from memorial.sizing.mains.surge import Surge
from memorial.sizing.unit import Horizon
from memorial.spec.mains import SurgeBase
from memorial.trace import Sheet, Value

_STATIC = "P_est", "Maior pressão estática"


@dataclass(frozen=True)
class Stress:
    """`service` is what the class is checked against: the greatest of the others."""

    static: Value
    dynamic: Value | None  # pumped only; by gravity it is always below the static
    base: Value  # whichever of the two the surge is added to
    surged: Value | None
    service: Value


@dataclass(frozen=True)
class Stresses:
    """Without a survey every reach has the same stress; with no low level known, none has any."""

    by_reach: dict[Horizon, dict[Stretch, Stress]]
    greatest: dict[Horizon, Value]

    def worst(self, reach: Stretch) -> Value | None:
        services = [each[reach].service for each in self.by_reach.values() if reach in each]
        return max(services, key=lambda value: value.value, default=None)


def find_stresses(
    sheet: Sheet, system: System, line: Line, surges: dict[Horizon, Surge]
) -> Stresses:
    """`surges` are those that count towards the class."""
    if line.spots:
        return _along_survey(sheet, system, line, surges)
    brief, stresses = system.brief, Stresses({}, {})
    static = _static_between_ends(sheet, system, line)
    for horizon, duty in system.duties.items():
        if static is None:
            break
        stress = _stress(sheet.at(horizon), system, static, duty.head, surges.get(horizon))
        stresses.by_reach[horizon] = dict.fromkeys(brief.layout.reaches, stress)
        stresses.greatest[horizon] = stress.surged or stress.service
    return stresses


def _static_between_ends(sheet: Sheet, system: System, line: Line) -> Value | None:
    brief, ends = system.brief, system.brief.ends
    low_end = ends.source if brief.spec.is_pumped else ends.outlet_ground
    known = [level for level in (low_end, brief.lowest_level) if level]
    lowest = min(known, key=lambda level: level.value, default=None)
    if lowest is None:
        return None
    if lowest is ends.source:
        return ends.fall
    level = next(iter(line.static_levels.values()))
    return sheet.compute(heads.pressure_at.named(*_STATIC), NP=level, z=lowest)


def _along_survey(
    sheet: Sheet, system: System, line: Line, surges: dict[Horizon, Surge]
) -> Stresses:
    by_reach: dict[Horizon, dict[Stretch, Stress]] = {horizon: {} for horizon in line.grades}
    for reach in system.brief.layout.reaches:
        spots = [spot for spot in line.spots if spot.span.reach is reach]
        static = reach.on(sheet).gather(
            heads.highest.named(*_STATIC), [spot.static for spot in spots]
        )
        for horizon, grade in line.grades.items():
            here, dynamic = reach.on(sheet.at(horizon)), None
            if system.brief.spec.is_pumped:
                moving = heads.highest.named("P_din", "Maior pressão dinâmica")
                dynamic = here.gather(moving, [grade.pressures[spot.point] for spot in spots])
            by_reach[horizon][reach] = _stress(here, system, static, dynamic, surges.get(horizon))
    overall = heads.highest.named("P_max", "Pressão máxima na adutora")
    greatest = {
        horizon: sheet.at(horizon).compute(
            overall, p=[s.surged or s.service for s in each.values()]
        )
        for horizon, each in by_reach.items()
    }
    return Stresses(by_reach, greatest)


def _stress(
    sheet: Sheet, system: System, static: Value, dynamic: Value | None, surge: Surge | None
) -> Stress:
    base = dynamic if dynamic and system.brief.spec.surge.base is SurgeBase.DYNAMIC else static
    surged = sheet.compute(formulas.with_surge, p=base, Ha=surge.rise) if surge else None
    service = surged or static
    if dynamic:
        service = sheet.compute(formulas.service_pressure, Pmax=service, p=dynamic)
    return Stress(static, dynamic, base, surged, service)
