"""Formulas typeset in HTML and CSS, so that they stay searchable text in the PDF.

WeasyPrint has no MathML. Each box knows its height in em, which is what it takes to put a
fraction's bar on the axis of the line and to stretch a parenthesis. The figures below match
templates/css/math.css.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from markupsafe import Markup, escape

from memorial.render.document.inlines import Symbol
from memorial.trace import numbers
from memorial.trace.notation import Notation, Piece, binding_of

_ASCENT, _DESCENT = 0.99, 0.31  # of a plain line of Liberation Serif
_AXIS = 0.3
_BAR_GAP = 0.12
_ROOT_GAP = 0.1
_GLYPH_HEIGHT = 0.9  # of a parenthesis
_BREAK = "\n"  # where a line may break; every other space is a no-break one


@dataclass(frozen=True, slots=True)
class Box:
    html: str
    flat: str  # the same on one line, as an exponent is written
    ascent: float = _ASCENT
    descent: float = _DESCENT

    @property
    def is_tall(self) -> bool:
        return self.ascent + self.descent > _ASCENT + _DESCENT + 0.3

    def markup(self) -> Markup:
        return Markup(_pieces(self.html))


def _pieces(html: str) -> str:
    """Only the spaces between these spans can break a line."""
    return " ".join(f'<span class="w">{piece}</span>' for piece in html.split(_BREAK))


def after_equals(side: Markup) -> Markup:
    """With "=" tied to its start, so that a line breaks before the sign."""
    return side.replace(Markup('<span class="w">'), Markup('<span class="w">=\u00a0'), 1)


def _row(*boxes: Box) -> Box:
    return Box(
        "".join(box.html for box in boxes),
        "".join(box.flat for box in boxes),
        max(box.ascent for box in boxes),
        max(box.descent for box in boxes),
    )


def _text(html: str, flat: str | None = None) -> Box:
    return Box(html, html if flat is None else flat)


def _unbroken(box: Box) -> str:
    return box.html.replace(_BREAK, "\u00a0")


def figure_html(number: Decimal) -> str:
    digits, power = numbers.mantissa(number)
    return digits if power is None else f"{digits}\u00a0×\u00a010<sup>{power}</sup>"


def symbol_html(symbol: str) -> Markup:
    upright, letters, subscript = Symbol(symbol).parts
    letters = f"<i>{escape(letters)}</i>" if letters else ""
    upright = str(escape(upright))
    return Markup(upright + letters + (f"<sub>{escape(subscript)}</sub>" if subscript else ""))


class Typeset(Notation[Box]):
    stacks = True

    def number(self, number: Decimal, degrees: bool = False) -> Piece[Box]:
        return _text(figure_html(number) + "°" * degrees), binding_of(number, degrees)

    def symbol(self, symbol: str) -> Box:
        return _text(str(symbol_html(symbol)))

    def parenthesize(self, inner: Box) -> Box:
        if not inner.is_tall:
            return _row(_text("("), inner, _text(")"))
        scale = (inner.ascent + inner.descent - 0.3) / _GLYPH_HEIGHT
        lift = (inner.ascent - inner.descent) / 2 - (_ASCENT - _DESCENT) / 2
        style = f"transform:translateY({-lift - 0.09 * scale:.2f}em) scale(1.25,{scale:.2f})"
        left, right = (_text(f'<span class="fence" style="{style}">{c}</span>', c) for c in "()")
        return _row(left, inner, right)

    def negate(self, inner: Box) -> Box:
        return _row(_text(numbers.MINUS), inner)

    def join(self, operator: str, left: Box, right: Box) -> Box:
        if operator == "/":
            return self._fraction(left, right)
        if operator == "^":
            lift = f' style="top:{0.8 - 1.3 * left.ascent:.2f}em"' if left.is_tall else ""
            return _row(left, _text(f"<sup{lift}>{right.flat}</sup>", f"^{right.flat}"))
        return _row(left, _text(f"{_BREAK}{operator}\u00a0", operator), right)

    def call(self, function: str, arguments: Sequence[Box]) -> Box:
        first, *rest = arguments
        inner = _row(first, *(box for each in rest for box in (_text(f";{_BREAK}", ";"), each)))
        if function == "√":
            html = f'<span class="root"><span class="sign">√</span>{_unbroken(inner)}</span>'
            return Box(html, f"√({inner.flat})", inner.ascent + _ROOT_GAP, inner.descent)
        if function == "Σ" and _BREAK not in inner.html:
            return _row(_text("Σ\u2009"), inner)
        return _row(_text(function), self.parenthesize(inner))

    def _fraction(self, over: Box, under: Box) -> Box:
        drop = under.ascent + _BAR_GAP / 2 - _AXIS
        html = (
            f'<span class="frac" style="vertical-align:{-drop:.2f}em">'
            f'<span class="over">{_pieces(over.html)}</span>'
            f'<span class="under">{_unbroken(under)}</span></span>'
        )
        flat = "/".join(f"({b.flat})" if _BREAK in b.html else b.flat for b in (over, under))
        return Box(html, flat, _AXIS + _BAR_GAP + over.ascent + over.descent, drop + under.descent)
