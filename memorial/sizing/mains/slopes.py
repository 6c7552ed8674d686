"""The slopes of a surveyed pipe: enough for the air to move, too little for it to slide."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby, pairwise

from memorial.formulas import heads
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import under
from memorial.sizing.mains.route import Point
from memorial.sizing.mains.steady import Spot
from memorial.trace import Sheet, Status, Value

_MOST_LISTED = 15


@dataclass(frozen=True)
class Fault:
    """Consecutive segments, all too flat or all too steep, with the worst of their slopes."""

    first: Point
    last: Point
    slope: Value
    is_steep: bool

    @property
    def extent(self) -> float:
        return self.last.x.value - self.first.x.value


@dataclass(frozen=True)
class Slopes:
    onward: dict[Point, Value]  # from each point of the survey to the next
    steepest: tuple[Spot, Spot]
    least_rise: Value
    least_fall: Value
    greatest: Value
    faults: tuple[Fault, ...]

    @property
    def listed_faults(self) -> list[Fault]:
        """From upstream. Of too many, the steep ones and then the longest."""
        worst = sorted(self.faults, key=lambda each: (each.is_steep, each.extent), reverse=True)
        return sorted(worst[:_MOST_LISTED], key=lambda each: each.first.x.value)

    @property
    def has_unlisted_faults(self) -> bool:
        return len(self.faults) > _MOST_LISTED


def check_slopes(sheet: Sheet, result: Hydraulics) -> Slopes:
    brief, criteria = result.system.brief, result.system.brief.spec.criteria
    segments = list(pairwise(spot for spot in result.line.spots if spot.point.number))
    onward = {
        a.point: under(sheet, a.point.path).compute(
            heads.pipe_slope, z1=a.axis, z2=b.axis, x1=a.point.x, x2=b.point.x
        )
        for a, b in segments
    }
    rise, fall, most = map(
        sheet.take, (criteria.least_rise, criteria.least_fall, criteria.steepest)
    )

    def faults(is_wrong: Callable[[float], bool], is_steep: bool) -> list[Fault]:
        found = []
        for wrong, group in groupby(segments, lambda ends: is_wrong(onward[ends[0].point].value)):
            if wrong:
                run = list(group)
                slopes = sorted((onward[a.point] for a, _ in run), key=lambda s: abs(s.value))
                worst = slopes[-1 if is_steep else 0]
                found.append(Fault(run[0][0].point, run[-1][1].point, worst, is_steep))
        return found

    flat = faults(lambda slope: -fall.value + 1e-9 < slope < rise.value - 1e-9, False)
    steep = faults(lambda slope: abs(slope) > most.value + 1e-9, True)
    least = f"menos de {rise.spelled()} em aclive ou {fall.spelled()} em declive"
    for name, title, found, limits, what, remedy in (
        ("minima", "mínima", flat, [rise, fall], least, "ajuste o greide, para que o ar escoe"),
        ("maxima", "máxima", steep, [most], f"mais de {most.spelled()}", "ancore o tubo"),
    ):
        note = f"Nenhum segmento tem {what}."
        if found:
            starts = brief.route.listed([each.first.x.value for each in found])
            note = f"O tubo tem {what}, com início {starts}: {remedy}."
        depends = [*limits, *(each.slope for each in found)]
        status = Status.WARNING if found else Status.OK
        sheet.state(f"declividade_{name}", f"Declividade {title}", note, depends, status)
    steepest = max(segments, key=lambda ends: abs(onward[ends[0].point].value))
    ordered = sorted((*flat, *steep), key=lambda each: each.first.x.value)
    return Slopes(onward, steepest, rise, fall, most, tuple(ordered))
