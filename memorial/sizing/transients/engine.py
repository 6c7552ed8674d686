"""The only module that knows rthym-moc. What goes in and comes out is in metres and seconds.

It uses the library's pipes, junctions, reservoirs, orifice valve, standpipe, air vessel and pump at
constant speed, and builds the rest from them. The library's own pump run-down breaks the affinity
laws, its air valve is unstable at these time steps, and its unsteady friction inflates Joukowsky's
surge severalfold.
"""

import math
from collections.abc import Iterable
from typing import Any

import rthym_moc

from memorial.sizing.transients.model import AirValve, Device, G, Pipe, Relief, Tank, Vessel
from memorial.sizing.transients.outcome import Series

Schedule = Iterable[tuple[float, float]]

#: The library's g is 32,2 ft/s². Measured in this foot, 0,05 % short, that is exactly ours.
_FOOT = G / 32.2
_GPM = 0.002228 * _FOOT**3
#: In feet. A node's air is at no pressure, and its water boils, this far under its `elevation`.
_ATMOSPHERE = 33.9
_FEET_PER_PSI = 2.31
_LEAST_FRICTION = 0.001  # the library raises a smaller Darcy factor to this
_DEEP = -1e5  # m: the floor of a node that must never boil
_BOUNDLESS = 1e9  # ft³, or ft²


class Engine:
    """A node starts at its `head`, and its water boils at the head `floor`."""

    def __init__(self, step: float) -> None:
        self._step, self._solver = step, rthym_moc.MOCSolver()
        self._results: Any = None

    def junction(self, id: str, head: float, floor: float) -> None:
        self._node(id, "Junction", head, floor)

    def reservoir(self, id: str, head: float, floor: float = _DEEP, levels: Schedule = ()) -> None:
        self._node(id, "PressureBoundary", head, floor)
        if schedule := [(time, level / _FOOT) for time, level in levels]:
            self._solver.set_head_schedule(id, schedule)

    def pump(self, id: str, head: float, droop: float, flow: float) -> None:
        """Behind a check valve, it adds 4·droop at no flow and 3·droop at `flow`, on a parabola."""
        self._node(id, "Pump", head, _DEEP, design_head=3 * droop / _FOOT, design_flow=flow / _GPM)

    def valve(self, id: str, head: float, area: float, openings: Schedule) -> None:
        """It discharges to `head`, and loses (1/opening² − 1)·V²/2g."""
        self._node(id, "Valve", head, _DEEP, design_head=0, design_flow=0, diameter=_inches(area))
        self._solver.set_valve_schedule(id, [(time, 100 * share) for time, share in openings])

    def device(self, id: str, head: float, floor: float, device: Device) -> None:
        def vessel(floor: float, air: float, n: float, out: float, into: float) -> None:
            fields = {"gas_volume": air, "tank_volume": _BOUNDLESS, "polytropic_n": n}
            fields |= {"loss_coeff_out": out * 1e6, "loss_coeff_in": into * 1e6}
            orifice = _inches(1e-6 * _FOOT**2)
            self._node(id, "HydropneumaticTank", head, floor, diameter=orifice, **fields)

        match device:
            case Tank():
                self._node(id, "Standpipe", head, _DEEP, tank_area=device.area / _FOOT**2)
            case Vessel():
                areas = device.outflow_area / _FOOT**2, device.inflow_area / _FOOT**2
                vessel(device.vacuum, device.air / _FOOT**3, device.exponent, *areas)
            case AirValve():
                # A vessel with no air, whose floor is the valve: the library holds the head there
                # and counts the cavity, which must fill again before the head can rise.
                vessel(device.level, 0, 2, 0, _BOUNDLESS)
            case Relief():
                # A boundless vessel that only takes water in. At the first step the library
                # squeezes its air into the room that there is, which brings it to the set level.
                squeeze = (device.level - floor) / (head - floor)
                vessel(floor, squeeze * _BOUNDLESS, 1, 0, _BOUNDLESS)

    def pipe(self, id: str, ends: tuple[str, str], pipe: Pipe, length: float, loss: float) -> None:
        """The library derives wave speed and friction, so it is given what derives to ours."""
        made = rthym_moc.PipeInput()
        made.id, (made.from_node, made.to_node) = id, ends
        made.length, made.diameter = length / _FOOT, _inches(pipe.area)
        made.flow_gpm = pipe.flow / _GPM
        made.wall_thickness, made.poissons_ratio = made.diameter, 0.0
        made.youngs_modulus = 319_000 / ((4860 * _FOOT / pipe.celerity) ** 2 - 1)
        velocity_head = (pipe.flow / pipe.area) ** 2 / (2 * G)
        least = _LEAST_FRICTION * 12 * made.length / made.diameter
        unit_loss = 10.44 * made.flow_gpm**1.852 / made.diameter**4.871
        made.roughness = (unit_loss * length / (least * velocity_head)) ** (1 / 1.852)
        made.minor_loss = max(0.0, loss / velocity_head - least)
        self._solver.add_pipe(made)

    def run(self, duration: float) -> None:
        self._results = self._solver.run(
            total_time=duration,
            dt=self._step,
            p_vapor_psi=-_ATMOSPHERE / _FEET_PER_PSI,
            usf_tau=self._step,
            k_bru=0.0,
        )

    def heads(self, node: str) -> Series:
        """After each step, as are the `flows`, which are the mean along the pipe."""
        heads: Series = self._results["node_head"][node] * _FOOT
        return heads

    def flows(self, pipe: str) -> Series:
        flows: Series = self._results["pipe_flow_gpm"][pipe] * _GPM
        return flows

    def _node(self, id: str, kind: str, head: float, floor: float, **fields: float) -> None:
        node = rthym_moc.NodeInput()
        node.id, node.type, node.head = id, kind, head / _FOOT
        node.elevation = floor / _FOOT + _ATMOSPHERE
        for name, number in fields.items():
            setattr(node, name, number)
        self._solver.add_node(node)


def _inches(area: float) -> float:
    """The bore of a circle."""
    return 12 * math.sqrt(4 * area / math.pi) / _FOOT
