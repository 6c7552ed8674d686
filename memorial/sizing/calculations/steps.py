"""Working one step, whatever its kind, in a calculation or in a row of its table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from memorial.sizing.calculations.bare_numbers import refuse_bare_efficiency
from memorial.sizing.calculations.checks import check_range
from memorial.sizing.calculations.choices import adopt, look_up
from memorial.sizing.calculations.desk import Desk, cited, designers, quantity_of
from memorial.sizing.calculations.equations import solve
from memorial.sizing.calculations.names import Series
from memorial.sizing.calculations.parts import Givens, Working
from memorial.sizing.calculations.symbols import typeset
from memorial.sizing.unit import Horizon
from memorial.spec.calculations.phrase import Phrase
from memorial.spec.calculations.steps import (
    Accumulation,
    Adoption,
    Computation,
    Input,
    LookUp,
    Root,
    Valued,
)
from memorial.trace import Datum, Formula, Source, Value
from memorial.trace.expr import Argument, greatest, least, total
from memorial.trace.sheet import spelled

_GATHERINGS = {
    "total": (total, "soma"),
    "greatest": (greatest, "maior valor"),
    "least": (least, "menor valor"),
}


def work(desk: Desk, step: Valued, supplied: Datum | Phrase | None = None) -> Series:
    """A datum may be `supplied` by a row, or by the project to a model."""
    match step:
        case Input():
            series = _take(desk, step, supplied)
        case Accumulation():
            series = _accumulate(desk, step)
        case Computation():
            phrase, source = desk.read(step.phrase), designers("fórmula", step.cites)
            what = quantity_of(step)
            series = desk.compute(phrase, phrase.sides[1], what, source, step.unit, step)
            desk.shown.append(Working(series))
        case Adoption():
            series = adopt(desk, step)
        case LookUp():
            series = look_up(desk, step)
        case Root():
            series = solve(desk, step)
        case _:
            raise TypeError(step)
    desk.names.own[step.symbol] = series
    if isinstance(step, Input):
        check_range(desk, step, series)
    return series


def _accumulate(desk: Desk, step: Accumulation) -> Series:
    """Until the step is worked, its symbol stands for the row above's total."""
    phrase, source = desk.read(step.phrase), designers("fórmula", step.cites)
    side = phrase.sides[1]
    if step.symbol in desk.names.own:
        side = Argument(step.symbol, "") + side
    series = desk.compute(phrase, side, quantity_of(step), source, step.unit)
    desk.shown.append(Working(series))
    return series


def _take(desk: Desk, step: Input, supplied: Datum | Phrase | None) -> Series:
    what = quantity_of(step, step.declared_unit)
    if isinstance(supplied, Phrase):
        phrase, ours = desk.read(supplied), designers("fórmula", "")
        own = replace(desk.for_step(phrase.where, ""), shown=desk.shown)
        series = own.compute(phrase, phrase.sides[0], what, ours, what.unit, None, "o modelo pede")
        desk.shown.append(Working(series))
        return series
    datum, source = supplied or step.figure, cited(step.cites) if step.cites else None
    assert datum is not None
    if not supplied and (desk.model or desk.sheet.parts):
        whose = f"modelo {desk.model}" if desk.model else "o da coluna, onde a linha não o traz"
        datum = replace(datum, origin=source or Source(whose))
    elif supplied and desk.model and step.figure and not desk.sheet.parts:
        source = Source(f"no modelo, {spelled(step.figure)}")
    elif supplied and (desk.model or step.figure):  # the source is the default's
        source = None
    value = desk.sheet.take(replace(datum, quantity=what), citing=source)
    refuse_bare_efficiency(value, value.where or step.where())
    desk.shown.append(Givens((value,)))
    return {None: value}


def gather(
    desk: Desk, step: Valued, values: Mapping[Horizon, Sequence[Value]]
) -> dict[str, Series]:
    """The sum, greatest and least that a step asks for, by the field that names each."""
    made: dict[str, Series] = {}
    for field, (fold, words) in _GATHERINGS.items():
        if not (symbol := getattr(step, field)):
            continue
        first = next(iter(values.values()))[0]
        what = first.quantity.named(typeset(symbol), f"{first.description} ({words})", symbol)
        if first.applied is None:  # exact figures give one with no more places than theirs
            places = max(each.places for row in values.values() for each in row)
            what = replace(what, precision=replace(what.precision, decimals=places, significant=0))
        items = Argument("x", "graus" if first.unit == "°" else first.unit, many=True)
        formula = Formula(symbol, what, (items,), fold(items), Source(""))
        own = desk.for_step(step.where(field), desk.model).sheet
        made[field] = {h: own.at(h).gather(formula, row) for h, row in values.items()}
        desk.names.own[symbol] = made[field]
    return made
