"""A computed value as a page shows it: formula, substitution, result and legend."""

from collections.abc import Callable, Iterator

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
from memorial.render.document.words import in_sentence, meaning_of, reasons, sentence
from memorial.trace import Value, notation, numbers, units
from memorial.trace.expr import Argument, Call, Constant, Fold
from memorial.trace.working import Working, working

#: How a page names the unit or the calculation that a value belongs to.
Owner = Callable[[Value], Inline]


def step_of(value: Value, qualifier: str = "", owner: Owner = lambda each: each.scope[0]) -> Step:
    shown = working(value) if value.applied else None
    its_units = dict.fromkeys((value.unit, value.quantity.also or value.unit))
    return Step(
        value,
        name=unbreakable(", ".join(filter(None, (value.description, qualifier)))),
        source=value.source.name if value.source else "",
        working=shown,
        results=tuple(Number.of(value, unit) for unit in its_units),
        legend=_legend(value, shown, owner),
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


def _legend(value: Value, shown: Working | None, owner: Owner) -> Text:
    said = []
    if solution := value.solution:
        said += [f"{sentence(solution.statement)}."] if solution.statement else []
        said.append(f"Solução numérica: {in_sentence(solution.method)}.")
    if value.choice:
        said.append(unbreakable(reasons(value)))
    legend: list[Inline] = [" ".join(said)] if said else []
    meanings = list(_meanings(shown, value, owner) if shown else _chosen_by(value, owner))
    for index, meaning in enumerate(meanings):
        legend += ["; " if index else " ", *meaning] if legend else meaning
    return (*legend, ".") if meanings else tuple(legend)


def _meanings(shown: Working, result: Value, owner: Owner) -> Iterator[Text]:
    for argument in shown.formula.arguments:
        groups: dict[str, list[Value]] = {}
        for symbol, value in zip(
            shown.symbols[argument.name], shown.operands[argument.name], strict=True
        ):
            if numbers.is_figure(symbol):
                if units.factor(value.unit, argument.unit) != 1:
                    yield (
                        Symbol(symbol),
                        " = ",
                        Number(value, shown.figures[argument.name][0], argument.unit),
                    )
            elif value is not result:
                groups.setdefault(symbol, []).append(value)
            elif result.written and argument.unit not in (result.unit, "graus"):
                yield _meaning(symbol, f"na equação, em {argument.unit or 'fração'}")
        for symbol, values in groups.items():
            words = " e ".join(dict.fromkeys(_described(value, result) for value in values))
            unit = argument.unit or ("fração" if units.factor(values[0].unit, "") != 1 else "")
            unit = f", em {'graus' if unit == '°' else unit}" if unit else ""
            yield (*_meaning(symbol, words + unit), _cited(values, result, owner))
    nodes = shown.formula.expression.walk()
    for constant in dict.fromkeys(n for n in nodes if isinstance(n, Constant) and n.meaning):
        yield _meaning(constant.symbol or numbers.plain(constant.number), constant.meaning)


def _chosen_by(result: Value, owner: Owner) -> Iterator[Text]:
    """What an engineer's own choice starts from, which no prose of ours has introduced."""
    for value in result.depends[:1] if result.written and result.choice else ():
        yield (*_meaning(value.symbol, _described(value, result)), _cited([value], result, owner))


def _described(value: Value, result: Value) -> str:
    return meaning_of(value) if result.written else in_sentence(value.description)


def _cited(values: list[Value], result: Value, owner: Owner) -> Citation:
    """An engineer's own formula may take from any unit and horizon, so it says from which."""
    first = values[0]
    if not result.written or values[1:]:
        return Citation(tuple(values))
    is_foreign = first.id.partition(".")[0] != result.id.partition(".")[0]
    names: list[Inline] = [owner(first)] if is_foreign else []
    names += (each for each in first.scope[1:] if each not in result.scope[1:])
    return Citation((first,), whose=tuple(part for name in names for part in (", ", name))[1:])


def _meaning(symbol: str, words: str) -> Text:
    """A line may break after the slash of a unit, unless it is told not to."""
    said = words if words[:1] in ("", ",") else f": {words}"
    first, _, last = said.rpartition(" ")
    if "/" in last:
        return Symbol(symbol), f"{first} ", Styled(Style.UNBROKEN, (last,))
    return Symbol(symbol), said
