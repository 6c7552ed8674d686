"""A computed value as a page shows it: formula, substitution, result and legend."""

from collections.abc import Iterator, Sequence

from memorial.render.document.blocks import Step
from memorial.render.document.inlines import (
    Citation,
    Inline,
    Number,
    Style,
    Styled,
    Symbol,
    Text,
    unbreakable,
)
from memorial.render.document.words import in_sentence, reasons, sentence
from memorial.trace import Value, notation, numbers
from memorial.trace.expr import Argument, Call, Constant, Fold
from memorial.trace.working import Working, working


def step_of(value: Value, qualifier: str = "") -> Step:
    shown = working(value) if value.applied else None
    units = dict.fromkeys((value.unit, value.quantity.also or value.unit))
    return Step(
        value,
        name=unbreakable(", ".join(filter(None, (value.description, qualifier)))),
        source=value.source.name if value.source else "",
        working=shown,
        results=tuple(Number.of(value, unit) for unit in units),
        legend=_legend(value, shown),
    )


def repeated_by(step: Step) -> tuple[Value, ...]:
    """The operands that a step only says again: `N0 = Nmin`, or `máx(35,30; 35,30)`."""
    shown, operands = step.working, step.value.depends
    if shown is None or shown.formula.left is not None or not operands:
        return ()
    text = notation.Text()
    if len(operands) == 1 and shown.symbolic(text) == text.symbol(operands[0].symbol):
        return operands
    only_picks = all(
        isinstance(node, Argument)
        or (isinstance(node, Call | Fold) and node.function in ("máx", "mín"))
        for node in shown.formula.expression.walk()
    )
    figures = {figure for items in shown.figures.values() for figure in items}
    return operands if only_picks and len(figures) == 1 else ()


def _legend(value: Value, shown: Working | None) -> Text:
    said = []
    if solution := value.solution:
        said += [f"{sentence(solution.statement)}."] if solution.statement else []
        said.append(f"Solução numérica: {in_sentence(solution.method)}.")
    if value.choice:
        said.append(unbreakable(reasons(value)))
    legend: list[Inline] = [" ".join(said)] if said else []
    meanings = list(_meanings(shown, value) if shown else _chosen_by(value))
    for index, meaning in enumerate(meanings):
        legend += ["; " if index else " ", *meaning] if legend else meaning
    return (*legend, ".") if meanings else tuple(legend)


def _meanings(shown: Working, result: Value) -> Iterator[Text]:
    for argument in shown.formula.arguments:
        groups: dict[str, list[Value]] = {}
        for symbol, value in zip(
            shown.symbols[argument.name], shown.operands[argument.name], strict=True
        ):
            if value is not result and not numbers.is_figure(symbol):
                groups.setdefault(symbol, []).append(value)
        for symbol, values in groups.items():
            words = " e ".join(dict.fromkeys(_described(value, result, values) for value in values))
            unit = argument.unit or ("fração" if values[0].unit == "%" else "")
            unit = f", em {'graus' if unit == '°' else unit}" if unit else ""
            yield (*_meaning(symbol, words + unit), Citation(tuple(values)))
    nodes = shown.formula.expression.walk()
    for constant in dict.fromkeys(n for n in nodes if isinstance(n, Constant) and n.meaning):
        yield _meaning(constant.symbol or numbers.plain(constant.number), constant.meaning)


def _chosen_by(result: Value) -> Iterator[Text]:
    """What an engineer's own choice starts from, which no prose of ours has introduced."""
    for value in result.depends[:1] if result.written and result.choice else ():
        yield (*_meaning(value.symbol, _described(value, result, [value])), Citation((value,)))


def _described(value: Value, result: Value, alike: Sequence[Value]) -> str:
    """An engineer's own formula may take from any unit and horizon, so it says from which."""
    others = [each for each in value.scope if each not in result.scope]
    is_told = not result.written or len(alike) > 1
    return ", ".join((in_sentence(value.description), *([] if is_told else others)))


def _meaning(symbol: str, words: str) -> Text:
    """A line may break after the slash of a unit, unless it is told not to."""
    first, _, last = words.rpartition(" ")
    if "/" in last:
        return Symbol(symbol), f": {first} ", Styled(Style.UNBROKEN, (last,))
    return Symbol(symbol), f": {words}"
