"""The least air that a vessel needs for the line to pass."""

from bisect import bisect_left

from memorial.formulas.sources import USUAL
from memorial.problems import refuse
from memorial.sizing import search
from memorial.sizing.transients.course import Course
from memorial.sizing.transients.devices import VOLUMES, Fitted, fit, is_resolved
from memorial.sizing.transients.grid import set_clock, usual_duration
from memorial.sizing.transients.horizons import Rerun
from memorial.sizing.transients.pressures import Sample, sample
from memorial.sizing.transients.simulation import Rig
from memorial.sizing.transients.siting import Berth
from memorial.spec.transient import AIR_VOLUME, Transient
from memorial.trace import Choice, Datum, Rejection, Sheet, Value, numbers
from memorial.trace.sheet import spelled

_NONE = (
    "Nenhum volume da série faz a linha atender; reforce as «protecoes» ou a classe, ou informe "
    "outro «volume_ar». Fica o maior"
)


def least_air(
    sheet: Sheet,
    rig: Rig,
    reruns: list[Rerun],
    berth: Berth,
    others: list[Fitted],
    *,
    study: Transient,
    limit: Value,
) -> Value:
    """By bisection, up to the volume of the line itself. If none passes, the largest."""
    course, trials = rig.course, _trials(sheet, rig, berth, others, study)
    faults: dict[int, str] = {}
    basis = [limit, *(each.allowed for each in course.conduits if each.allowed)]

    def passes(index: int) -> bool:
        _, vessel, duration = trials[index]
        devices = {each.berth.site: each.device for each in (*others, vessel)}
        rigs = rig, *(each.rig for each in reruns)
        outcomes = (each.run(duration, devices).outcome for each in rigs)
        found = (_fault(course, sample(course, outcome), limit) for outcome in outcomes)
        faults[index] = next(filter(None, found), "")
        return not faults[index]

    first = bisect_left(range(len(trials)), True, key=passes)
    rule = "Menor volume da série com que a linha atende à classe e à pressão mínima"
    if first == len(trials):
        first, rule = first - 1, _NONE
    elif first == 0 and trials[0][0].value > VOLUMES[0]:
        rule = "Menor volume da série que a malha permite simular; com ele a linha já atende"
    adopted = trials[first][0]
    smaller = sorted(index for index in faults if index < first)[-3:]
    passed = tuple(Rejection(spelled(trials[index][0]), faults[index]) for index in smaller)
    basis += [*rig.inputs, *(value for each in others for value in each.inputs)]
    basis += [value for each in reruns for value in each.basis]
    basis += [berth.axis, berth.level, *course.axes]
    here, spec = berth.on(sheet), berth.spec
    basis += [here.take(d) for d in (spec.exponent, spec.discharge, spec.outlet, spec.inlet) if d]
    return here.choose(adopted, Choice(rule, spelled(adopted), passed), basis)


def _trials(
    sheet: Sheet, rig: Rig, berth: Berth, others: list[Fitted], study: Transient
) -> list[tuple[Datum, Fitted, Value]]:
    """Each volume that can be simulated, with its vessel and for how long."""
    course, grid = rig.course, rig.grid
    times = [*rig.manoeuvre.times, *(time for each in others for time in each.times)]
    water = 1000 * sum(each.length.value * each.area.value for each in course.conduits)
    trials = []
    for volume in VOLUMES:
        scratch, air = search.trying(sheet, AIR_VOLUME, volume)
        vessel = fit(scratch, course, berth, air)
        if is_resolved(vessel, grid) and (not berth.spec.total or volume < berth.spec.total.value):
            duration = usual_duration(scratch, course, [*times, *vessel.times])
            trials.append((AIR_VOLUME.given(volume, USUAL), vessel, duration))
            if volume >= water:
                break
    if not trials:
        room = " que caiba no «volume_total»" if berth.spec.total else ""
        raise refuse(
            berth.spec.where(),
            f"não há volume de ar a procurar: todo volume da série{room} é pequeno demais para o "
            f"passo de tempo de {grid.step.spelled()}. Aumente "
            f"{'«volume_total» ou ' if room else ''}«segmentos».",
        )
    if in_time := [each for each in trials if each[2].value <= grid.longest_duration]:
        return in_time
    # Too long with any vessel: the study's own duration will do, and without one it is refused.
    clock = set_clock(sheet.scratch(), course, grid, study, [*times, *trials[0][1].times])
    return [(air, vessel, clock.duration) for air, vessel, _ in trials]


def _fault(course: Course, samples: list[Sample], limit: Value) -> str:
    """Why the line would not pass, or nothing."""
    least = min(each.least for each in samples)
    if least < limit.value or least <= course.vapour.pressure.value + 1e-5:
        return f"pressão mínima de {numbers.plain(least, 2)} mca"
    for index, part in enumerate(course.parts):
        greatest = max(each.greatest for each in samples if each.part == index)
        if any(each.allowed and greatest > each.allowed.value for each in part.conduits):
            return f"pressão máxima de {numbers.plain(greatest, 2)} mca"
    return ""
