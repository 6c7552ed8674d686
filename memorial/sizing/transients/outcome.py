"""What is kept of a simulation's time series."""

import math

import numpy as np
from numpy.typing import NDArray

from memorial.sizing.transients.model import AirValve, Device, Duty, Relief

Series = NDArray[np.float64]

_HISTORY_POINTS = 1200


def duty(device: Device, heads: Series, given: Series, storage: float, step: float) -> Duty:
    """The library reports no volumes: they come from the balance of the segments at the device.

    `given` is their net mean flow away from it, and `storage` what they take in per metre of head.
    """
    is_pending = False
    if isinstance(device, AirValve | Relief):
        is_open = np.abs(heads - device.level) < 1e-4
        given = np.where(is_open, given, 0.0)
        volumes = np.cumsum(given) * step
        if isinstance(device, AirValve):  # each pocket starts from nothing
            shut_at = np.maximum.accumulate(np.where(is_open, 0, np.arange(len(heads))))
            volumes -= volumes[shut_at]
            is_pending = bool(is_open[-1] and is_open[volumes.argmax() :].all())
    else:
        volumes = np.cumsum(given) * step + storage / 2 * (heads - heads[0])
    passing = -given if isinstance(device, Relief) else given
    peak = np.minimum(passing[1:], passing[:-1]).max()  # a front spoils the mean for one step
    extremes = heads.max(), heads.min(), volumes.max(), volumes.min(), abs(peak)
    high, low, most, least, flow = map(float, extremes)
    return Duty(high, low, most, least, flow, is_pending)


def late_growth(heads: Series) -> float:
    early = heads[: max(1, len(heads) * 3 // 4)]
    return float(max(heads.max() - early.max(), early.min() - heads.min()))


def thinned(heads: Series, step: float) -> tuple[list[float], list[float]]:
    """Few enough points for a figure, with every peak among them."""
    width = math.ceil(2 * len(heads) / _HISTORY_POINTS)
    kept = {0, len(heads) - 1}
    for start in range(0, len(heads), width):
        window = heads[start : start + width]
        kept |= {start + int(window.argmin()), start + int(window.argmax())}
    return [index * step for index in sorted(kept)], heads[sorted(kept)].tolist()
