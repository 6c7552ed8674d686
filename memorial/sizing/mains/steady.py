"""A main in steady flow: its losses, its head, and the pressure at each point."""

from dataclasses import dataclass

from memorial.formulas import heads
from memorial.formulas import losses as sums
from memorial.sizing.mains.brief import Brief
from memorial.sizing.mains.layout import Piping, Run, under
from memorial.sizing.mains.losses import Losses, main_losses
from memorial.sizing.mains.route import Point, Route, Span
from memorial.sizing.search import trying
from memorial.sizing.stations.pumps import EACH_FLOW, parallel_count
from memorial.sizing.unit import Horizon, sheet_for
from memorial.spec.station import StationPiping
from memorial.trace import Sheet, Trace, Value

_BRANCH = EACH_FLOW.named("Q_t", "Vazão na tubulação de cada bomba")
_START = "NP_i", "Nível piezométrico no início"
_END = "NP_f", "Nível piezométrico no fim"


@dataclass(frozen=True)
class Duty:
    """The losses at one flow and, in a pumped main, the total head that they call for."""

    losses: Losses
    head: Value | None


@dataclass(frozen=True)
class System:
    """A main with its pipes chosen, which can say what any flow asks of the pumps."""

    brief: Brief
    piping: Piping
    duties: dict[Horizon, Duty]  # at the design flows

    def duty(
        self,
        sheet: Sheet,
        flow: Value,
        horizon: Horizon,
        lift: Value | None = None,
        alone: bool = False,
    ) -> Duty:
        """`lift` stands in for Hg, for another source level; `alone` leaves one pump at work."""
        branches = {} if alone else self._branch_flows(sheet, flow, horizon)
        losses = main_losses(sheet, self.brief.layout, self.piping, flow, horizon, branches)
        Hg = lift or self.brief.ends.fall
        if not (self.brief.spec.is_pumped and Hg):
            return Duty(losses, None)
        return Duty(losses, sheet.compute(heads.total_head, Hg=Hg, Hf=losses.total))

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
        self, horizon: Horizon, up_to: float, lift: Value | None = None
    ) -> list[tuple[float, float]]:
        """(L/s, mca) of a pumped main, by the same formulas, for a figure. Not in the trace."""
        sheet, what = sheet_for(Trace(), self.brief.id), self.brief.design_flow.quantity
        flows = [up_to * max(step, 0.01) / 24 for step in range(25)]
        duties = [self.duty(*trying(sheet, what, flow), horizon, lift) for flow in flows]
        return [(duty.losses.flow.value, duty.head.value) for duty in duties if duty.head]


@dataclass(frozen=True)
class Spot:
    """A point of the route with the pipe laid: where its axis is, and the pressure at rest."""

    point: Point
    span: Span
    axis: Value
    static: Value


@dataclass(frozen=True)
class Grade:
    """The piezometric line at one horizon."""

    starts: dict[Span, Value]
    slopes: dict[Span, Value]
    ends: dict[Span, Value]
    levels: dict[Point, Value]
    pressures: dict[Point, Value]

    @property
    def end(self) -> Value:
        return next(reversed(self.ends.values()))


@dataclass(frozen=True)
class Line:
    source: Value  # the level that a gravity main needs, if the spec gave none
    static_levels: dict[Span, Value]
    spots: tuple[Spot, ...]  # empty without a survey
    grades: dict[Horizon, Grade]


def run_system(sheet: Sheet, brief: Brief, piping: Piping) -> System:
    system = System(brief, piping, {})
    for horizon, flow in brief.supply.flow.items():
        system.duties[horizon] = system.duty(sheet.at(horizon), flow, horizon)
    return system


def draw_line(sheet: Sheet, system: System, route: Route) -> Line:
    """A pumped line is anchored at its outlet; a gravity line is drawn down from its source."""
    brief, ends = system.brief, system.brief.ends
    source = ends.source
    if source is None:
        assert ends.outlet is not None
        design = brief.supply.design
        needed = heads.raised.named("NP_inicial", "Nível necessário a montante")
        source = sheet.at(design).compute(
            needed, z=ends.outlet, h=system.duties[design].losses.total
        )

    static = ends.outlet if brief.spec.is_pumped else ends.source_high or source
    assert static is not None
    static_levels, spots = {}, []
    for span in route.spans:
        static = static_levels[span] = span.opened_by.level if span.opened_by else static
        spots += [_spot(sheet, system, route, span, point, static) for point in span.points]

    grades = {}
    for horizon, duty in system.duties.items():
        here, start = sheet.at(horizon), source
        if brief.spec.is_pumped:
            in_line = sums.loss_sum.named("H_linha", "Perda de carga nos trechos")
            lost = here.compute(in_line, h=list(duty.losses.reaches.values()))
            start = here.compute(heads.raised.named(*_START), z=static, h=lost)
        grades[horizon] = _grade(here, route, duty.losses, start, spots)
    return Line(source, static_levels, tuple(spots), grades)


def _spot(
    sheet: Sheet, system: System, route: Route, span: Span, point: Point, static: Value
) -> Spot:
    here, axis = under(sheet, point.path), point.axis
    if axis is None:
        assert route.cover is not None
        pipe = system.piping[span.reach.runs[0]]
        axis = here.compute(
            heads.pipe_axis, zt=point.ground, r=route.cover, DE=pipe.outside or pipe.bore
        )
    at_rest = heads.pressure_at.named("p_est", "Pressão estática")
    return Spot(point, span, axis, here.compute(at_rest, NP=static, z=axis))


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


def _grade(sheet: Sheet, route: Route, losses: Losses, level: Value, spots: list[Spot]) -> Grade:
    lost, slopes = span_losses(sheet, route, losses)
    starts, ends = {}, {}
    for span in route.spans:
        starts[span] = span.opened_by.level if span.opened_by else level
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
    return Grade(starts, slopes, ends, levels, pressures)
