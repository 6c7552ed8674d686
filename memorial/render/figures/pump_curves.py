"""A maker's curve over the system's, with the points where they meet."""

from collections.abc import Sequence
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from memorial.render.figures.canvas import (
    DASHES,
    GREY,
    HALO,
    INK,
    PORTRAIT_WIDTH,
    RUST,
    brazilian,
    figure,
    label,
    legend_below,
)
from memorial.render.figures.lettering import axis_title
from memorial.render.figures.system_curve import (
    MARKERS,
    aged,
    draw_design_points,
    draw_system,
    head_titles,
)
from memorial.sizing.stations.design import PumpStation
from memorial.sizing.stations.pumps import PumpSet
from memorial.sizing.unit import Horizon

_COLUMNS = {"efficiency": "Rendimento", "npsh": "NPSHr"}


@figure
def operation(station: PumpStation, horizons: Sequence[Horizon]) -> Figure:
    """`horizons` share one curve, though not always the number of pumps."""
    curve = station.pumps[horizons[0]].curve
    columns = [name for name in _COLUMNS if any(getattr(point, name) for point in curve)]
    canvas = Figure(figsize=(PORTRAIT_WIDTH, 4.6 if columns else 3.2), layout="constrained")
    grid = canvas.add_gridspec(2, len(columns), height_ratios=(5, 2)) if columns else None
    axes = canvas.add_subplot(grid[0, :]) if grid else canvas.add_subplot()
    _draw_heads(axes, station, horizons)
    for index, column in enumerate(columns):
        assert grid is not None
        _draw_column(canvas.add_subplot(grid[1, index]), station, horizons, column)
    for each in canvas.axes:
        brazilian(each.xaxis)
        brazilian(each.yaxis)
    legend_below(canvas)
    return canvas


def _draw_heads(axes: Axes, station: PumpStation, horizons: Sequence[Horizon]) -> None:
    sets = [station.pumps[horizon] for horizon in horizons]
    lines = {"Uma bomba": [(point.flow.value, point.head.value) for point in sets[0].curve]}
    lines |= {_name(each): each.joint_curve() for each in sets if each.count.value > 1}
    for (name, points), dashes in zip(lines.items(), cycle(DASHES)):
        shown = name if len(lines) > 1 else "Curva da bomba"
        axes.plot(*zip(*points, strict=True), color=RUST, linestyle=dashes, marker=".", label=shown)

    duties = [station.system.duties[horizon] for horizon in horizons]
    reached = [point for points in lines.values() for point in points]
    reached += [(duty.losses.flow.value, duty.head.value) for duty in duties if duty.head]
    flows, heads = zip(*reached, strict=True)
    draw_system(axes, station, horizons, 1.05 * max(flows))
    draw_design_points(axes, station, horizons, "white")
    _draw_operating_points(axes, station, horizons)
    low, high = min(*heads, station.levels[-1].lift.value), max(heads)
    across, upright = head_titles(station)
    axes.set(xlabel=across, ylabel=upright)
    axes.set_ylim(max(low - 0.1 * (high - low), min(low, 0)), high + 0.22 * (high - low))


def _name(installed: PumpSet) -> str:
    return f"{installed.count.text} bombas em {'paralelo' if installed.in_parallel else 'série'}"


def _draw_operating_points(axes: Axes, station: PumpStation, horizons: Sequence[Horizon]) -> None:
    others = []
    for horizon, marker in zip(reversed(horizons), cycle(MARKERS)):
        for point in station.stages[horizon].operation.points:
            at = point.flow.value, point.head.value
            if not point.regime.is_normal:
                others.append(at)
                continue
            name = aged("Ponto de operação", horizon)
            axes.plot(*at, marker, color=INK, markersize=5, label=name, zorder=3)
            if horizon == horizons[-1]:
                _call_out(axes, f"{point.flow.spelled()}; {point.head.spelled()}", at)
    if others:
        points = zip(*others, strict=True)
        axes.plot(*points, "x", color=INK, markersize=4.5, label="Outros casos de operação")


def _call_out(axes: Axes, text: str, at: tuple[float, float]) -> None:
    """Above the crossing, in the wedge that the two curves leave free."""
    leader = {"arrowstyle": "-", "color": GREY, "linewidth": 0.5, "shrinkA": 0}
    label(axes, text, at, (0, 26), arrowprops=leader, bbox=HALO)


def _draw_column(
    axes: Axes, station: PumpStation, horizons: Sequence[Horizon], column: str
) -> None:
    curve = station.pumps[horizons[0]].curve
    given = [(point.flow, y) for point in curve if (y := getattr(point, column))]
    known = [(flow.value, y.value) for flow, y in given]
    axes.plot(*zip(*known, strict=True), color=RUST, marker=".")
    flows = [p.each_flow.value for h in horizons for p in station.stages[h].operation.points]
    if flows:
        name = "Faixa de operação de cada bomba" if len(axes.figure.axes) == 2 else None
        axes.axvspan(min(flows), max(flows), color=GREY, alpha=0.25, linewidth=1, label=name)
    axes.set_xlabel(axis_title("Vazão de uma bomba", given[0][0]))
    axes.set_ylabel(axis_title(_COLUMNS[column], given[0][1]))
    axes.set_xlim(left=0)
    axes.set_ylim(0, 1.15 * max(y for _, y in known) or 1)
