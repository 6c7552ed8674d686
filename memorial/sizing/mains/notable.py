"""What the profile's drawing and tables single out, and how the drawing is split into sheets."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import pairwise

from memorial.sizing.mains.readings import Reading
from memorial.sizing.mains.route import Route
from memorial.sizing.mains.terrain import Terrain
from memorial.sizing.mains.valves import Schedule

#: A survey with no more points than this is printed whole in the body.
_SHORT_SURVEY = 25
#: What one landscape sheet holds legibly: metres of main, and labelled places.
_LONGEST_PLATE, _FULLEST_PLATE = 6000, 40
#: Beyond this many sheets, each takes more of the main instead.
_MOST_PLATES = 40


@dataclass(frozen=True)
class Plate:
    """The part of the main that one sheet of the drawing shows."""

    start: float
    end: float


@dataclass(frozen=True)
class Profile:
    rows: list[Reading]  # every point, but only once where two reaches meet
    notes: dict[Reading, list[str]]  # the notable ones among them, from upstream
    worked: Reading  # the one that the annex works in full
    plates: tuple[Plate, ...]

    @property
    def is_short(self) -> bool:
        return len(self.rows) <= _SHORT_SURVEY

    @property
    def first(self) -> Reading:
        return self.rows[0]

    @property
    def last(self) -> Reading:
        return self.rows[-1]


def outline_profile(route: Route, terrain: Terrain, schedule: Schedule) -> Profile:
    readings = terrain.readings
    rows, row_of = readings[:1], {readings[0]: readings[0]}
    marks = [(readings[0], "início"), (readings[-1], "fim")]
    for before, reading in pairwise(readings):
        span = reading.spot.span
        if span is before.spot.span or span.opened_by or _differ(before, reading):
            rows.append(reading)
        row_of[reading] = rows[-1]
        if span is not before.spot.span and span.opened_by:
            device = "caixa" if span.opened_by.is_chamber else "válvula redutora"
            marks += [(before, f"entrada da {device}"), (reading, f"saída da {device}")]
        if span.reach is not before.spot.span.reach:
            marks.append((reading, f"início do {span.reach.label}"))
    marks += [(r, "ponto alto" if high else "ponto baixo") for r, high in schedule.turns.items()]
    marks += [(terrain.critical, "menor pressão")]
    marks += [(terrain.most_pressed, "maior pressão")]

    notes: dict[Reading, list[str]] = {row: [] for row in rows}
    for reading, note in marks:
        notes[row_of[reading]].append(note)
    notes = {row: found for row, found in notes.items() if found}
    inner = [row for row in list(notes)[1:-1] if row.spot.point is not row.spot.span.points[0]]
    inner.sort(key=lambda row: row is not terrain.critical)
    worked = next(filter(terrain.has_water, (*inner, rows[-1])), rows[0])
    labelled = {r.x.value for r in (*notes, *(valve.at for valve in schedule.valves))}
    return Profile(rows, notes, worked, _plates(route, sorted(labelled)))


def _differ(before: Reading, after: Reading) -> bool:
    """At a change of pipe the axis moves, if it follows from the cover."""
    return before.spot.axis.text != after.spot.axis.text


def _plates(route: Route, labelled: list[float]) -> tuple[Plate, ...]:
    """As few sheets of one length, in whole stations, as keep each legible."""
    assert route.station_length is not None
    start, end, station = labelled[0], labelled[-1], route.station_length.value
    for count in range(
        min(math.ceil((end - start) / _LONGEST_PLATE), _MOST_PLATES), _MOST_PLATES + 1
    ):
        even = (start + (end - start) * number / count for number in range(1, count))
        cuts = sorted({x for x in (round(x / station) * station for x in even) if start < x < end})
        plates = tuple(Plate(a, b) for a, b in pairwise([start, *cuts, end]))
        held = (bisect_right(labelled, p.end) - bisect_left(labelled, p.start) for p in plates)
        if max(held) <= _FULLEST_PLATE:
            break
    return plates
