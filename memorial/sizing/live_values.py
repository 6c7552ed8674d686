"""The values that the engineer's words cite between braces."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from memorial.problems import InputError, Problem, fold, nearest
from memorial.spec.calculations.readers import are_comparable
from memorial.spec.measures import Measure
from memorial.spec.project import Spec
from memorial.spec.section import Section
from memorial.spec.texts.braces import Braces, pieces_of
from memorial.spec.texts.parts import braces_in
from memorial.trace import Trace, Value, units
from memorial.trace.compounds import read_unit
from memorial.trace.horizon import counted, without_horizon

_DOTTED = re.compile(r"[^\W\d_][\w-]*\.[\w*]\S*")
_MOST_TOLD, _MOST_COMPARED, _MOST_OFFERED = 200, 2000, 4
_AS_TEXT = "Se as chaves são do texto, escreva «\\{»."


@dataclass(frozen=True)
class Cited:
    value: Value
    unit: str


class Ids:
    """Stricter than `explain`, which shows what it found: here `p` is never taken for `P`."""

    def __init__(self, ids: Collection[str], first_year: float | None) -> None:
        self._ids, self._first_year = ids, first_year

    @classmethod
    def of(cls, trace: Trace) -> Self:
        start = trace.values.get("populacao.t0")
        return cls(trace.values, start.value if start else None)

    def find(self, typed: str) -> str | None:
        """A value that is the same at every horizon may be given any of its unit's."""
        id = self.spelled(typed)
        if id in self._ids:
            return id
        bare = without_horizon(id)
        if bare != id and self._at_horizons.get(bare) == [bare]:
            start = id.removesuffix(bare.partition(".")[2])
            return bare if any(each.startswith(start) for each in self._ids) else None
        return None

    def is_meant(self, typed: str) -> bool:
        """Whether it can only be a try at an id: `aab.20.Hmtt`, `aab 20 Hmt` or `Hmt`."""
        first, *rest = re.split(r"[\s.,;:/]+", typed)
        if rest:
            is_of_a_unit = fold(first) in self._units and (rest[0].isdigit() or len(rest) == 1)
            return is_of_a_unit or bool(_DOTTED.fullmatch(typed.split()[0].rstrip(".")))
        return len(typed) > 1 and not typed.islower() and typed in self._by_symbol

    def near(self, typed: str) -> list[str]:
        """Where only the horizon is amiss, each of those that the value has."""
        id = self.spelled(re.sub(r"[\s.,;:/]+", ".", typed[:200]).strip("."))
        meant = self._at_horizons.get(without_horizon(id)) or self._by_symbol.get(typed, [])
        if not meant:
            unit, symbol = id.partition(".")[0], id.rpartition(".")[2]
            own = [each for each in self._ids if each.startswith(f"{unit}.")]
            kin = [*self._by_symbol.get(symbol, ()), *sorted(own, key=len)] or list(self._ids)
            spellings = ((each, {each, without_horizon(each)}) for each in own)
            cased = [each for each, both in spellings if id.casefold() in map(str.casefold, both)]
            meant = cased or list(filter(None, [nearest(id, kin[:_MOST_COMPARED])]))
        return meant[:_MOST_OFFERED]

    def spelled(self, typed: str) -> str:
        """A unit's name is read as the spec reads it, and a calendar year is counted."""
        unit, dot, rest = typed.partition(".")
        id = "-".join(map(fold, unit.split("-"))) + dot + rest
        return id if id in self._ids else counted(id, self._first_year)

    @cached_property
    def _units(self) -> set[str]:
        return {fold(unit) for unit in {id.partition(".")[0] for id in self._ids}}

    @cached_property
    def _at_horizons(self) -> dict[str, list[str]]:
        groups: dict[str, list[str]] = {}
        for id in self._ids:
            groups.setdefault(without_horizon(id), []).append(id)
        return groups

    @cached_property
    def _by_symbol(self) -> dict[str, list[str]]:
        groups: dict[str, list[str]] = {}
        for id in self._ids:
            groups.setdefault(id.rpartition(".")[2], []).append(id)
        return groups


def offer(meant: Iterable[str]) -> str:
    """`Quis dizer «a» ou «b»?`, or nothing."""
    offered = [f"«{each}»" for each in dict.fromkeys(meant)][:_MOST_OFFERED]
    return f"Quis dizer {' ou '.join(offered)}?" if offered else ""


class LiveValues:
    def __init__(self, trace: Trace) -> None:
        self._trace, self._ids = trace, Ids.of(trace)

    def cited(self, braces: Braces) -> Cited | None:
        """None for braces that are text, or that have a `fault`."""
        typed, spelling = braces.id_and_unit
        if not (braces.is_closed and (id := self._ids.find(typed))):
            return None
        value = self._trace.values[id]
        unit = unit_for(value, spelling)
        return None if unit is None else Cited(value, unit)

    def fault(self, braces: Braces) -> str:
        """Why braces that are meant to name a value do not."""
        typed, spelling = braces.id_and_unit
        if self.cited(braces) or not self._ids.is_meant(typed):
            return ""
        if not braces.is_closed:
            return f"falta fechar a chave de «{braces.typed}»."
        if id := self._ids.find(typed):
            return unit_fault(self._trace.values[id], spelling)
        first, *others = typed.split()
        if self._ids.find(first):
            unit = units.recognize(" ".join(others))
            advice = f"«{{{first} em {unit}}}»" if unit else f"«{{{first}}}»"
            return f"entre as chaves só cabem um valor e a sua unidade. Escreva {advice}."
        if typed in self._trace.checks:
            return f"«{typed}» é uma verificação, e só um valor pode ser citado."
        hint = offer(self._ids.near(typed)) or f"Procure-o com «memorial explain». {_AS_TEXT}"
        return f"o valor «{typed}» não existe neste projeto. {hint}"

    def doubt(self, braces: Braces) -> str:
        return doubt_of(braces, cited) if (cited := self.cited(braces)) else ""


def unit_for(value: Value, spelling: str) -> str | None:
    """The unit so spelled, if the value can be printed in it; with no spelling, its own."""
    if not spelling:
        return value.unit
    if (unit := units.recognize(spelling)) and unit in _units_of(value):
        return unit
    composed = read_unit(spelling)
    is_open = (
        composed and value.unit and not (units.kind_of(composed) and units.kind_of(value.unit))
    )
    return composed if is_open and are_comparable(value.unit, composed or "") else None


def doubt_of(braces: Braces, cited: Cited) -> str:
    """`{aab.20.Qau} m³/h` would print two units."""
    word = braces.next_word
    is_a_unit = word and (units.recognize(word) or read_unit(word) == cited.unit)
    if not (cited.unit and is_a_unit and (unit := unit_for(cited.value, word))):
        return ""
    told = f"atenção, «{braces.typed}» já sai com a unidade, e vem seguido de «{word}»."
    if unit == cited.unit:
        return f"{told} Apague a unidade repetida."
    chosen = f"{{{braces.id_and_unit[0]} em {word}}}"
    return f"{told} Para escolher a unidade, escreva só «{chosen}»."


def _units_of(value: Value) -> list[str]:
    """Those that it could be typed in. A year is no measure."""
    return Measure(value.quantity).accepted if value.quantity.precision.grouped else [value.unit]


def unit_fault(value: Value, spelling: str) -> str:
    unit = read_unit(spelling)
    kind = units.kind_of(unit or "") or "outra grandeza"
    what = f"é unidade de {kind}" if unit else "não é uma unidade conhecida"
    usable = ", ".join(filter(None, _units_of(value))) if value.unit else ""
    advice = f"Use {usable}." if usable else "Este valor não tem unidade."
    return f"«{value.id}» não pode sair em «{spelling}», que {what}. {advice}"


def check_live_values(trace: Trace, spec: Spec) -> list[Problem]:
    """Refuses a text's mistakes. Those of `observacoes` are printed as typed, and only noted."""
    live, problems, notes = LiveValues(trace), list[Problem](), []
    for braces in braces_in(spec.texts.parts):
        if len(problems) < _MOST_TOLD and (fault := live.fault(braces)):
            problems.append(Problem(braces.where, fault))
        elif doubt := live.doubt(braces):
            notes.append(Problem(braces.where, doubt))
    if problems:
        raise InputError(*problems)
    for braces in _in_remarks(spec):
        if fault := live.fault(braces).removesuffix(f" {_AS_TEXT}"):
            lead = f"atenção, «{braces.typed}» sai como foi digitado"
            notes.append(Problem(braces.where, f"{lead}: {fault}"))
        elif doubt := live.doubt(braces):
            notes.append(Problem(braces.where, doubt))
    return list(dict.fromkeys(notes))


def _in_remarks(content: object) -> Iterator[Braces]:
    """No row of a table has any, so tables are not walked."""
    if isinstance(content, Section):
        pieces = pieces_of(getattr(content, "remarks", ""), content.where("remarks"))
        yield from (each for each in pieces if isinstance(each, Braces))
        content = vars(content)
    for each in content.values() if isinstance(content, dict) else ():
        yield from _in_remarks(each)
