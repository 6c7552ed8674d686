"""Water hammer by the simple method. Expected figures are the closed forms, worked here."""

import math
import re

import pytest
from pytest import approx

from tests.stations.projects import pumped, results
from tests.support import design_of, document_of

G = 9.81
PLASTIC = {"diametro_interno": 100, "espessura": 5, "k_allievi": 18, "comprimento": 1000, "c": 140}
STEEL = {"diametro_interno": 125, "espessura": 4, "k_allievi": 0.5, "comprimento": 600, "c": 120}
CELERITIES = 9900 / math.sqrt(48.3 + 18 * 100 / 5), 9900 / math.sqrt(48.3 + 0.5 * 125 / 4)
VELOCITIES = 0.006 / (math.pi * 0.05**2), 0.006 / (math.pi * 0.0625**2)
PERIOD = 2 * (1000 / CELERITIES[0] + 600 / CELERITIES[1])  # 5,05 s
JOUKOWSKY = CELERITIES[1] * VELOCITIES[1] / G  # 61,7 mca: the slower water, in the stiffer pipe
MOMENTUM = 1000 * VELOCITIES[0] + 600 * VELOCITIES[1]


def mixed(folder, time=None, rating=100, **main):
    keys = {
        "vazao": "6 L/s",
        "trechos": [{**pipe, "pressao_admissivel": f"{rating} mca"} for pipe in (PLASTIC, STEEL)],
        "golpe": time and {"tempo_manobra": f"{time:.4f} s"},
    }
    return pumped(folder, main=keys | main, curve=None)


def by_gravity(folder, time=None, rating=100, **main):
    falling = {"tipo": "gravidade", "elevatoria": None, "nivel_montante": 150, "cota_jusante": 100}
    return mixed(folder, time, rating, **falling | main)


@pytest.mark.parametrize("time", [None, 1, PERIOD - 0.01])
def test_a_manoeuvre_within_the_period_gives_the_largest_joukowsky_rise(tmp_path, time):
    values, _ = results(mixed(tmp_path, time))
    assert values["aab.T"] == approx(PERIOD)
    assert values["aab.Ha"] == approx(JOUKOWSKY)
    assert values["aab.Pmax"] == approx(28 + JOUKOWSKY)


def test_a_slow_manoeuvre_gives_michaud_s_rise_with_joukowsky_s_beside_it(tmp_path):
    values, _ = results(mixed(tmp_path, 20))
    assert values["aab.Ha"] == approx(2 * MOMENTUM / (G * 20))
    assert values["aab.HJ"] == approx(JOUKOWSKY)


@pytest.mark.parametrize("factor", [1.001, 1.2, 2, 10])
def test_a_slow_manoeuvre_never_gives_more_than_a_rapid_one(tmp_path, factor):
    values, _ = results(mixed(tmp_path, PERIOD * factor))
    assert 0 < values["aab.Ha"] < JOUKOWSKY


def test_a_pipe_that_holds_only_a_slow_stop_is_warned_of_a_power_cut(tmp_path):
    _, checks = results(mixed(tmp_path, 20, rating=60))
    assert (checks["aab.t1.classe"], checks["aab.t1.parada_instantanea"]) == ("ok", "warning")
    assert (checks["aab.subpressao"], checks["aab.subpressao_instantanea"]) == ("ok", "warning")
    _, checks = results(mixed(tmp_path, 20, rating=200, cota_jusante=170))
    assert checks["aab.t1.parada_instantanea"] == checks["aab.subpressao_instantanea"] == "ok"


def test_a_slow_stop_does_not_hide_that_a_sudden_one_parts_the_column(tmp_path):
    """28 m of lift and 10 m of air, against Joukowsky's 61,7 mca."""
    page = document_of(mixed(tmp_path, 60)).annexes[0].html
    assert "em uma parada instantânea a coluna de água pode se separar" in page


def test_a_reach_above_the_line_gets_no_pressure_below_absolute_zero(tmp_path):
    rated = {**PLASTIC, "pressao_admissivel": "100 mca"}
    survey = "distancia;cota_terreno\n0;100\n1000;220\n2000;220\n3000;120\n"
    main = {"vazao": "6 L/s", "perfil": "perfil.csv", "trechos": [dict(rated) for _ in range(3)]}
    document = document_of(pumped(tmp_path, main=main, curve=None, perfil_csv=survey))
    checks = document.design.trace.checks
    assert (checks["aab.subpressao"].status, checks["aab.subpressao"].comparison) == ("warning", "")
    page = str(document.annexes[0].html)
    surge = page[page.index("Pressão máxima e classe") : page.index("Pressões ao longo da linha")]
    assert "acima do nível estático" in surge
    assert not re.search(r"−[1-9][1-9],\d\d", surge)


def test_the_surge_may_be_added_to_the_total_head(tmp_path):
    values, _ = results(mixed(tmp_path, golpe={"base": "hmt"}))
    assert values["aab.Pmax"] == approx(values["aab.Hmt"] + JOUKOWSKY)


def test_the_class_must_hold_the_total_head_too(tmp_path):
    values, checks = results(mixed(tmp_path, 600, rating=32))
    assert values["aab.Pmax"] < 32 < values["aab.Hmt"]
    assert checks["aab.t1.classe"] == "fail"


@pytest.mark.parametrize(
    ("lift", "status", "separates"),
    [(62, "ok", False), (55, "warning", False), (50, "warning", True)],
)
def test_the_down_surge_is_held_to_the_air_and_then_the_vapour(tmp_path, lift, status, separates):
    check = design_of(mixed(tmp_path, cota_jusante=100 + lift)).trace.checks["aab.subpressao"]
    assert (check.status, "pode se separar" in check.note) == (status, separates)


@pytest.mark.parametrize(("design", "uses_pump"), [(15, True), (22, False)])
def test_the_surge_takes_the_larger_of_design_and_operating_flows(tmp_path, design, uses_pump):
    values, _ = results(pumped(tmp_path, main={"vazao": f"{design} L/s"}))
    flow = values["eeab.Qop"] if uses_pump else design
    velocity = flow / 1000 / (math.pi * 0.1564**2 / 4)
    assert values["aab.Ha"] == approx(460.44 * velocity / G, rel=1e-4)


def test_reinforced_concrete_counts_a_tenth_of_its_wall(tmp_path):
    pipe = {**STEEL, "diametro_interno": 500, "espessura": 60, "espessura_aco": 2}
    values, _ = results(mixed(tmp_path, trechos=[pipe]))
    assert values["aab.t1.c"] == approx(9900 / math.sqrt(48.3 + 0.5 * 500 / 8))


def test_a_gravity_main_is_classed_at_rest_and_told_how_slowly_to_close(tmp_path):
    values, checks = results(by_gravity(tmp_path, rating=60))
    assert checks["aab.t1.classe"] == "ok"
    shortest = values["aab.tmin"]
    assert shortest == approx(2 * MOMENTUM / (G * 10))
    for factor, status in ((1.001, "ok"), (0.999, "fail")):
        _, checks = results(by_gravity(tmp_path, shortest * factor, rating=60))
        assert checks["aab.t1.classe"] == status


def test_no_closing_time_is_safe_below_the_period_unless_joukowsky_s_rise_is(tmp_path):
    assert results(by_gravity(tmp_path, rating=105))[0]["aab.tmin"] == approx(PERIOD)
    assert "aab.tmin" not in results(by_gravity(tmp_path, rating=115))[0]


def test_a_low_point_raises_the_peak_and_does_not_hide_the_down_surge(tmp_path):
    values, checks = results(by_gravity(tmp_path, 1, cota_minima=80))
    assert values["aab.Pmax"] == approx(70 + JOUKOWSKY)
    assert checks["aab.subpressao"] == "warning"  # 50 mca at the valve


def test_with_a_survey_each_reach_is_checked_where_it_lies(tmp_path):
    survey = [
        {"distancia": x, "cota_terreno": z + 1, "cota_tubo": z}
        for x, z in ((0, 100), (500, 85), (1000, 110), (1600, 120))
    ]
    values, checks = results(mixed(tmp_path, perfil=survey))
    assert values["aab.t1.Pmax"] == approx(128 - 85 + JOUKOWSKY)
    assert values["aab.t2.Pmax"] == approx(128 - 110 + JOUKOWSKY)
    assert (checks["aab.t1.classe"], checks["aab.t2.classe"]) == ("fail", "ok")
