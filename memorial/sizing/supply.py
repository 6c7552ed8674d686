"""The flow that a main or a channel must carry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from memorial.formulas import demand as formulas
from memorial.formulas import networks
from memorial.sizing import ports
from memorial.sizing.flows import Consumption, Draw, Flows
from memorial.sizing.unit import Horizon
from memorial.spec.channels import Channel
from memorial.spec.mains import Feeds, Main
from memorial.trace import Condition, Sheet, Value

Steps = tuple[Value, ...]


class Origin(StrEnum):
    TYPED = "typed"
    UPSTREAM = "upstream"
    POPULATION = "population"
    CONSUMERS = "consumers"


@dataclass(frozen=True)
class Supply:
    """The flow of one conduit. `steps` lead to it at each horizon; the last of them is the flow."""

    spec: Main | Channel
    origin: Origin
    steps: dict[Horizon, Steps]
    allowance: Value | None

    @property
    def flow(self) -> dict[Horizon, Value]:
        return {horizon: steps[-1] for horizon, steps in self.steps.items()}

    @property
    def samples(self) -> list[Horizon]:
        """The design horizon, then one for each other way in which the flow is worked out."""
        ways: dict[object, Horizon] = {}
        for horizon in (self.design, *reversed(self.steps)):
            steps = self.steps[horizon]
            ways.setdefault(tuple(v.applied and v.applied.formula for v in steps), horizon)
        return list(ways.values())

    @property
    def design(self) -> Horizon:
        """The horizon of the greatest flow: the last, unless the population shrinks."""
        return max(reversed(self.steps), key=lambda horizon: self.flow[horizon].value)


def as_typed(sheet: Sheet, spec: Main | Channel, flows: Flows | None) -> Supply:
    """The flow does not vary, but a main whose pipes age is still checked at each horizon."""
    assert spec.flow is not None
    supply = _allowed(sheet, spec, Origin.TYPED, {None: (sheet.take(spec.flow),)})
    runs = [r for reach in spec.reaches for r in reach.runs] if isinstance(spec, Main) else []
    if not (flows and spec.law.is_hazen_williams and any(not run.c for run in runs)):
        return supply
    steps: dict[Horizon, Steps] = dict.fromkeys(flows.projection.years, supply.steps[None])
    return Supply(spec, supply.origin, steps, supply.allowance)


def carried_on(
    sheet: Sheet, spec: Main | Channel, upstream: Supply, stream: ports.Stream
) -> Supply:
    """The same volume each day."""

    def flow(here: Sheet, Q: Value) -> Value:
        if spec.hours.value == stream.daily_hours.value:
            return here.compute(formulas.same_flow, Q=Q)
        t = sheet.take(spec.hours)
        return here.compute(formulas.flow_in_other_hours, Q=Q, t0=stream.hours, t=t)

    steps: dict[Horizon, Steps] = {h: (flow(sheet.at(h), Q),) for h, Q in upstream.flow.items()}
    return Supply(spec, Origin.UPSTREAM, steps, upstream.allowance)


def for_population(sheet: Sheet, spec: Main | Channel, flows: Flows) -> Supply:
    assert flows.consumption is not None
    steps: dict[Horizon, Steps] = {
        horizon: _adduction(sheet, horizon, spec, draw, flows.consumption)
        for horizon, draw in flows.draws.items()
    }
    return _allowed(sheet, spec, Origin.POPULATION, steps)


def for_consumers(
    sheet: Sheet, spec: Main | Channel, draws: Sequence[ports.Draw], direct: Sequence[Value]
) -> Supply:
    """The `direct` flows, where they are drawn straight from the pipe; else the day's volume."""
    if direct:
        flow = sheet.compute(networks.flow_sum.giving(formulas.same_flow.result), Q=direct)
    else:
        volumes = [ports.at(draw.volumes, None) for draw in draws]
        flow = sheet.compute(formulas.flow_for_volume, V=volumes, t=sheet.take(spec.hours))
    return _allowed(sheet, spec, Origin.CONSUMERS, {None: (flow,)})


def _allowed(
    sheet: Sheet, spec: Main | Channel, origin: Origin, bare: Mapping[Horizon, Steps]
) -> Supply:
    if not spec.allowance:
        return Supply(spec, origin, dict(bare), None)
    a = sheet.take(spec.allowance)
    steps = {
        horizon: (*each, sheet.at(horizon).compute(formulas.with_allowance, Qa=each[-1], a=a))
        for horizon, each in bare.items()
    }
    return Supply(spec, origin, steps, a)


def _adduction(
    sheet: Sheet, horizon: int, spec: Main | Channel, draw: Draw, consumption: Consumption
) -> Steps:
    here, special = sheet.at(horizon), consumption.special
    if isinstance(spec, Main) and spec.feeds is Feeds.NETWORK:
        return (here.compute(formulas.flow_to_network, Qmh=draw.peak_hour, Qesp=special),)
    hours = sheet.take(spec.hours)
    if not (isinstance(spec, Main) and spec.peak_factor):
        return (here.compute(formulas.flow_to_reservoir, Qmd=draw.peak_day, Qesp=special, t=hours),)
    f, Qm, least = sheet.take(spec.peak_factor), draw.mean, formulas.PORTUGUESE_LEAST_LOSS
    lost = here.compute(formulas.portuguese_losses, f=f, Qm=Qm)
    if (small := Condition(lost, "≤", least)).holds:
        flow = here.compute(formulas.portuguese_small_flow, t=hours, f=f, Qm=Qm, Qesp=special)
        return lost, here.provided(flow, small)
    flow = here.compute(formulas.portuguese_flow, t=hours, f=f, Qm=Qm, Qp=lost, Qesp=special)
    return lost, here.provided(flow, Condition(lost, ">", least))
