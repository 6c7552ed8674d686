"""The cost curves of the economic diameter."""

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
from memorial.render.figures.lettering import axis_title, width_of
from memorial.sizing.mains.economy import Comparison

_LEAST_PLOT_WIDTH = 380  # points, beside the longest figures of the axis


@figure
def curves(comparison: Comparison) -> Figure:
    best = comparison.best
    upright = axis_title("Valor presente", best.total)
    canvas, axes = chart("Alternativa, pelo diâmetro interno", upright)
    options = sorted(comparison.alternatives, key=lambda each: each.pipe.bore.value)
    bores = [each.pipe.bore.value for each in options]
    series = {
        "Custo total": ([each.total for each in options], BLUE, "o"),
        "Tubulação": ([each.pipe_cost for each in options], INK, "s"),
        "Energia": ([each.energy_cost for each in options], GREY, "^"),
    }
    for (name, (costs, colour, marker)), dashes in zip(series.items(), DASHES, strict=False):
        heights = [cost.value for cost in costs]
        axes.plot(
            bores, heights, color=colour, linestyle=dashes, marker=marker, markersize=4, label=name
        )
    sizes = {each.pipe.pipe.size_name: each.pipe.bore.value for each in options}
    axes.set_xticks(list(sizes.values()), list(sizes))
    axes.margins(x=0.12, y=0.15)
    text = f"{'adotado' if comparison.decides else 'mais econômico'}: R$ {best.total.text}"
    _call_out(
        axes, text, (best.pipe.bore.value, best.total.value), max(e.total.value for e in options)
    )
    legend_below(canvas)
    return canvas


def _call_out(axes: Axes, text: str, at: tuple[float, float], highest: float) -> None:
    """Above every curve and between the axes' ends, with a leader down to the point."""
    left, right = axes.get_xlim()
    half = (width_of(text) / 2 + 4) / _LEAST_PLOT_WIDTH * (right - left)
    x, y = min(max(at[0], left + half), right - half), 1.08 * highest
    axes.plot([at[0]] * 2, [at[1], y], color=GREY, linewidth=0.5, zorder=1.5, scalex=False)
    label(axes, text, (x, y), (0, 2))
    axes.set_ylim(0, 1.2 * highest or 1)
