"""A computed value as a page shows it: formula, substitution, result and legend."""

from dataclasses import dataclass

from markupsafe import Markup

from memorial.render.math import Typeset, symbol_html
from memorial.render.operands import linked
from memorial.trace import Value
from memorial.trace.expr import Constant
from memorial.trace.notation import Text
from memorial.trace.working import Working, working

_TYPESET = Typeset()


@dataclass(frozen=True)
class Meaning:
    symbol: Markup
    words: str
    values: tuple[Value, ...]  # whose places in the document are cited


@dataclass(frozen=True)
class Step:
    """`sides` are joined by "=". An equation has two lines of them: symbols, then numbers."""

    lines: list[list[Markup]]
    legend: list[Meaning]
    is_equation: bool


def step_of(value: Value) -> Step:
    shown = working(value)
    formula = shown.formula
    if formula.left is None:
        sides = [shown.symbolic(_TYPESET).markup(), linked(shown).markup()]
        return Step([sides[:1] if is_copy(value) else sides], _legend(shown, value), False)
    both = (formula.left, formula.expression)
    lines = [
        [shown.symbolic(_TYPESET, side).markup() for side in both],
        [linked(shown, side).markup() for side in both],
    ]
    return Step(lines, _legend(shown, value), True)


def is_copy(value: Value) -> bool:
    """Whether the formula does nothing to its one operand, as in the greatest of one."""
    if value.applied is None or len(value.depends) != 1:
        return False
    written = working(value).symbolic(Text())
    return written == Text().symbol(value.depends[0].symbol)


def in_sentence(description: str) -> str:
    """Without its capital, unless it opens with an acronym or a symbol."""
    is_word = description[1:2].islower() or description[:2] in ("A ", "O ")
    return description[:1].lower() + description[1:] if is_word else description


def _legend(shown: Working, result: Value) -> list[Meaning]:
    legend = []
    for argument in shown.formula.arguments:
        groups: dict[str, list[Value]] = {}
        for symbol, value in zip(
            shown.symbols[argument.name], shown.operands[argument.name], strict=True
        ):
            if value is not result:
                groups.setdefault(symbol, []).append(value)
        for symbol, values in groups.items():
            words = " e ".join(dict.fromkeys(in_sentence(value.description) for value in values))
            unit = argument.unit or ("fração" if values[0].unit == "%" else "")
            unit = f", em {'graus' if unit == '°' else unit}" if unit else ""
            legend.append(Meaning(symbol_html(symbol), words + unit, tuple(values)))
    nodes = shown.formula.expression.walk()
    for constant in dict.fromkeys(n for n in nodes if isinstance(n, Constant) and n.meaning):
        legend.append(Meaning(symbol_html(constant.symbol), constant.meaning, ()))
    return legend
