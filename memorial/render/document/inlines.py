"""What a line of text is made of. A `str` is only ever text, whoever typed it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, IntEnum
from typing import Self, TypeAlias

from memorial.sizing.calculations.symbols import is_a_stand_in
from memorial.trace import Value, numbers

NBSP = "\N{NO-BREAK SPACE}"
#: A line that broke inside `1 1/2"` would leave two other sizes.
_INSIDE_INCHES = re.compile(r'(?<=\d) (?=[13]/[24]")')


class Rank(IntEnum):
    """Which of the places that show a value is the one to cite: the lowest."""

    STEP = 0
    TABLE = 1
    PROSE = 2


@dataclass(frozen=True, slots=True)
class Place:
    """Something numbered, which others may refer to: "Tabela", "B.7", "tabela-b-7"."""

    word: str
    number: str
    anchor: str
    rank: Rank = Rank.PROSE

    @property
    def label(self) -> str:
        return f"{self.word} {self.number}"

    @property
    def annex(self) -> str:
        return self.number.partition(".")[0]


@dataclass(frozen=True, slots=True)
class Number:
    """A value of the trace as it is printed. Only a check's constant limit has no `value`."""

    value: Value | None
    figure: Decimal
    unit: str
    shows_unit: bool = True

    @classmethod
    def of(cls, value: Value, unit: str | None = None, *, shows_unit: bool = True) -> Self:
        unit = value.unit if unit is None else unit
        return cls(value, value.printed(unit), unit, shows_unit)

    @property
    def around(self) -> tuple[str, str]:
        """What goes before the figure and after it."""
        if not (self.shows_unit and self.unit):
            return "", ""
        if self.unit == "R$":
            return self.unit + NBSP, ""
        return "", self.unit if self.unit == "°" else NBSP + self.unit


@dataclass(frozen=True, slots=True)
class Symbol:
    """`H_mt`: letters in italics, and an upright subscript."""

    name: str

    @property
    def parts(self) -> tuple[str, str, str]:
        """An upright operator, such as Σ, a figure or a word; the letters; the subscript."""
        if numbers.is_figure(self.name) or is_a_stand_in(self.name):
            return self.name, "", ""
        base, _, subscript = self.name.partition("_")
        upright = base[:1] if base[:1] in "ΣΔπ" else ""
        return upright, base.removeprefix(upright), subscript


class Style(Enum):
    STRONG = "strong"
    EMPHASIS = "emphasis"
    CODE = "code"
    UNBROKEN = "unbroken"
    MUTED = "muted"
    #: A unit in a heading, which is not bold with it.
    UNIT = "unit"
    #: The origin of a figure that the engineer did not give.
    DEFAULT = "default"
    #: The asterisk after such a figure. It takes no room, so that a column's digits align.
    STAR = "star"
    OK = "ok"
    WARNING = "warning"
    FAIL = "fail"


@dataclass(frozen=True, slots=True)
class Styled:
    style: Style
    content: "Text"


@dataclass(frozen=True, slots=True)
class Reference:
    """Prints its place's label, as a link."""

    place: Place


@dataclass(slots=True, eq=False)
class Citation:
    """` (eq. A.6)`: where these values are shown. Its `content` is known only at the end."""

    values: tuple[Value, ...]
    content: "Text" = ()
    #: Said before the place: ` (AAB, 20 anos; eq. A.6)`.
    whose: "Text" = ()
    #: If given, it names only the annexes: "do Anexo A e do Anexo B". For each value, the one
    #: to name where no other annex shows it.
    owners: tuple[Place, ...] = ()


@dataclass(frozen=True, slots=True)
class LineBreak:
    pass


Inline: TypeAlias = str | Number | Symbol | Styled | Reference | Citation | LineBreak
Text: TypeAlias = tuple[Inline, ...]


def walk(text: Iterable[Inline]) -> Iterator[Inline]:
    for inline in text:
        yield inline
        if isinstance(inline, Styled | Citation):
            yield from walk(inline.content)


def plain(text: Iterable[Inline]) -> str:
    """Without any styles, as a bookmark or a measure needs it."""
    return "".join(map(_plain, walk(text)))


def _plain(inline: Inline) -> str:
    match inline:
        case str():
            return inline
        case Number():
            return numbers.spell(inline.figure).join(inline.around)
        case Symbol():
            return "".join(inline.parts)
        case Reference():
            return inline.place.label
        case LineBreak():
            return " "
    return ""


def unbreakable(words: str) -> str:
    return _INSIDE_INCHES.sub(NBSP, words) if '"' in words else words


def with_line_ends(words: str) -> Iterator[Inline]:
    for index, line in enumerate(words.split("\n")):
        if index:
            yield LineBreak()
        yield unbreakable(line)


def in_lines(typed: str) -> Text:
    """What the engineer typed, with its line ends and without the spaces around them."""
    return tuple(with_line_ends("\n".join(map(str.strip, typed.strip().split("\n")))))
