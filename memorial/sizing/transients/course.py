"""The line that is simulated, in the steady state that the event interrupts."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property

from memorial.formulas import heads, surge
from memorial.problems import refuse
from memorial.sizing.mains.brief import Vapour, take_vapour
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.mains.layout import Run, Stretch
from memorial.sizing.mains.losses import Losses
from memorial.sizing.mains.route import Span
from memorial.sizing.mains.steady import Spot
from memorial.sizing.transients.model import interpolate
from memorial.sizing.unit import Horizon
from memorial.spec.survey import AXIS, BreakKind
from memorial.spec.transient import Transient
from memorial.trace import CENTIMETRES, Quantity, Sheet, Value

_SUPPOSED = Quantity("z", "Cota suposta do tubo", "m", CENTIMETRES)
_START = "NP_i", "Nível piezométrico inicial, a montante"
_END = "NP_f", "Nível piezométrico inicial, a jusante"


@dataclass(frozen=True)
class Conduit:
    run: Run
    length: Value
    area: Value
    celerity: Value
    flow: Value
    allowed: Value | None


@dataclass(frozen=True)
class Part:
    """A reach, or what is left of it below a break-pressure chamber."""

    reach: Stretch
    conduits: tuple[Conduit, ...]
    xs: tuple[float, float]
    spots: tuple[Spot, ...]  # empty without a survey
    loss: Value
    start: Value
    end: Value


@dataclass(frozen=True)
class Course:
    """Without a survey the pipe is taken as level, at `flat`, and as low as `lowest`."""

    main: SizedMain
    horizon: Horizon
    parts: tuple[Part, ...]
    losses: Losses
    period: Value
    joukowsky: Value
    vapour: Vapour
    flat: Value | None
    lowest: Value | None

    @property
    def conduits(self) -> list[Conduit]:
        return [conduit for part in self.parts for conduit in part.conduits]

    @property
    def xs(self) -> tuple[float, float]:
        return self.parts[0].xs[0], self.parts[-1].xs[1]

    @property
    def follows_break(self) -> bool:
        return bool(self.main.brief.route.breaks)

    @cached_property
    def spots(self) -> list[Spot]:
        """Each place once, though two parts share it."""
        first, *others = self.parts
        return [*first.spots, *(spot for part in others for spot in part.spots[1:])]

    @cached_property
    def _profile(self) -> tuple[list[float], list[float]]:
        return [s.point.x.value for s in self.spots], [s.axis.value for s in self.spots]

    def axis(self, x: float) -> float:
        return self.flat.value if self.flat else interpolate(*self._profile, x)

    def axis_at(self, sheet: Sheet, x: Value) -> Value:
        if self.flat:
            return self.flat
        index = min(max(bisect_right(self._profile[0], x.value), 1), len(self.spots) - 1)
        before, after = self.spots[index - 1], self.spots[index]
        for spot in (before, after):
            if spot.point.x.value == x.value:
                return spot.axis
        between = heads.level_between.named(AXIS.symbol, AXIS.description)
        ends = {"z1": before.axis, "z2": after.axis, "x1": before.point.x, "x2": after.point.x}
        return sheet.compute(between, x=x, **ends)

    def part_at(self, x: float) -> int:
        return next((i for i, p in enumerate(self.parts) if x <= p.xs[1]), len(self.parts) - 1)

    def named(self, x: Value) -> str:
        """A place, for a sentence."""
        route = self.main.brief.route
        if route.is_surveyed:
            return f"na estaca {route.station(x)}"
        return f"a {x.spelled()} do início" if x.value else "no início da linha"


def take_course(sheet: Sheet, main: SizedMain, spec: Transient, horizon: Horizon) -> Course:
    """At the flow of that horizon's surge. A chamber stops waves: the line starts at the last."""
    brief, result = main.brief, main.hydraulics
    if result.waves is None:
        raise refuse(
            spec.where(),
            "o estudo de transientes precisa da celeridade de todos os trechos. Informe em cada um "
            "«material», ou «espessura» e «k_allievi».",
        )
    spans = list(brief.route.spans)
    if brief.route.breaks:
        last = brief.route.breaks[-1]
        if last.spec.kind is BreakKind.VALVE:
            raise refuse(
                last.spec.where(),
                "o estudo de transientes não simula a válvula redutora, cuja resposta depende do "
                "fabricante. Use uma caixa de quebra de pressão, ou retire «transiente».",
            )
        spans = spans[[span.opened_by for span in spans].index(last) :]
    hammer, celerities = result.surges[horizon], result.waves.celerities
    parts, x = [], 0.0
    for span, (loss, start, end) in zip(spans, _levels(sheet, main, spans, horizon), strict=True):
        conduits = tuple(
            Conduit(
                run,
                _length(sheet, span, run),
                result.system.piping[run].area,
                celerities[run],
                hammer.losses.runs[run].flow,
                result.system.piping[run].allowed,
            )
            for run in span.reach.runs
        )
        spots = tuple(spot for spot in result.line.spots if spot.span is span)
        xs = x, x + span.reach.length.value
        if spots:
            xs = spots[0].point.x.value, spots[-1].point.x.value
        parts.append(Part(span.reach, conduits, xs, spots, loss, start, end))
        x = xs[1]

    period = result.waves.period
    if brief.route.breaks:
        slowest = [max(p.conduits, key=lambda c: c.length.value / c.celerity.value) for p in parts]
        lengths, speeds = [each.length for each in slowest], [each.celerity for each in slowest]
        period = sheet.compute(surge.period, L=lengths, c=speeds)
    vapour = brief.vapour or take_vapour(sheet, brief.spec, brief.ends)
    levels = (None, None) if brief.route.is_surveyed else _known_levels(sheet, main, spec)
    return Course(
        main, horizon, tuple(parts), hammer.losses, period, hammer.joukowsky, vapour, *levels
    )


def _levels(
    sheet: Sheet, main: SizedMain, spans: list[Span], horizon: Horizon
) -> list[tuple[Value, Value, Value]]:
    """Each span's loss and end levels: up from a pumped outlet, or down from the highest source."""
    brief, result = main.brief, main.hydraulics
    losses = result.surges[horizon].losses
    grade, level = result.line.grades[horizon], result.line.static_levels[spans[0]]
    found: list[tuple[Value, Value, Value]] = []
    for span in reversed(spans) if brief.spec.is_pumped else spans:
        here, loss = span.reach.on(sheet), losses.reaches[span.reach]
        if _is_cut(span):
            lost = heads.difference.giving(loss.quantity)
            loss = here.compute(lost, upper=grade.starts[span], lower=grade.ends[span])
        if brief.spec.is_pumped:
            level, end = here.compute(heads.raised.named(*_START), z=level, h=loss), level
            found.insert(0, (loss, level, end))
        else:
            start, level = (
                level,
                here.compute(heads.difference.named(*_END), upper=level, lower=loss),
            )
            found.append((loss, start, level))
    return found


def _is_cut(span: Span) -> bool:
    return len(span.path) > 1


def _length(sheet: Sheet, span: Span, run: Run) -> Value:
    assert run.length is not None  # only a suction or a manifold can lack one
    if not _is_cut(span):
        return run.length
    rest = heads.difference.named("L", "Comprimento a jusante da caixa")
    return run.on(sheet).compute(rest, upper=span.points[-1].x, lower=span.points[0].x)


def _known_levels(sheet: Sheet, main: SizedMain, spec: Transient) -> tuple[Value, Value]:
    """The pipe's level at its low end, and the lowest level that it is known to reach."""
    brief, station = main.brief, main.hydraulics.station
    low_end = brief.ends.source if brief.spec.is_pumped else brief.ends.outlet_ground
    known = [station and station.site and station.site.axis, low_end, brief.lowest_level]
    levels = [level for level in known if isinstance(level, Value)]
    if not levels:
        raise refuse(
            spec.where(),
            "o estudo de transientes precisa da cota do tubo. Informe na adutora «perfil», "
            "«cota_jusante» ou «cota_minima».",
        )
    flat = sheet.compute(heads.lowest.giving(_SUPPOSED), p=levels[:1])
    return flat, min(flat, *levels, key=lambda level: level.value)
