"""Heads and flows along series and parallel mains against EPANET, over seeded random lines.

EPANET's Darcy-Weisbach is Swamee and Jain's. It works in feet, with g = 32,2 ft/s², 0,05 % more
than ours, which sets the tolerance.
"""

import random

import pytest
from epanet import toolkit

from tests.mains.lines import PUMPED, main, reach

LAWS = {"hazen-williams-epanet": "H-W", "swamee-jain": "D-W"}
TOLERANCE = 1.5e-3


def random_line(pick, law):
    """Reaches of one to three pipes: (length in m, bore in mm, C or roughness in mm, ΣK)."""

    def pipe():
        wall = pick.randint(90, 150) if LAWS[law] == "H-W" else pick.randint(1, 100) / 100
        return pick.randint(200, 2000), pick.randint(150, 400), wall, pick.randint(0, 120) / 10

    return [[pipe() for _ in range(pick.choice((1, 1, 2, 3)))] for _ in range(pick.randint(2, 5))]


def as_reaches(line, law):
    def keys(length, bore, wall, K):
        coefficient = {"c": wall} if LAWS[law] == "H-W" else {"rugosidade": (wall, "mm")}
        return reach(length, bore, pecas={"peças": {"k": K}}, **coefficient)

    return [
        {"comprimento": pipes[0][0], "paralelos": [keys(*pipe) for pipe in pipes]}
        if pipes[1:]
        else keys(*pipes[0])
        for pipes in line
    ]


def epanet(folder, line, law, source, *, flow=None, outlet=None):
    """The head after each reach and the flow in each pipe, for a flow drawn or an outlet level."""
    last = len(line)
    rows = ["[JUNCTIONS]", *(f"n{n} 0 0" for n in range(1, last))]
    rows += [f"n{last} 0 {flow}", "[RESERVOIRS]"] if flow else ["[RESERVOIRS]", f"n{last} {outlet}"]
    rows += [f"n0 {source}", "[PIPES]"]
    links = []
    for n, pipes in enumerate(line, 1):
        for order, pipe in enumerate(pipes, 1):
            links.append(f"t{n}.p{order}")
            rows.append(f"{links[-1]} n{n - 1} n{n} {' '.join(map(str, pipe))}")
    rows += ["[OPTIONS]", "UNITS LPS", f"HEADLOSS {LAWS[law]}", "ACCURACY 0.00001"]
    rows += [f"VISCOSITY {1.003e-6 / (1.1e-5 * 0.3048**2)}", "[END]"]
    (folder / "line.inp").write_text("\n".join(rows))
    model = toolkit.createproject()
    toolkit.open(model, str(folder / "line.inp"), str(folder / "line.rpt"), "")
    toolkit.openH(model)
    toolkit.initH(model, 0)
    toolkit.runH(model)
    heads = [
        toolkit.getnodevalue(model, toolkit.getnodeindex(model, f"n{n}"), toolkit.HEAD)
        for n in range(1, last + 1)
    ]
    flows = {
        link: toolkit.getlinkvalue(model, toolkit.getlinkindex(model, link), toolkit.FLOW)
        for link in links
    }
    toolkit.closeH(model)
    toolkit.close(model)
    toolkit.deleteproject(model)
    return heads, flows


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("law", LAWS)
def test_the_heads_and_the_shares(tmp_path, law, seed):
    pick = random.Random(seed)
    line, flow = random_line(pick, law), pick.randint(20, 60)
    figures = main(
        tmp_path, *as_reaches(line, law), formula=law, vazao=(flow, "L/s"), nivel_montante=500
    )
    heads, flows = epanet(tmp_path, line, law, 500, flow=flow)

    ours = [*(figures[f"a.t{n}.NPf"] for n in range(1, len(line))), figures["a.NPfinal"]]
    assert [500 - head for head in ours] == pytest.approx([500 - h for h in heads], rel=TOLERANCE)
    for link, share in flows.items():
        ours = figures[f"a.{link}.Q"] if f"a.{link}.Q" in figures.values else flow
        assert ours == pytest.approx(share, rel=TOLERANCE)


@pytest.mark.parametrize("seed", range(10, 13))
@pytest.mark.parametrize("law", LAWS)
def test_the_capacity_between_two_levels(tmp_path, law, seed):
    line = random_line(random.Random(seed), law)[:3]
    figures = main(tmp_path, *as_reaches(line, law), formula=law, cota_jusante=80)
    _, flows = epanet(tmp_path, line, law, 100, outlet=80)
    carried = sum(flow for link, flow in flows.items() if link.startswith("t1."))
    assert figures["a.Qmax"] == pytest.approx(carried, rel=TOLERANCE)


@pytest.mark.parametrize("seed", range(20, 23))
@pytest.mark.parametrize("law", LAWS)
def test_the_pump_head_delivers_the_design_flow(tmp_path, law, seed):
    line = random_line(random.Random(seed), law)
    figures = main(tmp_path, *as_reaches(line, law), base=PUMPED, formula=law)
    _, flows = epanet(tmp_path, line, law, 100 + figures["a.Hmt"], outlet=120)
    carried = sum(flow for link, flow in flows.items() if link.startswith("t1."))
    assert carried == pytest.approx(30, rel=TOLERANCE)
