"""Our valve, K = (K0 + 1)/a² − 1, beside a plain orifice, K = K0/a², both by the textbook.

The main has 1.800 m of DN 300 and little head to spare, so its valve starts almost fully open.
"""

import math

import numpy as np
import pytest
from pytest import approx

from memorial.sizing.transients.model import Pipe
from tests.support import design_of, document_of, write_project
from tests.transients import references as book

MAIN = """
adutoras:
  aab:
    agua: bruta
    tipo: gravidade
    vazao: 70 L/s
    nivel_montante: 150 m
    cota_jusante: 142 m
    perfil:
      - {distancia: 0, cota_terreno: 131, cota_tubo: 130}
      - {distancia: 1400, cota_terreno: 101, cota_tubo: 100}
      - {distancia: 1800, cota_terreno: 105, cota_tubo: 104}
    golpe: {tempo_manobra: 60 s}
    transiente: {evento: fechamento_de_valvula}
    trechos: [{material: FoFo, dn: 300, comprimento: 1800 m}]
"""
# By hand, for a bore of 308,6 mm and a wall of 5,7 mm: Allievi, and Hazen-Williams with C = 105.
PIPE = Pipe(math.pi * 0.3086**2 / 4, 9900 / math.sqrt(48.3 + 0.58 * 308.6 / 5.7), 0.07, 100)
FRICTION = 1800 * 10.643 * 0.07**1.85 / (105**1.85 * 0.3086**4.87)


def heads(loss, is_plain):
    valve = book.closing_valve(PIPE, 150 - FRICTION, loss, 60, is_plain)
    steady, step = (150, 150 - FRICTION), 18 / PIPE.celerity
    return book.characteristics(PIPE, steady, step, 70, book.level(150), valve)[0]


def at_valve(loss, is_plain):
    return heads(loss, is_plain)[:, -1]


@pytest.fixture(scope="module")
def document(tmp_path_factory):
    return document_of(write_project(tmp_path_factory.mktemp("valve"), MAIN))


def test_the_study_follows_our_law_and_a_plain_orifice_is_worse_both_ways(document):
    values = document.design.trace.values
    high, low = (values[f"aab.transiente.{name}"].value for name in ("NPmax", "NPmin"))
    ours, plain = at_valve(8 - FRICTION, False), at_valve(8 - FRICTION, True)
    assert (high, low) == approx((ours.max(), ours.min()), abs=0.01)
    assert 5 < plain.max() - high < 6
    assert 5 < low - plain.min() < 6


@pytest.mark.parametrize(("rating", "status"), [(88, "warning"), (96, "ok")])
def test_a_class_that_only_our_law_lets_through_is_a_warning(tmp_path, rating, status):
    axis = np.interp(np.linspace(0, 1800, 101), [0, 1400, 1800], [130, 100, 104])
    greatest = (heads(8 - FRICTION, True).max(axis=0) - axis).max()
    main = MAIN.replace("dn: 300,", f"dn: 300, classe: K7, pressao_admissivel: {rating} mca,")
    trace = design_of(write_project(tmp_path, main)).trace
    assert trace.values["aab.transiente.p_orificio"].value == approx(greatest, abs=0.1)
    assert trace.checks["aab.transiente.t1.classe"].status == "ok"
    assert trace.checks["aab.transiente.lei_da_valvula"].status == status


def test_the_gap_closes_as_the_valve_starts_more_throttled():
    """Near the seat the two are in the ratio (K0 + 1)/K0."""
    kinetic = (PIPE.flow / PIPE.area) ** 2 / (2 * book.G)
    gaps = [at_valve(K * kinetic, True).max() - at_valve(K * kinetic, False).max() for K in (1, 60)]
    assert gaps[0] > 10
    assert 0 < gaps[1] < 0.1


def test_the_annex_states_the_law_and_asks_it_of_the_valve_that_is_bought(document):
    text = " ".join(document.annexes[-1].html.split())
    assert " + 1)/" in text
    assert "estrangula mais tarde e dá golpe maior" in text
    assert "não está a favor da segurança" in text
    assert "<li>A válvula comprada deve" in text
    assert "dá pressão máxima maior e mínima menor que as deste anexo" in text
