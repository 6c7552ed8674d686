"""The exported mains: the expected heads and flows are EPANET's."""

import random

import pytest

from tests.epanet.simulator import simulate
from tests.mains.lines import GRAVITY, PUMPED, main, project, reach
from tests.support import PROJECTS, design_of

pytestmark = pytest.mark.filterwarnings("error")


def assert_same_line(sized, simulated):
    horizon = sized.brief.supply.design
    grade = sized.hydraulics.line.grades[horizon]
    for point, level in grade.levels.items():
        if point.number:
            name = f"{sized.id}.p{point.number}"
            assert simulated.heads[name] == pytest.approx(level.value, abs=0.02)
            ours = grade.pressures[point].value
            assert simulated.pressures[name] == pytest.approx(ours, abs=0.02)
    if not grade.levels:
        for span, level in grade.ends.items():
            name = f"{sized.id}.{span.reach.id}.fim"
            assert simulated.heads[name] == pytest.approx(level.value, abs=0.02)
    inlet = "bomba" if sized.brief.spec.is_pumped else "entrada"
    flow = sized.brief.design_flow.value
    assert simulated.flows[f"{sized.id}.{inlet}"] == pytest.approx(flow, rel=1e-3)


def survey(length, top, bottom, points=9):
    return [
        {"distancia": length * n // points, "cota_terreno": top + (bottom - top) * n // points}
        for n in range(points + 1)
    ]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("base", [GRAVITY, PUMPED], ids=["gravity", "pumped"])
def test_random_lines_surveyed_or_not(tmp_path, base, seed):
    pick = random.Random(seed)
    law = ("hazen-williams-epanet", "hazen-williams", "colebrook", "swamee-jain")[seed % 4]

    def pipe(length):
        wall = {"c": pick.randint(90, 150)} if law.startswith("hazen") else {}
        fittings = {"curva de 90°": pick.randint(0, 9)}
        extra = {"comprimento_equivalente": pick.randint(0, 30)}
        return reach(length, pick.randint(170, 300), pecas=fittings, **wall, **extra)

    lengths = [pick.randint(300, 1500) for _ in range(pick.randint(1, 4))]
    reaches = [
        {"comprimento": L, "paralelos": [pipe(L), pipe(L + 40)]} if pick.random() < 0.4 else pipe(L)
        for L in lengths
    ]
    profile = survey(sum(lengths) + 2, 95, 40) if seed % 3 else None
    design = main(tmp_path, *reaches, base=base, formula=law, perfil=profile).design
    assert_same_line(design.units[0], simulate(design, tmp_path))


def test_parallel_pipes_share_the_flow_as_we_say(tmp_path):
    pair = {"comprimento": 900, "paralelos": [reach(900, 150, c=120), reach(1100, 200, c=140)]}
    figures = main(tmp_path, pair)
    simulated = simulate(figures.design, tmp_path)
    for n in (1, 2):
        assert simulated.flows[f"a.t1.{n}"] == pytest.approx(figures[f"a.t1.p{n}.Q"], rel=1e-3)


@pytest.mark.parametrize("at", [1000, 1130, 1500], ids=["on a point", "between", "at a joint"])
@pytest.mark.parametrize("device", [{}, {"tipo": "valvula_redutora", "pressao": "12 mca"}])
def test_a_break_starts_a_new_line(tmp_path, device, at):
    design = main(
        tmp_path,
        reach(1500, c=130),
        reach(1500, 180, c=130),
        nivel_montante=200,
        perfil=survey(3000, 196, 40),
        quebras_de_pressao=[{"distancia": at, **device}],
    ).design
    assert_same_line(design.units[0], simulate(design, tmp_path))


def test_a_main_that_knows_only_its_outlet(tmp_path):
    design = main(tmp_path, reach(c=130), nivel_montante=None, cota_jusante=80).design
    assert simulate(design, tmp_path).heads["a.t1.fim"] == pytest.approx(80, abs=0.02)


def test_formulas_that_cannot_share_a_file(tmp_path):
    mains = {
        "a": {**GRAVITY, "formula": "swamee-jain", "trechos": [reach()]},
        "b": {**GRAVITY, "formula": "manning", "trechos": [reach(ks=80)]},
    }
    design = design_of(project(tmp_path, {"adutoras": mains}))
    simulated = simulate(design, tmp_path)
    assert simulated.text.count("que nao cabe com as outras") == 2
    for sized in design.units:
        assert_same_line(sized, simulated)


@pytest.mark.parametrize("name", ["cipoada", "vila-modelo"])
def test_the_examples(tmp_path, name):
    design = design_of(PROJECTS / name)
    simulated = simulate(design, tmp_path)
    mains = [unit for unit in design.units if unit.template == "main"]
    assert mains
    for sized in mains:
        assert_same_line(sized, simulated)


def test_the_makers_curve_gives_our_operating_point(tmp_path):
    design = design_of(PROJECTS / "vila-modelo")
    swap = f"{'HEAD':<15} aab.projeto", "HEAD aab.fabricante"
    station = next(unit for unit in design.units if unit.id == "eeab")
    flow = simulate(design, tmp_path, swap).flows["aab.bomba"]
    assert flow == pytest.approx(station.operating[20].flow.value, rel=2e-3)
