"""A reservoir in the graph."""

from dataclasses import replace
from functools import cached_property

from memorial.sizing.appearance import Appearance, Pictogram, Stop, level_facts
from memorial.sizing.graph import Node, drawn_by
from memorial.sizing.kinds.networks import NetworkNode
from memorial.sizing.materials.design import Quantities
from memorial.sizing.materials.items import Group, Item
from memorial.sizing.ports import Draw, Port, Series, greatest, least
from memorial.sizing.reservoirs import Need, SizedReservoir, find_needs, size_reservoir
from memorial.sizing.unit import Horizon, Unit
from memorial.spec.reservoirs import Reservoir, Siting


class ReservoirNode(Node[Reservoir]):
    @property
    def rank(self) -> tuple[int, ...]:
        return (1,)

    @cached_property
    def _needs(self) -> dict[Horizon, Need]:
        fed = [each.layout for each in self.takers if isinstance(each, NetworkNode)]
        return find_needs(self.sheet, self.spec, self.graph.consumption, self.graph.flows, fed)

    def gives(self, *, net: bool) -> Series:
        return {horizon: need.day for horizon, need in self._needs.items()}

    @cached_property
    def draws(self) -> list[Draw]:
        allowances = [draw.allowance for draw in drawn_by(self.takers) if draw.allowance]
        allowance = greatest(allowances) if allowances else None
        serves_town = bool(self.graph.flows) and not self.spec.flow
        return [Draw(self.gives(net=True), serves_town, allowance)]

    @cached_property
    def sized(self) -> SizedReservoir:
        fed, drawn = (
            [stream for node in nodes if (stream := node.stream)]
            for nodes in (self.feeders, self.takers)
        )
        return size_reservoir(self.sheet, self.spec, self._needs, fed, drawn)

    @property
    def inlet(self) -> Port:
        levels, ground = self.sized.levels, self.sized.ground
        return Port(levels, ground=least(filter(None, (ground, levels.low))) if levels else None)

    @property
    def outlet(self) -> Port:
        return replace(self.inlet, head=self.sized.levels.low if self.sized.levels else None)

    @property
    def annexes(self) -> list[Unit]:
        return [self.sized]

    @property
    def appearance(self) -> Appearance:
        siting, levels = self.spec.siting, self.sized.levels
        facts = (
            (f"{siting.value.capitalize()},", self.sized.volume),
            *(level_facts(levels.low, levels.high) if levels else ()),
        )
        pictogram = Pictogram.TOWER if siting is Siting.ELEVATED else Pictogram.TANK
        return Appearance((Stop(pictogram, self.sheet.label, facts),))

    def take_off(self, quantities: Quantities) -> None:
        volume = self.sized.volume
        name = f"Reservatório {self.spec.siting.value} de {volume.spelled()}"
        quantities.takeoff.count(Item(name, Group.WORKS), self.id, volume)
