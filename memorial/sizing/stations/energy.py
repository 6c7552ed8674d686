"""The hours that a station runs, and the energy that it draws in a year."""

from dataclasses import dataclass

from memorial.formulas import demand, economy, pumps
from memorial.sizing.mains.brief import Brief
from memorial.sizing.mains.steady import System
from memorial.sizing.stations.operation import OperatingPoint
from memorial.sizing.stations.pumps import PumpSet
from memorial.trace import Sheet, Value
from memorial.trace.record import ancestry

_OF_FLOW = economy.yearly_volume_of_flow.named("V_ano")
_OF_PEOPLE = economy.yearly_volume.named("V_ano")


@dataclass(frozen=True)
class Energy:
    from_demand: bool  # whether the volume is that of the mean consumption
    volume: Value
    head: Value
    efficiency: Value
    energy: Value


def yearly_energy(
    sheet: Sheet, system: System, installed: PumpSet, point: OperatingPoint | None, hours: Value
) -> Energy:
    """At the operating point where it is known, else at the design point."""
    duty = system.duties[sheet.horizon]
    head, eta = point.head if point else duty.head, installed.efficiency
    assert head is not None
    if point and installed.motor_efficiency and point.efficiency is not eta:
        motor = installed.motor_efficiency
        eta = sheet.compute(pumps.set_efficiency, pump=point.efficiency, motor=motor)
    consumed = _consumed_volume(sheet, system.brief, duty.losses.flow)
    volume = consumed or sheet.compute(_OF_FLOW, Q=duty.losses.flow, t=hours)
    energy = sheet.compute(pumps.yearly_energy, V=volume, H=head, eta=eta)
    return Energy(bool(consumed), volume, head, eta, energy)


def _consumed_volume(sheet: Sheet, brief: Brief, flow: Value) -> Value | None:
    """The design flow is the peak day's; over a year the pumps lift only the mean consumption."""
    behind = [value.applied for value in ancestry([flow]) if value.applied]
    mean = next((each.operands for each in behind if each.formula is demand.mean_flow), None)
    if mean is None:
        return None
    special = next((each.operands["Qesp"] for each in behind if "Qesp" in each.operands), ())
    allowance = [brief.supply.allowance] if brief.supply.allowance else []
    return sheet.compute(_OF_PEOPLE, P=mean["P"][0], q=mean["q"][0], Qesp=special, a=allowance)
