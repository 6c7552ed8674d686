"""A bare number is a fraction, or radians. Where it may be meant otherwise, it is refused."""

import math
from collections.abc import Mapping, Sequence

from memorial.problems import Location, fold, refuse
from memorial.sizing.calculations.angles import INVERSE
from memorial.sizing.calculations.coherence import Reading
from memorial.sizing.calculations.symbols import is_a_stand_in
from memorial.spec.calculations.phrase import Phrase, names_in
from memorial.trace import Value, numbers, units
from memorial.trace.dimensions import scale_of
from memorial.trace.expr import Argument, Binary, Call, Constant, Expr

_EFFICIENCIES = ("rendimento", "eficiencia")


def refuse_bare_terms(reading: Reading, side: Expr) -> None:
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
        number = _bare(reading.phrase, node)
        if unit == "%" and is_a_sum:
            is_doubtful = number == 100
        else:
            is_doubtful = number > (unit == "%") and not (is_a_sum and number == 1)
        if is_doubtful:
            typed = reading.phrase.quoted(node)
            told = f"falta a unidade de {typed}, ao lado de um valor em {unit}."
            is_lone = len(names_in(node)) == 1
            advice = _advice(typed[1:-1], unit) if is_lone else "Escreva-a junto do seu número."
            raise reading.phrase.refuse(node, f"{told} {advice}")


def _advice(figure: str, unit: str) -> str:
    whole = "m/m" if units.kind_of(unit) == "declividade" else ""
    readings = (numbers.with_unit(figure, each) for each in (unit, whole) if each)
    return (
        f"Escreva {' ou '.join(readings)}, conforme o caso."
        if whole
        else f"Escreva {next(readings)}."
    )


def refuse_doubtful(value: Value, limit: Value, where: Location) -> None:
    """Of two values to be compared, one has no unit, and may be in the other's, or in degrees."""
    bare, other = sorted(map(_unconverted, (value, limit)), key=lambda each: bool(each.unit))
    if bare.unit or not bare.value:
        return
    if not other.unit:
        radians, degrees = sorted((bare, other), key=lambda each: not _is_an_angle(each))
        if _is_an_angle(radians) and degrees.kind.is_given and abs(degrees.value) > math.pi:
            told = f"{_named(radians)} está em radianos, e é comparado com {degrees.text}."
            raise refuse(where, f"{told} Se são graus, escreva {degrees.text}°.")
        return
    size = scale_of(other.unit, as_height=True).size
    if math.isclose(size, 1):
        return
    is_angle, was_scaled = (
        other.unit == "°",
        _has_factor(bare, 180 if other.unit == "°" else 1 / size),
    )
    is_nearer = bool(other.value) and abs(bare.value) > abs(other.value) * math.sqrt(size)
    if was_scaled or (bare.kind.is_given and (is_angle or is_nearer or abs(bare.value) > 1)):
        told = f"{_named(bare)} não tem unidade, e é comparado com {other.spelled()}."
        advice = f"Ponha no seu passo «unidade: {other.unit}», sem multiplicar à mão."
        if bare.kind.is_given:
            figures = (bare.text, *[numbers.plain(bare.value / size)] * (not is_angle))
            advice = f"Escreva {' ou '.join(numbers.with_unit(n, other.unit) for n in figures)}."
        raise refuse(where, f"{told} {advice}")


def _unconverted(value: Value) -> Value:
    """A side of a comparison may be a step that only gives another value in its unit."""
    if not (is_a_stand_in(value.symbol) and value.applied and len(value.depends) == 1):
        return value
    is_a_call = any(isinstance(node, Call) for node in _nodes(value))
    return (
        value
        if is_a_call or units.converts(value.depends[0].unit, value.unit)
        else value.depends[0]
    )


def _named(value: Value) -> str:
    is_typed = is_a_stand_in(value.symbol)
    return (
        f"o valor {value.text}" if is_typed else f"«{value.quantity.name}», que vale {value.text},"
    )


def _nodes(value: Value) -> list[Expr]:
    return list(value.applied.formula.expression.walk()) if value.applied and value.written else []


def _has_factor(value: Value, number: float) -> bool:
    products = (n for n in _nodes(value) if isinstance(n, Binary) and n.operator == "×")
    factors = (each for product in products for each in product.children())
    return any(isinstance(n, Constant) and math.isclose(n.number, number) for n in factors)


def _is_an_angle(value: Value) -> bool:
    calls = [node.function for node in _nodes(value) if isinstance(node, Call)]
    return bool(calls) and calls[0] in INVERSE and not _has_factor(value, 180)


def refuse_empirical_percents(
    phrase: Phrase, side: Expr, bound: Mapping[str, str], operands: Mapping[str, str]
) -> None:
    """A percentage that `unidades` leaves out is already a fraction."""
    for node in side.walk():
        if isinstance(node, Binary) and node.operator in "/−+":
            pair = [each for each in node.children() if isinstance(each, Argument)]
            loose = [n.name for n in pair if operands[n.name] == "%" and n.name not in bound]
            if loose and any(_bare(phrase, each) == 100 for each in pair):
                message = f"«{loose[0]}» entra como fração. Tire o 100, ou ponha em «unidades»"
                raise phrase.refuse(node, f"{message} «{loose[0]}: '%'».")


def refuse_bare_efficiency(value: Value, where: Location) -> None:
    """An efficiency of 70 would divide the motor by a hundred."""
    is_one = value.symbol[:1] == "η" or fold(value.description).startswith(_EFFICIENCIES)
    if is_one and not value.unit and 10 < value.value <= 100:
        told = f"{_named(value)} parece um percentual."
        raise refuse(where, f"{told} Escreva {value.text} %; ou, se não é, mude o seu nome.")


def _bare(phrase: Phrase, node: Expr) -> float:
    """Zero for anything but numbers without a unit, and their sums and products."""
    literals = [phrase.literals.get(name) for name in names_in(node)]
    figures = {each.name: (float(each.number),) for each in literals if each and not each.unit}
    if len(figures) < len(literals) or any(isinstance(n, Call | Constant) for n in node.walk()):
        return 0
    try:
        return abs(node.evaluate(figures))
    except (ArithmeticError, ValueError):
        return 0
