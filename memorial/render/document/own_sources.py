"""The sources of an engineer's calculation: those it names, apart from those of other annexes."""

from collections.abc import Iterable
from dataclasses import dataclass

from memorial.formulas.sources import ADOPTED, USUAL
from memorial.problems import fold
from memorial.sizing.calculations.design import WorkedCalculation
from memorial.sizing.calculations.desk import cited
from memorial.spec.calculations.rows import with_columns
from memorial.spec.calculations.steps import Described
from memorial.trace import Source, Value

_CUSTOMS = fold(ADOPTED.name), fold(USUAL.name)


@dataclass(frozen=True)
class OwnSources:
    named: list[str]
    #: The books behind the values that it takes from annexes of ours.
    borrowed: list[str]
    has_customs: bool
    has_values: bool


def own_sources(
    calculation: WorkedCalculation, shown: Iterable[Value], calculations: Iterable[str]
) -> OwnSources:
    """`shown` is all that its annex prints or cites, and `calculations` the ids of them all."""
    values, theirs = list(shown), tuple(f"{id}." for id in calculations)
    steps = with_columns(calculation.spec.steps)
    named = [cited(each.cites) for each in steps if isinstance(each, Described) and each.cites]
    ours = [each.source for each in values if each.source and not each.id.startswith(theirs)]
    return OwnSources(
        named=list(dict.fromkeys(each.reference for each in named if not _is_a_custom(each))),
        borrowed=sorted({each.reference for each in ours if each.reference}),
        has_customs=any(map(_is_a_custom, (*named, *ours))),
        has_values=bool(values),
    )


def _is_a_custom(source: Source) -> bool:
    return fold(source.name).rstrip(".") in _CUSTOMS
