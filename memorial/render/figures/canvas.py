"""What every figure shares: the style, pt-BR axes, and the ways out to inline SVG and to PNG."""

import io
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter

from memorial.render.resources import FONTS
from memorial.trace import numbers

Drawing = TypeVar("Drawing", bound=Callable[..., Figure])

BLUE, INK, GREY, EARTH, SOIL, RUST = (
    "#14507d",
    "#1a1a1a",
    "#666666",
    "#8a6d46",
    "#efe9df",
    "#9a4a0b",
)
#: For series that must be told apart in black and white. The first is for the one that governs.
DASHES: tuple[Any, ...] = (
    "-",
    (0, (4, 2)),
    (0, (6, 2, 1, 2)),
    (0, (2, 1)),
    (0, (8, 3)),
    (0, (1, 2)),
)
PORTRAIT_WIDTH, LANDSCAPE_WIDTH = 165 / 25.4, 257 / 25.4  # of the text, in inches
HALO = {"facecolor": "white", "edgecolor": "none", "pad": 1.0}

#: Under its own name, our font would vie with the machine's copies, whose measures differ.
_FAMILY = "Memorial Sans"
_FAMILIES = f"'{_FAMILY}', 'Liberation Sans', Arial, sans-serif"
_STYLE: dict[Any, Any] = {
    "font.family": _FAMILY,
    "font.size": 8,
    "svg.fonttype": "none",
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.linewidth": 0.6,
    "grid.color": "#dddddd",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.2,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
}


def figure(draw: Drawing) -> Drawing:
    """Mark a function as one that templates may call."""
    draw.is_figure = True  # type: ignore[attr-defined]
    return draw


class _Brazilian(Formatter):
    """Every tick of an axis with the same decimals."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        ticks = [*self.locs, x] if len(self.locs) else [x]
        places = max(numbers.places_of(numbers.exact(round(float(tick), 6))) for tick in ticks)
        return numbers.plain(float(x), places)


def brazilian(axis: Axis) -> None:
    axis.set_major_formatter(_Brazilian())


def chart(x_label: str, y_label: str, height: float = 2.7) -> tuple[Figure, Axes]:
    """One pair of axes, as wide as the text of a portrait page."""
    canvas = Figure(figsize=(PORTRAIT_WIDTH, height), layout="constrained")
    axes = canvas.add_subplot(xlabel=x_label, ylabel=y_label)
    brazilian(axes.xaxis)
    brazilian(axes.yaxis)
    return canvas, axes


def legend_below(canvas: Figure, columns: int = 3) -> None:
    canvas.legend(loc="outside lower center", ncols=columns)


def label(
    axes: Axes, text: str, at: tuple[float, float], by: tuple[float, float], **style: Any
) -> None:
    """Text beside a point; `by` is the offset in points, and its signs set the alignment."""
    across = "center" if not by[0] else "left" if by[0] > 0 else "right"
    upright = "center" if not by[1] else "bottom" if by[1] > 0 else "top"
    axes.annotate(text, at, by, textcoords="offset points", ha=across, va=upright, **style)


def as_svg(draw: Callable[..., Figure], arguments: Sequence[Any], name: str) -> str:
    """Text stays text, in the page's font. Ids are salted with `name`, so figures don't clash."""
    written = io.StringIO()
    with _our_style():
        matplotlib.rcParams["svg.hashsalt"] = name
        metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        draw(*arguments).savefig(written, format="svg", metadata=metadata)
    svg = written.getvalue()
    svg = re.sub(
        r"<defs>\s*<style.*?</defs>", "", svg[svg.index("<svg") :], count=1, flags=re.DOTALL
    )
    svg = re.sub(r'<g id="[^"]*"', "<g", svg).replace(f"'{_FAMILY}'", _FAMILIES)
    return svg.replace("<svg ", '<svg stroke-linejoin="round" ', 1)


def as_png(draw: Callable[..., Figure], arguments: Sequence[Any], dpi: int) -> bytes:
    """Unhinted, so that its text takes the room that it does in the SVG."""
    written = io.BytesIO()
    with _our_style():
        matplotlib.rcParams["text.hinting"] = "no_hinting"
        draw(*arguments).savefig(written, format="png", dpi=dpi, metadata={"Software": None})
    return written.getvalue()


@contextmanager
def _our_style() -> Iterator[None]:
    _lend_our_fonts()
    with matplotlib.rc_context(), warnings.catch_warnings(action="ignore"):
        matplotlib.rcdefaults()  # a user's matplotlibrc must not change the bytes
        matplotlib.rcParams.update(_STYLE)
        yield


@cache
def _lend_our_fonts() -> None:
    for path in sorted(FONTS.glob("LiberationSans-*.ttf")):
        face = font_manager.ttfFontProperty(font_manager.get_font(path))
        font_manager.fontManager.ttflist.append(replace(face, name=_FAMILY))
