"""A network fed straight from a main. The expected level is Hazen-Williams on plain floats."""

import re

import pytest

from memorial.trace import Status
from tests.support import design_of, document_of, run, write_project

SYSTEM = """
populacao: {metodo: informado, valores: {20: 2400}}
demanda: {per_capita: 100 L/hab.dia}
redes:
  rede:
    metodo: marcha
    material: PVC
    tomada: {no: A, adutora: aat}
    nos: [{no: A, cota: 100}, {no: B, cota: 95}]
    trechos: [{montante: A, jusante: B, comprimento: 300}]
adutoras:
  aat:
    agua: tratada
    tipo: gravidade
    alimenta: rede
    nivel_montante: 130 m
    trechos: [{material: PVC, dn: 100, classe: 15, c: 140, comprimento: 1000 m}]
"""


def test_the_network_starts_where_the_mains_line_ends(tmp_path):
    document = document_of(write_project(tmp_path, SYSTEM))
    trace, lost = document.design.trace, 1000 * 10.643 * (0.005 / 140) ** 1.85 / 0.0978**4.87
    assert trace.values["rede.20.nos.A.p"].value == pytest.approx(30 - lost)
    assert trace.values["rede.nos.B.pest"].value == pytest.approx(35)
    assert trace.checks["rede.vazao_da_adutora"].status is Status.OK
    assert "na chegada da adutora do Anexo B" in re.sub("<[^>]*>", "", document.annexes[2].html)
    assert not any("Valores auxiliares" in annex.html for annex in document.annexes)


def test_a_main_sized_for_the_peak_day_fails_the_network(tmp_path):
    trace = design_of(write_project(tmp_path, SYSTEM.replace("    alimenta: rede\n", ""))).trace
    assert trace.checks["rede.vazao_da_adutora"].status is Status.FAIL


def test_a_pumped_main_gives_its_delivery_level_and_the_annex_its_assumption(tmp_path):
    pumped = SYSTEM.replace("gravidade", "recalque").replace(
        "130 m", "90 m\n    cota_jusante: 125 m"
    )
    document = document_of(write_project(tmp_path, pumped))
    assert document.design.trace.values["rede.20.nos.A.p"].value == pytest.approx(25)
    assert "controle das bombas" in document.annexes[2].html


def test_an_unknown_main_is_refused(tmp_path):
    ran = run("check", write_project(tmp_path, SYSTEM.replace("adutora: aat", "adutora: att")))
    assert ran.code == 2
    assert "«att» não existe" in ran.err
