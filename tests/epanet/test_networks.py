"""The exported networks: the expected pressures and flows are EPANET's."""

import pytest

from tests.epanet.simulator import simulate
from tests.networks.support import random_tree, write_network
from tests.support import PROJECTS, design_of, edit, run, write_project

pytestmark = pytest.mark.filterwarnings("error")
OWN_LAW = "formula: hazen-williams-epanet\n    c: 150"


def tree(folder, seed, *edits, count=40):
    write_network(folder, *random_tree(seed, count))
    for old, new in edits:
        edit(folder / "projeto.yaml", old, new)
    return design_of(folder)


def gap(network, simulated):
    pressures = network.peak.pressures.items()
    return max(abs(simulated.pressures[node.name] - ours.value) for node, ours in pressures)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("method", ["lotes", "marcha\n    vazao: 25 L/s"], ids=["lots", "length"])
def test_epanet_gives_our_pressures_and_flows(tmp_path, method, seed):
    design = tree(tmp_path, seed, ("metodo: lotes", f"metodo: {method}"))
    network, simulated = design.units[0], simulate(design, tmp_path)
    assert gap(network, simulated) < 0.02
    for reach, flow in network.peak.load.reaches.items():
        assert simulated.flows[reach.name] == pytest.approx(flow.losing.value, abs=2e-3)
    assert simulated.flows["rede.tomada"] == pytest.approx(network.peak.load.inflow.value, abs=2e-3)
    assert "equivalente" not in simulated.text


@pytest.mark.parametrize(
    "law", ["hazen-williams", "colebrook", "barr", "flamant", "scimemi-fibrocimento"]
)
def test_a_formula_that_epanet_lacks_goes_as_an_equivalent_c(tmp_path, law):
    levels, reaches = random_tree(3, 25)
    write_network(tmp_path, [*levels, 95], [*reaches, (2, 50, 0)])  # with a still dead end
    edit(tmp_path / "projeto.yaml", OWN_LAW, f"formula: {law}")
    design = design_of(tmp_path)
    simulated = simulate(design, tmp_path)
    assert gap(design.units[0], simulated) < 0.005
    assert "HEADLOSS H-W" in simulated.text
    assert f"{law}, que o EPANET nao tem" in simulated.text
    assert "C equivalente" in simulated.text.splitlines()[3]


@pytest.mark.parametrize(
    ("law", "keyword", "margin"), [("swamee-jain", "D-W", 0.02), ("manning", "C-M", 0.1)]
)
def test_a_formula_that_epanet_has_goes_as_it_is(tmp_path, law, keyword, margin):
    design = tree(tmp_path, 1, (OWN_LAW, f"formula: {law}"))
    simulated = simulate(design, tmp_path)
    assert f"HEADLOSS {keyword}" in simulated.text
    assert gap(design.units[0], simulated) < margin


def test_names_are_kept_wherever_epanet_allows(tmp_path):
    long = "Avenida_Marechal_Fictício_esquina_"
    names = ["Praça", "Rua A", "Rua;B", "[x]", 'a"b', f"{long}1", f"{long}2", "rede.fonte"]
    quoted = [f"'{name}'" for name in names]
    network = f"""
        metodo: marcha
        vazao: 2 L/s
        material: PVC
        tomada: {{no: N0, nivel: 130}}
        nos: [{", ".join(f"{{no: {name}, cota: 100}}" for name in ["N0", *quoted])}]
        trechos: [{", ".join(f"{{de: N0, para: {name}, l: 80}}" for name in quoted)}]"""
    write_project(tmp_path, f"redes:\n      rede:{network}\n      alta:{network}\n")
    simulated = simulate(design_of(tmp_path), tmp_path)
    kept = {"N0", "Praça", "rede.fonte", "Rua_A", "Rua_B", "_x]", "a_b", "alta.N0", "alta.Praça"}
    assert kept < simulated.heads.keys()
    assert len(simulated.heads) == 20
    assert ";Rua A (rede)" in simulated.text


def test_the_subdivision_keeps_its_point_demand_and_its_plan(tmp_path):
    design = design_of(PROJECTS / "loteamento")
    simulated = simulate(design, tmp_path)
    assert gap(design.units[0], simulated) < 0.02
    coordinates = simulated.text.partition("[COORDINATES]")[2].splitlines()
    assert ["2", "1085", "1200"] in [line.split() for line in coordinates]


def test_build_writes_one_file_and_none_without_pipes(tmp_path):
    assert run("build", PROJECTS / "vila-modelo", "--format", "inp", "--out", tmp_path).code == 0
    assert [file.name for file in tmp_path.glob("*.inp")] == ["memorial.inp"]
    empty = write_project(tmp_path / "empty", "demanda:\n  per_capita: 150 L/hab.dia\n")
    edit(empty / "projeto.yaml", "demanda:", "populacao: {inicial: 900, taxa: 1 %}\ndemanda:")
    assert run("build", empty, "--format", "json,inp").code == 0
    assert not list(empty.rglob("*.inp"))


def test_epanet_balances_a_large_tree_with_many_still_reaches(tmp_path):
    levels, reaches = random_tree(2, 500)
    sparse = [(parent, length // 10, lots // 20) for parent, length, lots in reaches]
    design = design_of(write_network(tmp_path, levels, sparse, pressure=40))
    assert gap(design.units[0], simulate(design, tmp_path)) < 0.005
