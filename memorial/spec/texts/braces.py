"""Braces in the engineer's words, which may name a value: `{aab.20.Qau em m³/h}`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from memorial.problems import Location

#: Jinja's own marks, which are text.
TEMPLATE_MARK = re.compile(r"\{\{[^{}]{0,400}\}\}|\{%[^{}]{0,400}%\}|\{#[^{}]{0,400}#\}")
#: Closed, or left open after an id. `Q_{max}` and `\frac{a}{b}` are LaTeX.
BRACES = re.compile(
    r"(?<![\w^}])\{\s*[^\W\d_][^{}]{0,200}\}"
    r"|\{\s*[^\W\d_][\w-]{0,60}\.[^{}]{1,200}\}"
    r"|\{[^\W\d_][\w-]{0,60}(?:\.[\w-]{1,100}){1,12}"
)
_ANY = re.compile(f"{TEMPLATE_MARK.pattern}|({BRACES.pattern})")
_IN = re.compile(" em ", re.IGNORECASE)
_NEXT_WORD = re.compile(r"[*_]{0,3}[ \u00a0]?([^\s*_,;:)|]{1,12})")


@dataclass(frozen=True, slots=True)
class Braces:
    """Only the trace can tell whether they name a value. `next_word` is what follows them."""

    typed: str
    where: Location
    next_word: str = ""

    @classmethod
    def at(cls, found: re.Match[str], where: Location) -> "Braces":
        following = _NEXT_WORD.match(found.string, found.end())
        return cls(found[0], where, following[1].rstrip(".") if following else "")

    @property
    def is_closed(self) -> bool:
        return self.typed.endswith("}")

    @property
    def id_and_unit(self) -> tuple[str, str]:
        """An editor of Markdown may save `_` as `\\_`."""
        words = " ".join(self.typed.strip("{}").replace("\\_", "_").split())
        id, *unit = _IN.split(words, maxsplit=1)
        return id, "".join(unit)


def pieces_of(text: str, where: Location) -> Iterator[str | Braces]:
    """For a text that is not Markdown."""
    start = 0
    for found in _ANY.finditer(text):
        if found[1]:
            yield from (text[start : found.start()], Braces.at(found, where))
            start = found.end()
    yield text[start:]
