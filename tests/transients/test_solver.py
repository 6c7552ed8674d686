"""Every event and device that is offered, against an answer from outside the solver."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from memorial.sizing.transients.model import (
    AirValve,
    Leg,
    Pipe,
    Pump,
    Relief,
    Reservoir,
    Shut,
    Tank,
    Valve,
    Vessel,
)
from memorial.sizing.transients.solver import simulate
from tests.transients import references as book
from tests.transients.lines import (
    END,
    HEADS,
    JOUKOWSKY,
    MIDDLE,
    PERIOD,
    PIPE,
    SMOOTH,
    START,
    STEP,
    STIFF,
    A,
    C,
    L,
    Q,
    assert_same_envelopes,
    line,
    textbook,
)
from tests.transients.references import G


def test_an_instant_closure_gives_joukowskys_rise():
    model = line(duration=STEP, inlet=Reservoir(), outlet=Shut())
    assert simulate(model).high(0, L) - HEADS[1] == approx(JOUKOWSKY, rel=1e-6)


@pytest.mark.parametrize("celerity", [180.0, 500.0, 1400.0])
def test_the_wave_comes_back_every_2l_over_c(celerity):
    period = 2 * L / celerity
    model = line(SMOOTH, 5.5 * period, replace(PIPE, celerity=celerity))
    times, heads = map(np.array, simulate(model).history)
    turns = times[2:][np.diff(heads[1:] > 60)]
    assert turns == approx(period * np.arange(1, 6), abs=2.1 * model.step)


def test_an_instant_stop_is_the_textbooks():
    assert_same_envelopes(simulate(line()), textbook(line())[0], 1e-6)


@pytest.mark.parametrize(
    "ends",
    [
        {"inlet": Reservoir()},
        {"inlet": Pump(5, 85, math.inf)},
        {"inlet": Reservoir(), "outlet": Valve(12, math.inf)},
        {"inlet": Pump(5, 85, math.inf), "outlet": Valve(0, math.inf)},
    ],
)
@pytest.mark.parametrize(
    "device", [None, Vessel(0.1, 1.2, -10, 0.01, 0.001), Tank(0.5), AirValve(30), Relief(80)]
)
def test_a_steady_state_stays_steady(ends, device):
    model = line(duration=2 * PERIOD, devices={MIDDLE: device} if device else {}, **ends)
    ((envelope,),) = simulate(model).envelopes
    assert envelope.highs == approx(np.linspace(*HEADS, 101), abs=0.02)
    assert envelope.lows == approx(np.linspace(*HEADS, 101), abs=0.02)


def test_a_change_of_pipe_passes_on_the_share_that_the_impedances_give():
    stiff = Pipe(A / 2, 1200.0, Q, 50)
    legs = (
        Leg((0, 1000), (61.4, 61.2), (replace(PIPE, segments=50),)),
        Leg((1000, 3400), (61.2, 58.0), (stiff,)),
    )
    outcome = simulate(replace(line(duration=51 * STEP), legs=legs))
    first, second = C / A, 1200 / (A / 2)
    passed = JOUKOWSKY * 2 * second / (first + second)
    assert 61.2 - outcome.low(1, 1000) == approx(passed, rel=0.005)


def test_two_equal_pipes_in_parallel_act_as_one_of_twice_the_area():
    half = Pipe(A / 2, C, Q / 2, 100)
    model = replace(line(), legs=(Leg((0, L), HEADS, (half, half)),))
    heads = textbook(line())[0]
    for envelope in simulate(model).envelopes[0]:
        assert envelope.highs == approx(heads.max(axis=0), abs=1e-6)


def test_a_surge_tank_swings_as_the_frictionless_closed_form_says():
    area = 0.02
    swing, period = Q / A * math.sqrt(L * A / (G * area)), 2 * math.pi * math.sqrt(L * area / G / A)
    outcome = simulate(line(SMOOTH, period, STIFF, devices={START: Tank(area)}))
    times, heads = outcome.history
    assert 60 - min(heads) == approx(swing, rel=0.03)
    assert times[np.argmax(heads)] - times[np.argmin(heads)] == approx(period / 2, rel=0.02)


def test_a_surge_tank_with_friction_follows_the_rigid_column():
    volumes, heads = book.rigid_column(L, A, Q, 10, 60, lambda volume, _: 70 - volume / 0.05, 150)
    duty = simulate(line(duration=150, devices={START: Tank(0.05)})).duties[START]
    assert duty.low == approx(heads.min(), abs=0.05)
    assert duty.most_given == approx(volumes.max(), rel=0.005)


@pytest.mark.parametrize("inflow_area", [1.0, 0.0004])
def test_an_air_vessel_follows_the_rigid_column(inflow_area):
    def head(volume, flow):
        throttle = flow * abs(flow) / (2 * G * (0.01 if flow > 0 else inflow_area) ** 2)
        return 70 * (0.5 / (0.5 + volume)) ** 1.2 - throttle

    volumes, heads = book.rigid_column(L, A, Q, 2, 68, head, 70)
    vessel = Vessel(0.5, 1.2, 0, 0.01, inflow_area)
    duty = simulate(line((70, 68), 70, STIFF, devices={START: vessel})).duties[START]
    assert (duty.low, duty.high) == approx((heads.min(), max(70, heads.max())), abs=0.2)
    assert (duty.most_given, duty.least_given) == approx((volumes.max(), volumes.min()), abs=0.002)


@pytest.mark.parametrize("inertia", [0.05, 0.5, 3.0])
def test_a_pump_runs_down_as_the_textbooks(inertia):
    power, speed = 15e3, 3500
    half_time = inertia * (speed * math.pi / 30) ** 2 / power
    model = line(duration=80, inlet=Pump(5, 85, half_time))
    heads = textbook(model, book.slowing_pump(5, 85, 70, Q, inertia, speed, power, STEP))[0]
    outcome = simulate(model)
    for node in (0, 25, 50, 75):
        assert outcome.low(0, node * 20) == approx(heads[:, node].min(), abs=0.02 * JOUKOWSKY)
        assert outcome.high(0, node * 20) == approx(heads[:, node].max(), abs=0.02 * JOUKOWSKY)


@pytest.mark.parametrize(("loss", "time"), [(15, 4), (15, 30), (0, 60)])
def test_a_valve_closes_as_the_textbooks(loss, time):
    model = line(duration=time + 3 * PERIOD, inlet=Reservoir(), outlet=Valve(loss, time))
    heads = textbook(model, book.level(70), book.closing_valve(PIPE, 60, loss, time))[0]
    assert_same_envelopes(simulate(model), heads, 0.02 * JOUKOWSKY)


def test_an_air_valve_holds_the_atmosphere_and_slams_as_the_textbooks():
    model = line(duration=60, devices={MIDDLE: AirValve(45)})
    heads, pocket, _ = textbook(model, pocket=(50, 45))
    outcome = simulate(model)
    assert_same_envelopes(outcome, heads, 0.05)
    assert outcome.duties[MIDDLE].low == approx(45)
    assert outcome.duties[MIDDLE].most_given == approx(pocket, rel=0.02)
    assert not outcome.duties[MIDDLE].is_pending


def test_an_air_valve_at_the_pump_admits_the_flow_that_the_wave_leaves():
    """Without friction, a drop of h takes g·A·h/c off the flow, for one period."""
    duty = simulate(line(SMOOTH, 0.99 * PERIOD, devices={START: AirValve(50.45)})).duties[START]
    left = Q - G * A * 10 / C
    assert duty.peak_flow == approx(left, rel=0.01)
    assert duty.most_given == approx(left * PERIOD, rel=0.02)
    assert duty.is_pending


@pytest.mark.parametrize("site", [START, MIDDLE])
def test_a_relief_valve_spills_as_the_textbooks(site):
    model = line(devices={site: Relief(75)})
    heads, _, spilled = textbook(model, relief=(site.node, 75))
    outcome = simulate(model)
    assert_same_envelopes(outcome, heads, 0.01)
    assert outcome.duties[site].high == approx(75)
    assert -outcome.duties[site].least_given == approx(spilled, rel=0.02)


def test_a_relief_valve_at_a_shut_valve_spills_the_flow_that_the_wave_leaves():
    model = line(SMOOTH, PERIOD, inlet=Reservoir(), outlet=Shut(), devices={END: Relief(70)})
    assert simulate(model).duties[END].peak_flow == approx(Q - G * A * 10 / C, rel=0.01)


@pytest.mark.parametrize(
    ("site", "ends"),
    [
        (START, {"inlet": Pump(5, 85, 0.01)}),
        (END, {"inlet": Reservoir(), "outlet": Valve(5, 0.01)}),
    ],
)
def test_a_small_vessel_beside_a_stopped_pump_or_a_shut_valve_does_not_ring(site, ends):
    """So quick a manoeuvre is an instant one."""
    devices = {site: Vessel(0.06, 1.2, -10, 0.02, 0.02)}
    instant = {
        end: Shut() if isinstance(kind, Pump | Valve) else kind for end, kind in ends.items()
    }
    quick, shut = (
        simulate(line(duration=200, devices=devices, **each)).duties[site]
        for each in (ends, instant)
    )
    assert (quick.low, quick.high) == approx((shut.low, shut.high), abs=0.03 * JOUKOWSKY)


def test_a_vessel_takes_over_from_a_slowing_pump_as_a_rigid_column_has_it():
    def supply(t, head):
        return Q * math.sqrt(max(0, 5 + 85 / (1 + t / 20) ** 2 - head) / 20)

    def head(volume, flow):
        return 70 * (0.5 / (0.5 + volume)) ** 1.2

    volumes, heads = book.rigid_column(L, A, Q, 2, 68, head, 50, supply)
    devices = {START: Vessel(0.5, 1.2, 0, 1, 1)}
    duty = simulate(line((70, 68), 50, STIFF, inlet=Pump(5, 85, 20), devices=devices)).duties[START]
    assert (duty.low, duty.high) == approx((heads.min(), heads.max()), abs=0.25)
    assert duty.most_given == approx(volumes.max(), rel=0.02)


def test_a_tank_beside_a_closing_valve_follows_the_rigid_column():
    """Seen from the valve, with the flow reversed."""
    kinetic = (Q / A) ** 2 / (2 * G)

    def supply(t, head):
        resistance = (5 + kinetic) / max(1e-9, 1 - t / 30) ** 2 - kinetic
        return -Q * math.sqrt((head - 55) / resistance)

    _, heads = book.rigid_column(
        L, A, -Q, 10, 70, lambda volume, _: 60 - volume / 0.02, 120, supply
    )
    ends = {"inlet": Reservoir(), "outlet": Valve(5, 30)}
    duty = simulate(line(duration=120, pipe=STIFF, devices={END: Tank(0.02)}, **ends)).duties[END]
    assert duty.high == approx(heads.max(), abs=0.1)


def test_the_head_stops_where_the_water_boils():
    assert simulate(line(floor=40)).low(0, 0) == approx(40)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"inlet": Pump(5, 85, 2.0)},
        {"inlet": Pump(5, 85, 0.3), "devices": {START: Vessel(0.2, 1.2, -10, 0.01, 0.0005)}},
        {"inlet": Reservoir(), "outlet": Valve(15, 20)},
        {"inlet": Reservoir(), "outlet": Valve(15, 3), "devices": {END: Relief(80)}},
        {"devices": {START: Vessel(0.2, 1.2, -10, 0.01, 0.01)}},
        {"devices": {MIDDLE: Tank(0.05)}},
        {"devices": {MIDDLE: AirValve(45)}},
    ],
)
def test_a_halved_time_step_changes_little(changes):
    coarse, fine = (simulate(line(**changes), refinement) for refinement in (1, 2))
    for x in (0, L / 4, L / 2, 3 * L / 4, L):
        assert coarse.high(0, x) == approx(fine.high(0, x), abs=0.015 * JOUKOWSKY)
        assert coarse.low(0, x) == approx(fine.low(0, x), abs=0.015 * JOUKOWSKY)
