"""A typeset substitution in which each number says which value it is."""

from collections.abc import Callable
from dataclasses import replace

from markupsafe import escape

from memorial.render.math import Box, Typeset
from memorial.trace.expr import Argument, Expr
from memorial.trace.notation import Piece
from memorial.trace.working import Working

_TYPESET = Typeset()


def linked(shown: Working, side: Expr | None = None) -> Box:
    def mark(name: str, item: int, figure: str) -> str:
        return f'<span class="n" data-id="{escape(shown.operands[name][item].id)}">{figure}</span>'

    return marked(shown, side or shown.formula.expression, mark)


def marked(shown: Working, side: Expr, mark: Callable[[str, int, str], str]) -> Box:
    """`mark` gives the HTML of an operand from its argument, its item and its figure."""

    def leaf(argument: Argument, item: int) -> Piece[Box]:
        box, binding = _TYPESET.number(shown.figures[argument.name][item], argument.unit == "°")
        html = mark(argument.name, item, box.html)
        return replace(box, html=html, flat=html), binding

    return _TYPESET.expanded(side, leaf, {name: len(each) for name, each in shown.figures.items()})
