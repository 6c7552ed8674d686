"""Flows by lots and by length. Expected values are closed forms, or come from `fluids`."""

import math

import pytest
from fluids.friction import Colebrook

from memorial.spec.friction import Law
from memorial.trace import Status
from tests.networks.support import LOT, write_network
from tests.support import design_of, document_of, edit, write_project

TOWN = """
populacao:
  metodo: informado
  valores:
    5: 960 hab
    20: 1920 hab
demanda:
  per_capita: 100 L/hab.dia
redes:
  rede:
    metodo: marcha
    material: PVC
    tomada: {no: R, nivel: 120 m}
    nos:
      - {no: R, cota: 121}
      - {no: A, cota: 104}
      - {no: B, cota: 100}
      - {no: C, cota: 95, vazao: 1 L/s}
    trechos:
      - {montante: R, jusante: A, comprimento: 500, distribui: não}
      - {montante: B, jusante: A, comprimento: 300}
      - {montante: B, jusante: C, comprimento: 100}
"""


def town(folder, *edits):
    write_project(folder, TOWN)
    for old, new in edits:
        edit(folder / "projeto.yaml", old, new)
    return folder


def test_the_peak_hour_is_spread_over_the_reaches_that_distribute(tmp_path):
    values = design_of(town(tmp_path)).trace.values
    expected = {"qm": 0.01, "Q": 5, "trechos.t1.Qf": 5, "trechos.t2.Qf": 3.5, "trechos.t3.Q": 2}
    assert {id: values[f"rede.20.{id}"].value for id in expected} == pytest.approx(expected)
    assert values["rede.5.trechos.t2.Q"].value == pytest.approx(3)


def test_a_network_may_serve_a_share_of_the_population_or_a_typed_flow(tmp_path):
    shared = design_of(town(tmp_path, ("marcha", "marcha\n    parcela: 25 %")))
    assert shared.trace.values["rede.20.Qd"].value == pytest.approx(1)
    typed = design_of(town(tmp_path, ("marcha", "marcha\n    vazao: 8 L/s")))
    assert typed.trace.values["rede.qm"].value == pytest.approx(0.02)


def test_a_buried_tank_at_the_intake_needs_no_pressure_but_a_summit_does(tmp_path):
    assert design_of(town(tmp_path)).trace.checks["rede.pressao_minima"].status is Status.OK
    edits = ("cota: 104", "cota: 120,5"), ("comprimento: 300", "comprimento: 300, distribui: não")
    checks = design_of(town(tmp_path, *edits)).trace.checks
    assert checks["rede.pressao_sem_consumo"].status is Status.FAIL


def test_the_special_flow_must_agree_with_the_point_demands(tmp_path):
    for special, warns in (("1 L/s", False), ("3 L/s", True)):
        folder = town(tmp_path, ("demanda:", f"demanda:\n  vazao_especial: {special}"))
        assert ("rede.vazao_especial" in design_of(folder).trace.checks) is warns


def test_darcy_loses_head_at_the_velocity_of_the_mean_flow(tmp_path):
    values = design_of(town(tmp_path, ("marcha", "marcha\n    formula: colebrook"))).trace.values
    bore = values["rede.trechos.t2.DI"].to("m")
    velocity = 0.0035 / (math.pi * bore**2 / 4)
    f = Colebrook(velocity * bore / 1.003e-6, 0.0008 / bore)
    expected = f * 300 / bore * velocity**2 / (2 * 9.81)
    assert values["rede.20.trechos.t2.hf"].value == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("law", Law)
def test_every_formula_copes_with_a_reach_of_still_water(tmp_path, law):
    folder = write_network(tmp_path, [100, 100, 100], [(0, 100, 30), (1, 100, 0)])
    edit(
        folder / "projeto.yaml",
        "hazen-williams-epanet",
        f"{law}\n    k_bazin: 0,1\n    k_kutter: 0,2",
    )
    values = design_of(folder).trace.values
    assert values["rede.trechos.T1.Q"].value == pytest.approx(30 * LOT)
    assert values["rede.trechos.T1.hf"].value > 0
    assert values["rede.trechos.T2.hf"].value == 0


def test_the_night_pressure_gives_the_static_one(tmp_path):
    folder = write_network(tmp_path, [100, 96], [(0, 100, 30)], 20)
    edit(folder / "projeto.yaml", "    nos:", "      pressao_maxima: 3 kgf/cm²\n    nos:")
    assert design_of(folder).trace.values["rede.nos.1.pest"].value == pytest.approx(34)


@pytest.mark.parametrize("law", ["hazen-williams", "swamee-jain", "manning"])
def test_the_annex_shows_all_that_it_cites(tmp_path, law):
    html = document_of(town(tmp_path, ("marcha", f"marcha\n    formula: {law}"))).annexes[1].html
    assert "Valores auxiliares" not in html
    assert "Planilha de Pressões, 20 anos" in html
