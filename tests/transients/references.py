"""Answers that owe nothing to the library: a textbook method of characteristics, a rigid column."""

import math

import numpy as np
from scipy.integrate import solve_ivp

G = 9.81


def characteristics(pipe, heads, step, duration, inlet, outlet, pocket=None, relief=None):
    """Heads by step and node along one pipe, then the largest air pocket and the volume spilled.

    `inlet(t, CM, B)` and `outlet(t, CP, B)` give the head at each end. `pocket` and `relief` are
    the (node, level) of an air valve and of a relief valve.
    """
    n, B = pipe.segments, pipe.celerity / (G * pipe.area)
    R = (heads[0] - heads[1]) / n / pipe.flow**2
    H = np.linspace(*heads, n + 1)
    leaving, arriving = np.full(n + 1, pipe.flow), np.full(n + 1, pipe.flow)
    rows, air, largest, spilled = [H], 0.0, 0.0, 0.0
    for count in range(1, math.ceil(duration / step) + 1):
        CP = (H + B * leaving - R * leaving * abs(leaving))[:-1]
        CM = (H - B * arriving + R * arriving * abs(arriving))[1:]
        t = count * step
        H = np.concatenate(([inlet(t, CM[0], B)], (CP[:-1] + CM[1:]) / 2, [outlet(t, CP[-1], B)]))
        if pocket:
            node, level = pocket
            grown = max(0.0, air + 2 * (level - H[node]) / B * step)
            H[node] += (grown - air) / step * B / 2
            air, largest = grown, max(largest, grown)
        if relief and H[relief[0]] > relief[1]:
            node, level = relief
            spilled += (H[node] - level) / B * step * (2 if 0 < node < n else 1)
            H[node] = level
        arriving[1:], leaving[:-1] = (CP - H[1:]) / B, (H[:-1] - CM) / B
        rows.append(H)
    return np.array(rows), largest, spilled


def level(head):
    return lambda t, C, B: head


def shut(t, C, B):
    return C


def slowing_pump(suction, shutoff, head, flow, inertia, speed, power, step):
    """The affinity laws, with I·dω/dt = −torque integrated step by step, and a check valve."""
    k, full = (suction + shutoff - head) / flow**2, speed * math.pi / 30
    omega = full

    def end(t, CM, B):
        nonlocal omega
        for _ in range(50):
            omega -= power / full * (omega / full) ** 2 / inertia * step / 50
        drive = max(0.0, suction + shutoff * (omega / full) ** 2 - CM)
        return CM + B * (math.sqrt(B * B + 4 * k * drive) - B) / (2 * k)

    return end


def closing_valve(pipe, head, loss, time):
    """An orifice that loses the jet's velocity head less the pipe's, its area falling evenly."""
    kinetic = 1 / (2 * G * pipe.area**2)
    at_start = loss / pipe.flow**2 + kinetic

    def end(t, CP, B):
        if t >= time:
            return CP
        k, drive = at_start / (1 - t / time) ** 2 - kinetic, CP - (head - loss)
        flow = 2 * drive / (B + math.sqrt(B * B + 4 * k * abs(drive)))
        return CP - B * flow

    return end


def rigid_column(length, area, flow, loss, outlet, head_of, duration, supply=lambda t, H: 0):
    """The volume given by a device at the line's start, and its head, as `head_of(volume, Q)`.

    `supply` is the flow that still comes in beside it.
    """

    def rates(t, state):
        volume, Q = state
        drive = head_of(volume, Q) - outlet - loss * Q * abs(Q) / flow**2
        return Q - supply(t, head_of(volume, Q)), G * area / length * drive

    times = np.linspace(0, duration, 4000)
    volumes, flows = solve_ivp(rates, (0, duration), (0, flow), t_eval=times, rtol=1e-8).y
    return volumes, np.array([head_of(*state) for state in zip(volumes, flows, strict=True)])
