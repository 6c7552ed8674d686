"""Each calculation, from its first step to its last."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import ClassVar

from memorial.problems import InputError, Problem, refuse
from memorial.sizing.calculations.checks import check
from memorial.sizing.calculations.desk import Desk, one_line
from memorial.sizing.calculations.names import Names, Series, defined_later, last
from memorial.sizing.calculations.parts import (
    ByHorizon,
    Givens,
    Paragraph,
    Part,
    Title,
    Words,
    Working,
)
from memorial.sizing.calculations.prose import words_of
from memorial.sizing.calculations.steps import gather, work
from memorial.sizing.calculations.tables import tabulate
from memorial.sizing.unit import Unit
from memorial.spec.calculations import limits
from memorial.spec.calculations.calculation import Calculation
from memorial.spec.calculations.check_ids import CheckIds
from memorial.spec.calculations.rows import Tabulation, with_columns
from memorial.spec.calculations.steps import (
    Adoption,
    Criterion,
    Heading,
    Prose,
    Proviso,
    Step,
    Valued,
)
from memorial.spec.project import Spec
from memorial.trace import Check, Sheet, Trace, Value
from memorial.trace.horizon import without_horizon
from memorial.trace.record import RecordedTwice, ancestry

_MOST_SUMMARIZED = 6


@dataclass(frozen=True, kw_only=True)
class WorkedCalculation(Unit):
    template: ClassVar[str] = "calculation"
    spec: Calculation
    parts: tuple[Part, ...]
    conditions: tuple[Words, ...]
    summary: tuple[Value, ...]
    #: The values of other annexes that it uses.
    drawn: tuple[Value, ...]

    @property
    def model(self) -> str:
        return _file_name(self.spec)

    @property
    def has_horizons(self) -> bool:
        return any(isinstance(part, ByHorizon) for part in self.parts)


def work_calculations(trace: Trace, spec: Spec, notes: list[Problem]) -> list[WorkedCalculation]:
    """In their order, after all else: each may use any value that is in the trace by then."""
    population, ids, worked = spec.population, list(spec.calculations), []
    horizons = tuple(sorted(population.horizons)) if population else ()
    start = population.calendar.after(0) if population else 0
    room = len(trace.values) + limits.MOST_VALUES
    for index, (id, calculation) in enumerate(spec.calculations.items()):
        later = "é de um cálculo que vem depois deste. Troque a ordem dos dois."
        elsewhere = {f"{each}.": later for each in ids[index + 1 :]}
        names = Names(trace, horizons, start, elsewhere | dict(_not_yet(calculation.steps)))
        sheet = Sheet(trace, id, id.replace("_", " ").capitalize())
        worked.append(_Calculating(Desk(sheet, sheet, names, notes, room), calculation).finish())
    return worked


def _not_yet(steps: Sequence[Step]) -> Iterator[tuple[str, str]]:
    for step in reversed(steps):
        for column in step.columns if isinstance(step, Tabulation) else ():
            why = f"é uma coluna, de {column.where()}, e só vale na sua tabela, depois dela. Fora"
            yield from (
                (s, f"{why}, use a sua «soma», «maior» ou «menor».") for s in column.symbols[:1]
            )
        if isinstance(step, Tabulation):
            yield step.name, "é uma tabela, e só um valor entra numa conta."
        own = step.symbols[isinstance(step, Tabulation) :]
        yield from ((symbol, defined_later(step.where())) for symbol in own)


def _file_name(spec: Calculation) -> str:
    return re.split(r"[/\\]", spec.model.where().file)[-1] if spec.model else ""


class _Calculating:
    def __init__(self, desk: Desk, spec: Calculation) -> None:
        self._desk, self._spec = desk, spec
        self._trace, self._id = desk.sheet.trace, desk.sheet.unit
        self._check_ids = CheckIds(spec.steps)

    def finish(self) -> WorkedCalculation:
        """A text may cite a value that is worked further down, so texts are read last."""
        spec, names, start = self._spec, self._desk.names, len(self._trace.values)
        shown = [self._shown(step, index) for index, step in enumerate(spec.steps)]
        conditions = []
        for step, parts in zip(spec.steps, shown, strict=True):
            for typed in step.words.split("\n\n") if isinstance(step, Prose | Proviso) else ():
                words = words_of(typed.strip(), step.where(), names, self._desk.notes)
                if isinstance(step, Prose):
                    parts.append(Paragraph(words))
                else:
                    conditions.append(words)
        own = list(self._trace.values.values())[start:]
        conditions += self._staged([each for each in own if each.choice])
        checks = [c for id, c in self._trace.checks.items() if id.startswith(f"{self._id}.")]
        users: list[Value | Check] = [*own, *checks]
        used = dict.fromkeys(operand for each in users for operand in each.depends)
        title = one_line(spec.title or (spec.model.title if spec.model else ""))
        return WorkedCalculation(
            id=self._id,
            title=title or self._desk.sheet.label,
            spec=spec,
            parts=tuple(_arranged([part for parts in shown for part in parts])),
            conditions=tuple(conditions),
            summary=tuple(_summary(spec.steps, names.own)),
            drawn=tuple(each for each in used if not each.id.startswith(f"{self._id}.")),
        )

    def _staged(self, choices: Sequence[Value]) -> Iterator[Words]:
        """What is adopted anew at each horizon is a work built in stages, or else a slip."""
        for step in (s for s in with_columns(self._spec.steps) if isinstance(s, Adoption)):
            by_row: dict[str, set[float]] = defaultdict(set)
            for value in (each for each in choices if each.written is step.where()):
                by_row[without_horizon(value.id)].add(value.value)
            if any(len(each) > 1 for each in by_row.values()):
                what = one_line(step.description) or step.symbol
                told = f"atenção, «{step.symbol}» é adotado de novo em cada horizonte, e muda."
                advice = "Para um só valor, parta do «maior» ou do «menor» do passo anterior."
                self._desk.notes.append(Problem(step.where(), f"{told} {advice}"))
                yield (
                    f"O valor adotado para “{what}” muda com o horizonte. O que é calculado ou "
                    "verificado com ele em um horizonte supõe instalado o valor desse horizonte.",
                )

    def _shown(self, step: Step, index: int) -> list[Part]:
        is_a_models = index < len(self._spec.steps) - len(self._spec.own_steps)
        desk = self._desk.for_step(step.where(), _file_name(self._spec) if is_a_models else "")
        try:
            self._work(desk, step)
        except InputError as error:
            told = f" (No cálculo «{self._id}», de {self._spec.where()}.)" * is_a_models
            problems = (replace(each, message=each.message + told) for each in error.problems)
            raise InputError(*problems) from None
        except RecordedTwice as error:
            message = f"este passo repete o identificador «{error.id}». Mude o símbolo ou o «id»."
            raise refuse(step.where(), message) from None
        return desk.shown

    def _work(self, desk: Desk, step: Step) -> None:
        match step:
            case Heading():
                desk.shown.append(Title(one_line(step.title)))
            case Criterion():
                check(desk, step, self._check_ids.of(step))
            case Tabulation():
                tabulate(desk, step, self._spec.data.get(step.name, step.rows), self._check_ids)
            case Valued():
                series = work(desk, step, self._spec.data.get(step.symbol))
                gathered = gather(desk, step, {None: list(series.values())})
                desk.shown.extend(map(Working, gathered.values()))
                for each in map(last, gathered.values()):
                    id, words = each.quantity.name, each.description
                    desk.warn_of_other_horizons(id, words, series, "Não calculado")


def _arranged(parts: Sequence[Part]) -> Iterator[Part]:
    """Data that follow each other share a table, and each section ends with its horizons."""
    varying: list[Series] = []
    for kind, alike in groupby([*parts, None], type):
        group = list(alike)
        if kind in (Title, type(None)) and varying:
            horizons = sorted({h for each in varying for h in each if h is not None})
            yield ByHorizon({h: [each[h] for each in varying if h in each] for h in horizons})
            varying = []
        varying += (p.series for p in group if isinstance(p, Working) and len(p.series) > 1)
        if kind is Givens:
            yield Givens(tuple(v for p in group if isinstance(p, Givens) for v in p.values))
        else:
            yield from filter(None, group)


def _summary(steps: Sequence[Step], named: Mapping[str, Series]) -> list[Value]:
    """Those marked `resumo`; failing these, what is adopted, and what no other value uses."""
    marked = [s.symbol for s in steps if isinstance(s, Valued) and s.is_summarized]
    columns = (c for step in steps if isinstance(step, Tabulation) for c in step.columns)
    marked += (
        s for c in columns if isinstance(c, Valued) and c.is_summarized for s in c.symbols[1:]
    )
    if not marked:
        used = set(ancestry(operand for each in named.values() for operand in last(each).depends))
        results = (s for s, each in named.items() if not last(each).kind.is_given)
        final = [s for s in results if last(named[s]).choice or last(named[s]) not in used]
        marked = (final or list(named))[-_MOST_SUMMARIZED:]
    return [value for symbol, each in named.items() if symbol in marked for value in _ends(each)]


def _ends(series: Series) -> list[Value]:
    """The least and the greatest, since either may govern; the last, where they print alike."""
    values = list(series.values())
    ends = {pick(reversed(values), key=lambda each: each.value) for pick in (min, max)}
    return (
        values[-1:] if len({each.text for each in ends}) == 1 else [v for v in values if v in ends]
    )
