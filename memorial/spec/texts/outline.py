"""The numbers of the chapters and of their items. The files are read on, as one text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from memorial.problems import Location, Problem
from memorial.spec.texts.parts import Part, Span, Title

#: Deeper titles have no number.
DEEPEST = 3
UNTITLED = "Memorial descritivo"

#: `1.`, `2.3`, `1.0` or `4 –`, before a title's first word.
_TYPED = re.compile(r"(\d{1,2}(?:\.\d{1,2}){0,4})(?:\s*([.)–—-])\s*+(?!\d)|\s+(?=[A-ZÀ-Ý]|$))")


def numbered(parts: Sequence[Part], where: Location, notes: list[Problem]) -> Iterator[Part]:
    """A title is one level under the last with fewer `#`, so that no number has a gap."""
    titles = [part for part in parts if isinstance(part, Title)]
    if not titles:
        yield Title(1, (Span(UNTITLED),), where, "1")
    numbers_them = sum(bool(_typed_number(title)) for title in titles) > max(len(titles) / 2, 1)
    marks: list[int] = []
    counts: list[int] = []
    for part in parts:
        if not isinstance(part, Title):
            yield part
            continue
        marks = [*(mark for mark in marks if mark < part.level), part.level]
        *above, own = [*counts, 0][: len(marks)]
        counts = [*above, own + 1]
        title = replace(part, level=len(counts))
        if title.level <= DEEPEST:
            title = replace(title, number=".".join(map(str, counts)))
            title = _without_its_own(title, numbers_them, notes)
        yield title


def _typed_number(title: Title) -> re.Match[str] | None:
    first = title.line[0].content if title.line else None
    found = _TYPED.match(first) if isinstance(first, str) else None
    return found if found and (found.end() < len(found.string) or title.line[1:]) else None


def _without_its_own(title: Title, numbers_them: bool, notes: list[Problem]) -> Title:
    """Among titles that have no numbers, «7 Lagoas» is a name."""
    if not (found := _typed_number(title)):
        return title
    typed = ".".join(str(int(each)) for each in found[1].removesuffix(".0").split("."))
    if typed != title.number:
        if not (numbers_them or found[2]):
            return title
        message = (
            f"atenção, o título traz o número {found[1]}, mas pela ordem sai como {title.number}. "
            "Confira as remissões a ele."
        )
        notes.append(Problem(title.where, message))
    first = replace(title.line[0], content=found.string[found.end() :])
    return replace(title, line=(first, *title.line[1:]))
