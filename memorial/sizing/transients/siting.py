"""Where each device stands: on the pipe, and at a node of the grid."""

from dataclasses import dataclass

from memorial.formulas import heads
from memorial.problems import InputError, refuse
from memorial.sizing.transients.course import Course
from memorial.sizing.transients.events import Manoeuvre
from memorial.sizing.transients.grid import Grid
from memorial.sizing.transients.model import Leg, Site, node_in
from memorial.spec.transient import Device, Protection, Transient
from memorial.trace import Sheet, Value, numbers

_SAME_PLACE = 0.005  # m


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
    for number, device in enumerate(spec.protections, 1):
        if device.kind is Device.FLYWHEEL:
            continue
        label, alike = device.kind.label, spec.of_kind(device.kind)
        if len(alike) > 1:
            label += f" {[each is device for each in alike].index(True) + 1}"
        here, end = _sheet_of(sheet, number, label), -1 if manoeuvre.is_at_outlet else 0
        x: Value | None
        if device.is_placed:
            x = _position(here, course, device)
            part = course.parts[course.part_at(x.value)]
            axis, level = part.axis_at(here, x), _steady_level(here, course, x)
        else:
            part = course.own[end]
            x = part.spots[end].point.x if part.spots else None
            axis, level = part.flat or part.spots[end].axis, part.end if end else part.start
        if level.value <= axis.value:
            raise refuse(
                device.where(),
                f"neste ponto o tubo, na cota {axis.spelled()}, não fica abaixo da linha "
                f"piezométrica, {level.spelled()}: a proteção não teria pressão em regime.",
            )
        taken = [berth.site for berth in berths]
        site = _site(course, grid, manoeuvre, device, x.value if x else part.xs[end], taken)
        berths.append(Berth(device, number, label, site, x, axis, level))
    return berths


def _position(sheet: Sheet, course: Course, device: Protection) -> Value:
    station = course.main.brief.spec.station_length
    if not course.own[0].spots:
        raise refuse(
            device.where(),
            "sem o «perfil» da adutora não se sabe a cota do tubo neste ponto. Informe o perfil.",
        )
    if problems := list(device.station_problems(station)):
        raise InputError(*problems)
    x, (first, last) = sheet.take(device.position(station)), (course.own[0].xs[0], course.xs[1])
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
    """The nearest node, which moves to the device unless it is a joint or another's."""
    legs, (first, last), index = grid.legs, course.xs, course.part_at(x)
    leg, count = legs[index], legs[index].pipes[0].segments
    fixed = {} if manoeuvre.is_at_outlet else {(len(legs) - 1, legs[-1].pipes[0].segments): last}
    if course.first_own or not course.main.brief.spec.is_pumped:
        fixed[0, 0] = first
    if any(abs(x - at) <= _SAME_PLACE for at in fixed.values()):
        raise refuse(
            device.where(), "nesta ponta da linha o nível é fixo, e a proteção não teria efeito."
        )
    cuts = {site.node: site.x for site in taken if site.leg == index}
    cuts |= {0: leg.xs[0], count: leg.xs[1]}
    place = (x - leg.xs[0]) / (leg.xs[1] - leg.xs[0]) * count
    free = (n for n in range(count + 1) if n in cuts or _cuts_every_pipe(leg, n, list(cuts)))
    node = min(free, key=lambda n: ((index, n) in fixed, abs(n - place)))
    order = sum((site.leg, site.node) == (index, node) for site in taken)
    own = x if abs(node - place) < 1 else leg.xs[0] + (leg.xs[1] - leg.xs[0]) * node / count
    return Site(index, node, cuts.get(node, own), order)


def _cuts_every_pipe(leg: Leg, node: int, cuts: list[int]) -> bool:
    """Whether each parallel pipe has a node of its own beside that one."""
    return all(
        node_in(pipe, leg, node) != node_in(pipe, leg, cut) for pipe in leg.pipes for cut in cuts
    )
