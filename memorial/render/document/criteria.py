"""Checks gathered by criterion: for an annex's table, and the open ones for the ficha técnica."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from memorial.sizing.unit import Unit
from memorial.trace import Check, Status

_GRAVITY = {Status.FAIL: 0, Status.WARNING: 1, Status.OK: 2}
_MOST_ON_FICHA = 4


@dataclass(frozen=True)
class Criterion:
    """`cases` have the same verdict and the same justification, and start with the worst."""

    cases: tuple[Check, ...]
    #: The cases that meet the criterion, where others don't.
    met: tuple[Check, ...] = ()

    @property
    def worst(self) -> Check:
        return self.cases[0]

    def has_other_limit(self, case: Check) -> bool:
        own, worst = (each.condition and each.condition.bound for each in (case, self.worst))
        return own != worst

    @property
    def also_open(self) -> tuple[Check, ...]:
        """A case that does not pass is never hidden behind a worse one."""
        return () if self.worst.status is Status.OK else self.cases[1:]

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(case.note for case in self.cases if case.note))

    @property
    def notes_of_row(self) -> list[str]:
        """A case that is named brings its own."""
        return [note for note in self.notes if not self.also_open or note == self.worst.note]

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(case.id for case in (*self.cases, *self.met))

    @property
    def hides_cases(self) -> bool:
        return len(self.ids) > 1 + len(self.also_open)


@dataclass(frozen=True)
class Criteria:
    rows: list[Criterion]

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(note for row in self.rows for note in row.notes))

    def number_of(self, note: str) -> int:
        return self.notes.index(note) + 1

    @property
    def hides_cases(self) -> bool:
        return any(row.hides_cases for row in self.rows)


class _Annex(Protocol):
    unit: Unit
    checks: list[Check]


@dataclass(frozen=True)
class Remark:
    """Cases that have the same note."""

    note: str
    cases: list[Check]

    @property
    def is_justified(self) -> bool:
        return all(case.justification for case in self.cases)


@dataclass(frozen=True)
class Finding:
    """The cases of one criterion, in one annex, that have the same verdict; the worst first."""

    unit: Unit
    status: Status
    description: str
    cases: list[Check]

    @property
    def has_figures(self) -> bool:
        return any(case.condition for case in self.cases)

    @property
    def shown(self) -> list[Check]:
        return self.cases[:_MOST_ON_FICHA]

    @property
    def hides_cases(self) -> bool:
        return len(self.cases) > _MOST_ON_FICHA

    @property
    def remarks(self) -> list[Remark]:
        notes = dict.fromkeys(case.note for case in self.shown)
        return [Remark(note, [case for case in self.shown if case.note == note]) for note in notes]


def criteria(checks: Iterable[Check]) -> Criteria:
    """A criterion takes a second row only for another verdict or another justification."""
    return Criteria([row for alike in _by_criterion(checks) for row in _rows(alike)])


def failures(checks: Iterable[Check]) -> list[str]:
    return list(dict.fromkeys(check.description for check in checks if check.status is Status.FAIL))


def findings(annexes: Sequence[_Annex]) -> list[Finding]:
    """Every annex's failures, and then their warnings."""
    return [
        Finding(annex.unit, status, cases[0].description, sorted(cases, key=_margin))
        for status in (Status.FAIL, Status.WARNING)
        for annex in annexes
        for cases in _by_criterion(check for check in annex.checks if check.status is status)
    ]


def _by_criterion(checks: Iterable[Check]) -> list[list[Check]]:
    """Two of the engineer's steps are two criteria, however they are described."""
    found: dict[object, list[Check]] = {}
    for check in checks:
        found.setdefault((check.description, check.written), []).append(check)
    return list(found.values())


def _rows(checks: list[Check]) -> list[Criterion]:
    """The cases that pass give up their row only to one that was measured, and misses."""
    groups: dict[tuple[Status, str], list[Check]] = {}
    for check in sorted(checks, key=lambda check: (_GRAVITY[check.status], _margin(check))):
        groups.setdefault((check.status, check.justification), []).append(check)
    first, *rest = map(tuple, groups.values())
    met = tuple(groups.get((Status.OK, ""), ()))
    if first[0].status is Status.OK or first[0].condition is None:
        return [Criterion(cases) for cases in (first, *rest)]
    return [Criterion(first, met), *(Criterion(cases) for cases in rest if cases != met)]


def _margin(check: Check) -> tuple[float, float]:
    """As a share of the greater side; then in its own unit, which a limit of zero needs."""
    if (condition := check.condition) is None:
        return float("inf"), 0.0
    value, limit = condition.value.value, condition.bound
    spare = limit - value if condition.relation in "≤<" else value - limit
    return round(spare / (max(abs(value), abs(limit)) or 1), 9), round(spare, 9)
