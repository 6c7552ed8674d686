"""What the population consumes, and the flow that each main must carry for it."""

from dataclasses import dataclass

from memorial.formulas import demand as formulas
from memorial.sizing.population import Projection, project_population
from memorial.sizing.unit import Horizon, Unit
from memorial.spec.demand import Demand, Population
from memorial.spec.mains import Feeds, Main
from memorial.trace import Condition, Datum, Sheet, Trace, Value


@dataclass(frozen=True)
class Consumption:
    """The `demanda` section, in the trace."""

    per_capita: dict[Horizon, Value]  # under None when one figure holds for every horizon
    k1: Value
    k2: Value
    special: tuple[Value, ...]  # one or none

    def per_capita_at(self, horizon: Horizon) -> Value:
        """In a year that has no figure of its own, that of the next horizon, or else the last."""
        if None in self.per_capita:
            return self.per_capita[None]
        years = sorted(year for year in self.per_capita if year is not None)
        later = [year for year in years if horizon is not None and year >= horizon]
        return self.per_capita[later[0] if later else years[-1]]


@dataclass(frozen=True)
class Draw:
    """The flows that the population draws at one horizon."""

    people: Value
    mean: Value
    peak_day: Value
    peak_hour: Value


@dataclass(frozen=True)
class Supply:
    """The flow of one main. `steps` lead to it at each horizon; the last of them is the flow."""

    spec: Main
    steps: dict[Horizon, tuple[Value, ...]]
    allowance: Value | None = None
    from_demand: bool = False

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


@dataclass(frozen=True)
class Flows(Unit):
    template = "flows"
    projection: Projection
    consumption: Consumption | None
    draws: dict[int, Draw]
    supplies: dict[str, Supply]  # by the main's title: those that come from the demand

    @property
    def design(self) -> int:
        people = self.projection.people
        size = {h: draw.mean for h, draw in self.draws.items()} or people
        return max(reversed(size), key=lambda horizon: size[horizon].value)


def take_consumption(trace: Trace, spec: Demand) -> Consumption:
    sheet = Sheet(trace, "demanda", "Demanda")
    per_capita: dict[Horizon, Value]
    if isinstance(spec.per_capita, Datum):
        per_capita = {None: sheet.take(spec.per_capita)}
    else:
        years = {int(n.number): q for n, q in spec.per_capita.items()}
        per_capita = {year: sheet.at(year).take(years[year]) for year in sorted(years)}
    special = (sheet.take(spec.special),) if spec.special else ()
    return Consumption(per_capita, sheet.take(spec.k1), sheet.take(spec.k2), special)


def size_flows(trace: Trace, population: Population, consumption: Consumption | None) -> Flows:
    sheet = Sheet(trace, "vazoes", "Vazões")
    projection = project_population(sheet, population)
    draws = {
        horizon: _draw(sheet.at(horizon), people, consumption)
        for horizon, people in projection.people.items()
        if consumption
    }
    title = "Cálculo de Vazões" if consumption else "Projeção da População"
    return Flows("vazoes", title, projection, consumption, draws, supplies={})


def _draw(sheet: Sheet, people: Value, consumption: Consumption) -> Draw:
    mean = sheet.compute(formulas.mean_flow, P=people, q=consumption.per_capita_at(sheet.horizon))
    peak_day = sheet.compute(formulas.peak_day_flow, K1=consumption.k1, Qm=mean)
    peak_hour = sheet.compute(formulas.peak_hour_flow, K2=consumption.k2, Qmd=peak_day)
    return Draw(people, mean, peak_day, peak_hour)


def size_supply(sheet: Sheet, spec: Main, flows: Flows | None, upstream: Supply | None) -> Supply:
    """From the typed flow, else from the main upstream, else from the population."""
    allowance = sheet.take(spec.allowance) if spec.allowance else None

    def allowed(here: Sheet, *steps: Value) -> tuple[Value, ...]:
        if allowance is None:
            return steps
        return (*steps, here.compute(formulas.with_allowance, Qa=steps[-1], a=allowance))

    if spec.flow:
        steps = allowed(sheet, sheet.take(spec.flow))
        ages = spec.law.is_hazen_williams and any(
            not r.c for each in spec.reaches for r in each.runs
        )
        horizons: list[Horizon] = [*flows.projection.years] if flows and ages else [None]
        return Supply(spec, dict.fromkeys(horizons, steps), allowance)
    if upstream:
        same: dict[Horizon, tuple[Value, ...]] = {
            h: (sheet.at(h).compute(formulas.same_flow, Q=Q),) for h, Q in upstream.flow.items()
        }
        return Supply(spec, same, upstream.allowance)
    assert flows is not None and flows.consumption is not None  # the spec has seen to it
    return Supply(
        spec,
        {
            horizon: allowed(
                sheet.at(horizon), *_adduction(sheet, horizon, spec, draw, flows.consumption)
            )
            for horizon, draw in flows.draws.items()
        },
        allowance,
        from_demand=True,
    )


def _adduction(
    sheet: Sheet, horizon: int, spec: Main, draw: Draw, consumption: Consumption
) -> tuple[Value, ...]:
    here, special = sheet.at(horizon), consumption.special
    if spec.feeds is Feeds.NETWORK:
        return (here.compute(formulas.flow_to_network, Qmh=draw.peak_hour, Qesp=special),)
    hours = sheet.take(spec.hours)
    if not spec.peak_factor:
        return (here.compute(formulas.flow_to_reservoir, Qmd=draw.peak_day, Qesp=special, t=hours),)
    f, Qm, least = sheet.take(spec.peak_factor), draw.mean, formulas.PORTUGUESE_LEAST_LOSS
    lost = here.compute(formulas.portuguese_losses, f=f, Qm=Qm)
    if (small := Condition(lost, "≤", least)).holds:
        flow = here.compute(formulas.portuguese_small_flow, t=hours, f=f, Qm=Qm, Qesp=special)
        return lost, here.provided(flow, small)
    flow = here.compute(formulas.portuguese_flow, t=hours, f=f, Qm=Qm, Qp=lost, Qesp=special)
    return lost, here.provided(flow, Condition(lost, ">", least))
