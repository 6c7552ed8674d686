"""What feeds or drains a node of the simulation: the pumps, the valve, and each protection.

The pipes that meet at a node give it the head `free + impedance·q` when a flow q enters there.
"""

import math
from dataclasses import dataclass, field

from memorial.sizing.transients import model
from memorial.sizing.transients.model import G

_LEAST_RESISTANCE = 1e-9  # s²/m⁵; with none, an open valve would admit any flow


def _meeting(drive: float, linear: float, quadratic: float) -> float:
    """The q at which linear·q + quadratic·q·|q| = drive."""
    if not drive:
        return 0.0
    return 2 * drive / (linear + math.sqrt(linear * linear + 4 * quadratic * abs(drive)))


def _orifice(area: float) -> float:
    return 1 / (2 * G * area**2)


class Source:
    """Gives the line a flow that falls as the node's head rises; a negative one is taken in."""

    def flow(self, time: float, free: float, impedance: float) -> float:
        raise NotImplementedError

    def advance(self, flow: float) -> None:
        """Ends a time step with this flow."""


class Pumps(Source):
    """In line, the `suction` and its `impedance` are set at each step by the pipes upstream."""

    def __init__(self, pump: model.Pump, head: float, flow: float) -> None:
        self._pump, self.suction, self.impedance, self.delivered = pump, pump.suction, 0.0, flow
        self._droop = max((pump.suction + pump.shutoff - head) / flow**2, _LEAST_RESISTANCE)

    def flow(self, time: float, free: float, impedance: float) -> float:
        lift = self._pump.shutoff / (1 + time / self._pump.half_time) ** 2
        drive = max(0.0, self.suction + lift - free)
        return _meeting(drive, impedance + self.impedance, self._droop)

    def advance(self, flow: float) -> None:
        self.delivered = flow


class ClosingValve(Source):
    def __init__(self, valve: model.Valve, head: float, flow: float, area: float) -> None:
        self._time, self._beyond = valve.time, head - valve.loss
        self._pipe = 0.0 if valve.is_plain else _orifice(area)
        self._jet = valve.loss / flow**2 + self._pipe

    def flow(self, time: float, free: float, impedance: float) -> float:
        if time >= self._time:
            return 0.0
        resistance = self._jet / (1 - time / self._time) ** 2 - self._pipe
        return _meeting(self._beyond - free, impedance, max(resistance, _LEAST_RESISTANCE))


@dataclass
class Log:
    """What a device has given to the line, step by step."""

    flows: list[float] = field(default_factory=lambda: [0.0])
    volumes: list[float] = field(default_factory=lambda: [0.0])

    def add(self, flow: float, volume: float) -> None:
        self.flows.append(flow)
        self.volumes.append(volume)


class Store(Source):
    """A device that holds water. Its volume follows the mean of each step's two flows."""

    def __init__(self, step: float) -> None:
        self.log, self._half = Log(), step / 2

    def given(self, flow: float) -> float:
        return self.log.volumes[-1] + self._half * (self.log.flows[-1] + flow)

    def advance(self, flow: float) -> None:
        self.log.add(flow, self.given(flow))


class SurgeTank(Store):
    def __init__(self, tank: model.Tank, head: float, step: float) -> None:
        super().__init__(step)
        self._area, self._level = tank.area, head

    def flow(self, time: float, free: float, impedance: float) -> float:
        drive = self._level - self.given(0) / self._area - free
        return drive / (impedance + self._half / self._area)


class OneWayTank(Store):
    def __init__(self, tank: model.FeedTank, step: float) -> None:
        super().__init__(step)
        self._tank, self._resistance = tank, _orifice(tank.outflow_area)

    def flow(self, time: float, free: float, impedance: float) -> float:
        tank = self._tank
        drive = max(0.0, tank.level - self.given(0) / tank.area - free)
        return _meeting(drive, impedance + self._half / tank.area, self._resistance)


class AirVessel(Store):
    def __init__(self, vessel: model.Vessel, head: float, step: float) -> None:
        super().__init__(step)
        self._vessel, self._pressure = vessel, head - vessel.vacuum
        self._out, self._in = _orifice(vessel.outflow_area), _orifice(vessel.inflow_area)

    def flow(self, time: float, free: float, impedance: float) -> float:
        """Newton's method on the gas law, from the last step's flow."""
        vessel, flow = self._vessel, self.log.flows[-1]
        before = vessel.air + self.given(0)
        for _ in range(50):
            air = max(before + self._half * flow, vessel.air * 1e-6)
            flow = (air - before) / self._half
            pressure = self._pressure * (vessel.air / air) ** vessel.exponent
            stiffness = vessel.exponent * pressure / air * self._half
            drive = vessel.vacuum + pressure + stiffness * flow - free
            better = _meeting(drive, impedance + stiffness, self._out if drive > 0 else self._in)
            change, flow = abs(better - flow) * self._half, better
            if change < 1e-5 * air:  # what is left is of the order of its square
                break
        return flow
