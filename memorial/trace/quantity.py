"""What a number is, and where a given one comes from."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Self

from memorial.problems import Location
from memorial.trace.numbers import Precision


@dataclass(frozen=True, slots=True)
class Source:
    """A `name` to print beside a figure, and the `reference` that an annex lists for it.

    What is customary, or follows from plain mechanics, has a name and no reference.
    """

    name: str
    reference: str = ""


@dataclass(frozen=True, slots=True)
class Quantity:
    """`symbol` takes a subscript after an underscore: `H_mt`. Ids end in `name`: `Hmt`."""

    symbol: str
    description: str
    unit: str = ""
    precision: Precision = Precision()
    also: str = ""  # a second unit that results are shown in
    id: str = ""  # for a symbol that cannot be typed, such as η

    @property
    def name(self) -> str:
        return self.id or self.symbol.replace("_", "")

    def named(self, symbol: str = "", description: str = "", id: str = "") -> Self:
        return replace(
            self,
            symbol=symbol or self.symbol,
            description=description or self.description,
            id=id or ("" if symbol else self.id),
        )

    def given(self, number: str | float | Decimal, origin: Location | Source) -> "Datum":
        """A figure of this quantity. Pass text to keep trailing zeros: `"0.60"`."""
        return Datum(self, Decimal(str(number)), origin)


@dataclass(frozen=True, slots=True)
class Datum:
    """A figure that is given, not computed: typed by the engineer, or taken from a source."""

    quantity: Quantity
    number: Decimal
    origin: Location | Source
    typed: str = ""  # as the engineer wrote it, when that was in another unit

    @property
    def value(self) -> float:
        return float(self.number)

    @property
    def is_input(self) -> bool:
        return isinstance(self.origin, Location)

    def named(self, symbol: str = "", description: str = "", id: str = "") -> Self:
        return replace(self, quantity=self.quantity.named(symbol, description, id))
