"""The engineer's own checks, and the range that a datum is held to."""

from dataclasses import dataclass, replace
from itertools import pairwise

from memorial.problems import Location
from memorial.sizing.calculations.bare_numbers import refuse_bare_neighbours, refuse_doubtful
from memorial.sizing.calculations.coherence import UNIT_KEY, coherent
from memorial.sizing.calculations.desk import Desk, designers, lone_number, one_line
from memorial.sizing.calculations.names import Series, at, last
from memorial.sizing.calculations.parts import Comparison
from memorial.spec.calculations.phrase import Phrase
from memorial.spec.calculations.steps import Criterion, Input
from memorial.trace import Quantity, Source, Status
from memorial.trace.check import Relation
from memorial.trace.expr import Expr

RELATIONS: dict[str, Relation] = {"≤": "≤", "≥": "≥", "<": "<", ">": ">"}
_TURNED: dict[str, Relation] = {"≤": "≥", "≥": "≤", "<": ">", ">": "<"}
_OTHER_SIDE = "o outro lado é"
_OUT_OF_RANGE = "O dado está fora da faixa em que este cálculo vale."


@dataclass(frozen=True)
class _Rule:
    id: str
    words: str
    source: Source
    severity: Status
    advice: str

    def end(self, relation: Relation) -> "_Rule":
        """For one end of a range."""
        id, word = ("maximo", "máximo") if relation in "≤<" else ("minimo", "mínimo")
        return replace(self, id=f"{self.id}_{id}", words=f"{self.words} ({word})")

    def limit(self, desk: Desk, phrase: Phrase, side: Expr, value: Series, asker: str) -> Series:
        what = Quantity("lim", f"{self.words}, limite", id="limite")
        return desk.under(self.id).amount(phrase, side, what, self.source, last(value).unit, asker)

    def hold(
        self, desk: Desk, value: Series, relation: Relation, limit: Series, where: Location
    ) -> Comparison:
        named = {last(each).id: each for each in (value, limit)}
        horizons = desk.horizons(named, where)
        for horizon in horizons:
            refuse_doubtful(at(value, horizon), at(limit, horizon), where)
        cases = {
            horizon: desk.sheet.at(horizon).check(
                self.id,
                self.words,
                at(value, horizon),
                relation,
                at(limit, horizon),
                otherwise=self.severity,
                advice=self.advice,
            )
            for horizon in horizons
        }
        desk.warn_of_other_horizons(self.id, self.words, horizons, "Não verificado")
        return Comparison(self.source.name, cases)


def check(desk: Desk, step: Criterion, id: str) -> None:
    """A range is two checks, `ID_minimo` and `ID_maximo`."""
    phrase = desk.read(step.phrase)
    sides, is_a_range = phrase.sides, len(phrase.sides) > 2
    desk.operands(phrase, sides)
    reading = coherent(phrase, sides, desk.units_of(phrase, sides))
    refuse_bare_neighbours(reading, sides)

    words, source = one_line(step.description) or str(phrase), designers("critério", step.cites)
    rule = _Rule(id, words, source, step.severity, one_line(step.advice))
    subject = sides[1 if is_a_range or lone_number(phrase, sides[0]) else 0]
    lone = [each for each in (subject, *sides) if _has_its_own_unit(phrase, each)]
    unit, asker = step.unit, UNIT_KEY
    if unit is None and lone:
        unit, asker = "mca" if reading.heights else reading.unit_of(lone[0]), _OTHER_SIDE
    what = Quantity("valor", words)
    value = desk.under(id).amount(phrase, subject, what, source, unit, asker)

    for sign, (left, right) in zip(phrase.relations, pairwise(sides), strict=True):
        relation, other = (RELATIONS[sign], right) if left is subject else (_TURNED[sign], left)
        own = rule.end(relation) if is_a_range else rule
        limit = own.limit(desk, phrase, other, value, _OTHER_SIDE)
        desk.shown.append(own.hold(desk, value, relation, limit, phrase.where))


def check_range(desk: Desk, step: Input, value: Series) -> None:
    """Only the table of checks shows these."""
    source = designers("critério", step.cites)
    rule = _Rule(step.symbol, last(value).description, source, step.severity, _OUT_OF_RANGE)
    for typed, sign in ((step.lowest, "≥"), (step.highest, "≤")):
        if typed:
            phrase, own = desk.read(typed), rule.end(RELATIONS[sign])
            limit = own.limit(desk, phrase, phrase.sides[0], value, "o dado é")
            desk.unshown.append(own.hold(desk, value, RELATIONS[sign], limit, phrase.where))


def _has_its_own_unit(phrase: Phrase, side: Expr) -> bool:
    is_lone = phrase.lone_name(side) or lone_number(phrase, side)
    return bool(is_lone) and not phrase.is_zero(side)
