"""Characters that our fonts lack.

Left alone, each would bring a font of this machine or an empty glyph, which PDF/A forbids.
"""

import html
import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from memorial.problems import Location, Problem
from memorial.render.resources import FONTS

BOX = "\N{WHITE SQUARE}"
#: For the minus of `s⁻¹`. A plain macron, as in a PDF of 0.1.0, stands too high.
RAISED_MINUS = "\N{MODIFIER LETTER MACRON}"

_MAY_LACK = re.compile(r"[^\x00-\xff]|¯")
#: Signs of the trade, and the bullets that Word pastes, with what says the same in our fonts.
_ALIKE = {
    **dict.fromkeys("⌀∅", "Ø"),
    **dict.fromkeys("\uf0b7\uf0a7⦁", "•"),
    **dict.fromkeys("⇒➔➜➡⟶\uf0e0", "→"),
    **dict(zip("⩽⩾≅∼⋅∗\u2011\u2028\u2029", "≤≥≈~·*-  ", strict=True)),
}


def retyped(text: str) -> str:
    return _MAY_LACK.sub(lambda found: _stand_in(found[0]), text)


def in_our_glyphs(markup: str) -> str:
    """As `retyped`, for HTML: a stand-in may be a `<`."""
    return _MAY_LACK.sub(lambda found: html.escape(_stand_in(found[0])), markup)


def boxed(markup: str) -> set[str]:
    """The characters of a page that nothing in our fonts can stand for."""
    found = set(_MAY_LACK.findall(markup)) - {BOX}
    return {each for each in found if _stand_in(each) == BOX}


def placed(
    characters: set[str], texts: Iterable[tuple[str, Location]], otherwise: Location
) -> list[Problem]:
    """A warning for each of the `texts` that has some of these characters."""
    found = [(own, where) for text, where in texts if (own := characters.intersection(text))]
    if unseen := characters.difference(*(own for own, _ in found)):
        found.append((unseen, otherwise))
    return list(dict.fromkeys(Problem(where, _warning(sorted(own))) for own, where in found))


def _warning(characters: list[str]) -> str:
    named = ", ".join(
        f"«{each}»" if each.isprintable() else f"U+{ord(each):04X}" for each in characters[:8]
    )
    return (
        f"atenção, a fonte do documento não tem {named}{'…' if characters[8:] else ''}. "
        f"No PDF sai «{BOX}» no lugar; escreva de outro modo."
    )


@cache
def _stand_in(character: str) -> str:
    if character in "⁻¯":
        return RAISED_MINUS
    if character in _repertoire() or character == "\N{WORD JOINER}":
        return character
    if unicodedata.category(character) == "Cf" or "VARIATION" in unicodedata.name(character, ""):
        return ""
    plain = _ALIKE.get(character) or unicodedata.normalize("NFKC", character)
    return plain if _repertoire().issuperset(plain) else BOX


@cache
def _repertoire() -> frozenset[str]:
    """Our faces differ only in a few signs of astronomy and of private use, left out here."""
    from fontTools.ttLib import TTFont

    def of(face: str) -> set[int]:
        with TTFont(FONTS / f"Liberation{face}.ttf", lazy=True) as font:
            return set(font.getBestCmap())

    return frozenset(map(chr, of("Sans-Regular") & of("Serif-Italic")))
