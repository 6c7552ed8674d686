"""Where a surveyed main runs: its points, cut into spans at each change of reach and each break."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from memorial.formulas import heads
from memorial.sizing.mains.layout import Layout, Path, Stretch, under
from memorial.spec.survey import AXIS, DISTANCE, GROUND, BreakKind, PressureBreak, to_centimetres
from memorial.trace import Quantity, Sheet, Value, numbers

SAME_PLACE = 0.005  # m
_MOST_LISTED = 6


@dataclass(frozen=True, eq=False)
class Point:
    """A point of the survey, which has a `number`, or the end of a span between two of them."""

    path: Path
    x: Value
    ground: Value
    axis: Value | None  # as surveyed; otherwise it follows from the cover and the pipe
    number: int | None = None


@dataclass(frozen=True, eq=False)
class Break:
    """A chamber or reducing valve, from whose `level` a new piezometric line starts."""

    path: Path
    spec: PressureBreak
    point: Point
    level: Value
    pressure: Value | None = None  # that a valve keeps, if its level was not given

    @property
    def is_chamber(self) -> bool:
        return self.spec.kind is BreakKind.CHAMBER


@dataclass(frozen=True, eq=False)
class Span:
    """A length with one pipe and one straight piezometric line. Unsurveyed, it has no points."""

    path: Path
    reach: Stretch
    points: tuple[Point, ...] = ()
    opened_by: Break | None = None

    @property
    def label(self) -> str:
        return ", ".join(label for _, label in self.path)

    @property
    def start(self) -> Value:
        return self.points[0].x

    @property
    def end(self) -> Value:
        return self.points[-1].x


@dataclass(frozen=True)
class Route:
    spans: tuple[Span, ...]
    #: Where each reach starts and ends; empty if unsurveyed.
    ends: dict[Stretch, tuple[Value, Value]]
    station_length: Value | None = None
    cover: Value | None = None

    @property
    def is_surveyed(self) -> bool:
        return bool(self.ends)

    @property
    def breaks(self) -> list[Break]:
        return [span.opened_by for span in self.spans if span.opened_by]

    @property
    def has_chamber(self) -> bool:
        return any(each.is_chamber for each in self.breaks)

    @property
    def has_reducing_valve(self) -> bool:
        return not all(each.is_chamber for each in self.breaks)

    def starts_line(self, span: Span) -> bool:
        """Whether a piezometric line starts there: from the source, or from a break."""
        return span is self.spans[0] or bool(span.opened_by)

    def station(self, x: Value | float) -> str:
        assert self.station_length is not None
        return numbers.in_stations(
            x.value if isinstance(x, Value) else x, self.station_length.value
        )

    def listed(self, places: Sequence[float]) -> str:
        """`nas estacas 3; 7+5,00 e outras 12`, for a sentence."""
        named = [self.station(x) for x in places[:_MOST_LISTED]]
        if len(places) > _MOST_LISTED:
            named[-1] = f"outras {numbers.plain(len(places) - _MOST_LISTED + 1)}"
        *first, last = named
        return f"nas estacas {'; '.join(first)} e {last}" if first else f"na estaca {last}"

    def critical_points_only(self) -> "Route":
        """For trying a pipe out: the points where a pressure may be the greatest or the least."""
        spans = [span.points for span in self.spans]
        if len({point.axis is None for points in spans for point in points}) != 1:
            return self
        kept = {p for points in spans for side in (1, -1) for p in _hull(points, side)}
        summit = spans[-1][-1]
        for points in reversed(spans):  # at rest, a summit holds the water behind it
            deepest = summit, summit
            for point in reversed(points):
                summit = max(summit, point, key=_level)
                deepest = max(deepest, (summit, point), key=lambda p: _level(p[0]) - _level(p[1]))
            kept.update(deepest)
        fewer = (replace(s, points=tuple(p for p in s.points if p in kept)) for s in self.spans)
        return replace(self, spans=tuple(fewer))


def trace_route(sheet: Sheet, layout: Layout) -> Route:
    spec = layout.spec
    if not spec.survey:
        return Route(tuple(Span(((r.id, r.label),), r) for r in layout.reaches), {})
    points = []
    for number, row in enumerate(spec.survey, 1):
        path = (("perfil", ""), (str(number), f"ponto {number}"))
        here = under(sheet, path)
        x, ground = (
            here.take(row.position(spec.station_length)),
            here.take(to_centimetres(row.ground)),
        )
        axis = here.take(to_centimetres(row.axis)) if row.axis else None
        points.append(Point(path, x, ground, axis, number))
    survey = _Survey(sheet, points)
    cover = sheet.take(spec.cover) if any(point.axis is None for point in points) else None
    breaks = [_break(survey, layout, n, device, cover) for n, device in enumerate(spec.breaks, 1)]

    spans: list[Span] = []
    ends, start = {}, points[0]
    for reach in layout.reaches:
        end = points[-1]
        if reach is not layout.reaches[-1]:
            where = heads.raised.giving(DISTANCE).named("x_f", "Distância do fim do trecho")
            x = reach.on(sheet).compute(where, z=start.x, h=reach.length)
            end = survey.at(((reach.id, reach.label), ("fim", "fim")), x)
        ends[reach] = start.x, end.x
        spans += _spans(survey, reach, start, end, breaks, is_first=not spans)
        start = end
    return Route(tuple(spans), ends, sheet.take(spec.station_length), cover)


class _Survey:
    def __init__(self, sheet: Sheet, points: list[Point]) -> None:
        self.sheet, self.points = sheet, points
        self.distances = [point.x.value for point in points]

    def between(self, start: Point, end: Point) -> list[Point]:
        first = bisect_right(self.distances, start.x.value + SAME_PLACE)
        return self.points[first : bisect_left(self.distances, end.x.value - SAME_PLACE)]

    def at(self, path: Path, x: Value) -> Point:
        """The surveyed point there, or else one interpolated between its neighbours."""
        index = min(bisect_left(self.distances, x.value - SAME_PLACE), len(self.points) - 1)
        before, after = self.points[index - 1], self.points[index]
        if abs(after.x.value - x.value) <= SAME_PLACE:
            return after
        here, ends = under(self.sheet, path), (before, after)
        ground = interpolate(here, GROUND, ends, (before.ground, after.ground), x)
        if before.axis is None or after.axis is None:
            return Point(path, x, ground, None)
        return Point(path, x, ground, interpolate(here, AXIS, ends, (before.axis, after.axis), x))


def interpolate(
    sheet: Sheet, what: Quantity, ends: tuple[Point, Point], levels: tuple[Value, Value], x: Value
) -> Value:
    between = heads.level_between.named(what.symbol, what.description)
    return sheet.compute(between, z1=levels[0], z2=levels[1], x1=ends[0].x, x2=ends[1].x, x=x)


def _break(
    survey: _Survey, layout: Layout, number: int, spec: PressureBreak, cover: Value | None
) -> Break:
    path = (("quebras", ""), (str(number), f"quebra de pressão {number}"))
    here = under(survey.sheet, path)
    point = survey.at(path, here.take(spec.position(layout.spec.station_length)))
    if spec.level:
        return Break(path, spec, point, here.take(spec.level))
    if spec.pressure is None:
        level = here.compute(heads.same_level.named("N", "Nível de saída"), z=point.ground)
        return Break(path, spec, point, level)
    base = point.axis
    if base is None:
        assert cover is not None
        crown = heads.difference.named("z_g", "Cota da geratriz superior do tubo")
        base = here.compute(crown, upper=point.ground, lower=cover)
    pressure = here.take(spec.pressure)
    level = here.compute(heads.raised.named("N", "Nível de saída"), z=base, h=pressure)
    return Break(path, spec, point, level, pressure)


def _spans(
    survey: _Survey, reach: Stretch, start: Point, end: Point, breaks: list[Break], is_first: bool
) -> list[Span]:
    opening = next((b for b in breaks if abs(b.point.x.value - start.x.value) <= SAME_PLACE), None)
    inside = [
        b for b in breaks if start.x.value + SAME_PLACE < b.point.x.value < end.x.value - SAME_PLACE
    ]
    cuts = [(start, opening), *((each.point, each) for each in inside), (end, None)]
    spans = []
    for order, ((first, opened_by), (last, _)) in enumerate(pairwise(cuts), 1):
        path: Path = (
            (reach.id, reach.label),
            *([(f"s{order}", f"segmento {order}")] if inside else []),
        )
        if order > 1 or not is_first:  # the place is shared with the span before, but not the ids
            first = replace(first, path=(*path, ("inicio", "início")), number=None)
        spans.append(Span(path, reach, (first, *survey.between(first, last), last), opened_by))
    return spans


def _level(point: Point) -> float:
    return (point.axis or point.ground).value


def _hull(points: tuple[Point, ...], side: int) -> tuple[Point, ...]:
    """The lower one, or with a `side` of −1 the upper."""

    def place(point: Point) -> tuple[float, float]:
        return point.x.value, side * _level(point)

    hull: list[Point] = []
    for point in points:
        while len(hull) > 1:
            (x0, z0), (x1, z1), (x2, z2) = place(hull[-2]), place(hull[-1]), place(point)
            if (z1 - z0) * (x2 - x0) < (z2 - z0) * (x1 - x0):
                break
            hull.pop()
        hull.append(point)
    return tuple(hull)
