"""The system as its diagram shows it, gathered from how each unit appears. Records nothing."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from memorial.problems import fold
from memorial.sizing.appearance import Appearance, Carriage, Stop
from memorial.sizing.graph import Node
from memorial.spec.links import Linked

_Looks: TypeAlias = Mapping[Node[Linked], Appearance]


@dataclass(frozen=True, eq=False)
class Passage:
    """A link from one stop to the next. With no `carriage`, nothing is said of it."""

    start: Stop
    end: Stop
    carriage: Carriage | None = None


@dataclass(frozen=True)
class Outline:
    """No water comes back to a stop that it has left. Without units, it is false."""

    stops: tuple[Stop, ...] = ()
    links: tuple[Passage, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.stops)


def outline_system(nodes: Sequence[Node[Linked]]) -> Outline:
    """`nodes` are each after those that feed it."""
    looks = {node: node.appearance for node in nodes}
    stops = [part for each in looks.values() for part in each.parts if isinstance(part, Stop)]
    outline = Outline(tuple(stops), tuple(link for node in nodes for link in _links(node, looks)))
    for arriving, leaving in _named_alike(looks):
        outline = _joined(outline, arriving, leaving)
    return outline


def _links(node: Node[Linked], looks: _Looks) -> Iterator[Passage]:
    """Those that end at one of its stops."""
    parts = looks[node].parts
    arrivals = [_departure(feeder, looks) for feeder in node.feeders]
    for part in parts:
        if isinstance(part, Stop):
            yield from (Passage(start, part, carriage) for start, carriage in arrivals)
            arrivals = [(part, None)]
        else:
            arrivals = [(start, part) for start, _ in arrivals]


def _departure(node: Node[Linked], looks: _Looks) -> tuple[Stop, Carriage | None]:
    """The last stop of its water, and what carries it on from there."""
    *before, last = looks[node].parts
    if isinstance(last, Stop):
        return last, None
    stop = before[-1] if before else _departure(node.feeders[0], looks)[0]
    assert isinstance(stop, Stop)
    return stop, last


def _named_alike(looks: _Looks) -> Iterator[tuple[dict[Stop, str], dict[Stop, str]]]:
    """Ends of raw water and starts of treated water that bear one name, each with its unit's.

    With several of both, the name may stand for several plants, and they are left apart.
    """
    ends: dict[str, dict[Stop, str]] = defaultdict(dict)
    starts: dict[str, dict[Stop, str]] = defaultdict(dict)
    for node, look in looks.items():
        for found, name, at in ((ends, look.delivers_to, -1), (starts, look.collects_from, 0)):
            if name and isinstance(stop := look.parts[at], Stop):
                found[fold(name)][stop] = node.sheet.label
    for name, arriving in ends.items():
        if min(len(arriving), len(starts[name])) == 1:
            yield arriving, starts[name]


def _joined(outline: Outline, arriving: dict[Stop, str], leaving: dict[Stop, str]) -> Outline:
    """With one stop for them all, unless that would close a loop."""
    if _reached(outline, set(leaving)) & set(arriving):
        return outline
    first, facts = next(iter(arriving)), []
    for word, stops in (("Chegada", arriving), ("Saída", leaving)):
        for stop, unit in stops.items():
            title = f"{word} {unit}" if len(stops) > 1 else word
            for words, *values in stop.facts:
                kind = "" if words in ("Chegada", "Nível") else f", {str(words).lower()}"
                facts.append((f"{title}{kind}", *values))
    plant = Stop(first.pictogram, first.name, tuple(facts))
    same = dict.fromkeys((*arriving, *leaving), plant)
    return Outline(
        tuple(dict.fromkeys(same.get(stop, stop) for stop in outline.stops)),
        tuple(
            Passage(same.get(link.start, link.start), same.get(link.end, link.end), link.carriage)
            for link in outline.links
        ),
    )


def _reached(outline: Outline, stops: set[Stop]) -> set[Stop]:
    while fresh := {link.end for link in outline.links if link.start in stops} - stops:
        stops = stops | fresh
    return stops
