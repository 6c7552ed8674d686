"""The population at each horizon."""

from collections.abc import Callable
from dataclasses import dataclass

from memorial.formulas import population as formulas
from memorial.problems import refuse
from memorial.sizing.search import trying
from memorial.sizing.unit import Horizon
from memorial.spec.demand import Method, Population
from memorial.spec.horizons import HORIZON, Moment, named
from memorial.trace import Kind, Sheet, Source, Trace, Value

_FIRST_DAY = Source("a população diminui, e o primeiro dia governa")

#: The population so many years into the plan, with the steps that lead to it.
Projector = Callable[[Sheet, Value], tuple[Value, ...]]


@dataclass(frozen=True)
class Census:
    year: Value
    people: Value


@dataclass(frozen=True)
class Projection:
    spec: Population
    censuses: tuple[Census, ...]
    first_year: Value | None
    initial: Value | None
    fitting: tuple[Value, ...]  # what is computed once: the rate, the curve's constants
    years: dict[int, Value]  # none for a fixed population, whose steps are under None
    steps: dict[Horizon, tuple[Value, ...]]  # the last is the population
    project: Projector
    start: int  # the year of the plan where the curve begins: negative at an earlier census

    @property
    def people(self) -> dict[Horizon, Value]:
        return {horizon: steps[-1] for horizon, steps in self.steps.items()}

    @property
    def typed_people(self) -> list[Value]:
        return [each for each in self.people.values() if each.kind is Kind.INPUT]

    @property
    def later_horizons(self) -> list[int]:
        """All but the start of the plan."""
        return [year for year in self.years if year]

    def curve(self) -> dict[int, Value]:
        """Year by year, by the same formulas, for a figure. These values stay out of the trace."""
        sheet = Sheet(Trace(), "populacao", "População")
        return {
            year: self.project(*trying(sheet, HORIZON.quantity, year))[-1]
            for year in range(self.start, max(self.years) + 1)
        }


def project_population(flows: Sheet, spec: Population) -> Projection:
    sheet = Sheet(flows.trace, "populacao", "População")
    if spec.is_fixed:
        return _fixed(sheet, flows, spec)
    years = {h: _years(flows.at(h), sheet, spec, n) for h, n in spec.horizons.items()}
    censuses, first_year = _censuses(sheet, spec), _first_year(sheet, spec)
    fitting: tuple[Value, ...] = ()
    steps: dict[Horizon, tuple[Value, ...]]
    initial = _initial(sheet, spec)
    if spec.method is Method.GIVEN:
        given = {n.horizon: people for n, people in spec.given.items()}
        steps = {h: (flows.at(h).take(given[h]),) for h in years}
        known = [(years[h], steps[h][-1]) for h in years]
        project = _between(initial, known)
    else:
        if spec.method is Method.LOGISTIC:
            fitting, project = _logistic(sheet, censuses, first_year)
        else:
            fitting, project = _by_rate(sheet, spec, censuses, initial, first_year)
        steps = {horizon: project(flows.at(horizon), n) for horizon, n in years.items()}
    scratch, zero = trying(flows, HORIZON.quantity, 0)
    if project(scratch, zero)[-1].value > steps[min(years)][-1].value * (1 + 1e-9):
        first = spec.calendar.after(0)
        years = {first: flows.at(first).take(HORIZON.quantity.given(0, _FIRST_DAY)), **years}
        steps = {first: project(flows.at(first), years[first]), **steps}
    for horizon in years:
        if steps[horizon][-1].value < 1:
            raise refuse(
                spec.where(), f"a projeção zera a população em {named(horizon)}. Reveja-a."
            )
    start = 0 if initial else min(years)
    if censuses and first_year and not initial:
        base = censuses[0 if spec.method is Method.LOGISTIC else -1]
        start = min(0, round(base.year.value - first_year.value))
    return Projection(spec, censuses, first_year, initial, fitting, years, steps, project, start)


def _fixed(sheet: Sheet, flows: Sheet, spec: Population) -> Projection:
    initial = _initial(sheet, spec)
    assert initial is not None  # the spec asks for it
    growth = [sheet.take(spec.growth)] if spec.growth else []
    steps = (flows.compute(formulas.with_growth, P0=initial, c=growth),)
    return Projection(spec, (), None, initial, (), {}, {None: steps}, lambda here, n: steps, 0)


def _first_year(sheet: Sheet, spec: Population) -> Value | None:
    typed = spec.first_year
    return sheet.take(typed.named("t_0", "Ano inicial do plano")) if typed else None


def _years(here: Sheet, sheet: Sheet, spec: Population, horizon: Moment) -> Value:
    """From the start of the plan, however the horizon was typed."""
    if horizon.is_year and (first_year := _first_year(sheet, spec)):
        return here.compute(formulas.years_into_plan, th=here.take(horizon), t0=first_year)
    return here.take(horizon)


def _censuses(sheet: Sheet, spec: Population) -> tuple[Census, ...]:
    rows = sorted(spec.censuses.items(), key=lambda row: row[0].number)
    censuses = []
    for order, (year, people) in enumerate(rows, 1):
        here = sheet.part(f"censo{year.number}")
        censuses.append(
            Census(
                here.take(year.named(f"t_{order}", f"Ano do {order}º censo", "t")),
                here.take(people.named(f"P_{order}", f"População no censo de {year.number}", "P")),
            )
        )
    return tuple(censuses)


def _initial(sheet: Sheet, spec: Population) -> Value | None:
    if spec.households and spec.occupancy:
        households, occupancy = sheet.take(spec.households), sheet.take(spec.occupancy)
        return sheet.compute(formulas.from_households, N=households, d=occupancy)
    return sheet.take(spec.initial) if spec.initial else None


def _by_rate(
    sheet: Sheet,
    spec: Population,
    censuses: tuple[Census, ...],
    initial: Value | None,
    first_year: Value | None,
) -> tuple[tuple[Value, ...], Projector]:
    """From the initial population if there is one, else from the last census."""
    geometric = spec.method is Method.GEOMETRIC
    fitting: tuple[Value, ...] = ()
    if typed := spec.rate or spec.increment:
        rate = sheet.take(typed)
    else:
        first, last = censuses[0], censuses[-1]
        rate = sheet.compute(
            formulas.geometric_rate if geometric else formulas.arithmetic_rate,
            P1=first.people,
            P2=last.people,
            t1=first.year,
            t2=last.year,
        )
        fitting = (rate,)

    def project(here: Sheet, n: Value) -> tuple[Value, ...]:
        elapsed = () if initial else (_since(here, censuses[-1], first_year, n),)
        base, years = initial or censuses[-1].people, (n, *elapsed)[-1]
        if geometric:
            return (*elapsed, here.compute(formulas.geometric, P0=base, i=rate, n=years))
        return (*elapsed, here.compute(formulas.arithmetic, P0=base, a=rate, n=years))

    return fitting, project


def _logistic(
    sheet: Sheet, censuses: tuple[Census, ...], first_year: Value | None
) -> tuple[tuple[Value, ...], Projector]:
    first, second, third = censuses
    P1, P2 = first.people, second.people
    Ps = sheet.compute(formulas.saturation, P1=P1, P2=P2, P3=third.people)
    a = sheet.compute(formulas.logistic_offset, Ps=Ps, P1=P1)
    b = sheet.compute(formulas.logistic_rate, Ps=Ps, P1=P1, P2=P2, t1=first.year, t2=second.year)

    def project(here: Sheet, n: Value) -> tuple[Value, ...]:
        elapsed = _since(here, first, first_year, n)
        return elapsed, here.compute(formulas.logistic, Ps=Ps, a=a, b=b, n=elapsed)

    return (Ps, a, b), project


def _since(sheet: Sheet, census: Census, first_year: Value | None, n: Value) -> Value:
    assert first_year is not None  # the spec asks for it wherever a census is the base
    return sheet.compute(formulas.years_since_census, t0=first_year, n=n, tc=census.year)


def _between(initial: Value | None, known: list[tuple[Value, Value]]) -> Projector:
    """Given populations are joined by straight lines, and held level beyond the ends."""

    def project(here: Sheet, n: Value) -> tuple[Value, ...]:
        (first, people), *_ = known
        if initial and n.value < first.value:
            return (here.compute(formulas.from_start, P0=initial, P1=people, n1=first, n=n),)
        before = [row for row in known if row[0].value <= n.value] or known[:1]
        after = [row for row in known if row[0].value >= n.value] or known[-1:]
        (n1, P1), (n2, P2) = before[-1], after[0]
        if n1 is n2:
            return (P1,)
        return (here.compute(formulas.interpolated, P1=P1, P2=P2, n1=n1, n2=n2, n=n),)

    return project
