"""A study from the spec to the trace and the annex."""

import math

import pytest
from pytest import approx

from memorial.sizing.transients.model import Pipe
from memorial.trace.record import ancestry
from tests.support import document_of, run
from tests.transients import references as book
from tests.transients.projects import (
    AREA,
    CELERITY,
    CLOSURE,
    GRAVITY,
    HILL,
    JOUKOWSKY,
    LOSS,
    PUMPED,
    REACH,
    STOP,
    TRIP,
    Q,
    Study,
    protected,
    textbook,
    without,
)


def test_an_instant_stop_gives_the_textbooks_heads_at_each_surveyed_point(project):
    study = Study(project(STOP))
    heads = textbook((60 + LOSS, 60), study["duracao"], book.shut, book.level(60))
    assert (study["NPmax"], study["NPmin"]) == approx((heads.max(), heads.min()), abs=0.01)
    assert study["perfil.2.pmin"] == approx(heads[:, 50].min() - 5, abs=0.01)
    assert study["perfil.2.pmax"] == approx(heads[:, 50].max() - 5, abs=0.01)
    assert study["Pmax"] == approx(heads.max(), abs=0.01)
    assert study.open == {}


def test_a_simulated_figure_depends_on_what_was_typed(project):
    study = Study(project(protected(TRIP, "hidropneumatico, volume_ar: 100 L")))
    typed = {each.quantity.name for each in ancestry([study.value("NPmin")]) if each.where}
    assert typed >= {"Qa", "L", "DI", "e", "C", "z", "Ib", "Nb", "Var", "rendimento", "zjus"}


def test_a_flywheel_slows_the_stop_as_the_textbook_has_it(project):
    study = Study(project(protected(TRIP, "volante, inercia: 0.45 kg.m2")))
    head = 60 + LOSS
    for inertia, prefix in ((0.5, ""), (0.05, "sem_protecao.")):
        power = 9810 * Q * head / 0.65
        pump = book.slowing_pump(0, head * 4 / 3, head, Q, inertia, 3500, power, 20 / CELERITY)
        heads = textbook((head, 60), study["duracao"], pump, book.level(60))[:, 0]
        assert study[f"{prefix}NPmin"] == approx(heads.min(), abs=0.02 * JOUKOWSKY)
    assert study["NPmin"] > study["sem_protecao.NPmin"] + 5


@pytest.mark.parametrize(
    ("pumps", "curve"),
    [("", "4;92\n6;82\n8;68"), (", bombas_em_operacao: 2, associacao: serie", "4;46\n6;41\n8;34")],
)
def test_with_the_makers_curve_the_study_starts_at_the_operating_point(project, pumps, curve):
    """The rows lie on H = 100 − Q²/2, which starts at no printed point."""
    main = PUMPED.replace("65 %", f"65 %, curva: bomba.csv{pumps}")
    study = Study(project(TRIP, main, bomba_csv=f"vazao (L/s);altura (m)\n{curve}\n"))
    assert study["H0"] == approx(100)
    assert study["t1.NPi"] == approx(study["Hb"])
    assert study["t1.NPi"] > 60 + LOSS + 2
    assert study["desvio"] < 0.02


def test_a_gravity_valve_burns_the_spare_head_and_closes_as_the_textbooks(project):
    study = Study(project(CLOSURE, GRAVITY + "golpe: {tempo_manobra: 20 s}\n"))
    valve = book.closing_valve(Pipe(AREA, CELERITY, Q, 100), 60 - LOSS, 40 - LOSS, 20)
    heads = textbook((60, 60 - LOSS), study["duracao"], book.level(60), valve)
    assert study["hv"] == approx(40 - LOSS, abs=0.001)
    assert study["NPmax"] == approx(heads.max(), abs=0.01 * JOUKOWSKY)


def test_below_a_chamber_only_the_rest_of_the_line_is_simulated(project):
    main = GRAVITY + "quebras_de_pressao:\n  - {distancia: 1000 m, nivel: 40 m}\n"
    study = Study(project(CLOSURE, main))
    assert study["T"] == approx(2 * 1000 / CELERITY, rel=1e-5)
    assert study["NPmax"] == approx(40 + JOUKOWSKY, abs=0.2)


def test_mixed_and_parallel_pipes_keep_their_steady_state_and_get_a_check_each(project):
    reaches = (
        "  - {material: FoFo, dn: 100, comprimento: 330 m}\n"
        "  - {material: PVC, dn: 100, comprimento: 900 m}\n"
        "  - comprimento: 770 m\n    paralelos:\n"
        "      - {material: PVC, dn: 100}\n      - {material: PEAD, dn: 90}\n"
    )
    study = Study(project(protected(TRIP, "hidropneumatico"), without(PUMPED, "  - ") + reaches))
    assert study["desvio"] < 0.02
    assert study["ajuste"] < 0.5
    assert study["t1.ns"] + study["t2.ns"] + study["t3.p2.ns"] >= 100
    assert all(study.check(f"{pipe}.classe") for pipe in ("t1", "t2", "t3.p1", "t3.p2"))


@pytest.mark.parametrize("second", [7, 333, 1000])
def test_the_grid_says_what_keeps_it_right(project, second):
    main = f"{PUMPED}  - {REACH.replace('2000', str(second))}\n"
    study = Study(project(STOP, without(main, "perfil")))
    for name in ("N", "t1.ns", "t2.ns"):
        provisos = study.trace.provisos[study.value(name).id]
        assert provisos
        assert all(each.holds for each in provisos)


def test_a_separated_column_fails_and_leaves_the_class_unverified(project):
    study = Study(project(STOP, axis=HILL))
    assert study.open == {"separacao": "fail", "pressao_minima": "fail", "t1.classe": "warning"}
    assert study["pmin"] == approx(0.239 - 10.33)
    assert study["separacao.xi"] < 1110 <= study["separacao.xf"]
    assert "não são confiáveis" in study.check("separacao").note


def test_one_high_point_among_thousands_is_found_and_printed(project):
    axis = dict.fromkeys(range(2001), 0) | {1007: 33}
    study = Study(project(STOP, axis=axis))
    assert study.open == {"pressao_minima": "fail"}
    assert study["perfil.1008.pmin"] == study["pmin"]
    assert "estaca 50+7,00" in study.check("pressao_minima").note
    assert sum(".transiente." in id for id in study.trace.values) < 200


def test_the_class_fails_where_the_pressure_passes_it(project):
    study = Study(project(STOP, PUMPED.replace("100 mca", "80 mca")))
    assert study.open == {"t1.classe": "fail"}


def test_the_vessel_that_is_found_passes_and_the_next_smaller_does_not(project):
    study = Study(project(protected(STOP, "hidropneumatico"), axis=HILL))
    air = study.value("protecoes.1.Var")
    assert study.open == {}
    smaller = air.choice.passed_over[-1].option
    again = Study(project(protected(STOP, f"hidropneumatico, volume_ar: {smaller}"), axis=HILL))
    assert again.open == {"pressao_minima": "fail"}
    assert air.value / again["protecoes.1.Var"] <= 1.5


def test_a_search_that_finds_no_vessel_says_so(project):
    main = PUMPED.replace("100 mca", "70 mca")  # under the steady pressure
    study = Study(project(protected(STOP, "hidropneumatico, volume_total: 300 L"), main))
    assert "Nenhum volume" in study.value("protecoes.1.Var").choice.rule
    assert study.open["t1.classe"] == "fail"


@pytest.mark.parametrize(("total", "status"), [(115, "fail"), (150, "warning"), (200, "ok")])
def test_a_vessels_air_obeys_the_gas_law_and_must_fit(project, total, status):
    vessel = f"hidropneumatico, volume_ar: 100 L, volume_total: {total} L, diametro_ligacao: 500"
    study = Study(project(protected(STOP, vessel)))
    expanded = 100 * ((60 + LOSS + 10.33) / (study["NPmin"] + 10.33)) ** (1 / 1.2)
    assert study["protecoes.1.Vmax"] == approx(expanded, rel=0.002)
    assert study.check("protecoes.1.volume").status == status


def test_a_return_orifice_damps_the_upsurge(project):
    vessel = "hidropneumatico, volume_ar: 30 L"
    free, throttled = (
        Study(project(protected(STOP, vessel + extra))) for extra in ("", ", diametro_retorno: 15")
    )
    assert throttled["NPmax"] < free["NPmax"] - 3
    assert throttled["NPmin"] == approx(free["NPmin"], abs=0.01)


def test_an_air_valve_between_two_nodes_holds_its_summit_at_the_atmosphere(project):
    study = Study(project(protected(STOP, "ventosa, estaca: 55+10"), axis=HILL))
    assert study["perfil.2.pmin"] == 0
    assert 0 < study["protecoes.1.Qar"] < 2 * 6


def test_a_tank_is_checked_against_its_top(project):
    tank = "chamine, distancia: 1110, diametro: 0.2 m, cota_topo: 65 m"
    study = Study(project(protected(STOP, tank), axis=HILL))
    assert study["protecoes.1.Nmax"] >= 60 + LOSS * 890 / 2000 - 0.01
    assert study.open["protecoes.1.nivel_maximo"] == "fail"


def test_a_relief_valve_caps_the_pressure_and_gets_a_bore(project):
    study = Study(
        project(protected(CLOSURE, "valvula_de_alivio, pressao_abertura: 55 mca"), GRAVITY)
    )
    assert study["NPmax"] == approx(65)
    jet = 0.7 * math.sqrt(2 * 9.81 * 55) * math.pi * (study["protecoes.1.dmin"] / 1000) ** 2 / 4
    assert jet == approx(study["protecoes.1.Qal"] / 1000)


def test_a_short_simulation_is_a_warning(project):
    study = Study(project(protected(STOP + "duracao: 5 s\n", "hidropneumatico, volume_ar: 100 L")))
    assert study.open == {"duracao": "warning", "envoltorias": "warning"}


def test_without_a_survey_the_pipe_is_level_and_the_study_says_so(project):
    study = Study(project(STOP, without(PUMPED, "perfil", "elevatoria") + "cota_minima: -5 m\n"))
    assert study.open == {"pressao_minima": "warning"}
    assert "aab.transiente.separacao" not in study.trace.checks
    assert (study["Pmax"], study["pmin"]) == approx((study["NPmax"] + 5, study["NPmin"]))


@pytest.mark.parametrize(
    ("study", "settled", "words"),
    [
        (protected(STOP, "hidropneumatico"), True, "com a proteção ali adotada"),
        (STOP, False, "e as suas verificações"),
        (CLOSURE, False, "e não a parada das bombas"),
    ],
)
def test_the_simple_warning_says_whether_the_study_answers_it(project, study, settled, words):
    document = document_of(project(study, axis=HILL))
    check = document.design.trace.checks["aab.subpressao"]
    assert check.status == ("ok" if settled else "warning")
    assert ("pelo estudo de transientes" in check.description) == settled
    assert words in " ".join(document.annexes[0].html.split())


@pytest.mark.parametrize(("time", "settled"), [("40 s", True), ("80 s", False)])
def test_a_slower_closure_does_not_answer_the_one_that_the_main_states(project, time, settled):
    main = GRAVITY + "golpe: {tempo_manobra: 40 s}\n"
    study = Study(project(f"{CLOSURE}tempo_fechamento: {time}\n", main, {0: 59, 50: 20, 2000: 10}))
    assert study.open == {}
    assert study.trace.checks["aab.subpressao"].status == ("ok" if settled else "warning")


def test_no_protection_is_adopted_on_the_peaks_of_a_separated_column(project):
    study = protected(STOP, "hidropneumatico, volume_ar: 10 L", "alivio, pressao_abertura: 150 mca")
    annexes = document_of(project(study, axis=HILL | {1110: 58})).annexes
    html = next(each.html for each in annexes if each.unit.id == "aab.transiente")
    assert "não servem para especificar" in html
    assert "Adota-se" not in html
    assert "não chega a abrir" not in html


NEED = "aab.estudo_de_transientes"


def test_a_valves_closure_is_not_the_study_that_a_fast_pumped_main_needs(project):
    main = PUMPED + "criterios: {velocidade_transientes: 0.5 m/s}\n"
    assert Study(project(CLOSURE, main)).trace.checks[NEED].status == "warning"
    assert Study(project(STOP, main)).trace.checks[NEED].status == "ok"


def test_a_study_that_is_not_sound_answers_nothing(project):
    main = PUMPED + "criterios: {velocidade_transientes: 0.5 m/s}\n"
    checks = Study(project(STOP + "duracao: 5 s\n", main)).trace.checks
    assert checks[NEED].status == "warning"
    assert "pelo estudo" not in checks["aab.subpressao"].description


def test_many_devices_are_each_simulated_in_their_place(project):
    stations = range(30, 100, 10)
    valves = [f"ventosa, estaca: {station}" for station in stations]
    study = Study(project(protected(STOP, *valves), axis={0: 0, 600: 40, 1800: 40, 2000: 30}))
    assert [study[f"protecoes.{n}.x"] for n in range(1, 8)] == [20 * each for each in stations]
    assert study["perfil.2.pmin"] == 0
    assert study["protecoes.1.Vmax"] > 0


def test_a_vessel_is_sought_for_the_typed_duration_where_the_usual_one_is_too_long(project):
    """The tank alone asks for 2·(897 + 3.560) s, and the grid allows 8.164 s."""
    study = Study(project(protected(STOP + "duracao: 5 s\n", "rho", "chamine, diametro: 1 m")))
    assert "Menor volume" in study.value("protecoes.1.Var").choice.rule
    assert study.open["duracao"] == "warning"


ALL = (
    "volante, inercia: 0.1 kg.m2",
    "hidropneumatico, volume_ar: 100 L",
    "valvula_de_alivio, pressao_abertura: 99 mca",
)
PLACED = "ventosa, estaca: 55+10", "ventosa, estaca: 90", "chamine, estaca: 95, diametro: 0.03 m"


@pytest.mark.parametrize(
    ("study", "main", "words"),
    [
        (protected(TRIP, *ALL, *PLACED), PUMPED, "não chega a abrir"),
        (protected(STOP, "hidropneumatico"), PUMPED, "Sem proteção, a pressão cai"),
        (CLOSURE, without(GRAVITY, "perfil"), "Não há levantamento"),
        (CLOSURE + "tempo_fechamento: 9 s\n", PUMPED, "em rotação plena"),
        (CLOSURE, GRAVITY + "quebras_de_pressao:\n  - {estaca: 60}\n", "detém as ondas"),
    ],
)
def test_the_annex_shows_all_that_it_cites(project, study, main, words):
    annex = document_of(project(study, main, HILL)).annexes[-1]
    assert annex.unit.id == "aab.transiente"
    assert words in annex.html
    assert annex.html.count("<figure") == 2
    assert "Valores auxiliares" not in annex.html


@pytest.mark.parametrize(
    ("study", "main", "words"),
    [
        (STOP + "duracao: 20 h\n", PUMPED, "limite de 20.000.000. Use «duracao» de até 8.164,2 s"),
        (STOP + "segmentos: 50\n", PUMPED, "no mínimo 100"),
        (STOP + "inercia: 1 kg.m2\n", PUMPED, "«inercia» não se aplica"),
        ("evento: parada_com_inercia\n", PUMPED, "falta «rotacao»"),
        (STOP, GRAVITY, "não tem bomba que pare"),
        (TRIP, without(PUMPED, "elevatoria"), "«rendimento»"),
        (STOP, PUMPED.replace("k_allievi: 18, ", ""), "celeridade de todos os trechos"),
        (CLOSURE, without(GRAVITY, "perfil", "cota_jusante"), "precisa da cota do tubo"),
        (
            CLOSURE,
            GRAVITY + "quebras_de_pressao:\n  - {estaca: 50, tipo: valvula_redutora, nivel: 40}\n",
            "não simula a válvula redutora",
        ),
        (protected(STOP, "volante, inercia: 1 kg.m2"), PUMPED, "o volante só atua"),
        (protected(STOP, "ventosa"), PUMPED, "onde fica a ventosa"),
        (protected(STOP, "ventosa, estaca: 9, volume_ar: 9 L"), PUMPED, "não se aplica"),
        (protected(STOP, "ventosa, estaca: 101"), PUMPED, "fora da linha simulada"),
        (protected(STOP, "ventosa, estaca: 100"), PUMPED, "o nível é fixo"),
        (protected(STOP, "ventosa, estaca: 9"), without(PUMPED, "perfil"), "Informe o perfil"),
        (protected(STOP, "hidropneumatico, volume_ar: 1 L"), PUMPED, "pequena demais"),
        (protected(STOP, "hidropneumatico, volume_ar: 9 L, volume_total: 9 L"), PUMPED, "maior"),
        (protected(STOP, "rho", "chamine, diametro: 1 m"), PUMPED, "Use «duracao» de até"),
        (protected(STOP, "rho, volume_total: 5 L"), PUMPED, "Aumente «volume_total» ou"),
        (protected(STOP, "tau, diametro: 1 m"), PUMPED, "falta «nivel»"),
        (protected(STOP, "tau, diametro: 1 m, nivel: 80 m"), PUMPED, "ficar entre o tubo"),
        (protected(STOP, "tau, diametro: 1 m, nivel: 9, cota_fundo: 9"), PUMPED, "abaixo do"),
        (protected(STOP, "hidropneumatico", "hidropneumatico"), PUMPED, "um reservatório por vez"),
        (protected(CLOSURE, "alivio, pressao_abertura: 45 mca"), GRAVITY, "chega a 50,00 mca"),
    ],
)
def test_what_cannot_be_simulated_is_refused_with_its_line(project, study, main, words):
    ran = run("check", project(study, main))
    assert ran.code == 2
    assert "projeto.yaml:" in ran.err
    assert words in " ".join(ran.err.split())
