"""Operating points, motors and energy. Expected figures are worked by hand."""

import pytest
from pytest import approx

from tests.stations.projects import FULL_CURVE, GROWING, REACH, pumped, results
from tests.support import PROJECTS, design_of

#: So short and wide that the system asks only for its lift.
LOSSLESS = {"trechos": [{"diametro_interno": 2000, "comprimento": "1 m", "c": 140}]}


def lifting(height):
    return {**LOSSLESS, "cota_jusante": 100 + height}


@pytest.mark.parametrize(
    ("count", "arrangement", "lift", "flow"),
    [(1, "paralelo", 39.5, 17.5), (3, "paralelo", 39.5, 52.5), (2, "serie", 79, 17.5)],
)
def test_flows_add_in_parallel_and_heads_in_series(tmp_path, count, arrangement, lift, flow):
    station = {"bombas_em_operacao": count, "associacao": arrangement}
    values, checks = results(pumped(tmp_path, station, lifting(lift)))
    assert values["eeab.Qop"] == approx(flow)
    assert values["eeab.Hop"] == approx(lift)
    assert values["eeab.top"] == approx(24 * 15 / flow)
    assert values["eeab.Pop"] == approx(17.5 * 39.5 / (75 * 0.7))
    assert values["eeab.P"] == approx(15 * lift / count / (75 * 0.7))
    assert checks["eeab.vazao_de_operacao"] == "ok"


def test_a_pump_that_gives_less_than_the_design_flow_fails(tmp_path):
    values, checks = results(pumped(tmp_path, main=lifting(48)))
    assert values["eeab.Qop"] == approx(10)
    assert checks["eeab.vazao_de_operacao"] == "fail"


@pytest.mark.parametrize(
    ("lift", "words"), [(51.5, "maior altura"), (26, "não é extrapolada")], ids=["start", "end"]
)
def test_the_curve_is_not_extrapolated(tmp_path, lift, words):
    trace = design_of(pumped(tmp_path, main=lifting(lift), curve=FULL_CURVE)).trace
    assert "eeab.Qop" not in trace.values
    assert trace.checks["eeab.vazao_de_operacao"].status == "fail"
    assert words in trace.checks["eeab.vazao_de_operacao"].note


def test_a_humped_curve_runs_on_its_falling_side_and_may_not_start(tmp_path):
    humped = "Q (L/s);H (m)\n0;40\n10;46\n20;42\n30;30\n"
    values, checks = results(pumped(tmp_path, main=lifting(43), curve=humped))
    assert values["eeab.Qop"] == approx(17.5)
    assert checks["eeab.partida"] == "warning"


def test_the_highest_level_sets_the_motor_and_the_surge(tmp_path):
    station = {"nivel_maximo": 107}
    values, _ = results(pumped(tmp_path, station, lifting(43), curve=FULL_CURVE))
    assert (values["eeab.Qop"], values["eeab.nivel_maximo.Qop"]) == approx((15, 20))
    assert values["eeab.Popmax"] == approx(20 * 36 / (75 * 0.75))

    values, _ = results(pumped(tmp_path, {"nivel_maximo": 103}))
    assert values["aab.golpe.Qg"] == values["eeab.nivel_maximo.Qop"] > values["eeab.Qop"]


def test_one_pump_left_alone_may_run_off_its_curve(tmp_path):
    main = {"cota_jusante": 105}
    _, checks = results(pumped(tmp_path, {"bombas_em_operacao": 2}, main))
    assert checks["eeab.vazao_de_operacao"] == "ok"
    assert checks["eeab.uma_bomba.vazao_de_operacao"] == "warning"


def test_the_motor_grows_to_what_the_pump_really_draws(tmp_path):
    # At the design point 15 × 36/52,5 × 1,15 = 11,8 cv; at 20 L/s, 15,8 cv.
    folder = pumped(tmp_path, main=lifting(36))
    values, checks = results(folder)
    assert (values["eeab.Pcom"], values["eeab.Pmot"]) == (12.5, 20)
    assert design_of(folder).units[-1].powers[None].motor.value == 20
    assert checks["eeab.motor"] == "ok"


@pytest.mark.parametrize(("motor", "status"), [(12.5, "fail"), (15, "warning"), (20, "ok")])
def test_a_pinned_motor_is_checked_at_the_operating_point(tmp_path, motor, status):
    _, checks = results(pumped(tmp_path, {"motor": f"{motor} cv"}, lifting(36)))  # draws 13,7 cv
    assert checks["eeab.motor"] == status


@pytest.mark.parametrize(
    ("power", "margin"), [(2, 50), (2.01, 30), (5, 30), (10, 20), (20, 15), (20.1, 10)]
)
def test_a_boundary_belongs_to_the_lower_band(tmp_path, power, margin):
    main = {
        "vazao": f"{power} L/s",
        "cota_jusante": 175,
        "trechos": [{"diametro_interno": 3500, "comprimento": "0,01 m", "c": 170}],
    }
    values, _ = results(pumped(tmp_path, {"rendimento": "100 %"}, main, curve=None))
    assert (values["eeab.P"], values["eeab.f"]) == (approx(power), margin)


def test_each_horizon_may_have_its_own_pump(tmp_path):
    station = {
        "modelo": "A",
        "motor": "20 cv",
        "por_horizonte": {20: {"curva": "maior.csv", "bombas_em_operacao": 2}},
    }
    larger = "Q (L/s);H (m)\n10;50\n20;40\n30;20\n"
    folder = pumped(tmp_path, station, {**lifting(43), "vazao": None}, GROWING, maior_csv=larger)
    values, _ = results(folder)
    assert (values["eeab.10.Qop"], values["eeab.20.Qop"]) == approx((15, 34))
    early, late = design_of(folder).units[-1].pumps.values()
    assert (early.model, early.motor.value) == ("A", 20)
    assert (late.model, late.motor) == ("", None)


def test_the_class_is_held_to_the_head_of_the_real_flow(tmp_path):
    # EPANET gives 38,4 mca at the operating point; the design's Hmt is 35,2 and Hg + Ha is 28,4.
    reach = {**REACH, "pressao_admissivel": "37 mca"}
    main = {"trechos": [reach], "golpe": {"tempo_manobra": "15 min"}}
    values, checks = results(pumped(tmp_path, main=main))
    assert values["eeab.Pdinop"] == approx(38.4, abs=0.2)
    assert (checks["aab.t1.classe"], checks["eeab.pressao_de_operacao"]) == ("fail", "fail")


def test_energy_is_the_power_drawn_times_the_hours(tmp_path):
    main = {**lifting(36), "funcionamento": "16 h"}
    values, _ = results(pumped(tmp_path, {"rendimento_motor": "90 %"}, main, curve=FULL_CURVE))
    kilowatts, hours = 9.81 * 0.020 * 36 / (0.75 * 0.90), 365 * 16 * 15 / 20
    assert values["eeab.E"] == approx(kilowatts * hours)


def test_a_town_s_energy_follows_its_mean_consumption():
    values, _ = results(PROJECTS / "cipoada")
    volume = 2538 * 0.100 * 365 * 1.05
    assert values["eeab.20.E"] == approx(9.81 * volume * 21.05 / (3600 * 0.65), rel=1e-3)


def test_a_booster_runs_the_hours_of_the_main_that_feeds_it(tmp_path):
    folder = pumped(tmp_path, main={"funcionamento": "16 h"}, curve=None)
    with (folder / "projeto.yaml").open("a", encoding="utf-8") as spec:
        spec.write(
            "  aat: {agua: tratada, tipo: recalque, depois_de: aab, cota_jusante: 150,\n"
            "    trechos: [{material: PVC, comprimento: 500}], elevatoria: {rendimento: 70 %}}\n"
        )
    values, _ = results(folder)
    assert values["eeat.Vano"] == approx(0.015 * 3600 * 16 * 365)


def test_no_standby_is_a_warning_unless_the_criterion_allows_it(tmp_path):
    station = {"bombas_de_reserva": 0}
    assert results(pumped(tmp_path, station))[1]["eeab.reserva"] == "warning"
    station["criterios"] = {"reserva_minima": 0}
    assert results(pumped(tmp_path, station))[1]["eeab.reserva"] == "ok"
