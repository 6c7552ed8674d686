"""Someone else's figures against ours: which differ, and at which step each difference starts.

The calculation is walked once more, in order, with their figure in place of ours wherever it
differs. A figure that then comes out as they printed it only inherits the difference.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from memorial.review.claims import Claim
from memorial.review.entries import same_number
from memorial.review.replay import Figures, replayed, restated
from memorial.trace import Check, Kind, Status, Trace, Value
from memorial.trace.expr import Fold

_MOST_ORIGINS = 8
#: A relative difference this small is not taken to have tipped a choice.
_SLIGHT = 0.005


class Verdict(StrEnum):
    AGREES = "agrees"
    FIRST = "first"
    INHERITED = "inherited"


@dataclass(frozen=True)
class Finding:
    claim: Claim
    verdict: Verdict
    #: The ids of the earlier figures of the table at which a difference starts.
    origins: tuple[str, ...] = ()
    #: What their earlier figures give, in the value's unit; NaN past a step that can't be redone.
    expected: float = math.nan
    #: Whether it comes out of the table's figures, keyed in as they were printed.
    by_rounding: bool = False

    @property
    def difference(self) -> float:
        """Theirs less ours, in the unit that they printed."""
        return (self.claim.figure - self.claim.value.value) / self.claim.scale

    @property
    def relative(self) -> float | None:
        ours = self.claim.value.value
        return (self.claim.figure - ours) / abs(ours) if abs(ours) > 1e-11 else None


@dataclass(frozen=True)
class Audit:
    findings: list[Finding]
    #: The checks that the project fails, though each figure may agree; and those that it meets,
    #: but that fail with their figures in place of ours.
    failed: list[Check]
    failed_by_theirs: list[Check]

    @property
    def differs(self) -> bool:
        return any(each.verdict is not Verdict.AGREES for each in self.findings)


def audit_claims(trace: Trace, claims: Sequence[Claim], tolerance: float = 0) -> Audit:
    """In the order of the calculation. `tolerance` is a fraction of our value."""
    claimed: dict[str, list[Claim]] = defaultdict(list)
    for claim in claims:
        claimed[claim.value.id].append(claim)
    theirs, findings = _Theirs(trace, tolerance), []
    for value in trace.values.values():
        theirs.carry(value)
        if judged := [theirs.judge(claim) for claim in claimed.get(value.id, ())]:
            theirs.adopt(min(judged, key=lambda each: each.verdict is Verdict.AGREES))
            findings += judged
        theirs.spread(value)
    failed = [each for each in trace.checks.values() if each.status is Status.FAIL]
    return Audit(findings, failed, list(_failed_with(trace, theirs.likely)))


def _failed_with(trace: Trace, figures: Figures) -> Iterator[Check]:
    for check in trace.checks.values():
        if check.condition and check.severity is Status.FAIL and check.status is not Status.FAIL:
            condition = restated(check.condition, figures)
            if condition and not condition.holds:
                yield replace(check, condition=condition, status=Status.FAIL, justification="")


def _merged(origins: Iterable[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(id for ids in origins for id in ids))[:_MOST_ORIGINS]


def _unit_of(value: Value) -> str:
    return value.id.partition(".")[0]


def _is_total(value: Value) -> bool:
    return value.applied is not None and isinstance(value.applied.formula.expression, Fold)


@dataclass
class _Theirs:
    """Their calculation, as far as the table reveals it. What is left out here is as ours."""

    trace: Trace
    tolerance: float
    #: What they most likely had, before rounding it to print; and how far off that may be.
    likely: dict[str, float] = field(default_factory=dict)
    slack: dict[str, float] = field(default_factory=dict)
    #: What comes of keying in every figure just as it is printed.
    keyed: dict[str, float] = field(default_factory=dict)
    origins: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: For what may have changed in a way that cannot be worked again, what it would come from.
    doubts: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: By unit, the origins of all that differs in it so far; and of the choices that differ.
    in_unit: dict[str, tuple[str, ...]] = field(default_factory=dict)
    rechosen: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: The same, for a unit that draws on totals by diameter: its own sums may have other terms.
    regrouped: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def carry(self, value: Value) -> None:
        if any(each.id in self.keyed for each in value.depends):
            self._set(self.keyed, value, replayed(self.trace, value, self.keyed))
        moved = [each.id for each in value.depends if each.id in self.likely]
        if moved and self._set(self.likely, value, replayed(self.trace, value, self.likely)):
            self.origins[value.id] = _merged(self.origins[id] for id in moved)
            self.slack[value.id] = sum(self._sway(value, id) for id in moved)
        elif doubt := self._doubt(value, moved):
            self.doubts[value.id] = doubt
        if (
            _is_total(value)
            and not value.written
            and (doubt := self.regrouped.get(_unit_of(value), ()))
        ):
            self.doubts[value.id] = doubt

    def spread(self, value: Value) -> None:
        unit = _unit_of(value)
        for each in value.depends if self.rechosen and unit not in self.regrouped else ():
            doubt = self.doubts.get(each.id) if _is_total(each) else None
            if _unit_of(each) != unit and (doubt := doubt or self.regrouped.get(_unit_of(each))):
                self.regrouped[unit] = doubt
        if value.id in self.likely:
            origins = self.origins[value.id]
            for known in (self.in_unit, self.rechosen) if value.choice else (self.in_unit,):
                known[unit] = _merged((known.get(unit, ()), origins))

    def judge(self, claim: Claim) -> Finding:
        value = claim.value
        margin = max(claim.half_digit, self.tolerance * abs(value.value))
        if abs(claim.figure - value.value) <= margin:
            return Finding(claim, Verdict.AGREES)
        if value.id in self.doubts:
            return Finding(claim, Verdict.INHERITED, self.doubts[value.id])
        origins, expected = self.origins.get(value.id, ()), self.likely.get(value.id, value.value)
        keys_in = abs(claim.figure - self.keyed.get(value.id, value.value)) <= claim.half_digit
        follows = abs(claim.figure - expected) <= margin + self.slack.get(value.id, 0)
        inherits = origins and (follows or keys_in or math.isnan(expected))
        verdict = Verdict.INHERITED if inherits else Verdict.FIRST
        return Finding(claim, verdict, origins, expected, keys_in)

    def adopt(self, finding: Finding) -> None:
        """Go on from the printed figure, or from the one foreseen if that rounds to it."""
        claim, id = finding.claim, finding.claim.value.id
        self._set(self.keyed, claim.value, claim.figure)
        if abs(self.likely.get(id, math.nan) - claim.figure) <= claim.half_digit:
            self.slack[id] = min(self.slack[id], 2 * claim.half_digit)
        elif finding.verdict is Verdict.AGREES and self._may_follow(claim):
            self.likely[id], self.slack[id] = claim.figure, claim.half_digit
        elif finding.verdict is Verdict.AGREES:
            for known in (self.likely, self.slack, self.origins, self.doubts):
                known.pop(id, None)
        else:
            self.likely[id], self.slack[id] = claim.figure, claim.half_digit
            self.origins[id] = (id,) if finding.verdict is Verdict.FIRST else finding.origins

    def _may_follow(self, claim: Claim) -> bool:
        """What came of other data may print as ours does, and still differ in later digits."""
        id = claim.value.id
        if id not in self.likely or claim.value.kind not in (Kind.FORMULA, Kind.SOLVED):
            return False
        gap = abs(self.likely[id] - claim.figure)
        return math.isnan(gap) or gap <= claim.half_digit + self.slack[id]

    def _doubt(self, value: Value, moved: list[str]) -> tuple[str, ...]:
        """A search looks at more than its operands, and a total by diameter follows the choices."""
        unit = _unit_of(value)
        if value.written:  # the engineer's own step looks at nothing else
            return ()
        if value.choice:
            provisos = self.trace.provisos.get(value.id, ())
            if {each for proviso in provisos for each in proviso.values} >= set(value.depends):
                return ()
            origins = _merged([*(self.origins[id] for id in moved), self.in_unit.get(unit, ())])
            return tuple(id for id in origins if self._is_telling(self.trace.values[id]))
        if value.kind is Kind.DEFAULT:
            return _merged(self.doubts.get(each.id, ()) for each in value.depends)
        return self.rechosen.get(unit, ()) if _is_total(value) else ()

    def _is_telling(self, origin: Value) -> bool:
        return not math.isclose(self.likely[origin.id], origin.value, rel_tol=_SLIGHT)

    def _sway(self, value: Value, operand: str) -> float:
        """How much `value` moves over the slack of one operand."""
        if not (value.applied and self.slack[operand]):
            return 0
        held = self.likely[operand]
        self.likely[operand] = held + self.slack[operand]
        sway = abs(replayed(self.trace, value, self.likely) - self.likely[value.id])
        self.likely[operand] = held
        return 0 if math.isnan(sway) else sway

    @staticmethod
    def _set(figures: dict[str, float], value: Value, figure: float) -> bool:
        """Whether the figure is other than ours, and so worth keeping."""
        if same_number(figure, value.value):
            figures.pop(value.id, None)
            return False
        figures[value.id] = figure
        return True
