"""Darcy's friction factor and loss against the `fluids` library, over seeded random pipes."""

import random

import fluids
import pytest

from tests.mains.lines import G, main, reach, velocity

#: `fluids` writes Swamee and Jain's 5,74 as 6,97^0,9; the two differ in the fifth digit.
ORACLES = {
    "colebrook": (fluids.friction.Colebrook, 1e-9),
    "swamee-jain": (fluids.friction.Swamee_Jain_1976, 1e-5),
    # `fluids` has only Barr's later formula. This one approximates Colebrook's.
    "barr": (fluids.friction.Colebrook, 0.015),
}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("law", ORACLES)
def test_the_friction_factor_and_the_loss(tmp_path, law, seed):
    pick = random.Random(seed)
    Q = round(pick.uniform(0.08, 0.4), 4)
    pipes = [
        (pick.randint(10, 5000), pick.randint(200, 700), round(10 ** pick.uniform(-2.5, 0.3), 4))
        for _ in range(15)
    ]
    reaches = [reach(L, D, rugosidade=(k, "mm")) for L, D, k in pipes]
    figures = main(tmp_path, *reaches, formula=law, vazao=(Q, "m³/s"))
    oracle, tolerance = ORACLES[law]
    for n, (L, D, k) in enumerate(pipes, 1):
        V = velocity(Q, D / 1000)
        Re = fluids.Reynolds(V=V, D=D / 1000, nu=1.003e-6)
        f = oracle(Re, k / D)
        loss = fluids.head_from_K(fluids.K_from_f(f, L, D / 1000), V, g=G)
        assert figures[f"a.t{n}.Re"] == pytest.approx(Re)
        assert figures[f"a.t{n}.f"] == pytest.approx(f, rel=tolerance)
        assert figures[f"a.t{n}.hf"] == pytest.approx(loss, rel=tolerance)


def test_a_smooth_pipe(tmp_path):
    figures = main(tmp_path, reach(rugosidade="0 mm"), formula="colebrook")
    assert figures["a.t1.f"] == pytest.approx(fluids.friction.Colebrook(figures["a.t1.Re"], 0))


@pytest.mark.parametrize("law", ORACLES)
def test_laminar_flow_whatever_the_formula(tmp_path, law):
    figures = main(tmp_path, reach(), formula=law, vazao="0,3 L/s")
    assert figures["a.t1.Re"] < 2000
    assert figures["a.t1.f"] == pytest.approx(fluids.friction_laminar(figures["a.t1.Re"]))
    assert "a.validade_f_Re" not in figures.checks


@pytest.mark.parametrize("law", ORACLES)
def test_the_transition_warns(tmp_path, law):
    figures = main(tmp_path, reach(), formula=law, vazao="0,5 L/s")
    assert 2000 < figures["a.t1.Re"] < 4000
    assert figures.status("a.validade_f_Re") == "warning"


@pytest.mark.parametrize("level", [0, 600, 2500])
def test_the_atmosphere_at_the_source(tmp_path, level):
    keys = {"tipo": "recalque", "nivel_montante": level, "cota_jusante": level + 20}
    figures = main(tmp_path, reach(c=140), **keys)
    pressure = fluids.ATMOSPHERE_1976(level).P
    assert figures["a.Hatm"] == pytest.approx(pressure / 9806.65, rel=1e-3)


def test_the_stations_altitude_wins_over_levels_on_a_local_datum(tmp_path):
    station = {"rendimento": "70 %", "altitude": 900, "cota_eixo": 101}
    figures = main(tmp_path, reach(c=140), tipo="recalque", cota_jusante=120, elevatoria=station)
    assert figures["a.Hatm"] == pytest.approx(fluids.ATMOSPHERE_1976(900).P / 9806.65, rel=1e-3)
