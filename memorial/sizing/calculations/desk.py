"""Where one step is worked: its operands found, its formula bound to units, its values recorded."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Self

from memorial.problems import InputError, Location, Problem, refuse
from memorial.sizing.calculations import binding
from memorial.sizing.calculations.angles import refuse_bare_angles
from memorial.sizing.calculations.binding import Bound
from memorial.sizing.calculations.coherence import UNIT_KEY
from memorial.sizing.calculations.failures import evaluated
from memorial.sizing.calculations.names import Names, Series, at, labels_of, last, shared_horizons
from memorial.sizing.calculations.parts import Comparison, Part, Working
from memorial.sizing.calculations.symbols import plain_description, typeset
from memorial.sizing.unit import Horizon
from memorial.spec.calculations import limits
from memorial.spec.calculations.parser import parse
from memorial.spec.calculations.phrase import Literal, Phrase, names_in
from memorial.spec.calculations.readers import are_comparable
from memorial.spec.calculations.steps import Root, Valued, Worked
from memorial.spec.figures import Unreadable
from memorial.trace import (
    Formula,
    Precision,
    Quantity,
    Rounding,
    Sheet,
    Source,
    Value,
    numbers,
    units,
)
from memorial.trace.compounds import factors_of
from memorial.trace.dimensions import scale_of
from memorial.trace.expr import PI, Expr, Negative
from memorial.trace.horizon import horizon_label
from memorial.trace.sheet import to_look_at
from memorial.trace.working import working

_TOO_LARGE = "o resultado passa de um trilhão. Se está certo, use uma unidade maior"
_OF_NOISE = Rounding(9)
#: After the slash of `20 L/s/A`, an area is as likely as an ampere.
_OFTEN_SYMBOLS = ("A", "V", "W", "N", "J", "t", "g")


def one_line(typed: str) -> str:
    return " ".join(typed.split())


def designers(what: str, cites: str) -> Source:
    """`what` is "fórmula" or "critério". We vouch for no source that the engineer cites."""
    name = f"{what} do projetista"
    return Source(f"{name} · {one_line(cites)}", cited(cites).reference) if cites else Source(name)


def cited(cites: str) -> Source:
    name = one_line(cites)
    return Source(name, f"Fonte indicada pelo projetista: {name.rstrip('.')}.")


def quantity_of(step: Valued, unit: str = "") -> Quantity:
    places = step.places if isinstance(step, Worked) else None
    precision = Precision(int(places.number), 1) if places else Precision()
    description = one_line(step.description) or plain_description(step.symbol)
    return Quantity(typeset(step.symbol), description, unit, precision, id=step.symbol)


@dataclass(frozen=True)
class Desk:
    """In a table, `sheet` and `names` are a row's; `common` is where all rows share a figure."""

    sheet: Sheet
    common: Sheet
    names: Names
    notes: list[Problem]
    #: The most values that the trace may come to.
    room: int
    #: The file of the model whose step this is, if it is a model's.
    model: str = ""
    #: The parts of the annex that the step at hand has given so far.
    shown: list[Part] = field(default_factory=list)
    #: Its checks that only the table of checks shows.
    unshown: list[Comparison] = field(default_factory=list)
    _bound: dict[object, Bound] = field(default_factory=dict)

    def for_step(self, where: Location, model: str) -> Self:
        if len(self.sheet.trace.values) > self.room:
            limit = numbers.plain(limits.MOST_VALUES)
            raise refuse(where, f"os cálculos, juntos, passam do limite de {limit} valores.")
        sheet, common = (replace(each, written=where) for each in (self.sheet, self.common))
        return replace(self, sheet=sheet, common=common, model=model, shown=[], unshown=[])

    def under(self, part: str) -> Self:
        return replace(self, sheet=self.sheet.part(part), common=self.common.part(part))

    def read(self, phrase: Phrase) -> Phrase:
        """Again, now that it is known which names have a hyphen."""
        if "-" not in phrase.text:
            return phrase
        try:
            again = parse(phrase.text, phrase.where, lambda name: bool(self.names.find(name)))
        except Unreadable as error:
            raise refuse(phrase.where, str(error)) from None
        return phrase if len(again.spans) == len(phrase.spans) else again

    def figure(self, number: Decimal, what: Quantity, where: Location) -> Value:
        """One that is typed in a step. A model's is a default, as all of a model's are."""
        origin = Source(f"modelo {self.model}") if self.model else where
        return replace(self.common, written=where).take(what.given(number, origin))

    def operands(
        self, phrase: Phrase, sides: Sequence[Expr], unknown: str = ""
    ) -> dict[str, Series]:
        """What each name stands for, all at some horizon."""
        found: dict[str, Series] = {}
        for node in (each for side in sides for each in side.walk()):
            if literal := phrase.literal(node):
                self._refuse_a_product(phrase, node, literal)
            elif (name := phrase.lone_name(node)) and name != unknown:
                found[name] = self.names.find(name)
                if not found[name]:
                    raise phrase.refuse(node, self.names.fault(name))
        return found

    def horizons(self, named: Mapping[str, Series], where: Location) -> list[Horizon]:
        if not (shared := shared_horizons(named.values())):
            varying = (
                f"«{n}», em {labels_of(each)}" for n, each in named.items() if None not in each
            )
            raise refuse(where, f"estes valores não têm horizonte em comum: {'; '.join(varying)}.")
        return shared

    def warn_of_other_horizons(
        self, id: str, words: str, horizons: Collection[Horizon], undone: str
    ) -> None:
        """Where a verdict, or the greatest of all, rests on only some of the plan's horizons."""
        if None not in horizons and (left := [h for h in self.names.horizons if h not in horizons]):
            why = f"um dos valores só existe em {labels_of(horizons)}"
            note = f"{undone} em {labels_of(left)}: {why}."
            self.sheet.part(id).state("horizontes", f"{words}, nos outros horizontes", note)

    def _refuse_a_product(self, phrase: Phrase, node: Expr, literal: Literal) -> None:
        """`2g` and `2h` are more often products than grams and hours, and `24 h/h` a quotient."""
        typed = literal.spelling.strip()
        is_glued, is_a_symbol = typed == literal.spelling, typed in self.names.own
        if (is_glued and is_a_symbol) or (typed == "g" and (is_glued or is_a_symbol)):
            number = replace(literal, unit="").name
            message = f"{phrase.quoted(node)} pode ser um produto ou um número com unidade."
            other = "declare-o num passo «dado»" if typed == "g" else f"escreva {number} {typed}"
            advice = f"Se é produto, escreva ({number} * {typed}); se não, {other}."
            raise phrase.refuse(node, f"{message} {advice}")
        for name, _ in () if units.kind_of(literal.unit) else factors_of(literal.unit)[1:]:
            own = self.names.own.get(name)
            if own and (name in _OFTEN_SYMBOLS or units.converts(last(own).unit, name)):
                message = f"em {phrase.quoted(node)}, «{name}» pode ser a unidade ou o símbolo."
                advice = "Se é o símbolo, ponha espaços em volta do sinal; se não, use um «dado»."
                raise phrase.refuse(node, f"{message} {advice}")

    def units_of(self, phrase: Phrase, sides: Sequence[Expr], **known: str) -> dict[str, str]:
        typed = {name: literal.unit for name, literal in phrase.literals.items()} | known
        return {
            name: typed[name] if name in typed else last(self.names.find(name)).unit
            for name in names_in(*sides)
        }

    def bind(
        self,
        phrase: Phrase,
        sides: Sequence[Expr],
        operands: Mapping[str, str],
        unit: str | None,
        step: Worked | None = None,
        asker: str = UNIT_KEY,
    ) -> Bound:
        """Once for all the rows of a table."""
        key = str(phrase), tuple(sides), tuple(operands.items()), unit, step and step.where()
        if key not in self._bound:
            unknown = step.unknown if isinstance(step, Root) else ""
            if step and step.bound:
                typed = step.bound, unit or "", step.where("bound")
                self._bound[key] = binding.empirical(phrase, sides, operands, *typed, unknown)
            else:
                asked = unit, asker, unknown
                self._bound[key] = binding.by_dimensions(phrase, sides, operands, *asked)
        return self._bound[key]

    def literals(self, phrase: Phrase, bound: Bound, what: Quantity) -> dict[str, Series]:
        """The numbers that are operands, each an input of its own."""
        taken: dict[str, Series] = {}
        for name in (each.name for each in bound.arguments if each.name in phrase.literals):
            literal, id = phrase.literals[name], f"n{len(taken) + 1}"
            own = Quantity(name, f"{what.description} (número na fórmula)", literal.unit, id=id)
            taken[name] = {None: self.under(what.name).figure(literal.number, own, phrase.where)}
        return taken

    def figures(self, phrase: Phrase, bound: Bound, given: Mapping[str, Value]) -> dict[str, float]:
        """What each name and number of the phrase comes to, in the unit that it is worked in."""
        known = {n: (float(each.number), each.unit) for n, each in phrase.literals.items()}
        for name, value in given.items():  # what is printed as 0,00 is a solver's noise
            is_noise = abs(value.value) < numbers.NOISE and not value.kind.is_given
            known[name] = 0 if is_noise else value.value, value.unit
        return {name: bound.figure(name, *known[name]) for name in bound.units if name in known}

    def compute(
        self,
        phrase: Phrase,
        side: Expr,
        what: Quantity,
        source: Source,
        unit: str | None,
        step: Worked | None = None,
        asker: str = UNIT_KEY,
    ) -> Series:
        """At each horizon of its operands. With no `unit`, in the one that comes naturally."""
        if not names_in(side):
            raise phrase.refuse(side, "a conta não tem nenhum número nem nome, além de π.")
        named = self.operands(phrase, [side])
        typed = self.units_of(phrase, [side])
        bound = self.bind(phrase, [side], typed, unit, step, asker)
        if unit is None and bound.unit not in typed.values() and not scale_of(bound.unit).kind:
            told = f"atenção, «{what.description}» sai em {bound.unit}. Confira a fórmula."
            self.notes.append(Problem(phrase.where, told))
        what = replace(what, unit=bound.unit)
        formula = Formula(what.name, what, bound.arguments, bound.sides[0], source)
        operands = named | self.literals(phrase, bound, what)
        made = {}
        for horizon in self.horizons(named, phrase.where):
            given = {name: at(series, horizon) for name, series in operands.items()}
            failure = self.failure(phrase, what, horizon, given)
            figures = self.figures(phrase, bound, given)
            refuse_bare_angles(phrase, side, typed, figures)
            number = evaluated(phrase, side, figures, failure)
            made[horizon] = _recorded(self.sheet.at(horizon), formula, number, failure, side)
        return made

    def failure(
        self, phrase: Phrase, what: Quantity, horizon: Horizon, given: Mapping[str, Value]
    ) -> "Failure":
        case = (*([] if horizon is None else [horizon_label(horizon)]), *self.sheet.part_labels)
        return Failure(phrase, ", ".join((f"«{what.description}»", *case)), given)

    def amount(
        self,
        phrase: Phrase,
        side: Expr,
        what: Quantity,
        source: Source,
        unit: str | None = None,
        asker: str = UNIT_KEY,
        *,
        bare: bool = False,
    ) -> Series:
        """A lone name's own value, a lone number as an input, or else a value computed as `what`.

        Each converts to `unit`, if there is one. If `bare`, a number without a unit is in that.
        """
        self.operands(phrase, [side])
        if name := phrase.lone_name(side):
            series = self.names.find(name)
            if unit is None or are_comparable(last(series).unit, unit):
                return series
        elif literal := lone_number(phrase, side):
            own = literal.unit or (unit if unit and (bare or not literal.number) else "")
            is_doubtful = unit and not own and abs(literal.number) > (unit == "%")
            if unit is None or (are_comparable(own, unit) and not is_doubtful):
                return {None: self.figure(literal.number, replace(what, unit=own), phrase.where)}
        series = self.compute(phrase, side, what, source, unit, asker=asker)
        self.shown.append(Working(series))
        return series


@dataclass(frozen=True)
class Failure:
    """Names the step, and the inputs behind the part at fault."""

    phrase: Phrase
    step: str
    given: Mapping[str, Value]

    def __call__(self, part: Expr, why: str) -> str:
        names = (n for n in names_in(part) if n in self.given and n not in self.phrase.literals)
        inputs = to_look_at(self.given[name] for name in names)
        return f"não é possível calcular {self.step}: {why}. {inputs}".strip()


def lone_number(phrase: Phrase, side: Expr) -> Literal | None:
    if side == PI:
        return Literal(Decimal(str(math.pi)))
    if isinstance(side, Negative) and (literal := phrase.literal(side.operand)):
        return replace(literal, number=-literal.number)
    return phrase.literal(side)


def _recorded(
    sheet: Sheet, formula: Formula, foreseen: float, failure: Failure, side: Expr
) -> Value:
    """`foreseen` is zero too where terms cancel, and then binary noise is rounded away."""
    why = "a conta depende de mais algarismos do que tem uma calculadora"
    try:
        value = sheet.compute(formula if foreseen else formula.rounded(_OF_NOISE), **failure.given)
    except InputError:
        why = _TOO_LARGE if foreseen else why
    else:
        if abs(value.value) > limits.LARGEST:
            why = _TOO_LARGE
        elif foreseen and abs(value.value) < limits.SMALLEST:
            why = "o resultado é menor que um bilionésimo. Se está certo, use uma unidade menor"
        elif working(value).keys_in:
            return value
    raise failure.phrase.refuse(side, failure(side, why))
