"""What the envelope's surge presumes of the pumps' stop or the valve's closure, and the down-surge.

Where a transient study stands in for the simple method, the same checks read the study.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from memorial.formulas import heads
from memorial.formulas import surge as formulas
from memorial.sizing import ports
from memorial.sizing.mains.envelope import Envelope, Held
from memorial.sizing.mains.examination import Examined
from memorial.sizing.mains.gravity import Root
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Path, under
from memorial.sizing.transients.design import TransientStudy
from memorial.sizing.unit import Horizon, sheet_for
from memorial.trace import Check, Condition, Sheet, Status, Trace, Value

_DOWN_SURGE = "Depressão do golpe"
_SUDDEN = "Depressão em parada instantânea"
_BY_STUDY = ", pelo estudo de transientes"
_REMEDY = (
    "O método é simplificado: recomenda-se um estudo de transientes e, se ele o confirmar, "
    "proteção por volante de inércia, válvula de alívio, reservatório hidropneumático, tanque "
    "unidirecional ou chaminé de equilíbrio."
)
_UNSOUND = "O estudo de transientes deste memorial não é conclusivo: ver as suas verificações."
_OTHER_EVENT = "O estudo deste memorial simula outra manobra, ou só parte da linha."
_BELOW_AIR = "A onda de depressão leva a pressão abaixo da atmosférica."
_SEPARATES = (
    "A onda de depressão leva a pressão até a de vapor: a coluna de água pode se separar, e a "
    "verificação da classe pressupõe proteção."
)
_DRAINS = (
    "Parte do tubo fica acima do nível estático: mesmo sem o golpe, ali a pressão é menor que a "
    "atmosférica quando a vazão cessa. A linha se esvazia, ou a coluna de água pode se separar."
)
_ONLY_IF_SLOW = "se o tempo de parada for garantido também em falta de energia."
_ONLY_BY_MICHAUD = (
    "O tubo só resiste pela fórmula de Michaud, que supõe a vazão caindo por igual. Uma válvula "
    "que fecha por igual corta quase toda a vazão no fim do curso, e dá golpe maior."
)


@dataclass(frozen=True)
class DownSurge:
    """How far the pressure can drop before it is below the air's, and before the water boils."""

    to_atmosphere: Value
    to_vapour: Value | None  # None if part of the pipe is not under pressure even at rest
    separates: bool = False
    separates_if_sudden: bool = False  # by Joukowsky's figure, on a pumped main: a power cut
    is_below_air: bool = True
    needs_sudden_stop: bool = False  # to fall below the air's, which the manoeuvre's surge doesn't


@dataclass(frozen=True)
class Closing:
    """`time` is None if the class holds an instant closure, or not even the static pressure."""

    headrooms: tuple[Value, ...]  # of its own pipes
    headroom: Value  # the column's least
    time: Value | None

    @property
    def has_headroom(self) -> bool:
        return self.headroom.value > 0


@dataclass(frozen=True)
class OpenValve:
    """A rapid closure from the flow of a valve that is not throttled."""

    flow: Root
    rise: Value
    pressure: Value
    holds: bool


def _remedy(envelope: Envelope, advice: str) -> str:
    if any(study.is_inconclusive for study in envelope.studies):
        return _UNSOUND
    return f"{advice} {_OTHER_EVENT}" if envelope.studies else advice


def _warn(sheet: Sheet, name: str, title: str, value: Value, limit: Value, advice: str) -> Check:
    return sheet.check(name, title, value, "≤", limit, otherwise=Status.WARNING, advice=advice)


def check_need_of_study(sheet: Sheet, result: Hydraulics, envelope: Envelope) -> None:
    runs, limit = result.brief.layout.runs, result.brief.spec.criteria.study_velocity
    fastest = ports.greatest(
        s[0].runs[run].velocity for s in result.fullest.values() for run in runs
    )
    if fastest.value <= limit.value:
        return
    if envelope.answer:
        title, note = (
            "Estudo de transientes",
            "A velocidade pede um estudo, e este memorial o traz.",
        )
        sheet.state("estudo_de_transientes", title, note, [fastest], Status.OK)
    else:
        title = "Velocidade que dispensa estudo de transientes"
        advice = _remedy(envelope, "Recomenda-se um estudo de transientes.")
        _warn(sheet, "estudo_de_transientes", title, fastest, sheet.take(limit), advice)


def check_rapid_manoeuvre(
    sheet: Sheet, result: Hydraulics, envelope: Envelope
) -> dict[Held, Value]:
    """Where the class holds by Michaud: a power cut keeps no schedule, nor does a valve's flow."""
    horizon, is_pumped = result.worst_horizon, result.brief.has_pump
    surge, recorded, pressures = result.surges.get(horizon), dict[Path, Value](), {}
    if not (surge and surge.michaud and envelope.is_known):
        return {}
    words = "parada instantânea" if is_pumped else "fechamento rápido"
    rapid = formulas.with_surge.named("P_J", f"Pressão máxima em {words}")
    for held in envelope.pipes:
        if (place := held.path[:1]) not in recorded:
            base = held.stresses[horizon].base.pressure
            here = under(sheet.at(horizon), place)
            recorded[place] = here.compute(rapid, p=base, Ha=surge.joukowsky)
        pressures[held] = recorded[place]
    rated = [
        (held, held.pressure if envelope.answer and held.pressure else pressure, held.allowed)
        for held, pressure in pressures.items()
        if held.allowed
    ]
    how = _BY_STUDY if envelope.answer else ""
    advice = f"O tubo só resiste {_ONLY_IF_SLOW}" if is_pumped else _ONLY_BY_MICHAUD
    advice = "O tubo não resiste." if how else advice
    if is_pumped:
        for held, pressure, allowed in rated:
            here, title = under(sheet.at(horizon), held.path), "Pressão em parada instantânea"
            _warn(here, "parada_instantanea", title + how, pressure, allowed, advice)
    elif rated:
        _, pressure, allowed = min(rated, key=lambda each: each[2].value - each[1].value)
        advice += "" if how else " " + _remedy(envelope, "Faça um estudo de transientes.")
        title = f"Pressão no fechamento{how or ' rápido'}"
        _warn(sheet, "manobra", title, pressure, allowed, advice)
    return pressures


def check_down_surge(sheet: Sheet, result: Hydraulics, envelope: Envelope) -> DownSurge | None:
    brief, line, study = result.brief, result.line, envelope.answer
    if not (result.surge_counts and brief.vapour and envelope.is_known):
        return None
    static = _least_static(sheet, result, envelope)
    drains = static.value < 0 or any(
        s.axis.value > line.static_levels[s.span].value for s in line.spots
    )
    to_vapour = None
    if not drains:
        drop = formulas.headroom.named("H_sep", "Depressão que levaria a água a vaporizar")
        to_vapour = sheet.compute(drop, P=static, p=brief.vapour.pressure)

    def parts(drop: Value) -> bool:
        return to_vapour is None or Condition(drop, ">", to_vapour).holds

    remedy, is_below_air = _remedy(envelope, _REMEDY), drains
    for horizon, surge in result.surges.items():
        here, stays_above = sheet.at(horizon), Condition(surge.rise, "≤", static).holds
        is_slow_stop = bool(surge.michaud and brief.has_pump and stays_above and not drains)
        is_below_air |= not stays_above or (is_slow_stop and surge.joukowsky.value > static.value)
        if study:
            _read_study(here, "subpressao", _DOWN_SURGE, study, horizon)
        elif drains:
            here.state("subpressao", _DOWN_SURGE, _DRAINS, [surge.rise, static])
        else:
            effect = _SEPARATES if parts(surge.rise) else _BELOW_AIR
            _warn(here, "subpressao", _DOWN_SURGE, surge.rise, static, f"{effect} {remedy}")
        if is_slow_stop and study:
            _read_study(here, "subpressao_instantanea", _SUDDEN, study, horizon)
        elif is_slow_stop:
            advice = f"A pressão só fica acima da atmosférica {_ONLY_IF_SLOW} {remedy}"
            _warn(here, "subpressao_instantanea", _SUDDEN, surge.joukowsky, static, advice)
    surges = result.surges.values()
    return DownSurge(
        static,
        to_vapour,
        separates=any(parts(each.rise) for each in surges),
        separates_if_sudden=brief.has_pump and any(parts(each.joukowsky) for each in surges),
        is_below_air=is_below_air,
        needs_sudden_stop=result.worst_surge.rise.value <= static.value,
    )


def _least_static(sheet: Sheet, result: Hydraulics, envelope: Envelope) -> Value:
    """With no survey, where the wave starts, and not at the lowest point."""
    ends, spots = result.brief.ends, result.line.spots
    what = "P_est,min", "Menor pressão estática", "Pestmin"
    if spots:
        return sheet.gather(heads.lowest.named(*what), [spot.static for spot in spots])
    if result.feeder and ends.outlet and not result.brief.spec.is_pumped:
        return sheet.compute(
            heads.pressure_at.named(*what), NP=result.line.arrival.high, z=ends.outlet
        )
    return ends.fall or envelope.pipes[0].stresses[result.worst_horizon].static


def _read_study(
    sheet: Sheet, name: str, title: str, study: TransientStudy, horizon: Horizon
) -> None:
    least = ports.least(reading.least for reading in study.readings_at(horizon))
    advice = "A pressão cai abaixo da admitida: a linha pede mais proteção."
    sheet.check(
        name, title + _BY_STUDY, least, "≥", study.limit, otherwise=Status.WARNING, advice=advice
    )


def shortest_closings(trace: Trace, column: Mapping[str, Examined]) -> dict[str, Closing]:
    """By gravity, how slowly the flow must be stopped for every class of the column to hold."""
    own = {}
    for id, each in column.items():
        if each.result.brief.spec.is_pumped or not (each.result.waves and each.envelope.is_known):
            continue
        sheet, horizon = sheet_for(trace, id), each.result.worst_horizon
        own[id] = tuple(
            under(sheet, held.path).compute(
                formulas.headroom, P=held.allowed, p=held.stresses[horizon].static
            )
            for held in each.envelope.pipes
            if held.allowed
        )
    closings, least = {}, heads.lowest.named("Δp", "Menor folga de pressão", "dp")
    for id in (id for id in own if len(own[id]) == len(column[id].envelope.pipes)):
        sheet, result, time = sheet_for(trace, id), column[id].result, None
        assert result.waves is not None
        headroom = sheet.gather(least, [each for headrooms in own.values() for each in headrooms])
        surge, period = result.worst_surge, result.waves.period
        if 0 < headroom.value < surge.joukowsky.value:
            time = sheet.compute(formulas.shortest_closing, dp=headroom, T=period, **surge.moving)
        closings[id] = Closing(own[id], headroom, time)
    return closings


def admitted_surge(result: Hydraulics, envelope: Envelope, closing: Closing | None) -> Value | None:
    """A main classed on its static pressure may be closed as fast as its class allows."""
    if result.surge_counts or not result.surges or envelope.answer:
        return None
    if closing and closing.time:
        return closing.headroom
    return result.worst_surge.joukowsky


def check_open_valves(
    trace: Trace, column: Mapping[str, Examined], flows: Mapping[str, Root]
) -> dict[str, OpenValve]:
    """`flows` has, for each end of the column that has one, the flow with its valve open."""
    every = {id: _open_rise(sheet_for(trace, id), column, flow) for id, flow in flows.items()}
    if not (rises := {id: rise for id, rise in every.items() if rise}):
        return {}
    end = max(rises, key=lambda id: rises[id].value)
    found = {}
    for id, each in column.items():
        horizon = each.result.worst_horizon
        rated = [
            (held.stresses[horizon].static, held.allowed)
            for held in each.envelope.pipes
            if held.allowed and held.stresses
        ]
        if not rated:
            continue
        static, allowed = min(rated, key=lambda pair: pair[1].value - pair[0].value)
        sheet, title = sheet_for(trace, id), "Pressão no fechamento rápido da válvula toda aberta"
        rapid = formulas.with_surge.named("P_ab", title)
        pressure = sheet.compute(rapid, p=static, Ha=rises[end])
        advice = (
            "Sem regulagem a adutora leva a sua capacidade, e um fechamento rápido passa da "
            "pressão admissível. A válvula controladora de vazão é condição do projeto."
        )
        check = _warn(sheet, "valvula_aberta", title, pressure, allowed, advice)
        found[id] = OpenValve(flows[end], rises[end], pressure, check.status is Status.OK)
    return found


def _open_rise(sheet: Sheet, column: Mapping[str, Examined], flow: Root) -> Value | None:
    pairs = [
        (c, losses.runs[run].velocity)
        for id, losses in flow.proofs.items()
        if (waves := column[id].result.waves)
        for run, c in waves.celerities.items()
    ]
    if not pairs:
        return None
    c, V = max(pairs, key=lambda pair: pair[0].value * pair[1].value)
    rise = formulas.joukowsky.named("H_ab", "Sobrepressão com a válvula toda aberta")
    return sheet.compute(rise, c=c, V=V)
