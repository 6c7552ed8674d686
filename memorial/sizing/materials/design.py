"""The list of materials and services of a project, from its sized units."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from memorial.problems import InputError
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.materials.items import BACKFILL, BEDDING, EXCAVATION, SPOIL, Group, Item
from memorial.sizing.materials.mains import MainPieces, Pour, pour_blocks
from memorial.sizing.materials.nodes import take_network
from memorial.sizing.materials.stations import take_station
from memorial.sizing.materials.takeoff import BY_ENGINEER, Line, Takeoff
from memorial.sizing.materials.trenches import Digging, Trench
from memorial.sizing.networks.design import SizedNetwork
from memorial.sizing.networks.layout import Node
from memorial.sizing.reservoirs import SizedReservoir
from memorial.sizing.unit import Unit, sheet_for
from memorial.spec.materials import Materials
from memorial.trace import Sheet, Status, Trace, Value


@dataclass(frozen=True)
class Bill(Unit):
    template = "materials"
    spec: Materials
    lines: tuple[Line, ...]  # by group
    mains: list[SizedMain]
    fitted: list[tuple[SizedNetwork, dict[Node, Counter[Item]]]]
    trenches: list[Trench]
    pours: list[Pour]
    waste: Value | None
    is_provisional: bool  # the design that it measures fails a check

    @property
    def groups(self) -> dict[Group, list[Line]]:
        return {group: list(own) for group, own in groupby(self.lines, lambda x: x.item.group)}

    @property
    def earth(self) -> list[Value | None]:
        """What the trenches add up to, but for a volume to which the engineer has added."""
        sums = {x.item: x.measured for x in self.lines if BY_ENGINEER not in x.parts}
        return [sums.get(item) for item in (EXCAVATION, BEDDING, BACKFILL, SPOIL)]

    @property
    def worked_trench(self) -> Trench | None:
        """The one that the annex works in full."""
        return max(self.trenches, key=lambda trench: trench.excavation.value, default=None)


def list_materials(trace: Trace, spec: Materials, units: Sequence[Unit]) -> Bill:
    sheet = sheet_for(trace, "materiais")
    takeoff = Takeoff(sheet)
    digging = Digging(sheet, spec.trench, takeoff)
    mains, fitted = [], []
    trenches: list[Trench] = []
    pours: list[Pour] = []
    for unit in units:
        if isinstance(unit, SizedMain):
            mains.append(unit)
            MainPieces(takeoff, unit).take()
            take_station(sheet, takeoff, unit)
            trenches += digging.main(unit)
            pours += pour_blocks(sheet, takeoff, unit, spec.block_thickness)
        elif isinstance(unit, SizedNetwork):
            fitted.append((unit, take_network(takeoff, unit, spec)))
            trenches += digging.network(unit)
        elif isinstance(unit, SizedReservoir):
            name = f"Reservatório {unit.spec.siting.value} de {unit.volume.spelled()}"
            takeoff.count(Item(name, Group.WORKS), unit.id, unit.volume)
    for extra in spec.extras:
        takeoff.add_extra(extra)
    _refuse_idle_keys(sheet, spec)
    waste = sheet.take(spec.waste) if spec.waste else None
    lines = tuple(takeoff.lines(waste))
    title = "Lista de Materiais e Serviços"
    fails = any(check.status is Status.FAIL for check in trace.checks.values())
    return Bill(sheet.unit, title, spec, lines, mains, fitted, trenches, pours, waste, fails)


def _refuse_idle_keys(sheet: Sheet, spec: Materials) -> None:
    problems = [
        problem
        for section, field, reason in (
            (spec, "block_thickness", "nenhuma adutora tem bloco de apoio"),
            (spec.trench, "cover", "a profundidade das valas vem do perfil de cada adutora"),
        )
        if not sheet.has(getattr(section, field).quantity.name)
        for problem in section.refuses(field, reason)
    ]
    if problems:
        raise InputError(*problems)
