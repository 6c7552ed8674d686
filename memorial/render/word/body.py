"""Blocks as paragraphs and tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from memorial.render.document.blocks import (
    Block,
    Facts,
    Figure,
    Heading,
    Landscape,
    Listing,
    Marker,
    Paragraph,
    Picture,
    Role,
    Signature,
    Step,
    Table,
    Together,
    number_of,
)
from memorial.render.document.inlines import NBSP, Place, Text, plain
from memorial.render.word.contents import titled
from memorial.render.word.equations import equation_lines
from memorial.render.word.lists import STEP, Lists, indent_of
from memorial.render.word.markup import MILLIMETRE, POINT, Item, Par, cell, grid, row, run, w
from memorial.render.word.package import Package
from memorial.render.word.paper import Paper
from memorial.render.word.pictures import Bitmap
from memorial.render.word.runs import STRONG, Look, Runs
from memorial.render.word.signature import signature
from memorial.render.word.tables import facts_markup, table_markup
from memorial.spec.identity import Identity

_ROLES = {
    Role.BODY: "Body Text",
    Role.LEAD: "Body Text",
    Role.TYPED: "Body Text",
    Role.CRITERION: "Verificação",
    Role.NOTE: "Nota do memorial",
    Role.REMARK: "Observação",
    Role.VERDICT: "Parecer",
    Role.QUOTE: "Quote",
}
_MARKERS = {
    Marker.BULLET: "List Bullet",
    Marker.NUMBER: "List Number",
    Marker.CONDITION: "List Number",
    Marker.SOURCE: "Fonte citada",
}
_NUMBER_WIDTH, _EQUATION_INDENT = 800, 240
#: An equation of more lines may be taller than a page.
_MOST_LINES_TOGETHER = 12
#: For a heading and a caption above a picture, and for a header taller than its margin.
_ABOVE_A_PICTURE = 30 * MILLIMETRE
#: Its style has no space above, since an annex's title starts a sheet.
_ABOVE_A_CHAPTER = 22 * POINT


@dataclass(frozen=True)
class Body:
    """Writes for sheets of one `paper`. Everywhere, `keeps` means on the page of what follows."""

    identity: Identity
    runs: Runs
    lists: Lists
    package: Package
    paper: Paper
    is_whole: bool = False  # whether no page may break among the blocks
    depth: int = 0  # in lists

    def items(self, blocks: Sequence[Block], keeps: bool = False) -> Iterator[Item]:
        for index, block in enumerate(blocks):
            holds = keeps
            if index + 1 < len(blocks):
                following = blocks[index + 1]
                opens_section = index > 0 and isinstance(blocks[index - 1], Heading)
                leads = opens_section and isinstance(block, Paragraph)
                holds = self.is_whole or _clings(following)
                holds |= leads and isinstance(following, Step | Table | Figure | Listing)
            if index and isinstance(block, Heading) and block.level == 1:
                yield replace(self._heading(block), spacing=w("spacing", before=_ABOVE_A_CHAPTER))
            else:
                yield from self._block(block, holds)

    def _block(self, block: Block, keeps: bool) -> Iterator[Item]:
        match block:
            case Heading():
                yield self._heading(block)
            case Paragraph():
                yield self._par(_ROLES[block.role], block.text, keeps or block.role is Role.LEAD)
            case Listing():
                yield from self._listing(block, keeps)
            case Step():
                yield from self._step(block, keeps)
            case Table():
                yield from self._table(block, keeps)
            case Figure() | Picture():
                yield from self._picture(block, keeps)
            case Facts():
                if block.pairs or block.wide:
                    yield facts_markup(block, self.runs, self.paper.text_width, keeps=keeps)
                    yield self._space(keeps, is_thin=True)
            case Signature():
                yield from signature(self.identity, self.runs.styles)
            case Together():
                yield from replace(self, is_whole=True).items(block.blocks, keeps)
            case Landscape():  # inside another block, where no section can start
                yield from self.items(block.blocks, keeps)

    def _par(self, style: str, text: Text, keeps: bool) -> Par:
        return Par(self.runs.styles[style], self.runs(text), keeps_with_next=keeps)

    def _space(self, keeps: bool, *, is_thin: bool = False) -> Par:
        """A table has no margin under it, and Word joins two that touch."""
        space = self._par("Espaço", (), keeps)
        space.spacing = w("spacing", after=0) if is_thin else ""
        return space

    def _heading(self, heading: Heading) -> Par:
        """Its number is the PDF's, and so is text: a firm's own numbering is turned off."""
        places, styles, place = self.runs.places, self.runs.styles, heading.place
        content, number = self.runs(heading.title), number_of(heading)
        if place and number:
            before, own, after = number.rpartition(place.number)
            content = (
                run(before) + places.marked(place, run(own)) + run(after + titled(number)) + content
            )
        if place:
            content = places.bookmark(places.heading(place.anchor), content)
        name = f"heading {min(heading.level, 4)}"
        return Par(
            styles[name],
            content,
            keeps_with_next=True,
            starts_page=heading.is_appendix,
            numbering=styles.unnumbered(name),
        )

    def _listing(self, listing: Listing, keeps: bool) -> Iterator[Item]:
        numbering, style = self.lists.start(listing, self.depth), _MARKERS[listing.marker]
        inner, left = replace(self, depth=self.depth + 1), indent_of(self.depth)
        for index, item in enumerate(listing.items, 1):
            holds = keeps if index == len(listing.items) else self.is_whole
            first, rest = Paragraph(()), item
            if item and isinstance(item[0], Paragraph):
                first, rest = item[0], item[1:]
            marked = self._par(style, first.text, self.is_whole if rest else holds)
            marked.numbering, marked.indent = numbering, w("ind", left=left, hanging=STEP)
            yield marked
            for at, block in enumerate(rest, 1):
                stays = holds if at == len(rest) else self.is_whole
                if isinstance(block, Paragraph):
                    own = "List Continue" if block.role is Role.BODY else _ROLES[block.role]
                    more = self._par(own, block.text, stays)
                    more.indent = w("ind", left=left, firstLine=0)
                    yield more
                else:
                    yield from inner.items([block], stays)

    def _step(self, step: Step, keeps: bool) -> Iterator[Item]:
        """The equation has a cell to itself: beside text, Word would set its fractions small."""
        runs, styles = self.runs, self.runs.styles
        source = runs((f"{NBSP} {step.source}",), Look("Origem da fórmula")) if step.source else ""
        yield Par(
            styles["Passo de cálculo"], runs((step.name,), STRONG) + source, keeps_with_next=True
        )
        width, holds = self.paper.text_width - _NUMBER_WIDTH, keeps or bool(step.legend)
        lines = equation_lines(step, width - _EQUATION_INDENT, styles["Resultado"])
        number = ""
        if step.place:
            number = run("(") + runs.places.counted("Equação", step.place) + run(")")
        rows = []
        for index, line in enumerate(lines, 1):
            is_last = index == len(lines)
            stays = holds if is_last else len(lines) <= _MOST_LINES_TOGETHER
            written = Par(styles["Linha de equação"], line, keeps_with_next=stays)
            beside = Par(styles["Número da equação"], number * is_last, keeps_with_next=stays)
            cells = cell(width, written), cell(_NUMBER_WIDTH, beside, align="center")
            # One line never splits; and Writer parts a lone unsplittable row from what follows.
            rows.append(row(*cells, may_split=True))
        yield grid(styles["Tabela sem linhas"], [width, _NUMBER_WIDTH], *rows)
        if step.legend:
            yield self._par("Símbolos da equação", step.legend, keeps)
        else:
            yield self._space(keeps)

    def _table(self, table: Table, keeps: bool) -> Iterator[Item]:
        if table.caption:
            yield self._caption(table.place, table.caption)
        if table.rows or table.head():
            holds = keeps or bool(table.note)
            yield table_markup(table, self.runs, self.paper.text_width, keeps=holds)
        yield self._par("Nota do memorial", table.note, keeps) if table.note else self._space(keeps)

    def _picture(self, block: Figure | Picture, keeps: bool) -> Iterator[Item]:
        if block.place or block.caption:
            yield self._caption(block.place, block.caption)
        room = self.paper.text_width, self.paper.text_height - _ABOVE_A_PICTURE
        bitmap = Bitmap.of(block).within(*room)
        description = plain(block.caption) or "Figura"
        drawing = self.package.drawing(self.package.document, bitmap, description)
        yield Par(self.runs.styles["Imagem do memorial"], drawing, keeps_with_next=keeps)

    def _caption(self, place: Place | None, caption: Text) -> Par:
        content, bold = self.runs(caption), self.runs.properties(STRONG)
        if place:
            label = run(f"{place.word} ", bold) + self.runs.places.counted(place.word, place, bold)
            content = label + run(" – " * bool(caption)) + content
        numbering = self.runs.styles.unnumbered("caption")
        return Par(self.runs.styles["caption"], content, keeps_with_next=True, numbering=numbering)


def _clings(block: Block) -> bool:
    """Whether it stays on the page of what it follows."""
    if isinstance(block, Paragraph):
        return block.role in (Role.NOTE, Role.REMARK)
    return isinstance(block, Together | Signature)
