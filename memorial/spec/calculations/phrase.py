"""A formula, an equation or a comparison, parsed, and with the place of each of its parts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from memorial.problems import InputError, Location, refuse
from memorial.trace import numbers
from memorial.trace.expr import Argument, Expr
from memorial.trace.notation import Text


@dataclass(frozen=True, slots=True)
class Literal:
    """A number in a formula. `spelling` is its unit as typed, with the space before it, if any."""

    number: Decimal
    unit: str = ""
    spelling: str = ""

    @property
    def name(self) -> str:
        """`0,30 m`, which no symbol can be."""
        is_small = numbers.mantissa(self.number)[1]
        digits = f"{self.number:f}".replace(".", ",") if is_small else numbers.spell(self.number)
        is_singular = self.number == 1 and self.unit in ("dias", "anos")
        return numbers.with_unit(digits, self.unit[:-1] if is_singular else self.unit)


class _AsTyped(Text):
    def symbol(self, symbol: str) -> str:
        return symbol


@dataclass(frozen=True, eq=False)
class Phrase:
    """Each name and each number is an `Argument`, whose unit is still to be settled."""

    text: str
    where: Location
    sides: tuple[Expr, ...] = field(repr=False)
    relations: tuple[str, ...]  # between the sides: = ≤ ≥ < >
    literals: Mapping[str, Literal] = field(repr=False)
    spans: tuple[tuple[Expr, int, int], ...] = field(repr=False)

    def __str__(self) -> str:
        """The same however it was spaced, and whichever signs were used."""
        first, *rest = (
            _AsTyped().symbolic(side, {name: (name,) for name in names_in(side)})
            for side in self.sides
        )
        return " ".join([first, *map("{} {}".format, self.relations, rest)])

    @property
    def defined(self) -> str:
        """The name that is its whole first side, as in `Vc = …` or `D >= …`; or nothing."""
        return self.lone_name(self.sides[0])

    def lone_name(self, side: Expr) -> str:
        is_name = isinstance(side, Argument) and side.name not in self.literals
        return side.name if isinstance(side, Argument) and is_name else ""

    def literal(self, node: Expr) -> Literal | None:
        return self.literals.get(node.name) if isinstance(node, Argument) else None

    def is_zero(self, node: Expr) -> bool:
        """A bare zero is in any unit."""
        literal = self.literal(node)
        return bool(literal and not literal.number and not literal.unit)

    def quoted(self, node: Expr) -> str:
        start, end = self._span(node)
        return f"«{self.text[start:end]}»"

    def refuse(self, node: Expr, message: str) -> InputError:
        return refuse(self.where, f"{place_in(self.text, self._span(node)[0])}: {message}")

    def _span(self, node: Expr) -> tuple[int, int]:
        found = ((start, end) for each, start, end in self.spans if each is node)
        return next(found, (0, len(self.text)))


def names_in(*sides: Expr) -> list[str]:
    """In reading order, numbers included."""
    found = (node.name for side in sides for node in side.walk() if isinstance(node, Argument))
    return list(dict.fromkeys(found))


def place_in(text: str, at: int) -> str:
    """The formula, with a mark before the place that a message is about."""
    start, end = max(0, at - 60), at + 40
    shown = f"{'…' * bool(start)}{text[start:at]}►{text[at:end]}{'…' * (end < len(text))}"
    return f"em «{shown}» (caractere {at + 1})"
