"""The document's parts in order, each in sections with their own paper, header and footer."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from memorial.render.document.blocks import Block, Landscape
from memorial.render.document.document import Document
from memorial.render.word.body import Body
from memorial.render.word.contents import contents
from memorial.render.word.cover import cover
from memorial.render.word.letterhead import Letterhead
from memorial.render.word.lists import Lists
from memorial.render.word.markup import MILLIMETRE, Item, Par, root, run, w
from memorial.render.word.package import Package
from memorial.render.word.paper import LANDSCAPE, PORTRAIT, Paper
from memorial.render.word.pictures import Bitmap
from memorial.render.word.places import Places
from memorial.render.word.running import Part, Running
from memorial.render.word.runs import Runs
from memorial.render.word.styles import Styles
from memorial.spec.texts.outline import UNTITLED

#: Left free on the cover, since a firm's header may be taller than its margin.
_LETTERHEAD_SLACK = round(30 * MILLIMETRE)


class Writer:
    def __init__(self, document: Document, letterhead: Letterhead | None) -> None:
        self._document, self._letterhead = document, letterhead
        identity, self._package = document.identity, Package()
        self._portrait = letterhead.paper if letterhead else PORTRAIT
        self._landscape = letterhead.paper.turned() if letterhead else LANDSCAPE
        self._styles = letterhead.styles() if letterhead else Styles()
        self._lists = letterhead.lists() if letterhead else Lists()
        annexes = (block for annex in document.annexes for block in annex.blocks)
        self._runs = Runs(self._styles, Places([*document.front, *annexes]))
        self._logo = Bitmap.of_logo(identity.logo) if identity.logo else None
        self._running = Running(
            identity=identity,
            fingerprint=document.design.project.fingerprint,
            is_draft=document.draft,
            logo=self._logo,
            letterhead=letterhead,
            styles=self._styles,
            package=self._package,
        )
        self._items: list[Item] = []
        self._open_section = ""

    def to_bytes(self) -> bytes:
        document, package, portrait = self._document, self._package, self._portrait
        identity = document.identity
        taken = _LETTERHEAD_SLACK if self._letterhead else 0
        room = replace(portrait, height=portrait.height - taken)
        first = cover(identity, self._logo, self._styles, package, room)
        self._section(None, portrait, first, restarts=True)
        title = "Revisões e sumário" if document.revisions else "Sumário"
        self._section(Part(title, is_front=True), portrait, self._revisions_and_contents())
        self._part(Part("Ficha técnica", is_front=True), document.summary)
        self._part(Part(UNTITLED), document.chapters)
        for annex in document.annexes:
            self._part(Part(annex.title, annex.letter), annex.blocks)

        body = w("body", *map(str, self._items), self._open_section)
        package.document.content = root("document", body)
        package.add("styles")[0].content = self._styles.part()
        package.add("numbering")[0].content = self._lists.part()
        if self._letterhead:
            self._letterhead.copy_theme(package)
        author = identity.engineer.name or identity.company
        title = f"Memorial de Cálculo – {identity.title}"
        package.describe(title, author, document.design.project.fingerprint)
        return package.to_bytes()

    def _revisions_and_contents(self) -> Iterator[Item]:
        document, style = self._document, "TOC Heading"
        heading = Par(
            self._styles[style], keeps_with_next=True, numbering=self._styles.unnumbered(style)
        )
        summary = replace(heading, content=run("Sumário"))
        if document.revisions:
            yield replace(heading, content=run("Revisões"))
            yield from self._body(self._portrait).items([document.revisions])
            summary.spacing = w("spacing", before=300)
        yield summary
        letters = {annex.anchor: annex.letter for annex in document.annexes}
        places, width = self._runs.places, self._portrait.text_width
        yield from contents(document.contents(), letters, self._styles, places, width)

    def _part(self, part: Part, blocks: Sequence[Block]) -> None:
        for index, (is_landscape, own) in enumerate(_by_orientation(blocks)):
            paper = self._landscape if is_landscape else self._portrait
            restarts = index == 0 and not part.is_front
            self._section(part, paper, self._body(paper).items(own), restarts=restarts)

    def _body(self, paper: Paper) -> Body:
        return Body(self._document.identity, self._runs, self._lists, self._package, paper)

    def _section(
        self, part: Part | None, paper: Paper, items: Iterable[Item], *, restarts: bool = False
    ) -> None:
        """A section's properties go in its last paragraph, and the last section's after it."""
        if self._items and isinstance(last := self._items[-1], Par):
            last.section, last.keeps_with_next = self._open_section, False
        listed = list(items)
        if listed and isinstance(listed[0], Par):
            listed[0].starts_page = False
        if not (listed and isinstance(listed[-1], Par)):
            listed.append(Par(self._styles["Espaço"]))
        self._items += listed
        numerals = "lowerRoman" if part is None or part.is_front else "decimal"
        self._open_section = w(
            "sectPr",
            self._running.references(part, paper),
            w("type", val="nextPage"),
            paper.markup(),
            w("pgNumType", fmt=numerals, **({"start": 1} if restarts else {})),
        )


def _by_orientation(blocks: Sequence[Block]) -> Iterator[tuple[bool, list[Block]]]:
    for is_landscape, alike in groupby(blocks, lambda block: isinstance(block, Landscape)):
        nested = (each.blocks if isinstance(each, Landscape) else [each] for each in alike)
        if own := [block for each in nested for block in each]:
            yield is_landscape, own
