"""The power that each pump draws, and its motor."""

from dataclasses import dataclass, replace

from memorial.catalog.motors import MARGINS
from memorial.formulas import pumps
from memorial.sizing.mains.steady import Duty
from memorial.sizing.stations.operation import Operation
from memorial.sizing.stations.pumps import PumpSet
from memorial.spec.station import Station
from memorial.trace import Bands, Condition, Sheet, Status, Value

_NO_MOTOR = (
    "Nenhuma potência da série alcança a necessária; ofereça outras em «potencias_comerciais», ou "
    "ponha mais bombas. Fica a maior"
)
_ADOPTED = "P_mot", "Potência do motor adotado"
_OPERATING_MARGINS = replace(MARGINS, result=MARGINS.result.named("f_op", "Folga na operação"))


@dataclass(frozen=True)
class Load:
    """The greatest power among the operating points, with its margin."""

    power: Value
    margin: Value
    required: Value
    needed: Value | None  # the greater of this and the design point's, where a motor is chosen


@dataclass(frozen=True)
class PumpPower:
    """Of one pump. `commercial` answers to the design point; `motor` is the one adopted."""

    flow: Value
    head: Value
    power: Value
    margin: Value
    required: Value
    commercial: Value
    load: Load | None
    motor: Value


def pump_power(
    sheet: Sheet, spec: Station, installed: PumpSet, duty: Duty, operation: Operation
) -> PumpPower:
    assert duty.head is not None
    flow, head = installed.share(sheet, duty.losses.flow, duty.head)
    power = sheet.compute(pumps.shaft_power, Q=flow, H=head, eta=installed.efficiency)
    margin = _margin(sheet, spec, power, MARGINS)
    required = sheet.compute(pumps.with_margin, P=power, f=margin)
    rule = "Menor potência comercial que alcança a potência com folga"
    commercial = motor = installed.motor or sheet.choose_at_least(
        spec.motors, required, rule, _NO_MOTOR
    )

    load = _load(sheet, spec, operation, None if installed.motor else required)
    if load and load.needed:
        rule = "Menor potência comercial que atende ao ponto de projeto e aos de operação"
        motors = [each.named(*_ADOPTED) for each in spec.motors]
        motor = sheet.choose_at_least(motors, load.needed, rule, _NO_MOTOR)
    _check_motor(sheet, motor, required, load)
    return PumpPower(flow, head, power, margin, required, commercial, load, motor)


def _margin(sheet: Sheet, spec: Station, power: Value, table: Bands) -> Value:
    return sheet.at(None).take(spec.margin) if spec.margin else sheet.look_up(table, power)


def _load(
    sheet: Sheet, spec: Station, operation: Operation, at_design: Value | None
) -> Load | None:
    if not operation.points:
        return None
    greatest = pumps.greatest_power.named("P_op,max", "Maior potência na operação", "Popmax")
    power = sheet.compute(greatest, P=[point.power for point in operation.points])
    margin = _margin(sheet, spec, power, _OPERATING_MARGINS)
    with_margin = pumps.with_margin.named("P_r,op", "Potência com folga na operação", "Prop")
    required = sheet.compute(with_margin, P=power, f=margin)
    needed = at_design and sheet.compute(pumps.greatest_power, P=[at_design, required])
    return Load(power, margin, required, needed)


def _check_motor(sheet: Sheet, motor: Value, required: Value, load: Load | None) -> None:
    """Once the pump is known, what it really draws counts, and not the design's estimate."""
    limit, status, advice = required, Status.FAIL, "O motor é menor que a potência necessária."
    if load and Condition(motor, "≥", load.power).holds:
        limit, status = load.required, Status.WARNING
        advice = "O motor aciona a bomba no ponto de operação, mas com folga menor que a adotada."
    elif load:
        limit, advice = load.power, "No ponto de operação a bomba sobrecarrega o motor."
    sheet.check("motor", "Potência do motor", motor, "≥", limit, otherwise=status, advice=advice)
