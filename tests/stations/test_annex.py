"""The station's annex, for each shape that a station takes."""

import html
import re

import pytest

from tests.stations.projects import FULL_CURVE, GROWING, REACH, pumped
from tests.support import PROJECTS, design_of, document_of

PIPING = {
    "succao": {"diametro_interno": 200, "comprimento": 6, "pecas": {"crivo": 1}},
    "barrilete": {"pecas": {"válvula de retenção": 1}},
}
WHOLE = {**PIPING, "nivel_maximo": 102, "cota_eixo": 103, "cota_crivo": 99, "altitude": 700}
TOWN = {"main": {"vazao": None}, "top": GROWING}
SHAPES = {
    "bare": {"curve": None},
    "no curve": {"curve": None, "station": {**WHOLE, "bombas_em_operacao": 2}, **TOWN},
    "pinned": {"station": {"motor": "15 cv", "folga": "10 %", "bombas_de_reserva": 0}},
    "parallel": {
        "curve": FULL_CURVE,
        "station": {
            **WHOLE,
            "bombas_em_operacao": 2,
            "rendimento_motor": "90 %",
            "succao": {**PIPING["succao"], "por_bomba": "sim"},
        },
        **TOWN,
    },
    "series": {
        "station": {**WHOLE, "bombas_em_operacao": 2, "associacao": "serie"},
        "main": {"cota_jusante": 170},
    },
    "too weak": {"curve": FULL_CURVE, "station": WHOLE, "main": {"cota_jusante": 160}},
    "too strong": {
        "station": {"bombas_em_operacao": 2},
        "main": {"cota_jusante": 105, "trechos": [{**REACH, "comprimento": 100}]},
    },
    "one horizon": {
        "station": {"curva": None, "por_horizonte": {10: {"curva": "bomba.csv"}}, **WHOLE},
        **TOWN,
    },
}


def annex_of(folder):
    """Its headings, and all its words."""
    markup = str(document_of(folder).annexes[-1].html)
    words = " ".join(html.unescape(re.sub(r"<[^>]+>", "", markup)).split())
    return re.findall(r"<h2[^>]*>\S+ ([^<]+)", markup), words


def test_cipoada_s_annex_follows_the_published_one_and_lacks_only_the_npsh():
    headings, words = annex_of(PROJECTS / "cipoada")
    assert headings[:4] == ["Dados", "Potência", "Conjunto motobomba adotado", "Curva do sistema"]
    assert "Até 2 cv (adotada)10 anos50 %" in words
    assert "Para 10 anos, adotam-se conjuntos de 2,5 cv" in words
    assert "Para 20 anos, adotam-se conjuntos de 3,5 cv" in words
    design = design_of(PROJECTS / "cipoada")
    station = next(unit for unit in design.units if unit.id == "eeab")
    unmet = {check.id for check in design.checks_of(station) if check.status != "ok"}
    assert unmet == {"eeab.10.npsh", "eeab.20.npsh"}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_value_that_a_step_cites_has_its_place(tmp_path, shape):
    headings, words = annex_of(pumped(tmp_path, **SHAPES[shape]))
    assert "Valores auxiliares" not in headings
    assert ("As curvas não se encontram" in words) == shape.startswith("too")


def test_the_pump_s_model_stays_text(tmp_path):
    _, words = annex_of(pumped(tmp_path, {"modelo": "<b>X & Y</b>"}))
    assert "Bomba: <b>X & Y</b>." in words
    assert "Curva da bomba: <b>X & Y</b>" in words
