"""One plain line for the solver, and the same line by the textbook."""

from dataclasses import replace

from pytest import approx

from memorial.sizing.transients.model import Leg, Model, Pipe, Reservoir, Shut, Site
from tests.transients import references as book
from tests.transients.references import G

L, C, A, Q = 2000.0, 500.0, 0.02, 0.016
PIPE = Pipe(A, C, Q, 100)
STIFF = replace(PIPE, celerity=1400.0)  # closer to a rigid column
STEP, PERIOD, JOUKOWSKY = L / C / 100, 2 * L / C, C * Q / A / G
HEADS = 70.0, 60.0
SMOOTH = 60.45, 60.0  # little friction
LEVEL = 60.0, 60.0  # none
START, MIDDLE, END = Site(0, 0, 0.0), Site(0, 50, L / 2), Site(0, 100, L)
STOP = {"inlet": Shut(), "outlet": Reservoir()}


def line(heads=HEADS, duration=40.0, pipe=PIPE, floor=-1000.0, **ends):
    step = L / pipe.celerity / pipe.segments
    return Model((Leg((0, L), heads, (pipe,)),), step, duration, lambda x: floor, **(STOP | ends))


def textbook(model, inlet=book.shut, outlet=None, **devices):
    (leg,) = model.legs
    outlet = outlet or book.level(leg.heads[1])
    arguments = leg.pipes[0], leg.heads, model.step, model.duration, inlet, outlet
    return book.characteristics(*arguments, **devices)


def assert_same_envelopes(outcome, heads, within):
    ((envelope,),) = outcome.envelopes
    assert envelope.highs == approx(heads.max(axis=0), abs=within)
    assert envelope.lows == approx(heads.min(axis=0), abs=within)
