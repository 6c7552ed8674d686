"""The population to be served, and what it consumes."""

from collections.abc import Iterator
from enum import StrEnum

from memorial.formulas.sources import ADOPTED, NBR_12218
from memorial.problems import Problem
from memorial.spec.readers import ListOf, MapOf, Measure
from memorial.spec.section import REQUIRED, Section, key, measure, remarks, word
from memorial.trace import YEAR, Datum, Quantity

HORIZON = Measure(
    Quantity("n", "Horizonte de projeto", "anos"), at_least=0, at_most=100, whole=True
)
MOST_HORIZONS = 12
_USUAL_HORIZON = HORIZON.quantity.given(20, ADOPTED)
_YEAR = Measure(Quantity("t", "Ano", precision=YEAR), at_least=1800, at_most=2200, whole=True)
_PEOPLE = Measure(Quantity("P", "População de projeto", "hab"), above=0, at_most=1e8, whole=True)
_PER_CAPITA = Measure(
    Quantity("q", "Consumo per capita", "L/hab·dia", id="per_capita"),
    at_least=1,
    at_most=5000,
    bare=True,
)


class Method(StrEnum):
    GEOMETRIC = "geometrico"
    ARITHMETIC = "aritmetico"
    LOGISTIC = "logistico"
    GIVEN = "informado"


class Population(Section):
    method: Method = word("metodo", Method, "Método de projeção", Method.GEOMETRIC)
    initial: Datum | None = measure(
        "inicial", Quantity("P_0", "População inicial", "hab"), above=0, at_most=1e8, whole=True
    )
    households: Datum | None = measure(
        "domicilios", Quantity("N", "Número de domicílios"), above=0, at_most=1e8, whole=True
    )
    occupancy: Datum | None = measure(
        "habitantes_por_domicilio",
        Quantity("d", "Habitantes por domicílio", "hab"),
        above=0,
        at_most=50,
        bare=True,
    )
    rate: Datum | None = measure(
        "taxa", Quantity("i", "Taxa de crescimento anual", "%"), at_least=-10, at_most=25
    )
    increment: Datum | None = measure(
        "incremento", Quantity("a", "Incremento anual", "hab/ano"), at_most=1e7, bare=True
    )
    first_year: Datum | None = key("ano_inicial", _YEAR, "Ano em que começa o plano")
    censuses: dict[Datum, Datum] = key(
        "censos", MapOf(_YEAR, _PEOPLE), "População de cada censo", {}
    )
    given: dict[Datum, Datum] = key(
        "valores",
        MapOf(HORIZON, _PEOPLE, MOST_HORIZONS),
        "População de cada horizonte, no método informado",
        {},
    )
    listed_horizons: tuple[Datum, ...] = key(
        "horizontes",
        ListOf(HORIZON, MOST_HORIZONS),
        "Horizontes de projeto; sem eles, 20 anos",
        (),
    )
    remarks: str = remarks()

    @property
    def horizons(self) -> list[Datum]:
        listed = self.listed_horizons or tuple(self.given) or (_USUAL_HORIZON,)
        return sorted(listed, key=lambda horizon: horizon.number)

    def problems(self) -> Iterator[Problem]:
        years = [horizon.number for horizon in self.listed_horizons]
        if len(set(years)) < len(years):
            yield self.problem("listed_horizons", "«horizontes» repete um horizonte.")
        if self.has("households") != self.has("occupancy"):
            yield from self.needs("households", "ele multiplica os habitantes por domicílio")
            yield from self.needs("occupancy", "ele multiplica o número de domicílios")
        if self.has("households"):
            yield from self.refuses("initial", "a população inicial já vem dos domicílios")
        if self.method is Method.GIVEN:
            yield from self._given_problems()
            return
        yield from self.refuses("given", "use «metodo: informado»")
        if self.censuses and not (self.initial or self.households):
            yield from self.needs("first_year", "os horizontes contam a partir dele")
        if self.method is Method.LOGISTIC:
            yield from self._logistic_problems()
        else:
            yield from self._rate_problems()

    def _given_problems(self) -> Iterator[Problem]:
        yield from self.needs("given", "informe a população de cada horizonte, como «20: 2538 hab»")
        yield from self.refuses("rate increment censuses", "a população é informada, não projetada")
        known = {horizon.number for horizon in self.given}
        for horizon in self.listed_horizons:
            if self.given and horizon.number not in known:
                yield self.problem("given", f"falta em «valores» o horizonte {horizon.number}.")

    def _rate_problems(self) -> Iterator[Problem]:
        geometric = self.method is Method.GEOMETRIC
        own, other = ("rate", "increment") if geometric else ("increment", "rate")
        yield from self.refuses(other, f"o método {self.method} usa «{self.key_of(own)}»")
        if len(self.censuses) < 2:
            yield from self.needs(own, "sem dois censos em «censos», o crescimento é um dado")
        if not (self.households or self.censuses):
            yield from self.needs("initial", "informe-a, ou «domicilios», ou «censos»")

    def _logistic_problems(self) -> Iterator[Problem]:
        yield from self.refuses("rate increment initial households", "a curva vem só dos censos")
        rows = sorted((year.number, people.number) for year, people in self.censuses.items())
        if len(rows) != 3 or rows[1][0] - rows[0][0] != rows[2][0] - rows[1][0]:
            yield self.problem(
                "censuses", "o método logístico pede três censos igualmente espaçados."
            )
            return
        first, second, third = (people for _, people in rows)
        if not (first < second < third and first * third < second * second):
            yield self.problem(
                "censuses",
                "estes censos não admitem o método logístico: a população deve crescer, e a uma "
                "taxa cada vez menor. Use o método geométrico ou o aritmético.",
            )


class Demand(Section):
    per_capita: Datum | dict[Datum, Datum] = key(
        "per_capita",
        MapOf(HORIZON, _PER_CAPITA, MOST_HORIZONS, or_one=True),
        "Consumo per capita, único ou por horizonte",
        REQUIRED,
    )
    k1: Datum = measure(
        "k1",
        Quantity("K_1", "Coeficiente do dia de maior consumo", id="k1"),
        ("1.2", NBR_12218),
        at_least=1,
        at_most=5,
    )
    k2: Datum = measure(
        "k2",
        Quantity("K_2", "Coeficiente da hora de maior consumo", id="k2"),
        ("1.5", NBR_12218),
        at_least=1,
        at_most=10,
    )
    special: Datum | None = measure(
        "vazao_especial", Quantity("Q_esp", "Vazão especial", "L/s"), at_least=0, at_most=1e5
    )
