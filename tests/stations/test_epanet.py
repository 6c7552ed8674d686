"""Operating points against EPANET's, over seeded random stations."""

import random
import warnings
from itertools import pairwise

import pytest

from tests.stations.projects import pumped, results

toolkit = pytest.importorskip("epanet.toolkit")
LAWS = {"hazen-williams-epanet": "H-W", "swamee-jain": "D-W", "colebrook": "D-W"}


def draw_case(seed):
    draw = random.Random(seed)
    law, count, series = draw.choice(list(LAWS)), draw.randint(1, 3), draw.random() < 0.3
    bore = draw.choice([75, 100, 150, 200, 300, 500])
    flow = draw.uniform(0.7, 1.6) * 3.14 * bore**2 / 4000

    def pipe(length, widening):
        roughness = draw.randint(100, 150) if LAWS[law] == "H-W" else draw.choice([0.05, 0.1, 0.5])
        return length, round(bore * widening), roughness, round(draw.uniform(0, 12), 1)

    pipes = [pipe(draw.randint(2, 15), 1.3), pipe(draw.randint(2, 15), 0.8)]
    pipes += [pipe(draw.randint(2, 6) * bore, draw.uniform(0.9, 1.3)) for _ in range(1 + seed % 3)]
    lift = draw.randint(15, 90)
    Q, H = (flow, (lift + 12) / count) if series else (flow / count, lift + 12)
    shares = [draw.choice([0, 0.2]), *sorted(draw.sample([0.4, 0.7, 1, 1.3, 1.6], 3)), 2.1]
    curve = [(round(Q * x, 2), round(H * (1.3 - 0.28 * x**2), 2)) for x in shares]
    return law, count, series, pipes, lift, draw.randint(1, 5), curve


def by_epanet(folder, law, count, series, pipes, lift, curve):
    """The main's flow and the head across the pumps. EPANET joins five points by straight lines."""
    stages = [f"s{n}" for n in range(1, count)] if series else []
    nodes = ["outlet", *(f"n{n}" for n in range(1, len(pipes) - 1)), "tank"]
    ends = [("well", "inlet"), *pairwise(nodes)]
    chain = ["inlet", *stages, "outlet"]
    pumps = list(pairwise(chain)) * (1 if series else count)
    lines = [
        "[JUNCTIONS]",
        *(f"{node} 0" for node in ("inlet", *stages, *nodes[:-1])),
        f"[RESERVOIRS]\nwell 100\ntank {100 + lift}\n[PIPES]",
        *(
            " ".join(map(str, (f"p{n}", *between, *pipe)))
            for n, (between, pipe) in enumerate(zip(ends, pipes, strict=True))
        ),
        "[PUMPS]",
        *(f"b{n} {start} {end} HEAD maker" for n, (start, end) in enumerate(pumps)),
        "[CURVES]",
        *(f"maker {flow} {head}" for flow, head in curve),
        f"[OPTIONS]\nUnits LPS\nHeadloss {LAWS[law]}\nViscosity 0.9815\nAccuracy 0.00001\n[END]",
    ]
    (folder / "rede.inp").write_text("\n".join(lines))
    project = toolkit.createproject()
    toolkit.open(project, str(folder / "rede.inp"), str(folder / "rede.rpt"), "")
    with warnings.catch_warnings(action="error"):
        toolkit.solveH(project)
    flow = toolkit.getlinkvalue(project, toolkit.getlinkindex(project, "p0"), toolkit.FLOW)
    before, after = (
        toolkit.getnodevalue(project, toolkit.getnodeindex(project, node), toolkit.HEAD)
        for node in ("inlet", "outlet")
    )
    toolkit.close(project)
    toolkit.deleteproject(project)
    return flow, after - before


@pytest.mark.parametrize("seed", range(40))
def test_operating_points_agree_with_epanet_within_one_percent(tmp_path, seed):
    law, count, series, pipes, lift, rise, curve = draw_case(seed)
    suction, manifold, *reaches = (
        {
            "comprimento": length,
            "diametro_interno": bore,
            **({"c": roughness} if LAWS[law] == "H-W" else {"rugosidade": f"{roughness} mm"}),
            "pecas": {"peças": {"k": K}},
        }
        for length, bore, roughness, K in pipes
    )
    station = {
        "bombas_em_operacao": count,
        "associacao": "série" if series else "paralelo",
        "nivel_maximo": 100 + rise,
        "succao": suction,
        "barrilete": manifold,
    }
    main = {"cota_jusante": 100 + lift, "formula": law, "trechos": reaches}
    table = "Q (L/s);H (m)\n" + "".join(f"{flow};{head}\n" for flow, head in curve)
    values, _ = results(pumped(tmp_path, station, main, curve=table))

    cases = {"eeab": (count, lift), "eeab.nivel_maximo": (count, lift - rise)}
    if "eeab.uma_bomba.Qop" in values:
        cases["eeab.uma_bomba"] = (1, lift)
    for id, (running, fall) in cases.items():
        expected = by_epanet(tmp_path, law, running, series, pipes, fall, curve)
        assert (values[f"{id}.Qop"], values[f"{id}.Hop"]) == pytest.approx(expected, rel=0.01)
