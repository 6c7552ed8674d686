"""NPSH, submergence and velocities. Expected figures are worked by hand, or come from `fluids`."""

import math

import pytest
from pytest import approx

from tests.stations.projects import FULL_CURVE, pumped, results

SUCTION = {"diametro_interno": 150, "pecas": {"crivo": 1, "válvula de pé": 1}}  # ΣK = 2,5


def suction_loss(litres):
    return 2.5 * (litres / 1000 / (math.pi * 0.075**2)) ** 2 / (2 * 9.81)


@pytest.mark.parametrize("altitude", [None, 0, 1200])
def test_available_npsh_follows_the_standard_atmosphere(tmp_path, altitude):
    fluids = pytest.importorskip("fluids")
    station = {"cota_eixo": 103, "altitude": altitude, "succao": SUCTION}
    values, checks = results(pumped(tmp_path, station, curve=None))
    air = fluids.ATMOSPHERE_1976(100 if altitude is None else altitude).P / 9806.65
    assert values["eeab.NPSHd"] == approx(air - 0.239 - 3 - suction_loss(15), abs=0.01)
    assert checks["eeab.npsh"] == "warning"  # nothing says what the pump requires


@pytest.mark.parametrize(
    ("axis", "required", "status"),
    [
        (103, 5.7, "ok"),  # 6,88 m are available
        (103, 5.8, "warning"),  # less than 20 % to spare
        (103, 6.9, "fail"),
        (108, 1.3, "ok"),  # 1,88 m
        (108, 1.5, "warning"),  # 20 %, but less than 0,5 m
        (111, None, "fail"),  # the water boils, whatever the pump
    ],
)
def test_the_margin_is_a_fifth_and_half_a_metre(tmp_path, axis, required, status):
    station = {"cota_eixo": axis, "npsh_requerido": required, "succao": SUCTION}
    assert results(pumped(tmp_path, station, curve=None))[1]["eeab.npsh"] == status


def test_with_a_curve_npsh_is_taken_at_each_operating_point(tmp_path):
    station = {"cota_eixo": 98, "nivel_maximo": 102, "succao": SUCTION}
    values, checks = results(pumped(tmp_path, station, curve=FULL_CURVE))
    for id, flooded in (("eeab", 2), ("eeab.nivel_maximo", 4)):
        flow = values[f"{id}.Qop"]
        assert values[f"{id}.NPSHr"] == approx(2.5 + (flow - 15) / 5)
        assert values[f"{id}.NPSHd"] == approx(9.97 + flooded - suction_loss(flow), abs=0.01)
        assert checks[f"{id}.npsh"] == "ok"


def test_a_suction_of_each_pump_s_own_carries_only_its_share(tmp_path):
    station = {"cota_eixo": 103, "bombas_em_operacao": 2, "succao": {**SUCTION, "por_bomba": "sim"}}
    values, _ = results(pumped(tmp_path, station))
    assert values["aab.succao.hl"] == approx(suction_loss(7.5))
    for id, share in (("eeab", 1 / 2), ("eeab.uma_bomba", 1)):
        lost = suction_loss(values[f"{id}.Qop"] * share)
        assert values[f"{id}.NPSHd"] == approx(9.97 - 3 - lost, abs=0.01)


def test_what_lacks_data_is_a_warning(tmp_path):
    assert results(pumped(tmp_path))[1]["eeab.npsh"] == "warning"
    assert results(pumped(tmp_path, {"npsh_requerido": 3}))[1]["eeab.npsh"] == "warning"
    assert results(pumped(tmp_path, {"cota_eixo": 101}))[1]["eeab.perdas_na_succao"] == "warning"


@pytest.mark.parametrize(
    ("bore", "intake", "least", "status"),
    [(150, 99.5, 0.5, "ok"), (300, 99.5, 0.75, "warning"), (150, 100.2, 0.5, "fail")],
)
def test_submergence(tmp_path, bore, intake, least, status):
    station = {"cota_crivo": intake, "succao": {"diametro_interno": bore}}
    values, checks = results(pumped(tmp_path, station))
    assert (values["eeab.Smin"], checks["eeab.submergencia"]) == (approx(least), status)


@pytest.mark.parametrize(
    ("pipe", "limit", "status"),
    [
        ({"diametro_interno": 97.8}, 0.9, "warning"),
        ({"material": "PVC", "dn": 150}, 1.0, "ok"),
        ({"diametro_interno": 600}, 1.5, "ok"),
        ({"diametro_interno": 100, "velocidade_maxima": 2}, 2, "ok"),
    ],
)
def test_the_suction_s_velocity_limit_goes_by_its_size(tmp_path, pipe, limit, status):
    station = {"succao": pipe, "barrilete": {"diametro_interno": 75}}
    values, checks = results(pumped(tmp_path, station, curve=None))
    assert (values["eeab.succao.Vmax"], checks["eeab.succao.velocidade_maxima"]) == (limit, status)
    assert checks["eeab.barrilete.velocidade_maxima"] == "warning"  # 3,4 m/s
