"""The band beneath a longitudinal profile: stations, levels, pressures and the pipe."""

from bisect import insort
from dataclasses import dataclass
from itertools import accumulate, starmap

from matplotlib.axes import Axes

from memorial.render.figures.canvas import GREY, INK
from memorial.render.figures.lettering import axis_title, width_of
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.mains.layout import Stretch
from memorial.sizing.mains.notable import Plate
from memorial.sizing.mains.readings import Reading
from memorial.sizing.mains.siting import is_near
from memorial.trace.horizon import horizon_label

# In mm, from the top.
_LEADERS, _PIPE_ROW = 3, 5
_ROWS = (14, 10.5, 10.5, 10.5, 9)
HEIGHT = _LEADERS + sum(_ROWS) + _PIPE_ROW + 0.5
_PITCH, _FILLER_PITCH, _EDGE = 3.0, 6.5, 1.8
_SIZE = 6.5


@dataclass(frozen=True)
class Column:
    """`x` is where it is written, which crowding may move from where the reading lies."""

    reading: Reading
    x: float
    is_notable: bool


def choose_columns(main: SizedMain, plate: Plate, width: float) -> list[Column]:
    """The valves and notable points, then as many points of the survey as fit between them."""
    assert main.profile is not None and main.schedule is not None
    per_mm = (plate.end - plate.start) / width

    def on_plate(reading: Reading) -> bool:
        return plate.start <= reading.x.value <= plate.end

    sited = [valve.at for valve in main.schedule.valves]
    shown = {(r.x.value, r.spot.static.text): r for r in (*sited, *main.profile.notes)}
    notable = sorted(filter(on_plate, shown.values()), key=lambda reading: reading.x.value)
    ends = plate.start + _EDGE * per_mm, plate.end - _EDGE * per_mm
    taken = spread([reading.x.value for reading in notable], _PITCH * per_mm, *ends)
    columns = [Column(reading, x, True) for reading, x in zip(notable, taken, strict=True)]

    station = main.brief.spec.station_length.value
    others = [row for row in main.profile.rows if ends[0] <= row.x.value <= ends[1]]
    others.sort(key=lambda row: [row.x.value % (every * station) > 0 for every in (10, 5, 1)])
    pitch = _PITCH if len(others) * _FILLER_PITCH < width * 1.5 else _FILLER_PITCH
    written = {reading.x.value for reading in notable}
    for row in others:
        if row.x.value not in written and not is_near(taken, row.x.value, pitch * per_mm):
            insort(taken, row.x.value)
            columns.append(Column(row, row.x.value, False))
    return sorted(columns, key=lambda column: column.x)


def spread(wanted: list[float], pitch: float, low: float, high: float) -> list[float]:
    """Places in the same order, `pitch` apart or more, each run centred on those it stands for."""
    pitch = min(pitch, (high - low) / max(len(wanted) - 1, 1))
    runs: list[list[float]] = []

    def start(run: list[float]) -> float:
        length = pitch * (len(run) - 1)
        return min(max(sum(run) / len(run) - length / 2, low), high - length)

    for x in wanted:
        runs.append([x])
        while len(runs) > 1 and start(runs[-2]) + pitch * len(runs[-2]) > start(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    return [start(run) + pitch * order for run in runs for order in range(len(run))]


def draw(axes: Axes, main: SizedMain, plate: Plate, columns: list[Column], width: float) -> None:
    assert main.terrain is not None
    route, design = main.brief.route, main.brief.supply.design
    axes.set(xlim=(plate.start, plate.end), ylim=(HEIGHT - 0.5, 0))
    axes.set_axis_off()
    when = "" if design is None else f",\n{horizon_label(design)}"
    first = main.terrain.readings[0]
    quantities = {
        "Terreno": first.spot.point.ground,
        "Eixo do tubo": first.spot.axis,
        f"Piezométrica{when}": first.levels[design],
        f"Pressão{when}": first.pressures[design],
    }
    titles = ["Estaca", *starmap(axis_title, quantities.items()), "Tubulação"]
    tops = list(accumulate((_LEADERS, *_ROWS, _PIPE_ROW)))
    middles = [(tops[row] + tops[row + 1]) / 2 for row in range(len(titles))]
    left = plate.start - 24.5 * (plate.end - plate.start) / width
    axes.hlines(tops, left, plate.end, INK, linewidth=0.5, clip_on=False)
    axes.vlines([plate.start, plate.end], 0, tops[-1], INK, linewidth=0.5, clip_on=False)
    for title, middle in zip(titles, middles, strict=True):
        axes.text(left, middle, title, size=7, va="center")
    for column in columns:
        reading, spot = column.reading, column.reading.spot
        axes.plot([reading.x.value, column.x], [0, _LEADERS], color=GREY, linewidth=0.4)
        pressure = main.terrain.real(reading.pressures[design])
        figures = (spot.point.ground, spot.axis, reading.levels[design], pressure)
        texts = (route.station(reading.x), *(value.text if value else "—" for value in figures))
        weight = "bold" if column.is_notable else "normal"
        for text, middle in zip(texts, middles, strict=False):
            axes.text(
                column.x,
                middle,
                text,
                size=_SIZE,
                weight=weight,
                rotation=90,
                ha="center",
                va="center",
            )
    for reach, (x0, x1) in route.ends.items():
        start, end = max(x0.value, plate.start), min(x1.value, plate.end)
        if start < end:
            room = (end - start) / (plate.end - plate.start) * width * 72 / 25.4 - 4
            name = next((name for name in _names(main, reach) if width_of(name, 7) < room), "")
            axes.text((start + end) / 2, middles[-1], name, size=7, ha="center", va="center")
            axes.vlines(end, tops[-2], tops[-1], INK, linewidth=0.5)


def _names(main: SizedMain, reach: Stretch) -> list[str]:
    """From the fullest to the shortest."""
    laid = [main.hydraulics.system.piping[run] for run in reach.runs]
    name = " + ".join(each.pipe.name for each in laid)
    rated = f", até {laid[0].allowed.spelled()}" if laid[0].allowed and len(laid) == 1 else ""
    sizes = " + ".join(each.pipe.size_name for each in laid)
    return [f"{name}{rated} – {reach.length.spelled()}", name, sizes, reach.id]
