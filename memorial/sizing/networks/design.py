"""Sizing a branched network, in the order that its annex tells it."""

from dataclasses import dataclass

from memorial.formulas import pipes
from memorial.sizing.networks import checks
from memorial.sizing.networks.brief import Brief, take_brief
from memorial.sizing.networks.capacity import Size, tabulate_sizes
from memorial.sizing.networks.flows import Loads
from memorial.sizing.networks.layout import Layout, Node, Reach
from memorial.sizing.networks.pressures import (
    Relief,
    State,
    account_for,
    least_feed,
    run_network,
    state_provisos,
)
from memorial.sizing.networks.selection import Selection, select_pipes
from memorial.sizing.pipes import LaidPipe
from memorial.sizing.unit import Horizon, Levels, Unit
from memorial.sizing.warmth import check_warmth
from memorial.trace import Sheet, Value

_LENGTH_OF_SIZE = pipes.total_length.named(description="Extensão no diâmetro")


@dataclass(frozen=True)
class SizedNetwork(Unit):
    template = "network"
    brief: Brief
    table: list[Size]
    selection: Selection
    states: dict[Horizon, State]
    worst: State  # that of the horizon with least pressure
    relief: Relief | None
    needed: Value  # the least level, or intake pressure, that would serve
    lengths: dict[Size, Value]  # of each size that is laid

    @property
    def layout(self) -> Layout:
        return self.brief.layout

    @property
    def pipes(self) -> dict[Reach, LaidPipe]:
        return self.selection.pipes

    @property
    def peak(self) -> State:
        """The state that sized the pipes: that of the greatest flow."""
        return self.states[self.brief.loads.design]

    @property
    def critical_path(self) -> list[Reach]:
        """Down to the critical node; if that is the intake, to the next of least pressure."""
        pressures = self.worst.pressures
        return self.layout.path_to(self.worst.critical) or self.layout.path_to(
            min(self.layout.feeder, key=lambda node: pressures[node].value)
        )

    @property
    def critical_end(self) -> Node:
        return self.critical_path[-1].downstream

    @property
    def tabled_states(self) -> list[State]:
        return [self.peak] if self.worst is self.peak else [self.peak, self.worst]

    @property
    def worked_reach(self) -> Reach:
        """The one that the annex works in full: the critical path's that shows the most."""

        def interest(reach: Reach) -> tuple[bool, bool, float]:
            flow = self.peak.load.reaches[reach]
            loss = self.peak.losses[reach].head
            return flow.drawn.value > 0, flow.passed_on.value > 0, loss.value

        return max(self.critical_path, key=interest)

    @property
    def has_threaded_pipes(self) -> bool:
        return any(each.pipe.inches for each in self.pipes.values())


def can_be_served(sheet: Sheet, layout: Layout, loads: Loads, feed: Levels) -> bool:
    """Whether any choice of its pipes gives the network its pressures from these levels."""
    scratch = sheet.scratch()
    scratch.trace.values.update(sheet.trace.values)  # an aged pipe's C cites its horizon
    brief = take_brief(scratch, layout, loads, feed)
    return not select_pipes(scratch, brief, tabulate_sizes(scratch, brief)).is_incurable


def size_network(sheet: Sheet, layout: Layout, loads: Loads, feed: Levels | None) -> SizedNetwork:
    """`feed` has the levels of the unit that it follows."""
    brief = take_brief(sheet, layout, loads, feed)
    table = tabulate_sizes(sheet, brief)
    selection = select_pipes(sheet, brief, table)
    states = {
        horizon: run_network(sheet.at(horizon), brief, selection, load)
        for horizon, load in loads.by_horizon.items()
    }
    worst = min((states[loads.design], *states.values()), key=lambda state: state.margin)
    needed = least_feed(sheet, brief, worst)
    state_provisos(sheet, brief, selection, worst)

    checks.check_pressures(sheet, brief, selection, worst, needed)
    checks.check_least_velocity(sheet, brief, selection, [*states.values()])
    checks.check_greatest_velocity(sheet, brief, selection, states[loads.design])
    checks.check_losses(sheet, brief, max(states.values(), key=lambda s: s.steepest.value))
    checks.check_classes(sheet, brief, selection)
    if layout.spec.material and layout.spec.material.warmest and layout.spec.temperature.is_input:
        check_warmth(sheet, sheet.take(layout.spec.temperature), layout.spec.material.warmest)
    checks.check_pinned(sheet, brief, selection)
    suffix = "" if sheet.unit == "rede" else f" ({sheet.label})"
    return SizedNetwork(
        sheet.unit,
        layout.spec.title or f"Rede de Distribuição{suffix}",
        brief,
        table,
        selection,
        states,
        worst,
        account_for(sheet, brief, selection, worst),
        needed,
        _lengths(sheet, table, selection),
    )


def _lengths(sheet: Sheet, table: list[Size], selection: Selection) -> dict[Size, Value]:
    lengths: dict[Size, list[Value]] = {size: [] for size in table}
    for reach, size in selection.sizes.items():
        lengths[size].append(reach.length)
    return {
        size: size.on(sheet).gather(_LENGTH_OF_SIZE, laid) for size, laid in lengths.items() if laid
    }
