"""A channel in the graph."""

from dataclasses import replace
from functools import cached_property

from memorial.sizing.channels.design import SizedChannel, size_channel
from memorial.sizing.channels.ends import channel_ports
from memorial.sizing.kinds.conduits import Conduit
from memorial.sizing.ports import Port
from memorial.sizing.unit import Unit
from memorial.spec.channels import Channel


class ChannelNode(Conduit):
    spec: Channel

    @cached_property
    def sized(self) -> SizedChannel:
        return size_channel(self.sheet, self.spec, self.supply)

    @cached_property
    def _ports(self) -> tuple[Port, Port]:
        return channel_ports(self.sheet, self.sized)

    @property
    def inlet(self) -> Port:
        return self._ports[0]

    @property
    def outlet(self) -> Port:
        return self._ports[1]

    @cached_property
    def annexes(self) -> list[Unit]:
        ends = zip(self._ports, (self.feeders, self.takers), strict=True)
        linked = [port.levels for port, neighbours in ends if neighbours and port.levels]
        levels = dict.fromkeys(level for each in linked for level in (each.low, each.high))
        return [replace(self.sized, link_levels=tuple(levels))]
