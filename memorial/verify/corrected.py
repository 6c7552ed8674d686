"""What to tell a reviewer of an honest memorial whose results a later release has corrected."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from memorial.corrections import CORRECTIONS
from memorial.review.entries import level_of, title
from memorial.signing.answers import first_few
from memorial.trace import Kind, Status
from memorial.verify.differences import Difference, outcome

_MOST = 6


@dataclass(frozen=True)
class Corrected:
    """One correction's reason, and what it changes in this memorial."""

    reason: str
    changes: tuple[str, ...]


def by_correction(differences: Sequence[Difference]) -> Iterator[Corrected]:
    """Every check that fails today is named, however many there are."""
    ordered = sorted(differences, key=_gravity)
    for correction in CORRECTIONS:
        if own := [each for each in ordered if correction in each.causes]:
            most = max(_MOST, sum(each.fails_today for each in own))
            yield Corrected(correction.reason, tuple(first_few(map(_change, own), most)))


def _gravity(difference: Difference) -> tuple[object, ...]:
    new = difference.new or {}
    return (
        not difference.fails_today,
        new.get("status") != Status.WARNING,
        not (new and difference.old),
        new.get("kind") != Kind.CHOICE,
        level_of(difference.id),
    )


def _change(difference: Difference) -> str:
    old, new = difference.old, difference.new
    was = outcome(old) if old else "não era verificado"
    now = outcome(new) if new else "não se aplica"
    if new and (comparison := new.get("comparison")):
        now += f" ({comparison})"
    return f"{difference.id}  {title(new or old or {})}: {was} → {now}"
