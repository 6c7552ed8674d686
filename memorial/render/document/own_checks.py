"""An engineer's checks as the annex words them: the two ends of a range are one sentence."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

from memorial.sizing.calculations.parts import Comparison, Part
from memorial.sizing.unit import Horizon
from memorial.trace import Check, Status

_ENDS = " (mínimo)", " (máximo)"


@dataclass(frozen=True)
class Requirement:
    """At each horizon, one check; or two, of the same value."""

    kind: ClassVar[str] = "requirement"
    title: str
    source: str
    cases: dict[Horizon, tuple[Check, ...]]

    def worst(self, horizon: Horizon) -> Check:
        return min(self.cases[horizon], key=lambda check: check.status is Status.OK)


def with_requirements(parts: Iterable[Part]) -> list[Part | Requirement]:
    """A range comes after the steps that work both its limits."""
    shown: list[Part | Requirement] = []
    earlier: tuple[int, Comparison] | None = None
    for part in parts:
        if not isinstance(part, Comparison):
            shown.append(part)
        elif earlier and _are_ends(earlier[1], part):
            del shown[earlier[0]]
            shown.append(_requirement(earlier[1], part))
            earlier = None
        else:
            earlier = len(shown), part
            shown.append(_requirement(part))
    return shown


def without_end(description: str) -> str:
    return description.removesuffix(_ENDS[0]).removesuffix(_ENDS[1])


def _requirement(*ends: Comparison) -> Requirement:
    horizon, check = next(iter(ends[0].cases.items()))
    words = without_end(check.description) if ends[1:] else check.description
    title = ", ".join((words, *check.scope[1 if horizon is None else 2 :]))
    cases = {each: tuple(end.cases[each] for end in ends) for each in ends[0].cases}
    return Requirement(title, ends[0].source, cases)


def _are_ends(one: Comparison, other: Comparison) -> bool:
    if one.source != other.source or one.cases.keys() != other.cases.keys():
        return False
    return all(_hold_one_figure(check, other.cases[at]) for at, check in one.cases.items())


def _hold_one_figure(one: Check, other: Check) -> bool:
    """Near a limit it takes more digits, and then each end says its own."""
    first, second = one.condition, other.condition
    return bool(
        first
        and second
        and first.value is second.value
        and first.printed()[0] == second.printed()[0]
        and one.description != other.description
        and without_end(one.description) == without_end(other.description)
    )
