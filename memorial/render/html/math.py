"""Formulas typeset in HTML and CSS, so that they stay searchable text in the PDF.

WeasyPrint has no MathML. Each box knows its height in em, which is what it takes to put a
fraction's bar on the axis of the line and to stretch a parenthesis. The figures below match
templates/css/math.css.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from markupsafe import Markup, escape

from memorial.render.document.inlines import Symbol
from memorial.trace import numbers
from memorial.trace.notation import Binding, Notation, Piece, binding_of, binding_of_symbol

_ASCENT, _DESCENT = 0.99, 0.31  # of a plain line of Liberation Serif
_AXIS = 0.3
_BAR_GAP = 0.12
_ROOT_GAP = 0.1
_GLYPH_HEIGHT = 0.9  # of a parenthesis
_SCRIPT = 0.72
_WIDTHS = {
    **dict.fromkeys(" \u00a0\n.,;·/", 0.28),
    **dict.fromkeys("()", 0.34),
    **dict.fromkeys("+−×", 0.57),
    **dict.fromkeys("mw", 0.78),
    **dict.fromkeys("MW%", 0.95),
}
#: In em: a line; what may go over a bar or under it; and a base with its exponent.
LINE, _WIDEST, _WIDEST_POWER = 37, 29, 34
_TALLEST = 8
_BREAK = "\n"  # where a line may break; every other space is a no-break one
#: No line breaks after "(" or before ")" and "/", unless something stands between.
_FORCED = f"\u00a0{_BREAK}\u00a0"


@dataclass(frozen=True, slots=True)
class Box:
    html: str
    flat: str  # the same on one line, as an exponent is written
    ascent: float = _ASCENT
    descent: float = _DESCENT
    #: Of each piece between two places where a line may break.
    widths: tuple[float, ...] = (0,)
    #: How tightly `flat` holds together.
    hold: Binding = Binding.ATOM

    @property
    def width(self) -> float:
        return sum(self.widths)

    @property
    def height(self) -> float:
        return self.ascent + self.descent

    @property
    def is_tall(self) -> bool:
        return self.height > _ASCENT + _DESCENT + 0.3

    def markup(self) -> Markup:
        return Markup(_pieces(self.html))


def _pieces(html: str) -> str:
    """Only the spaces between these spans can break a line."""
    return " ".join(f'<span class="w">{piece}</span>' for piece in html.split(_BREAK))


def after_equals(side: Markup) -> Markup:
    """With "=" tied to its start, so that a line breaks before the sign."""
    return side.replace(Markup('<span class="w">'), Markup('<span class="w">=\u00a0'), 1)


def _text(html: str, flat: str | None = None, width: float = 0.5) -> Box:
    return Box(html, html if flat is None else flat, widths=(width,))


def _width(text: str) -> float:
    """No less than it takes in Liberation Serif."""
    return sum(_WIDTHS.get(c, 0.5 if c.isdigit() or "a" <= c <= "z" else 0.75) for c in text)


def _flat(box: Box, least: Binding) -> str:
    return box.flat if box.hold >= least else f"({box.flat})"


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
    """For an engineer's formula, which may be of any size and shape, `is_explicit` also keeps
    every piece within a line: what is too large to stack is written with `/`, `^` and `√(…)`."""

    stacks = True

    def __init__(self, *, is_explicit: bool = False) -> None:
        self.is_explicit = is_explicit

    def number(self, number: Decimal, degrees: bool = False) -> Piece[Box]:
        binding = binding_of(number, degrees)
        box = _text(figure_html(number) + "°" * degrees, width=_width(numbers.spell(number)))
        return replace(box, hold=binding), binding

    def symbol(self, symbol: str) -> Box:
        upright, letters, subscript = Symbol(symbol).parts
        width = _width(upright + letters) + _SCRIPT * _width(subscript)
        return replace(_text(str(symbol_html(symbol)), width=width), hold=binding_of_symbol(symbol))

    def parenthesize(self, inner: Box) -> Box:
        if not inner.is_tall:
            return self._row(_text("("), inner, _text(")"))
        scale = (inner.ascent + inner.descent - 0.3) / _GLYPH_HEIGHT
        lift = (inner.ascent - inner.descent) / 2 - (_ASCENT - _DESCENT) / 2
        style = f"transform:translateY({-lift - 0.09 * scale:.2f}em) scale(1.25,{scale:.2f})"
        if self.is_explicit:  # it may be on another line than what makes it tall
            above, below = inner.ascent - _ASCENT, inner.descent - _DESCENT
            style += f";margin:{above:.2f}em {0.02 * scale + 0.02:.2f}em {below:.2f}em"
        left, right = (_text(f'<span class="fence" style="{style}">{c}</span>', c) for c in "()")
        return self._row(left, inner, right)

    def negate(self, inner: Box) -> Box:
        return self._row(_text(numbers.MINUS, width=0.6), inner, hold=Binding.SIGNED)

    def join(self, operator: str, left: Box, right: Box) -> Box:
        if operator == "/":
            return self._fraction(left, right)
        if operator == "^":
            return self._power(left, right)
        if operator in "+−":
            return self._row(left, _sign(operator), right, hold=Binding.SUM)
        if left.hold is Binding.QUOTIENT:  # a/b·c would read as a/(b·c)
            left = replace(left, flat=f"({left.flat})")
        hold = Binding.QUOTIENT if right.hold is Binding.QUOTIENT else Binding.PRODUCT
        return self._row(left, _sign(operator), right, hold=hold)

    def in_line(self, operator: str, left: Box, right: Box) -> Box:
        if operator == "^":
            return self._row(left, _text("^"), right, hold=Binding.POWER)
        flat = f"{_flat(left, Binding.PRODUCT)}/{_flat(right, Binding.ATOM)}"
        return replace(self._row(left, _sign("/"), right, hold=Binding.QUOTIENT), flat=flat)

    def has_room(self, operator: str, left: Box, right: Box) -> bool:
        if not self.is_explicit:
            return True
        if operator == "^":
            return left.widths[-1] + _raised_width(right) <= _WIDEST_POWER
        return max(left.width, right.width) <= _WIDEST and left.height + right.height <= _TALLEST

    def call(self, function: str, arguments: Sequence[Box]) -> Box:
        inner, *rest = arguments
        for each in rest:
            inner = self._row(inner, Box(f";{_BREAK}", ";", widths=(0.3, 0.25)), each)
        if function == "√" and (not self.is_explicit or inner.width <= _WIDEST):
            html = f'<span class="root"><span class="sign">√</span>{_unbroken(inner)}</span>'
            ascent = inner.ascent + _ROOT_GAP
            return Box(html, f"√({inner.flat})", ascent, inner.descent, (inner.width + 0.8,))
        if function == "Σ" and _BREAK not in inner.html:
            return self._row(_text("Σ\u2009", width=0.8), inner)
        return self._row(_text(function, width=_width(function)), self.parenthesize(inner))

    def _row(self, *boxes: Box, hold: Binding = Binding.ATOM) -> Box:
        html, widths = boxes[0].html, list(boxes[0].widths)
        for box in boxes[1:]:
            first, *rest = box.widths
            if self.is_explicit and min(widths[-1], first) and widths[-1] + first > _WIDEST + 3:
                html += _FORCED
                widths.append(0.25)
            html += box.html
            widths[-1:] = widths[-1] + first, *rest
        ascent, descent = max(box.ascent for box in boxes), max(box.descent for box in boxes)
        return Box(html, "".join(box.flat for box in boxes), ascent, descent, tuple(widths), hold)

    def _power(self, base: Box, exponent: Box) -> Box:
        lift = f' style="top:{0.8 - 1.3 * base.ascent:.2f}em"' if base.is_tall else ""
        return replace(
            base,
            html=f"{base.html}<sup{lift}>{exponent.flat}</sup>",
            flat=f"{base.flat}^{_flat(exponent, Binding.ATOM)}",
            widths=(*base.widths[:-1], base.widths[-1] + _raised_width(exponent)),
            hold=Binding.POWER,
        )

    def _fraction(self, over: Box, under: Box) -> Box:
        drop = under.ascent + _BAR_GAP / 2 - _AXIS
        above = _unbroken(over) if self.is_explicit else over.html
        html = (
            f'<span class="frac" style="vertical-align:{-drop:.2f}em">'
            f'<span class="over">{_pieces(above)}</span>'
            f'<span class="under">{_unbroken(under)}</span></span>'
        )
        flat = "/".join(_flat(each, Binding.ATOM) for each in (over, under))
        ascent, width = _AXIS + _BAR_GAP + over.height, max(over.width, under.width) + 0.5
        return Box(html, flat, ascent, drop + under.descent, (width,), Binding.QUOTIENT)


def _sign(operator: str) -> Box:
    space = _FORCED.lstrip("\u00a0") if operator == "/" else _BREAK
    return Box(f"{space}{operator}\u00a0", operator, widths=(0, 0.25 + _width(space + operator)))


def _raised_width(exponent: Box) -> float:
    return _SCRIPT * _width(re.sub("<[^>]*>", "", exponent.flat))
