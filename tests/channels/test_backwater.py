"""Backwater curves, against the differential equation of gradually varied flow."""

import math

import pytest

from tests.channels.canals import CIRCLE, RECTANGLE, SHAPES, channel, distance, force

MILD, STEEP = 0.001, 0.008


def controlled(folder, shape, slope, control, **keys):
    figures = channel(folder, shape, declividade=(slope, "m/m"), remanso=[control], **keys)
    return figures, figures.design.units[0].profiles[0]


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape["secao"])
@pytest.mark.parametrize(
    ("kind", "slope", "control", "end_over_normal"),
    [
        ("M1", MILD, {"controle": "vertedor", "lamina": 1.2}, 1.01),
        ("M2", MILD, {"controle": "queda livre"}, 0.99),
        ("M3", MILD, {"controle": "comporta", "lamina": 0.12}, None),
        ("S1", STEEP, {"controle": "vertedor", "lamina": 1.2}, None),
        ("S2", STEEP, {"controle": "comporta", "lamina": None}, 1.01),
        ("S3", STEEP, {"controle": "comporta", "lamina": 0.12}, 0.99),
    ],
)
def test_the_length_of_each_kind_of_curve(tmp_path, shape, kind, slope, control, end_over_normal):
    if kind == "S2":
        control = {**control, "lamina": round(0.98 * channel(tmp_path, shape)["c.yc"], 3)}
    figures, profile = controlled(tmp_path, shape, slope, control)
    yn, end = figures["c.yn"], figures["c.remanso.1.s20.y"]
    assert profile.curve.kind == kind
    if end_over_normal:
        assert end == pytest.approx(end_over_normal * yn)
    else:
        assert force(shape, end) == pytest.approx(force(shape, yn))
        assert (end - figures["c.yc"]) * (yn - figures["c.yc"]) < 0
    start = control.get("lamina", figures["c.yc"])
    assert figures["c.remanso.1.Lr"] == pytest.approx(distance(shape, slope, start, end), rel=0.025)


def test_more_steps_and_another_tolerance(tmp_path):
    control = {"controle": "queda", "passos": 200, "tolerancia": "5 %"}
    figures, _ = controlled(tmp_path, RECTANGLE, MILD, control)
    exact = distance(RECTANGLE, MILD, figures["c.yc"], 0.95 * figures["c.yn"])
    assert figures["c.remanso.1.Lr"] == pytest.approx(exact, rel=1e-4)


def test_the_jump_below_a_gate_by_belangers_equation(tmp_path):
    figures, _ = controlled(tmp_path, RECTANGLE, MILD, {"controle": "comporta", "abertura": 0.2})
    conjugate = figures["c.yn"] / 2 * (math.sqrt(1 + 8 * figures["c.Fr"] ** 2) - 1)
    assert figures["c.remanso.1.y0"] == pytest.approx(0.61 * 0.2)
    assert figures["c.remanso.1.yconj"] == pytest.approx(conjugate)
    assert figures.status("c.remanso.1.velocidade_maxima") == "warning"  # a jet of 6,6 m/s


def test_a_weir_by_francis_sets_the_height_of_the_walls(tmp_path):
    weir = {"controle": "vertedor", "altura_soleira": 0.6, "comprimento_soleira": 1.5}
    figures, _ = controlled(tmp_path, RECTANGLE, MILD, weir, altura=1)
    depth = figures["c.remanso.1.y0"]
    assert 1.838 * 1.5 * (depth - 0.6) ** 1.5 == pytest.approx(1.2)
    assert figures["c.Hmin"] == pytest.approx(depth + 0.2)
    assert (figures.status("c.capacidade"), figures.status("c.borda_livre")) == ("ok", "fail")


def test_a_curve_longer_than_its_channel(tmp_path):
    weir = {"controle": "vertedor", "lamina": 1.2}
    figures, profile = controlled(tmp_path, RECTANGLE, MILD, weir, comprimento=300)
    assert profile.curve.length is None
    assert distance(RECTANGLE, MILD, 1.2, figures["c.remanso.1.yL"]) == pytest.approx(300, rel=0.01)


@pytest.mark.parametrize(
    ("shape", "slope", "control", "words", "warns"),
    [
        (RECTANGLE, STEEP, {"controle": "queda"}, "não se faz sentir", False),
        (RECTANGLE, MILD, {"controle": "vertedor", "lamina": 0.7}, "desprezível", False),
        (RECTANGLE, MILD, {"controle": "vertedor", "lamina": 0.3}, "não controla", True),
        (RECTANGLE, MILD, {"controle": "comporta", "lamina": 0.5}, "não controla", True),
        (RECTANGLE, MILD, {"controle": "comporta", "lamina": 0.3}, "se afoga", True),
        (RECTANGLE, STEEP, {"controle": "vertedor", "lamina": 0.42}, "não se forma", True),
        (CIRCLE, MILD, {"controle": "vertedor", "lamina": 1.6}, "enche a galeria", True),
        (
            {**CIRCLE, "diametro": "1 m"},
            0.1,
            {"controle": "vertedor", "lamina": 0.9},
            "ressalto hidráulico enche",
            True,
        ),
    ],
)
def test_a_control_that_draws_no_curve_says_why(tmp_path, shape, slope, control, words, warns):
    figures, profile = controlled(tmp_path, shape, slope, control)
    assert profile.curve is None
    assert words in profile.note
    assert ("c.remanso.1.curva" in figures.checks) == warns


def test_no_curve_in_a_gallery_that_lacks_capacity(tmp_path):
    figures = channel(tmp_path, CIRCLE, vazao="3 m³/s", remanso=[{"controle": "queda"}])
    assert figures.status("c.remanso") == "warning"
