"""A channel's cross-section, to scale, and the profile of its water."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from memorial.render.figures.canvas import (
    BLUE,
    DASHES,
    GREY,
    INK,
    PORTRAIT_WIDTH,
    RUST,
    SOIL,
    chart,
    figure,
    label,
    legend_below,
)
from memorial.render.figures.lettering import axis_title
from memorial.sizing.channels.backwater import Profile
from memorial.sizing.channels.design import SizedChannel
from memorial.sizing.channels.section import CrossSection

Point = tuple[float, float]
_WATER = "#d5e5f2"
_SAMPLE_LENGTH = 100.0  # m: what is drawn of a channel whose length is not known


@figure
def section(channel: SizedChannel) -> Figure:
    shape, flow = channel.section, channel.uniform
    top = channel.top or (channel.room.measure if channel.room else None)
    assert top is not None  # only a gallery may lack a normal depth
    canvas = Figure(figsize=(PORTRAIT_WIDTH, 2.5), layout="constrained")
    axes = canvas.add_subplot(aspect="equal")
    axes.set_axis_off()
    axes.plot(*zip(*_outline(shape, top.value), strict=True), color=INK, linewidth=2, zorder=3)

    highest = max(top.value, flow.depth.value, flow.critical_depth.value) if flow else top.value
    half = shape.size.value / 2 if shape.is_closed else _half_width(shape, highest)
    gap = max(highest * 0.16, half * 0.09)
    size = shape.size.value / 2
    _dimension(axes, (-size, -gap), (size, -gap), f"{shape.size.symbol} = {shape.size.spelled()}")
    if not shape.is_closed:
        name = "H" if channel.top else "H mínima"
        _dimension(axes, (-half - gap, 0), (-half - gap, top.value), f"{name} = {top.spelled()}")
    if shape.side:
        middle = _half_width(shape, top.value / 2), top.value / 2
        label(axes, f"{shape.side.text} H : 1 V", middle, (6, -4))
    if flow:
        yn, yc = flow.depth, flow.critical_depth
        axes.fill(*zip(*_outline(shape, yn.value), strict=True), color=_WATER, linewidth=0)
        for depth, colour, dashes in ((yn, BLUE, DASHES[0]), (yc, RUST, DASHES[2])):
            x, y = _half_width(shape, depth.value), depth.value
            name = f"{depth.description}: {depth.spelled()}"
            axes.plot((-x, x), (y, y), color=colour, linestyle=dashes, label=name)
        legend_below(canvas)
    axes.set_xlim(-1.45 * half - gap, 1.45 * half + gap)
    axes.set_ylim(-2.2 * gap, highest + gap / 3)
    return canvas


def _half_width(shape: CrossSection, y: float) -> float:
    if shape.is_closed:
        return math.sqrt(max(0, y * (shape.size.value - y)))
    return shape.size.value / 2 + (shape.side.value * y if shape.side else 0)


def _outline(shape: CrossSection, depth: float) -> list[Point]:
    """The walls up to this depth, from the left down round to the right."""
    count = 48 if shape.is_closed else 1
    heights = [depth * (1 - math.cos(math.pi * n / count)) / 2 for n in range(count + 1)]
    right = [(_half_width(shape, y), y) for y in heights]
    return [(-x, y) for x, y in reversed(right)] + right


def _dimension(axes: Axes, start: Point, end: Point, text: str) -> None:
    ticks = {"arrowstyle": "|-|,widthA=0.3,widthB=0.3", "shrinkA": 0, "shrinkB": 0, "lw": 0.6}
    axes.annotate("", start, end, arrowprops=ticks)
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    label(axes, text, middle, (0, -4) if start[1] == end[1] else (-5, 0))


@figure
def water_profile(channel: SizedChannel, profile: Profile | None) -> Figure:
    """The water flows from left to right. Without a `profile`, in uniform flow."""
    flow, course, curve = channel.uniform, channel.course, profile and profile.curve
    assert flow is not None
    upstream = bool(profile and profile.runs_upstream)
    points = _surface(channel, profile)
    distances, span = [x for x, _ in points], points[-1][0]
    known = course.end if upstream else course.start
    rise = course.slope.value if upstream else -course.slope.value
    origin = known.value if known else max(0, -rise * span)

    def levels(depths: list[float], at: list[float]) -> list[float]:
        return [origin + rise * x + y for x, y in zip(at, depths, strict=True)]

    canvas, axes = chart(
        axis_title(
            f"Distância {'ao controle' if curve else 'ao início'}", course.length or flow.depth
        ),
        axis_title("Cota" if known else "Cota relativa", flow.depth),
        height=3,
    )
    water, bed = levels([y for _, y in points], distances), levels([0] * len(points), distances)
    name = "Linha de água" if curve else f"Linha de água ({flow.depth.spelled()})"
    axes.fill_between(distances, bed, water, color=_WATER, linewidth=0)
    axes.plot(distances, water, color=BLUE, linewidth=1.8, label=name, zorder=3)
    axes.plot(distances, bed, color=INK, linewidth=1.6, label="Fundo")
    parallels = [(flow.critical_depth, "Lâmina crítica", RUST, DASHES[2])]
    if curve:
        parallels.insert(0, (flow.depth, "Lâmina normal", BLUE, DASHES[1]))
    if channel.top:
        name = "Topo da galeria" if channel.section.is_closed else "Topo das paredes"
        parallels.append((channel.top, name, GREY, DASHES[5]))
    for depth, name, colour, dashes in parallels:
        ends = levels([depth.value] * 2, [0, span])
        name = f"{name} ({depth.spelled()})"
        axes.plot([0, span], ends, color=colour, linestyle=dashes, linewidth=0.9, label=name)

    axes.margins(y=0.14)
    floor = axes.get_ylim()[0]
    axes.fill_between(distances, floor, bed, color=SOIL, linewidth=0)
    axes.set_ylim(bottom=floor)
    axes.set_xlim((span, 0) if upstream else (0, span))
    if profile and curve:
        _mark(
            axes, (0, water[0]), "o", f"{profile.device.capitalize()} ({profile.depth.spelled()})"
        )
        if profile.jump and curve.length:
            middle = curve.length.value, (water[-3] + water[-2]) / 2
            _mark(axes, middle, "D", f"Ressalto (a {curve.length.spelled()})")
    legend_below(canvas)
    return canvas


def _surface(channel: SizedChannel, profile: Profile | None) -> list[Point]:
    """(distance from the control, depth): the curve, then a stretch of uniform flow."""
    assert channel.uniform is not None
    yn, length = channel.uniform.depth.value, channel.course.length
    if not (profile and profile.curve):
        return [(0, yn), (length.value if length else _SAMPLE_LENGTH, yn)]
    points = [(row.distance.value, row.wetted.depth.value) for row in profile.curve.rows]
    if length and profile.curve.far_depth:
        return [*points[:-1], (length.value, profile.curve.far_depth.value)]
    end = points[-1][0]
    beyond = min(1.3 * end, length.value if length else math.inf)
    return [*points, *([(end, yn)] if profile.jump else []), (beyond, yn)]


def _mark(axes: Axes, at: Point, marker: str, name: str) -> None:
    axes.plot(*at, marker, color=INK, markersize=4.5, clip_on=False, zorder=4, label=name)
