"""Choosing a column's pipes, on scratch sheets, so that they meet what is then checked.

Each is the smallest that is wide enough, in the lowest class that holds its envelope. A thicker
wall narrows the bore and speeds the wave, so each class is tried with its own wall. By gravity a
size that leaves a fault gives way to the next; a pumped main keeps the size of its diameter rule.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from memorial.sizing.mains.brief import Brief
from memorial.sizing.mains.column import Column
from memorial.sizing.mains.examination import Examined, examine
from memorial.sizing.mains.hydraulics import Hydraulics, for_trial
from memorial.sizing.mains.layout import Piping, Run
from memorial.sizing.mains.picks import Pick, pressure_on
from memorial.sizing.mains.route import Span
from memorial.sizing.unit import Levels
from memorial.trace import Condition, Trace

Picks = dict[Run, Pick]
Trial = Mapping[str, Examined]


@dataclass(frozen=True)
class _Fault:
    """`runs` are those whose widening may cure it."""

    reason: str
    runs: list[Run]


def pick_pipes(column: Column, picks: Picks) -> Picks:
    """From the first picks of the runs that have a choice. What no size cures enlarges nothing."""
    if not picks:
        return picks
    column, attempts = for_trial(column), []
    by_gravity = (brief for brief in column.mains.values() if not brief.spec.is_pumped)
    free = [run for b in by_gravity for run in b.layout.runs if not run.spec.is_sized]
    while True:
        picks, trial = _settle_classes(column, picks)
        faults = list(_faults(trial, picks, free)) if free else []
        attempts.append((picks, faults))
        curable = (f for f in faults if any(picks[run].wider for run in f.runs))
        if (fault := next(curable, None)) is None:
            break
        growing = [run for run in fault.runs if picks[run].wider]
        least = min(picks[run].laid.size.value for run in growing)
        picks = {
            run: pick.widened(fault.reason)
            if run in growing and pick.laid.size.value == least
            else replace(pick, weak=())
            for run, pick in picks.items()
        }
    picks, faults = min(attempts, key=lambda attempt: len(attempt[1]))
    unmet = {run: fault.reason for fault in reversed(faults) for run in fault.runs}
    return {run: replace(pick, unmet=unmet.get(run, "")) for run, pick in picks.items()}


def _settle_classes(column: Column, picks: Picks) -> tuple[Picks, Trial]:
    picks = dict(picks)

    def lay(brief: Brief) -> Piping:
        laid = {
            run: picks[run].laid if run in picks else run.fixed for run in brief.layout.piped_runs
        }
        return {run: pipe for run, pipe in laid.items() if pipe}

    while True:
        trial, moved = examine(Trace(), column, lay, is_trial=True), False
        for each in trial.values():
            for run in (run for run in each.result.system.piping if run in picks):
                pressure, allowed = pressure_on(run, each.envelope), picks[run].laid.allowed
                holds = not (pressure and allowed) or Condition(pressure, "≤", allowed).holds
                picks[run] = replace(picks[run], holds=holds, is_tested=bool(pressure and allowed))
                if pressure and not holds and (stronger := picks[run].stronger(pressure)):
                    picks[run], moved = stronger, True
        if not moved:
            return picks, trial


def _faults(trial: Trial, picks: Picks, free: list[Run]) -> Iterator[_Fault]:
    gravity = [each for each in trial.values() if not each.result.brief.spec.is_pumped]
    for each in gravity:
        for span, reason in _lacking_head(each.result):
            yield _Fault(reason, [run for run in _feeding(each.result, span) if run in free])
    for each in gravity:
        for held in each.envelope.pipes:
            pressure, run = held.pressure, held.run
            if (
                not (run and pressure and held.allowed)
                or Condition(pressure, "≤", held.allowed).holds
            ):
                continue
            static = held.stresses[held.horizon].static
            offered = picks[run].options if run in picks else ()
            strongest = max(e.value for e in (held.allowed, *(o.allowed for o in offered)) if e)
            runs = [run] if run in free and strongest > held.allowed.value else []
            runs = free if pressure is not static else runs  # slower water surges less
            reason = f"pressão de {pressure.spelled()}, acima da admissível"
            yield _Fault(reason, runs if static.value <= strongest else [])


def _lacking_head(result: Hydraulics) -> Iterator[tuple[Span, str]]:
    """Where the line runs too low, though still water would stand high enough."""
    brief, line, grades = result.brief, result.line, result.line.grades.values()
    spans, limit = brief.route.spans, brief.spec.criteria.least_pressure.value
    levels = [span.opened_by.level if span.opened_by else None for span in spans[1:]]
    for span, level in zip(spans, [*levels, brief.ends.outlet], strict=True):
        if level and any(grade.ends[span].value < level.value - 1e-9 for grade in grades):
            yield span, "falta de capacidade"
    short: dict[Span, str] = {}
    for spot in line.spots:
        least = min(grade.pressures[spot.point].value for grade in grades)
        if least < limit - 1e-9 < spot.static.value:
            station = brief.route.station(spot.point.x)
            short.setdefault(spot.span, f"falta de pressão na estaca {station}")
    yield from short.items()
    arrival = line.arrival
    for accepts in (port.accepts for port in brief.downstream if port.accepts):
        if not accepts(arrival) and accepts(Levels(arrival.high, arrival.high)):
            yield spans[-1], "falta de pressão na rede"


def _feeding(result: Hydraulics, last: Span) -> list[Run]:
    """The runs from the last free surface down to the end of a span."""
    spans = [span for each in result.path for span in each.brief.route.spans]
    runs: list[Run] = []
    for span in reversed(spans[: spans.index(last) + 1]):
        runs += span.reach.runs
        if span.opened_by:
            break
    return runs
