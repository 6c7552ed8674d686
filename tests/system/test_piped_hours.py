"""Two mains with no free surface between them, the upper of which runs 8 h a day."""

import re

import pytest

from memorial import InputError, load
from tests.support import design_of, document_of, write_project

PIPE = "agua: tratada, tipo: gravidade, trechos: [{material: PVC, comprimento: 500}]"
TOWN = """
populacao: {metodo: fixa, inicial: 800 hab}
demanda: {per_capita: 120 L/hab.dia}
"""


def column(folder, lower):
    body = f"""{TOWN}
adutoras:
  a1: {{{PIPE}, nivel_montante: 70, funcionamento: 8 h}}
  a2: {{{PIPE}, depois_de: a1, reservatorio: rel, {lower}}}
reservatorios:
  rel: {{tipo: elevado, fuste: 8 m, cota_terreno: 30, altura_util: 3}}
"""
    return design_of(write_project(folder, body)).trace


def test_a_daily_volume_passes_in_the_upper_main_s_hours(tmp_path):
    assert column(tmp_path, "vazao: 120 m³/dia").values["a2.Qa"].to("m³/h") == pytest.approx(15)


def test_a_flow_that_would_need_the_whole_day_is_not_enough(tmp_path):
    """5 m³/h for 8 h is 40 m³, of the 115,2 that the peak day needs."""
    assert column(tmp_path, "vazao: 5 m³/h").checks["rel.volume_diario"].status == "fail"


@pytest.mark.parametrize(("hours", "fails"), [(24, True), (8, False)])
def test_the_lower_main_cannot_run_longer(tmp_path, hours, fails):
    checks = column(tmp_path, f"funcionamento: {hours} h").checks
    assert [each.status for id, each in checks.items() if "horas_da" in id] == ["fail"] * fails


def test_a_yearly_rate_is_no_overall_growth(tmp_path):
    with pytest.raises(InputError, match="parece uma taxa anual"):
        load(write_project(tmp_path, TOWN.replace("800 hab", "800 hab, crescimento: 2 % a.a.")))


def test_the_summary_has_the_greatest_head(tmp_path):
    """The short first shift has the greatest flow, and the aged iron of 2041 the greatest loss."""
    body = """
    populacao: {ano_inicial: 2021, inicial: 655 hab, taxa: 2.5 %, horizontes: [2021, 2041]}
    demanda: {per_capita: 120 L/hab.dia}
    adutoras:
      aab: {agua: bruta, tipo: recalque, nivel_montante: 40, cota_jusante: 60,
            funcionamento: {2021: 10 h, 2041: 17 h},
            trechos: [{material: FoFo, dn: 80, comprimento: 6000}]}
    """
    document = document_of(write_project(tmp_path, body))
    said = " ".join(re.sub(r"<[^>]*>", " ", document.front).split())
    assert f"manométrica, 2041 {document.design.trace.values['aab.20.Hmt'].text}" in said
    assert "Vazão de projeto, 2021" in said
