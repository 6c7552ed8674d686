"""A main in steady flow: its losses, its head, and the pressure at each point."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from memorial.formulas import heads
from memorial.formulas import losses as sums
from memorial.sizing import ports
from memorial.sizing.mains.brief import Brief
from memorial.sizing.mains.column import passing
from memorial.sizing.mains.layout import Piping, Run, under
from memorial.sizing.mains.losses import Losses, main_losses
from memorial.sizing.mains.route import Point, Route, Span
from memorial.sizing.search import trying
from memorial.sizing.stations.pumps import EACH_FLOW, parallel_count
from memorial.sizing.unit import NEW, Horizon, Levels, label_of, sheet_for
from memorial.spec.station import StationPiping
from memorial.trace import Sheet, Trace, Value

AT_REST = heads.pressure_at.named("p_est", "Pressão estática")
_BRANCH = EACH_FLOW.named("Q_t", "Vazão na tubulação de cada bomba")
_START = "NP_i", "Nível piezométrico no início"
_END = "NP_f", "Nível piezométrico no fim"
_AFTER_EXTRA = heads.difference.named("NP_i", "Nível piezométrico após a perda adicional")
_RAISED_END = heads.raised_by.named("NP_alto", "Maior nível piezométrico na chegada, em regime")
_ASKED = heads.total_head.named("H_sis", "Altura que o sistema pede, sem folga")
_MARGIN = heads.difference.named("H_folga", "Folga de altura")


@dataclass(frozen=True)
class Duty:
    """The losses at one flow and, in a pumped main, the total head that they call for."""

    losses: Losses
    head: Value | None
    #: Where `head` has a margin: what the system asks without it, and the margin in metres.
    asked: Value | None = None
    margin: Value | None = None

    @property
    def unplaced(self) -> list[Value]:
        """The heads that are spent somewhere between the pumps and the outlet."""
        return [each for each in (self.losses.extra, self.margin) if each]


@dataclass(frozen=True)
class System:
    """A main with its pipes chosen, which can say what any flow asks of the pumps."""

    brief: Brief
    piping: Piping
    duties: dict[Horizon, Duty]  # at the design flows
    feeder: "System | None" = None  # the main that it continues

    @property
    def design_duty(self) -> Duty:
        return self.duties[self.brief.supply.design]

    @property
    def pipe_names(self) -> list[str]:
        """Of the reaches."""
        runs = self.brief.layout.runs
        return list(dict.fromkeys(p.pipe.name for run, p in self.piping.items() if run in runs))

    @property
    def has_threaded_pipes(self) -> bool:
        return any(each.pipe.inches for each in self.piping.values())

    @property
    def hardest(self) -> Horizon:
        """The horizon of the greatest loss: less flow in older pipe may lose more."""
        horizons = (self.brief.supply.design, *self.duties)
        return max(horizons, key=lambda horizon: self.duties[horizon].losses.total.value)

    def duty(
        self,
        sheet: Sheet,
        flow: Value,
        horizon: Horizon,
        lift: Value | None = None,
        alone: bool = False,
        is_new: bool = False,
        is_clear: bool = False,
    ) -> Duty:
        """With a `lift`, what the system really asks; with none, the design's, with its margin.

        `alone` leaves one pump at work, and `is_clear` leaves out the extra loss.
        """
        branches = {} if alone else self._branch_flows(sheet, flow, horizon)
        layout, age = self.brief.layout, NEW if is_new else horizon
        losses = main_losses(sheet, layout, self.piping, flow, age, branches, is_clear=is_clear)
        Hg = lift or self.brief.ends.fall
        if not (self.brief.spec.is_pumped and Hg):
            return Duty(losses, None)
        if lift or not layout.head_margin:
            return Duty(losses, sheet.compute(heads.total_head, Hg=Hg, Hf=losses.total))
        asked = sheet.compute(_ASKED, Hg=Hg, Hf=losses.total)
        head = sheet.compute(heads.head_with_margin, Hg=Hg, Hf=losses.total, f=layout.head_margin)
        return Duty(losses, head, asked, sheet.compute(_MARGIN, upper=head, lower=asked))

    def inlet(
        self,
        sheet: Sheet,
        flow: Value,
        horizon: Horizon,
        is_new: bool,
        is_high: bool,
        is_clear: bool,
    ) -> tuple[Value, dict[str, Losses]]:
        """The level that the mains upstream leave when this one draws `flow`, and their losses."""
        upper, ends = self.feeder, self.brief.ends
        if upper is None:
            level = ends.source_high if is_high else ends.source
            assert level is not None  # a main that another continues knows its source
            return level, {}
        here, brief = sheet.part(upper.brief.id, label_of(upper.brief.id)), upper.brief
        flow = passing(here, flow, brief, self.brief, horizon)
        start, before = upper.inlet(sheet, flow, horizon, is_new, is_high, is_clear)
        losses = upper.duty(here, flow, brief.age(horizon), is_new=is_new, is_clear=is_clear).losses
        return draw_grade(here, brief, losses, start).end, before | {brief.id: losses}

    def has_aged(self, horizon: Horizon) -> bool:
        own = self.brief.layout.has_aged(self.brief.age(horizon))
        return own or bool(self.feeder and self.feeder.has_aged(horizon))

    @property
    def has_extra_loss(self) -> bool:
        """Its own, or that of a main upstream in its column."""
        return bool(self.brief.layout.extra_loss or (self.feeder and self.feeder.has_extra_loss))

    def _branch_flows(self, sheet: Sheet, flow: Value, horizon: Horizon) -> dict[Run, Value]:
        """The flow in a suction or manifold that each of several parallel pumps has to itself."""
        spec = self.brief.spec
        own = [
            run
            for run in self.brief.layout.station_runs
            if isinstance(run.spec, StationPiping) and run.spec.per_pump
        ]
        if not (own and spec.station):
            return {}
        station = sheet_for(sheet.trace, spec.station_id(self.brief.id))
        count = parallel_count(station, spec.station, horizon)
        return {run: run.on(sheet).compute(_BRANCH, Q=flow, n=count) for run in own if count}

    def curve(
        self,
        horizon: Horizon,
        up_to: float,
        lift: Value,
        is_new: bool = False,
        is_high: bool = False,
        is_clear: bool = False,
    ) -> list[tuple[float, float]]:
        """(L/s, mca) of a pumped main, by the same formulas, for a figure. Not in the trace."""
        sheet, what = sheet_for(Trace(), self.brief.id), self.brief.design_flow.quantity
        flows = [up_to * max(step, 0.01) / 24 for step in range(25)]
        points = []
        for here, flow in (trying(sheet, what, each) for each in flows):
            if self.feeder:
                level, _ = self.inlet(here, flow, horizon, is_new, is_high, is_clear)
                lift = self.lift_from(here, level)
            head = self.duty(here, flow, horizon, lift, is_new=is_new, is_clear=is_clear).head
            points += [(flow.value, head.value)] if head else []
        return points

    def lift_from(self, sheet: Sheet, level: Value) -> Value:
        assert self.brief.ends.outlet is not None  # a pumped main has it
        return sheet.compute(heads.difference, upper=self.brief.ends.outlet, lower=level)


@dataclass(frozen=True)
class Spot:
    """A point of the route with the pipe laid: its axis, and the level and pressure at rest."""

    point: Point
    span: Span
    axis: Value
    rest: Value
    static: Value


@dataclass(frozen=True)
class Grade:
    """The piezometric line at one horizon."""

    starts: dict[Span, Value]
    slopes: dict[Span, Value]
    losses: dict[Span, Value]
    ends: dict[Span, Value]
    levels: dict[Point, Value]
    pressures: dict[Point, Value]
    spent: Value | None = None  # in a pumped main, by how much `start` is above the outlet

    @property
    def start(self) -> Value:
        return next(iter(self.starts.values()))

    @property
    def end(self) -> Value:
        return next(reversed(self.ends.values()))


@dataclass(frozen=True)
class Line:
    source: Value  # the level that a gravity main needs, if the spec gave none
    static_levels: dict[Span, Value]
    spots: tuple[Spot, ...]  # empty without a survey
    grades: dict[Horizon, Grade]
    #: What pumps give a network when nothing spends their margin and the extra loss.
    raised_end: Value | None = None

    @property
    def lowest_grade(self) -> Grade:
        """At its end."""
        low = self.arrival.low
        return next(grade for grade in self.grades.values() if grade.end is low)

    @property
    def arrival(self) -> Levels:
        """At its end: the lowest that the piezometric line comes, and the highest."""
        low = ports.least(grade.end for grade in self.grades.values())
        still = next(reversed(self.static_levels.values()))
        return Levels(low, ports.greatest(filter(None, (still, self.raised_end))))


def run_system(sheet: Sheet, brief: Brief, piping: Piping, feeder: System | None) -> System:
    system = System(brief, piping, {}, feeder)
    for horizon, flow in brief.supply.flow.items():
        system.duties[horizon] = system.duty(sheet.at(horizon), flow, horizon)
    return system


def draw_line(sheet: Sheet, system: System, route: Route) -> Line:
    """A pumped line is anchored at its outlet; a gravity line is drawn down from its source.

    Either is the lowest that the line can be: the extra loss and the margin are spent at its start.
    """
    brief, ends = system.brief, system.brief.ends
    source = ends.source
    if source is None:
        assert ends.outlet is not None
        worst = system.hardest
        needed = heads.raised.named("NP_inicial", "Nível necessário a montante")
        source = sheet.at(worst).compute(needed, z=ends.outlet, h=system.duties[worst].losses.total)

    static = highest_source(sheet, brief) or source
    if brief.spec.is_pumped:  # a source above the outlet passes through the stopped pumps
        assert ends.outlet is not None
        static = ports.greatest((ends.outlet, static))

    static_levels = {}
    for span in route.spans:
        static = static_levels[span] = span.opened_by.level if span.opened_by else static
    spots = _spots(sheet, system, route, static_levels)

    grades = {}
    for horizon, duty in system.duties.items():
        here = sheet.at(horizon)
        if brief.spec.is_pumped:
            grades[horizon] = pumped_grade(here, brief, duty.losses, spots=spots)
        else:
            grades[horizon] = draw_grade(here, brief, duty.losses, source, spots)
    return Line(source, static_levels, tuple(spots), grades, _raised_end(sheet, system))


def _raised_end(sheet: Sheet, system: System) -> Value | None:
    brief = system.brief
    if not (brief.spec.is_pumped and brief.feeds_network and brief.ends.outlet):
        return None
    duty = max(system.duties.values(), key=lambda duty: sum(each.value for each in duty.unplaced))
    if not duty.unplaced:
        return None
    return sheet.compute(_RAISED_END, z=brief.ends.outlet, h=duty.unplaced)


def highest_source(sheet: Sheet, brief: Brief) -> Value | None:
    known, station = [brief.ends.source_high], brief.spec.station
    if station and station.high_level:
        known.append(
            sheet_for(sheet.trace, brief.spec.station_id(brief.id)).take(station.high_level)
        )
    return max(filter(None, known), key=lambda level: level.value, default=None)


def pumped_grade(
    sheet: Sheet,
    brief: Brief,
    losses: Losses,
    at_outlet: Sequence[Value] = (),
    spots: Sequence[Spot] = (),
) -> Grade:
    """`at_outlet` has the heads that are spent there, and so raise the whole line."""
    assert brief.ends.outlet is not None
    in_line = sums.loss_sum.named("H_linha", "Perda de carga nos trechos")
    if at_outlet:
        in_line = in_line.named(description="Carga dissipada nos trechos e na chegada")
    lost = sheet.compute(in_line, h=[*losses.reaches.values(), *at_outlet])
    start = sheet.compute(heads.raised.named(*_START), z=brief.ends.outlet, h=lost)
    return replace(draw_grade(sheet, brief, losses, start, spots), spent=lost)


def _spots(sheet: Sheet, system: System, route: Route, levels: dict[Span, Value]) -> list[Spot]:
    """Behind a check valve the water stands as high as the highest pipe downstream."""
    places = [(point, span) for span in route.spans for point in span.points]
    axes = [_axis(sheet, system, route, span, point) for point, span in places]
    rests = [levels[span] for _, span in places]
    if system.brief.spec.is_pumped and places:
        summits = accumulate(reversed(axes), lambda *both: ports.greatest(both), initial=rests[-1])
        rests = list(summits)[:0:-1]
    return [
        Spot(point, span, axis, rest, under(sheet, point.path).compute(AT_REST, NP=rest, z=axis))
        for (point, span), axis, rest in zip(places, axes, rests, strict=True)
    ]


def _axis(sheet: Sheet, system: System, route: Route, span: Span, point: Point) -> Value:
    if point.axis:
        return point.axis
    assert route.cover is not None
    pipe = system.piping[span.reach.runs[0]]
    return under(sheet, point.path).compute(
        heads.pipe_axis, zt=point.ground, r=route.cover, DE=pipe.outside or pipe.bore
    )


def span_losses(
    sheet: Sheet, route: Route, losses: Losses
) -> tuple[dict[Span, Value], dict[Span, Value]]:
    """Each span's loss and, on a survey, its slope. A reach loses its head evenly along it."""
    by_reach = {
        reach: reach.on(sheet).compute(
            heads.piezometric_slope, h=losses.reaches[reach], x0=x0, x1=x1
        )
        for reach, (x0, x1) in route.ends.items()
    }
    lost = {}
    for span in route.spans:
        lost[span] = losses.reaches[span.reach]
        if len(span.path) > 1:  # only part of its reach
            J, x0, x1 = by_reach[span.reach], span.points[0].x, span.points[-1].x
            lost[span] = under(sheet, span.path).compute(heads.loss_between, J=J, x0=x0, x1=x1)
    return lost, {span: by_reach[span.reach] for span in route.spans if by_reach}


def after_extra_loss(sheet: Sheet, level: Value, extra: Value) -> Value:
    return sheet.compute(_AFTER_EXTRA, upper=level, lower=extra)


def draw_grade(
    sheet: Sheet, brief: Brief, losses: Losses, level: Value, spots: Sequence[Spot] = ()
) -> Grade:
    """By gravity the extra loss may lie between any two breaks, so that each line bears it."""
    route, extra = brief.route, None if brief.spec.is_pumped else losses.extra
    lost, slopes = span_losses(sheet, route, losses)
    starts, ends = {}, {}
    for span in route.spans:
        starts[span] = span.opened_by.level if span.opened_by else level
        if extra and route.starts_line(span):
            starts[span] = after_extra_loss(under(sheet, span.path), starts[span], extra)
        if span is route.spans[-1]:
            here, end = sheet, heads.difference.named("NP_final", "Nível piezométrico na chegada")
        else:
            here, end = under(sheet, span.path), heads.difference.named(*_END)
        level = ends[span] = here.compute(end, upper=starts[span], lower=lost[span])
    levels, pressures = {}, {}
    for spot in spots:
        here, span, point = under(sheet, spot.point.path), spot.span, spot.point
        levels[point] = here.compute(
            heads.piezometric_level,
            NP0=starts[span],
            J=slopes[span],
            x=point.x,
            x0=span.points[0].x,
        )
        pressures[point] = here.compute(heads.pressure_at, NP=levels[point], z=spot.axis)
    return Grade(starts, slopes, lost, ends, levels, pressures)
