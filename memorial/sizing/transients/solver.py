"""A `Model` goes in, is laid out as nodes and pipes, and an `Outcome` comes out."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from memorial.sizing.transients import outcome
from memorial.sizing.transients.engine import Engine
from memorial.sizing.transients.model import (
    Device,
    Duty,
    Envelope,
    G,
    Model,
    Outcome,
    Pipe,
    Pump,
    Reservoir,
    Site,
    Tank,
    Valve,
    Vessel,
    interpolate,
)

#: The library keeps 64 bytes for each node at each step, so a long run reports at fewer nodes.
_MOST_RECORDS = 2_000_000


def simulate(model: Model, refinement: int = 1) -> Outcome:
    """`refinement` divides the time step and the segments, and reports at the same nodes."""
    return _Network(model, refinement).run()


@dataclass(frozen=True)
class _Link:
    id: str
    start: str
    end: str
    storage: float  # the volume that it takes in for each metre of head


class _Network:
    def __init__(self, model: Model, refinement: int) -> None:
        self.model, self.refinement, self.step = model, refinement, model.step / refinement
        self.engine = Engine(self.step)
        self.heads: dict[str, float] = {}
        self.links: list[_Link] = []
        self.sites: dict[Site, str] = {}
        self.first, self.last = "joint 0", f"joint {len(model.legs)}"
        segments = sum(pipe.segments for leg in model.legs for pipe in leg.pipes)
        self.stride = math.ceil(segments * model.duration / model.step / _MOST_RECORDS)
        self.lanes = [
            [self._lay(index, order) for order in range(len(leg.pipes))]
            for index, leg in enumerate(model.legs)
        ]
        if isinstance(model.inlet, Pump):
            self._pump(model.inlet)
        if isinstance(model.outlet, Valve):
            self._valve(model.outlet)

    def _lay(self, index: int, order: int) -> dict[str, float]:
        """The nodes of one pipe, with their distances."""
        model, leg = self.model, self.model.legs[index]
        pipe, (x0, x1) = leg.pipes[order], leg.xs
        sites = {site.node: site for site in model.devices if site.leg == index and not order}
        beside = {node + side for node in sites for side in (-1, 0, 1)}
        kept = [
            node
            for node in range(pipe.segments + 1)
            if node % self.stride == 0 or node in beside or node in (1, pipe.segments - 1)
        ]
        nodes: dict[int, str] = {}
        lane = {}
        for node in sorted({*kept, pipe.segments}):
            joint = {0: index, pipe.segments: index + 1}.get(node)
            id = nodes[node] = f"{index}.{order}.{node}" if joint is None else f"joint {joint}"
            site = sites.get(node)
            moved = site and joint is None
            x = lane[id] = site.x if site and moved else x0 + (x1 - x0) * node / pipe.segments
            if id not in self.heads:
                self._node(id, interpolate(leg.xs, leg.heads, x), model.floor(x), site)
        for (before, start), (after, end) in pairwise(nodes.items()):
            loss = self.heads[start] - self.heads[end]
            self._pipe(start, end, pipe, (after - before) * self.refinement, loss)
        return lane

    def _node(self, id: str, head: float, floor: float, site: Site | None) -> None:
        self.heads[id] = head
        end = {self.first: self.model.inlet, self.last: self.model.outlet}.get(id)
        if site:
            self.sites[site] = id
            self.engine.device(id, head, floor, self.model.devices[site])
        elif isinstance(end, Reservoir):
            self.engine.reservoir(id, head, floor)
        else:
            self.engine.junction(id, head, floor)

    def _pipe(self, start: str, end: str, pipe: Pipe, segments: int, loss: float) -> None:
        id, length = str(len(self.links)), segments * pipe.celerity * self.step
        self.engine.pipe(id, (start, end), pipe, length, loss)
        self.links.append(_Link(id, start, end, G * pipe.area * length / pipe.celerity**2))

    def _stub(self, leg: int) -> Pipe:
        """A pump or a valve joins the line through one segment that reflects no wave."""
        pipes = self.model.legs[leg].pipes
        area = sum(pipe.area for pipe in pipes)
        celerity = area / sum(pipe.area / pipe.celerity for pipe in pipes)
        return Pipe(area, celerity, sum(pipe.flow for pipe in pipes), 1)

    def _damping(self, id: str, stub: Pipe, loss: float) -> float:
        """How much of a pump's or a valve's `loss` to move into its stub.

        The library updates a vessel or a tank one step late, which feeds the ringing of a shut stub
        beside it until the run diverges. Friction in the stub stops that, at the same total loss.
        """
        devices = (self.model.devices[site] for site, at in self.sites.items() if at == id)
        if not any(isinstance(device, Vessel | Tank) for device in devices):
            return 0.0
        return min(0.9 * loss, stub.celerity * stub.flow / stub.area / G / 4)

    def _pump(self, pump: Pump) -> None:
        """The library's pump stays at full speed, as the k·Q² and the check valve; the head that
        the slowing pump no longer gives is taken off the level that it draws from."""
        stub, head = self._stub(0), self.heads[self.first]
        droop = pump.suction + pump.shutoff - head
        moved = self._damping(self.first, stub, droop)
        droop -= moved
        base = pump.suction - 4 * droop
        levels = [(t, base + pump.shutoff / (1 + t / pump.half_time) ** 2) for t in self._times()]
        self.engine.reservoir("well", levels[0][1], levels=levels)
        self.engine.pump("pump", head, droop, stub.flow)
        self._pipe("well", "pump", stub, 1, 0)
        self._pipe("pump", self.first, stub, 1, moved)

    def _valve(self, valve: Valve) -> None:
        stub = self._stub(-1)
        moved = self._damping(self.last, stub, valve.loss)
        velocity_head = (stub.flow / stub.area) ** 2 / (2 * G)

        def opening(time: float) -> float:
            area = max(0.0, 1 - time / valve.time)
            jet = (velocity_head + valve.loss - moved * area**2) / velocity_head
            return area / math.sqrt(jet)

        beyond = self.heads[self.last] - valve.loss
        self.engine.valve("valve", beyond, stub.area, [(t, opening(t)) for t in self._times()])
        self._pipe(self.last, "valve", stub, 1, moved)

    def _times(self) -> list[float]:
        return [
            count * self.step for count in range(math.ceil(self.model.duration / self.step) + 1)
        ]

    def run(self) -> Outcome:
        self.engine.run(self.model.duration)
        heads = {
            id: np.concatenate(([steady], self.engine.heads(id)))
            for id, steady in self.heads.items()
        }
        envelopes = tuple(
            tuple(
                Envelope(
                    list(lane.values()),
                    [float(heads[id].max()) for id in lane],
                    [float(heads[id].min()) for id in lane],
                )
                for lane in lanes
            )
            for lanes in self.lanes
        )
        watched = self.first if isinstance(self.model.outlet, Reservoir) else self.last
        duties = {
            site: self._duty(id, self.model.devices[site], heads[id])
            for site, id in self.sites.items()
        }
        growth = max(map(outcome.late_growth, heads.values()))
        return Outcome(envelopes, outcome.thinned(heads[watched], self.step), duties, growth)

    def _duty(self, id: str, device: Device, heads: outcome.Series) -> Duty:
        links = [link for link in self.links if id in (link.start, link.end)]
        given = sum(self.engine.flows(link.id) * (1 if link.start == id else -1) for link in links)
        storage = sum(link.storage for link in links)
        return outcome.duty(device, heads, np.concatenate(([0.0], given)), storage, self.step)
