"""Adopting a round or a commercial figure, and reading one from a table of bands."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from memorial.problems import Location, refuse
from memorial.sizing.calculations.bare_numbers import refuse_doubtful
from memorial.sizing.calculations.checks import RELATIONS
from memorial.sizing.calculations.coherence import UNIT_KEY, in_words
from memorial.sizing.calculations.desk import Desk, designers, quantity_of
from memorial.sizing.calculations.names import Series, last
from memorial.sizing.calculations.parts import BandRow, BandTable, Comparison, Working
from memorial.sizing.unit import Horizon
from memorial.spec.calculations.phrase import Phrase
from memorial.spec.calculations.readers import are_comparable
from memorial.spec.calculations.steps import Adoption, LookUp
from memorial.trace import Check, Choice, Condition, Datum, Quantity, Source, Value, numbers, units
from memorial.trace.check import Relation
from memorial.trace.sheet import as_printed, spelled

#: By the relation that is asked of the figure: which is taken, and how it stands to the need.
_WORDS = {
    "≥": ("Menor", "não inferior a"),
    ">": ("Menor", "superior a"),
    "≤": ("Maior", "não superior a"),
    "<": ("Maior", "inferior a"),
}
#: The same relation seen from the need, and its opposite.
_OF_THE_NEED: dict[str, tuple[Relation, Relation]] = {
    "≥": ("≤", ">"),
    ">": ("<", "≥"),
    "≤": ("≥", "<"),
    "<": (">", "≤"),
}


def adopt(desk: Desk, step: Adoption) -> Series:
    """Among `opcoes`, a check says whether any would do; if none does, the nearest is taken."""
    phrase, source = desk.read(step.phrase), designers("critério", step.cites)
    sign, what, own = phrase.relations[0], quantity_of(step), desk.under(step.symbol)
    multiple = _multiple(own, step, source) if step.multiple else None
    unit = multiple.unit if multiple else step.options[0].quantity.unit
    unit = unit if step.unit is None else step.unit
    what = replace(what, unit=unit)
    end = ("mín", "mínimo") if sign in "≥>" else ("máx", "máximo")
    needed = Quantity(_indexed(what, end[0]), f"{what.description} ({end[1]})", id="necessario")
    asker = "o múltiplo é" if multiple else "cada opção é"
    options = [] if multiple else _options(step, what, source)
    needs = own.amount(phrase, phrase.sides[1], needed, source, unit, asker)
    made, checks, id = {}, dict[Horizon, Check](), f"{step.symbol}_opcoes"
    for horizon, need in needs.items():
        sheet = desk.sheet.at(horizon)
        offered = _around(need, multiple, what, source, phrase.where) if multiple else options
        adopted, provisos = _first_to_do(offered if sign in "≥>" else offered[::-1], sign, need)
        shown = numbers.with_unit(numbers.spell(_telling(need, provisos, unit)), unit)
        among = f"múltiplo de {multiple.spelled(unit)}" if multiple else _listed(options)
        rule = f"{_WORDS[sign][0]} {among}, {_WORDS[sign][1]} {shown}"
        if not Condition(need, _OF_THE_NEED[sign][0], _in_unit_of(need, adopted)).holds:
            rule = f"Nenhum {among} é {sign} {shown}; toma-se o mais próximo"
        depends = [need, multiple] if multiple else [need]
        value = sheet.choose(adopted, Choice(rule, spelled(adopted)), depends)
        made[horizon] = sheet.provided(value, *provisos)
        if bool(need.unit) != bool(unit):
            refuse_doubtful(need, multiple or value, phrase.where)
        if not multiple:
            advice = "Nenhuma das opções basta."
            checks[horizon] = sheet.check(
                id, what.description, value, RELATIONS[sign], need, advice=advice
            )
    desk.shown.append(Working(made))
    _keep(desk, id, source, checks)
    return made


def _keep(desk: Desk, id: str, source: Source, checks: dict[Horizon, Check]) -> None:
    """One check at each horizon, which only the table of checks shows."""
    if checks:
        desk.unshown.append(Comparison(source.name, checks))
        words = next(iter(checks.values())).description
        desk.warn_of_other_horizons(id, words, checks, "Não verificado")


def _multiple(desk: Desk, step: Adoption, source: Source) -> Value:
    assert step.multiple
    phrase, what = desk.read(step.multiple), quantity_of(step)
    named = Quantity(f"Δ{what.symbol}", f"{what.description} (múltiplo)", id="multiplo")
    value = _fixed(desk, phrase, named, source, step.unit, bare=True)
    if value.value <= 0:
        raise refuse(phrase.where, f"o múltiplo deve ser maior que zero, e é {value.spelled()}.")
    return value


def _fixed(
    desk: Desk,
    phrase: Phrase,
    what: Quantity,
    source: Source,
    unit: str | None,
    asker: str = UNIT_KEY,
    *,
    bare: bool = False,
) -> Value:
    """One figure for all horizons. If `bare`, a number without a unit is in this one."""
    series = desk.amount(phrase, phrase.sides[0], what, source, unit, asker, bare=bare)
    if None not in series:
        message = f"«{phrase.text}» varia com o horizonte, e aqui cabe um só valor."
        raise refuse(phrase.where, f"{message} Cite o de um horizonte: «{last(series).id}».")
    return series[None]


def _indexed(what: Quantity, index: str) -> str:
    return f"{what.symbol}{',' if '_' in what.symbol else '_'}{index}"


def _options(step: Adoption, what: Quantity, source: Source) -> list[Datum]:
    for option in step.options:
        if not are_comparable(own := option.quantity.unit, what.unit):
            sides = f"uma {in_words(what.unit)}, e outra {in_words(own)}"
            raise refuse(step.where("options"), f"as opções são de grandezas diferentes: {sides}.")
    figures = {_converted(each.number, each.quantity.unit, what.unit) for each in step.options}
    return [what.given(number, source) for number in sorted(figures)]


def _converted(number: Decimal, source: str, target: str) -> Decimal:
    factor = units.factor(source, target)
    return number if factor == 1 else Decimal(f"{float(number) * factor:.14g}")


def _as_given(value: Value, unit: str) -> Decimal:
    """With the zeros that it was typed with."""
    shown = value.printed(unit)
    return shown if float(shown) == value.to(unit) else Decimal(f"{value.to(unit):.14g}")


def _around(
    need: Value, multiple: Value, what: Quantity, source: Source, where: Location
) -> list[Datum]:
    size = _as_given(multiple, what.unit)
    count = math.floor(need.to(what.unit) / float(size))
    if abs(count) > 1e8:
        message = f"o múltiplo, {multiple.spelled()}, é pequeno demais para {need.spelled()}."
        raise refuse(where, message)
    return [what.given(size * each, source) for each in range(count - 2, count + 4)]


def _in_unit_of(need: Value, option: Datum) -> float:
    return option.value * units.factor(option.quantity.unit, need.unit)


def _first_to_do(options: Sequence[Datum], sign: str, need: Value) -> tuple[Datum, list[Condition]]:
    """With what keeps it the first; or the last, if none does."""
    does, fails = _OF_THE_NEED[sign]
    provisos: list[Condition] = []
    for option in options[:-1]:
        if (condition := Condition(need, does, _in_unit_of(need, option))).holds:
            return option, [*provisos, condition]
        provisos = [replace(condition, relation=fails)]
    return options[-1], provisos


def _telling(need: Value, provisos: Sequence[Condition], unit: str) -> Decimal:
    """With digits enough to tell it from its neighbours: 1,2504 is no 1,25."""
    figures = [need.printed(unit), *(each.printed(unit)[0] for each in provisos)]
    return max(figures, key=numbers.places_of)


def _listed(options: Sequence[Datum]) -> str:
    figures = "; ".join(numbers.spell(as_printed(each)) for each in options)
    return f"valor da lista ({numbers.with_unit(figures, options[0].quantity.unit)})"


def look_up(desk: Desk, step: LookUp) -> Series:
    """Beyond a last band that is closed, its figure is taken, and a check fails."""
    phrase, source = desk.read(step.by), designers("critério", step.cites)
    what, own = quantity_of(step), desk.under(step.symbol)
    entry = Quantity("valor", f"{what.description} (entrada da tabela)", id="conforme")
    keys = own.amount(phrase, phrase.sides[0], entry, source)
    ends, figures = _bands(own, step, last(keys), source)
    what = replace(what, unit=figures[0].unit if step.unit is None else step.unit)
    made, checks, index = {}, dict[Horizon, Check](), 0
    id, words = f"{step.symbol}_tabela", f"{what.description}: alcance da tabela"
    for horizon, key in keys.items():
        refuse_doubtful(key, ends[-1], phrase.where)
        sheet, fits = desk.sheet.at(horizon), (Condition(key, "≤", end).holds for end in ends)
        index = min(next((n for n, holds in enumerate(fits) if holds), len(ends)), len(figures) - 1)
        provisos = [Condition(key, ">", ends[index - 1])] if index else []
        provisos += [Condition(key, "≤", ends[index])] if index < len(figures) - 1 else []
        shown = numbers.with_unit(numbers.spell(_telling(key, provisos, key.unit)), key.unit)
        rule = f"Faixa da tabela que contém {shown}"
        if len(ends) == len(figures):
            advice = "O valor passa da última faixa da tabela, que foi usada no lugar da que falta."
            checks[horizon] = sheet.check(id, words, key, "≤", ends[-1], advice=advice)
            rule = rule if Condition(key, "≤", ends[-1]).holds else "Última faixa, já ultrapassada"
        datum = what.given(_as_given(figures[index], what.unit), source)
        value = sheet.choose(datum, Choice(rule, spelled(datum)), [key, figures[index]])
        made[horizon] = sheet.provided(value, *provisos)
    rows = zip([None, *ends], [*ends, None], figures, strict=False)
    table = tuple(BandRow(*row, n == index) for n, row in enumerate(rows))
    desk.shown.extend([BandTable(last(keys), last(made), table), Working(made)])
    _keep(desk, id, source, checks)
    return made


def _bands(desk: Desk, step: LookUp, key: Value, source: Source) -> tuple[list[Value], list[Value]]:
    what, ends, figures = quantity_of(step), list[Value](), list[Value]()
    for number, band in enumerate(step.bands, 1):
        own, said = desk.under(f"faixa{number}"), f"{what.description}, faixa {number}"
        if band.end:
            end = Quantity("lim", f"{said} (fim)", id="ate")
            ends.append(_fixed(own, desk.read(band.end), end, source, key.unit, "«conforme» é"))
        unit = figures[0].unit if figures and step.unit is None else step.unit
        figure, is_declared = replace(what, description=said, id="valor"), step.unit is not None
        asker = UNIT_KEY if is_declared else "a primeira faixa dá"
        phrase = desk.read(band.figure)
        figures.append(_fixed(own, phrase, figure, source, unit, asker, bare=is_declared))
    for band, (lower, upper) in zip(step.bands[1:], pairwise(ends), strict=False):
        if not Condition(upper, ">", lower).holds:
            order = f"{upper.spelled()} não passa de {lower.spelled()}, da faixa anterior"
            raise refuse(band.where("end"), f"as faixas vão em ordem crescente, e {order}.")
    return ends, figures
