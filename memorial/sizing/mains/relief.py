"""The shape of a profile, told from the noise of its survey. Plain geometry: nothing is traced."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise


@dataclass(frozen=True)
class Turn:
    """A high or a low point."""

    x: float
    is_high: bool


@dataclass(frozen=True)
class Leg:
    start: float
    end: float
    slope: float  # in %, rising


class Relief:
    """`turns` differ in level by `prominence` or more; `legs` keep that close to the profile."""

    def __init__(self, xs: Sequence[float], zs: Sequence[float], prominence: float) -> None:
        self.start, self.end = xs[0], xs[-1]
        found = turning_points(zs, prominence)
        self.turns = [Turn(xs[index], is_high) for index, is_high in found]
        self._places = [turn.x for turn in self.turns]
        self._ends_higher = zs[-1] > zs[0]
        corners = _corners(xs, zs, {0, len(xs) - 1, *(index for index, _ in found)}, prominence)
        self.legs = [
            Leg(xs[a], xs[b], 100 * (zs[b] - zs[a]) / (xs[b] - xs[a])) for a, b in pairwise(corners)
        ]

    def rises_at(self, x: float) -> bool:
        if len(self.turns) < 2:
            return self._ends_higher
        following = min(max(bisect_right(self._places, x), 1), len(self.turns) - 1)
        return self.turns[following].is_high

    def kinks(self, change: float) -> list[tuple[float, bool]]:
        """Where a rise flattens (True) or a fall steepens by `change` % or more, sharpest first."""
        turns = set(self._places)
        found = [
            (before.slope - after.slope, after.start, before.slope + after.slope > 0)
            for before, after in pairwise(self.legs)
            if after.start not in turns
        ]
        return [(x, rising) for by, x, rising in sorted(found, reverse=True) if by >= change - 1e-9]

    def gentle_rises(self, slope: float) -> list[tuple[float, float]]:
        stretches: list[tuple[float, float]] = []
        for leg in (leg for leg in self.legs if 0 <= leg.slope <= slope + 1e-9):
            joins = stretches and stretches[-1][1] == leg.start
            stretches.append((stretches.pop()[0] if joins else leg.start, leg.end))
        return stretches


def turning_points(zs: Sequence[float], prominence: float) -> list[tuple[int, bool]]:
    """(index, is high), alternating. A profile flatter than `prominence` has only its lowest."""
    found: list[tuple[int, bool]] = []
    high = low = 0
    rising: bool | None = None
    least = prominence - 1e-9
    for index, z in enumerate(zs):
        high, low = index if z > zs[high] else high, index if z < zs[low] else low
        if rising is not False and zs[high] - z >= least:
            found.append((high, True))
            rising, low = False, index
        elif rising is not True and z - zs[low] >= least:
            found.append((low, False))
            rising, high = True, index
    return [*found, (high, True) if rising else (low, False)]


def _corners(xs: Sequence[float], zs: Sequence[float], kept: set[int], within: float) -> list[int]:
    """Douglas and Peucker's simplification, measured vertically, of each part between `kept`."""
    corners, parts = set(kept), list(pairwise(sorted(kept)))
    while parts:
        a, b = parts.pop()
        slope = (zs[b] - zs[a]) / (xs[b] - xs[a])
        offsets = ((abs(zs[i] - zs[a] - slope * (xs[i] - xs[a])), i) for i in range(a + 1, b))
        offset, farthest = max(offsets, default=(0.0, a))
        if offset > within:
            corners.add(farthest)
            parts += [(a, farthest), (farthest, b)]
    return sorted(corners)
