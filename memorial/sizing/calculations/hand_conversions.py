"""We convert units, so a formula that also does it by hand would do it twice.

Dimensions cannot tell: `P * q / 86400` is a flow either way. So a bare number is refused where it
is a factor between the units at hand, or one of the trade's well-known ones. This is a net for the
usual slips, and no proof.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from memorial.sizing.calculations.coherence import Reading
from memorial.spec.calculations.phrase import names_in
from memorial.trace import numbers, units
from memorial.trace.compounds import factors_of, mixes_turns
from memorial.trace.dimensions import Scale
from memorial.trace.expr import PI, Binary, Call, Expr, Negative

_OF_POWER = (735, 735.5, 736, 745.7, 746, 0.735, 0.7355, 0.736, 0.746, 1.36)
_OF_PUMPS = (75, 76, 102, 270, 273.7, 274, 367, 367.1)
#: By the simple units that bring them to mind, in an operand or in the result.
_WELL_KNOWN = {
    ("s", "min", "h", "dia"): (86.4, 1440, *range(3600, 86401, 3600)),
    ("km",): (1000,),
    ("mês",): (30, 720),
    ("ano",): (365, 8760),
    ("rpm",): (30, 60, 120, 716, 716.2, 9549, 9550),
    ("cv", "hp", "kW", "W"): (*_OF_POWER, *_OF_PUMPS),
}
_OF_WATER = (9.8, 9.81, 10, 1000, 9800, 9810, 10000)
_OF_ANGLES = (90, 180, 360)
_MOST_COMBINED = 7
#: As a logarithm: a factor nearer to 1 than this is as likely a margin.
_FAR = 0.2
_WAYS_OUT = (
    "Se é conversão, tire-o, ou diga em «unidades» como entra cada operando. Se ele tem unidade, "
    "escreva-a, como em 24 h. Se é um coeficiente, declare-o num passo «dado»."
)

#: The factors of a product, each with its exponent.
Factors = list[tuple[Expr, float]]


@dataclass(frozen=True)
class _Bare:
    node: Expr
    number: float
    power: float
    #: How far, as a share, it may be from what it was rounded from: 0,74 for 0,7355; 10 for 9,81.
    slack: float


def refuse_hand_conversions(
    reading: Reading, side: Expr, unit: str, target: Scale | None, *, is_asked: bool
) -> None:
    """`target` is the scale of the result's `unit`, which `is_asked` for, or else is our pick."""
    phrase, own = reading.phrase, [reading.units[name] for name in names_in(side)]
    simple = {name for each in (unit, *own) for name, _ in factors_of(each)}
    known = [n for names, usual in _WELL_KNOWN.items() if simple & {*names} for n in usual]
    known += _OF_WATER if reading.pressures else ()
    for factors, is_a_term in _products(reading, side, True):
        bare = list(_bare_among(reading, factors))
        for each in bare:
            if each.number in _OF_ANGLES and "°" in simple:
                told = f"o número {phrase.quoted(each.node)} parece ser em graus."
                advice = "ou tire a conversão: o memorial já passa os ângulos a radianos."
                raise phrase.refuse(each.node, f"{told} Escreva {each.number:g}°, {advice}")
        logs = [power * math.log(reading.of(node).size) for node, power in factors]
        logs += [-math.log(target.size)] if target and is_a_term else []
        if target and is_a_term and not (is_asked or target.is_number):
            _refuse_another_unit(reading, bare, sum(logs), unit)
        well_known = next((each for each in bare if each.number in known), None)
        if target and is_a_term and abs(sum(logs)) < 1e-9:  # it is in the result's unit already
            bare = [each for each in bare if not is_asked and each.number != 10]
        if suspect := well_known or _matching(bare, logs):
            told = f"o número {phrase.quoted(suspect.node)} parece converter unidades"
            raise phrase.refuse(suspect.node, f"{told}, o que o memorial já faz. {_WAYS_OUT}")
    if PI not in side.walk() and mixes_turns(unit, *own):
        message = "rpm e Hz contam voltas, e uma volta tem 2π rad. Faça antes a conta: 2 * π * n."
        raise phrase.refuse(side, message)


def _refuse_another_unit(reading: Reading, bare: Sequence[_Bare], log: float, unit: str) -> None:
    """With no unit asked, `Q / 3,6` stays in m³/h, and is meant in L/s.

    `log` is that of the factor from the product's own unit to `unit`.
    """
    is_a_pressure = units.kind_of(unit) == "pressão"
    for each in bare:
        if each.number == 0.1 or (each.number == 10 and not is_a_pressure):  # a tenth of it
            continue
        for other in units.alike(unit):
            total = log + math.log(units.factor(unit, other))
            if abs(total) > _FAR and abs(each.power * math.log(each.number) - total) < each.slack:
                told = f"o número {reading.phrase.quoted(each.node)} parece converter para {other}"
                advice = "Se é conversão, tire-o; e, em todo caso, diga a «unidade» do resultado."
                raise reading.phrase.refuse(each.node, f"{told}, o que o memorial já faz. {advice}")


def _bare_among(reading: Reading, factors: Factors) -> Iterator[_Bare]:
    for node, power in factors:
        if (literal := reading.phrase.literal(node)) and literal.number and not literal.unit:
            number, places = float(literal.number), numbers.places_of(literal.number)
            slack = min(0.5 * 10**-places / number, 0.02) if number > 20 or places > 1 else 0
            slack *= power > 0 or number > 1  # 0,74 divides as an efficiency does
            yield _Bare(node, number, power, 0.021 if _is_of_ten(number) else slack + 0.001)


def _is_of_ten(number: float) -> bool:
    return math.log10(number) % 1 == 0


def _is_plain(number: float) -> bool:
    """As the steps of a conversion are. Coefficients such as 1,2 and 3 make 3,6 by chance."""
    return number != 1 and (number >= 9.8 or number in (3.6, 0.736) or _is_of_ten(number))


def _merged_in(number: float) -> tuple[float, ...]:
    """The 4 of 4·Q/(π·D²) is often merged with a thousand, and its π too, as in 353,7 and 18,8."""
    if number % 100 == 0:
        return 2, 4
    is_a_constant = number % 10 if number > 100 else number > 10 and number % 1
    return (4 / math.pi, math.sqrt(4 / math.pi)) if is_a_constant else ()


def _matching(bare: Sequence[_Bare], logs: Sequence[float]) -> _Bare | None:
    """The first of some numbers that together make the factor of some of the units."""
    sums = {0.0}
    for log in [each for each in logs if abs(each) > 1e-9][-_MOST_COMBINED:]:
        sums |= {round(total + log, 9) for total in sums}
    far = [total for total in sums if abs(total) > _FAR]
    plain = [each for each in bare if _is_plain(each.number)][:_MOST_COMBINED]
    for count in (1, 2, 3):
        for some in combinations(bare if count == 1 else plain, count):
            log, slack = sum(b.power * math.log(b.number) for b in some), max(b.slack for b in some)
            merged = (1, *_merged_in(some[0].number)) if count == 1 else (1,)
            if any(abs(log - math.log(k) - total) < slack for k in merged for total in far):
                return some[0]
    return None


def _products(reading: Reading, node: Expr, is_a_term: bool) -> Iterator[tuple[Factors, bool]]:
    """Each product in the formula, and whether it is a term of the result itself."""
    if isinstance(node, Binary) and node.operator in "+−":
        for term in node.children():
            yield from _products(reading, term, is_a_term)
        return
    factors = list(_factors(reading, node, 1))
    yield factors, is_a_term
    for factor, _ in factors:
        keeps_the_unit = isinstance(factor, Call) and factor.function in ("máx", "mín", "abs")
        for inner in factor.children():
            yield from _products(reading, inner, is_a_term and keeps_the_unit and not factors[1:])


def _factors(reading: Reading, node: Expr, power: float) -> Iterator[tuple[Expr, float]]:
    match node:
        case Negative():
            yield from _factors(reading, node.operand, power)
        case Binary(operator="×" | "/"):
            yield from _factors(reading, node.left, power)
            yield from _factors(reading, node.right, power if node.operator == "×" else -power)
        case Binary(operator="^") if (exponent := reading.exponent(node)) is not None:
            yield from _factors(reading, node.left, power * exponent)
        case Call(function="√"):
            yield from _factors(reading, node.arguments[0], power / 2)
        case _:
            yield node, power
