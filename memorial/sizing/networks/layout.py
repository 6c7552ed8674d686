"""A network's nodes and reaches in the trace, before any water flows in them."""

from dataclasses import dataclass

from memorial.formulas import networks as formulas
from memorial.formulas import pipes
from memorial.spec.networks import Network, Spread
from memorial.spec.tree import LOTS, Branch, NodeRow, id_of, key_of
from memorial.trace import Datum, Sheet, Source, Value

_ALL_LOTS = formulas.lots_served.named("N", "Total de lotes", "lotes")
_ALL_POINTS = formulas.flow_sum.named("Q_p", "Soma das vazões pontuais")


@dataclass(frozen=True, eq=False)
class Node:
    name: str
    ground: Value
    demand: Value | None  # a point demand
    position: tuple[float, float] | None
    is_served: bool  # whether anyone draws water here or along a reach that ends here

    def on(self, sheet: Sheet) -> Sheet:
        return _node_sheet(sheet, self.name)


@dataclass(frozen=True, eq=False)
class Reach:
    name: str
    upstream: Node
    downstream: Node
    length: Value
    lots: Value | None
    distributes: bool
    pinned: Datum | None  # the engineer's DN

    def on(self, sheet: Sheet) -> Sheet:
        return _reach_sheet(sheet, self.name)


@dataclass(frozen=True)
class Layout:
    """`reaches` run from the intake outwards, each after its feeder; `nodes` follow that order."""

    spec: Network
    nodes: tuple[Node, ...]
    reaches: tuple[Reach, ...]
    leaving: dict[Node, list[Reach]]
    feeder: dict[Node, Reach]  # of every node but the intake
    length: Value
    lots: Value | None
    occupancy: Value | None
    point_demand: Value | None

    @property
    def intake(self) -> Node:
        return self.nodes[0]

    @property
    def checked(self) -> tuple[Node, ...]:
        """The nodes that need pressure: all but an intake that serves no one."""
        return self.nodes if self.intake.is_served else self.nodes[1:]

    @property
    def has_plan(self) -> bool:
        """Whether the nodes have coordinates, and not all the same."""
        return len({node.position for node in self.nodes}) > 1

    @property
    def is_by_lots(self) -> bool:
        return self.spec.method is Spread.LOTS

    @property
    def has_unserved_nodes(self) -> bool:
        return not all(node.is_served for node in self.nodes)

    @property
    def has_pinned_reaches(self) -> bool:
        return any(reach.pinned for reach in self.reaches)

    @property
    def has_demands_past_intake(self) -> bool:
        return any(node.demand for node in self.nodes[1:])

    def path_to(self, node: Node) -> list[Reach]:
        """The reaches from the intake down to `node`."""
        path = []
        while reach := self.feeder.get(node):
            path.append(reach)
            node = reach.upstream
        return path[::-1]


def lay_out(sheet: Sheet, spec: Network) -> Layout:
    branches, rows = spec.branches(), {key_of(row.name): row for row in spec.nodes}
    served = {end for b in branches if b.row.distributes for end in (b.upstream, b.downstream)}
    order = [key_of(spec.intake.node), *(branch.downstream for branch in branches)]
    nodes = {key: _node(sheet, rows[key], key in served) for key in order}
    has_lots = any(row.lots for row in spec.reaches)
    reaches = tuple(_reach(sheet, branch, nodes, has_lots) for branch in branches)
    leaving: dict[Node, list[Reach]] = {node: [] for node in nodes.values()}
    for reach in reaches:
        leaving[reach.upstream].append(reach)
    points = [node.demand for node in nodes.values() if node.demand]
    return Layout(
        spec,
        tuple(nodes.values()),
        reaches,
        leaving,
        {reach.downstream: reach for reach in reaches},
        sheet.gather(pipes.total_length, [reach.length for reach in reaches]),
        sheet.gather(_ALL_LOTS, [r.lots for r in reaches if r.lots]) if has_lots else None,
        sheet.take(spec.occupancy) if spec.method is Spread.LOTS else None,
        sheet.gather(_ALL_POINTS, points) if points else None,
    )


def _node(sheet: Sheet, row: NodeRow, is_served: bool) -> Node:
    here = _node_sheet(sheet, row.name)
    demand = here.take(row.demand) if row.demand and row.demand.number else None
    position = (row.x.value, row.y.value) if row.x and row.y else None
    return Node(row.name, here.take(row.ground), demand, position, is_served or bool(demand))


def _reach(sheet: Sheet, branch: Branch, nodes: dict[str, Node], has_lots: bool) -> Reach:
    here, row = _reach_sheet(sheet, branch.name), branch.row
    return Reach(
        branch.name,
        nodes[branch.upstream],
        nodes[branch.downstream],
        here.take(row.length),
        here.take(row.lots or LOTS.given(0, Source("trecho sem lotes"))) if has_lots else None,
        row.distributes,
        row.nominal,
    )


def _node_sheet(sheet: Sheet, name: str) -> Sheet:
    return sheet.part("nos").part(id_of(name), f"nó {name}")


def _reach_sheet(sheet: Sheet, name: str) -> Sheet:
    return sheet.part("trechos").part(id_of(name), f"trecho {name}")
