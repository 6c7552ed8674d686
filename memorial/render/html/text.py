"""Inlines as HTML."""

from collections.abc import Iterable
from html import escape

from memorial.render.document.inlines import (
    Citation,
    Inline,
    Number,
    Reference,
    Style,
    Styled,
    Symbol,
)
from memorial.render.html.math import figure_html, symbol_html
from memorial.trace import Value

_TAGS = {Style.STRONG: "b", Style.EMPHASIS: "i", Style.CODE: "code"}
CLASSES = {
    Style.UNBROKEN: "w",
    Style.MUTED: "also",
    Style.UNIT: "unit",
    Style.DEFAULT: "origin default",
    Style.STAR: "star",
    Style.OK: "status ok",
    Style.WARNING: "status warning",
    Style.FAIL: "status fail",
}


class TextWriter:
    """`is_traced` gives each number its id. In a PDF that would only cost the layout a box."""

    def __init__(self, *, is_traced: bool) -> None:
        self.is_traced = is_traced

    def __call__(self, text: Iterable[Inline]) -> str:
        return "".join(map(self._inline, text))

    def traced(self, figure: str, value: Value | None) -> str:
        if self.is_traced and value:
            return f'<span class="n" data-id="{escape(value.id)}">{figure}</span>'
        return figure

    def number(self, number: Number) -> str:
        figure = self.traced(figure_html(number.figure), number.value)
        return figure.join(escape(each, quote=False) for each in number.around)

    def _inline(self, inline: Inline) -> str:
        match inline:
            case str():
                return escape(inline, quote=False)
            case Number() if inline.shows_unit and "/" in inline.unit:  # or it may break there
                return f'<span class="w">{self.number(inline)}</span>'
            case Number():
                return self.number(inline)
            case Symbol():
                return f'<span class="symbol">{symbol_html(inline.name)}</span>'
            case Styled(style=style) if style in _TAGS:
                return f"<{_TAGS[style]}>{self(inline.content)}</{_TAGS[style]}>"
            case Styled():
                return f'<span class="{CLASSES[inline.style]}">{self(inline.content)}</span>'
            case Reference(place=place):
                return f'<a class="w" href="#{place.anchor}">{place.label}</a>'
            case Citation():
                return self(inline.content)
        return "<br>"
