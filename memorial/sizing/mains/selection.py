"""Choosing each pipe: the smallest that is wide enough, in the lowest class that holds.

A thicker wall narrows the bore and speeds the wave, so each class is tried with its own wall.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from memorial.catalog.pipes import Pipe
from memorial.sizing.mains.brief import Brief
from memorial.sizing.mains.hydraulics import Hydraulics, run_hydraulics
from memorial.sizing.mains.layout import Piping, Run
from memorial.sizing.pipes import LaidPipe, Reason, lay_pipe
from memorial.trace import Choice, Condition, Rejection, Sheet, Value

_SIZE_RULE = "Menor diâmetro comercial cujo diâmetro interno alcança o calculado"
_GRADE_RULE = "Menor classe que resiste à pressão calculada com a sua própria espessura de parede"
_NO_SIZE = "Nenhum diâmetro comercial alcança o calculado; toma-se o maior"
_NO_GRADE = "Nenhuma classe resiste à pressão; toma-se a mais forte"
_NO_PRESSURE = "Sem dados para verificar a pressão, toma-se a menor classe"


@dataclass
class Pick:
    """The search for one run's pipe. `options[0]` is being tried, and in the end is adopted."""

    options: list[LaidPipe]
    narrow: list[LaidPipe] = field(default_factory=list)
    weak: list[tuple[LaidPipe, Value]] = field(default_factory=list)  # with the pressure it met
    holds: bool = True
    is_tested: bool = False  # whether its pressure and its rating are both known

    @property
    def pipe(self) -> Pipe:
        return self.options[0].pipe

    def strengthen(self, pressure: Value) -> bool:
        """Move to the next class, or to the next size if that class would be too narrow."""
        size = self.pipe.size_name
        same_size = self.options[1:] and self.options[1].pipe.size_name == size
        pinched = any(each.pipe.size_name == size for each in self.narrow)
        if not (same_size or (pinched and self.options[1:])):
            return False
        self.weak.append((self.options.pop(0), pressure))
        return True


@dataclass(frozen=True)
class Grade:
    """A row of the catalogue, for the table of the classes made in an adopted size."""

    pipe: Pipe
    wall: Value
    rating: Value


def pick_pipes(
    sheet: Sheet, brief: Brief, candidates: Mapping[Run, Sequence[Pipe]], least_bore: Value | None
) -> dict[Run, Pick]:
    """Search on scratch sheets. Runs with a pinned size ignore `least_bore`."""
    picks = {
        run: _wide_enough(sheet, run, pipes, None if run.spec.is_sized else least_bore)
        for run, pipes in candidates.items()
    }
    route = brief.route.low_points_only()
    while picks:
        piping = {run: run.fixed for run in brief.layout.runs if run.fixed}
        piping |= {run: pick.options[0] for run, pick in picks.items()}
        stresses = run_hydraulics(sheet.scratch(), brief, piping, route).stresses
        moved = False
        for reach in brief.layout.reaches:
            pressure = stresses.worst(reach)
            for pick in (picks[run] for run in reach.runs if run in picks):
                allowed = pick.options[0].allowed
                pick.is_tested = bool(pressure and allowed)
                pick.holds = not (pressure and allowed) or Condition(pressure, "≤", allowed).holds
                if pressure and not pick.holds:
                    moved = pick.strengthen(pressure) or moved
        if not moved:
            break
    return picks


def _wide_enough(sheet: Sheet, run: Run, pipes: Sequence[Pipe], least_bore: Value | None) -> Pick:
    laid = [lay_pipe(sheet.scratch(), pipe, derating=run.derating) for pipe in pipes]
    if least_bore is None:
        return Pick(laid)
    wide = [each for each in laid if Condition(each.bore, "≥", least_bore).holds]
    wide = wide or [each for each in laid if each.pipe.size_name == pipes[-1].size_name]
    return Pick(wide, narrow=[each for each in laid if each not in wide])


def size_reason(pick: Pick, least_bore: Value) -> Reason:
    smaller = _narrower(pick)
    widest_of_size = {each.pipe.size_name: each for each in reversed(smaller)}
    passed = [
        Rejection(each.pipe.name, f"diâmetro interno de {each.bore.spelled()}")
        for each in sorted(widest_of_size.values(), key=lambda each: each.size.value)[-3:]
    ]
    rule = _SIZE_RULE if Condition(pick.options[0].bore, "≥", least_bore).holds else _NO_SIZE
    return Reason(Choice(rule, pick.pipe.size_name, tuple(passed)), (least_bore,))


def lay_picks(
    sheet: Sheet, brief: Brief, picks: Mapping[Run, Pick], sizes: Mapping[Run, Reason]
) -> Piping:
    """Record the adopted pipes. `sizes` says why, for each run whose size was chosen."""
    ends = brief.ends
    basis = tuple(v for v in (brief.design_flow, ends.source, ends.outlet, brief.closing_time) if v)
    piping = {}
    for run in brief.layout.runs:
        if run.fixed and run not in picks:
            piping[run] = run.fixed
            continue
        pick, grade = picks[run], None
        tried = [*pick.narrow, *(each for each, _ in pick.weak), *pick.options]
        if sum(each.pipe.size_name == pick.pipe.size_name for each in tried) > 1:
            passed = tuple(
                Rejection(
                    each.pipe.name, f"admite {each.allowed.spelled()} e teria {met.spelled()}"
                )
                for each, met in pick.weak
                if each.allowed
            )
            rule = (_GRADE_RULE if pick.holds else _NO_GRADE) if pick.is_tested else _NO_PRESSURE
            grade = Reason(Choice(rule, pick.pipe.grade or pick.pipe.name, passed), basis)
        piping[run] = lay_pipe(
            run.on(sheet),
            pick.pipe,
            size_reason=sizes.get(run),
            grade_reason=grade,
            derating=run.derating,
        )
    return piping


def state_provisos(
    sheet: Sheet, result: Hydraulics, picks: Mapping[Run, Pick], least_bore: Value | None
) -> None:
    """What must stay true for each pipe to remain the one that these rules give."""
    for reach in result.system.brief.layout.reaches:
        pressure = result.stresses.worst(reach)
        for run in (run for run in reach.runs if run in picks):
            pick, pipe = picks[run], result.system.piping[run]
            if least_bore and pipe.size.choice:
                if Condition(pipe.bore, "≥", least_bore).holds:
                    sheet.provided(pipe.size, Condition(least_bore, "≤", pipe.bore))
                if smaller := _narrower(pick):
                    widest = max(each.bore.to(least_bore.unit) for each in smaller)
                    sheet.provided(pipe.size, Condition(least_bore, ">", widest))
            if not (pressure and pipe.allowed and pipe.rating and pipe.rating.choice):
                continue
            if pick.holds:
                sheet.provided(pipe.rating, Condition(pressure, "≤", pipe.allowed))
            for weaker, met in pick.weak[-1:]:
                assert weaker.allowed is not None
                excess = met.value - weaker.allowed.value  # to first order, both move together
                sheet.provided(pipe.rating, Condition(pressure, ">", pressure.value - excess))


def grades_on_offer(sheet: Sheet, piping: Piping) -> dict[Run, list[Grade]]:
    """Once for each size, at the first run whose class was chosen among several."""
    tables: dict[Run, list[Grade]] = {}
    for run, laid in piping.items():
        size = laid.pipe.series, laid.pipe.size_name
        shown = any(
            (rows[0].pipe.series, rows[0].pipe.size_name) == size for rows in tables.values()
        )
        if shown or not (laid.rating and laid.rating.choice):
            continue
        for pipe in run.spec.candidates():
            if (pipe.series, pipe.size_name) == size and pipe.wall and pipe.rating:
                here = run.on(sheet).part(f"classe{len(tables.get(run, ())) + 1}", pipe.grade)
                wall, rating = (here.take(d, after=[laid.size]) for d in (pipe.wall, pipe.rating))
                tables.setdefault(run, []).append(Grade(pipe, wall, rating))
    return tables


def _narrower(pick: Pick) -> list[LaidPipe]:
    return [each for each in pick.narrow if each.size.value < pick.options[0].size.value]
