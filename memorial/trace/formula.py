"""A formula: ordinary arithmetic over named arguments, with its units, source and range."""

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Self, TypeAlias, TypeVar, get_args

from memorial.trace.expr import Argument, Expr
from memorial.trace.numbers import Precision, Rounding
from memorial.trace.quantity import Quantity, Source

_T = TypeVar("_T")
_MANY = object()

#: Marks an argument that takes one value for each item, to be used inside `total` or `greatest`.
Each: TypeAlias = Annotated[_T, _MANY]

#: The least and greatest value of an argument, in its declared unit; None leaves an end open.
Range: TypeAlias = tuple[float | None, float | None]


@dataclass(frozen=True, eq=False)
class Formula:
    """`result = expression`; or, with a `left` side, an equation whose root is the result."""

    key: str
    result: Quantity
    arguments: tuple[Argument, ...]
    expression: Expr
    source: Source
    valid: Mapping[str, Range] = field(default_factory=dict)
    left: Expr | None = None
    unknown: str = ""
    rounding: Rounding | None = None

    def rounded(self, rounding: Rounding) -> Self:
        return replace(self, rounding=rounding)

    def settle(self, number: float) -> float:
        """The result, from what the expression came to."""
        return self.rounding.of(number) if self.rounding and math.isfinite(number) else number

    def named(self, symbol: str = "", description: str = "", id: str = "") -> Self:
        """The same arithmetic, for a result that goes by another name."""
        return replace(self, result=self.result.named(symbol, description, id))

    def giving(self, result: Quantity) -> Self:
        """The same arithmetic, for another quantity in the same unit."""
        if result.unit != self.result.unit and {result.unit, self.result.unit} != {"m", "mca"}:
            raise TypeError(f"{self.key} gives {self.result.unit!r}, not {result.unit!r}")
        return replace(self, result=result)


def formula(
    symbol: str,
    description: str,
    *,
    unit: str,
    source: Source,
    precision: Precision = Precision(),
    also: str = "",
    id: str = "",
    valid: Mapping[str, Range] | None = None,
    solve_for: str = "",
) -> Callable[[Callable[..., Expr | tuple[Expr, Expr]]], Formula]:
    """Enter a function in the formula book. Each parameter is annotated with the unit it takes.

    With `solve_for`, the function returns the two sides of an equation in that parameter.
    """

    def define(function: Callable[..., Expr | tuple[Expr, Expr]]) -> Formula:
        parameters = inspect.signature(function, eval_str=True).parameters.values()
        arguments = tuple(_argument(each.name, each.annotation) for each in parameters)
        sides = function(*arguments)
        left, right = sides if isinstance(sides, tuple) else (None, sides)
        if (left is None) == bool(solve_for):
            raise TypeError(f"{function.__name__}: an equation has two sides and `solve_for`")
        result = Quantity(symbol, description, unit, precision, also, id)
        return Formula(
            function.__name__, result, arguments, right, source, valid or {}, left, solve_for
        )

    return define


def _argument(name: str, annotation: object) -> Argument:
    _, unit, *marks = get_args(annotation)
    return Argument(name, unit, many=_MANY in marks)
