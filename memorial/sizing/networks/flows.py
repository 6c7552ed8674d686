"""The flow in each reach, gathered from the ends of the network towards the intake."""

from dataclasses import dataclass

from memorial.formulas import demand, pipes
from memorial.formulas import networks as formulas
from memorial.sizing.flows import Consumption, Flows
from memorial.sizing.networks.layout import Layout, Node, Reach
from memorial.sizing.unit import Horizon
from memorial.spec.networks import Spread
from memorial.trace import Sheet, Source, Value

_DEAD_END = formulas.flow_sum.result.given("0.000", Source("ponta de rede"))
_NOT_DRAWN = formulas.drawn_by_length.result.given("0.000", Source("trecho sem distribuição"))
_DRAWING_LENGTH = pipes.total_length.named("L_d", "Extensão com distribuição")
_DISTRIBUTED = formulas.share_of_flow.result
_INFLOW = _DISTRIBUTED.named("Q", "Vazão na tomada")


@dataclass(frozen=True)
class ReachFlow:
    passed_on: Value
    drawn: Value  # along the reach
    upstream: Value  # which sizes the pipe
    mean: Value | None  # only by length
    lots: Value | None  # its own and all beyond it; only by lots

    @property
    def losing(self) -> Value:
        """The flow on which the reach loses head."""
        return self.mean or self.upstream


@dataclass(frozen=True)
class Load:
    """What the network draws at one horizon. `rate` is the flow of a lot, or of a metre."""

    distributed: Value
    rate: Value
    reaches: dict[Reach, ReachFlow]
    inflow: Value


@dataclass(frozen=True)
class Loads:
    by_horizon: dict[Horizon, Load]
    design: Horizon
    drawing_length: Value | None = None  # by length, where some reaches only carry
    left_out: tuple[Value, ...] = ()  # by lots, the special flow, which no lot draws

    @property
    def peak(self) -> Load:
        return self.by_horizon[self.design]


def load_network(
    sheet: Sheet, layout: Layout, consumption: Consumption | None, flows: Flows | None
) -> Loads:
    if layout.spec.method is Spread.LOTS:
        assert consumption is not None  # the spec has seen to it
        return _by_lots(sheet, layout, consumption)
    return _by_length(sheet, layout, flows)


def _by_lots(sheet: Sheet, layout: Layout, consumption: Consumption) -> Loads:
    """A subdivision is sized full, so it has no horizon."""
    assert layout.occupancy and layout.lots
    q, K1, K2 = consumption.per_capita_at(None), consumption.k1, consumption.k2
    rate = sheet.compute(formulas.lot_flow, d=layout.occupancy, q=q, K1=K1, K2=K2)
    distributed = sheet.compute(formulas.drawn_by_lots.giving(_DISTRIBUTED), N=layout.lots, q=rate)
    return Loads(
        {None: _load(sheet, layout, distributed, rate)}, None, left_out=consumption.special
    )


def _by_length(sheet: Sheet, layout: Layout, flows: Flows | None) -> Loads:
    lengths = [reach.length for reach in layout.reaches if reach.distributes]
    drawing = sheet.gather(_DRAWING_LENGTH, lengths) if len(lengths) < len(layout.reaches) else None
    loads = {}
    for horizon, distributed in _distributed(sheet, layout, flows).items():
        here = sheet.at(horizon)
        rate = here.compute(formulas.flow_per_metre, Q=distributed, L=drawing or layout.length)
        loads[horizon] = _load(here, layout, distributed, rate)
    return Loads(loads, flows.design if flows and not layout.spec.flow else None, drawing)


def _distributed(sheet: Sheet, layout: Layout, flows: Flows | None) -> dict[Horizon, Value]:
    if layout.spec.flow:
        return {None: sheet.take(layout.spec.flow)}
    assert flows is not None  # the spec has seen to it
    share = layout.spec.share and sheet.take(layout.spec.share)
    return {
        horizon: sheet.at(horizon).compute(formulas.share_of_flow, s=share, Qmh=draw.peak_hour)
        if share
        else sheet.at(horizon).compute(demand.same_flow.giving(_DISTRIBUTED), Q=draw.peak_hour)
        for horizon, draw in flows.draws.items()
    }


def _load(sheet: Sheet, layout: Layout, distributed: Value, rate: Value) -> Load:
    found: dict[Reach, ReachFlow] = {}

    def taken_at(node: Node) -> list[Value]:
        onward = [found[reach].upstream for reach in layout.leaving[node]]
        return [*onward, node.demand] if node.demand else onward

    for reach in reversed(layout.reaches):
        here, taken = reach.on(sheet), taken_at(reach.downstream)
        Qj = here.gather(formulas.flow_sum, taken) if taken else here.take(_DEAD_END)
        lots = mean = None
        if reach.lots and layout.spec.method is Spread.LOTS:
            beyond = (found[each].lots for each in layout.leaving[reach.downstream])
            lots = here.gather(formulas.lots_served, [reach.lots, *filter(None, beyond)])
            Qt = here.compute(formulas.drawn_by_lots, N=reach.lots, q=rate)
        elif reach.distributes:
            Qt = here.compute(formulas.drawn_by_length, q=rate, L=reach.length)
        else:
            Qt = here.take(_NOT_DRAWN)
        Q = here.compute(formulas.upstream_flow, Qj=Qj, Qt=Qt)
        if lots is None:
            mean = here.compute(formulas.mean_of_ends, Q=Q, Qj=Qj)
        found[reach] = ReachFlow(Qj, Qt, Q, mean, lots)
    inflow = sheet.gather(formulas.flow_sum.giving(_INFLOW), taken_at(layout.intake))
    return Load(distributed, rate, found, inflow)
