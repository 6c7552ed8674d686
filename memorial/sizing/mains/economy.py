"""The economic diameter: the alternative of least present cost of pipe, station and energy."""

from collections.abc import Callable
from dataclasses import dataclass

from memorial.formulas import economy as formulas
from memorial.formulas.population import years_into_plan
from memorial.formulas.sources import ADOPTED
from memorial.sizing.flows import Flows
from memorial.sizing.mains.brief import Brief
from memorial.sizing.mains.layout import Run
from memorial.sizing.mains.picks import Pick, first_pick, lay_picks
from memorial.sizing.mains.steady import Duty, System
from memorial.sizing.pipes import LaidPipe, Reason
from memorial.sizing.unit import sheet_for, standing_for
from memorial.spec.economy import Alternative, Economy, priced_reaches
from memorial.spec.horizons import Calendar, Moment, as_typed
from memorial.spec.mains import DiameterRule
from memorial.trace import Choice, Condition, Quantity, Rejection, Rounding, Sheet, Source, Value
from memorial.trace.record import ancestry

_YEAR = Quantity("i", "Ano do plano", "anos")
_COUNT = Source("contagem dos anos")
_CENTAVO = Rounding(2)
_RULE = "Menor custo total presente entre as alternativas que resistem à pressão"
_NONE_HOLDS = (
    "Nenhuma alternativa resiste à pressão; ofereça outras em «alternativas». Fica a de menor custo"
)

#: Settles the classes of a main's first picks.
Search = Callable[[dict[Run, Pick]], dict[Run, Pick]]


@dataclass(frozen=True)
class Year:
    name: str  # its number, or its calendar year
    number: Value
    people: Value | None
    volume: Value
    discounted: Value


@dataclass(frozen=True, eq=False, kw_only=True)
class Costed:
    picks: dict[Run, Pick]
    pipe: LaidPipe
    holds: bool
    duty: Duty
    price: Value
    pipe_cost: Value
    efficiency: Value
    energy_cost: Value
    investment_years: tuple[Value, ...]
    other_costs: tuple[Value, ...]
    total: Value


@dataclass(frozen=True)
class Comparison:
    years: tuple[Year, ...]
    volume: Value
    alternatives: tuple[Costed, ...]
    best: Costed
    decides: bool  # or only informs: the pipe is pinned, or follows another rule

    @property
    def first_year(self) -> Year:
        return self.years[0]

    @property
    def is_dated(self) -> bool:
        return self.first_year.name != "1"

    def is_best(self, alternative: Costed) -> bool:
        return alternative is self.best

    def reason(self) -> Reason:
        passed = tuple(
            Rejection(
                each.pipe.pipe.name,
                f"custo total de R$ {each.total.text}"
                if each.holds == self.best.holds
                else "não resiste à pressão",
            )
            for each in self.alternatives
            if each is not self.best
        )
        totals = tuple(each.total for each in self.alternatives)
        rule = _RULE if self.best.holds else _NONE_HOLDS
        return Reason(Choice(rule, self.best.pipe.pipe.size_name, passed), totals)

    def provisos(self) -> list[Condition]:
        rivals = [each for each in self.alternatives if each is not self.best]
        return [
            Condition(self.best.total, "≤", r.total) for r in rivals if r.holds == self.best.holds
        ]


def compare(
    sheet: Sheet, brief: Brief, spec: Economy, flows: Flows | None, search: Search
) -> Comparison:
    part = sheet.part("economia")
    rate, tariff = sheet.take(spec.rate), sheet.take(spec.tariff)
    years = tuple(
        _year(sheet, brief, flows, rate, n) for n in range(1, _span(sheet, spec, flows) + 1)
    )
    volume = part.gather(formulas.volume_sum, [year.discounted for year in years])
    alternatives = tuple(
        _cost(part.part(f"a{n}", f"alternativa {n}"), brief, each, search, rate, tariff, volume)
        for n, each in enumerate(spec.alternatives, 1)
    )
    best = min(alternatives, key=lambda each: (not each.holds, each.total.value))
    is_open = any(not run.spec.is_sized for run in brief.layout.runs)
    decides = is_open and brief.spec.diameter_rule is DiameterRule.ECONOMIC
    return Comparison(years, volume, alternatives, best, decides)


def _span(sheet: Sheet, spec: Economy, flows: Flows | None) -> int:
    if spec.years:
        return int(sheet.take(spec.years).value)
    if flows and max(flows.projection.years, default=0):
        return max(flows.projection.years)
    return int(sheet.take(Quantity("n", "Período da análise", "anos").given(20, ADOPTED)).value)


def _year(sheet: Sheet, brief: Brief, flows: Flows | None, rate: Value, year: int) -> Year:
    calendar = flows.projection.spec.calendar if flows else Calendar()
    name = as_typed([calendar.after(year)])
    here = sheet.part("economia").part(f"ano{year}", f"ano {name}")
    number, people = here.take(_YEAR.given(year, _COUNT)), None
    if flows and flows.consumption and _serves_people(brief, flows):
        people = flows.projection.project(here, number)[-1]
        volume = here.compute(
            formulas.yearly_volume,
            P=people,
            q=flows.consumption.per_capita_at(year),
            Qesp=flows.consumption.special,
            a=[brief.supply.allowance] if brief.supply.allowance else [],
        )
    else:
        supply = brief.supply
        varies = len({each.value for each in supply.flow.values()}) > 1  # with the hours
        flow = supply.flow[standing_for(year, supply.flow)] if varies else brief.design_flow
        hours = supply.schedule.take(sheet, year)
        volume = here.compute(formulas.yearly_volume_of_flow, Q=flow, t=hours)
    discounted = here.compute(formulas.discounted_volume, V=volume, r=rate, n=number)
    return Year(name, number, people, volume, discounted)


def _serves_people(brief: Brief, flows: Flows) -> bool:
    """Whether the flow comes from the population, be it through the mains upstream."""
    means = {draw.mean for draw in flows.draws.values()}
    return not means.isdisjoint(ancestry([brief.design_flow]))


def _investment_year(sheet: Sheet, year: Moment) -> Value:
    if not year.is_year:
        return sheet.take(year.named("i", "Ano do investimento"))
    typed = sheet.take(year.named("t_i", "Ano do investimento"))
    years = years_into_plan.named("i", "Anos até o investimento")
    return sheet.compute(years, th=typed, t0=sheet.trace.values["populacao.t0"])


def _cost(
    sheet: Sheet,
    brief: Brief,
    spec: Alternative,
    search: Search,
    rate: Value,
    tariff: Value,
    volume: Value,
) -> Costed:
    layout, design, station = brief.layout, brief.supply.design, brief.spec.station
    assert station is not None  # the spec asks for it
    priced = priced_reaches(brief.spec.reaches)
    free = [run for run in layout.runs if any(run.spec is reach for reach in priced)]
    candidates = {
        run: (spec.applied_to(run.spec) if run in free else run.spec).candidates()
        for run in layout.piped_runs
        if run in free or not run.fixed
    }
    picks = search(
        {run: first_pick(sheet, brief, run, pipes, None) for run, pipes in candidates.items()}
    )
    piping = lay_picks(sheet, brief, picks, {})
    duty = System(brief, piping, {}).duty(sheet, brief.design_flow, design)
    assert duty.head is not None

    price = sheet.take(spec.price)
    lengths = [run.length for run in free if run.length]
    pipe_cost = sheet.compute(formulas.pipe_cost.rounded(_CENTAVO), c=price, L=lengths)
    eta = sheet_for(sheet.trace, brief.spec.station_id(brief.id)).take(station.efficiency)
    energy = sheet.compute(
        formulas.energy_cost.rounded(_CENTAVO), V=volume, H=duty.head, eta=eta, tariff=tariff
    )
    others = [sheet.take(spec.station_cost)] if spec.station_cost else []
    years = []
    for year, amount in spec.investments.items():
        here = sheet.part(f"ano{year.horizon}", f"ano {as_typed([year.horizon])}")
        years.append(when := _investment_year(here, year))
        discounted = formulas.discounted_cost.rounded(_CENTAVO)
        others.append(here.compute(discounted, C=here.take(amount), r=rate, n=when))
    total = sheet.compute(formulas.present_cost, Ct=pipe_cost, Ce=energy, Ci=others)
    holds = all(picks[run].holds for run in free)
    return Costed(
        picks=picks,
        pipe=piping[free[0]],
        holds=holds,
        duty=duty,
        price=price,
        pipe_cost=pipe_cost,
        efficiency=eta,
        energy_cost=energy,
        investment_years=tuple(years),
        other_costs=tuple(others),
        total=total,
    )
