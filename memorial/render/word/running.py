"""What repeats on each sheet: the header, the footer, and a draft's marks."""

import textwrap
from dataclasses import dataclass

from memorial.render.word.cover import issue_of
from memorial.render.word.letterhead import Letterhead
from memorial.render.word.markup import (
    MILLIMETRE,
    TAB,
    Item,
    Par,
    cell,
    field,
    grid,
    root,
    row,
    rule,
    run,
    w,
)
from memorial.render.word.package import Package, Story
from memorial.render.word.paper import Paper
from memorial.render.word.pictures import Bitmap
from memorial.render.word.runs import typed_runs
from memorial.render.word.styles import BLUE, Styles
from memorial.spec.identity import Identity

_LOGO = 32 * MILLIMETRE, 11 * MILLIMETRE
_ROOTS = {"header": "hdr", "footer": "ftr"}
#: Word's own watermark, which its "Remover marca-d'água" knows by this id.
_WATERMARK = (
    '<w:r><w:pict><v:shapetype id="_x0000_t136" coordsize="21600,21600" o:spt="136" adj="10800" '
    'path="m0,0l21600,0m0,21600l21600,21600e"><v:path textpathok="t"/>'
    '<v:textpath on="t" fitshape="t"/></v:shapetype>'
    '<v:shape id="PowerPlusWaterMarkObject{number}" type="#_x0000_t136" style="position:absolute;'
    "margin-left:0;margin-top:0;width:400pt;height:100pt;rotation:325;z-index:-251658240;"
    "mso-position-horizontal:center;mso-position-horizontal-relative:margin;"
    'mso-position-vertical:center;mso-position-vertical-relative:margin" o:allowincell="f" '
    'fillcolor="#d0d0d0" stroked="f"><v:fill opacity=".5"/>'
    '<v:textpath style="font-family:&quot;Arial&quot;;font-size:1pt" string="MINUTA"/>'
    "</v:shape></w:pict></w:r>"
)


@dataclass(frozen=True)
class Part:
    """A run of sheets under one title. They count from 1, after an annex's `letter`.

    Those at the front count on from the cover, in roman numerals.
    """

    title: str
    letter: str = ""
    is_front: bool = False


@dataclass
class Running:
    identity: Identity
    fingerprint: str
    is_draft: bool
    logo: Bitmap | None
    letterhead: Letterhead | None
    styles: Styles
    package: Package

    def references(self, part: Part | None, paper: Paper) -> str:
        """For a section's properties. The cover is no `part`."""
        references = []
        for kind, ours in (("header", self._header), ("footer", self._footer)):
            story, relationship = self.package.add(kind)
            firms = ""
            if self.letterhead:
                firms = self.letterhead.copied(kind, story, self.package, paper, is_cover=not part)
            items = ours(story, part, paper, firms) or [Par(self.styles["Espaço"])]
            story.content = root(_ROOTS[kind], *map(str, items))
            references.append(f'<w:{kind}Reference w:type="default" r:id="{relationship}"/>')
        return "".join(references)

    def _header(self, story: Story, part: Part | None, paper: Paper, firms: str) -> list[Item]:
        mark = _WATERMARK.format(number=next(self.package.drawing_ids)) if self.is_draft else ""
        last = Par(self.styles["Espaço"], mark)
        if firms:
            return [firms, last] if mark else [firms]
        return [self._heading(story, part, paper), last] if part else [last]

    def _heading(self, story: Story, part: Part, paper: Paper) -> str:
        style, identity = self.styles["header"], self.identity
        client = _short((identity.client or identity.company).upper(), 100)
        left = [Par(style, typed_runs(words)) for words in (client, _short(identity.title, 130))]
        titles = "MEMORIAL DE CÁLCULO", _short(part.title, 100)
        right = [Par(style, typed_runs(words), align="right") for words in titles]
        left[-1].spacing = right[-1].spacing = under = w("spacing", after=70)
        columns, widths = [left, right], [0, round(paper.text_width * 0.42)]
        if self.logo:
            logo = self.logo.filling(*_LOGO)
            drawing = self.package.drawing(story, logo, "Logotipo")
            columns.insert(0, [Par(style, drawing, spacing=under)])
            widths.insert(0, round(logo.width + 3 * MILLIMETRE))
        widths[-2] = paper.text_width - sum(widths)
        cells = (
            cell(width, *column, borders=rule("bottom", 0.8, BLUE), align="bottom")
            for width, column in zip(widths, columns, strict=True)
        )
        return grid(self.styles["Cabeçalho do memorial"], widths, row(*cells))

    def _footer(self, story: Story, part: Part | None, paper: Paper, firms: str) -> list[Item]:
        """Our lines go above a firm's, whose foot stays where they put it."""
        items: list[Item] = []
        if self.is_draft:
            warning = "MINUTA – documento preliminar, sujeito a revisão"
            items.append(Par(self.styles["Minuta"], run(warning)))
        if part:
            data = run(f"{issue_of(self.identity)} · Dados {self.fingerprint}")
            sheet = run(f"Folha {part.letter}-" if part.letter else "Folha ") + field("PAGE", "")
            tabs = w("tab", val="right", pos=paper.text_width)
            items.append(Par(self.styles["Identificação da folha"], data + TAB + sheet, tabs=tabs))
        return [*items, firms] if firms else items


def _short(words: str, most: int) -> str:
    return words if len(words) <= most else textwrap.wrap(words, most - 1)[0] + "…"
