"""What a choice says of itself must be true, and must lapse when its data move."""

import re

from memorial.render.figures.canvas import as_svg
from memorial.render.figures.network_diagram import diagram
from memorial.trace import Status
from memorial.trace.record import ancestry
from tests.networks.support import network_of, write_network
from tests.support import design_of, document_of, edit, run, write_project

TOWN = """
populacao: {metodo: informado, valores: {10: 1000, 20: 2000}}
demanda: {per_capita: 100 L/hab.dia}
redes:
  rede:
    metodo: marcha
    material: PVC
    classe: 15
    tomada: {no: A, nivel: 130 m}
    nos: [{no: A, cota: 100}, {no: B, cota: 95}]
    trechos: [{montante: A, jusante: B, comprimento: 300}]
"""
TANK = """
demanda: {per_capita: 100 L/hab.dia, vazao_especial: 0.2 L/s}
reservatorios:
  rap: {tipo: apoiado, cota_terreno: 130, altura_util: 3, volumes: [5, 10]}
redes:
  rede:
    metodo: lotes
    material: PVC
    tomada: {no: A, reservatorio: rap}
    nos: [{no: A, cota: 100}, {no: B, cota: 95, vazao: 1 L/s}]
    trechos: [{montante: A, jusante: B, comprimento: 300, lotes: 20}]
"""


def provisos(trace, id):
    return [(each.value.id, each.relation, each.bound) for each in trace.provisos.get(id, ())]


def test_the_least_velocity_is_checked_at_the_horizon_of_least_flow(tmp_path):
    check = design_of(write_project(tmp_path, TOWN)).trace.checks["rede.velocidade_minima"]
    assert check.status is Status.WARNING  # in 97,8 mm: 0,55 m/s at 20 years, half that at 10
    assert check.title == "Velocidade mínima, 10 anos"
    assert check.comparison.startswith("0,277")


def test_a_class_holds_between_two_ratings_whichever_node_is_lowest(tmp_path):
    folder = write_network(tmp_path, [100, 65], [(0, 50, 10)])
    edit(folder / "projeto.yaml", "    classe: 15\n", "")
    assert provisos(design_of(folder).trace, "rede.trechos.T1.PN") == [
        ("rede.pestmax", ">", 60),
        ("rede.pestmax", "≤", 75),
    ]


def test_a_size_by_velocity_holds_only_while_its_end_has_pressure(tmp_path):
    trace = design_of(write_network(tmp_path, [100, 99], [(0, 50, 10)])).trace
    assert ("rede.nos.1.p", "≥", 10) in provisos(trace, "rede.trechos.T1.DN")


def test_an_enlarged_size_rests_on_the_whole_network(tmp_path):
    reaches = [(0, 100, 20), (1, 400, 70), (1, 400, 10)]
    trace = design_of(write_network(tmp_path, [100] * 4, reaches, 12)).trace
    behind = {value.id for value in ancestry([trace.values["rede.trechos.T2.DN"]])}
    assert {"rede.trechos.T1.L", "rede.trechos.T3.lotes", "rede.nos.3.z", "rede.C"} <= behind
    assert not provisos(trace, "rede.trechos.T2.DN")


def test_where_nothing_on_offer_serves_the_rule_does_not_claim_it(tmp_path):
    folder = write_network(tmp_path, [100, 99], [(0, 50, 10)], 120)
    edit(folder / "projeto.yaml", "    classe: 15\n", "")
    assert "Nenhuma classe" in design_of(folder).trace.values["rede.trechos.T1.PN"].choice.rule
    edit(folder / "trechos.csv", ";50;10", ";50;20000")
    assert "Nenhum diâmetro" in design_of(folder).trace.values["rede.trechos.T1.DN"].choice.rule


def test_a_reservoir_counts_point_demands_above_the_special_flow(tmp_path):
    values = design_of(write_project(tmp_path, TANK)).trace.values
    assert round(values["rap.Vd"].value, 6) == 98.4  # 100 people × 0,12 m³, and 86,4 m³
    assert values["rap.V"].choice.rule.startswith("Nenhum volume da lista basta")


def test_a_reservoir_on_the_ground_cannot_lie_under_it(tmp_path):
    sunk = TANK.replace("altura_util: 3", "nivel_minimo: 120, nivel_maximo: 123")
    assert "acima do terreno" in run("check", write_project(tmp_path, sunk)).err


def test_no_reach_is_highlighted_when_the_intake_is_the_critical_node(tmp_path):
    html = document_of(write_network(tmp_path, [100, 90], [(0, 50, 10)], 20)).annexes[0].html
    assert 'class="adopted"' not in html
    assert "Em destaque" not in html


def test_a_crowded_diagram_names_a_few_nodes(tmp_path):
    folder = write_network(tmp_path, [100] * 451, [(node, 5, 1) for node in range(450)])
    svg = as_svg(diagram, [network_of(folder)], "figura")
    assert "Junto dos nós em destaque" in svg
    assert 8 <= len(re.findall(r">\d\d,\d\d</text>", svg)) <= 13  # pressures, along 630 pt
