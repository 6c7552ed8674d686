"""The checks that every main gets: diameter, velocity and class."""

from collections.abc import Mapping
from dataclasses import dataclass

from memorial.formulas import heads, pumps
from memorial.sizing import ports
from memorial.sizing.mains.cases import Case
from memorial.sizing.mains.envelope import Envelope, Held
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Run, under
from memorial.sizing.mains.picks import NO_GRADE, Pick
from memorial.sizing.unit import sheet_for
from memorial.sizing.warmth import check_warmth
from memorial.trace import Condition, Sheet, Status, Trace, Value

_OPERATING = heads.highest.named("P_din,op", "Maior pressão dinâmica na operação", "Pdinop")
_ALLOWED_AT_SOURCE = heads.same_level.giving(pumps.allowed_shutoff_head.result)
_ROUNDING = 1.0  # mm: by how much a maker's figures may disagree
_MORE = "Não há tubo maior entre as opções: ofereça outros em «material», «diametros» ou «tubos»."


def check_diameters(sheet: Sheet, result: Hydraulics, least_bore: Value) -> None:
    """The engineer may pin a narrower pipe; a choice that finds none wide enough has failed."""
    for reach in result.brief.layout.reaches:
        if len(reach.runs) == 1:
            pipe = result.system.piping[reach.runs[0]]
            why = _MORE if pipe.size.choice else "O tubo foi fixado."
            reach.on(sheet).check(
                "diametro",
                "Diâmetro interno",
                pipe.bore,
                "≥",
                least_bore,
                otherwise=Status.FAIL if pipe.size.choice else Status.WARNING,
                advice=f"O diâmetro interno é menor que o calculado. {why}",
            )


def check_choice(sheet: Sheet, result: Hydraulics, picks: Mapping[Run, Pick]) -> None:
    """By gravity, where the head alone gives the diameter."""
    for run in result.brief.layout.runs:
        if run in picks and picks[run].is_too_fast:
            note = f"Nenhum diâmetro respeita a velocidade máxima. {_MORE}"
            basis = [result.system.piping[run].bore, result.brief.greatest_velocity]
            run.on(sheet).state("diametro", "Diâmetro interno", note, basis, Status.FAIL)


def check_dimensions(sheet: Sheet, result: Hydraulics) -> None:
    """A typed dimension keeps the catalogue's rating, so it must fit the catalogue's pipe."""
    for run, laid in result.system.piping.items():
        listed, outside, wall = laid.pipe.listed, laid.outside, laid.wall
        if not (listed and listed.wall and outside and wall and laid.rating):
            continue
        note = ""
        if laid.bore.value + 2 * wall.value > outside.value + _ROUNDING:
            note = "O diâmetro interno informado não cabe no externo, com a parede desta classe."
        elif wall.value < listed.wall.value - 0.05 and not laid.rating.where:
            note = "A parede informada é mais fina que a da classe cuja pressão admissível se usou."
        if note:
            basis = [laid.bore, wall, outside]
            run.on(sheet).state("dimensoes", "Dimensões do tubo", f"{note} Confira-as.", basis)


def check_velocities(sheet: Sheet, result: Hydraulics) -> None:
    brief = result.brief
    for horizon, duty in result.system.duties.items():
        for run in brief.layout.runs:
            here, V = run.on(sheet.at(horizon)), duty.losses.runs[run].velocity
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


def check_classes(sheet: Sheet, result: Hydraulics, envelope: Envelope) -> None:
    brief = result.brief
    for held in envelope.all_pipes:
        _check_class(under(sheet, held.path), result, held)
    if result.waves is None and (brief.has_pump or envelope.is_known):
        note = (
            "Não calculado: falta a espessura da parede ou o coeficiente de Allievi de algum "
            "trecho. A classe foi verificada sem o golpe."
        )
        sheet.state("golpe", "Golpe de aríete", note, [brief.design_flow])
    elif result.waves and result.waves.unknown:
        note = (
            "Incompleto: falta a celeridade de outra adutora da mesma coluna de água. O período e "
            "o golpe podem ser maiores."
        )
        sheet.state("golpe", "Golpe de aríete", note, [result.waves.period])
    if not brief.route.is_surveyed:
        note = (
            "Sem levantamento do perfil, as pressões nos pontos baixos e altos não foram "
            "verificadas."
        )
        sheet.state("perfil", "Pressões ao longo da linha", note, [brief.layout.length])


def _check_class(sheet: Sheet, result: Hydraulics, held: Held) -> None:
    title, allowed = "Pressão de serviço", held.allowed
    pipe = result.system.piping[held.run or result.brief.layout.runs[0]]
    if allowed is None or not held.stresses:
        lack = "a cota mais baixa do tubo" if allowed else "a pressão admissível do tubo"
        sheet.state("classe", title, f"Não verificada: falta {lack}.", [pipe.bore])
        return
    is_chosen = held.run and (pipe.size.choice or (pipe.rating and pipe.rating.choice))
    remedy = (
        f"não há classe maior; {NO_GRADE}" if is_chosen else "adote classe ou material mais forte"
    )
    for horizon, stress in held.stresses.items():
        here = sheet.at(horizon)
        if stress.service.value < 0:
            note = "Não verificada: o trecho fica todo acima da linha piezométrica."
            here.state("classe", title, note, [stress.service, allowed])
        else:
            advice = f"O tubo não resiste à pressão: {remedy}."
            here.check("classe", title, stress.service, "≤", allowed, advice=advice)


def check_operating_pressure(trace: Trace, result: Hydraulics, envelope: Envelope) -> None:
    """The station's annex repeats its own case of the envelope, where there is least to spare."""
    for horizon in result.station.stages if result.station else ():
        assert result.station is not None
        rated = [
            (load.pressure, held.allowed, held.label)
            for held in envelope.pipes
            if held.allowed and (load := held.stresses[horizon].of(Case.OPERATING))
        ]
        if rated:
            met, allowed, label = min(rated, key=lambda each: each[1].value - each[0].value)
            here = sheet_for(trace, result.station.id).at(horizon)
            here.check(
                "pressao_de_operacao",
                "Pressão na adutora, em operação",
                here.compute(_OPERATING, p=[met]),
                "≤",
                allowed,
                advice=f"O tubo ({label}) não resiste à pressão que a bomba impõe.",
            )


@dataclass(frozen=True)
class Limits:
    """What the classes leave for what was not computed. The annex states them as conditions."""

    lowest_level: Value | None  # of a pipe with no survey
    shut_off_head: Value | None


def state_limits(sheet: Sheet, result: Hydraulics, envelope: Envelope) -> Limits:
    rated = [
        (held.allowed, held.floor, held)
        for held in envelope.pipes
        if held.allowed and held.floor and held.stresses
    ]
    lowest = head = None
    if not result.line.spots and (reaches := [each for each in rated if each[2].reach]):
        allowed, _, held = min(reaches, key=lambda each: each[0].value)
        level = held.stresses[held.horizon].governing.level
        lowest = sheet.compute(heads.lowest_safe_level, NP=level, P=allowed)
    shut_off = envelope.shut_off
    if shut_off and rated and (shut_off.lacks_curve or shut_off.is_floor or shut_off.is_waived):
        allowed, floor, _ = min(rated, key=lambda each: each[0].value + each[1].value)
        if floor is shut_off.source:
            head = sheet.compute(_ALLOWED_AT_SOURCE, z=allowed)
        else:
            head = sheet.compute(pumps.allowed_shutoff_head, P=allowed, z=floor, N=shut_off.source)
    _check_shut_off(sheet, result, envelope, head)
    return Limits(lowest, head)


def _check_shut_off(
    sheet: Sheet, result: Hydraulics, envelope: Envelope, head: Value | None
) -> None:
    """No pump gives less at zero flow than it does at work."""
    shut_off, title = envelope.shut_off, "Altura das bombas com vazão nula"
    if shut_off is None:
        return
    working = [duty.head for duty in result.system.duties.values() if duty.head]
    highest = max(working, key=lambda value: value.value)
    if head and not Condition(highest, "≤", head).holds:
        advice = (
            "Com um registro fechado, a tubulação não resiste nem à altura de projeto, e a de "
            "vazão nula é maior. Adote classe mais forte, ou válvula de alívio no ponto baixo."
        )
        sheet.check(
            "vazao_nula", title, highest, "≤", head, otherwise=Status.WARNING, advice=advice
        )
    elif shut_off.is_floor and not shut_off.is_waived:
        note = (
            "A curva da bomba não chega à vazão nula: usou-se a sua maior altura, e a real é "
            "maior. Complete a curva."
        )
        sheet.state("vazao_nula", title, note, shut_off.levels.values())


def check_shared_inlet(sheet: Sheet, result: Hydraulics) -> None:
    """Each branch is solved with the others at their design flows, which a pump does not keep."""
    stages = result.station.stages.values() if result.station and result.has_branches else ()
    if not (flows := [point.flow for stage in stages for point in stage.operation.points]):
        return
    advice = (
        "Os outros ramais da coluna foram verificados com esta bomba na vazão de projeto, e ela, "
        "com eles nas suas. Sem regulagem ela lhes tira carga, e pode cavitar: a válvula "
        "controladora de vazão é condição do projeto."
    )
    sheet.check(
        "operacao_conjunta",
        "Vazão da bomba que divide a adutora com outros ramais",
        ports.greatest(flows),
        "≤",
        result.brief.design_flow,
        otherwise=Status.WARNING,
        advice=advice,
    )


def check_temperatures(sheet: Sheet, result: Hydraulics) -> None:
    """Plastics lose strength in warm water."""
    spec = result.system.brief.spec
    for run in result.system.brief.layout.piped_runs:
        warmest = run.spec.material and run.spec.material.warmest
        if warmest and spec.temperature.number > warmest and not run.derating:
            check_warmth(run.on(sheet), sheet.take(spec.temperature), warmest)
