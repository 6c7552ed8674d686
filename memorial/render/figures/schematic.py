"""The hydraulic profile of a main with no survey, drawn from the levels that are known."""

from itertools import accumulate

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from memorial.render.figures.canvas import (
    BLUE,
    DASHES,
    GREY,
    HALO,
    INK,
    RUST,
    chart,
    figure,
    label,
    legend_below,
)
from memorial.render.figures.lettering import axis_title, shortened
from memorial.sizing.mains.cases import Case
from memorial.sizing.mains.design import SizedMain
from memorial.trace import Value
from memorial.trace.horizon import horizon_label

_NAME_ROOM = 150  # points: the two ends' labels may stand at one height


@figure
def profile(main: SizedMain) -> Figure:
    brief, line, spec = main.brief, main.hydraulics.line, main.brief.spec
    canvas, axes = chart(
        axis_title("Distância", brief.layout.length), axis_title("Cota", line.source), 3.5
    )
    xs = [0.0, *accumulate(reach.length.value for reach in brief.layout.reaches)]
    design = line.grades[brief.supply.design]
    ordered = sorted(
        line.grades, key=lambda horizon: (horizon != brief.supply.design, -(horizon or 0))
    )
    for horizon, dashes in zip(ordered, DASHES, strict=False):
        grade = line.grades[horizon]
        levels = [next(iter(grade.starts.values())), *grade.ends.values()]
        name = "Piezométrica" + ("" if horizon is None else f", {horizon_label(horizon)}")
        axes.plot(xs, [level.value for level in levels], color=BLUE, linestyle=dashes, label=name)
    static = next(iter(line.static_levels.values()))
    axes.plot([0, xs[-1]], [static.value] * 2, color=GREY, linestyle=":", label="Nível estático")

    start, end = next(iter(design.starts.values())), brief.ends.outlet or design.end
    if brief.ends.outlet_ground:
        first = line.source if spec.is_pumped else start
        _pipe_and_rating(axes, main, xs, first.value, brief.ends.outlet_ground.value)
    if spec.is_pumped:
        label(axes, start.spelled(), (0, start.value), (4, 2))
        label(axes, _named(spec.origin, line.source), (0, line.source.value), (4, -4))
        label(axes, _named(spec.destination, end), (xs[-1], end.value), (-2, 9), bbox=HALO)
    else:
        if brief.layout.extra_loss:
            drop, start = [line.source.value, start.value], line.source
            axes.plot([0, 0], drop, color=BLUE, lw=3, clip_on=False, label="Perda adicional")
        label(
            axes,
            _named(spec.origin, start),
            (0, max(start.value, static.value)),
            (4, 3),
        )
        lowest = min(end.value, design.end.value, (brief.ends.outlet_ground or end).value)
        label(axes, _named(spec.destination, end), (xs[-1], lowest), (-2, -4))
    axes.set_xlim(0, xs[-1])
    axes.margins(y=0.1)
    legend_below(canvas)
    return canvas


def _named(name: str, level: Value) -> str:
    """The colon keeps a name that ends in a number apart from the level."""
    return f"{shortened(name, _NAME_ROOM)}: {level.spelled()}" if name else level.spelled()


def _pipe_and_rating(
    axes: Axes, main: SizedMain, xs: list[float], first: float, last: float
) -> None:
    """The pipe as a straight line between its ends, and the level that its rating would allow."""
    result, pipe = main.hydraulics, [first + (last - first) * x / xs[-1] for x in xs]
    axes.plot(xs, pipe, color=INK, linewidth=1.6, label="Tubulação (esquemática)")
    allowed = [result.system.piping[reach.runs[0]].allowed for reach in main.brief.layout.reaches]
    if all(allowed):
        steps = [
            (xs[i + k], pipe[i + k] + each.value)
            for i, each in enumerate(allowed)
            if each
            for k in (0, 1)
        ]
        style = {"color": RUST, "linestyle": (0, (6, 2, 1, 2)), "linewidth": 1}
        axes.plot(*zip(*steps, strict=True), label="Limite da classe do tubo", **style)  # type: ignore[arg-type]
    held = main.envelope.most_pressed
    load = held.stresses[held.horizon].governing if held.stresses else None
    if load and load.case in (Case.SHUT_OFF, Case.SURGE, Case.STUDY):
        dashed = {"color": GREY, "linestyle": (0, (8, 3)), "linewidth": 0.9}
        axes.plot([0, xs[-1]], [load.level.value] * 2, label="Nível máximo da envoltória", **dashed)  # type: ignore[arg-type]
