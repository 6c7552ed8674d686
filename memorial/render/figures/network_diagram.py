"""A network by diameter and pressure: to scale if its nodes have coordinates, else as a tree.

All is drawn in points on the page, so that each label can be given a place that is free.
"""

import math
from collections.abc import Iterator
from itertools import groupby

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from memorial.render.figures.canvas import (
    BLUE,
    GREY,
    INK,
    LANDSCAPE_WIDTH,
    RUST,
    brazilian,
    figure,
)
from memorial.render.figures.lettering import axis_title
from memorial.render.figures.network_labels import Labels, Point, write_labels, write_landmarks
from memorial.sizing.networks.design import SizedNetwork
from memorial.sizing.networks.layout import Layout, Node, Reach
from memorial.trace import numbers

_WIDTH, _TALLEST, _FOOT, _MARGIN = LANDSCAPE_WIDTH * 72, 415, 46, (50, 24)
_ROW = 34  # between the branches of a tree that has room
#: Of more nodes than this, only a few are named, which stand well apart.
_MOST_LABELLED = 400
_COLOURS = (GREY, BLUE, INK, "#2c7a4b", "#6b3f8f", "#a31515", "#00838f", "#8a6d46")


@figure
def diagram(network: SizedNetwork) -> Figure:
    layout = network.layout
    places, scale = _plan(layout) if layout.has_plan else (_tree(layout), None)
    height = max(y for _, y in places.values()) + _MARGIN[1]
    canvas = Figure(figsize=(_WIDTH / 72, height / 72))
    axes = canvas.add_axes((0, 0, 1, 1), xlim=(0, _WIDTH), ylim=(0, height))
    axes.set_axis_off()

    routes = {}
    for reach in layout.reaches:
        start, end = places[reach.upstream], places[reach.downstream]
        routes[reach] = [start, end] if scale else [start, (start[0], end[1]), end]
    labels = Labels(axes, _WIDTH, _FOOT, height)
    if len(places) > _MOST_LABELLED:
        dots = write_landmarks(labels, network, places)
        legend = "Junto dos nós em destaque, o nome e a pressão dinâmica."
    else:
        dots = write_labels(labels, network, places, routes)
        legend = "Junto de cada nó, o nome e a pressão dinâmica; em itálico, os trechos."
    keys = [*_draw_pipes(axes, network, routes), *_draw_nodes(axes, network, places, dots)]
    if labels.written < len(places) + len(routes):
        legend += " O que não cabe aqui está nas planilhas."
    canvas.legend(
        handles=keys, loc="lower left", ncols=8, title=legend, alignment="left", columnspacing=1.2
    )
    if scale:
        _draw_scale(axes, scale)
    return canvas


def _plan(layout: Layout) -> tuple[dict[Node, Point], float]:
    """The place of each node, and the points that stand for a metre."""
    given = {node: node.position for node in layout.nodes if node.position}
    xs, ys = zip(*given.values(), strict=True)
    west, south, across, up = min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)
    room = _WIDTH - 2 * _MARGIN[0], _TALLEST - _FOOT - 2 * _MARGIN[1]
    scale = 1 / max(across / room[0], up / room[1])
    left, bottom = (_WIDTH - across * scale) / 2, _FOOT + _MARGIN[1]
    return {
        node: (left + (x - west) * scale, bottom + (y - south) * scale)
        for node, (x, y) in given.items()
    }, scale


def _tree(layout: Layout) -> dict[Node, Point]:
    """A step to the right for each reach. The largest branch goes straight on, the rest below."""
    weight = dict.fromkeys(layout.nodes, 1)
    for reach in reversed(layout.reaches):
        weight[reach.upstream] += weight[reach.downstream]
    cells, rows, waiting = {}, 0, [(layout.intake, 0)]
    while waiting:
        node, column = waiting.pop()
        cells[node] = column, rows
        onward = sorted((r.downstream for r in layout.leaving[node]), key=lambda n: -weight[n])
        waiting += [(each, column + 1) for each in reversed(onward)]
        rows += not onward
    step = (_WIDTH - 2 * _MARGIN[0]) / max(column for column, _ in cells.values())
    drop = min(_ROW, (_TALLEST - _FOOT - 2 * _MARGIN[1]) / max(1, rows - 1))
    return {
        node: (_MARGIN[0] + column * step, _FOOT + _MARGIN[1] + (rows - 1 - row) * drop)
        for node, (column, row) in cells.items()
    }


def _draw_pipes(
    axes: Axes, network: SizedNetwork, routes: dict[Reach, list[Point]]
) -> Iterator[Line2D]:
    """The thicker the line, the larger the pipe, so that it reads in black and white too."""
    growth = min(1.3, 5 / len(network.lengths))
    for order, size in enumerate(network.lengths):
        width, colour = 0.7 + growth * order, _COLOURS[order % len(_COLOURS)]
        lines = [routes[reach] for reach, its in network.selection.sizes.items() if its is size]
        axes.add_collection(LineCollection(lines, linewidths=width, colors=colour), autolim=False)
        yield Line2D([], [], linewidth=width, color=colour, label=size.name)


def _draw_nodes(
    axes: Axes, network: SizedNetwork, places: dict[Node, Point], dots: dict[Node, float]
) -> Iterator[Line2D]:
    state, canvas = network.worst, axes.figure
    pressures = [state.pressures[node].value for node in places]
    ends = math.floor(min(pressures)), math.floor(max(pressures)) + 1
    bands = MaxNLocator(6, steps=[1, 2, 5, 10], integer=True).tick_values(*ends)
    shades = ScalarMappable(BoundaryNorm(bands, 256), colormaps["YlGnBu"])
    for dot, alike in groupby(sorted(dots, key=dots.__getitem__), dots.__getitem__):
        xs, ys, own = zip(*((*places[n], state.pressures[n].value) for n in alike), strict=True)
        fills = shades.to_rgba(own)  # type: ignore[arg-type]
        axes.scatter(xs, ys, dot**2, fills, edgecolors=INK, linewidths=dot / 16, zorder=3)
    bar = axes.inset_axes((_WIDTH - 150, 24, 140, 6), transform=axes.transData)
    canvas.colorbar(shades, bar, orientation="horizontal", ticks=bands).outline.set_linewidth(0.4)
    bar.set_xlabel(axis_title("Pressão dinâmica", state.pressures[state.critical]), labelpad=1)
    bar.tick_params(length=2, pad=1)
    brazilian(bar.xaxis)
    for node, name, marker, colour in (
        (network.layout.intake, "Tomada", "s", INK),
        (state.critical, "Nó crítico", "o", RUST),
    ):
        ring = {"marker": marker, "markersize": 11, "fillstyle": "none", "linestyle": ""}
        yield axes.plot(*places[node], color=colour, label=name, zorder=4, **ring)[0]  # type: ignore[arg-type]


def _draw_scale(axes: Axes, scale: float) -> None:
    power = 10 ** math.floor(math.log10(90 / scale))
    metres = max(step * power for step in (1, 2, 5) if step * power * scale <= 90)
    end, y = _WIDTH - 10, _FOOT - 6
    axes.plot([end - metres * scale, end], [y, y], color=INK, marker="|", linewidth=0.8)
    axes.text(end - metres * scale - 5, y, f"{numbers.plain(metres)} m", ha="right", va="center")
