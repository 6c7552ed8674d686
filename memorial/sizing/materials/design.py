"""The list of materials and services of a project, from its sized units."""

from dataclasses import dataclass
from itertools import groupby

from memorial.problems import InputError
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.materials.items import BACKFILL, BEDDING, EXCAVATION, SPOIL, Group
from memorial.sizing.materials.mains import Pour
from memorial.sizing.materials.nodes import Fitted, NodeTables
from memorial.sizing.materials.takeoff import BY_ENGINEER, Line, Takeoff
from memorial.sizing.materials.trenches import Digging, Trench
from memorial.sizing.unit import Unit, sheet_for
from memorial.spec.materials import Materials
from memorial.trace import Sheet, Status, Trace, Value


@dataclass(frozen=True)
class Bill(Unit):
    template = "materials"
    spec: Materials
    lines: tuple[Line, ...]  # by group
    mains: list[SizedMain]
    fitted: list[Fitted]
    trenches: list[Trench]
    pours: list[Pour]
    unlisted: list[Unit]  # whose kind has no quantities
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

    @property
    def trench_lines(self) -> list[Line]:
        """What is dug and what is put back."""
        return [x for x in self.lines if x.item.key in (EXCAVATION.key, BACKFILL.key)]

    @property
    def has_several_places(self) -> bool:
        return len({unit for line in self.lines for unit in line.parts}) > 1

    @property
    def has_stations(self) -> bool:
        return any(main.hydraulics.station for main in self.mains)

    @property
    def has_sited_valves(self) -> bool:
        return any(main.schedule for main in self.mains)

    @property
    def has_surveyed_trenches(self) -> bool:
        return any(trench.cut for trench in self.trenches)

    @property
    def lacks_outside_diameters(self) -> bool:
        return not all(trench.pipe.outside for trench in self.trenches)

    @property
    def node_tables(self) -> NodeTables:
        return NodeTables(self.fitted)


class Quantities:
    """What the units enter themselves in."""

    def __init__(self, trace: Trace, spec: Materials) -> None:
        self.sheet, self.spec = sheet_for(trace, "materiais"), spec
        self.takeoff = Takeoff(self.sheet)
        self.digging = Digging(self.sheet, spec.trench, self.takeoff)
        self.mains: list[SizedMain] = []
        self.fitted: list[Fitted] = []
        self.trenches: list[Trench] = []
        self.pours: list[Pour] = []
        self.unlisted: list[Unit] = []


def list_materials(found: Quantities) -> Bill:
    sheet, spec, takeoff = found.sheet, found.spec, found.takeoff
    for extra in spec.extras:
        takeoff.add_extra(extra)
    _refuse_idle_keys(sheet, spec)
    waste = sheet.take(spec.waste) if spec.waste else None
    return Bill(
        sheet.unit,
        "Lista de Materiais e Serviços",
        spec=spec,
        lines=tuple(takeoff.lines(waste)),
        mains=found.mains,
        fitted=found.fitted,
        trenches=found.trenches,
        pours=found.pours,
        unlisted=found.unlisted,
        waste=waste,
        is_provisional=any(check.status is Status.FAIL for check in sheet.trace.checks.values()),
    )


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
