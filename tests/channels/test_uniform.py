"""Uniform and critical flow, against `fluids`, closed forms and quadrature."""

import math
import random

import fluids
import pytest

from memorial.problems import InputError
from tests.channels.canals import (
    CIRCLE,
    RECTANGLE,
    SHAPES,
    TRAPEZOID,
    area,
    channel,
    friction,
    froude,
    radius,
)
from tests.mains.lines import PEOPLE, G

by_shape = pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape["secao"])


@by_shape
@pytest.mark.parametrize("seed", range(5))
def test_the_normal_and_critical_depths(tmp_path, shape, seed):
    pick = random.Random(seed)
    Q, slope = round(10 ** pick.uniform(-2, 0), 4), round(10 ** pick.uniform(-3.3, -1.3), 5)
    figures = channel(tmp_path, shape, vazao=(Q, "m³/s"), declividade=(slope, "m/m"))
    yn, yc = figures["c.yn"], figures["c.yc"]
    V = fluids.V_Manning(radius(shape, yn), slope, 0.014)
    assert (V * area(shape, yn), V) == pytest.approx((Q, figures["c.V"]))
    assert figures["c.E"] == pytest.approx(yn + V**2 / (2 * G))
    assert figures["c.Fr"] == pytest.approx(froude(shape, yn, Q))
    assert froude(shape, yc, Q) == pytest.approx(1)
    assert figures["c.critico.J"] == pytest.approx(friction(shape, yc, Q))
    assert figures.status("c.regime") == ("ok" if yn > yc else "warning")


@pytest.mark.parametrize(
    ("law", "keys", "a", "K"),
    [
        ("bazin", {"k_bazin": 0.46}, 87, 0.46),
        ("bazin", {"material": "concreto"}, 87, 0.18),
        ("kutter", {"k_kutter": 0.35}, 100, 0.35),
    ],
)
def test_by_chezy(tmp_path, law, keys, a, K):
    figures = channel(tmp_path, TRAPEZOID, formula=law, **keys)
    R = radius(TRAPEZOID, figures["c.yn"])
    V = fluids.V_Chezy(R, 0.001, a / (1 + K / math.sqrt(R)))
    assert V * area(TRAPEZOID, figures["c.yn"]) == pytest.approx(1.2)


@pytest.mark.parametrize(
    ("material", "good", "fair"),
    [
        ("concreto", 0.013, 0.014),
        ("alvenaria de tijolo", 0.014, 0.016),
        ("Alvenaria de Pedra", 0.014, 0.017),
        ("terra", 0.020, 0.025),
        ("solo-cimento", 0.020, 0.025),
        ("rocha", 0.030, 0.035),
    ],
)
def test_n_by_lining_and_upkeep(tmp_path, material, good, fair):
    assert channel(tmp_path, n=None, material=material, estado="bom")["c.n"] == good
    assert channel(tmp_path, n=None, revestimento=material)["c.n"] == fair


def test_a_gallery_laid_in_pipes(tmp_path):
    assert channel(tmp_path, CIRCLE, n=None, material="polietileno")["c.n"] == 0.011


@pytest.mark.parametrize(
    ("shape", "size", "size_over_depth", "area_over_square"),
    [
        ({"secao": "retangular"}, "b", 2, 2),
        ({"secao": "trapezoidal"}, "b", 2 / math.sqrt(3), math.sqrt(3)),
        ({"secao": "trapezoidal", "talude": 0.75}, "b", 1, 1.75),
        ({"secao": "circular"}, "D", 2, math.pi / 2),
    ],
)
def test_the_best_section(tmp_path, shape, size, size_over_depth, area_over_square):
    """Each has a hydraulic radius of half its depth, so Manning's formula solves in closed form."""
    figures = channel(tmp_path, shape)
    y = (1.2 * 0.014 * 2 ** (2 / 3) / (area_over_square * math.sqrt(0.001))) ** (3 / 8)
    assert (figures["c.yn"], figures[f"c.{size}"]) == pytest.approx((y, size_over_depth * y))


@pytest.mark.parametrize(
    ("share", "capacity", "filling"),
    [(0.5, "ok", "ok"), (0.95, "ok", "warning"), (1.05, "fail", "warning"), (1.1, "fail", None)],
)
def test_a_gallery_as_it_fills(tmp_path, share, capacity, filling):
    """Half the full flow runs half full; 1,076 times it is the most that has a free surface."""
    full = fluids.V_Manning(1.5 / 4, 0.001, 0.014) * math.pi * 1.5**2 / 4
    figures = channel(tmp_path, CIRCLE, vazao=(share * full, "m³/s"))
    assert figures["c.plena.Qmax"] == pytest.approx(full)
    assert figures.status("c.capacidade") == capacity
    if filling is None:
        assert "c.yn" not in figures.values
    else:
        assert figures.status("c.lamina_maxima") == filling
    if share == 0.5:
        assert figures["c.yD"] == pytest.approx(50)


@pytest.mark.parametrize(("height", "verdict"), [(0.9, "ok"), (0.8, "warning"), (0.6, "fail")])
def test_the_walls_against_a_depth_of_70_cm(tmp_path, height, verdict):
    figures = channel(tmp_path, altura=height)
    assert figures.status("c.borda_livre") == verdict
    assert (figures.status("c.capacidade") == "fail") == (verdict == "fail")


@pytest.mark.parametrize(
    ("keys", "check", "verdict"),
    [  # 0,35 m/s on the gentle slope, 1,15 m/s on the usual one
        ({"declividade": "0,05 m/km"}, "velocidade_minima", "warning"),
        ({"declividade": "0,05 m/km", "agua": "tratada"}, "velocidade_minima", "ok"),
        ({"criterios": {"velocidade_minima": 1.2}}, "velocidade_minima", "warning"),
        ({"material": "concreto"}, "velocidade_maxima", "ok"),
        ({"material": "terra"}, "velocidade_maxima", "warning"),
        ({"material": "terra", "criterios": {"velocidade_maxima": 1.2}}, "velocidade_maxima", "ok"),
        ({"criterios": {"froude_maximo": 0.4}}, "regime", "warning"),
    ],
)
def test_the_limits(tmp_path, keys, check, verdict):
    assert channel(tmp_path, **keys).status(f"c.{check}") == verdict


def test_the_flow_of_a_population_at_each_horizon(tmp_path):
    keys = {"vazao": None, "funcionamento": 20, "acrescimo": "5 %"}
    figures = channel(tmp_path, {"secao": "retangular"}, PEOPLE, **keys)
    for age in (10, 20):
        Q = 5000 * 1.02**age * 150 / 86400e3 * 1.2 * 24 / 20 * 1.05
        shape = {"largura": figures["c.b"]}
        assert friction(shape, figures[f"c.{age}.yn"], Q) == pytest.approx(0.001)
    assert figures["c.b"] == pytest.approx(2 * figures["c.20.yn"])


@pytest.mark.parametrize(
    "keys",
    [
        {"cota_fundo_inicial": 100},
        {"cota_fundo_final": 98},
        {"cota_fundo_inicial": 100, "cota_fundo_final": 98, "declividade": None},
    ],
)
def test_the_levels_however_they_are_given(tmp_path, keys):
    figures = channel(tmp_path, comprimento="2 km", **keys)
    assert (figures["c.NAi"], figures["c.NAf"]) == pytest.approx((100.6979, 98.6979), abs=1e-4)


@pytest.mark.parametrize("typed", ["1,5", "1,5H:1V", "2 v : 3 h"])
def test_a_side_slope_however_it_is_written(tmp_path, typed):
    assert channel(tmp_path, TRAPEZOID, talude=typed)["c.m"] == 1.5


@pytest.mark.parametrize(
    ("shape", "keys", "words"),
    [
        (TRAPEZOID, {"talude": "1:1,5"}, "não se sabe qual é a medida horizontal"),
        (TRAPEZOID, {"talude": "1H:0V"}, "fora do admissível"),
        (TRAPEZOID, {"talude": None}, "falta «talude»"),
        (RECTANGLE, {"talude": 1}, "«talude» não se aplica"),
        (CIRCLE, {"largura": 1}, "«largura» não se aplica"),
        (CIRCLE, {"diametro": 800}, "falta a unidade"),
        (CIRCLE, {"criterios": {"borda_livre": 0.3}}, "use «lamina_maxima»"),
        (RECTANGLE, {"declividade": None}, "falta «declividade»"),
        (RECTANGLE, {"declividade": "0 %"}, "fora do admissível"),
        (RECTANGLE, {"cota_fundo_inicial": 10}, "falta «comprimento»"),
        (RECTANGLE, {"n": None}, "falta «n»"),
        (RECTANGLE, {"estado": "bom"}, "«estado» não se aplica"),
        (RECTANGLE, {"formula": "bazin", "material": "terra"}, "falta «k_bazin»"),
        (RECTANGLE, {"formula": "colebrook"}, "não é uma opção conhecida"),
        (RECTANGLE, {"vazao": None}, "falta «vazao»"),
        (RECTANGLE, {"largura": "1 cm"}, "nenhuma lâmina de água plausível"),
        (RECTANGLE, {"remanso": [{"controle": "vertedor"}]}, "falta «altura_soleira»"),
        (RECTANGLE, {"remanso": [{"controle": "queda", "lamina": 1}]}, "a lâmina é a crítica"),
    ],
)
def test_bad_input_is_told_with_its_line(tmp_path, shape, keys, words):
    with pytest.raises(InputError, match=rf"projeto.yaml:\d+: .*{words}"):
        channel(tmp_path, shape, **keys)
