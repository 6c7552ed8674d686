"""The system as a graph. Demand travels upstream through it, and levels downstream."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeVar

from memorial.formulas import reservoirs
from memorial.sizing.appearance import Appearance
from memorial.sizing.flows import Consumption, Flows
from memorial.sizing.ports import Draw, Port, Series, Stream
from memorial.sizing.unit import Unit, sheet_for
from memorial.spec.links import Linked, Links
from memorial.trace import Trace, Value

if TYPE_CHECKING:
    from memorial.sizing.materials.design import Quantities

S = TypeVar("S", bound=Linked, covariant=True)


class Graph:
    def __init__(
        self, trace: Trace, links: Links, consumption: Consumption | None, flows: Flows | None
    ) -> None:
        self.trace, self.links, self.consumption, self.flows = trace, links, consumption, flows
        self.nodes: dict[str, Node[Linked]] = {}

    def in_order(self) -> list["Node[Linked]"]:
        """By rank, but each after the units that bring it water."""
        ordered: dict[Node[Linked], None] = {}

        def place(node: Node[Linked]) -> None:
            if node not in ordered:
                for feeder in node.feeders:
                    place(feeder)
                ordered[node] = None

        for node in sorted(self.nodes.values(), key=lambda node: node.rank):
            place(node)
        return list(ordered)


class Node(Generic[S]):
    """One unit. A kind of unit is a subclass, listed in `kinds`.

    Each property is worked out when a neighbour first asks for it. `stream`, `draws` and `inlet`
    must not ask for a feeder's `outlet`, since the feeder is sized from them.
    """

    def __init__(self, graph: Graph, id: str, spec: S) -> None:
        self.graph, self.id, self.spec = graph, id, spec
        self.sheet = sheet_for(graph.trace, id)

    @cached_property
    def feeders(self) -> list["Node[Linked]"]:
        return [self.graph.nodes[id] for id in self.graph.links.feeders(self.id)]

    @cached_property
    def takers(self) -> list["Node[Linked]"]:
        return [self.graph.nodes[id] for id in self.graph.links.takers(self.id)]

    @property
    def rank(self) -> tuple[int, ...]:
        """Where its annex goes among those of units that it has no link to."""
        raise NotImplementedError

    @property
    def stream(self) -> Stream | None:
        """What it carries, if it runs at one flow for so many hours a day."""
        return None

    def gives(self, *, net: bool) -> Series:
        """The water of a day at its outlet; `net` of what treatment uses up."""
        raise NotImplementedError

    @property
    def draws(self) -> list[Draw]:
        """What must reach its inlet in a day."""
        raise NotImplementedError

    @property
    def peak_flow(self) -> Value | None:
        """The flow that it takes, if that may come straight from a pipe."""
        return None

    @property
    def inlet(self) -> Port:
        raise NotImplementedError

    @property
    def outlet(self) -> Port:
        raise NotImplementedError

    @property
    def annexes(self) -> list[Unit]:
        """The unit, sized. The first is its own."""
        raise NotImplementedError

    @property
    def appearance(self) -> Appearance:
        """In the diagram of the system. It is asked for once all is sized, and records nothing."""
        raise NotImplementedError

    def take_off(self, quantities: "Quantities") -> None:
        """Enter it in the list of materials, which otherwise says that it is left out."""
        quantities.unlisted.append(self.annexes[0])

    def town_draw(self) -> Draw:
        """What the project's whole population needs."""
        flows, here = self.graph.flows, self.sheet.part("populacao")
        assert flows and flows.consumption
        day, special = reservoirs.peak_day_volume.named("V_pop"), flows.consumption.special
        volumes: Series = {
            h: here.at(h).once(day, Qmd=each.peak_day, Qesp=special)
            for h, each in flows.draws.items()
        }
        return Draw(volumes, is_whole=True)


def connected(node: Node[Linked]) -> Iterator[Node[Linked]]:
    """It, and every unit that is linked to it, however far."""
    seen, waiting = {node}, [node]
    while waiting:
        yield (each := waiting.pop())
        fresh = [other for other in (*each.feeders, *each.takers) if other not in seen]
        seen.update(fresh)
        waiting += fresh


def drawn_by(nodes: Iterable[Node[Linked]]) -> list[Draw]:
    return [draw for node in nodes for draw in node.draws]
