"""The signs of the diagram of the system, in points about where the pipe meets them; y is up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from memorial.render.figures.canvas import BLUE, EARTH, GREY, INK
from memorial.sizing.appearance import Pictogram

Point = tuple[float, float]
_WATER = "#d5e5f2"


@dataclass(frozen=True)
class _Stroke:
    points: Sequence[Point]
    fill: str = "none"
    colour: str = INK
    width: float = 0.9
    is_closed: bool = False


def _box(x0: float, y0: float, x1: float, y1: float, fill: str, colour: str = INK) -> _Stroke:
    return _Stroke([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], fill, colour, is_closed=True)


def _disc(radius: float, fill: str, x: float = 0, y: float = 0) -> _Stroke:
    turns = (math.tau * n / 32 for n in range(32))
    points = [(x + radius * math.cos(turn), y + radius * math.sin(turn)) for turn in turns]
    return _Stroke(points, fill, is_closed=True)


def _vessel(half: float, floor: float, level: float, rim: float) -> list[_Stroke]:
    return [
        _box(-half, floor, half, rim, "white", "none"),
        _box(-half, floor, half, level, _WATER, "none"),
        _Stroke([(-half, level), (half, level)], colour=BLUE, width=0.7),
        _Stroke([(-half, rim), (-half, floor), (half, floor), (half, rim)]),
    ]


def _roof(half: float, eaves: float) -> _Stroke:
    return _Stroke([(-half, eaves), (0, eaves + 2.5), (half, eaves)], "white", is_closed=True)


def _ground(y: float) -> _Stroke:
    return _Stroke([(-12.5, y), (12.5, y)], colour=EARTH, width=1.1)


_STROKES: dict[Pictogram, list[_Stroke]] = {
    Pictogram.WATER: [
        _Stroke([(-11, 3), (-7.5, -7), (7.5, -7), (11, 3)], _WATER, "none", is_closed=True),
        _Stroke([(-11, 3), (11, 3)], colour=BLUE, width=0.7),
        _Stroke([(-12, 6), (-7.5, -7), (7.5, -7), (12, 6)]),
        _Stroke([(0, 3), (-2.6, 7.5), (2.6, 7.5)], "white", BLUE, 0.7, True),
        _Stroke([(-3.5, 0.8), (3.5, 0.8)], colour=BLUE, width=0.5),
        _Stroke([(-1.8, -1.2), (1.8, -1.2)], colour=BLUE, width=0.5),
    ],
    Pictogram.JUNCTION: [_disc(2.2, INK)],
    Pictogram.EXISTING_PIPE: [
        _box(-2.5, -9, 2.5, 9, _WATER, "none"),
        *(_Stroke([(x, -9), (x, 9)], colour=GREY) for x in (-2.5, 2.5)),
        _box(2.5, -2.5, 4.5, 2.5, INK),
    ],
    Pictogram.PUMP: [
        _disc(7.5, "white"),
        _Stroke([(-3.4, 5.6), (-3.4, -5.6), (6.6, 0)], INK, width=0.3, is_closed=True),
    ],
    Pictogram.PLANT: [
        *_vessel(12, -7, 4, 7.5),
        _Stroke([(-6, 7.5), (-6, -3)], width=0.7),
        _Stroke([(-1, -7), (-1, 2)], width=0.7),
        _Stroke([(4, 7.5), (4, -7)], width=0.7),
        *(_Stroke([(4, y), (12, y)], width=0.4) for y in (-5.2, -3.4, -1.6)),
    ],
    Pictogram.TANK: [_ground(-7.5), *_vessel(10, -7, 3.5, 6.5), _roof(10, 6.5)],
    Pictogram.TOWER: [
        _ground(-7.5),
        _box(-2.2, -7, 2.2, 6, "white"),
        *_vessel(8, 6, 12.5, 15),
        _roof(8, 15),
    ],
    Pictogram.NETWORK: [
        _box(-11, -7, 11, 7, "white", "none"),
        *(_Stroke([(-11, y), (11, y)], width=0.7) for y in (-7, 0, 7)),
        *(_Stroke([(x, -7), (x, 7)], width=0.7) for x in (-11, -3.7, 3.7, 11)),
    ],
    Pictogram.CHAMBER: _vessel(4, -3, 2, 5),
    Pictogram.REDUCING_VALVE: [
        _Stroke([(-4.5, -3), (-4.5, 3), (4.5, -3), (4.5, 3)], "white", is_closed=True)
    ],
}


def height_above(pictogram: Pictogram) -> float:
    return max(y for stroke in _STROKES[pictogram] for _, y in stroke.points) + 1


def draw_pictogram(axes: Axes, pictogram: Pictogram, at: Point) -> None:
    """On axes whose y grows down the page."""
    for stroke in _STROKES[pictogram]:
        points = [(at[0] + x, at[1] - y) for x, y in stroke.points]
        shape = Polygon(points, closed=stroke.is_closed, facecolor=stroke.fill, zorder=3)
        shape.set(edgecolor=stroke.colour, linewidth=stroke.width, clip_on=False)
        axes.add_artist(shape)
