"""A channel's annex: every step recomputes, and every value that it cites is on the page."""

import json

import pytest

from tests.calculator import assert_sound
from tests.channels.canals import CIRCLE, RECTANGLE, TRAPEZOID, channel_project
from tests.mains.lines import PEOPLE
from tests.support import document_of, run

WEIR = {"controle": "vertedor", "altura_soleira": 0.7, "comprimento_soleira": 2.5}
GATE = {"controle": "comporta", "abertura": 0.2}
LEVELS = {"comprimento": 400, "cota_fundo_inicial": 100, "cota_fundo_final": 99.6}
VARIANTS = {
    "plain": (RECTANGLE, {}, 2, "subcrítico"),
    "controls": (
        TRAPEZOID,
        {**LEVELS, "declividade": None, "altura": 1.4, "remanso": [WEIR, GATE]},
        3,
        "O ressalto se forma a",
    ),
    "steep": (
        CIRCLE,
        {"declividade": "1 %", "remanso": [WEIR, {"controle": "queda"}]},
        2,
        "A curva é do tipo S1",
    ),
    "people": (
        {"secao": "trapezoidal"},
        {"beside": PEOPLE, "vazao": None, "formula": "kutter", "k_kutter": 0.35},
        2,
        "o meio hexágono",
    ),
    "full": (CIRCLE, {"vazao": "5 m³/s"}, 1, "funcionaria sob pressão"),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_the_annex(tmp_path, name):
    shape, keys, figures, words = VARIANTS[name]
    folder = channel_project(tmp_path, shape, observacoes="<b>limpeza</b> anual", **keys)
    html = document_of(folder).annexes[-1].html
    assert words in html
    assert html.count("<figure") == figures
    assert "Valores auxiliares" not in html
    assert "&lt;b&gt;limpeza" in html

    assert run("build", folder, "--format", "json").code == 0
    assert_sound(json.loads((folder / "saida" / "memorial.json").read_text("utf-8")))
