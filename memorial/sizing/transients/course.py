"""The line that is simulated, in the steady state that the event interrupts.

It runs from the last free surface, through the mains upstream, to the end of the main that is
studied. That main's distances are the line's; those upstream lie before them.
"""

from bisect import bisect_right
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

from memorial.formulas import friction, heads, surge
from memorial.formulas import transients as formulas
from memorial.problems import refuse
from memorial.sizing import ports, water
from memorial.sizing.mains.brief import Brief, Vapour, take_vapour
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Run, Stretch
from memorial.sizing.mains.losses import Losses
from memorial.sizing.mains.route import Span
from memorial.sizing.mains.steady import Spot, after_extra_loss
from memorial.sizing.transients.model import interpolate
from memorial.sizing.unit import Horizon, label_of
from memorial.spec.survey import AXIS, BreakKind
from memorial.spec.transient import FrictionModel, Transient
from memorial.trace import CENTIMETRES, Quantity, Sheet, Value

_SUPPOSED = Quantity("z", "Cota suposta do tubo", "m", CENTIMETRES)
_START = "NP_i", "Nível piezométrico inicial, a montante"
_END = "NP_f", "Nível piezométrico inicial, a jusante"
_BEYOND = heads.raised_by.named("N_v", "Nível que a linha vence na chegada")


class Placing(Enum):
    """Where the extra losses and the head's margin are spent, each with its id and its label."""

    START = "linha_baixa", "linha mais baixa"
    OUTLET = "linha_alta", "linha mais alta"
    NOWHERE = "sem_adicional", "sem a perda adicional"

    @property
    def label(self) -> str:
        return self.value[1]


@dataclass(frozen=True)
class Conduit:
    """`shear` has the steps to the decay of unsteady friction: ν, Re and B."""

    run: Run
    length: Value
    bore: Value
    area: Value
    celerity: Value
    flow: Value
    allowed: Value | None
    shear: tuple[Value, ...]


@dataclass(frozen=True, eq=False)
class Part:
    """A reach, or what is left of it below a chamber.

    Without a survey the pipe is taken as level, at `flat`, and as low as `lowest`.
    """

    main: Hydraulics
    is_upstream: bool  # of the main that is studied
    span: Span
    conduits: tuple[Conduit, ...]
    spots: tuple[Spot, ...]  # empty without a survey
    own_xs: tuple[float, float]  # in its main
    loss: Value
    start: Value
    end: Value
    drop: Value | None  # a gravity main's extra loss, which `start` comes after
    flat: Value | None
    lowest: Value | None
    offset: float = 0.0  # from its main's distances to the line's

    @property
    def reach(self) -> Stretch:
        return self.span.reach

    @property
    def xs(self) -> tuple[float, float]:
        return self.own_xs[0] + self.offset, self.own_xs[1] + self.offset

    @property
    def owner(self) -> str:
        """The label of its main, unless that is the one studied."""
        return label_of(self.main.brief.id) if self.is_upstream else ""

    @property
    def prefix(self) -> str:
        """Before a label, to say which main it is in."""
        return f"{self.owner}, " if self.owner else ""

    @property
    def is_pumped(self) -> bool:
        return self.main.brief.spec.is_pumped

    @property
    def derived_level(self) -> Value:
        """A pumped line is drawn up from its outlet, and any other down from its source."""
        return self.start if self.is_pumped else self.end

    @property
    def dips_below_flat(self) -> bool:
        return self.lowest is not self.flat

    def on(self, sheet: Sheet) -> Sheet:
        return _on(sheet, self.main, self.is_upstream)

    @cached_property
    def profile(self) -> tuple[list[float], list[float]]:
        """The line's distances, and the pipe's levels there."""
        if self.flat:
            return list(self.xs), [self.flat.value] * 2
        return [s.point.x.value + self.offset for s in self.spots], [
            s.axis.value for s in self.spots
        ]

    def axis(self, x: float) -> float:
        return interpolate(*self.profile, x)

    def axis_at(self, sheet: Sheet, x: Value) -> Value:
        """`x` is a distance in its main."""
        if self.flat:
            return self.flat
        index = bisect_right(self.profile[0], x.value + self.offset)
        index = min(max(index, 1), len(self.spots) - 1)
        before, after = self.spots[index - 1], self.spots[index]
        for spot in (before, after):
            if spot.point.x.value == x.value:
                return spot.axis
        between = heads.level_between.named(AXIS.symbol, AXIS.description)
        ends = {"z1": before.axis, "z2": after.axis, "x1": before.point.x, "x2": after.point.x}
        return sheet.compute(between, x=x, **ends)

    def named(self, x: Value) -> str:
        """A place in its main, for a sentence."""
        brief = self.main.brief
        whose = f" de {label_of(brief.id)}" if self.is_upstream else ""
        if brief.route.is_surveyed:
            return f"na estaca {brief.route.station(x)}{whose}"
        return (
            f"a {x.spelled()} do início{whose}" if x.value else f"no início{whose or ' da linha'}"
        )


@dataclass(frozen=True)
class Course:
    """`is_partial` says that the column has more than is simulated: a branch, a main upstream."""

    main: Hydraulics
    horizon: Horizon
    parts: tuple[Part, ...]
    losses: Losses
    period: Value
    joukowsky: Value
    vapour: Vapour
    is_partial: bool
    outlet: Value | None  # the level beyond the line, with whatever is spent there
    margin: Value | None  # of the pumps' head, if it is spent at the outlet

    @property
    def conduits(self) -> list[Conduit]:
        return [conduit for part in self.parts for conduit in part.conduits]

    @property
    def first_own(self) -> int:
        return next(index for index, part in enumerate(self.parts) if not part.is_upstream)

    @property
    def own(self) -> tuple[Part, ...]:
        return self.parts[self.first_own :]

    @property
    def xs(self) -> tuple[float, float]:
        return self.parts[0].xs[0], self.parts[-1].xs[1]

    @property
    def follows_break(self) -> bool:
        return bool(self.parts[0].span.opened_by)

    @property
    def is_surveyed(self) -> bool:
        return all(part.spots for part in self.parts)

    @property
    def has_survey(self) -> bool:
        """Of any part."""
        return any(part.spots for part in self.parts)

    @property
    def flat_parts(self) -> list[Part]:
        """The first of each main that has no survey."""
        firsts: dict[Value, Part] = {}
        for part in self.parts:
            if part.flat:
                firsts.setdefault(part.flat, part)
        return list(firsts.values())

    @property
    def parts_as_derived(self) -> list[Part]:
        """In the order in which each level follows from another."""
        pumped = [part for part in self.parts if part.is_pumped]
        return [*(part for part in self.parts if not part.is_pumped), *reversed(pumped)]

    @property
    def first_main(self) -> Brief:
        return self.parts[0].main.brief

    @property
    def starts_at_high_source(self) -> bool:
        first = self.first_main
        return not first.spec.is_pumped and first.ends.source_high is not first.ends.source

    @property
    def has_drop(self) -> bool:
        return any(part.drop for part in self.parts)

    @property
    def has_extra_loss(self) -> bool:
        return any(part.main.brief.layout.extra_loss for part in self.parts)

    @property
    def own_period(self) -> Value | None:
        """Where it is not the main's."""
        return None if self.main.waves and self.period is self.main.waves.period else self.period

    @property
    def shear_steps(self) -> tuple[Value, ...]:
        """The first pipe's Re and B; none with steady friction."""
        return self.conduits[0].shear[1:]

    @property
    def axes(self) -> list[Value]:
        found = (z for p in self.parts for z in (p.flat, *(spot.axis for spot in p.spots)) if z)
        return list(dict.fromkeys(found))

    def part_at(self, x: float) -> int:
        """Among those of the main that is studied."""
        own = range(self.first_own, len(self.parts))
        return next((index for index in own if x <= self.parts[index].xs[1]), own[-1])

    def named(self, x: Value) -> str:
        return self.parts[-1].named(x)


def take_course(
    sheet: Sheet,
    main: Hydraulics,
    spec: Transient,
    horizon: Horizon,
    state: int = 0,
    placing: Placing | None = None,
) -> Course:
    """At the flow of that horizon's surge, or at another `state` of its `fullest`.

    With no `placing`, any extra losses that this state has are at the start.
    """
    brief = main.brief
    _refuse_unknown(main, spec)
    mains = simulated_mains(main)
    is_cut = bool(mains[0].feeder and not mains[0].brief.route.breaks)
    states = [steady_state(each, horizon, state, placing) for each in mains]
    if placing is Placing.NOWHERE:
        states = [
            _cleared(_on(sheet, each, each is not main), each, horizon, losses.flow)
            for each, losses in zip(mains, states, strict=True)
        ]

    outlet, margin, is_raised = brief.ends.outlet, None, placing is Placing.OUTLET
    if is_raised and outlet:
        margin = unspent_margin(main, horizon)
        moved = states[-1:] if brief.spec.is_pumped else states
        if spent := [each for each in (*(losses.extra for losses in moved), margin) if each]:
            outlet = sheet.compute(_BEYOND, z=outlet, h=spent)

    parts: list[Part] = []
    for each, losses in zip(mains, states, strict=True):
        anchor = outlet if each.brief.spec.is_pumped else parts[-1].end if parts else None
        drop = None if is_raised or each.brief.spec.is_pumped else losses.extra
        own = _parts(sheet, each, each is not main, spec, losses, anchor, drop)
        gap = own[0].own_xs[0] - parts[-1].xs[1] if parts else 0
        parts = [*(replace(part, offset=part.offset + gap) for part in parts), *own]

    assert main.waves is not None
    period = main.waves.period
    if brief.route.breaks or brief.feeder or brief.is_continued:
        slowest = [max(p.conduits, key=lambda c: c.length.value / c.celerity.value) for p in parts]
        lengths, speeds = [each.length for each in slowest], [each.celerity for each in slowest]
        period = sheet.compute(surge.period, L=lengths, c=speeds)
    vapour = brief.vapour or take_vapour(sheet, brief.spec, brief.ends)
    joukowsky, is_partial = main.surges[horizon].joukowsky, is_cut or main.has_branches
    return Course(
        main, horizon, tuple(parts), losses, period, joukowsky, vapour, is_partial, outlet, margin
    )


def simulated_mains(main: Hydraulics) -> list[Hydraulics]:
    mains = [main]
    while (upper := mains[0].feeder) and not mains[0].brief.route.breaks and _is_known(upper):
        mains.insert(0, upper)
    return mains


def steady_state(main: Hydraulics, horizon: Horizon, state: int, placing: Placing | None) -> Losses:
    """An extra loss that is placed holds the pumps back."""
    own = main.brief.like(horizon)
    if placing in (Placing.START, Placing.OUTLET) and own in main.hindered:
        return main.hindered[own]
    return main.fullest[own][min(state, len(main.fullest[own]) - 1)]


def _cleared(sheet: Sheet, main: Hydraulics, horizon: Horizon, flow: Value) -> Losses:
    here, brief = sheet.part("regime"), main.brief
    return main.system.duty(here, flow, brief.like(horizon), brief.ends.fall, is_clear=True).losses


def unspent_margin(main: Hydraulics, horizon: Horizon) -> Value | None:
    """A pump that is still to be chosen may give it all; one that is known gives its curve."""
    if main.station and main.station.pumps[horizon].curve:
        return None
    return main.system.duties[horizon].margin


def _on(sheet: Sheet, main: Hydraulics, is_upstream: bool) -> Sheet:
    return sheet.part(main.brief.id, label_of(main.brief.id)) if is_upstream else sheet


def _ends_in_valve(main: Hydraulics) -> bool:
    breaks = main.brief.route.breaks
    return bool(breaks) and breaks[-1].spec.kind is BreakKind.VALVE


def _is_known(main: Hydraulics) -> bool:
    return bool(main.waves and (main.line.spots or main.lowest)) and not _ends_in_valve(main)


def _refuse_unknown(main: Hydraulics, spec: Transient) -> None:
    if main.waves is None:
        raise refuse(
            spec.where(),
            "o estudo de transientes precisa da celeridade de todos os trechos. Informe em cada um "
            "«material», ou «espessura» e «k_allievi».",
        )
    if _ends_in_valve(main):
        raise refuse(
            main.brief.route.breaks[-1].spec.where(),
            "o estudo de transientes não simula a válvula redutora, cuja resposta depende do "
            "fabricante. Use uma caixa de quebra de pressão, ou retire «transiente».",
        )
    if not _is_known(main):
        raise refuse(
            spec.where(),
            "o estudo de transientes precisa da cota do tubo. Informe na adutora «perfil», "
            "«cota_jusante» ou «cota_minima».",
        )


def _parts(
    study: Sheet,
    main: Hydraulics,
    is_upstream: bool,
    spec: Transient,
    losses: Losses,
    anchor: Value | None,
    drop: Value | None,
) -> list[Part]:
    """Of one main, from its last chamber, which stops the waves."""
    sheet, spans = _on(study, main, is_upstream), list(main.brief.route.spans)
    spans = spans[max((i for i, span in enumerate(spans) if span.opened_by), default=0) :]
    flat, lowest = (None, None) if main.line.spots else _known_levels(sheet, main)
    is_unsteady = spec.friction is FrictionModel.UNSTEADY
    nu = is_unsteady and (main.brief.layout.viscosity or water.viscosity(sheet, main.brief.spec))
    parts, x = [], 0.0
    for span, levels in zip(spans, _levels(sheet, main, spans, losses, anchor, drop), strict=True):
        conduits = tuple(
            _conduit(sheet, main, span, run, losses, nu or None) for run in span.reach.runs
        )
        spots = tuple(spot for spot in main.line.spots if spot.span is span)
        xs = x, x + span.reach.length.value
        if spots:
            xs = spots[0].point.x.value, spots[-1].point.x.value
        parts.append(
            Part(main, is_upstream, span, conduits, spots, xs, *levels, drop, flat, lowest)
        )
        x, drop = xs[1], None
    return parts


def _conduit(
    sheet: Sheet, main: Hydraulics, span: Span, run: Run, losses: Losses, viscosity: Value | None
) -> Conduit:
    assert main.waves and run.length  # only a suction or a manifold can lack a length
    here, pipe, length, lost = run.on(sheet), main.system.piping[run], run.length, losses.runs[run]
    if _is_cut(span):
        rest = heads.difference.named("L", "Comprimento a jusante da caixa")
        length = here.compute(rest, upper=span.points[-1].x, lower=span.points[0].x)
    shear: tuple[Value, ...] = ()
    if viscosity:
        Re = here.compute(friction.reynolds, V=lost.velocity, D=pipe.bore, nu=viscosity)
        shear = viscosity, Re, here.compute(formulas.shear_decay, Re=Re)
    celerity = main.waves.celerities[run]
    return Conduit(run, length, pipe.bore, pipe.area, celerity, lost.flow, pipe.allowed, shear)


def _levels(
    sheet: Sheet,
    main: Hydraulics,
    spans: list[Span],
    losses: Losses,
    anchor: Value | None,
    drop: Value | None,
) -> list[tuple[Value, Value, Value]]:
    """Each span's loss and end levels: up from a pumped outlet, or down from the highest source."""
    brief, level = main.brief, anchor or main.line.static_levels[spans[0]]
    level = after_extra_loss(sheet, level, drop) if drop else level
    found: list[tuple[Value, Value, Value]] = []
    for span in reversed(spans) if brief.spec.is_pumped else spans:
        here, loss = span.reach.on(sheet), losses.reaches[span.reach]
        if _is_cut(span):
            x0, x1 = brief.route.ends[span.reach]
            J = here.compute(heads.piezometric_slope, h=loss, x0=x0, x1=x1)
            ends = {"x0": span.points[0].x, "x1": span.points[-1].x}
            loss = here.compute(heads.loss_between.giving(loss.quantity), J=J, **ends)
        if brief.spec.is_pumped:
            level, end = here.compute(heads.raised.named(*_START), z=level, h=loss), level
            found.insert(0, (loss, level, end))
        else:
            start = level
            level = here.compute(heads.difference.named(*_END), upper=start, lower=loss)
            found.append((loss, start, level))
    return found


def _is_cut(span: Span) -> bool:
    return len(span.path) > 1


def _known_levels(sheet: Sheet, main: Hydraulics) -> tuple[Value, Value]:
    """The pipe's level at its low end, and the lowest level that it is known to reach."""
    brief, station = main.brief, main.station
    assert main.lowest is not None
    low_end = brief.ends.source if brief.spec.is_pumped else brief.ends.outlet_ground
    axis = station.site.axis if station and station.site else None
    flat = sheet.compute(heads.lowest.giving(_SUPPOSED), p=[axis or low_end or main.lowest])
    return flat, ports.least((flat, main.lowest))
