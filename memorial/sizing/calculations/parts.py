"""What a calculation's annex is made of, in the order of its steps. `kind` names a macro."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, TypeAlias

from memorial.sizing.calculations.names import Series, last
from memorial.sizing.live_values import Cited
from memorial.sizing.unit import Horizon
from memorial.trace import Check, Value

#: Words, and the values that they cite: one, or one for each horizon.
Words: TypeAlias = tuple[str | dict[Horizon, Cited], ...]


@dataclass(frozen=True)
class Title:
    kind: ClassVar[str] = "title"
    words: str


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    words: Words


@dataclass(frozen=True)
class Givens:
    kind: ClassVar[str] = "data"
    values: tuple[Value, ...]


@dataclass(frozen=True)
class Working:
    """Shown in full at its last horizon."""

    kind: ClassVar[str] = "working"
    series: Series

    @property
    def shown(self) -> Value:
        return last(self.series)


@dataclass(frozen=True)
class BandRow:
    above: Value | None
    up_to: Value | None
    figure: Value
    is_adopted: bool


@dataclass(frozen=True)
class BandTable:
    kind: ClassVar[str] = "bands"
    by: Value
    result: Value
    rows: tuple[BandRow, ...]


@dataclass(frozen=True)
class Comparison:
    """One check, at each of its horizons."""

    kind: ClassVar[str] = "comparison"
    source: str
    cases: dict[Horizon, Check]


@dataclass(frozen=True)
class Line:
    name: str
    cells: tuple[Series, ...]
    checks: tuple[Comparison, ...]


@dataclass(frozen=True)
class Tabulated:
    """`example` is its first line, worked in full."""

    kind: ClassVar[str] = "table"
    title: str
    source: str
    lines: tuple[Line, ...]
    horizons: tuple[Horizon, ...]
    example: Sequence["Part"]
    #: One for each column: its sum, or nothing.
    totals: tuple[Series, ...]


@dataclass(frozen=True)
class ByHorizon:
    """All that the steps before it give at each horizon."""

    kind: ClassVar[str] = "horizons"
    columns: dict[int, list[Value]]


Part: TypeAlias = (
    Title | Paragraph | Givens | Working | BandTable | Comparison | Tabulated | ByHorizon
)
