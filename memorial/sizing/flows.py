"""What the population consumes."""

from dataclasses import dataclass
from itertools import takewhile
from typing import TYPE_CHECKING

from memorial.formulas import demand as formulas
from memorial.sizing.population import Projection, project_population
from memorial.sizing.unit import Horizon, Unit, standing_for
from memorial.spec.demand import Demand, Population
from memorial.spec.water import Water
from memorial.trace import Datum, Sheet, Trace, Value

if TYPE_CHECKING:
    from memorial.sizing.supply import Supply


@dataclass(frozen=True)
class Consumption:
    """The `demanda` section, in the trace."""

    per_capita: dict[Horizon, Value]  # under None when one figure holds for every horizon
    k1: Value
    k2: Value
    special: tuple[Value, ...]  # one or none

    def per_capita_at(self, horizon: Horizon) -> Value:
        return self.per_capita[standing_for(horizon, self.per_capita)]

    @property
    def special_flow(self) -> Value | None:
        return next(iter(self.special), None)


@dataclass(frozen=True)
class Draw:
    """The flows that the population draws at one horizon."""

    people: Value
    mean: Value
    peak_day: Value
    peak_hour: Value


@dataclass(frozen=True)
class Flows(Unit):
    template = "flows"
    projection: Projection
    consumption: Consumption | None
    draws: dict[Horizon, Draw]
    supplies: dict[str, "Supply"]  # by the main's title: those that come from the demand

    @property
    def design(self) -> Horizon:
        people = self.projection.people
        size = {h: draw.mean for h, draw in self.draws.items()} or people
        return max(reversed(size), key=lambda horizon: size[horizon].value)

    def is_worked_before(self, supply: "Supply") -> bool:
        """Whether an earlier main's steps are this one's too, figure for figure."""
        earlier = takewhile(lambda each: each is not supply, self.supplies.values())
        waters = Water.RAW, supply.spec.water
        return any(each.spec.water in waters and each.covers(supply) for each in earlier)


def take_consumption(trace: Trace, spec: Demand) -> Consumption:
    sheet = Sheet(trace, "demanda", "Demanda")
    per_capita: dict[Horizon, Value]
    if isinstance(spec.per_capita, Datum):
        per_capita = {None: sheet.take(spec.per_capita)}
    else:
        years = {n.horizon: q for n, q in spec.per_capita.items()}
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
    people = "População de Projeto" if population.is_fixed else "Projeção da População"
    title = "Cálculo de Vazões" if consumption else people
    return Flows("vazoes", title, projection, consumption, draws, supplies={})


def _draw(sheet: Sheet, people: Value, consumption: Consumption) -> Draw:
    mean = sheet.compute(formulas.mean_flow, P=people, q=consumption.per_capita_at(sheet.horizon))
    peak_day = sheet.compute(formulas.peak_day_flow, K1=consumption.k1, Qm=mean)
    peak_hour = sheet.compute(formulas.peak_hour_flow, K2=consumption.k2, Qmd=peak_day)
    return Draw(people, mean, peak_day, peak_hour)
