"""The kinds of unit, each a node of the graph."""

from collections.abc import Callable
from typing import Any

from memorial.sizing.graph import Graph, Node
from memorial.sizing.kinds.channels import ChannelNode
from memorial.sizing.kinds.mains import MainNode
from memorial.sizing.kinds.networks import NetworkNode
from memorial.sizing.kinds.reservoirs import ReservoirNode
from memorial.spec.channels import Channel
from memorial.spec.links import Linked
from memorial.spec.mains import Main
from memorial.spec.networks import Network
from memorial.spec.reservoirs import Reservoir

KINDS: dict[type[Linked], Callable[[Graph, str, Any], Node[Linked]]] = {
    Channel: ChannelNode,
    Main: MainNode,
    Reservoir: ReservoirNode,
    Network: NetworkNode,
}
