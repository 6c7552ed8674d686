"""A transient study: the envelopes over the profile, and the head in time."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from memorial.render.figures.canvas import (
    BLUE,
    DASHES,
    EARTH,
    GREY,
    INK,
    RUST,
    chart,
    figure,
    legend_below,
)
from memorial.render.figures.lettering import axis_title, shortened
from memorial.sizing.transients.design import TransientStudy
from memorial.sizing.transients.pressures import Reading
from memorial.sizing.unit import label_of
from memorial.spec.transient import Device

_MARKERS = {
    Device.VESSEL: "o",
    Device.TANK: "s",
    Device.FEED_TANK: "v",
    Device.AIR_VALVE: "^",
    Device.RELIEF: "D",
}
_BARE: dict[str, Any] = {"color": GREY, "linestyle": DASHES[1], "linewidth": 0.9}
_STEADY: dict[str, Any] = {"color": INK, "linestyle": ":", "linewidth": 0.9}


@figure
def envelopes(study: TransientStudy) -> Figure:
    course, samples, brief = study.course, study.result.samples, study.course.main.brief
    origin = f" em {shortened(label_of(brief.id), 250)}" if course.first_own else ""
    across = axis_title(f"Distância{origin}", brief.layout.length)
    canvas, axes = chart(across, axis_title("Cota", course.main.line.source), 3.9)
    xs, pipe = [each.x for each in samples], [each.axis for each in samples]
    highs, lows = [each.high for each in samples], [each.low for each in samples]

    axes.fill_between(xs, lows, highs, color=BLUE, alpha=0.09, linewidth=0)
    name = "Envoltórias com proteção" if study.bare else "Envoltórias máxima e mínima"
    _envelope(axes, study.result, name, color=BLUE, linewidth=1.4)
    if study.bare:
        _envelope(axes, study.bare, "Envoltórias sem proteção", **_BARE)
    steady = [
        (x, head) for leg in study.grid.legs for x, head in zip(leg.xs, leg.heads, strict=True)
    ]
    axes.plot(*zip(*steady, strict=True), label="Regime permanente", **_STEADY)
    name = "Tubulação" if course.is_surveyed else "Cota suposta do tubo"
    axes.plot(xs, pipe, color=INK, linewidth=1.6, label=name)
    boiling = [level + course.vapour.pressure.value for level in pipe]
    style: dict[str, Any] = {"color": EARTH, "linestyle": DASHES[3], "linewidth": 0.7}
    axes.plot(xs, boiling, label="Pressão de vapor", zorder=1.5, **style)
    _rating(axes, study)
    _devices(axes, study)
    axes.set_xlim(*course.xs)
    legend_below(canvas)
    return canvas


def _envelope(axes: Axes, reading: Reading, name: str, **style: Any) -> None:
    xs = [each.x for each in reading.samples]
    axes.plot(xs, [each.high for each in reading.samples], label=name, **style)
    axes.plot(xs, [each.low for each in reading.samples], **style)


def _rating(axes: Axes, study: TransientStudy) -> None:
    """The level that the class allows, as far as it does not flatten the rest of the figure."""
    ratings = [
        min((each.allowed.value for each in part.conduits if each.allowed), default=float("nan"))
        for part in study.course.parts
    ]
    levels = [each.lowest + ratings[each.part] for each in study.result.samples]
    bottom, top = axes.get_ylim()
    ceiling = top + 0.6 * (top - bottom)
    if any(level < ceiling for level in levels):
        xs = [each.x for each in study.result.samples]
        style: dict[str, Any] = {"color": RUST, "linestyle": DASHES[2], "linewidth": 1}
        axes.plot(xs, levels, label="Limite da classe do tubo", **style)
        axes.set_ylim(bottom, min(ceiling, axes.get_ylim()[1]))


def _devices(axes: Axes, study: TransientStudy) -> None:
    berths = [each.fitted.berth for each in study.devices]
    for kind, marker in _MARKERS.items():
        if places := [(b.site.x, b.axis.value) for b in berths if b.spec.kind is kind]:
            style: dict[str, Any] = {"color": INK, "markerfacecolor": "white", "markersize": 6}
            name = kind.label.capitalize()
            axes.plot(
                *zip(*places, strict=True), marker, label=name, clip_on=False, zorder=5, **style
            )


@figure
def history(study: TransientStudy) -> Figure:
    upright = axis_title("Nível piezométrico", study.course.main.line.source)
    canvas, axes = chart(axis_title("Tempo", study.course.period), upright, 2.7)
    name = "Com proteção" if study.bare else "Nível piezométrico"
    times, heads = study.result.history
    axes.plot(times, heads, color=BLUE, linewidth=1.3, label=name, zorder=3)
    if study.bare:
        axes.plot(*study.bare.history, label="Sem proteção", color=GREY, linewidth=0.5)
    axes.axhline(heads[0], label="Regime permanente", **_STEADY)
    axes.set_xlim(0, times[-1])
    legend_below(canvas)
    return canvas
