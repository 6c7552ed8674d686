"""What stands on a longitudinal profile: valves, pressure breaks, and the names of its ends."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.transforms import offset_copy

from memorial.render.figures.canvas import HALO, INK, label
from memorial.render.figures.lettering import shortened
from memorial.render.figures.longitudinal_band import Column
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.mains.notable import Plate
from memorial.spec.survey import BreakKind
from memorial.spec.valves import ValveKind

_BOW_TIE = Path([(-1, -0.7), (-1, 0.7), (1, -0.7), (1, 0.7), (-1, -0.7), (0, 0)], closed=True)
#: Legend, marker, fill, and height above the pipe in points.
_SYMBOLS: dict[ValveKind | BreakKind, tuple[str, Any, str, float]] = {
    ValveKind.TRIPLE: ("Ventosa tríplice", "^", INK, 6),
    ValveKind.DOUBLE: ("Ventosa dupla", "^", "white", 6),
    ValveKind.SIMPLE: ("Ventosa simples", "o", "white", 6),
    ValveKind.DRAIN: ("Descarga", "v", INK, -6),
    ValveKind.STOP: ("Registro", _BOW_TIE, "white", 0),
    BreakKind.CHAMBER: ("Caixa de quebra", "s", "white", 0),
    BreakKind.VALVE: ("Válvula redutora", "D", "white", 0),
}
_LETTER = 1.4  # mm
_NAME_ROOM = 235  # points
_VEIL = {**HALO, "pad": 0.4}


def draw(axes: Axes, main: SizedMain, plate: Plate, columns: list[Column], width: float) -> None:
    assert main.schedule is not None
    places: dict[ValveKind | BreakKind, list[tuple[float, float]]] = defaultdict(list)
    tags: dict[tuple[float, bool], dict[str, None]] = defaultdict(dict)
    for valve in main.schedule.valves:
        places[valve.kind].append((valve.at.x.value, valve.at.spot.axis.value))
        tags[valve.at.x.value, valve.kind is not ValveKind.DRAIN][valve.tag] = None
    for spot in main.hydraulics.line.spots:
        if (device := spot.span.opened_by) and spot.point is spot.span.points[0]:
            places[device.spec.kind].append((spot.point.x.value, spot.axis.value))
    for kind, (name, marker, fill, height) in _SYMBOLS.items():
        if shown := [(x, z) for x, z in places[kind] if plate.start <= x <= plate.end]:
            axes.plot(
                [x for x, _ in shown],
                [z for _, z in shown],
                label=name,
                linestyle="",
                marker=marker,
                markersize=5 if height else 9 if kind is ValveKind.STOP else 6,
                markerfacecolor=fill,
                markeredgecolor=INK,
                markeredgewidth=0.7,
                transform=offset_copy(
                    axes.transData, axes.get_figure(root=True), y=height, units="points"
                ),
                scalex=False,
                scaley=False,
                clip_on=False,
                zorder=5,
            )
    floor = axes.get_ylim()[0]
    for column in (column for column in columns if column.is_notable):
        at = column.reading
        axes.vlines(at.x.value, floor, at.spot.axis.value, "#999999", linewidth=0.4, zorder=1)
    for above in (True, False):
        named = {c.reading.x.value: c for c in columns if (c.reading.x.value, above) in tags}
        texts = [(column, " ".join(tags[x, above])) for x, column in named.items()]
        _write_tags(axes, texts, above, plate, width)
    _name_ends(axes, main, plate)


def _write_tags(
    axes: Axes, texts: list[tuple[Column, str]], above: bool, plate: Plate, width: float
) -> None:
    """Level where there is room, and else upright, each in its column of the band."""
    half = _LETTER / 2 * (plate.end - plate.start) / width
    extents = [(plate.start, 0.0), *((c.x, len(text) * half) for c, text in texts), (plate.end, 0)]
    tight = [a + left > b - right for (a, left), (b, right) in pairwise(extents)]
    for (column, text), crowded in zip(texts, map(any, pairwise(tight)), strict=True):
        at, by = (column.x, column.reading.spot.axis.value), (0, 11 if above else -11)
        label(axes, text, at, by, size=6.5, rotation=90 * crowded, bbox=_VEIL, zorder=4)


def _name_ends(axes: Axes, main: SizedMain, plate: Plate) -> None:
    """In the upper corners, which the plot leaves free."""
    assert main.terrain is not None
    spec, line, readings = main.brief.spec, main.hydraulics.line, main.terrain.readings
    outlet = main.brief.ends.outlet or line.grades[main.brief.supply.design].end
    top = axes.get_ylim()[1]
    if plate.start == readings[0].x.value:
        name = shortened(spec.origin or "Montante", _NAME_ROOM, bold=True)
        text = f"{name}: nível {line.source.spelled()}"
        label(axes, text, (plate.start, top), (4, -3), weight="bold", bbox=HALO, zorder=6)
    if plate.end == readings[-1].x.value:
        name = shortened(spec.destination or "Chegada", _NAME_ROOM, bold=True)
        text = f"{name}: nível {outlet.spelled()}"
        label(axes, text, (plate.end, top), (-4, -3), weight="bold", bbox=HALO, zorder=6)
