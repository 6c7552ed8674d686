"""A reservoir in section, with its levels."""

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from memorial.render.figures.canvas import BLUE, EARTH, GREY, INK, SOIL, chart, figure, label
from memorial.render.figures.lettering import axis_title
from memorial.sizing.reservoirs import SizedReservoir
from memorial.spec.reservoirs import Siting

_WATER = "#d5e4f0"


@figure
def section(reservoir: SizedReservoir) -> Figure:
    assert reservoir.levels is not None
    low, high, ground = reservoir.levels.low, reservoir.levels.high, reservoir.ground
    canvas, axes = chart("", axis_title("Cota", low), 2.3)
    heights = [level.value for level in (low, high, ground) if level]
    margin = 0.15 * (max(heights) - min(heights))
    if ground:
        axes.axhspan(min(heights) - margin, ground.value, color=SOIL)
        axes.axhline(ground.value, color=EARTH, zorder=1)
        label(axes, f"Terreno: {ground.spelled()}", (0, ground.value), (4, 2))
        if reservoir.spec.siting is Siting.ELEVATED:
            axes.vlines([4.3, 5.7], ground.value, low.value, color=INK, linewidth=1.6)
    rim = high.value + margin / 3
    axes.add_patch(Rectangle((4, low.value), 2, high.value - low.value, color=_WATER, zorder=2))
    axes.plot([4, 6], [high.value] * 2, color=BLUE)
    axes.plot([4, 4, 6, 6], [rim, low.value, low.value, rim], color=INK, linewidth=1.6)
    label(axes, reservoir.volume.spelled(), (5, (low.value + high.value) / 2), (0, 0))
    under = -1 if reservoir.spec.siting is Siting.ELEVATED else 1
    for name, level, side in (("máximo", high, 1), ("mínimo", low, under)):
        axes.plot([6, 8.6], [level.value] * 2, color=GREY, linewidth=0.6, linestyle=":")
        label(axes, f"Nível {name}: {level.spelled()}", (6.2, level.value), (2, 2 * side))
    axes.set(xlim=(0, 10), ylim=(min(heights) - margin, max(heights) + margin), xticks=[])
    axes.grid(False)
    return canvas
