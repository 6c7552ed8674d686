"""Answers that owe nothing to the solver: a textbook method of characteristics, a rigid column."""

import math

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import erf

G = 9.81


def characteristics(
    pipe, heads, step, duration, inlet, outlet, pocket=None, relief=None, feed=None, wall=None
):
    """Heads by step and node along one pipe, the largest air pocket, and the volume let out.

    `inlet(t, CM, B)` and `outlet(t, CP, B)` give the head at each end. `pocket`, `relief` and
    `feed` are the (node, level) of an air valve, a relief valve and a boundless feed tank, whose
    volume is negative. `wall(flows)` is a further loss in each segment.
    """
    n, B = pipe.segments, pipe.celerity / (G * pipe.area)
    R = (heads[0] - heads[1]) / n / pipe.flow**2
    H = np.linspace(*heads, n + 1)
    leaving, arriving = np.full(n + 1, pipe.flow), np.full(n + 1, pipe.flow)
    rows, air, largest, spilled = [H], 0.0, 0.0, 0.0
    for count in range(1, math.ceil(duration / step) + 1):
        CP = (H + B * leaving - R * leaving * abs(leaving))[:-1]
        CM = (H - B * arriving + R * arriving * abs(arriving))[1:]
        if wall:
            lost = wall(leaving)
            CP, CM = CP - lost[:-1], CM + lost[1:]
        t = count * step
        H = np.concatenate(([inlet(t, CM[0], B)], (CP[:-1] + CM[1:]) / 2, [outlet(t, CP[-1], B)]))
        if pocket:
            node, level = pocket
            grown = max(0.0, air + 2 * (level - H[node]) / B * step)
            H[node] += (grown - air) / step * B / 2
            air, largest = grown, max(largest, grown)
        for device, sign in ((relief, 1), (feed, -1)):
            if device and sign * (H[device[0]] - device[1]) > 0:
                node, level = device
                spilled += (H[node] - level) / B * step * (2 if 0 < node < n else 1)
                H[node] = level
        arriving[1:], leaving[:-1] = (CP - H[1:]) / B, (H[:-1] - CM) / B
        rows.append(H)
    return np.array(rows), largest, spilled


def vardy_brown(pipe, viscosity, step, duration):
    """The `wall` of unsteady friction: the whole convolution, with each step's weight by erf."""
    bore = math.sqrt(4 * pipe.area / math.pi)
    reynolds, rate = pipe.flow / pipe.area * bore / viscosity, 4 * viscosity / bore**2
    decay = reynolds ** math.log10(15.29 / reynolds**0.0567) / 12.86
    steps = math.ceil(duration / step)
    integral = erf(np.sqrt(decay * rate * step * np.arange(steps + 1))) / (2 * math.sqrt(decay))
    weights = np.diff(integral)[::-1] / (rate * step)
    changes, last, count = np.zeros((steps, pipe.segments + 1)), pipe.flow, 0

    def wall(flows):
        nonlocal last, count
        changes[count], last, count = flows - last, flows.copy(), count + 1
        slope = 16 * viscosity / (G * bore**2 * pipe.area) * (weights[-count:] @ changes[:count])
        return slope * pipe.celerity * step

    return wall


def boosted(pipe, suction, delivery, step, duration, shutoff, half_time):
    """Heads along two equal pipes between reservoirs, with a slowing pump and its check valve
    between them. `suction` and `delivery` are each pipe's steady heads."""
    n, B = pipe.segments, pipe.celerity / (G * pipe.area)
    H = np.array([np.linspace(*heads, n + 1) for heads in (suction, delivery)])
    Q, R = np.full_like(H, pipe.flow), (H[:, :1] - H[:, 1:2]) / pipe.flow**2
    k, rows = (suction[1] + shutoff - delivery[0]) / pipe.flow**2, [H]
    for count in range(1, math.ceil(duration / step) + 1):
        CP, CM = (H + B * Q - R * Q * abs(Q))[:, :-1], (H - B * Q + R * Q * abs(Q))[:, 1:]
        drive = max(0, CP[0, -1] + shutoff / (1 + count * step / half_time) ** 2 - CM[1, 0])
        flow = (math.sqrt(B * B + k * drive) - B) / k
        starts, ends = (suction[0], CM[1, 0] + B * flow), (CP[0, -1] - B * flow, delivery[1])
        H = np.column_stack((starts, (CP[:, :-1] + CM[:, 1:]) / 2, ends))
        Q = np.column_stack(((H[:, 0] - CM[:, 0]) / B, (CP - H[:, 1:]) / B))
        rows.append(H)
    return np.array(rows).swapaxes(0, 1)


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


def closing_valve(pipe, head, loss, time, is_plain=False):
    """An orifice whose area falls evenly. It loses the jet's velocity head less the pipe's,
    K = (K0 + 1)/a² − 1; or, if plain, K = K0/a²."""
    kinetic = 0 if is_plain else 1 / (2 * G * pipe.area**2)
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
