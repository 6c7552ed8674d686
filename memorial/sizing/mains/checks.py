"""The checks that every main gets: diameter, velocity, class and down-surge."""

from dataclasses import dataclass

from memorial.formulas import heads
from memorial.formulas import surge as formulas
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.surge import moving_columns
from memorial.sizing.warmth import check_warmth
from memorial.spec.mains import Main
from memorial.spec.transient import Event
from memorial.trace import Check, Condition, Sheet, Status, Value

_DOWN_SURGE = "Depressão do golpe"
_REMEDY = (
    "O método é simplificado: recomenda-se um estudo de transientes e, se ele o confirmar, "
    "proteção por volante de inércia, válvula de alívio, reservatório hidropneumático ou chaminé "
    "de equilíbrio."
)
_STUDIED = "Prevalece o estudo de transientes deste memorial."
_OTHER_EVENT = "O estudo deste memorial simula outra manobra."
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


@dataclass(frozen=True)
class DownSurge:
    """How far the pressure can drop before it is below the air's, and before the water boils."""

    to_atmosphere: Value
    to_vapour: Value | None  # None if the pipe is not under pressure even at rest
    separates: bool = False
    separates_if_sudden: bool = False  # by Joukowsky's figure, on a pumped main: a power cut
    warnings: tuple[Check, ...] = ()  # those that a transient study may answer


@dataclass(frozen=True)
class Closing:
    """`time` is None if the class holds an instant closure, or not even the static pressure."""

    headrooms: tuple[Value, ...]
    headroom: Value
    time: Value | None


def check_diameters(sheet: Sheet, result: Hydraulics, least_bore: Value) -> None:
    for reach in result.system.brief.layout.reaches:
        if len(reach.runs) == 1:
            pipe = result.system.piping[reach.runs[0]]
            why = "Não há tubo maior entre as opções." if pipe.size.choice else "O tubo foi fixado."
            reach.on(sheet).check(
                "diametro",
                "Diâmetro interno",
                pipe.bore,
                "≥",
                least_bore,
                otherwise=Status.WARNING,
                advice=f"O diâmetro interno é menor que o calculado. {why}",
            )


def check_velocities(sheet: Sheet, result: Hydraulics) -> None:
    brief, velocities = result.system.brief, []
    for horizon, duty in result.system.duties.items():
        for run in brief.layout.runs:
            here, V = run.on(sheet.at(horizon)), duty.losses.runs[run].velocity
            velocities.append(V)
            here.check(
                "velocidade_minima",
                "Velocidade mínima",
                V,
                "≥",
                brief.least_velocity,
                otherwise=Status.WARNING,
                advice="A velocidade baixa favorece o depósito de sedimentos e o acúmulo de ar.",
            )
            here.check(
                "velocidade_maxima",
                "Velocidade máxima",
                V,
                "≤",
                brief.greatest_velocity,
                otherwise=Status.WARNING,
                advice="A velocidade alta agrava a perda de carga e o golpe de aríete.",
            )
    for surge in result.surges.values():  # the pumps may deliver more than the design flow
        velocities += [surge.losses.runs[run].velocity for run in brief.layout.runs]
    fastest, limit = max(velocities, key=lambda V: V.value), brief.spec.criteria.study_velocity
    if fastest.value > limit.value and not is_studied(brief.spec):
        sheet.check(
            "estudo_de_transientes",
            "Velocidade que dispensa estudo de transientes",
            fastest,
            "≤",
            sheet.take(limit),
            otherwise=Status.WARNING,
            advice=_unstudied(brief.spec, "Recomenda-se um estudo de transientes."),
        )


def check_classes(sheet: Sheet, result: Hydraulics) -> None:
    brief, title = result.system.brief, "Pressão de serviço"
    for reach in brief.layout.reaches:
        for run in reach.runs:
            pipe = result.system.piping[run]
            if pipe.allowed is None or not result.stresses.by_reach:
                lack = (
                    "a cota mais baixa do tubo" if pipe.allowed else "a pressão admissível do tubo"
                )
                run.on(sheet).state("classe", title, f"Não verificada: falta {lack}.", [pipe.bore])
                continue
            for horizon, stresses in result.stresses.by_reach.items():
                here, service = run.on(sheet.at(horizon)), stresses[reach].service
                if service.value < 0:
                    note = "Não verificada: o trecho fica todo acima da linha piezométrica."
                    here.state("classe", title, note, [service, pipe.allowed])
                    continue
                advice = "O tubo não resiste à pressão: adote classe ou material mais forte."
                here.check("classe", title, service, "≤", pipe.allowed, advice=advice)
    if result.waves is None and (brief.spec.is_pumped or result.stresses.by_reach):
        note = (
            "Não calculado: falta a espessura da parede ou o coeficiente de Allievi de algum "
            "trecho. A classe foi verificada sem o golpe."
        )
        sheet.state("golpe", "Golpe de aríete", note, [brief.design_flow])
    if not brief.route.is_surveyed:
        note = (
            "Sem levantamento do perfil, as pressões nos pontos baixos e altos não foram "
            "verificadas."
        )
        sheet.state("perfil", "Pressões ao longo da linha", note, [brief.layout.length])


def check_temperatures(sheet: Sheet, result: Hydraulics) -> None:
    """Plastics lose strength in warm water."""
    spec = result.system.brief.spec
    for run in result.system.brief.layout.runs:
        warmest = run.spec.material and run.spec.material.warmest
        if warmest and spec.temperature.number > warmest and not run.derating:
            check_warmth(run.on(sheet), sheet.take(spec.temperature), warmest)


def check_power_cut(sheet: Sheet, result: Hydraulics) -> dict[str, Value]:
    """A power cut keeps no schedule: warn where the class holds only if the stop is slow."""
    horizon, brief = result.worst_horizon, result.system.brief
    surge, pressures = result.surges.get(horizon), {}
    if not (surge and surge.michaud and brief.spec.is_pumped):
        return {}
    for reach, stress in result.stresses.by_reach[horizon].items():
        rapid = formulas.with_surge.named("P_J", "Pressão máxima em parada instantânea")
        pressure = reach.on(sheet.at(horizon)).compute(rapid, p=stress.base, Ha=surge.joukowsky)
        pressures[reach.id] = pressure
        for run in reach.runs:
            if allowed := result.system.piping[run].allowed:
                run.on(sheet.at(horizon)).check(
                    "parada_instantanea",
                    "Pressão em parada instantânea",
                    pressure,
                    "≤",
                    allowed,
                    otherwise=Status.WARNING,
                    advice=f"O tubo só resiste {_ONLY_IF_SLOW}",
                )
    return pressures


def check_down_surge(sheet: Sheet, result: Hydraulics) -> DownSurge | None:
    brief, spots = result.system.brief, result.line.spots
    if not (result.surge_counts and brief.vapour and result.stresses.by_reach):
        return None
    if spots:
        least = heads.lowest.named("P_est,min", "Menor pressão estática", "Pestmin")
        static = sheet.gather(least, [spot.static for spot in spots])
    else:
        stress = next(iter(result.stresses.by_reach[result.worst_horizon].values()))
        static = brief.ends.fall or stress.static  # where the wave starts, not at the lowest point
    if static.value < 0:
        for horizon, surge in result.surges.items():
            sheet.at(horizon).state("subpressao", _DOWN_SURGE, _DRAINS, [surge.rise, static])
        return DownSurge(static, None)
    drop = formulas.headroom.named("H_sep", "Depressão que levaria a água a vaporizar")
    to_vapour = sheet.compute(drop, P=static, p=brief.vapour.pressure)
    remedy = _STUDIED if is_studied(brief.spec) else _unstudied(brief.spec, _REMEDY)
    verdicts = []
    separates = {h: Condition(s.rise, ">", to_vapour).holds for h, s in result.surges.items()}
    for horizon, surge in result.surges.items():
        effect = _SEPARATES if separates[horizon] else _BELOW_AIR
        verdict = sheet.at(horizon).check(
            "subpressao",
            _DOWN_SURGE,
            surge.rise,
            "≤",
            static,
            otherwise=Status.WARNING,
            advice=f"{effect} {remedy}",
        )
        if surge.michaud and brief.spec.is_pumped and verdict.status is Status.OK:
            verdict = sheet.at(horizon).check(
                "subpressao_instantanea",
                "Depressão em parada instantânea",
                surge.joukowsky,
                "≤",
                static,
                otherwise=Status.WARNING,
                advice=f"A pressão só fica acima da atmosférica {_ONLY_IF_SLOW} {remedy}",
            )
        verdicts.append(verdict)
    warnings = tuple(each for each in verdicts if each.status is not Status.OK)
    sudden = any(Condition(s.joukowsky, ">", to_vapour).holds for s in result.surges.values())
    return DownSurge(
        static, to_vapour, any(separates.values()), sudden and brief.spec.is_pumped, warnings
    )


def is_studied(spec: Main) -> bool:
    """A study of a valve's closure says nothing of a pump's stop, nor of a quicker closure."""
    if spec.transient is None:
        return False
    if spec.is_pumped:
        return spec.transient.event is not Event.CLOSURE
    simulated, stated = spec.transient.closing_time, spec.surge.time
    return not (simulated and stated and simulated.value > stated.value)


def _unstudied(spec: Main, advice: str) -> str:
    return f"{advice} {_OTHER_EVENT}" if spec.transient else advice


def shortest_closing(sheet: Sheet, result: Hydraulics) -> Closing | None:
    """How slowly a gravity main's valve must close for the class to hold."""
    horizon, system = result.worst_horizon, result.system
    if system.brief.spec.is_pumped or not (result.waves and result.stresses.by_reach):
        return None
    headrooms = tuple(
        run.on(sheet).compute(formulas.headroom, P=allowed, p=stress.static)
        for reach, stress in result.stresses.by_reach[horizon].items()
        for run in reach.runs
        if (allowed := system.piping[run].allowed)
    )
    if len(headrooms) < len(system.piping):
        return None
    headroom = sheet.gather(heads.lowest.named("Δp", "Menor folga de pressão", "dp"), headrooms)
    surge = result.surges[horizon]
    if not 0 < headroom.value < surge.joukowsky.value:
        return Closing(headrooms, headroom, None)
    columns = moving_columns(system, surge.losses)
    time = sheet.compute(formulas.shortest_closing, dp=headroom, T=result.waves.period, **columns)
    return Closing(headrooms, headroom, time)
