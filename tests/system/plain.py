"""What a drawn system really does, by EPANET and by hand. Only its pipes come from the product."""

import math
import warnings
from dataclasses import dataclass

import pytest

from tests.system.draw import HORIZONS

toolkit = pytest.importorskip("epanet.toolkit")
G = 9.81
HAZEN = {"PVC": {0: 140, 10: 135, 20: 130}, "FoFo": {0: 130, 10: 120, 20: 105}}
ALLIEVI = {"PVC": 18, "FoFo": 1}


@dataclass
class Pipe:
    bore: float  # mm
    wall: float  # mm
    rating: float  # mca
    material: str

    @property
    def celerity(self):
        return 9900 / math.sqrt(48.3 + ALLIEVI[self.material] * self.bore / self.wall)

    def velocity(self, flow):
        return flow / 1000 / (math.pi * (self.bore / 1000) ** 2 / 4)


def by_epanet(folder, column, pipes, year, source, flow=None):
    """The flow, and the level of the line at both ends of each main.

    With `flow`, that much is drawn at the end of a gravity column; without, the line runs free.
    """
    last = len(column.mains) - 1
    ends = [["source" if n == 0 else f"n{n}", f"n{n + 1}"] for n in range(last + 1)]
    junctions, tanks, pumps = {f"n{n}": 0 for n in range(1, last + 1)}, {"source": source}, []
    if flow:
        junctions[f"n{last + 1}"] = flow
    else:
        tanks[f"n{last + 1}"] = column.outlet
    if column.curve:
        junctions["pumped"] = 0
        pumps = [f"b{n} {ends[last][0]} pumped HEAD maker" for n in range(column.pumps)]
        ends[last][0] = "pumped"
    lines = [
        "[JUNCTIONS]",
        *(f"{id} 0 {demand}" for id, demand in junctions.items()),
        "spare 0 0\n[RESERVOIRS]",
        *(f"{id} {level}" for id, level in tanks.items()),
        "[PIPES]\nstub source spare 1 100 100",
        *(
            f"{main.id} {a} {b} {main.length} {pipes[main.id].bore} {HAZEN[main.material][year]}"
            for main, (a, b) in zip(column.mains, ends, strict=True)
        ),
        "[PUMPS]",
        *pumps,
        "[CURVES]",
        *(f"maker {Q} {H}" for Q, H in column.curve),
        "[OPTIONS]\nUnits LPS\nHeadloss H-W\nAccuracy 0.00001\n[END]",
    ]
    (folder / "column.inp").write_text("\n".join(lines))
    project = toolkit.createproject()
    toolkit.open(project, str(folder / "column.inp"), str(folder / "column.rpt"), "")
    with warnings.catch_warnings(action="ignore"):  # a pump beyond its curve is still an answer
        toolkit.solveH(project)

    def level(node):
        return toolkit.getnodevalue(project, toolkit.getnodeindex(project, node), toolkit.HEAD)

    link = toolkit.getlinkindex(project, column.mains[0].id)
    carried = toolkit.getlinkvalue(project, link, toolkit.FLOW)
    levels = {main.id: tuple(map(level, two)) for main, two in zip(column.mains, ends, strict=True)}
    toolkit.close(project)
    toolkit.deleteproject(project)
    return carried, levels


def running(main, levels):
    start, end = levels[main.id]
    return [start + (end - start) * x / main.length - z for x, z in main.known_levels]


def at_rest(column, main):
    if not (column.is_pumped and main is column.mains[-1]):
        return [column.flood - z for _, z in main.known_levels]
    points = main.known_levels
    return [
        max(column.outlet, column.flood, *(higher for _, higher in points[at:])) - z
        for at, (_, z) in enumerate(points)
    ]


def surge(column, pipes, main, flow):
    """A power cut, or the valve that closes in the stated time."""
    pipe = pipes[main.id]
    rapid = pipe.celerity * pipe.velocity(flow) / G
    if column.is_pumped:
        return rapid
    if not column.closing_time:
        return 0
    momentum = sum(each.length * pipes[each.id].velocity(flow) for each in column.mains)
    return min(rapid, 2 * momentum / (G * column.closing_time))


def pressures(folder, column, pipes, flow):
    """(main, case, its greatest pressure), for a column that must carry `flow`."""
    runs = [
        by_epanet(folder, column, pipes, year, source)
        for year in (0, *HORIZONS)
        for source in {column.source, column.flood}
        if column.curve
    ]
    flow = max([flow, *(carried for carried, _ in runs)])
    for main in column.mains:
        rest = max(at_rest(column, main))
        yield main, "at rest", rest
        yield main, "surge", rest + surge(column, pipes, main, flow)
        for _, levels in runs:
            yield main, "running", max(running(main, levels))
    if column.curve:
        main = column.mains[-1]
        lowest = min(z for _, z in main.known_levels)
        yield main, "shut off", column.flood + column.curve[0][1] - lowest
