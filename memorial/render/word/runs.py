"""A line of text as Word's runs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from memorial.render.document.inlines import (
    NBSP,
    Citation,
    Inline,
    LineBreak,
    Number,
    Reference,
    Style,
    Styled,
    Symbol,
    Text,
)
from memorial.render.word.markup import run, w
from memorial.render.word.places import Places
from memorial.render.word.styles import Styles
from memorial.trace import numbers, units

#: A firm's style may be in capitals, and `L/s` is not `L/S`, nor `mW` `MW`.
OWN_CASE = w("caps", val=0) + w("smallCaps", val=0)

_WORD = re.compile(r"(?:[^\W\d_]|[/·])(?:[^\W_]|[/·])*")
_BEFORE_A_UNIT = re.compile(r"(?:\d\s?|[(\[]|\bem\s|^)\Z")
_GREEK = re.compile("[µα-ω]")
_OTHER_UNITS = {"g", "kg", "mg", "t", "mL", "ml", "kV", "kVA", "mA", "Hz", "uT", "uH", "pH", "ppm"}


@dataclass(frozen=True, slots=True)
class Look:
    """A run has one style, so weight and slant are said apart too, to pass to the runs inside.

    That also keeps a bold style inside another from undoing it, as it does in Word.
    """

    style: str = ""
    bold: bool | None = None
    italic: bool | None = None
    script: str = ""
    is_unbroken: bool = False
    keeps_case: bool = False

    def within(self, style: Style) -> "Look":
        match style:
            case Style.STRONG:
                return replace(self, style="Strong", bold=True)
            case Style.EMPHASIS:
                return replace(self, style="Emphasis", italic=True)
            case Style.CODE:
                return replace(self, style="Código")
            case Style.UNBROKEN:
                return replace(self, is_unbroken=True)
            case Style.MUTED:
                return replace(self, style="Discreto")
            case Style.UNIT:
                return replace(self, style="", bold=False, keeps_case=True)
            case Style.DEFAULT:
                return replace(self, style="Origem padrão")
            case Style.WARNING:
                return replace(self, style="Atenção", bold=True)
            case Style.FAIL:
                return replace(self, style="Não atende", bold=True)
            case Style.STAR | Style.OK:
                return self


PLAIN = Look()
STRONG, MUTED = PLAIN.within(Style.STRONG), PLAIN.within(Style.MUTED)


class Runs:
    def __init__(self, styles: Styles, places: Places) -> None:
        self.styles, self.places = styles, places
        self.properties = cache(self._properties)

    def __call__(self, text: Text, look: Look = PLAIN) -> str:
        return "".join(self._inline(inline, look) for inline in text)

    def _inline(self, inline: Inline, look: Look) -> str:
        match inline:
            case str():
                words = inline.replace(" ", NBSP) if look.is_unbroken else inline
                if look.keeps_case:
                    return run(words, self.properties(look))
                return "".join(
                    run(piece, self.properties(replace(look, keeps_case=True) if is_unit else look))
                    for piece, is_unit in _by_case(words)
                )
            case Number():
                return self._number(inline, replace(look, keeps_case=True))
            case Symbol():
                return self._symbol(inline, replace(look, keeps_case=True))
            case Styled():
                return self(inline.content, look.within(inline.style))
            case Citation():
                return self(inline.content, look)
            case Reference():
                return self.places.reference(inline.place, self.properties(look))
            case LineBreak():
                return w("r", w("br"))

    def _number(self, number: Number, look: Look) -> str:
        (before, after), (digits, power) = number.around, numbers.mantissa(number.figure)
        if power is None:
            return self((before + digits + after,), look)
        raised = self((power,), replace(look, script="superscript"))
        return self((f"{before}{digits}{NBSP}×{NBSP}10",), look) + raised + self((after,), look)

    def _symbol(self, symbol: Symbol, look: Look) -> str:
        upright = replace(look, style="Símbolo", bold=False if look.bold else None, italic=None)
        # At a subscript's size, the symbols' serif font is too fine to read.
        subscript = replace(upright, style=look.style, script="subscript")
        looks = upright, replace(upright, italic=True), subscript
        return "".join(self((part,), each) for part, each in zip(symbol.parts, looks, strict=True))

    def _properties(self, look: Look) -> str:
        properties = (
            look.style and w("rStyle", val=self.styles[look.style]),
            "" if look.bold is None else w("b", val=int(look.bold)),
            "" if look.italic is None else w("i", val=int(look.italic)),
            OWN_CASE * look.keeps_case,
            look.script and w("vertAlign", val=look.script),
        )
        return w("rPr", *properties) if any(properties) else ""


def typed_runs(words: str, size: str = "") -> str:
    """For a title that is only a string. `size` is its `w:sz`, if it has its own."""
    pieces = ((piece, OWN_CASE * is_unit + size) for piece, is_unit in _by_case(words))
    return "".join(run(piece, own and w("rPr", own)) for piece, own in pieces)


def _by_case(words: str) -> Iterator[tuple[str, bool]]:
    """Its pieces, and whether each is a unit or a Greek symbol."""
    start = 0
    for word in _WORD.finditer(words):
        at = word.start()
        if _GREEK.search(word[0]) or (
            _is_a_unit(word[0])
            and (not word[0].isalpha() or _BEFORE_A_UNIT.search(words, max(at - 3, 0), at))
        ):
            yield from ((words[start:at], False), (word[0], True))
            start = word.end()
    yield words[start:], False


@lru_cache(maxsize=4096)
def _is_a_unit(word: str) -> bool:
    """`mg/L` is one, though no calculation has it. A unit's name, as `metros`, is a word."""
    parts = re.split("[/·]", word)
    if word == word.upper() or (len(parts) == 1 and len(word) > 4):
        return False
    return any(part in _OTHER_UNITS or units.recognize(part) for part in (word, *parts))
