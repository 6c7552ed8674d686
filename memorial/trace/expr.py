"""Arithmetic as a tree, so that one expression is evaluated, typeset, substituted and exported."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

Term: TypeAlias = "Expr | float"
Operator = Literal["+", "−", "×", "/", "^"]

#: The numbers for each argument: one, or one for each item under a `Fold`.
Numbers: TypeAlias = Mapping[str, tuple[float, ...]]

OPERATORS: dict[Operator, Callable[[float, float], float]] = {
    "+": lambda a, b: a + b,
    "−": lambda a, b: a - b,
    "×": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "^": math.pow,
}
FUNCTIONS: dict[str, Callable[..., float]] = {
    "√": math.sqrt,
    "log": math.log10,
    "ln": math.log,
    "exp": math.exp,
    "abs": abs,
    "sen": math.sin,
    "cos": math.cos,
    "tg": math.tan,
    "asen": math.asin,
    "acos": math.acos,
    "atg": math.atan,
    "mín": lambda *numbers: min(numbers),
    "máx": lambda *numbers: max(numbers),
}


class Expr:
    """A node of the tree. Python's operators build larger ones."""

    def evaluate(self, numbers: Numbers, item: int = 0) -> float:
        raise NotImplementedError

    def children(self) -> tuple["Expr", ...]:
        return ()

    def walk(self) -> Iterator["Expr"]:
        yield self
        for child in self.children():
            yield from child.walk()

    def __add__(self, other: Term) -> "Expr":
        return Binary("+", self, lift(other))

    def __radd__(self, other: float) -> "Expr":
        return Binary("+", lift(other), self)

    def __sub__(self, other: Term) -> "Expr":
        return Binary("−", self, lift(other))

    def __rsub__(self, other: float) -> "Expr":
        return Binary("−", lift(other), self)

    def __mul__(self, other: Term) -> "Expr":
        return Binary("×", self, lift(other))

    def __rmul__(self, other: float) -> "Expr":
        return Binary("×", lift(other), self)

    def __truediv__(self, other: Term) -> "Expr":
        return Binary("/", self, lift(other))

    def __rtruediv__(self, other: float) -> "Expr":
        return Binary("/", lift(other), self)

    def __pow__(self, other: Term) -> "Expr":
        return Binary("^", self, lift(other))

    def __rpow__(self, other: float) -> "Expr":
        return Binary("^", lift(other), self)

    def __neg__(self) -> "Expr":
        return Negative(self)


@dataclass(frozen=True)
class Constant(Expr):
    """A number of the formula itself. With a `symbol` it shows as that until it is substituted."""

    number: float
    symbol: str = ""
    meaning: str = ""

    def evaluate(self, numbers: Numbers, item: int = 0) -> float:
        return self.number


@dataclass(frozen=True)
class Argument(Expr):
    """A parameter of the formula, in its declared unit. One in degrees evaluates in radians."""

    name: str
    unit: str
    many: bool = False

    def evaluate(self, numbers: Numbers, item: int = 0) -> float:
        number = numbers[self.name][item if self.many else 0]
        return math.radians(number) if self.unit == "°" else number


@dataclass(frozen=True)
class Binary(Expr):
    operator: Operator
    left: Expr
    right: Expr

    def evaluate(self, numbers: Numbers, item: int = 0) -> float:
        left, right = self.left.evaluate(numbers, item), self.right.evaluate(numbers, item)
        return OPERATORS[self.operator](left, right)

    def children(self) -> tuple[Expr, ...]:
        return self.left, self.right


@dataclass(frozen=True)
class Negative(Expr):
    operand: Expr

    def evaluate(self, numbers: Numbers, item: int = 0) -> float:
        return -self.operand.evaluate(numbers, item)

    def children(self) -> tuple[Expr, ...]:
        return (self.operand,)


@dataclass(frozen=True)
class Call(Expr):
    function: str
    arguments: tuple[Expr, ...]

    def evaluate(self, numbers: Numbers, item: int = 0) -> float:
        return FUNCTIONS[self.function](*(each.evaluate(numbers, item) for each in self.arguments))

    def children(self) -> tuple[Expr, ...]:
        return self.arguments


@dataclass(frozen=True)
class Fold(Expr):
    """The sum, least or greatest of `body` over the items of its `Each` arguments."""

    function: Literal["Σ", "mín", "máx"]
    body: Expr

    @property
    def over(self) -> str:
        return next(n.name for n in self.body.walk() if isinstance(n, Argument) and n.many)

    def evaluate(self, numbers: Numbers, item: int = 0) -> float:
        items = [self.body.evaluate(numbers, each) for each in range(len(numbers[self.over]))]
        return math.fsum(items) if self.function == "Σ" else FUNCTIONS[self.function](*items)

    def children(self) -> tuple[Expr, ...]:
        return (self.body,)


PI = Constant(math.pi, "π")


def lift(term: Term) -> Expr:
    return term if isinstance(term, Expr) else Constant(term)


def rewritten(node: Expr, rewrite: Callable[[Expr], Expr]) -> Expr:
    """The tree with each node put through `rewrite`, from the leaves up."""
    return rewrite(with_children(node, [rewritten(child, rewrite) for child in node.children()]))


def with_children(node: Expr, children: Sequence[Expr]) -> Expr:
    match node:
        case Binary():
            return replace(node, left=children[0], right=children[1])
        case Negative():
            return Negative(*children)
        case Call():
            return replace(node, arguments=tuple(children))
        case Fold():
            return replace(node, body=children[0])
    return node


def ratio(numerator: int, denominator: int) -> Expr:
    """An exact fraction, such as the 2/3 of an exponent."""
    return Constant(numerator) / denominator


def _function(name: str) -> Callable[..., Expr]:
    return lambda *terms: Call(name, tuple(map(lift, terms)))


sqrt = _function("√")
log10 = _function("log")
ln = _function("ln")
exp = _function("exp")
absolute = _function("abs")
sin = _function("sen")
cos = _function("cos")
tan = _function("tg")
acos = _function("acos")
lesser = _function("mín")
greater = _function("máx")


def total(body: Expr) -> Expr:
    return Fold("Σ", body)


def least(body: Expr) -> Expr:
    return Fold("mín", body)


def greatest(body: Expr) -> Expr:
    return Fold("máx", body)
