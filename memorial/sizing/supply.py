"""The flow that a main or a channel must carry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from memorial.formulas import demand as formulas
from memorial.formulas import networks
from memorial.sizing import ports
from memorial.sizing.flows import Consumption, Draw, Flows
from memorial.sizing.schedule import Schedule
from memorial.sizing.unit import Horizon
from memorial.spec.channels import FLOW, Channel
from memorial.spec.mains import Feeds, Main
from memorial.spec.supply import volume_in
from memorial.trace import Condition, Sheet, Value

Steps = tuple[Value, ...]
_CHANNEL_FLOW = formulas.flow_for_volume.giving(FLOW)


class Origin(StrEnum):
    TYPED = "typed"
    VOLUME = "volume"
    UPSTREAM = "upstream"
    POPULATION = "population"
    CONSUMERS = "consumers"


@dataclass(frozen=True)
class Supply:
    """The flow of one conduit. `steps` lead to it at each horizon; the last of them is the flow."""

    spec: Main | Channel
    schedule: Schedule
    origin: Origin
    steps: dict[Horizon, Steps]
    allowance: Value | None
    upstream: "Supply | None" = None  # the one that it carries on

    @property
    def is_rescheduled(self) -> bool:
        """Whether its hours differ by horizon, or those of a conduit whose flow it carries on."""
        return self.schedule.varies or bool(self.upstream and self.upstream.is_rescheduled)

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

    def covers(self, other: "Supply") -> bool:
        """Whether at every horizon its steps begin with the other's, on the same figures."""

        def working(steps: Steps) -> list[object]:
            return [(v.quantity, v.value, [each.value for each in v.depends]) for v in steps]

        return self.steps.keys() == other.steps.keys() and all(
            working(self.steps[horizon][: len(steps)]) == working(steps)
            for horizon, steps in other.steps.items()
        )

    @property
    def design(self) -> Horizon:
        """The horizon of the greatest flow: the last, unless people are fewer or hours longer."""
        return max(reversed(self.steps), key=lambda horizon: self.flow[horizon].value)


@dataclass(frozen=True)
class Carrier:
    """A conduit whose flow is to be found, with the hours that it has or inherits."""

    sheet: Sheet
    spec: Main | Channel
    schedule: Schedule
    flows: Flows | None

    @property
    def plan(self) -> list[Horizon]:
        return list(self.flows.projection.people) if self.flows else [None]

    @property
    def horizons(self) -> list[Horizon]:
        """Those at which its own hours set it apart."""
        return self.plan if self.schedule.varies else [None]

    def hours(self, horizon: Horizon) -> Value:
        return self.schedule.take(self.sheet, horizon)


def as_typed(carrier: Carrier) -> Supply:
    """A flow that does not vary is still checked at each horizon if its hours do, or pipes age."""
    sheet, spec = carrier.sheet, carrier.spec
    volume = spec.daily_volume or (volume_in(spec.flow) if carrier.schedule.is_part_time else None)
    if volume:
        V = sheet.take(volume)
        formula = formulas.flow_for_volume if isinstance(spec, Main) else _CHANNEL_FLOW
        bare: dict[Horizon, Steps] = {
            h: (sheet.at(h).compute(formula, V=[V], t=carrier.hours(h)),) for h in carrier.horizons
        }
        supply = _allowed(carrier, Origin.VOLUME, bare)
    else:
        assert spec.flow is not None
        supply = _allowed(carrier, Origin.TYPED, {None: (sheet.take(spec.flow),)})
    runs = [r for reach in spec.reaches for r in reach.runs] if isinstance(spec, Main) else []
    ages = spec.law.is_hazen_williams and any(not run.c for run in runs)
    return _at_each(supply, carrier.plan if ages else carrier.horizons)


def carried_on(carrier: Carrier, upstream: Supply, stream: ports.Stream) -> Supply:
    """The same volume each day."""

    def flow(horizon: Horizon, Q: Value) -> Value:
        here = carrier.sheet.at(horizon)
        if carrier.schedule.is_like(stream.schedule):
            return here.compute(formulas.same_flow, Q=Q)
        t = carrier.hours(horizon)
        return here.compute(formulas.flow_in_other_hours, Q=Q, t0=stream.hours(horizon), t=t)

    flows = _at_each(upstream, carrier.horizons).flow
    steps: dict[Horizon, Steps] = {horizon: (flow(horizon, Q),) for horizon, Q in flows.items()}
    spec, schedule = carrier.spec, carrier.schedule
    return Supply(spec, schedule, Origin.UPSTREAM, steps, upstream.allowance, upstream)


def for_population(carrier: Carrier, flows: Flows) -> Supply:
    assert flows.consumption is not None
    steps = {h: _adduction(carrier, h, draw, flows.consumption) for h, draw in flows.draws.items()}
    return _allowed(carrier, Origin.POPULATION, steps)


def for_consumers(carrier: Carrier, draws: Sequence[ports.Draw], direct: Sequence[Value]) -> Supply:
    """The `direct` flows, where they are drawn straight from the pipe; else the day's volume."""

    def flow(horizon: Horizon) -> Value:
        here = carrier.sheet.at(horizon)
        if direct:
            return here.compute(networks.flow_sum.giving(formulas.same_flow.result), Q=direct)
        volumes = [ports.at(draw.volumes, horizon) for draw in draws]
        return here.compute(formulas.flow_for_volume, V=volumes, t=carrier.hours(horizon))

    return _allowed(carrier, Origin.CONSUMERS, {h: (flow(h),) for h in carrier.horizons})


def _at_each(supply: Supply, horizons: Sequence[Horizon]) -> Supply:
    if None not in supply.steps:
        return supply
    return replace(supply, steps=dict.fromkeys(horizons, supply.steps[None]))


def _allowed(carrier: Carrier, origin: Origin, bare: Mapping[Horizon, Steps]) -> Supply:
    sheet, spec = carrier.sheet, carrier.spec
    if not spec.allowance:
        return Supply(spec, carrier.schedule, origin, dict(bare), None)
    a = sheet.take(spec.allowance)
    steps = {
        horizon: (*each, sheet.at(horizon).compute(formulas.with_allowance, Qa=each[-1], a=a))
        for horizon, each in bare.items()
    }
    return Supply(spec, carrier.schedule, origin, steps, a)


def _adduction(carrier: Carrier, horizon: Horizon, draw: Draw, consumption: Consumption) -> Steps:
    sheet, spec = carrier.sheet, carrier.spec
    here, special = sheet.at(horizon), consumption.special
    if isinstance(spec, Main) and spec.feeds is Feeds.NETWORK:
        return (here.compute(formulas.flow_to_network, Qmh=draw.peak_hour, Qesp=special),)
    hours = carrier.hours(horizon)
    if not (isinstance(spec, Main) and spec.peak_factor):
        return (here.compute(formulas.flow_to_reservoir, Qmd=draw.peak_day, Qesp=special, t=hours),)
    f, Qm, least = sheet.take(spec.peak_factor), draw.mean, formulas.PORTUGUESE_LEAST_LOSS
    lost = here.compute(formulas.portuguese_losses, f=f, Qm=Qm)
    if (small := Condition(lost, "≤", least)).holds:
        flow = here.compute(formulas.portuguese_small_flow, t=hours, f=f, Qm=Qm, Qesp=special)
        return lost, here.provided(flow, small)
    flow = here.compute(formulas.portuguese_flow, t=hours, f=f, Qm=Qm, Qp=lost, Qesp=special)
    return lost, here.provided(flow, Condition(lost, ">", least))
