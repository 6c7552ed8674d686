"""The piezometric line, drawn from the intake to every node, and what the enlargements gained."""

from dataclasses import dataclass

from memorial.formulas import heads, losses
from memorial.formulas import networks as formulas
from memorial.sizing.networks.brief import Brief
from memorial.sizing.networks.capacity import Size
from memorial.sizing.networks.flows import Load
from memorial.sizing.networks.layout import Node, Reach
from memorial.sizing.networks.losses import Loss, reach_loss
from memorial.sizing.networks.selection import Selection
from memorial.sizing.unit import Horizon
from memorial.spec.tree import id_of
from memorial.trace import Condition, Sheet, Value

_LEAST = heads.lowest.named(description="Menor pressão dinâmica")
_LEAST_PASSING = heads.lowest.named("p_min,0", "Menor pressão nos nós sem consumo", "pmin0")
_GAINED = losses.loss_sum.named("ΣΔh", "Pressão ganha no caminho até o nó", "Sdh")


@dataclass(frozen=True)
class State:
    """The network at the peak hour of one horizon."""

    horizon: Horizon
    load: Load
    losses: dict[Reach, Loss]
    levels: dict[Node, Value]
    pressures: dict[Node, Value]
    least_pressure: Value | None  # among the nodes that serve someone
    least_passing: Value | None  # among the others
    short: dict[Node, Value]  # the pressures that are below their least
    critical: Node  # the one with least pressure to spare
    margin: float  # what it has to spare, in mca
    slowest: Value
    fastest: Value
    steepest: Value

    @property
    def least_at_critical(self) -> Value:
        """The least pressure among the nodes that are held to the critical one's limit."""
        least = self.least_pressure if self.critical.is_served else self.least_passing
        assert least is not None
        return least


@dataclass(frozen=True)
class Enlargement:
    reach: Reach
    before: Size
    after: Size
    node: Node  # which needed it
    loss_before: Value
    loss_after: Value
    gain: Value


@dataclass(frozen=True)
class Relief:
    """The enlargements, and what they did for the node that lacked most."""

    enlargements: tuple[Enlargement, ...]
    node: Node
    gain: Value
    without: Value


def run_network(sheet: Sheet, brief: Brief, selection: Selection, load: Load) -> State:
    """`sheet` is at the load's horizon."""
    layout = brief.layout
    lost, levels = {}, {layout.intake: brief.feed.start}
    for reach in layout.reaches:
        pipe, flow = selection.pipes[reach], load.reaches[reach]
        lost[reach] = reach_loss(reach.on(sheet), reach, pipe, flow, brief.friction)
        end = reach.downstream
        own = formulas.level_downstream.named(f"NP_{id_of(end.name).replace('_', '-')}", id="NP")
        levels[end] = end.on(sheet).compute(own, NP=levels[reach.upstream], hf=lost[reach].head)
    pressures = {
        node: node.on(sheet).compute(heads.pressure_at, NP=level, z=node.ground)
        for node, level in levels.items()
    }
    checked = {node: pressures[node] for node in layout.checked}
    served = [pressure for node, pressure in checked.items() if node.is_served]
    passing = [pressure for node, pressure in checked.items() if not node.is_served]
    margins = {n: p.value - brief.limits.pressure_at(n).value for n, p in checked.items()}
    critical = min(margins, key=margins.__getitem__)
    velocities = [loss.velocity for loss in lost.values()]
    return State(
        sheet.horizon,
        load,
        lost,
        levels,
        pressures,
        sheet.gather(_LEAST, served) if served else None,
        sheet.gather(_LEAST_PASSING, passing) if passing else None,
        {
            node: pressure
            for node, pressure in checked.items()
            if not Condition(pressure, "≥", brief.limits.pressure_at(node)).holds
        },
        critical,
        margins[critical],
        sheet.gather(formulas.slowest, velocities),
        sheet.gather(formulas.fastest, velocities),
        sheet.gather(formulas.steepest, [loss.gradient for loss in lost.values()]),
    )


def state_provisos(sheet: Sheet, brief: Brief, selection: Selection, state: State) -> None:
    """The velocity rule has the last word on a reach only while its end has pressure."""
    for reach in selection.by_velocity:
        if (end := reach.downstream) not in state.short:
            served = Condition(state.pressures[end], "≥", brief.limits.pressure_at(end))
            sheet.provided(selection.pipes[reach].size, served)


def least_feed(sheet: Sheet, brief: Brief, state: State) -> Value:
    """The lowest level, or the least attested pressure, that would serve with these pipes."""
    formula, node = formulas.least_start, state.critical
    if brief.feed.pressure:
        what = heads.pressure_at.result.named("p_nec", "Menor pressão na tomada que atende à rede")
        formula = formula.giving(what)
    start, limit = brief.feed.pressure or brief.feed.start, brief.limits.pressure_at(node)
    return sheet.compute(formula, start=start, limit=limit, p=state.least_at_critical)


def account_for(sheet: Sheet, brief: Brief, selection: Selection, state: State) -> Relief | None:
    """Set each enlarged reach beside the pipe that the velocity rule had given it."""
    sheet, rows = sheet.at(state.horizon), {}
    for reach, (before, node) in selection.enlarged.items():
        here, flow = reach.on(sheet), state.load.reaches[reach]
        earlier = here.part("antes", "antes da ampliação")
        was = reach_loss(earlier, reach, before.laid, flow, brief.friction).head
        now = state.losses[reach].head
        gain = here.compute(formulas.head_gained, before=was, after=now)
        rows[reach] = Enlargement(reach, before, selection.sizes[reach], node, was, now, gain)
    if not rows:
        return None
    node = selection.neediest
    gains = [rows[reach].gain for reach in brief.layout.path_to(node) if reach in rows]
    gain = node.on(sheet).gather(_GAINED, gains)
    without = node.on(sheet).compute(formulas.pressure_without, p=state.pressures[node], dh=gain)
    return Relief(tuple(rows.values()), node, gain, without)
