"""A table that gives one figure for each band of another."""

from dataclasses import dataclass

from memorial.trace import numbers
from memorial.trace.quantity import Quantity, Source


@dataclass(frozen=True)
class Bands:
    """`rows` are (upper end, figure), rising. An end belongs to the band below it."""

    result: Quantity
    by: str  # the unit of the ends
    rows: tuple[tuple[float, str], ...]
    source: Source

    def index(self, number: float) -> int:
        return next(i for i, (end, _) in enumerate(self.rows) if number <= end * (1 + 1e-9))

    def ends(self, index: int) -> tuple[float | None, float | None]:
        upper = self.rows[index][0]
        return self.rows[index - 1][0] if index else None, None if upper == float("inf") else upper

    def label(self, index: int) -> str:
        lower, upper = self.ends(index)
        words = [f"acima de {numbers.plain(lower)}"] if lower is not None else []
        words += [f"até {numbers.plain(upper)}"] if upper is not None else []
        return numbers.with_unit(" ".join(words), self.by)

    def figure(self, index: int) -> str:
        return numbers.with_unit(numbers.plain(float(self.rows[index][1])), self.result.unit)
