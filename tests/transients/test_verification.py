"""Devices that share a node, a valve or parallel pipes: against rigid columns and the textbook."""

import math
from dataclasses import replace

import pytest
from pytest import approx
from scipy.optimize import brentq

from memorial.sizing.transients.model import (
    AirValve,
    FeedTank,
    Leg,
    Pipe,
    Relief,
    Reservoir,
    Shut,
    Tank,
    Valve,
    Vessel,
)
from memorial.sizing.transients.solver import simulate
from tests.transients import projects
from tests.transients import references as book
from tests.transients.lines import (
    END,
    HEADS,
    LEVEL,
    MIDDLE,
    START,
    STIFF,
    A,
    C,
    L,
    Q,
    assert_same_envelopes,
    line,
    textbook,
)
from tests.transients.projects import CLOSURE, GRAVITY, STOP, Study, protected
from tests.transients.references import G


def together(site, *devices):
    return {replace(site, order=order): device for order, device in enumerate(devices)}


def vessel(share):
    return Vessel(0.2 * share, 1.2, -10, 0.01 * share, 0.001 * share)


@pytest.mark.parametrize(
    "make", [vessel, lambda share: Tank(0.05 * share), lambda s: FeedTank(0.2 * s, 55, 0.004 * s)]
)
def test_two_devices_on_one_node_act_as_one_of_their_sum(make):
    """By similarity; each gives its own share of the water."""
    one = simulate(line(devices={MIDDLE: make(1)}))
    two = simulate(line(devices=together(MIDDLE, make(0.25), make(0.75))))
    assert two.envelopes[0][0].highs == approx(one.envelopes[0][0].highs, abs=1e-4)
    assert two.envelopes[0][0].lows == approx(one.envelopes[0][0].lows, abs=1e-4)
    whole = one.duties[MIDDLE].most_given
    assert whole > 0.01
    assert [each.most_given / whole for each in two.duties.values()] == approx([0.25, 0.75], 1e-4)


def test_a_vessel_and_a_tank_on_one_node_follow_the_rigid_column():
    def head(volume, _):
        return brentq(lambda H: 0.5 * ((70 / H) ** (1 / 1.2) - 1) + 0.01 * (70 - H) - volume, 9, 99)

    volumes, heads = book.rigid_column(L, A, Q, 2, 68, head, 30)
    devices = together(START, Vessel(0.5, 1.2, 0, 1, 1), Tank(0.01))
    air, tank = simulate(line((70, 68), 30, STIFF, devices=devices)).duties.values()
    assert tank.low == approx(heads.min(), abs=0.05)
    assert air.most_given + tank.most_given == approx(volumes.max(), rel=0.005)


def test_of_the_valves_on_one_node_the_first_to_open_acts():
    model = line(devices=together(MIDDLE, AirValve(40), Relief(72), AirValve(45), Relief(80)))
    heads, pocket, spilled = textbook(model, pocket=(50, 45), relief=(50, 72))
    outcome = simulate(model)
    _, relief, air, idle = outcome.duties.values()
    assert_same_envelopes(outcome, heads, 1e-6)
    assert (air.most_given, -relief.least_given) == approx((pocket, spilled), rel=1e-3)
    assert spilled > idle.peak_flow == 0


def test_a_relief_valve_beside_a_tank_spills_the_energy_that_the_tank_does_not_take():
    """A frictionless rigid column: L·Q²/2gA = area·h²/2 + h·spilled."""
    devices = together(END, Tank(0.02), Relief(65))
    model = line(LEVEL, 45, STIFF, inlet=Reservoir(), outlet=Shut(), devices=devices)
    tank, relief = simulate(model).duties.values()
    assert -tank.least_given == approx(0.02 * 5, rel=0.002)
    assert -relief.least_given == approx((L * Q**2 / (2 * G * A) - 0.02 * 5**2 / 2) / 5, rel=0.01)


def test_a_study_puts_two_vessels_at_the_pumps_as_one_of_their_sum(project):
    one, half = (
        "rho, volume_ar: 100 L, diametro_ligacao: 50",
        "rho, volume_ar: 50 L, diametro_ligacao: 35.3553",
    )
    stop = STOP + "duracao: 30 s\n"
    whole, halves = (Study(project(protected(stop, *each))) for each in ([one], [half, half]))
    assert (halves["NPmin"], halves["NPmax"]) == approx((whole["NPmin"], whole["NPmax"]), abs=1e-3)
    assert 2 * halves["protecoes.2.Vmax"] == approx(whole["protecoes.1.Vmax"], rel=1e-4)


@pytest.mark.parametrize(
    ("device", "same"),
    [(AirValve(45), "pocket"), (Relief(75), "relief"), (FeedTank(1e9, 45, 1e3), "feed")],
)
def test_a_device_across_two_pipes_of_one_celerity_acts_as_on_one_pipe(device, same):
    pipes = tuple(Pipe(A * share, C, Q * share, 100) for share in (0.3, 0.7))
    heads, *_ = textbook(line(), **{same: (50, device.level)})
    outcome = simulate(replace(line(devices={MIDDLE: device}), legs=(Leg((0, L), HEADS, pipes),)))
    for envelope in outcome.envelopes[0]:
        assert envelope.highs == approx(heads.max(axis=0), abs=1e-5)
        assert envelope.lows == approx(heads.min(axis=0), abs=1e-5)


def test_a_tank_across_two_unlike_pipes_swings_with_both_columns():
    """Without friction, the half of the line between it and the reservoir swings as one.

    The other half rings on top of that.
    """
    pipes = Pipe(0.3 * A, 1400, 0.5 * Q, 100), Pipe(0.7 * A, 1000, 0.5 * Q, 140)
    model = line(LEVEL, 45, STIFF, devices={MIDDLE: Tank(0.1)})
    duty = simulate(replace(model, legs=(Leg((0, L), LEVEL, pipes),))).duties[MIDDLE]
    assert 60 - duty.low == approx(Q * math.sqrt(L / 2 / (G * A * 0.1)), rel=0.04)


def through_valve(flow, area, loss, time, beyond):
    kinetic = (flow / area) ** 2 / (2 * G)

    def supply(t, head):
        resistance = (loss + kinetic) / max(1e-9, 1 - t / time) ** 2 - kinetic
        return -flow * math.copysign(math.sqrt(abs(head - beyond) / resistance), head - beyond)

    return supply


@pytest.mark.parametrize("loss", [5, 0.1])
def test_a_vessel_beside_a_closing_valve_follows_the_rigid_column(loss):
    """Seen from the valve, with the flow reversed, in a pipe too stiff to store any water."""

    def head(volume, _):
        return 60 * (0.5 / (0.5 + volume)) ** 1.2

    supply = through_valve(Q, A, loss, 20, 60 - loss)
    volumes, heads = book.rigid_column(L, A, -Q, 10, 70, head, 50, supply)
    ends = {"inlet": Reservoir(), "outlet": Valve(loss, 20)}
    rigid, site = Pipe(A, 5600, Q, 20), replace(END, node=20)
    model = line(duration=50, pipe=rigid, devices={site: Vessel(0.5, 1.2, 0, 1, 1)}, **ends)
    duty = simulate(model).duties[site]
    assert duty.high == approx(heads.max(), abs=0.03)
    assert duty.least_given == approx(volumes.min(), rel=0.002)


def test_a_study_of_a_vessel_beside_a_closing_valve_follows_the_rigid_column(project):
    """The pipe is at 10 m there, under 10,33 m of atmosphere. Its wall stores a little too."""
    flow, area, loss = projects.Q, projects.AREA, projects.LOSS

    def head(volume, _):
        return (60 - loss + 0.33) * (0.5 / (0.5 + volume)) ** 1.2 - 0.33

    supply = through_valve(flow, area, 40 - loss, 9, 20)
    _, heads = book.rigid_column(2000, area, -flow, loss, 60, head, 60, supply)
    event = CLOSURE + "tempo_fechamento: 9 s\nduracao: 60 s\n"
    study = Study(project(protected(event, "rho, volume_ar: 500 L"), GRAVITY))
    assert study["NPmax"] == approx(heads.max(), abs=0.35)
