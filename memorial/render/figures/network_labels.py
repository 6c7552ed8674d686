"""The names on a network's diagram, each in a place that is free. All is in points on the page."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, TypeVar

from matplotlib.axes import Axes

from memorial.render.figures.canvas import BLUE, HALO
from memorial.render.figures.lettering import shortened, width_of
from memorial.sizing.networks.design import SizedNetwork
from memorial.sizing.networks.layout import Node, Reach

T = TypeVar("T")
Point = tuple[float, float]
_FONT, _CELL = 6.5, 2
_APART = 11  # a label beside nodes that are closer than this could be taken for the other's
_LANDMARKS_APART = 55
_NAME_ROOM = 90  # fits in the margin, centred on a node at the drawing's end


class Labels:
    """Keeps which cells of the page are taken, and writes a label only where it finds room."""

    def __init__(self, axes: Axes, width: float, foot: float, height: float) -> None:
        self._axes, self._width, self._foot, self._height = axes, width, foot, height
        self._taken: set[tuple[int, int]] = set()
        self.written = 0

    def avoid(self, at: Point, radius: float) -> None:
        self._taken |= _cells(at[0] - radius, at[1] - radius, 2 * radius, 2 * radius)

    def avoid_line(self, start: Point, end: Point) -> None:
        steps = math.ceil(math.dist(start, end) / _CELL)
        for step in range(steps):
            self.avoid(_between(start, end, step / steps), 1)

    def write(
        self, text: str, at: Point, gap: float, *, insist: bool = False, **style: Any
    ) -> bool:
        lines = text.split("\n")
        width = max(width_of(line, _FONT, bold="weight" in style) for line in lines)
        height = 1.1 * _FONT * len(lines)
        sides = ((0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0))
        options = []
        for across, up in sides:
            away = gap * (0.8 if across and up else 1)
            x, y = at[0] + across * (away + width / 2), at[1] + up * (away + height / 2)
            is_across = width / 2 < x < self._width - width / 2
            if is_across and self._foot < y < self._height - height / 2:
                options.append((x, y, _cells(x - width / 2, y - height / 2, width, height)))
        best = min(options, key=lambda option: len(option[2] & self._taken), default=None)
        if not best or (best[2] & self._taken and not insist):
            return False
        self._taken |= best[2]
        self.written += 1
        self._axes.text(*best[:2], text, size=_FONT, ha="center", va="center", zorder=5, **style)
        return True


def write_landmarks(
    labels: Labels, network: SizedNetwork, places: dict[Node, Point]
) -> dict[Node, float]:
    """For a crowded drawing: the forks and changes of size of the largest pipes come first.

    Returns each dot's size. Of dots that would overlap, that of least pressure is drawn.
    """
    layout, state = network.layout, network.worst

    def rank(node: Node) -> tuple[bool, float]:
        size, onward = network.pipes[layout.feeder[node]].size.value, layout.leaving[node]
        return [network.pipes[reach].size.value for reach in onward] != [size], size

    named = _write_marked(labels, network, places)
    for node in sorted(layout.feeder, key=rank, reverse=True):
        if all(math.dist(places[node], places[other]) > _LANDMARKS_APART for other in named):
            labels.avoid(places[node], 2)
            if labels.write(_words(network, node), places[node], 5.5, bbox=HALO):
                named.append(node)
    spaced = {
        (places[node][0] // 3.5, places[node][1] // 3.5): node
        for node in sorted(places, key=lambda node: -state.pressures[node].value)
    }
    return dict.fromkeys(spaced.values(), 2.6) | dict.fromkeys(named, 6.0)


def _write_marked(labels: Labels, network: SizedNetwork, places: dict[Node, Point]) -> list[Node]:
    marked = list(dict.fromkeys((network.worst.critical, network.layout.intake)))
    for node in marked:
        labels.avoid(places[node], 5)
    for node in marked:
        labels.write(_words(network, node), places[node], 8, insist=True, weight="bold", bbox=HALO)
    return marked


def _words(network: SizedNetwork, node: Node) -> str:
    name = shortened(node.name, _NAME_ROOM, _FONT, bold=True)
    return f"{name}\n{network.worst.pressures[node].text}"


def write_labels(
    labels: Labels,
    network: SizedNetwork,
    places: dict[Node, Point],
    routes: dict[Reach, list[Point]],
) -> dict[Node, float]:
    """Every node and reach that has room. Returns each dot's size."""
    dot = min(6.5, 70 / math.sqrt(len(places)))
    for route in routes.values():
        for start, end in pairwise(route):
            labels.avoid_line(start, end)
    for place in places.values():
        labels.avoid(place, dot / 2)
    marked = _write_marked(labels, network, places)
    for node in _standing_apart(places):
        if node not in marked:
            labels.write(_words(network, node), places[node], dot / 2 + 2.5)
    middles = {reach: _between(route[-2], route[-1], 0.5) for reach, route in routes.items()}
    for reach in _standing_apart(middles):
        labels.write(
            shortened(reach.name, _NAME_ROOM, _FONT), middles[reach], 4, style="italic", color=BLUE
        )
    return dict.fromkeys(places, dot)


def _standing_apart(places: dict[T, Point]) -> Iterator[T]:
    for each, place in places.items():
        if sum(math.dist(place, other) < _APART for other in places.values()) == 1:
            yield each


def _between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def _cells(x: float, y: float, width: float, height: float) -> set[tuple[int, int]]:
    columns = range(int(x // _CELL), int((x + width) // _CELL) + 1)
    return {(i, j) for i in columns for j in range(int(y // _CELL), int((y + height) // _CELL) + 1)}
