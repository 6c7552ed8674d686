"""The head that a pumped main asks for, at each flow."""

from collections.abc import Sequence
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from memorial.render.figures.canvas import (
    BLUE,
    DASHES,
    GREY,
    INK,
    chart,
    figure,
    label,
    legend_below,
)
from memorial.render.figures.lettering import axis_title
from memorial.sizing.stations.design import PumpStation
from memorial.sizing.unit import Horizon
from memorial.trace.horizon import horizon_label

MARKERS = "osD^vP"


@figure
def design_points(station: PumpStation) -> Figure:
    system = station.system
    canvas, axes = chart(*head_titles(station), 2.7)
    horizons = list(system.duties)
    draw_system(axes, station, horizons, 1.4 * system.brief.design_flow.value)
    draw_design_points(axes, station, horizons, INK)
    for order, duty in enumerate(list(system.duties.values())[::-1][:2]):
        assert duty.head is not None
        flow, head = duty.losses.flow, duty.head
        text = f"{flow.spelled()}; {head.spelled()}"
        label(axes, text, (flow.value, head.value), (5, -4) if order else (-5, 4))
    axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))
    legend_below(canvas)
    return canvas


def head_titles(station: PumpStation) -> tuple[str, str]:
    duty = station.system.duties[station.system.brief.supply.design]
    assert duty.head is not None
    return axis_title("Vazão", duty.losses.flow), axis_title("Altura manométrica", duty.head)


def aged(name: str, horizon: Horizon) -> str:
    return name if horizon is None else f"{name}, {horizon_label(horizon)}"


def draw_design_points(
    axes: Axes, station: PumpStation, horizons: Sequence[Horizon], fill: str
) -> None:
    for horizon, marker in zip(reversed(horizons), cycle(MARKERS)):
        duty = station.system.duties[horizon]
        assert duty.head is not None
        name = aged("Ponto com folga" if duty.margin else "Ponto de projeto", horizon)
        at = duty.losses.flow.value, duty.head.value
        axes.plot(*at, marker, color=INK, markerfacecolor=fill, markersize=4.5, label=name)


def draw_system(
    axes: Axes, station: PumpStation, horizons: Sequence[Horizon], up_to: float
) -> None:
    """A curve for each source level and horizon; horizons share one where the pipes don't age."""
    styles = cycle(DASHES)
    for regime in station.levels:
        curves: dict[tuple[tuple[float, float], ...], Horizon] = {}
        for horizon in reversed(horizons):
            points = station.system.curve(horizon, up_to, regime.lift, is_high=regime.is_high)
            curves.setdefault(tuple(points), horizon)
        name = "Curva do sistema"
        if len(station.levels) > 1:
            name = "Sistema, nível máximo" if regime.is_high else "Sistema, nível mínimo"
        for curve, horizon in curves.items():
            axes.plot(
                *zip(*curve, strict=True),
                color=BLUE,
                linestyle=next(styles),
                label=aged(name, horizon if len(curves) > 1 else None),
            )
    regimes = [point.regime for h in horizons for point in station.stages[h].operation.points]
    is_new, is_clear = any(r.is_new for r in regimes), any(r.is_clear for r in regimes)
    if is_new or is_clear:
        high = station.levels[-1]
        points = station.system.curve(horizons[0], up_to, high.lift, is_new, high.is_high, is_clear)
        state = ", ".join(filter(None, ("tubo novo" * is_new, "nível máximo" * high.is_high)))
        name = f"Sistema, {state}"
        if is_clear:
            name = "Sistema sem a perda adicional" + (f",\n{state}" if state else "")
        axes.plot(*zip(*points, strict=True), color=GREY, linewidth=0.8, label=name)
    axes.set_xlim(0, up_to)
