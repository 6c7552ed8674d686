"""Expressions and comparisons in the spreadsheet's own language."""

import math
from collections.abc import Sequence
from decimal import Decimal

from memorial.render.workbook.layout import Layout
from memorial.trace import Rounding, Value, units
from memorial.trace.check import Relation
from memorial.trace.expr import Argument, Expr
from memorial.trace.notation import Binding, Notation, Piece

#: Excel refuses to open a file with a formula beyond either limit.
LONGEST_FORMULA, _MOST_ARGUMENTS = 8192, 255

_OPERATORS = {"−": "-", "×": "*"}
_FUNCTIONS = {
    "√": "SQRT",
    "log": "LOG10",
    "ln": "LN",
    "exp": "EXP",
    "abs": "ABS",
    "sen": "SIN",
    "cos": "COS",
    "tg": "TAN",
    "asen": "ASIN",
    "acos": "ACOS",
    "atg": "ATAN",
    "mín": "MIN",
    "máx": "MAX",
}


class Spreadsheet(Notation[str]):
    """As the file stores formulas, in English; each program shows them in its user's language."""

    def number(self, number: Decimal, degrees: bool = False) -> Piece[str]:
        return str(number), Binding.SIGNED if number < 0 else Binding.ATOM

    def symbol(self, symbol: str) -> str:
        return {"π": "PI()"}[symbol]

    def parenthesize(self, inner: str) -> str:
        return f"({inner})"

    def negate(self, inner: str) -> str:
        """A spreadsheet reads -x^2 as (-x)^2."""
        return f"-({inner})" if "^" in inner else f"-{inner}"

    def join(self, operator: str, left: str, right: str) -> str:
        return left + _OPERATORS.get(operator, operator) + right

    def call(self, function: str, arguments: Sequence[str]) -> str:
        if len(arguments) > _MOST_ARGUMENTS:  # only a least or a greatest takes so many
            half = len(arguments) // 2
            arguments = self.call(function, arguments[:half]), self.call(function, arguments[half:])
        return f"{_FUNCTIONS[function]}({','.join(arguments)})"


def written(value: Value, side: Expr, layout: Layout, tab: str = "") -> str:
    """One side of the value's formula, over its operands' cells. An unknown is the value's cell."""
    assert value.applied is not None
    operands = {**value.applied.operands, value.applied.formula.unknown: (value,)}

    def leaf(argument: Argument, item: int) -> Piece[str]:
        operand = operands[argument.name][item]
        cell = layout.cell(operand, tab)
        scaled = converted(cell, operand.unit, argument.unit)
        if argument.unit == "°":
            return f"RADIANS({scaled})", Binding.ATOM
        return scaled, Binding.ATOM if scaled == cell else Binding.PRODUCT

    sizes = {name: len(items) for name, items in operands.items()}
    formula, rounding = Spreadsheet().expanded(side, leaf, sizes), value.applied.formula.rounding
    return _rounded(formula, rounding) if rounding else formula


def _rounded(formula: str, rounding: Rounding) -> str:
    """A spreadsheet rounds a half upwards, so a half above an even digit is taken back."""
    places = rounding.places
    clean = f"ROUND({formula},{places + 5})"  # of binary noise
    if rounding.truncates:
        return f"TRUNC({clean},{places})"
    is_tie = f"MOD(ROUND(({formula})*{10**places},5),2)=0.5"
    return f"ROUND({clean},{places})-IF({is_tie},{10**-places:.{places}f},0)"


def converted(cell: str, source: str, target: str) -> str:
    """`D5/1000` rather than `D5*0.001`: whichever factor is the shorter to read."""
    factor = units.factor(source, target)
    if factor == 1:
        return cell
    times, over = f"{factor:.15G}", f"{1 / factor:.12G}"
    exact = math.isclose(float(over) * factor, 1, rel_tol=1e-14)
    return f"{cell}/{over}" if exact and len(over) < len(times) else f"{cell}*{times}"


def comparison(value: str, relation: Relation, limit: str) -> str:
    """With the allowance for binary noise that `Condition.holds` makes."""
    operator = {"≤": "<=", "≥": ">=-", "<": "<-", ">": ">"}[relation]
    return f"{value}-{limit}{operator}MAX(1E-9*ABS({limit}),1E-12)"
