"""The one-way feed tank, against closed forms, a rigid column and the textbook."""

import math

import pytest
from pytest import approx

from memorial.sizing.transients.model import FeedTank, Pipe
from memorial.sizing.transients.solver import simulate
from tests.support import document_of
from tests.transients import projects
from tests.transients import references as book
from tests.transients.lines import (
    JOUKOWSKY,
    LEVEL,
    MIDDLE,
    PERIOD,
    START,
    STIFF,
    A,
    L,
    Q,
    assert_same_envelopes,
    line,
    textbook,
)
from tests.transients.projects import STOP, Study, protected
from tests.transients.references import G

SUMMIT = {0: 0, 1080: 5, 1100: 45, 1120: 5, 2000: 10}


def boundless(level):
    return FeedTank(1e9, level, 1e3)


def test_it_holds_the_head_until_the_column_stops_and_takes_nothing_back():
    """Without friction, 6 m of drop take 6, 18 and 30 m of Joukowsky's head off the flow, a
    period each. The fourth wave, 42 m, shuts the check valve, and what is left of it swings."""
    duty = simulate(line(LEVEL, 8 * PERIOD, devices={START: boundless(54)})).duties[START]
    flows = [Q * (1 - drop / JOUKOWSKY) for drop in (6, 18, 30)]
    assert duty.peak_flow == approx(flows[0], rel=1e-6)
    assert duty.most_given == approx(sum(flows) * PERIOD, rel=1e-6)
    assert (duty.low, duty.high) == approx((54, 66 - (42 - JOUKOWSKY)), abs=1e-5)
    assert duty.least_given == 0
    assert not duty.is_pending


def test_its_level_falls_and_its_outlet_loses_as_in_a_rigid_column():
    def head(volume, flow):
        return 58 - volume / 0.2 - flow * abs(flow) / (2 * G * 0.003**2)

    volumes, _ = book.rigid_column(L, A, Q, 1, 60, head, 50)
    model = line((61, 60), 50, STIFF, devices={START: FeedTank(0.2, 58, 0.003)})
    assert simulate(model).duties[START].most_given == approx(volumes.max(), rel=0.01)


def test_halfway_along_it_feeds_both_sides_as_the_textbooks():
    model = line(devices={MIDDLE: boundless(45)})
    heads, _, taken = textbook(model, feed=(50, 45))
    outcome = simulate(model)
    assert_same_envelopes(outcome, heads, 1e-5)
    assert outcome.duties[MIDDLE].most_given == approx(-taken, rel=1e-3)


def tank(bore, more=""):
    return protected(
        STOP, f"tanque_unidirecional, distancia: 1100, nivel: 48 m, diametro: {bore}{more}"
    )


def test_a_study_gives_the_textbooks_volume_and_keeps_the_summit_under_pressure(project):
    study = Study(project(tank("10 m", ", diametro_ligacao: 1000"), axis=SUMMIT))
    pipe = Pipe(projects.AREA, projects.CELERITY, projects.Q, 100)
    steady, step = (60 + projects.LOSS, 60), 20 / projects.CELERITY
    heads, _, taken = book.characteristics(
        pipe, steady, step, study["duracao"], book.shut, book.level(60), feed=(55, 48)
    )
    assert study["protecoes.1.Vf"] == approx(-1000 * taken, rel=0.002)
    assert (study["NPmax"], study["NPmin"]) == approx((heads[:, 0].max(), heads.min()), abs=0.01)
    assert study["perfil.3.pmin"] == approx(48 - 45, abs=0.01)


@pytest.mark.parametrize(
    ("bore", "more", "status"),
    [(0.5, "", "ok"), (0.5, ", cota_fundo: 47.95 m", "fail"), (0.05, "", "fail")],
)
def test_a_tank_that_runs_empty_fails_and_its_study_answers_nothing(project, bore, more, status):
    """It is empty at its bottom, or at the pipe."""
    study = Study(project(tank(f"{bore} m", more), axis=SUMMIT))
    drop = study["protecoes.1.Vf"] / 1000 / (math.pi * bore**2 / 4)
    assert study["protecoes.1.Nmin"] == approx(48 - drop)
    assert study.check("protecoes.1.nivel_minimo").status == status
    assert ("pelo estudo" in study.trace.checks["aab.subpressao"].description) == (status == "ok")


def test_a_tank_above_the_outlet_never_stops_feeding_and_says_so(project):
    study = Study(project(protected(STOP + "duracao: 60 s\n", "tau, diametro: 2 m, nivel: 65 m")))
    assert study.open["protecoes.1.alimentacao"] == "warning"


@pytest.mark.parametrize(("level", "words"), [(48, "deve estar cheio"), (5, "não chega a abrir")])
def test_the_annex_asks_for_a_full_tank_only_if_it_feeds(project, level, words):
    study = protected(STOP, f"tau, diametro: 1 m, nivel: {level} m")
    html = document_of(project(study)).annexes[-1].html
    assert words in html
    assert ("Adota-se" in html) == (level == 48)
    assert "Valores auxiliares" not in html
