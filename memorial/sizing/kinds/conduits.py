"""What mains and channels have in common: they carry one flow for so many hours a day."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from memorial.sizing import supply
from memorial.sizing.graph import Node, drawn_by
from memorial.sizing.ports import Draw, Series, Stream, distinct
from memorial.sizing.supply import Origin, Supply
from memorial.spec.channels import Channel
from memorial.spec.links import Linked
from memorial.spec.mains import Main
from memorial.spec.water import Water
from memorial.trace import Datum, Value


class Conduit(Node[Main | Channel]):
    @property
    def rank(self) -> tuple[int, ...]:
        """Raw water first."""
        return 0, list(Water).index(self.spec.water)

    @cached_property
    def carried_from(self) -> "Conduit | None":
        """The conduit whose flow this one carries on."""
        node = self.graph.nodes.get(self.graph.links.carried_from(self.id))
        return node if isinstance(node, Conduit) and not self.spec.flow else None

    @property
    def continued_by(self) -> Sequence["Conduit"]:
        """The takers that no free surface parts from it."""
        return []

    @cached_property
    def hours(self) -> Datum:
        """Unless typed: those of a pipe that it runs into, or of the conduit that it carries on."""
        if self.spec.has("hours"):
            return self.spec.hours
        upstream = self.carried_from
        return self._asked_hours() or (upstream.hours if upstream else self.spec.hours)

    def _asked_hours(self) -> Datum | None:
        asked = (
            each.spec.hours if each.spec.has("hours") else each._asked_hours()
            for each in self.continued_by
        )
        return min(filter(None, asked), key=lambda hours: hours.value, default=None)

    @cached_property
    def supply(self) -> Supply:
        """From the typed flow; else from upstream, from the population, or from what it feeds."""
        sheet, spec, flows = (
            self.sheet,
            self.spec.model_copy(update={"hours": self.hours}),
            self.graph.flows,
        )
        if spec.flow:
            return supply.as_typed(sheet, spec, flows)
        if upstream := self.carried_from:
            return supply.carried_on(sheet, spec, upstream.supply, upstream.stream)
        if flows and flows.consumption:
            return supply.for_population(sheet, spec, flows)
        draws = distinct(drawn_by(self._own_takers))
        return supply.for_consumers(sheet, spec, draws, self._direct_flows())

    def _direct_flows(self) -> list[Value]:
        """Of the networks, and the mains of a typed flow, that draw straight from this pipe."""
        flows = [each.peak_flow for each in self.takers if not isinstance(each, Conduit)]
        for each in self.continued_by:
            flows += [each.peak_flow] if each.spec.flow else each._direct_flows()
        return [flow for flow in flows if flow]

    @property
    def serves_town(self) -> bool:
        """Whether its flow comes from the population, be it through the conduits upstream."""
        upstream = self.carried_from
        return upstream.serves_town if upstream else self.supply.origin is Origin.POPULATION

    @cached_property
    def stream(self) -> Stream:
        return Stream(self.sheet, self.supply.flow, self.hours, self.supply.allowance)

    def gives(self, *, net: bool) -> Series:
        return self.stream.volumes(net=net)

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
