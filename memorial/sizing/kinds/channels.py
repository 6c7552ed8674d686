"""A channel in the graph."""

from dataclasses import replace
from functools import cached_property

from memorial.sizing.appearance import Appearance, Carriage, Fact, Pictogram, Stop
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

    @property
    def appearance(self) -> Appearance:
        channel, section = self.sized, self.sized.section
        facts: list[Fact] = [
            self.flow_fact,
            (f"{section.shape.value.capitalize()},", f"{section.size.symbol} =", section.size),
        ]
        if channel.course.length:
            facts.append(("Extensão", channel.course.length))
        if channel.course.start and channel.course.end:
            facts.append(("Fundo de", channel.course.start, "a", channel.course.end))
        kind = "Galeria" if section.is_closed else "Canal"
        name = kind if self.id == kind.lower() else self.sheet.label
        parts: list[Stop | Carriage] = [
            Carriage(f"{name}, água {self.spec.water.value}", tuple(facts), is_open=True)
        ]
        if not self.feeders:
            parts.insert(0, Stop(Pictogram.WATER, "Montante"))
        if not self.ends_at_unit:
            parts.append(self._end_stop())
        return Appearance(tuple(parts))

    def _end_stop(self) -> Stop:
        """A main that starts from the channel itself starts from its least level."""
        levels = self.outlet.levels
        if not self.takers:
            return Stop(Pictogram.JUNCTION, "Jusante")
        return Stop(Pictogram.JUNCTION, "", (("Nível mín.", levels.low),) if levels else ())
