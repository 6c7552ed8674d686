"""Against rthym-moc, a simulator that shares no code with ours. It works in feet and gallons."""

import math

import numpy as np
import pytest
from pytest import approx

from memorial.sizing.transients.model import Reservoir, Shut, Tank, Valve, Vessel
from memorial.sizing.transients.solver import simulate
from tests.transients.lines import HEADS, MIDDLE, START, STEP, A, C, L, Q, line
from tests.transients.references import G

rthym_moc = pytest.importorskip("rthym_moc")

FOOT = G / 32.2  # in this foot, 0,05 % short, the library's g is ours
GPM = 0.002228 * FOOT**3
BORE = 12 * math.sqrt(4 * A / math.pi) / FOOT  # in inches
ATMOSPHERE = 33.9  # ft: a node's absolute pressure counts from this far under its elevation
KINETIC = (Q / A) ** 2 / (2 * G)
XS = 0, L / 4, L / 2, 3 * L / 4, L
JUNCTION, RESERVOIR = {"type": "Junction"}, {"type": "PressureBoundary"}


def pipe(start, end, length, loss):
    """The library derives the celerity from the wall, and friction from Hazen and Williams.

    It is given its least Darcy factor, 0,001, and the rest of the loss as a minor one.
    """
    made = rthym_moc.PipeInput()
    made.id, made.from_node, made.to_node = f"{start}-{end}", start, end
    made.length, made.diameter, made.flow_gpm = length / FOOT, BORE, Q / GPM
    made.wall_thickness, made.poissons_ratio = BORE, 0.0
    made.youngs_modulus = 319_000 / ((4860 * FOOT / C) ** 2 - 1)
    least = 0.001 * 12 * made.length / BORE
    unit_loss = 10.44 * made.flow_gpm**1.852 / BORE**4.871
    made.roughness = (unit_loss * length / (least * KINETIC)) ** (1 / 1.852)
    made.minor_loss = loss / KINETIC - least
    return made


def library(duration, special, openings=None):
    """The heads at each of `XS`, by step. `special` has the nodes that are not junctions."""
    solver, heads = rthym_moc.MOCSolver(), np.linspace(*HEADS, len(XS))
    for x, head in zip(XS, heads, strict=True):
        node = rthym_moc.NodeInput()
        node.id, node.head, node.elevation = str(x), head / FOOT, -1000.0
        for name, value in special.get(x, JUNCTION).items():
            setattr(node, name, value)
        solver.add_node(node)
        if x:
            solver.add_pipe(pipe(str(x - L / 4 or 0), str(x), L / 4, heads[0] - heads[1]))
    if openings:
        solver.set_valve_schedule(str(L), openings)
    found = solver.run(
        total_time=duration, dt=STEP, p_vapor_psi=-ATMOSPHERE / 2.31, usf_tau=STEP, k_bru=0.0
    )
    series = (found["node_head"][str(x)] * FOOT for x in XS)
    return [np.append(head, each) for head, each in zip(heads, series, strict=True)]


def assert_same_extremes(model, heads, within):
    outcome = simulate(model)
    assert [outcome.high(0, x) for x in XS] == approx([max(each) for each in heads], abs=within)
    assert [outcome.low(0, x) for x in XS] == approx([min(each) for each in heads], abs=within)


def test_a_pump_that_stops_at_once():
    assert_same_extremes(line(), library(40, {L: RESERVOIR}), 0.01)


def test_a_valve_that_shuts_at_once():
    assert_same_extremes(line(inlet=Reservoir(), outlet=Shut()), library(40, {0: RESERVOIR}), 0.01)


@pytest.mark.parametrize(("loss", "time"), [(15, 20), (0.1, 60)])
def test_a_valve_that_closes_slowly(loss, time):
    """The library's valve loses (1/opening² − 1)·V²/2g, so it starts as open as gives `loss`."""
    valve = {"type": "Valve", "head": (HEADS[1] - loss) / FOOT, "diameter": BORE}
    valve |= {"design_head": 0, "design_flow": 0}
    openings = [(0, 100 / math.sqrt(1 + loss / KINETIC)), (time, 0)]
    heads = library(time + 24, {0: RESERVOIR, L: valve}, openings)
    model = line(duration=time + 24, inlet=Reservoir(), outlet=Valve(loss, time))
    assert_same_extremes(model, heads, 0.1)


def test_a_surge_tank_halfway():
    heads = library(100, {L / 2: {"type": "Standpipe", "tank_area": 0.05 / FOOT**2}, L: RESERVOIR})
    assert_same_extremes(line(duration=100, devices={MIDDLE: Tank(0.05)}), heads, 0.1)


def test_an_air_vessel_with_a_return_orifice():
    vessel = {"type": "HydropneumaticTank", "elevation": -10 / FOOT + ATMOSPHERE, "diameter": BORE}
    vessel |= {"gas_volume": 0.2 / FOOT**3, "tank_volume": 1e9, "polytropic_n": 1.2}
    vessel |= {"loss_coeff_out": 0.01 / A, "loss_coeff_in": 0.001 / A}
    model = line(duration=80, devices={START: Vessel(0.2, 1.2, -10, 0.01, 0.001)})
    assert_same_extremes(model, library(80, {0: vessel, L: RESERVOIR}), 0.1)
