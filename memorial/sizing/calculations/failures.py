"""Why a formula has no result with these figures: the part of it, and what is wrong there."""

import math
from collections.abc import Callable, Mapping

from memorial.spec.calculations import limits
from memorial.spec.calculations.phrase import Phrase
from memorial.trace import numbers
from memorial.trace.expr import FUNCTIONS, OPERATORS, Argument, Binary, Call, Expr, Negative

#: Of a difference, as a part of its terms: what is left below this is binary noise.
_NOISE = 1e-14


def evaluated(
    phrase: Phrase,
    node: Expr,
    figures: Mapping[str, float],
    blame: Callable[[Expr, str], str] = lambda _, why: f"{why}.",
    *,
    as_exponent: bool = False,
) -> float:
    """`blame` makes the message from the part at fault and what is wrong with it."""

    def need(holds: bool, part: Expr, why: str) -> None:
        if not holds:
            raise phrase.refuse(part, blame(part, why.format(phrase.quoted(part))))

    def of(part: Expr) -> float:
        if isinstance(part, Argument):
            return figures[part.name]
        inner = list(map(of, part.children()))
        for holds, culprit, why in _needs(part, inner):
            need(holds, culprit, why)
        try:
            number = _worked(part, inner)
        except OverflowError:
            number = math.inf
        need(math.isfinite(number), part, "{} dá um número grande demais")
        return number

    number = of(node)
    need(not as_exponent or abs(number) <= limits.LARGEST_EXPONENT, node, _EXPONENT)
    return number


_EXPONENT = f"o expoente {{}} passa do limite de {numbers.plain(limits.LARGEST_EXPONENT)}"


def _worked(node: Expr, inner: list[float]) -> float:
    match node:
        case Binary():
            number = OPERATORS[node.operator](*inner)
            is_noise = node.operator in "+−" and abs(number) < _NOISE * abs(inner[0])
            return 0 if is_noise else number
        case Call():
            number = FUNCTIONS[node.function](*inner)
            is_noise = node.function in ("sen", "cos") and abs(number) < _NOISE * abs(inner[0])
            return 0 if is_noise else number
        case Negative():
            return -inner[0]
    return node.evaluate({})


def _needs(node: Expr, inner: list[float]) -> list[tuple[bool, Expr, str]]:
    match node:
        case Binary(operator="/"):
            return [(inner[1] != 0, node.right, "há uma divisão por zero, pois {} vale zero")]
        case Binary(operator="^"):
            base, power = inner
            if abs(power) > limits.LARGEST_EXPONENT:
                return [(False, node.right, _EXPONENT)]
            return [
                (
                    base >= 0 or power % 1 == 0,
                    node.left,
                    "{} é negativo, e o expoente não é inteiro",
                ),
                (base != 0 or power > 0, node.left, "{} vale zero, e o expoente não é positivo"),
            ]
        case Call(function="√", arguments=(part,)):
            return [(inner[0] >= 0, part, "{} é negativo, e não tem raiz quadrada")]
        case Call(function="log" | "ln", arguments=(part,)):
            return [(inner[0] > 0, part, "{} não é positivo, e não tem logaritmo")]
        case Call(function="asen" | "acos", arguments=(part,)):
            return [(abs(inner[0]) <= 1, part, "{} está fora do intervalo de −1 a 1")]
        case Call(function="tg", arguments=(part,)):
            return [(abs(math.cos(inner[0])) > _NOISE, part, "{} é um ângulo reto, sem tangente")]
    return []
