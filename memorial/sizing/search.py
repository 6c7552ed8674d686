"""Roots of a whole calculation, such as the flow at which a main's losses use up its head."""

from collections.abc import Callable, Iterable

from memorial.formulas.sources import DEFINITION
from memorial.trace import Quantity, Sheet, Solution, Value, roots

#: Runs the calculation on a scratch sheet for one guess, and says by how much it misses.
Miss = Callable[[Sheet, Value], float]


def trying(sheet: Sheet, what: Quantity, number: float) -> tuple[Sheet, Value]:
    """A scratch sheet, and a guess to calculate with on it."""
    return sheet.scratch(), sheet.scratch().take(what.given(number, DEFINITION))


def root_of(sheet: Sheet, what: Quantity, between: tuple[float, float], miss: Miss) -> float | None:
    """None if the miss has the same sign at both ends."""
    try:
        return roots.root(lambda number: miss(*trying(sheet, what, number)), *between)
    except ValueError:
        return None


def find(
    sheet: Sheet,
    what: Quantity,
    between: tuple[float, float],
    miss: Miss,
    statement: str,
    depends: Iterable[Value],
) -> Value | None:
    """Record the root as a solved value. `statement` is what it satisfies, in the page's words."""
    number = root_of(sheet, what, between, miss)
    if number is None:
        return None
    residual = miss(*trying(sheet, what, number))
    return sheet.solved(what, number, Solution(roots.METHOD, residual, statement), depends)
