"""The cost curves of the economic diameter."""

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
from memorial.sizing.mains.economy import Comparison


@figure
def curves(comparison: Comparison) -> Figure:
    canvas, axes = chart("Alternativa, pelo diâmetro interno", "Valor presente (R$)")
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
    best = comparison.best
    text = f"{'adotado' if comparison.decides else 'mais econômico'}: R$ {best.total.text}"
    label(axes, text, (best.pipe.bore.value, best.total.value), (0, 12))
    sizes = {each.pipe.pipe.size_name: each.pipe.bore.value for each in options}
    axes.set_xticks(list(sizes.values()), list(sizes))
    axes.margins(x=0.12, y=0.15)
    axes.set_ylim(bottom=0)
    legend_below(canvas)
    return canvas
