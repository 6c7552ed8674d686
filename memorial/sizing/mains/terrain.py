"""What a survey adds: the least pressure, the slopes, and where a lower class would do."""

from dataclasses import dataclass
from itertools import groupby

from memorial.formulas import heads
from memorial.sizing.mains.brief import take_vapour
from memorial.sizing.mains.cases import Case, Sloped
from memorial.sizing.mains.chambers import Chambers, check_static
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.readings import Gauge, Reading
from memorial.sizing.mains.remedies import Clearance, clear_summit
from memorial.sizing.mains.savings import Saving, find_savings
from memorial.sizing.mains.slopes import Slopes, check_slopes
from memorial.sizing.mains.steady import draw_grade
from memorial.sizing.unit import Horizon
from memorial.trace import Condition, Sheet, Value

_OVER_PIPE = heads.same_level.named("h_min", "Menor altura da linha piezométrica sobre o tubo")


@dataclass(frozen=True)
class Terrain:
    readings: list[Reading]
    horizon: Horizon  # that of the least pressure: the last by gravity, often the first if pumped
    least: Value  # if negative, a height and no pressure
    critical: Reading  # where that pressure is
    deepest: Reading  # where the static pressure is greatest
    most_pressed: Reading
    slopes: Slopes
    savings: tuple[Saving, ...]
    clearance: Clearance | None
    chambers: Chambers | None
    boiling: float  # the least gauge pressure that the water can have, in mca

    def real(self, pressure: Value | None) -> Value | None:
        """None where the pipe lies so far above the line that no water would stay in it."""
        return pressure if pressure and pressure.value >= self.boiling - 1e-9 else None

    def has_water(self, reading: Reading) -> bool:
        return all(map(self.real, (reading.spot.static, *reading.pressures.values())))

    @property
    def rises_above_line(self) -> bool:
        return self.least.value < 0

    @property
    def has_negative_heads(self) -> bool:
        """In flow or at rest."""
        return self.rises_above_line or self._least_static < 0

    @property
    def has_dry_points(self) -> bool:
        return not self.has_water(self.critical) or self._least_static < self.boiling

    @property
    def _least_static(self) -> float:
        return min(each.spot.static.value for each in self.readings)


def check_terrain(sheet: Sheet, result: Hydraulics, gauge: Gauge) -> Terrain:
    brief, readings = result.system.brief, gauge.readings
    limit = sheet.take(brief.spec.criteria.least_pressure)
    least, critical = {}, {}
    for horizon, grade in result.line.grades.items():
        here, lowest = sheet.at(horizon), heads.lowest.named("p_min", "Menor pressão dinâmica")
        least[horizon] = here.gather(lowest, list(grade.pressures.values()))
        critical[horizon] = min(readings, key=lambda r: grade.pressures[r.spot.point].value)
        advice = f"A pressão é insuficiente na estaca {brief.route.station(critical[horizon].x)}."
        if least[horizon].value < 0:
            least[horizon] = here.compute(_OVER_PIPE, z=least[horizon])
            advice += " O valor negativo mede quanto o tubo fica acima da linha piezométrica."
        if brief.layout.extra_loss and not brief.spec.is_pumped:
            advice += " A perda adicional, de lugar desconhecido, foi tomada a montante do ponto."
        title = "Pressão dinâmica mínima"
        here.check("pressao_minima", title, least[horizon], "≥", limit, advice=advice)
    _check_drawn_down(sheet, result, limit)
    horizon = min(reversed(least), key=lambda horizon: round(least[horizon].value, 6))
    cuts = not Condition(least[horizon], "≥", limit).holds
    by_reach = {r: list(own) for r, own in groupby(readings, lambda each: each.spot.span.reach)}
    summit, vapour = critical[horizon].spot, take_vapour(sheet.scratch(), brief.spec, brief.ends)
    return Terrain(
        readings,
        horizon,
        least[horizon],
        critical[horizon],
        max(readings, key=lambda reading: reading.spot.static.value),
        max(readings, key=lambda reading: reading.greatest.value),
        check_slopes(sheet, result),
        find_savings(sheet, result, gauge, by_reach),
        clear_summit(sheet, result, horizon, summit, least[horizon], limit) if cuts else None,
        check_static(sheet, result, gauge),
        vapour.pressure.value,
    )


def _check_drawn_down(sheet: Sheet, result: Hydraulics, limit: Value) -> None:
    """Pumps in line downstream, drawing more than the design flow, lower this main's line."""
    cases = [
        (sheet.at(horizon), max(states, key=lambda each: each.total.value), True)
        for horizon, states in result.fullest.items()
    ]
    cases += [
        (sheet.at(horizon).part("com_adicional", "com a perda adicional"), losses, False)
        for horizon, losses in result.hindered.items()
    ]
    for at, losses, is_clear in cases:
        design = result.system.duties[at.horizon].losses
        if result.brief.spec.is_pumped or losses.flow.value <= design.flow.value:
            continue
        here = at.part("operacao", "operação")
        start, _ = result.system.inlet(
            here, losses.flow, at.horizon, is_new=False, is_high=False, is_clear=is_clear
        )
        line = Sloped(Case.OPERATING, "", draw_grade(here, result.brief, losses, start))
        spot = min(result.line.spots, key=line.over)
        least = line.case.pressure(here, line.level(here, spot), spot.axis)
        station = result.brief.route.station(spot.point.x)
        advice = f"Com a vazão que as bombas de jusante tiram, falta pressão na estaca {station}."
        here.check("pressao_minima", "Pressão dinâmica mínima", least, "≥", limit, advice=advice)
