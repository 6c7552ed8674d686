"""From a phrase and its operands' units to expressions whose every argument has its unit."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from memorial.problems import Location, refuse, suggestion
from memorial.sizing.calculations import angles, bare_numbers
from memorial.sizing.calculations.coherence import EMPIRICAL, coherent, in_words, target_of
from memorial.sizing.calculations.conversions import as_a_number, conversion
from memorial.sizing.calculations.hand_conversions import refuse_hand_conversions
from memorial.spec.calculations.phrase import Phrase, names_in
from memorial.spec.calculations.readers import are_comparable
from memorial.trace import compounds, units
from memorial.trace.expr import Argument, Constant, Expr, rewritten

#: In an empirical formula these need no place in `unidades`. A percentage goes as a fraction.
_GO_WITHOUT_SAYING = ("", "%", "m/m", "rad", *compounds.COUNTS)


@dataclass(frozen=True)
class Bound:
    """One side, or an equation's two. `units` are those that the names and numbers are taken in."""

    sides: tuple[Expr, ...]
    units: Mapping[str, str]
    unit: str

    @property
    def arguments(self) -> tuple[Argument, ...]:
        return tuple(Argument(name, self.units[name]) for name in names_in(*self.sides))

    def figure(self, name: str, number: float, unit: str) -> float:
        """As the expression takes it."""
        converted = number * units.factor(unit, self.units[name])
        return math.radians(converted) if self.units[name] == "°" else converted


def by_dimensions(
    phrase: Phrase,
    sides: Sequence[Expr],
    operands: Mapping[str, str],
    wanted: str | None,
    asker: str,
    unknown: str,
) -> Bound:
    """`wanted` is the result's unit, if the `asker` says it. An equation has no result."""
    try:
        reading = coherent(phrase, sides, operands, wanted, asker)
        result = reading.of(sides[0])
        if wanted is None and not sides[1:] and not result.is_whole:
            message = f"o resultado sairia em {result.si}. {EMPIRICAL}"
            raise phrase.refuse(sides[0], message)
        unit = reading.unit_of(sides[0]) if wanted is None else wanted
        target = None if sides[1:] or phrase.is_zero(sides[0]) else target_of(result, unit)
        for side in sides:
            refuse_hand_conversions(reading, side, unit, target, is_asked=wanted is not None)
            bare_numbers.refuse_bare_terms(reading, side)
        bare_numbers.refuse_bare_neighbours(reading, sides, unit=wanted or "")
        chosen = conversion(reading, sides, target)
    except (ArithmeticError, ValueError):
        raise phrase.refuse(sides[0], "os expoentes levam a uma unidade absurda.") from None
    # A calculator takes the degrees of `sen(30°)`, but not those of `R · 30°`.
    arcs = {name for side in sides for name in angles.taken_as_numbers(side)}
    taken = {n: "rad" if own == "°" and n in arcs else own for n, own in chosen.units.items()}
    bound = (chosen.applied_to(_with_units(phrase, sides, s, taken, unknown), unit) for s in sides)
    return Bound(tuple(bound), taken, unit)


def empirical(
    phrase: Phrase,
    sides: Sequence[Expr],
    operands: Mapping[str, str],
    bound: Mapping[str, str],
    unit: str,
    where: Location,
    unknown: str,
) -> Bound:
    """`bound` is the step's `unidades`, typed at `where`."""
    names = [name for name in operands if name not in phrase.literals]
    for name, wanted in bound.items():
        if name not in names:
            message = f"«unidades» cita «{name}», que não está na fórmula."
            raise refuse(where, f"{message} {suggestion(name, names)}".strip())
        if not are_comparable(operands[name], wanted):
            has, asked = in_words(operands[name]), in_words(wanted)
            raise refuse(where, f"«{name}» é um valor {has}, e «unidades» o pede {asked}.")
    chosen = {name: bound.get(name, as_a_number(own)) for name, own in operands.items()}
    outside = {name for side in sides for name in angles.taken_as_numbers(side)}
    for node in (n for side in sides for n in side.walk() if isinstance(n, Argument)):
        own = operands[node.name]
        if (
            node.name in bound
            or own in _GO_WITHOUT_SAYING
            or (own == "°" and node.name not in outside)
        ):
            continue
        if node.name in phrase.literals:
            message = "numa fórmula empírica os números vão sem unidade. Tire-a, ou declare"
            raise phrase.refuse(node, f"{message} «{node.name}» num passo «dado».")
        message = f"falta em «unidades» a de «{node.name}»: aquela em que a fórmula o pede"
        raise phrase.refuse(node, f"{message}{', ° ou rad' * (own == '°')}.")
    for side in sides:
        bare_numbers.refuse_empirical_percents(phrase, side, bound, operands)
        angles.refuse_empirical_angles(phrase, side, bound, operands, unit)
    chosen |= {name: "graus" for name in outside if chosen[name] == "°"}
    return Bound(
        tuple(_with_units(phrase, sides, side, chosen, unknown) for side in sides), chosen, unit
    )


def _with_units(
    phrase: Phrase, sides: Sequence[Expr], side: Expr, chosen: Mapping[str, str], unknown: str
) -> Expr:
    """A bare number is part of the formula; but where there is nothing else, they are its data.

    An equation's `unknown` is no datum.
    """
    literals, names = phrase.literals, set(names_in(*sides)) - {unknown}
    bare = {name for name in names if name in literals and not literals[name].unit}
    constants = bare if bare != names else set()

    def bind(node: Expr) -> Expr:
        if isinstance(node, Argument) and node.name in constants:
            return Constant(float(literals[node.name].number))
        return Argument(node.name, chosen[node.name]) if isinstance(node, Argument) else node

    return angles.with_radians(rewritten(side, bind))
