"""The fittings at each node of a network."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from memorial.sizing.materials import items
from memorial.sizing.materials.items import Item
from memorial.sizing.materials.takeoff import Takeoff
from memorial.sizing.networks.design import SizedNetwork
from memorial.sizing.networks.layout import Node, Reach
from memorial.sizing.pipes import LaidPipe
from memorial.spec.materials import DeadEnd, Materials, Valves

#: The bends that are made, in degrees; each is twice the next.
_BENDS = (90, 45, 22.5, 11.25)
_THREADED_BENDS = (90, 45)
#: A network with more fitted nodes than this has its table after the signature.
_MOST_IN_BODY = 80

#: A network, with the fittings of each node that has any.
Fitted = tuple[SizedNetwork, dict[Node, Counter[Item]]]


@dataclass(frozen=True)
class NodeTables:
    networks: list[Fitted]

    @property
    def short(self) -> list[Fitted]:
        return [(network, nodes) for network, nodes in self.networks if len(nodes) <= _MOST_IN_BODY]

    @property
    def long(self) -> list[Fitted]:
        return [(network, nodes) for network, nodes in self.networks if len(nodes) > _MOST_IN_BODY]

    @property
    def counts_bends(self) -> bool:
        return any(network.layout.has_plan for network, _ in self.networks)

    @property
    def omits_bends(self) -> bool:
        return not all(network.layout.has_plan for network, _ in self.networks)


def take_network(
    takeoff: Takeoff, network: SizedNetwork, spec: Materials
) -> dict[Node, Counter[Item]]:
    """Count the network's pipes and fittings; return those of each node that has any."""
    for size, length in network.lengths.items():
        takeoff.add(items.pipe(size.laid), network.id, length)
        takeoff.add(items.laying(size.laid), network.id, length)
    fitted = {node: Counter(_fittings(network, node, spec)) for node in network.layout.nodes}
    for found in fitted.values():
        for item, count in found.items():
            takeoff.count(item, network.id, *network.lengths.values(), times=count)
    return {node: found for node, found in fitted.items() if found}


def _fittings(network: SizedNetwork, node: Node, spec: Materials) -> Iterator[Item]:
    layout, pipes, flows = network.layout, network.pipes, network.peak.load.reaches
    feeder = layout.feeder.get(node)
    leaving = sorted(
        layout.leaving[node], key=lambda r: (-pipes[r].size.value, -flows[r].upstream.value)
    )
    inlet = pipes[feeder or leaving[0]]
    if not leaving:
        is_capped = spec.dead_end is DeadEnd.CAP
        yield items.fitting("Cap", inlet) if is_capped else items.valve("Descarga de rede", inlet)
        return
    onward, *branches = (pipes[reach] for reach in leaving)
    if not feeder and network.brief.feed.pressure:
        yield items.fitting("Interligação à rede existente", inlet)
    if not feeder and spec.valves is not Valves.NONE:
        yield items.valve("Válvula de gaveta", inlet)
    if feeder and not branches and layout.has_plan:
        made = _THREADED_BENDS if inlet.pipe.inches else _BENDS
        yield from (items.bend(angle, inlet) for angle in _bends(feeder, leaving[0], made))
    yield from _junction(inlet, onward, branches)
    if spec.valves is Valves.BRANCHES:
        yield from (items.valve("Válvula de gaveta", branch) for branch in branches)


def _junction(inlet: LaidPipe, onward: LaidPipe, branches: list[LaidPipe]) -> Iterator[Item]:
    """A cross for each pair of branches, widest first, and a tee for an odd one."""
    body = max(inlet, onward, key=lambda laid: laid.size.value)
    for at in range(0, len(branches), 2):
        wider, *other = branches[at : at + 2]
        yield items.fitting("Cruzeta" if other else "Tê", body, wider)
        if other:
            yield from items.transition(wider, other[0])
    yield from items.transition(inlet, onward)


def _bends(arriving: Reach, leaving: Reach, made: Sequence[float]) -> Iterator[float]:
    """The standard bends that come nearest to the turn that the plan shows."""
    a, b, c = (node.position for node in (arriving.upstream, leaving.upstream, leaving.downstream))
    if not (a and b and c) or b in (a, c):
        return
    turn = math.atan2(c[1] - b[1], c[0] - b[0]) - math.atan2(b[1] - a[1], b[0] - a[0])
    left = round(abs(math.remainder(math.degrees(turn), 360)) / made[-1]) * made[-1]
    for angle in made:
        while left >= angle:
            yield angle
            left -= angle
