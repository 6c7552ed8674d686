"""A figure's texts where matplotlib itself finds them, in points on the canvas."""

from itertools import combinations
from unittest import mock

from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.text import Text

from memorial.render.figures.canvas import as_svg


def drawn(draw, *arguments):
    """The figure as it was printed, and each of its texts with its box."""
    boxes, figures, real = [], [], Text.draw

    def spy(text, renderer):
        real(text, renderer)
        is_final = isinstance(getattr(renderer, "_renderer", renderer), RendererSVG)
        if is_final and text.get_visible() and text.get_text():
            boxes.append((text, Text.get_window_extent(text, renderer).frozen()))

    def kept(*arguments):
        figures.append(draw(*arguments))
        return figures[0]

    with mock.patch.object(Text, "draw", spy):
        as_svg(kept, arguments, "test")
    return figures[0], dict(boxes)


def outside(figure, boxes):
    width, height = figure.get_size_inches() * 72
    return [
        text.get_text()
        for text, box in boxes.items()
        if box.x0 < -0.1 or box.y0 < -0.1 or box.x1 > width + 0.1 or box.y1 > height + 0.1
    ]


def overlapping(boxes):
    return [
        (a.get_text(), b.get_text())
        for a, b in combinations(boxes, 2)
        if boxes[a].padded(-0.2).overlaps(boxes[b].padded(-0.2))
    ]
