"""Habits of the calculator and of Excel that pass the check of dimensions and give a wrong number.

We convert units, so a formula that also does it by hand would do it twice; and a bare number is
a fraction or radians, whatever stands beside it.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from memorial.sizing.calculations.coherence import Reading
from memorial.spec.calculations.phrase import Phrase, names_in
from memorial.trace import compounds
from memorial.trace.dimensions import Scale, scale_of
from memorial.trace.expr import PI, Argument, Binary, Call, Expr, Negative

TRIGONOMETRIC, INVERSE = ("sen", "cos", "tg"), ("asen", "acos", "atg")
_OF_TIME, _OF_ANGLES = (86.4, 1440, 3600, 86400), (90, 180, 360)
#: Beside a head, a factor beyond these is taken for water's weight: 9,81, 10, 75, 102, 1000.
_SLIGHT = (0.2, 5)
_MOST_COMBINED = 8
_WAYS_OUT = (
    "Tire-o; ou, para fazer a conta à sua maneira, diga em «unidades» a unidade de cada operando. "
    "Se ele é mesmo um coeficiente, declare-o num passo «dado»."
)

#: The factors of a product, each with its exponent.
Factors = list[tuple[Expr, float]]


def refuse_slips(reading: Reading, side: Expr, unit: str | None, target: Scale | None) -> None:
    """`target` is the scale of the result's `unit`."""
    phrase, in_degrees = reading.phrase, "°" in (unit, *map(reading.units.get, names_in(side)))
    has_time = any(reading.scale(name).dimension["[time]"] for name in names_in(side))
    for factors, is_a_term in _products(reading, side, True):
        bare = [(node, number, power) for node, power in factors if (number := _bare(phrase, node))]
        for node, number, _ in bare:
            told = f"o número {phrase.quoted(node)} parece"
            if number in _OF_ANGLES and in_degrees:
                message = f"{told} ser em graus. Escreva {number:g}°, ou tire a conversão"
                raise phrase.refuse(node, f"{message}: o memorial já passa os ângulos a radianos.")
            is_weight = reading.pressures and not _SLIGHT[0] < number < _SLIGHT[1]
            if is_weight or (number in _OF_TIME and has_time):
                raise phrase.refuse(
                    node, f"{told} converter unidades, o que o memorial já faz. {_WAYS_OUT}"
                )
        sizes = [reading.of(node).size ** power for node, power in factors]
        whole = [math.prod(sizes) / target.size] if target and is_a_term else []
        if node_at_fault := _converting(bare, [*sizes, *whole]):
            told = f"o número {phrase.quoted(node_at_fault)} parece converter unidades"
            raise phrase.refuse(node_at_fault, f"{told}, o que o memorial já faz. {_WAYS_OUT}")
    for node in side.walk():
        if isinstance(node, Binary) and node.operator in "+−":
            refuse_bare_neighbours(reading, node.children(), is_a_sum=True)
        elif isinstance(node, Call) and node.function in ("máx", "mín"):
            refuse_bare_neighbours(reading, node.arguments)


def refuse_bare_neighbours(
    reading: Reading, nodes: Sequence[Expr], *, is_a_sum: bool = False, unit: str = ""
) -> None:
    """Beside 3 % or 30°, a bare 5 would be 500 % or 286°. But `1 + i` is what it seems.

    `unit` is that of the result, which stands beside a lone number too.
    """
    beside = (unit, *(reading.unit_of(each) for each in nodes if reading.of(each).is_number))
    unit = next((each for each in beside if scale_of(each, as_height=True).size != 1), "")
    for node in nodes if unit else ():
        number = _bare(reading.phrase, node.operand if isinstance(node, Negative) else node)
        if unit == "%" and is_a_sum:
            is_doubtful = number == 100
        else:
            is_doubtful = number > (unit == "%") and not (is_a_sum and number == 1)
        if is_doubtful:
            typed = reading.phrase.quoted(node)
            spelled = typed[1:-1] + ("°" if unit == "°" else f" {unit}")
            message = (
                f"falta a unidade de {typed}, ao lado de um valor em {unit}. Escreva {spelled}."
            )
            raise reading.phrase.refuse(node, message)


def refuse_bare_angles(
    phrase: Phrase, side: Expr, operands: Mapping[str, str], figures: Mapping[str, float]
) -> None:
    """`sen(30)` would be of 30 radians."""
    for node in side.walk():
        if not (isinstance(node, Call) and node.function in TRIGONOMETRIC):
            continue
        (angle,) = node.arguments
        names = names_in(angle)
        if _is_in_radians(angle) or any(operands[name] in compounds.ANGLES for name in names):
            continue
        if any(abs(figures[name]) > 2 * math.pi and not operands[name] for name in names):
            message = f"{phrase.quoted(angle)} não tem unidade, e seria tomado em radianos."
            raise phrase.refuse(angle, f"{message} Dê o ângulo em graus, como 30°, ou em rad.")


def refuse_empirical_slips(
    phrase: Phrase, side: Expr, bound: Mapping[str, str], operands: Mapping[str, str], unit: str
) -> None:
    """A percentage that `unidades` leaves out is already a fraction, and acos gives radians."""
    for node in side.walk():
        if isinstance(node, Binary) and node.operator in "/−+":
            pair = [each for each in node.children() if isinstance(each, Argument)]
            loose = [n.name for n in pair if operands[n.name] == "%" and n.name not in bound]
            if loose and any(_bare(phrase, each) == 100 for each in pair):
                message = f"«{loose[0]}» entra como fração. Tire o 100, ou ponha em «unidades»"
                raise phrase.refuse(node, f"{message} «{loose[0]}: '%'».")
    inverse = next((n for n in side.walk() if isinstance(n, Call) and n.function in INVERSE), None)
    if unit == "°" and inverse and PI not in side.walk():
        message = f"{phrase.quoted(inverse)} dá radianos. Para graus, multiplique por 180 / π."
        raise phrase.refuse(inverse, message)


def _is_in_radians(angle: Expr) -> bool:
    return any(n == PI or (isinstance(n, Call) and n.function in INVERSE) for n in angle.walk())


def _bare(phrase: Phrase, node: Expr) -> float:
    """Zero for anything but a number without a unit."""
    literal = phrase.literal(node)
    return float(literal.number) if literal and not literal.unit else 0


def _converting(bare: Sequence[tuple[Expr, float, float]], sizes: Sequence[float]) -> Expr | None:
    """The first of some numbers that together make one of these sizes."""
    far = [size for size in sizes if 0 < size < math.inf and abs(math.log(size)) > 0.2]
    for count in (1, 2, 3):
        for some in combinations(bare[:_MOST_COMBINED], count):
            log = sum(power * math.log(number) for _, number, power in some)
            is_of_ten = all(math.log10(number) % 1 == 0 for _, number, _ in some)  # for 9,81
            if any(abs(log - math.log(size)) < (0.021 if is_of_ten else 0.001) for size in far):
                return some[0][0]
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
