"""A network in the graph."""

from functools import cached_property

from memorial.formulas import reservoirs
from memorial.sizing.appearance import Appearance, Pictogram, Stop, dated, level_facts
from memorial.sizing.graph import Node
from memorial.sizing.materials.design import Quantities
from memorial.sizing.materials.nodes import take_network
from memorial.sizing.networks.checks import check_special_flow
from memorial.sizing.networks.design import SizedNetwork, can_be_served, size_network
from memorial.sizing.networks.flows import Loads, load_network
from memorial.sizing.networks.layout import Layout, lay_out
from memorial.sizing.ports import Draw, Port
from memorial.sizing.unit import Levels, Unit
from memorial.spec.demand import Demand
from memorial.spec.networks import Network, Spread
from memorial.trace import Value


class NetworkNode(Node[Network]):
    @property
    def rank(self) -> tuple[int, ...]:
        return (2,)

    @cached_property
    def layout(self) -> Layout:
        return lay_out(self.sheet, self.spec)

    @cached_property
    def _loads(self) -> Loads:
        return load_network(self.sheet, self.layout, self.graph.consumption, self.graph.flows)

    @cached_property
    def draws(self) -> list[Draw]:
        consumption, spec = self.graph.consumption, self.spec
        K2 = consumption.k2 if consumption else self.sheet.take(Demand.blank().k2)
        points = [self.layout.point_demand] if self.layout.point_demand else []
        volumes = {
            horizon: self.sheet.at(horizon).compute(
                reservoirs.network_daily_volume, Q=load.distributed, K2=K2, Qp=points
            )
            for horizon, load in self._loads.by_horizon.items()
        }
        return [Draw(volumes, spec.method is Spread.LENGTH and not (spec.flow or spec.share))]

    @property
    def peak_flow(self) -> Value:
        return self._loads.peak.inflow

    @property
    def inlet(self) -> Port:
        return Port(is_free=False, ground=self.layout.intake.ground, accepts=self._accepts)

    def _accepts(self, line: Levels) -> bool:
        return can_be_served(self.sheet, self.layout, self._loads, line)

    @cached_property
    def sized(self) -> SizedNetwork:
        outlet = self.feeders[0].outlet if self.feeders else Port()
        sized = size_network(self.sheet, self.layout, self._loads, outlet.line or outlet.levels)
        nodes = self.graph.nodes.values()
        networks = [each for each in nodes if isinstance(each, NetworkNode)]
        if self is networks[0] and self.graph.consumption:
            is_supplied = bool(self.graph.flows) and len(networks) < len(nodes)
            layouts = [each.layout for each in networks]
            check_special_flow(self.sheet, layouts, self.graph.consumption, is_supplied)
        return sized

    @property
    def annexes(self) -> list[Unit]:
        return [self.sized]

    @property
    def appearance(self) -> Appearance:
        network, feed = self.sized, self.sized.brief.feed
        sizes = [size.name for size in sorted(network.lengths, key=lambda s: s.laid.bore.value)]
        facts = (
            dated(self._loads.design, self.peak_flow),
            (sizes[0], f"a {sizes[-1]}") if sizes[1:] else (sizes[0],),
            ("Extensão", self.layout.length),
        )
        grid = Stop(Pictogram.NETWORK, "Rede" if self.id == "rede" else self.sheet.label, facts)
        if self.feeders:
            return Appearance((grid,))
        if feed.pressure:
            intake = Stop(Pictogram.EXISTING_PIPE, "Tomada", (("Pressão", feed.pressure),))
        else:
            intake = Stop(Pictogram.WATER, "Tomada", level_facts(feed.start, feed.static))
        return Appearance((intake, grid))

    def take_off(self, quantities: Quantities) -> None:
        fitted = take_network(quantities.takeoff, self.sized, quantities.spec)
        quantities.fitted.append((self.sized, fitted))
        quantities.trenches += quantities.digging.network(self.sized)
