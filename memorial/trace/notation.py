"""Writing an expression out. Parentheses follow from precedence, here and nowhere else."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum
from typing import Generic, TypeVar

from memorial.trace import numbers
from memorial.trace.expr import PI, Argument, Binary, Call, Constant, Expr, Fold, Negative

T = TypeVar("T")


class Binding(IntEnum):
    """How tightly a written piece holds together."""

    SIGNED = 0
    SUM = 1
    QUOTIENT = 2  # with a slash, among stacked ones
    PRODUCT = 3
    FRACTION = 4
    POWER = 5
    ATOM = 6


Piece = tuple[T, Binding]


class Notation(ABC, Generic[T]):
    """One way of writing expressions: plain text, typeset HTML, a spreadsheet formula."""

    #: Whether a quotient is stacked, so that its parts need no parentheses.
    stacks = False
    #: Whether a stacked fraction inside another, and a function under a power, take parentheses.
    is_explicit = False

    @abstractmethod
    def number(self, number: Decimal, degrees: bool = False) -> Piece[T]: ...

    @abstractmethod
    def symbol(self, symbol: str) -> T: ...

    @abstractmethod
    def parenthesize(self, inner: T) -> T: ...

    @abstractmethod
    def negate(self, inner: T) -> T: ...

    @abstractmethod
    def join(self, operator: str, left: T, right: T) -> T:
        """`operator` is one of `+ − × · / ^`."""

    @abstractmethod
    def call(self, function: str, arguments: Sequence[T]) -> T: ...

    def in_line(self, operator: str, left: T, right: T) -> T:
        """A quotient or a power with its sign, `/` or `^`, so that a line may break inside it."""
        return self.join(operator, left, right)

    def has_room(self, operator: str, left: T, right: T) -> bool:
        """Whether this quotient can be stacked, or this exponent raised."""
        return True

    def symbolic(self, expression: Expr, symbols: Mapping[str, Sequence[str]]) -> T:
        """The formula in symbols, one for each item. Items that share a symbol fold into a Σ."""

        def leaf(node: Argument, item: int) -> Piece[T]:
            symbol = symbols[node.name][item]
            return self.symbol(symbol), binding_of_symbol(symbol)

        sizes = {name: len(items) for name, items in symbols.items()}
        alike = {name for name, items in symbols.items() if len(set(items)) == 1}
        return _Writer(self, leaf, sizes, symbolic=True, folded=alike).write(expression)[0]

    def substituted(self, expression: Expr, figures: Mapping[str, Sequence[Decimal]]) -> T:
        """The formula with numbers in place of its arguments."""
        sizes = {name: len(items) for name, items in figures.items()}
        return self.expanded(
            expression,
            lambda node, item: self.number(figures[node.name][item], node.unit == "°"),
            sizes,
        )

    def expanded(
        self, expression: Expr, leaf: Callable[[Argument, int], Piece[T]], sizes: Mapping[str, int]
    ) -> T:
        """The formula with each Σ written out, and whatever `leaf` gives for each argument."""
        return _Writer(self, leaf, sizes, symbolic=False).write(expression)[0]


@dataclass
class _Writer(Generic[T]):
    notation: Notation[T]
    leaf: Callable[[Argument, int], Piece[T]]
    sizes: Mapping[str, int]
    symbolic: bool
    folded: Container[str] = ()

    def write(self, node: Expr, item: int = 0) -> Piece[T]:
        match node:
            case Argument():
                return self.leaf(node, item if node.many else 0)
            case Constant() if node == PI or (node.symbol and self.symbolic):
                return self.notation.symbol(node.symbol), Binding.ATOM
            case Constant():
                return self.notation.number(numbers.exact(node.number))
            case Negative():
                inner = self.bound(self.write(node.operand, item), Binding.PRODUCT)
                return self.notation.negate(inner), Binding.SIGNED
            case Call():
                arguments = [self.write(each, item)[0] for each in node.arguments]
                return self.notation.call(node.function, arguments), Binding.ATOM
            case Fold():
                return self.fold(node)
            case Binary():
                return self.binary(node, item)
        raise TypeError(node)

    def bound(self, piece: Piece[T], least: Binding) -> T:
        written, binding = piece
        return written if binding >= least else self.notation.parenthesize(written)

    def binary(self, node: Binary, item: int) -> Piece[T]:
        if node.operator in "+−" and self.is_empty(node.right):
            return self.write(node.left, item)
        if node.operator == "×" and self.is_one(node.right):
            return self.write(node.left, item)
        left, right = self.write(node.left, item), self.write(node.right, item)
        join, stacks = self.notation.join, self.notation.stacks
        match node.operator:
            case "+" | "−":
                return self.add(node.operator, left, right)
            case "×":
                first = left[0] if _leading_sign(node.left) else self.bound(left, Binding.PRODUCT)
                product = join(
                    "·" if self.symbolic else "×", first, self.bound(right, Binding.PRODUCT)
                )
                return product, Binding.SIGNED if _leading_sign(node.left) else Binding.PRODUCT
            case "/" if stacks:
                return self.stacked(left, right)
            case "/":
                parts = self.bound(left, Binding.PRODUCT), self.bound(right, Binding.POWER)
                return join("/", *parts), Binding.PRODUCT
            case "^":
                is_doubtful = self.notation.is_explicit and isinstance(node.left, Call)
                base = self.bound((left[0], Binding.POWER) if is_doubtful else left, Binding.ATOM)
                if stacks and self.notation.has_room("^", base, right[0]):
                    return join("^", base, right[0]), Binding.POWER
                exponent = self.bound(right, Binding.ATOM)
                return self.notation.in_line("^", base, exponent), Binding.POWER

    def stacked(self, left: Piece[T], right: Piece[T]) -> Piece[T]:
        notation = self.notation
        over, under = (
            notation.parenthesize(part)
            if notation.is_explicit and own is Binding.FRACTION
            else part
            for part, own in (left, right)
        )
        if notation.has_room("/", over, under):
            return notation.join("/", over, under), Binding.FRACTION
        parts = self.bound((over, left[1]), Binding.QUOTIENT), self.bound(right, Binding.POWER)
        return notation.in_line("/", *parts), Binding.QUOTIENT

    def add(self, operator: str, left: Piece[T], right: Piece[T]) -> Piece[T]:
        least = Binding.SUM if operator == "+" else Binding.QUOTIENT
        joined = self.notation.join(operator, left[0], self.bound(right, least))
        return joined, min(left[1], Binding.SUM)

    def fold(self, node: Fold) -> Piece[T]:
        size = self.sizes[node.over]
        if size == 0:
            return self.notation.number(Decimal(0))
        if size == 1:
            return self.write(node.body)
        if node.over in self.folded:
            return self.notation.call(node.function, [self.write(node.body)[0]]), Binding.ATOM
        first, *rest = (self.write(node.body, item) for item in range(size))
        if node.function != "Σ":
            items = [written for written, _ in (first, *rest)]
            return self.notation.call(node.function, items), Binding.ATOM
        for piece in rest:
            first = self.add("+", first, piece)
        return first

    def is_empty(self, node: Expr) -> bool:
        return isinstance(node, Fold) and self.sizes[node.over] == 0

    def is_one(self, node: Expr) -> bool:
        """As `1 + Σa` is, when there is no `a`."""
        match node:
            case Binary(operator="+", left=Constant(number=1)):
                return self.is_empty(node.right)
        return False


def _leading_sign(node: Expr) -> bool:
    """Whether the formula itself starts a product with a minus, as in −2 · log(…)."""
    if isinstance(node, Binary) and node.operator == "×":
        return _leading_sign(node.left)
    return isinstance(node, Constant) and node.number < 0


def binding_of(number: Decimal, degrees: bool = False) -> Binding:
    """A negative number needs parentheses inside a sum, and `1 × 10^(−6)` or `45°` in a power."""
    if number < 0:
        return Binding.SIGNED
    return Binding.PRODUCT if degrees or "×" in numbers.spell(number) else Binding.ATOM


def binding_of_symbol(symbol: str) -> Binding:
    """`0,30 m` and `45°` are products."""
    has_unit = numbers.is_figure(symbol) and (" " in symbol or not symbol[-1].isdigit())
    return Binding.PRODUCT if has_unit else Binding.ATOM


class Text(Notation[str]):
    """What is keyed into a calculator: `10,643 × 0,005552^1,85 / (140^1,85 × 0,100^4,87)`."""

    def number(self, number: Decimal, degrees: bool = False) -> Piece[str]:
        return numbers.spell(number) + "°" * degrees, binding_of(number, degrees)

    def symbol(self, symbol: str) -> str:
        return symbol.replace("_", "")

    def parenthesize(self, inner: str) -> str:
        return f"({inner})"

    def negate(self, inner: str) -> str:
        return numbers.MINUS + inner

    def join(self, operator: str, left: str, right: str) -> str:
        return f"{left}^{right}" if operator == "^" else f"{left} {operator} {right}"

    def call(self, function: str, arguments: Sequence[str]) -> str:
        return f"{function}({'; '.join(arguments)})"
