"""What mains and channels have in common: they carry one flow for so many hours a day."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from memorial.sizing import supply
from memorial.sizing.appearance import Fact, dated
from memorial.sizing.graph import Node, drawn_by
from memorial.sizing.ports import Draw, Series, Stream, distinct
from memorial.sizing.schedule import Schedule
from memorial.sizing.supply import Carrier, Origin, Supply
from memorial.spec.channels import Channel
from memorial.spec.links import Linked
from memorial.spec.mains import Main
from memorial.spec.water import Water
from memorial.trace import Value


class Conduit(Node[Main | Channel]):
    @property
    def rank(self) -> tuple[int, ...]:
        """Raw water first."""
        return 0, list(Water).index(self.spec.water)

    @cached_property
    def carried_from(self) -> "Conduit | None":
        """The conduit whose flow this one carries on."""
        node = self.graph.nodes.get(self.graph.links.carried_from(self.id))
        return node if isinstance(node, Conduit) and not self.spec.has_flow else None

    @property
    def continued_by(self) -> Sequence["Conduit"]:
        """The takers that no free surface parts from it."""
        return []

    @property
    def continues(self) -> "Conduit | None":
        """The feeder that no free surface parts from it."""
        return None

    @cached_property
    def schedule(self) -> Schedule:
        """Unless typed: that of a pipe that it runs into, or of the conduit that it comes from."""
        upstream = self.carried_from
        inherited = upstream.schedule if upstream else self.piped_hours
        return self._asked() or inherited or Schedule.of(self.spec.hours)

    @property
    def piped_hours(self) -> Schedule | None:
        """When there is water in the pipe that it starts from, if the engineer has said so."""
        if (upper := self.continues) is None:
            return None
        return Schedule.of(upper.spec.hours) if upper.spec.has("hours") else upper.piped_hours

    def _asked(self) -> Schedule | None:
        if self.spec.has("hours"):
            return Schedule.of(self.spec.hours)
        asked = [schedule for each in self.continued_by if (schedule := each._asked())]
        return Schedule.shortest(asked) if asked else None

    @cached_property
    def supply(self) -> Supply:
        """From the typed flow; else from upstream, from the population, or from what it feeds."""
        flows = self.graph.flows
        carrier = Carrier(self.sheet, self.spec, self.schedule, flows)
        for horizon in carrier.horizons if self.schedule.varies else ():
            carrier.hours(horizon)  # so that the annex lists them all, and in order
        if self.spec.has_flow:
            return supply.as_typed(carrier)
        if upstream := self.carried_from:
            return supply.carried_on(carrier, upstream.supply, upstream.stream)
        if flows and flows.consumption:
            return supply.for_population(carrier, flows)
        draws = distinct(drawn_by(self._own_takers))
        return supply.for_consumers(carrier, draws, self._direct_flows())

    def _direct_flows(self) -> list[Value]:
        """Of the networks, and the mains of a typed flow, that draw straight from this pipe."""
        flows = [each.peak_flow for each in self.takers if not isinstance(each, Conduit)]
        for each in self.continued_by:
            flows += [each.peak_flow] if each.spec.has_flow else each._direct_flows()
        return [flow for flow in flows if flow]

    @property
    def serves_town(self) -> bool:
        """Whether its flow comes from the population, be it through the conduits upstream."""
        upstream = self.carried_from
        return upstream.serves_town if upstream else self.supply.origin is Origin.POPULATION

    @cached_property
    def stream(self) -> Stream:
        return Stream(self.sheet, self.supply.flow, self.schedule, self.supply.allowance)

    def gives(self, *, net: bool) -> Series:
        return self.stream.volumes(net=net)

    @property
    def flow_fact(self) -> Fact:
        """The design flow. A typed one is of no horizon."""
        flow = self.supply.flow[self.supply.design]
        return dated(self.supply.design if len(flow.scope) > 1 else None, flow)

    @property
    def ends_at_unit(self) -> bool:
        """Whether all its water goes into one unit, which the diagram then shows at its end."""
        return len(self.takers) == 1 and not isinstance(self.takers[0], Conduit)

    @property
    def _own_takers(self) -> list[Node[Linked]]:
        return [each for each in self.takers if len(each.feeders) == 1]

    @cached_property
    def draws(self) -> list[Draw]:
        """What it feeds needs. If that is not known, or is shared, all that it is sized for."""
        allowance = self.sheet.take(self.spec.allowance) if self.spec.allowance else None
        if draws := distinct(drawn_by(self._own_takers)):
            return [replace(each, allowance=allowance or each.allowance) for each in draws]
        if self.carried_from:
            return []
        if self.serves_town:
            return [replace(self.town_draw(), allowance=allowance)]
        is_raw = self.spec.water is Water.RAW
        return [Draw(self.gives(net=True), allowance=allowance, is_raw=is_raw)]
