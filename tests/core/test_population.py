"""Population and flows, against closed forms worked here."""

import math

import pytest

from memorial import InputError, calculate
from tests.support import document_of, write_project

CENSUSES = "ano_inicial: 2026, censos: {2000: 10000, 2010: 15000, 2020: 19000}"


def values(tmp_path, text):
    found = calculate(write_project(tmp_path, text))["values"]
    assert document_of(tmp_path).annexes
    return {id: entry["value"] for id, entry in found.items()}


def logistic(years):
    P0, P1, P2 = 10000, 15000, 19000
    K = (2 * P0 * P1 * P2 - P1**2 * (P0 + P2)) / (P0 * P2 - P1**2)
    rate = math.log(P0 * (K - P1) / (P1 * (K - P0))) / 10
    return K / (1 + (K - P0) / P0 * math.exp(rate * years))


@pytest.mark.parametrize(
    ("keys", "people"),
    [
        ("inicial: 1000, taxa: 3 %", 1000 * 1.03**15),
        ("inicial: 1000, taxa: -1 %", 1000 * 0.99**15),
        ("domicilios: 200, habitantes_por_domicilio: 3.5, taxa: 1 %", 700 * 1.01**15),
        ("inicial: 1000, metodo: aritmetico, incremento: 40", 1600),
        (CENSUSES, 19000 * 1.9 ** (21 / 20)),
        (f"{CENSUSES}, metodo: aritmetico", 19000 + 450 * 21),
        (f"{CENSUSES}, metodo: logistico", logistic(41)),
    ],
)
def test_projection(tmp_path, keys, people):
    found = values(tmp_path, f"populacao: {{horizontes: [0, 15], {keys}}}")
    assert found["vazoes.15.P"] == pytest.approx(people)


def test_censuses_that_admit_no_logistic_curve_are_refused(tmp_path):
    keys = CENSUSES.replace("19000", "30000")
    with pytest.raises(InputError, match="logístic"):
        values(tmp_path, f"populacao: {{horizontes: [20], metodo: logistico, {keys}}}")


@pytest.mark.parametrize(
    ("keys", "flow"),
    [
        ("funcionamento: 18 h", (12 + 2) * 24 / 18),
        ("funcionamento: 18 h, acrescimo: 4 %", (12 + 2) * 24 / 18 * 1.04),
        ("alimenta: rede", 18 + 2),
    ],
)
def test_flow_of_a_main(tmp_path, keys, flow):
    found = values(
        tmp_path,
        f"""
        populacao: {{inicial: 4320, taxa: 0 %, horizontes: [20]}}
        demanda: {{per_capita: 200 L/hab.dia, vazao_especial: 2 L/s}}
        adutoras:
          aat: {{agua: tratada, tipo: gravidade, nivel_montante: 100, cota_jusante: 80, {keys},
                trechos: [{{material: PVC, comprimento: 900}}]}}
        """,
    )
    assert [found[f"vazoes.20.{name}"] for name in ("Qm", "Qmd", "Qmh")] == pytest.approx(
        [10, 12, 18]
    )
    assert found.get("aat.20.Qau", found["aat.20.Qa"]) == pytest.approx(flow)


def test_each_formula_that_some_horizon_uses_is_worked_on_the_page(tmp_path):
    found = values(
        tmp_path,
        """
        populacao: {metodo: informado, valores: {10: 432, 20: 4320}}
        demanda: {per_capita: 200}
        adutoras:
          aat: {agua: tratada, tipo: gravidade, nivel_montante: 100, cota_jusante: 80,
                fator_de_ponta: 1.5, trechos: [{material: PVC, comprimento: 900}]}
        """,
    )
    assert (found["aat.10.Qa"], found["aat.20.Qa"]) == pytest.approx((1.5 + 0.2, 1.1 * 15))
    page = document_of(tmp_path).annexes[0].html
    assert "Vazão de adução, 10 anos" in page and "Vazão de adução, 20 anos" in page
