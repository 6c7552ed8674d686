"""What the pumps need of their intake: NPSH and submergence."""

from dataclasses import dataclass

from memorial.formulas import heads, pumps
from memorial.sizing.mains.losses import Losses
from memorial.sizing.mains.steady import System
from memorial.sizing.stations.operation import Operation, Regime
from memorial.sizing.stations.pumps import PumpSet
from memorial.spec.station import Station
from memorial.trace import Condition, Sheet, Status, Value

_TITLE = "NPSH disponível"
_REMEDY = "Baixe o eixo da bomba, reduza as perdas na sucção ou escolha outra bomba."


@dataclass(frozen=True)
class Site:
    axis: Value
    atmosphere: Value
    vapour: Value


@dataclass(frozen=True)
class Npsh:
    regime: Regime
    flow: Value
    loss: Value | None
    available: Value
    required: Value | None
    with_margin: Value | None
    is_loss_summed: bool  # from several, which the main's annex does not add up


@dataclass(frozen=True)
class Submergence:
    least: Value
    highest_intake: Value | None  # where the spec has not placed the intake
    actual: Value | None  # where it has


def take_site(sheet: Sheet, spec: Station, system: System) -> Site | None:
    """None without the pump's axis."""
    brief = system.brief
    assert brief.vapour is not None  # a pumped main has it
    if spec.axis is None:
        return None
    axis = sheet.take(spec.axis)
    if brief.layout.suction is None:
        note = "A sucção não foi descrita: o NPSH disponível não desconta as suas perdas."
        sheet.state("perdas_na_succao", "Perdas na sucção", note, [axis])
    return Site(axis, brief.vapour.atmosphere, brief.vapour.head)


def check_npsh(
    sheet: Sheet,
    spec: Station,
    system: System,
    site: Site | None,
    installed: PumpSet,
    operation: Operation,
    lowest: Regime,
) -> tuple[Npsh, ...]:
    """At each operating point; where the normal one is unknown, at the design flow."""
    design = system.duties[sheet.horizon].losses
    if site is None:
        sheet.state("npsh", _TITLE, "Não verificado: falta a cota do eixo da bomba.", [design.flow])
        return ()
    cases: list[tuple[Regime, Losses, Value | None]] = [
        (point.regime, point.duty.losses, point.each_flow) for point in operation.points
    ]
    if operation.normal is None:
        cases.insert(0, (lowest, design, None))
    found = []
    for regime, losses, each_flow in cases:
        here, suction = regime.on(sheet), system.brief.layout.suction
        lost = losses.runs[suction] if suction else None
        loss, is_summed = (lost.total, lost.is_summed) if lost else (None, False)
        available = here.compute(
            pumps.available_npsh,
            Hatm=site.atmosphere,
            Hv=site.vapour,
            z=site.axis,
            N=regime.level,
            hs=[loss] if loss else [],
        )
        required = each_flow and installed.read(here, pumps.curve_npsh, "npsh", each_flow)
        required = required or installed.npsh
        with_margin = _judge(here, sheet.at(None), spec, available, required)
        found.append(Npsh(regime, losses.flow, loss, available, required, with_margin, is_summed))
    return tuple(found)


def _judge(
    sheet: Sheet, station: Sheet, spec: Station, available: Value, required: Value | None
) -> Value | None:
    if required is None:
        note = "Não verificado: falta o NPSH que a bomba requer nesta vazão."
        status = Status.WARNING
        if available.value <= 0:
            note, status = f"A água vaporiza antes de chegar à bomba. {_REMEDY}", Status.FAIL
        sheet.state("npsh", _TITLE, note, [available], status)
        return None
    f, h = station.take(spec.criteria.npsh_share), station.take(spec.criteria.npsh_height)
    with_margin = sheet.compute(pumps.npsh_with_margin, NPSHr=required, f=f, h=h)
    limit, status, effect = required, Status.FAIL, "A bomba cavita."
    if Condition(available, "≥", required).holds:
        limit, status, effect = with_margin, Status.WARNING, "A folga contra a cavitação é pequena."
    advice = f"{effect} {_REMEDY}"
    sheet.check("npsh", _TITLE, available, "≥", limit, otherwise=status, advice=advice)
    return with_margin


def check_submergence(
    sheet: Sheet, spec: Station, system: System, level: Value
) -> Submergence | None:
    layout = system.brief.layout
    if not (layout.suction or spec.intake):
        return None
    pipe = (layout.suction and system.piping.get(layout.suction)) or system.piping[layout.runs[0]]
    k, S0 = sheet.take(spec.criteria.submergence_bores), sheet.take(spec.criteria.submergence)
    least = sheet.compute(pumps.least_submergence, k=k, D=pipe.bore, S0=S0)
    if spec.intake is None:
        highest = heads.difference.named("z_c,max", "Cota máxima da entrada da sucção", "zcmax")
        return Submergence(least, sheet.compute(highest, upper=level, lower=least), None)
    depth = heads.difference.named("S", "Submergência")
    actual = sheet.compute(depth, upper=level, lower=sheet.take(spec.intake))
    dry = actual.value <= 0
    sheet.check(
        "submergencia",
        "Submergência",
        actual,
        "≥",
        least,
        otherwise=Status.FAIL if dry else Status.WARNING,
        advice="No nível mínimo a entrada da sucção fica fora da água."
        if dry
        else "Com pouca água sobre a entrada da sucção formam-se vórtices, que arrastam ar.",
    )
    return Submergence(least, None, actual)
