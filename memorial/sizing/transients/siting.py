"""Where each device stands: on the pipe, and at a node of the grid of its own."""

from dataclasses import dataclass

from memorial.formulas import heads
from memorial.problems import InputError, refuse
from memorial.sizing.transients.course import Course
from memorial.sizing.transients.events import Manoeuvre
from memorial.sizing.transients.grid import Grid
from memorial.sizing.transients.model import Site
from memorial.spec.transient import Device, Protection, Transient
from memorial.trace import Sheet, Value, numbers

_SAME_PLACE = 0.005  # m
#: Devices that hold water. They get their nodes before the others.
_STORING = (Device.VESSEL, Device.TANK)
_LEAST_VALVE_LOSS = 0.05  # of Joukowsky's surge


@dataclass(frozen=True)
class Berth:
    """A device's place. `x` is None on an unsurveyed line, where it stands at the event."""

    spec: Protection
    number: int
    label: str
    site: Site
    x: Value | None
    axis: Value
    level: Value  # piezometric, in steady flow

    def on(self, sheet: Sheet) -> Sheet:
        return _sheet_of(sheet, self.number, self.label)


def _sheet_of(sheet: Sheet, number: int, label: str) -> Sheet:
    return sheet.part("protecoes").part(str(number), label)


def find_berths(
    sheet: Sheet, course: Course, grid: Grid, manoeuvre: Manoeuvre, spec: Transient
) -> list[Berth]:
    berths: list[Berth] = []
    numbered = enumerate(spec.protections, 1)
    for number, device in sorted(numbered, key=lambda pair: pair[1].kind not in _STORING):
        if device.kind is Device.FLYWHEEL:
            continue
        label, alike = device.kind.label, spec.of_kind(device.kind)
        if len(alike) > 1:
            label += f" {[each is device for each in alike].index(True) + 1}"
        here, end = _sheet_of(sheet, number, label), -1 if manoeuvre.is_at_outlet else 0
        x: Value | None
        if device.is_placed:
            x = _position(here, course, manoeuvre, device)
            axis, level = course.axis_at(here, x), _steady_level(here, course, x)
        else:
            part = course.parts[end]
            x = course.spots[end].point.x if course.spots else None
            axis, level = course.flat or course.spots[end].axis, part.end if end else part.start
        if level.value <= axis.value:
            raise refuse(
                device.where(),
                f"neste ponto o tubo, na cota {axis.spelled()}, não fica abaixo da linha "
                f"piezométrica, {level.spelled()}: a proteção não teria pressão em regime.",
            )
        taken = [berth.site for berth in berths]
        site = _site(course, grid, manoeuvre, device, x.value if x else course.xs[end], taken)
        if device.kind in _STORING:
            _refuse_unstable(course, manoeuvre, device, site, taken)
        berths.append(Berth(device, number, label, site, x, axis, level))
    return berths


def _refuse_unstable(
    course: Course, manoeuvre: Manoeuvre, device: Protection, site: Site, others: list[Site]
) -> None:
    """A short pipe with no loss rings between a vessel or a tank and another, or a shut valve."""
    if any(other.leg == site.leg and abs(other.node - site.node) <= 1 for other in others):
        raise refuse(
            device.where(),
            "já há um reservatório ou uma chaminé junto a este ponto. Some-os em um só, ou "
            "afaste-os.",
        )
    loss = manoeuvre.valve_loss.value if manoeuvre.valve_loss else 0
    is_at_valve = manoeuvre.closing_time and site.x >= course.xs[1] - _SAME_PLACE
    if is_at_valve and loss < _LEAST_VALVE_LOSS * course.joukowsky.value:
        raise refuse(
            device.where(),
            "a simulação desta proteção não é estável junto a uma válvula que parte toda aberta. "
            "Simule o fechamento instantâneo, mais severo, com «tempo_fechamento: 0 s».",
        )


def _position(sheet: Sheet, course: Course, manoeuvre: Manoeuvre, device: Protection) -> Value:
    station = course.main.brief.spec.station_length
    if not course.spots:
        raise refuse(
            device.where(),
            "sem o «perfil» da adutora não se sabe a cota do tubo neste ponto. Informe o perfil.",
        )
    if problems := list(device.station_problems(station)):
        raise InputError(*problems)
    x, (first, last) = sheet.take(device.position(station)), course.xs
    if not first - _SAME_PLACE <= x.value <= last + _SAME_PLACE:
        raise refuse(
            device.where(),
            f"a proteção, a {x.spelled()}, fica fora da linha simulada, que vai de "
            f"{numbers.plain(first, 2)} m a {numbers.plain(last, 2)} m.",
        )
    return x


def _steady_level(sheet: Sheet, course: Course, x: Value) -> Value:
    part = course.parts[course.part_at(x.value)]
    between = heads.level_between.named("NP", "Nível piezométrico inicial")
    x1, x2 = part.spots[0].point.x, part.spots[-1].point.x
    return sheet.compute(between, z1=part.start, z2=part.end, x1=x1, x2=x2, x=x)


def _site(
    course: Course,
    grid: Grid,
    manoeuvre: Manoeuvre,
    device: Protection,
    x: float,
    taken: list[Site],
) -> Site:
    """The nearest free node. It moves to the device, unless that is too far or it is a joint."""
    legs, (first, last) = grid.legs, course.xs
    held = [] if manoeuvre.is_at_outlet else [(len(legs) - 1, legs[-1].pipes[0].segments, last)]
    held += [] if course.main.brief.spec.is_pumped else [(0, 0, first)]
    if any(abs(x - at) <= _SAME_PLACE for *_, at in held):
        raise refuse(
            device.where(), "nesta ponta da linha o nível é fixo, e a proteção não teria efeito."
        )
    busy = {(leg, node) for leg, node, _ in held} | {(site.leg, site.node) for site in taken}
    options = []
    for index, leg in enumerate(legs):
        count = leg.pipes[0].segments
        size = (leg.xs[1] - leg.xs[0]) / count
        for node in range(1 if index else 0, count + 1):  # a joint counts in the leg that it ends
            at, is_joint = leg.xs[0] + node * size, node in (0, count)
            gap = abs(x - at)
            if (index, node) not in busy and gap < 2.5 * size and (is_joint or len(leg.pipes) == 1):
                moves = not is_joint and gap <= size / 2 and all(s.x != x for s in taken)
                options.append((gap, Site(index, node, x if moves else at)))
    if options:
        return min(options, key=lambda option: option[0])[1]
    if len(legs[course.part_at(x)].pipes) > 1:
        reason = "num trecho de tubos em paralelo só cabe uma proteção em cada ponta dele."
    else:
        reason = "há proteções demais junto a este ponto. Afaste-as, ou aumente «segmentos»."
    raise refuse(device.where(), reason)
