"""The longitudinal profile of a surveyed main, on landscape sheets."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from memorial.render.figures import longitudinal_band as band
from memorial.render.figures import longitudinal_marks as marks
from memorial.render.figures.canvas import (
    BLUE,
    DASHES,
    EARTH,
    GREY,
    INK,
    LANDSCAPE_WIDTH,
    RUST,
    SOIL,
    brazilian,
    figure,
    label,
)
from memorial.render.figures.lettering import axis_title
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.mains.notable import Plate
from memorial.sizing.mains.readings import Reading
from memorial.trace import Value
from memorial.trace.horizon import horizon_label

# In mm. The sheet leaves room for a heading and a caption.
_WIDTH, _HEIGHT = LANDSCAPE_WIDTH * 25.4, 143
_LEFT, _RIGHT, _ABOVE = 25, 5, 18
_PLOT_WIDTH = _WIDTH - _LEFT - _RIGHT


@figure
def sheet(main: SizedMain, plate: Plate) -> Figure:
    """One part of the main, with its valves, and the band of stations and levels beneath."""
    canvas, axes = _frame(main, band.HEIGHT)
    _draw_lines(axes, main, plate)
    beneath = canvas.add_axes(_box(0.5, band.HEIGHT - 0.5))
    columns = band.choose_columns(main, plate, _PLOT_WIDTH)
    band.draw(beneath, main, plate, columns, _PLOT_WIDTH)
    marks.draw(axes, main, plate, columns, _PLOT_WIDTH)
    _legend(canvas, axes)
    return canvas


@figure
def overview(main: SizedMain) -> Figure:
    """The whole of a main that takes several sheets, and where each of them lies."""
    assert main.profile is not None
    plates = main.profile.plates
    canvas, axes = _frame(main, 6)
    _draw_lines(axes, main, Plate(plates[0].start, plates[-1].end))
    for number, plate in enumerate(plates, 1):
        axes.axvline(plate.end, color=INK, linewidth=0.5)
        name = f"Parte {number}" if len(plates) <= 16 else str(number)
        label(axes, name, ((plate.start + plate.end) / 2, axes.get_ylim()[0]), (0, -3), size=7)
    axes.grid(axis="x", visible=False)
    _legend(canvas, axes)
    return canvas


def _box(bottom: float, height: float) -> tuple[float, float, float, float]:
    return _LEFT / _WIDTH, bottom / _HEIGHT, _PLOT_WIDTH / _WIDTH, height / _HEIGHT


def _frame(main: SizedMain, below: float) -> tuple[Figure, Axes]:
    across = axis_title("Distância", main.brief.layout.length)
    upright = axis_title("Cota", main.hydraulics.line.source)
    canvas = Figure(figsize=(_WIDTH / 25.4, _HEIGHT / 25.4))
    axes = canvas.add_axes(_box(below, _HEIGHT - below - _ABOVE), ylabel=upright)
    axes.spines[:].set_visible(True)
    axes.xaxis.tick_top()
    axes.annotate(across, (0, 1), (-62, 7), "axes fraction", "offset points")
    axes.locator_params(nbins=10, steps=[1, 2, 5, 10])
    brazilian(axes.xaxis)
    brazilian(axes.yaxis)
    return canvas, axes


def _legend(canvas: Figure, axes: Axes) -> None:
    count = len(axes.get_legend_handles_labels()[1])
    columns = count if count <= 6 else (count + 1) // 2
    canvas.legend(loc="upper center", ncols=columns, fontsize=7, borderaxespad=0, columnspacing=1.2)


def _draw_lines(axes: Axes, main: SizedMain, plate: Plate) -> None:
    assert main.terrain is not None
    distances = [reading.x.value for reading in main.terrain.readings]
    first, last = bisect_right(distances, plate.start) - 1, bisect_left(distances, plate.end)
    readings = main.terrain.readings[first : last + 1]
    xs = distances[first : last + 1]
    ground = [reading.spot.point.ground.value for reading in readings]
    pipe = [reading.spot.axis.value for reading in readings]
    drawn = [*ground, *pipe]

    def plot(levels: list[float], name: str, **style: Any) -> None:
        axes.plot(xs, levels, label=name, **style)
        drawn.extend(levels)

    def over_pipe(pressures: Sequence[Value | None]) -> list[float]:
        return [z + p.value if p else math.nan for z, p in zip(pipe, pressures, strict=True)]

    plot(ground, "Terreno", color=EARTH, linewidth=0.7)
    plot(pipe, "Tubulação", color=INK, linewidth=1.4, zorder=3)
    for horizon, dashes in zip(_horizons(main), DASHES, strict=False):
        name = "Piezométrica" + ("" if horizon is None else f", {horizon_label(horizon)}")
        plot([r.levels[horizon].value for r in readings], name, color=BLUE, linestyle=dashes)
    plot(over_pipe([r.spot.static for r in readings]), "Nível estático", color=INK, ls=":", lw=0.9)
    style: dict[str, Any] = {"color": GREY, "linestyle": (0, (9, 3)), "linewidth": 0.8}
    if main.shows_envelope:
        plot(over_pipe([r.greatest for r in readings]), "Envoltórias", **style)
    if readings[0].lowest or main.envelope.answer:
        places, lowest = _lower_envelope(main, readings)
        axes.plot(places, lowest, **style)
        drawn += lowest
    low, high = min(drawn), max(drawn)
    allowed = over_pipe([_allowed(main, reading) for reading in readings])
    weakest = min((level for level in allowed if not math.isnan(level)), default=None)
    if weakest is not None and weakest < high + 0.6 * (high - low):  # else it dwarfs the rest
        axes.plot(xs, allowed, label="Limite da classe", color=RUST, ls=DASHES[2], lw=0.9)
        high = max(high, weakest)
    span = max(high - low, 4)
    axes.set(xlim=(plate.start, plate.end), ylim=(low - 0.16 * span, high + 0.14 * span))
    axes.fill_between(xs, ground, low - span, color=SOIL, linewidth=0, zorder=0)

    line = [reading.levels[main.terrain.horizon].value for reading in readings]
    cut = [level < z for level, z in zip(line, pipe, strict=True)]
    if any(cut):
        tinted: dict[str, Any] = {"facecolor": "#e9b3b3", "edgecolor": "#a31515", "linewidth": 0.6}
        name = "Tubo acima da piezométrica"
        axes.fill_between(xs, line, pipe, cut, interpolate=True, label=name, zorder=2, **tinted)


def _lower_envelope(main: SizedMain, readings: list[Reading]) -> tuple[list[float], list[float]]:
    """Level, but where the vapour pressure holds it up; so it may bend between two points."""
    if study := main.envelope.answer:
        return [r.x.value for r in readings], [study.lowest(r.spot) for r in readings]
    result, vapour = main.hydraulics, main.brief.vapour
    assert vapour is not None
    drop = result.surges[result.worst_horizon].rise.value
    xs = [reading.x.value for reading in readings]
    free = [reading.spot.rest.value - drop for reading in readings]
    boiling = [reading.spot.axis.value + vapour.pressure.value for reading in readings]
    places, levels = [xs[0]], [max(free[0], boiling[0])]
    for a, b in pairwise(range(len(xs))):
        before, after = boiling[a] - free[a], boiling[b] - free[b]
        if before * after < 0 and xs[a] < xs[b]:
            places.append(xs[a] + (xs[b] - xs[a]) * before / (before - after))
            levels.append(free[b])
        places.append(xs[b])
        levels.append(max(free[b], boiling[b]))
    return places, levels


def _horizons(main: SizedMain) -> list[int | None]:
    """The design horizon, and the one farthest from it or of the least pressure."""
    assert main.terrain is not None
    wanted = (main.brief.supply.design, main.terrain.horizon, main.brief.horizons[0])
    return list(dict.fromkeys(wanted))[:2]


def _allowed(main: SizedMain, reading: Reading) -> Value | None:
    piping = main.hydraulics.system.piping
    ratings = filter(None, (piping[run].allowed for run in reading.spot.span.reach.runs))
    return min(ratings, key=lambda rating: rating.value, default=None)
