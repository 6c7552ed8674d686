"""Numbering within an annex, and where in the document each value can be found.

A template cites a value before or after the place that shows it, so citations are written as marks
and filled in once every annex has been rendered.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from enum import IntEnum

from markupsafe import Markup

from memorial.trace import Source, Value

_MARK = re.compile(r"<cite-(\d+)>")


class Rank(IntEnum):
    """Which of the places that show a value is the one to cite: the lowest."""

    STEP = 0
    TABLE = 1
    PROSE = 2


@dataclass(frozen=True)
class Place:
    annex: str
    number: str  # "B.7"
    label: str  # "eq. B.7"
    anchor: str
    rank: Rank


@dataclass(frozen=True)
class Heading:
    number: str
    title: str
    anchor: str


@dataclass
class Numbering:
    """The counters of one annex, and what it has shown so far."""

    letter: str
    counts: Counter[str] = field(default_factory=Counter)
    headings: list[Heading] = field(default_factory=list)
    sources: dict[Source, None] = field(default_factory=dict)
    section: Place | None = None
    table: Place | None = None

    def next(self, kind: str, word: str, rank: Rank = Rank.PROSE) -> Place:
        self.counts[kind] += 1
        number = f"{self.letter}.{self.counts[kind]}"
        anchor = f"{kind}-{self.letter.lower()}-{self.counts[kind]}"
        return Place(self.letter, number, f"{word} {number}", anchor, rank)


@dataclass
class References:
    places: dict[str, list[Place]] = field(default_factory=dict)
    aliases: dict[str, Value] = field(default_factory=dict)
    citations: list[tuple[str, tuple[Value, ...]]] = field(default_factory=list)
    #: Ids that were cited and are shown nowhere: a reviewer could not follow them.
    unplaced: set[str] = field(default_factory=set)

    def show(self, value: Value, place: Place) -> None:
        self.places.setdefault(value.id, []).append(place)

    def cite(self, annex: str, values: tuple[Value, ...]) -> Markup:
        self.citations.append((annex, values))
        return Markup(f"<cite-{len(self.citations) - 1}>")

    def not_shown(self) -> list[Value]:
        """What has been cited so far and no page has shown."""
        cited = (value for _, values in self.citations for value in values)
        originals = dict.fromkeys(map(self._original, cited))
        return [value for value in originals if value.id not in self.places]

    def _original(self, value: Value) -> Value:
        while value.id in self.aliases and value.id not in self.places:
            value = self.aliases[value.id]
        return value

    def fill(self, html: str) -> str:
        return _MARK.sub(lambda mark: self._citation(*self.citations[int(mark[1])]), html)

    def _citation(self, annex: str, values: tuple[Value, ...]) -> str:
        places = dict.fromkeys(filter(None, (self._home(value, annex) for value in values)))
        links = [
            f'<a href="#{place.anchor}">{place.label.replace(" ", "&nbsp;")}</a>'
            for place in list(places)[:3]
        ]
        return f" ({', '.join(links)})" if links else ""

    def _home(self, value: Value, annex: str) -> Place | None:
        places = list(self.places.get(value.id, ()))
        if value.id in self.aliases and (home := self._home(self.aliases[value.id], annex)):
            places.append(home)
        if not places:
            self.unplaced.add(value.id)
        return min(places, key=lambda place: (place.rank, place.annex != annex), default=None)
