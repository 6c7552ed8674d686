"""What to tell a reviewer of an honest memorial whose results a later release has corrected."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from memorial.corrections import CORRECTIONS
from memorial.render.document.words import listed
from memorial.review.entries import level_of, title
from memorial.signing.answers import first_few
from memorial.trace import Kind, Status
from memorial.verify.differences import Difference, outcome

_MOST = 6
#: The choices that get built. Today's may pass a check that the PDF's would fail.
_BUILT = {"DN": "diâmetro", "PN": "classe", "Pcom": "motor", "V": "volume"}


@dataclass(frozen=True)
class Corrected:
    """One correction's reason, and what it changes in this memorial."""

    reason: str
    changes: tuple[str, ...]


def by_correction(differences: Sequence[Difference], misread: Sequence[str]) -> Iterator[Corrected]:
    """Every check that fails today is named, however many there are."""
    ordered = sorted(differences, key=_gravity)
    for correction in CORRECTIONS:
        if correction.rereads and misread:
            yield Corrected(correction.reason, tuple(first_few(misread, _MOST)))
        if own := [each for each in ordered if correction in each.causes]:
            most = max(_MOST, sum(each.fails_today for each in own))
            yield Corrected(correction.reason, tuple(first_few(map(_change, own), most)))


def advice(differences: Sequence[Difference], misread: Sequence[str]) -> str:
    said = ["Nada no PDF se contradiz, mas ele traz resultados que depois foram corrigidos."]
    if misread:
        said = ["Nada no PDF se contradiz, mas ele parte de uma tabela que pode ter sido mal lida."]
    if failing := sum(each.fails_today for each in differences):
        said.append(f"Verificações que passam a “Não atende”: {failing}.")
    if rechosen := dict.fromkeys(filter(None, map(_built, differences))):
        said.append(f"Hoje a escolha é outra, e a do PDF pode não bastar: {listed(rechosen)}.")
    return " ".join([*said, "Peça ao projetista que o recalcule com esta versão."])


def _built(difference: Difference) -> str:
    new = (difference.old and difference.new) or {}
    return _BUILT.get(new["symbol"], "") if new.get("kind") == Kind.CHOICE else ""


def _gravity(difference: Difference) -> tuple[object, ...]:
    new = difference.new or {}
    return (
        not difference.fails_today,
        new.get("status") != Status.WARNING,
        not (new and difference.old),
        not _built(difference),
        level_of(difference.id),
    )


def _change(difference: Difference) -> str:
    old, new = difference.old, difference.new
    was = outcome(old) if old else "não era verificado"
    now = outcome(new) if new else "não se aplica"
    if new and (comparison := new.get("comparison")):
        now += f" ({comparison})"
    return f"{difference.id}  {title(new or old or {})}: {was} → {now}"
