"""The power that each pump draws, and its motor."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from memorial.catalog.motors import MARGINS
from memorial.formulas import pumps
from memorial.sizing.mains.steady import Duty
from memorial.sizing.stations.operation import Operation
from memorial.sizing.stations.pumps import PumpSet
from memorial.sizing.unit import Horizon
from memorial.spec.station import Station
from memorial.trace import Bands, Condition, Sheet, Status, Value

_NO_MOTOR = (
    "Nenhuma potência da série alcança a necessária; ofereça outras em «potencias_comerciais», ou "
    "ponha mais bombas. Fica a maior"
)
_REQUIRED = pumps.with_margin.named("P_r,op", "Potência com folga na operação", "Prop")
_ADOPTED = "P_mot", "Potência do motor adotado"
_OPERATING_MARGINS = replace(MARGINS, result=MARGINS.result.named("f_op", "Folga na operação"))


@dataclass(frozen=True)
class Load:
    """The greatest power among the operating points, with its margin."""

    power: Value
    basis: Value  # a lesser power, where its wider margin asks for more
    margin: Value
    required: Value
    needed: Value | None  # the greatest of every case of this pump, where a motor is chosen

    @property
    def has_lesser_basis(self) -> bool:
        return self.basis is not self.power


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

    @property
    def motor_in_operation(self) -> Value | None:
        """Where it was chosen anew, for the operating points."""
        return None if self.motor is self.commercial else self.motor


@dataclass(frozen=True)
class _Demand:
    """What one horizon asks of each pump."""

    flow: Value
    head: Value
    power: Value
    margin: Value
    required: Value
    load: Load | None


def pump_powers(
    sheet: Sheet,
    spec: Station,
    installed: Mapping[Horizon, PumpSet],
    duties: Mapping[Horizon, Duty],
    operations: Mapping[Horizon, Operation],
) -> dict[Horizon, PumpPower]:
    """A pump whose curve is known has one motor, for every horizon at which it works."""
    demands = {
        h: _demand(sheet.at(h), spec, each, duties[h], operations[h])
        for h, each in installed.items()
    }
    powers = {}
    for horizon, own in demands.items():
        here, pumps_at, load = sheet.at(horizon), installed[horizon], own.load
        rule = "Menor potência comercial que alcança a potência com folga"
        commercial = motor = pumps_at.motor or here.choose_at_least(
            spec.motors, own.required, rule, _NO_MOTOR
        )
        alike = [demands[h] for h, each in installed.items() if each.is_like(pumps_at)]
        if load and not pumps_at.motor:
            needs = [
                v for each in alike for v in (each.required, each.load and each.load.required) if v
            ]
            load = replace(load, needed=here.compute(pumps.greatest_power, P=needs))
            assert load.needed is not None
            rule = "Menor potência comercial que atende ao ponto de projeto e aos de operação"
            motors = [each.named(*_ADOPTED) for each in spec.motors]
            motor = here.choose_at_least(motors, load.needed, rule, _NO_MOTOR)
        _check_motor(here, motor, own.required, load)
        powers[horizon] = PumpPower(
            own.flow, own.head, own.power, own.margin, own.required, commercial, load, motor
        )
    return powers


def _demand(
    sheet: Sheet, spec: Station, installed: PumpSet, duty: Duty, operation: Operation
) -> _Demand:
    assert duty.head is not None
    flow, head = installed.share(sheet, duty.losses.flow, duty.head)
    power = sheet.compute(pumps.shaft_power, Q=flow, H=head, eta=installed.efficiency)
    margin = _margin(sheet, spec, power, MARGINS)
    required = sheet.compute(pumps.with_margin, P=power, f=margin)
    return _Demand(flow, head, power, margin, required, _load(sheet, spec, operation))


def _margin(sheet: Sheet, spec: Station, power: Value, table: Bands) -> Value:
    return sheet.at(None).take(spec.margin) if spec.margin else sheet.look_up(table, power)


def _load(sheet: Sheet, spec: Station, operation: Operation) -> Load | None:
    """The margin falls as the power rises, so a lesser power may need the larger motor."""
    if not operation.points:
        return None

    def with_margin(here: Sheet, power: Value) -> tuple[Value, Value]:
        margin = _margin(here, spec, power, _OPERATING_MARGINS)
        return margin, here.compute(_REQUIRED, P=power, f=margin)

    greatest = pumps.greatest_power.named("P_op,max", "Maior potência na operação", "Popmax")
    power = sheet.compute(greatest, P=[point.power for point in operation.points])
    neediest = max(operation.points, key=lambda p: with_margin(sheet.scratch(), p.power)[1].value)
    basis = power if neediest.power.value == power.value else neediest.power
    return Load(power, basis, *with_margin(sheet, basis), None)


def _check_motor(sheet: Sheet, motor: Value, required: Value, load: Load | None) -> None:
    """Once the pump is known, what it really draws counts, and not the design's estimate."""
    limit, status, advice = required, Status.FAIL, "O motor é menor que a potência necessária."
    if load and Condition(motor, "≥", load.power).holds:
        limit, status = load.required, Status.FAIL if motor.choice else Status.WARNING
        advice = "O motor aciona a bomba no ponto de operação, mas com folga menor que a adotada."
    elif load:
        limit, advice = load.power, "No ponto de operação a bomba sobrecarrega o motor."
    sheet.check("motor", "Potência do motor", motor, "≥", limit, otherwise=status, advice=advice)
