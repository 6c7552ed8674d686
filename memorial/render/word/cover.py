"""The cover. It is laid out by the space between paragraphs, so that it can be typed in."""

import math

from memorial.render.document.words import day, whereabouts
from memorial.render.word import signature
from memorial.render.word.markup import MILLIMETRE, POINT, Item, Par, w
from memorial.render.word.measures import width_of
from memorial.render.word.package import Package
from memorial.render.word.paper import Paper
from memorial.render.word.pictures import Bitmap
from memorial.render.word.runs import typed_runs
from memorial.render.word.styles import Styles
from memorial.spec.identity import Identity

_LOGO = 75 * MILLIMETRE, 28 * MILLIMETRE
#: The spaces and rules that the styles bring, and some slack.
_TRIMMINGS = 42 * MILLIMETRE
_LEADING = 1.25


def issue_of(identity: Identity) -> str:
    return f"Revisão {identity.revision} · {day(identity.issued)}"


def cover(
    identity: Identity, logo: Bitmap | None, styles: Styles, package: Package, paper: Paper
) -> list[Item]:
    free = paper.text_height - signature.HEIGHT - _TRIMMINGS

    def paragraph(style: str, words: str, smaller: float = 0) -> Par:
        nonlocal free
        size = smaller or styles.size(style)
        width = width_of(words, is_bold=True) * styles.em(style) * size / styles.size(style)
        free -= max(1, math.ceil(width / paper.text_width)) * size * POINT * _LEADING
        own_size = w("sz", val=round(2 * smaller)) if smaller else ""
        return Par(styles[style], typed_runs(words, own_size))

    top: list[Item] = []
    if logo:
        shown = logo.filling(*_LOGO)
        free -= shown.height
        drawing = package.drawing(package.document, shown, "Logotipo")
        top.append(Par(styles["Imagem do memorial"], drawing, align="left"))
    issue = issue_of(identity)
    if identity.date and identity.date != identity.issued:
        issue += f" · Projeto de {day(identity.date)}"
    client = identity.client.upper()
    top.append(paragraph("Capa contratante", client, 10 * (len(client) > 120)))
    kind = paragraph("Title", "Memorial de Cálculo")
    title = paragraph("Subtitle", identity.title, 12 * (len(identity.title) > 160))
    place = paragraph("Capa local", whereabouts(identity))
    issued = paragraph("Capa revisão", issue)
    free = max(free, 0)
    kind.spacing = w("spacing", before=round(free * 0.45))
    place.spacing = w("spacing", after=round(free * 0.55))
    return [*top, kind, title, place, *signature.signature(identity, styles), issued]
