"""The diagram of the system: its units in the order that the water flows, not to scale."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon

from memorial.render.figures.canvas import BLUE, INK, figure
from memorial.render.figures.pictograms import draw_pictogram
from memorial.render.figures.system_layout import Label, Line, lay_out
from memorial.render.figures.system_rows import RING, WIDTH
from memorial.sizing.outline import Outline

_CHANNEL_HALF = 1.6


@figure
def diagram(outline: Outline) -> Figure:
    layout = lay_out(outline)
    canvas = Figure(figsize=(WIDTH / 72, layout.height / 72))
    axes = canvas.add_axes((0, 0, 1, 1))
    axes.set(xlim=(layout.left, layout.left + WIDTH), ylim=(layout.height, 0))
    axes.set_axis_off()
    for line in layout.lines:
        _draw_line(axes, line)
    for pictogram, at in layout.pictograms:
        draw_pictogram(axes, pictogram, at)
    for letter, (x, y) in layout.letters:
        axes.add_artist(Circle((x, y), RING, fc="white", ec=BLUE, linewidth=0.8, zorder=3))
        _write(axes, Label(letter, (x, y + 2.3), 6.5, len(letter) == 1))
    for label in layout.labels:
        _write(axes, label)
    return canvas


def _draw_line(axes: Axes, line: Line) -> None:
    """A channel is its two banks."""
    (x0, y0), (x1, y1) = line.start, line.end
    is_open = bool(line.carriage and line.carriage.is_open)
    for offset in (-_CHANNEL_HALF, _CHANNEL_HALF) if is_open else (0,):
        ys, width = (y0 + offset, y1 + offset), 0.7 if is_open else 1.4
        axes.add_artist(Line2D((x0, x1), ys, color=BLUE, linewidth=width, zorder=1))
    if line.arrow:
        (x, y), length = line.arrow, math.dist(line.start, line.end)
        dx, dy = (x1 - x0) / length, (y1 - y0) / length
        corners = ((3.5, 0), (-3, 3), (-3, -3))
        head = [
            (x + along * dx - across * dy, y + along * dy + across * dx)
            for along, across in corners
        ]
        axes.add_artist(Polygon(head, facecolor=BLUE, linewidth=0, zorder=2))


def _write(axes: Axes, label: Label) -> None:
    weight = "bold" if label.is_bold else "normal"
    axes.text(
        *label.at, label.text, size=label.size, weight=weight, color=INK, ha="center", zorder=4
    )
