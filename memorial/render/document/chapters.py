"""The engineer's texts as numbered blocks."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from memorial.render.document.blocks import (
    Align,
    Block,
    Cell,
    Column,
    Heading,
    Landscape,
    Listing,
    Marker,
    Paragraph,
    Picture,
    Role,
    Row,
    Table,
)
from memorial.render.document.fitting import turned_together
from memorial.render.document.inlines import (
    NBSP,
    Number,
    Place,
    Style,
    Styled,
    Text,
    plain,
    with_line_ends,
)
from memorial.render.pdf.glyphs import retyped
from memorial.sizing.design import Design
from memorial.sizing.live_values import LiveValues
from memorial.spec.logo import vector
from memorial.spec.texts.outline import DEEPEST
from memorial.spec.texts.parts import (
    Caption,
    Grid,
    Illustration,
    Items,
    Line,
    Part,
    Prose,
    Span,
    Title,
)
from memorial.spec.texts.widths import FIGURE, FITS_DENSE, FITS_UPRIGHT, least_width

_ALIGNMENTS = {"left": Align.LEFT, "center": Align.CENTRE, "right": Align.RIGHT}


def chapters_of(design: Design) -> list[Block]:
    parts = design.project.spec.texts.parts
    return turned_together(_Chapters(LiveValues(design.trace)).blocks(parts))


class _Chapters:
    def __init__(self, live: LiveValues) -> None:
        self._live, self._chapter = live, "1"
        self._counts: Counter[tuple[str, str]] = Counter()

    def blocks(self, typed: Iterable[Part]) -> Iterator[Block]:
        for part in typed:
            match part:
                case Title():
                    yield self._heading(part)
                case Prose():
                    text = self._text(part.line)
                    role = Role.LEAD if _leads(text) else Role.BODY
                    yield Paragraph(text, Role.QUOTE if part.is_quoted else role)
                case Items():
                    marker = Marker.BULLET if part.start is None else Marker.NUMBER
                    items = [list(self.blocks(item)) for item in part.items]
                    yield Listing(marker, items, 1 if part.start is None else part.start)
                case Grid():
                    table = self._table(part)
                    yield Landscape([table]) if least_width(part) > FITS_DENSE else table
                case Illustration():
                    yield self._picture(part)
                    yield from [Paragraph(self._text(part.note), Role.NOTE)] * bool(part.note)

    def _heading(self, title: Title) -> Heading:
        text = self._text(title.line)
        if not title.number:
            return Heading(DEEPEST + 1, text)
        self._chapter = title.number.partition(".")[0]
        word, start = ("capítulo", "capitulo") if title.level == 1 else ("item", "item")
        anchor = f"{start}-{title.number.replace('.', '-')}"
        return Heading(title.level, text, Place(word, title.number, anchor))

    def _table(self, grid: Grid) -> Table:
        head, *body = ([self._text(cell) for cell in row] for row in grid.rows)
        columns = [
            _column(heading, alignment, [row[index] for row in body])
            for index, (heading, alignment) in enumerate(zip(head, grid.alignments, strict=True))
        ]
        return Table(
            self._caption(grid.caption),
            columns,
            [Row([Cell(text) for text in row]) for row in body],
            self._text(grid.note),
            is_dense=least_width(grid) > FITS_UPRIGHT,
            place=self._place("tabela", grid.caption),
        )

    def _picture(self, shown: Illustration) -> Picture:
        image = shown.image
        data = vector.in_our_fonts(image.data, retyped) if image.is_vector else image.data
        caption, place = self._caption(shown.caption), self._place("figura", shown.caption)
        return Picture(caption, data, image.media_type, image.width, image.height, place)

    def _caption(self, caption: Caption) -> Text:
        text = self._text(caption.line)
        return (Styled(Style.STRONG, text),) if caption.is_bare else text

    def _place(self, kind: str, caption: Caption) -> Place | None:
        if caption.is_bare or not caption.line:
            return None
        self._counts[self._chapter, kind] += 1
        anchor = f"{kind}-{self._chapter}-{self._counts[self._chapter, kind]}"
        return Place(caption.word, caption.number, anchor)

    def _text(self, line: Line) -> Text:
        return tuple(inline for span in line for inline in self._span(span))

    def _span(self, span: Span) -> Text:
        if isinstance(span.content, str):
            words = span.content.replace("\t", " ").replace("R$ ", f"R${NBSP}")
            text = tuple(with_line_ends(words))
        elif cited := self._live.cited(span.content):
            text = (Number.of(cited.value, cited.unit),)
        else:
            text = (" ".join(span.content.typed.split("\n")),)
        for style, is_set in (
            (Style.CODE, span.is_code),
            (Style.EMPHASIS, span.is_emphasised),
            (Style.STRONG, span.is_strong),
        ):
            text = (Styled(style, text),) if is_set else text
        return text


def _leads(text: Text) -> bool:
    """A short paragraph that ends in a colon stays with what it announces."""
    words = plain(text)
    return words.endswith(":") and len(words) < 300


def _column(heading: Text, alignment: str, cells: Sequence[Text]) -> Column:
    """Unless the engineer says otherwise, figures go to the right."""
    words = [plain(cell) for cell in cells]
    has_figures = any(words) and all(map(FIGURE.fullmatch, words))
    align = _ALIGNMENTS.get(alignment, Align.RIGHT if has_figures else Align.LEFT)
    return Column(heading, align, is_narrow=has_figures)
