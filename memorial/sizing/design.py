"""Sizing a whole project: each unit in the order that the water flows."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from memorial.problems import InputError, Problem, fold, suggestion
from memorial.sizing.channels.design import size_channel
from memorial.sizing.flows import Flows, size_flows, size_supply, take_consumption
from memorial.sizing.mains.design import SizedMain, size_main
from memorial.sizing.materials.design import list_materials
from memorial.sizing.materials.estimate import estimate_cost
from memorial.sizing.networks.checks import check_special_flow
from memorial.sizing.networks.design import size_network
from memorial.sizing.networks.layout import lay_out
from memorial.sizing.reservoirs import size_reservoir
from memorial.sizing.transients.design import study_transient
from memorial.sizing.unit import Levels, Unit, sheet_for
from memorial.spec.load import Project
from memorial.spec.project import Spec
from memorial.spec.water import Water
from memorial.trace import Check, Trace


@dataclass(frozen=True)
class Design:
    """A project, calculated: its trace, and one typed result for each annex."""

    project: Project
    trace: Trace
    units: tuple[Unit, ...]

    def checks_of(self, unit: Unit) -> list[Check]:
        """A check belongs to the unit whose id is the longest start of its own."""
        inner = tuple(f"{each.id}." for each in self.units if each.id.startswith(f"{unit.id}."))
        return [
            check
            for id, check in self.trace.checks.items()
            if id.startswith(f"{unit.id}.") and not id.startswith(inner)
        ]


def size_project(project: Project) -> Design:
    spec, trace = project.spec, Trace()
    consumption = take_consumption(trace, spec.demand) if spec.demand else None
    flows = size_flows(trace, spec.population, consumption) if spec.population else None
    layouts = {id: lay_out(sheet_for(trace, id), each) for id, each in spec.networks.items()}
    reservoirs = [
        size_reservoir(
            sheet_for(trace, id), each, consumption, flows, [layouts[n] for n in spec.fed_by(id)]
        )
        for id, each in spec.reservoirs.items()
    ]
    levels = {reservoir.id: reservoir.levels for reservoir in reservoirs if reservoir.levels}
    mains = _size_mains(trace, spec, flows, levels)

    annexes: dict[str, list[Unit]] = {}
    if flows:
        supplies = {
            main.title: main.brief.supply for main in mains if main.brief.supply.from_demand
        }
        annexes[flows.id] = [replace(flows, supplies=supplies)]
    for water in Water:  # raw first; within each, the channels lead to the mains
        for id, channel in spec.channels.items():
            if channel.water is water:
                annexes[id] = [size_channel(sheet_for(trace, id), channel, flows)]
        for main in mains:
            if main.brief.spec.water is water:
                annexes[main.id] = [*_annexes_of(trace, main)]
    annexes |= {reservoir.id: [reservoir] for reservoir in reservoirs}
    for id, layout in layouts.items():
        sheet = sheet_for(trace, id)
        feeder = next((main for main in mains if main.id == layout.spec.intake.main), None)
        annexes[id] = [size_network(sheet, layout, consumption, flows, levels, feeder)]
    if layouts and consumption:
        is_supplied = bool(flows and (mains or reservoirs))
        first = sheet_for(trace, next(iter(layouts)))
        check_special_flow(first, [*layouts.values()], consumption, is_supplied)
    units = [unit for id in _feeders_first(annexes, spec.feeders()) for unit in annexes[id]]
    if spec.lists_materials:
        bill = list_materials(trace, spec.materials, units)
        units += [bill, estimate_cost(trace, spec.budget, bill)] if spec.budget else [bill]
    _justify(trace, spec)
    return Design(project, trace, tuple(units))


def _feeders_first(ids: Iterable[str], feeders: Mapping[str, list[str]]) -> list[str]:
    """The same order, but for a unit's feeders, which are brought in front of it."""
    ordered: dict[str, None] = {}

    def place(id: str) -> None:
        if id not in ordered:
            for feeder in feeders.get(id, ()):
                place(feeder)
            ordered[id] = None

    for id in ids:
        place(id)
    return list(ordered)


def _size_mains(
    trace: Trace, spec: Spec, flows: Flows | None, reservoirs: dict[str, Levels]
) -> list[SizedMain]:
    mains: dict[str, SizedMain] = {}
    for id in spec.mains_in_order():
        sheet, main = sheet_for(trace, id), spec.mains[id]
        upstream = mains.get(main.after)
        if upstream and not main.flow and not main.has("hours"):  # its flow comes with its hours
            main = main.model_copy(update={"hours": upstream.brief.spec.hours})
        supply = size_supply(sheet, main, flows, upstream.brief.supply if upstream else None)
        linked = reservoirs | {
            name: reservoirs.get(sized.brief.spec.reservoir) or sized.delivery
            for name, sized in mains.items()
        }
        mains[id] = size_main(sheet, main, supply, linked, flows)
    return list(mains.values())


def _annexes_of(trace: Trace, main: SizedMain) -> Iterator[Unit]:
    yield main
    if main.hydraulics.station:
        yield main.hydraulics.station
    if study := main.brief.spec.transient:
        yield study_transient(trace, main, study)


def _justify(trace: Trace, spec: Spec) -> None:
    ids, problems = {fold(id): id for id in trace.checks}, []
    for typed, justification in spec.justifications.items():
        if id := ids.get(fold(typed)):
            trace.checks[id] = replace(trace.checks[id], justification=justification.text)
        else:
            hint = suggestion(typed, trace.checks)
            message = f"a verificação «{typed}» não existe neste projeto. {hint}"
            problems.append(Problem(justification.where, message.strip()))
    if problems:
        raise InputError(*problems)
