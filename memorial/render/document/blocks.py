"""The closed set of blocks. A format that can write these can write any annex."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum
from itertools import groupby
from typing import Any, TypeAlias, TypeVar

from memorial.render.document.inlines import Number, Place, Text, plain
from memorial.trace import Value
from memorial.trace.expr import Argument, Expr
from memorial.trace.notation import Notation, Piece
from memorial.trace.working import Working

T = TypeVar("T")


@dataclass
class Heading:
    """Level 1 is an annex's or a chapter's own. One with a `place` is in the contents."""

    level: int
    title: Text
    place: Place | None = None
    is_appendix: bool = False  # starts a sheet, and has no number


class Role(Enum):
    BODY = "body"
    #: Stays on the page of what follows it.
    LEAD = "lead"
    #: In small type, on the page of what it follows.
    NOTE = "note"
    #: What a check has to say, under the table of checks.
    REMARK = "remark"
    #: Framed: the design fails, or the result is provisional.
    VERDICT = "verdict"
    #: An engineer's own check, where it is made, with its figures.
    CRITERION = "criterion"
    #: The engineer's own words.
    TYPED = "typed"
    QUOTE = "quote"


@dataclass
class Paragraph:
    text: Text
    role: Role = Role.BODY


class Marker(Enum):
    BULLET = "bullet"
    NUMBER = "number"
    CONDITION = "condition"  # numbered too
    SOURCE = "source"  # bulleted, in small type


@dataclass
class Listing:
    """An item is paragraphs, and perhaps a list of its own."""

    marker: Marker
    items: list[list["Block"]]
    start: int = 1


@dataclass
class Step:
    """A computed value. `working` is None for a choice or a simulated figure."""

    value: Value
    name: str
    source: str
    working: Working | None
    #: The result; and again in a second unit, if it has one.
    results: tuple[Number, ...]
    legend: Text
    place: Place | None = None

    @property
    def is_the_engineers(self) -> bool:
        return self.value.written is not None

    def lines(self, notation: Notation[T], operand: Callable[[T, Value], T]) -> list[list[T]]:
        """Each line is sides to be joined by "=". The `results` end the last one.

        `operand` is given each number of the substitution, with the value that it stands for.
        """
        symbol, shown = notation.symbol(self.value.symbol), self.working
        if shown is None:
            return [[symbol]]

        def leaf(argument: Argument, item: int) -> Piece[T]:
            figure = shown.figures[argument.name][item]
            written, binding = notation.number(figure, argument.unit == "°")
            return operand(written, shown.operands[argument.name][item]), binding

        def substituted(side: Expr) -> T:
            return notation.expanded(side, leaf, {n: len(f) for n, f in shown.figures.items()})

        left, right = shown.formula.left, shown.formula.expression
        if left is None:
            sides = [symbol, shown.symbolic(notation), substituted(right)]
            is_short = self.is_the_engineers and not shown.is_worth_substituting
            return [sides[:2] if is_short else sides]
        equation = [shown.symbolic(notation, left), shown.symbolic(notation, right)]
        return [equation, [substituted(left), substituted(right)], [symbol]]


class Align(Enum):
    LEFT = "left"
    CENTRE = "centre"
    RIGHT = "right"


@dataclass(frozen=True, slots=True)
class Column:
    """Neighbours with the same `group` stand under it. One that `is_narrow` never wraps."""

    heading: Text
    align: Align = Align.RIGHT
    group: Text = ()
    is_narrow: bool = True


@dataclass(frozen=True, slots=True)
class Cell:
    text: Text
    span: int = 1


class RowRole(Enum):
    PLAIN = "plain"
    ADOPTED = "adopted"  # or the case that governs
    TOTAL = "total"
    CHAPTER = "chapter"  # heads the rows after it
    #: A check that the next row justifies, and that row.
    JUSTIFIED = "justified"
    JUSTIFICATION = "justification"


@dataclass(frozen=True, slots=True)
class Row:
    cells: Sequence[Cell]
    role: RowRole = RowRole.PLAIN
    #: The ids of the checks that it stands for, the one that it shows first.
    checks: tuple[str, ...] = ()


class Layout(Enum):
    PLAIN = "plain"
    CHECKS = "checks"  # criterion, value, limit, verdict
    OPEN_CHECKS = "open-checks"  # on the ficha técnica, with no head and no rules
    BILL = "bill"  # close rows under chapters
    SHEET = "planilha"  # a network's: close rows, striped


@dataclass(frozen=True, slots=True)
class HeadCell:
    text: Text
    align: Align
    columns: int = 1
    rows: int = 1
    is_group: bool = False


@dataclass
class Table:
    """Only one with a caption is numbered."""

    caption: Text
    columns: list[Column]
    rows: list[Row]
    note: Text = ()
    layout: Layout = Layout.PLAIN
    is_dense: bool = False  # in smaller type, for its many columns
    #: Whether it only gathers values, and so is left out where the annex has shown them all.
    is_recap: bool = False
    #: Values that its headings tell, as "10 anos" does.
    implied: tuple[Value, ...] = ()
    place: Place | None = None

    @property
    def is_long(self) -> bool:
        """Whether it may break across pages."""
        return len(self.rows) > 9

    def head(self) -> list[list[HeadCell]]:
        """No row, one, or two where some columns are grouped."""
        if not any(column.heading or column.group for column in self.columns):
            return []
        over: list[HeadCell] = []
        under: list[HeadCell] = []
        depth = 2 if any(column.group for column in self.columns) else 1
        for group, alike in groupby(self.columns, lambda column: column.group):
            columns = list(alike)
            if group:
                over.append(HeadCell(group, Align.CENTRE, len(columns), is_group=True))
                under += [HeadCell(each.heading, each.align) for each in columns]
            else:
                over += [HeadCell(each.heading, each.align, rows=depth) for each in columns]
        return [over, under][:depth]

    def placed(self, row: Row) -> Iterator[tuple[int, Cell]]:
        """Each cell of a row, with the index of its first column."""
        index = 0
        for cell in row.cells:
            yield index, cell
            index += cell.span


@dataclass
class Figure:
    """`draw(*arguments)` is a function of `render/figures`. Each format draws it in its own way."""

    caption: Text
    draw: Callable[..., Any]
    arguments: Sequence[Any]
    place: Place | None = None

    @property
    def anchor(self) -> str:
        return self.place.anchor if self.place else f"figura-{self.draw.__name__}"


@dataclass
class Picture:
    """The engineer's own: a PNG, a JPEG or an SVG, and its size on the page in millimetres."""

    caption: Text
    data: bytes = field(repr=False)
    media_type: str
    width: float
    height: float
    place: Place | None = None


@dataclass
class Facts:
    """Labels with their figures: the `wide` ones a line each, then `pairs`, two to a line."""

    pairs: list[tuple[Text, Text]]
    wide: list[tuple[Text, Text]]


@dataclass
class Signature:
    """`name` tells it from the document's others."""

    name: str


@dataclass
class Landscape:
    blocks: list["Block"]


@dataclass
class Together:
    """Blocks that no page break parts, from each other or from the end of what they follow."""

    blocks: list["Block"]


Block: TypeAlias = (
    Heading
    | Paragraph
    | Listing
    | Step
    | Table
    | Figure
    | Picture
    | Facts
    | Signature
    | Landscape
    | Together
)


def every(blocks: Iterable[Block]) -> Iterator[Block]:
    """In reading order, each before those inside it."""
    for block in blocks:
        yield block
        if isinstance(block, Landscape | Together):
            yield from every(block.blocks)
        elif isinstance(block, Listing):
            yield from every(each for item in block.items for each in item)


def texts_of(block: Block) -> Iterator[Text]:
    """Its own, and not those of the blocks inside it."""
    match block:
        case Heading():
            yield block.title
        case Paragraph():
            yield block.text
        case Step():
            yield from ((block.name, " ", block.source), block.results, block.legend)
        case Table():
            yield from (block.caption, block.note)
            yield from (cell.text for row in block.head() for cell in row)
            yield from (cell.text for row in block.rows for cell in row.cells)
        case Figure() | Picture():
            yield block.caption
        case Facts():
            yield from (text for pair in (*block.wide, *block.pairs) for text in pair)


@dataclass(frozen=True)
class Entry:
    """A line of the contents."""

    level: int
    number: str
    title: str
    anchor: str

    @classmethod
    def of(cls, heading: Heading, place: Place) -> "Entry":
        return cls(heading.level, number_of(heading), plain(heading.title), place.anchor)


def number_of(heading: Heading) -> str:
    """What is printed before its title: "Anexo B –", "B.3", "2.1" or nothing."""
    if heading.place is None or heading.is_appendix:
        return ""
    return f"{heading.place.label} –" if heading.place.word == "Anexo" else heading.place.number
