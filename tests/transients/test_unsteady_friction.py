"""Vardy and Brown's friction, against its closed form and against the whole convolution."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from memorial.sizing.transients.model import Pipe, Reservoir, Shear, Shut
from memorial.sizing.transients.solver import simulate
from tests.support import document_of
from tests.transients import projects
from tests.transients import references as book
from tests.transients.lines import HEADS, JOUKOWSKY, LEVEL, PERIOD, PIPE, STEP, C, L, line
from tests.transients.projects import STOP, Study

SHEAR = Shear(rate=4e-4, decay=1000)  # water in 100 mm, near Re = 75.000
ROUGH = replace(PIPE, shear=SHEAR)


@pytest.mark.parametrize("shear", [SHEAR, Shear(1.6e-3, 300), Shear(4e-5, 4000)])
def test_the_fundamental_mode_fades_and_slows_as_the_closed_form_says(shear):
    """It goes as exp(s·t), where s·√(1 + 2/√(s/rate + decay)) = iπc/2L."""
    s = free = 1j * math.pi * C / (2 * L)
    for _ in range(30):
        s = free / cmath.sqrt(1 + 2 / cmath.sqrt(s / shear.rate + shear.decay))

    times, heads = simulate(line(LEVEL, 20 * PERIOD, replace(PIPE, shear=shear))).history
    window, lag = np.linspace(2 * PERIOD, 12 * PERIOD, 2000), 8 * PERIOD
    probe = np.blackman(len(window)) * np.exp(-free * window)
    early, late = (probe @ (np.interp(window + t, times, heads) - 60) for t in (0, lag))
    shift = cmath.log(late / early) / lag  # the lag is a whole number of frictionless cycles
    assert shift.real == approx(s.real, rel=0.03)
    assert shift.imag == approx((s - free).imag, rel=0.03)


def test_the_first_rise_is_still_joukowskys():
    """The wall then packs the line a little, as steady friction does."""
    ends = {"inlet": Reservoir(), "outlet": Shut()}
    first, peak = (simulate(line(LEVEL, t, ROUGH, **ends)).high(0, L) for t in (STEP, 3 * PERIOD))
    assert first - 60 == approx(JOUKOWSKY, rel=1e-9)
    assert JOUKOWSKY <= peak - 60 < 1.05 * JOUKOWSKY


def test_a_steady_state_stays_steady():
    ((envelope,),) = simulate(line(pipe=ROUGH, inlet=Reservoir())).envelopes
    assert envelope.highs == approx(np.linspace(*HEADS, 101), abs=1e-9)
    assert envelope.lows == approx(np.linspace(*HEADS, 101), abs=1e-9)


def test_a_study_gives_the_heads_of_the_whole_convolution(project):
    folder = project(STOP + "atrito: variável\n")
    study, step = Study(folder), 20 / projects.CELERITY
    pipe = Pipe(projects.AREA, projects.CELERITY, projects.Q, 100)
    wall = book.vardy_brown(pipe, 1.004e-6, step, study["duracao"])  # water at 20 °C
    arguments = (60 + projects.LOSS, 60), study["duracao"], book.shut, book.level(60)
    heads, without = projects.textbook(*arguments, wall=wall), projects.textbook(*arguments)
    assert (study["NPmax"], study["NPmin"]) == approx((heads.max(), heads.min()), abs=0.02)
    assert study["perfil.2.pmax"] == approx(heads[:, 50].max() - 5, abs=0.02)
    assert abs(heads.max() - without.max()) > 0.2
    html = document_of(folder).annexes[-1].html
    assert "Vardy e Brown" in html
    assert "Valores auxiliares" not in html


def test_an_instant_stop_does_not_converge_beside_the_reservoir_and_says_what_to_do(project):
    """The wave lasts two steps at the last node, however fine the grid, and the wall rounds it."""
    study = Study(project(STOP + "atrito: variável\n"))
    assert study.open == {"convergencia": "warning"}
    assert "«atrito: permanente»" in study.check("convergencia").note
