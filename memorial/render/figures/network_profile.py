"""The ground and the piezometric line along a network's critical path."""

import math
from itertools import accumulate, groupby

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from memorial.render.figures.canvas import (
    BLUE,
    DASHES,
    EARTH,
    GREY,
    HALO,
    INK,
    RUST,
    SOIL,
    chart,
    figure,
    label,
    legend_below,
)
from memorial.render.figures.lettering import axis_title, shortened, width_of
from memorial.sizing.networks.design import SizedNetwork
from memorial.sizing.networks.layout import Node

_LEAST_PLOT_WIDTH, _NAME_ROOM = 370, 80  # points


@figure
def critical_path(network: SizedNetwork) -> Figure:
    brief, state, path = network.brief, network.worst, network.critical_path
    nodes = [path[0].upstream, *(reach.downstream for reach in path)]
    xs = [0.0, *accumulate(reach.length.value for reach in path)]
    ground = [node.ground.value for node in nodes]
    line = [state.levels[node].value for node in nodes]
    needed = [node.ground.value + brief.limits.pressure_at(node).value for node in nodes]
    static = brief.feed.static.value
    low, high = min(*ground, *line), max(static, *needed)
    floor = low - 0.16 * (high - low) - 0.5

    canvas, axes = chart(
        axis_title("Distância à tomada", path[0].length), axis_title("Cota", nodes[0].ground), 3.1
    )
    axes.fill_between(xs, floor, ground, color=SOIL)
    axes.plot(xs, ground, color=EARTH, label="Terreno")
    axes.plot(xs, line, color=BLUE, linewidth=1.6, label="Piezométrica")
    served = [y if node.is_served else math.nan for node, y in zip(nodes, needed, strict=True)]
    axes.plot(xs, served, color=RUST, linestyle=DASHES[1], label="Terreno + pressão mínima")
    axes.plot([0, xs[-1]], [static] * 2, color=GREY, linestyle=":", label="Nível estático")

    at = nodes.index(state.critical)
    axes.vlines(xs[at], ground[at], line[at], color=INK, linewidth=2)
    name = shortened(state.critical.name, 1.5 * _NAME_ROOM)
    words = f"nó {name}: {state.pressures[state.critical].spelled()}"
    label(axes, words, (xs[at], ground[at]), (-5 if 2 * xs[at] > xs[-1] else 5, 3), bbox=HALO)
    _name_nodes(axes, nodes, xs)
    _name_sizes(axes, [network.selection.sizes[reach].name for reach in path], xs, floor)
    axes.set(xlim=(-0.005 * xs[-1], 1.005 * xs[-1]), ylim=(floor, high + 0.06 * (high - floor)))
    legend_below(canvas, 4)
    return canvas


def _span(text: str, xs: list[float]) -> float:
    """What it takes of the axis, with a little room about it."""
    return (width_of(text) + 5) / _LEAST_PLOT_WIDTH * xs[-1]


def _name_nodes(axes: Axes, nodes: list[Node], xs: list[float]) -> None:
    """Along the top, from the last one back, as many as fit."""
    named: dict[float, str] = {}
    free = float("inf")
    for node, x in zip(reversed(nodes), reversed(xs), strict=True):
        name = shortened(node.name, _NAME_ROOM)
        half = _span(name, xs) / 2
        if x + half <= free:
            named[x], free = name, x - half
    top = axes.secondary_xaxis("top")
    top.set_xticks(list(named), list(named.values()))
    top.set_xlabel("Nó")


def _name_sizes(axes: Axes, sizes: list[str], xs: list[float], floor: float) -> None:
    first = 0
    for name, run in groupby(sizes):
        start, end = xs[first], xs[first := first + len(list(run))]
        if end - start > _span(name, xs):
            label(axes, name, ((start + end) / 2, floor), (0, 3))
        if start:
            axes.axvline(start, ymax=0.07, color=INK, linewidth=0.6)
