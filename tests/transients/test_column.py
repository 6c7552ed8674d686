"""Mains with no free surface between them: one line, with or without pumps halfway."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from memorial.sizing.transients.model import Leg, Pipe, Pump
from memorial.sizing.transients.solver import simulate
from tests.support import document_of, write_project
from tests.transients import projects
from tests.transients import references as book
from tests.transients.lines import JOUKOWSKY, PERIOD, PIPE, STEP, L, line
from tests.transients.projects import AREA, CELERITY, LOSS, REACH, Study

SUCTION, DELIVERY = (50.0, 40.0), (70.0, 60.0)
POINT = "cota_terreno: 1, cota_tubo: 0"
FLAT = f"[{{distancia: 0, {POINT}}}, {{distancia: 2000, {POINT}}}]"
SOURCE = "vazao: 6 L/s, nivel_montante: 80 m"


def with_booster(**changes):
    legs = Leg((-L, 0), SUCTION, (PIPE,)), Leg((0, L), DELIVERY, (PIPE,))
    return replace(line(**changes), legs=legs, driven=1)


def test_a_booster_that_stops_at_once_sends_joukowskys_wave_both_ways():
    outcome = simulate(with_booster(duration=STEP))
    assert (outcome.high(0, 0) - 40, 70 - outcome.low(1, 0)) == approx((JOUKOWSKY, JOUKOWSKY))


@pytest.mark.parametrize("half_time", [0.2, 5, math.inf])
def test_a_booster_runs_down_as_the_textbooks(half_time):
    outcome = simulate(with_booster(duration=5 * PERIOD, inlet=Pump(40, 45, half_time)))
    sides = book.boosted(PIPE, SUCTION, DELIVERY, STEP, 5 * PERIOD, 45, half_time)
    for (envelope,), heads in zip(outcome.envelopes, sides, strict=True):
        assert envelope.highs == approx(heads.max(axis=0), abs=1e-6)
        assert envelope.lows == approx(heads.min(axis=0), abs=1e-6)


def chain(folder, first, second, reach=REACH):
    shared = f"agua: bruta, perfil: {FLAT}"
    mains = (
        f"  a1: {{{shared}, {first}, trechos: [{REACH}]}}\n"
        f"  a2: {{{shared}, depois_de: a1, {second}, trechos: [{reach}]}}\n"
    )
    return write_project(folder, f"adutoras:\n{mains}")


def closure(time):
    return f"cota_jusante: 20 m, transiente: {{evento: fechamento, tempo_fechamento: {time} s}}"


def test_two_mains_of_one_column_are_the_textbooks_one_pipe(tmp_path):
    folder = chain(tmp_path, f"tipo: gravidade, {SOURCE}", f"tipo: gravidade, {closure(25)}")
    study, pipe = Study(folder, "a2"), Pipe(AREA, CELERITY, projects.Q, 100)
    valve = book.closing_valve(pipe, 80 - 2 * LOSS, 60 - 2 * LOSS, 25)
    heads, *_ = book.characteristics(
        pipe, (80, 80 - 2 * LOSS), 40 / CELERITY, study["duracao"], book.level(80), valve
    )
    assert study["T"] == approx(2 * 4000 / CELERITY, rel=1e-5)
    assert study["NPmax"] == approx(heads[:, -1].max(), abs=0.01)
    assert study["a1.perfil.2.pmax"] == approx(heads[:, 50].max(), abs=0.01)
    assert "A linha simulada começa na adutora A1" in document_of(folder).annexes[-1].html


def test_two_mains_of_unlike_pipes_are_one_main_of_two_reaches(tmp_path):
    other = REACH.replace("100 mm", "90 mm").replace("k_allievi: 18", "k_allievi: 1")
    two = chain(
        tmp_path / "two", f"tipo: gravidade, {SOURCE}", f"tipo: gravidade, {closure(9)}", other
    )
    main = f"agua: bruta, tipo: gravidade, {SOURCE}, {closure(9)}, trechos: [{REACH}, {other}]"
    survey = FLAT.replace("2000", "4000")
    one = write_project(tmp_path / "one", f"adutoras:\n  aab: {{{main}, perfil: {survey}}}\n")
    chained, single = Study(two, "a2"), Study(one)
    for name in ("NPmax", "NPmin", "Pmax", "pmin", "duracao"):
        assert chained[name] == approx(single[name], abs=1e-6)
    assert chained.check("a1.t1.classe").status == single.check("t1.classe").status


def test_a_study_of_a_booster_is_the_textbooks_on_both_sides(tmp_path):
    """With no curve, the pump gives 4/3 of its head at no flow; it halves its speed in I·ω²/P."""
    trip = "{evento: parada_com_inercia, inercia: 0.05 kg.m2, rotacao: 3500 rpm}"
    pumped = "tipo: recalque, cota_jusante: 100 m, elevatoria: {rendimento: 65 %}"
    pumped += f", transiente: {trip}"
    study = Study(chain(tmp_path, f"tipo: gravidade, {SOURCE}", pumped), "a2")
    head, pipe = 20 + 2 * LOSS, Pipe(AREA, CELERITY, projects.Q, 50)
    half_time = 0.05 * (3500 * math.pi / 30) ** 2 / (9810 * projects.Q * head / 0.65)
    steady = (80, 80 - LOSS), (100 + LOSS, 100)
    suction, delivery = book.boosted(
        pipe, *steady, 40 / CELERITY, study["duracao"], head * 4 / 3, half_time
    )
    assert study["NPmin"] == approx(delivery[:, 0].min(), abs=0.01)
    assert study["NPmax"] == approx(delivery[:, 0].max(), abs=0.01)
    assert study["a1.perfil.2.pmax"] == approx(suction[:, -1].max(), abs=0.01)
    assert study["a1.perfil.2.pmin"] == approx(suction[:, -1].min(), abs=0.01)
