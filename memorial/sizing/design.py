"""Sizing a whole project: each unit in the order that the water flows, and each link."""

from dataclasses import dataclass, replace

from memorial.problems import Problem
from memorial.sizing.flows import size_flows, take_consumption
from memorial.sizing.graph import Graph
from memorial.sizing.justifications import justify
from memorial.sizing.kinds import KINDS
from memorial.sizing.links import Link, check_links
from memorial.sizing.live_values import check_live_values
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.materials.design import Quantities, list_materials
from memorial.sizing.materials.estimate import estimate_cost
from memorial.sizing.outline import Outline, outline_system
from memorial.sizing.plausibility import check_plausibility
from memorial.sizing.supply import Origin
from memorial.sizing.unit import Unit
from memorial.spec.load import Project
from memorial.trace import Check, Trace


@dataclass(frozen=True)
class Design:
    """A project, calculated: its trace, and one typed result for each annex."""

    project: Project
    trace: Trace
    units: tuple[Unit, ...]
    links: tuple[Link, ...]
    system: tuple[Unit, ...]  # among the units, one for each node of the graph
    outline: Outline

    def checks_of(self, unit: Unit) -> list[Check]:
        """A check belongs to the unit whose id is the longest start of its own."""
        inner = tuple(f"{each.id}." for each in self.units if each.id.startswith(f"{unit.id}."))
        return [
            check
            for id, check in self.trace.checks.items()
            if id.startswith(f"{unit.id}.") and not id.startswith(inner)
        ]

    def links_of(self, unit: Unit) -> list[Link]:
        return [link for link in self.links if link.host == unit.id]


def size_project(project: Project) -> Design:
    spec, trace = project.spec, Trace()
    consumption = take_consumption(trace, spec.demand) if spec.demand else None
    flows = size_flows(trace, spec.population, consumption) if spec.population else None

    graph = Graph(trace, spec.links, consumption, flows)
    graph.nodes = {id: KINDS[type(each)](graph, id, each) for id, each in spec.units.items()}
    nodes = graph.in_order()
    units = [unit for node in nodes for unit in node.annexes]
    links = check_links(graph)
    check_plausibility(trace, units)

    if flows:
        supplies = {unit.title: unit.brief.supply for unit in units if isinstance(unit, SizedMain)}
        own = {title: each for title, each in supplies.items() if each.origin is Origin.POPULATION}
        units.insert(0, replace(flows, supplies=own))
    if spec.lists_materials:
        quantities = Quantities(trace, spec.materials)
        for node in nodes:
            node.take_off(quantities)
        bill = list_materials(quantities)
        units.append(bill)
        if spec.budget:
            units.append(estimate_cost(trace, spec.budget, bill, spec.materials.extras))
    notes: list[Problem] = []
    if spec.calculations:
        from memorial.sizing.calculations.design import work_calculations  # `check` must be quick

        units += work_calculations(trace, spec, notes)
    notes += (*justify(trace, spec), *check_live_values(trace, spec))
    project = replace(project, notes=(*project.notes, *dict.fromkeys(notes)))
    system = tuple(node.annexes[0] for node in nodes)
    return Design(project, trace, tuple(units), tuple(links), system, outline_system(nodes))
