"""Where a formula takes an angle as such, and where as a number of degrees or of radians."""

import math
from collections.abc import Iterator, Mapping

from memorial.spec.calculations.phrase import Phrase, names_in
from memorial.trace import compounds
from memorial.trace.expr import PI, Argument, Binary, Call, Expr, Negative, with_children

_TRIGONOMETRIC, INVERSE = ("sen", "cos", "tg"), ("asen", "acos", "atg")
#: A whole number of radians from here on is far more likely a number of degrees.
_FEW_DEGREES = 4
_CONVERTING = (180, 360, 180 / math.pi, math.pi / 180)


def taken_as_numbers(node: Expr, is_inside: bool = False) -> set[str]:
    """The names outside a sine, cosine or tangent, and those that it multiplies by π."""
    if isinstance(node, Argument):
        return set() if is_inside else {node.name}
    is_inside = _holds_angles(node, is_inside)
    return {name for child in node.children() for name in taken_as_numbers(child, is_inside)}


def with_radians(node: Expr, is_inside: bool = False) -> Expr:
    """An operand that is a number of degrees is converted wherever it is taken as an angle."""
    if isinstance(node, Argument):
        return node * PI / 180 if is_inside and node.unit == "graus" else node
    is_inside = _holds_angles(node, is_inside)
    return with_children(node, [with_radians(child, is_inside) for child in node.children()])


def refuse_bare_angles(
    phrase: Phrase, side: Expr, operands: Mapping[str, str], figures: Mapping[str, float]
) -> None:
    """`sen(30)` would be of 30 radians, and so would the 45 of `tg(45 + phi / 2)`."""
    for call in filter(_is_trigonometric, side.walk()):
        for term in _unitless_terms(call.children()[0], operands):
            if any(not operands[n] and _looks_like_degrees(figures[n]) for n in names_in(term)):
                message = f"{phrase.quoted(term)} não tem unidade, e seria tomado em radianos."
                raise phrase.refuse(term, f"{message} Dê o ângulo em graus, como 30°, ou em rad.")


def refuse_empirical_angles(
    phrase: Phrase, side: Expr, bound: Mapping[str, str], operands: Mapping[str, str], unit: str
) -> None:
    """Even in an empirical formula a sine takes an angle, and acos gives radians."""
    for node in side.walk():
        is_a_sum = isinstance(node, Binary) and node.operator in "+−"
        terms = node.children() if is_a_sum else ()
        in_degrees = any(bound.get(phrase.lone_name(each)) == "°" for each in terms)
        if in_degrees and any(map(_is_trigonometric, terms)):
            message = "somado a um seno, o ângulo vai em radianos. Em «unidades», peça-o em rad."
            raise phrase.refuse(node, message)
        if _is_trigonometric(node):
            angles = set(names_in(node)) - taken_as_numbers(node)
            if any(bound.get(name, operands[name]) == "°" for name in angles):
                _refuse_a_conversion(phrase, node, angles)
    inverse = next(filter(_is_inverse, side.walk()), None)
    if unit == "°" and inverse and PI not in side.walk():
        message = f"{phrase.quoted(inverse)} dá radianos. Para graus, multiplique por 180 / π."
        raise phrase.refuse(inverse, message)


def _refuse_a_conversion(phrase: Phrase, call: Expr, names: set[str]) -> None:
    for node in (n for n in call.walk() if isinstance(n, Binary) and n.operator in "×/"):
        for factor in node.children():
            literal = phrase.literal(factor)
            number = float(literal.number) if literal and literal.name in names else 0
            if any(math.isclose(number, each, rel_tol=0.03) for each in _CONVERTING):
                told = f"o número {phrase.quoted(factor)} parece converter o ângulo."
                raise phrase.refuse(factor, f"{told} Tire-o: o memorial já o passa a radianos.")


def _unitless_terms(node: Expr, operands: Mapping[str, str]) -> Iterator[Expr]:
    """The parts of an angle in which nothing says what it is measured in."""

    def is_measured(part: Expr) -> bool:
        has_a_unit = any(operands[name] in compounds.ANGLES for name in names_in(part))
        return has_a_unit or any(each == PI or _is_inverse(each) for each in part.walk())

    if not is_measured(node):
        yield node
    elif not (_is_times_pi(node) or _is_inverse(node)):
        is_a_product = isinstance(node, Binary) and node.operator not in "+−"
        for part in filter(is_measured, node.children()) if is_a_product else node.children():
            yield from _unitless_terms(part, operands)


def _holds_angles(node: Expr, is_inside: bool) -> bool:
    """Whether its parts are taken as angles. `is_inside` tells whether it is."""
    return _is_trigonometric(node) or (is_inside and not _is_times_pi(node))


def _is_times_pi(node: Expr) -> bool:
    is_a_product = isinstance(node, Binary) and node.operator in "×/"
    if is_a_product or isinstance(node, Negative):
        return any(map(_is_times_pi, node.children()))
    return node == PI


def _is_trigonometric(node: Expr) -> bool:
    return isinstance(node, Call) and node.function in _TRIGONOMETRIC


def _is_inverse(node: Expr) -> bool:
    return isinstance(node, Call) and node.function in INVERSE


def _looks_like_degrees(number: float) -> bool:
    return abs(number) > 2 * math.pi or (abs(number) >= _FEW_DEGREES and number % 1 == 0)
