"""What the engineer's texts are made of, once read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from memorial.problems import Location
from memorial.spec.texts.braces import Braces


@dataclass(frozen=True, slots=True)
class Span:
    """A run of one look. A line end that is to be kept is `\\n`."""

    content: str | Braces
    is_strong: bool = False
    is_emphasised: bool = False
    is_code: bool = False


Line: TypeAlias = tuple[Span, ...]


@dataclass(frozen=True)
class Title:
    """As read, `level` counts its `#`; once it has a `number`, it is 1 for a chapter."""

    level: int
    line: Line
    where: Location
    number: str = ""


@dataclass(frozen=True)
class Prose:
    line: Line
    is_quoted: bool = False
    where: Location | None = None


@dataclass(frozen=True)
class Items:
    """`start` is None for bullets. An item is prose, and perhaps lists of its own."""

    items: tuple[tuple["Part", ...], ...]
    start: int | None = None


@dataclass(frozen=True)
class Caption:
    """As read, `number` is the engineer's own, which the text may well cite.

    One that `is_bare` is only its word and that number.
    """

    line: Line = ()
    word: str = ""
    number: str = ""
    where: Location | None = None
    is_bare: bool = False


@dataclass(frozen=True)
class Grid:
    """The first row is the head. An alignment is `left`, `center`, `right` or empty."""

    rows: tuple[tuple[Line, ...], ...]
    alignments: tuple[str, ...]
    caption: Caption = Caption()
    note: Line = ()


@dataclass(frozen=True)
class Image:
    """A picture's file, prepared. `name` is its path from the project's folder."""

    name: str
    data: bytes = field(repr=False)
    media_type: str
    width: float  # on the page, in mm
    height: float

    @property
    def is_vector(self) -> bool:
        return self.media_type == "image/svg+xml"


@dataclass(frozen=True)
class Illustration:
    image: Image
    where: Location
    caption: Caption = Caption()
    note: Line = ()


Part: TypeAlias = Title | Prose | Items | Grid | Illustration


@dataclass(frozen=True, slots=True)
class Passage:
    """A title, paragraph, item or row as it was typed, or a picture: what a revision compares."""

    text: str
    where: Location

    def __str__(self) -> str:
        return self.text


def braces_in(parts: Iterable[Part]) -> Iterator[Braces]:
    spans = (span for part in parts for line in _lines_of(part) for span in line)
    return (span.content for span in spans if isinstance(span.content, Braces))


def _lines_of(part: Part) -> Iterator[Line]:
    match part:
        case Title() | Prose():
            yield part.line
        case Items():
            yield from (line for item in part.items for each in item for line in _lines_of(each))
        case Grid():
            yield from (part.caption.line, *(cell for row in part.rows for cell in row), part.note)
        case Illustration():
            yield from (part.caption.line, part.note)
