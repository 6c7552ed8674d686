"""Where along a surveyed main a lower class of the same size would hold."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import groupby, pairwise

from memorial.catalog.pipes import Pipe
from memorial.formulas import heads
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Run, Stretch
from memorial.sizing.mains.readings import Gauge, Reading
from memorial.trace import Sheet, Value

#: A lower class is not worth the change of pipe over less than this, in m.
_SHORTEST = 100
_RULE = "Último ponto em que a classe menor resiste"
_PEAK = "Ponto de maior pressão da faixa"
_EXTENT = heads.difference.named("L", "Extensão")


@dataclass(frozen=True)
class Saving:
    first: Reading
    last: Reading
    length: Value
    pipe: Pipe
    rating: Value
    pressure: Value


@dataclass(frozen=True, slots=True)
class _Place:
    """A surveyed point, which has its `reading`, or a place between two."""

    x: float
    pressure: float
    reading: Reading | None = None


def find_savings(
    sheet: Sheet, result: Hydraulics, gauge: Gauge, by_reach: Mapping[Stretch, list[Reading]]
) -> tuple[Saving, ...]:
    """Judged by the adopted pipe's envelope."""
    savings: list[Saving] = []
    station = result.system.brief.spec.station_length.value
    for reach, readings in by_reach.items():
        weaker = _weaker_pipes(reach.runs[0], result) if len(reach.runs) == 1 else []
        places = _places(gauge, readings, [p.rating.value for p in weaker if p.rating], station)
        for pipe, pairs in groupby(pairwise(places), partial(_weakest_holding, weaker)):
            held = [place for pair in pairs for place in pair]
            if not (pipe and pipe.rating) or held[-1].x - held[0].x < _SHORTEST:
                continue
            number = len(savings) + 1
            here = sheet.part("classes").part(str(number), f"faixa {number}")
            rating = here.take(pipe.rating)
            first, last = (
                end.reading or gauge.chosen(here.part(*name), end.x, _RULE, [rating])
                for name, end in ((("inicio", "início"), held[0]), (("fim", "fim"), held[-1]))
            )
            peak = max(held, key=lambda place: place.pressure)
            inner = [place.reading for place in held]
            if not (peak.reading or peak in (held[0], held[-1])):
                inner.append(gauge.chosen(here.part("pico"), peak.x, _PEAK, [rating]))
            met = (r.greatest for r in (first, last, *inner) if r)
            length = here.compute(_EXTENT, upper=last.x, lower=first.x)
            savings.append(
                Saving(first, last, length, pipe, rating, max(met, key=lambda p: p.value))
            )
    return tuple(savings)


def _places(
    gauge: Gauge, readings: list[Reading], ratings: list[float], station: float
) -> Iterator[_Place]:
    """Where the pressure crosses a rating between two points, the station on the safe side too."""
    surveyed = [_Place(readings[0].x.value, readings[0].greatest.value, readings[0])]
    for before, reading in pairwise(readings):
        surveyed += [_Place(*node) for node in gauge.greatest_between(before, reading)]
        surveyed.append(_Place(reading.x.value, reading.greatest.value, reading))
    yield surveyed[0]
    for a, b in pairwise(surveyed):
        rise, run = b.pressure - a.pressure, b.x - a.x
        crossed = (r for r in ratings if (r - a.pressure) * (r - b.pressure) < 0)
        safe = math.floor if rise > 0 else math.ceil
        xs = {safe((a.x + (r - a.pressure) * run / rise) / station) * station for r in crossed}
        inside = sorted(x for x in xs if a.x + 1 < x < b.x - 1)
        yield from (_Place(x, a.pressure + rise * (x - a.x) / run) for x in inside)
        yield b


def _weakest_holding(pipes: list[Pipe], ends: tuple[_Place, _Place]) -> Pipe | None:
    met = max(end.pressure for end in ends)
    return next((pipe for pipe in pipes if pipe.rating and met <= pipe.rating.value + 1e-9), None)


def _weaker_pipes(run: Run, result: Hydraulics) -> list[Pipe]:
    """From the catalogue; a pipe of the engineer's own, or a derated one, has none."""
    adopted, keys = result.system.piping[run].pipe, run.spec
    if keys.is_own or keys.bores or keys.own_pipes or run.derating:
        return []
    return [
        pipe
        for pipe in (keys.material.pipes if keys.material else ())
        if (pipe.series, pipe.size_name) == (adopted.series, adopted.size_name)
        and pipe.rating
        and adopted.rating
        and pipe.rating.value < adopted.rating.value
    ]
