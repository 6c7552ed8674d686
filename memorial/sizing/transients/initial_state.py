"""Taking a study's course from its mains: the pipes, flows and levels before the event."""

from dataclasses import replace

from memorial.formulas import friction, heads, surge
from memorial.formulas import transients as formulas
from memorial.problems import refuse
from memorial.sizing import ports, water
from memorial.sizing.mains.brief import take_vapour
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Run
from memorial.sizing.mains.losses import Losses
from memorial.sizing.mains.route import Span
from memorial.sizing.mains.steady import after_extra_loss
from memorial.sizing.transients.course import Conduit, Course, Part, Placing, sheet_of
from memorial.sizing.unit import Horizon
from memorial.spec.survey import BreakKind
from memorial.spec.transient import FrictionModel, Transient
from memorial.trace import CENTIMETRES, Quantity, Sheet, Value

_SUPPOSED = Quantity("z", "Cota suposta do tubo", "m", CENTIMETRES)
_START = "NP_i", "Nível piezométrico inicial, a montante"
_END = "NP_f", "Nível piezométrico inicial, a jusante"
_BEYOND = heads.raised_by.named("N_v", "Nível que a linha vence na chegada")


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
            _cleared(sheet_of(sheet, each, each is not main), each, horizon, losses.flow)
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
    sheet, spans = sheet_of(study, main, is_upstream), list(main.brief.route.spans)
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
