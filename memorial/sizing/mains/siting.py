"""The rules that site air valves, drains and sectioning valves along one unbroken line."""

import math
from bisect import bisect_left, insort
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

from memorial.sizing.mains.relief import Relief
from memorial.spec.valves import ValveKeys, ValveKind

#: A valve this near a point serves it, in m.
NEAR = 20.0
#: As shares of the spacing of air valves: how far one serves a kink, and keeps off a low point.
_KINK_REACH, _OFF_LOW_POINT = 0.2, 0.05


class Side(IntEnum):
    """Of the sectioning valve that it stands beside."""

    UPSTREAM = -1
    NONE = 0
    DOWNSTREAM = 1


@dataclass(frozen=True)
class Placed:
    x: float
    kind: ValveKind
    reason: str
    side: Side = Side.NONE


class Siting:
    """`closed` says which of the line's two ends has no free surface to let the air out."""

    def __init__(
        self, relief: Relief, rules: ValveKeys, station: float, closed: tuple[bool, bool]
    ) -> None:
        self._relief, self._rules, self._station = relief, rules, station
        turns = relief.turns
        vented = [end for end, shut in zip((turns[0], turns[-1]), closed, strict=True) if not shut]
        self.highs = [turn.x for turn in turns if turn.is_high and turn not in vented]
        self.lows = [turn.x for turn in turns if not turn.is_high]
        self.placed: list[Placed] = []
        self.air: list[float] = []
        self.drains: list[float] = []
        self.stops: list[float] = []

    def add(self, valve: Placed) -> None:
        self.placed.append(valve)
        insort(self._like(valve.kind), valve.x)

    def follow_rules(self) -> None:
        """Add what the rules ask for and the engineer's own valves do not already give."""
        rules, relief, spacing = self._rules, self._relief, self._rules.air_spacing.value
        own_air, own_drains = list(self.air), list(self.drains)
        for start, end in pairwise([relief.start, *self.stops, relief.end]):
            self._section(start, end)
        for x in self.stops:
            for valve in self._beside_stop(x):
                if not is_near(own_air if valve.kind.is_air else own_drains, x):
                    self.add(valve)
        ends = relief.start, relief.end
        served_air, served_drains = list(self.air), list(self.drains)
        for x in (x for x in self.highs if not is_near(served_air, x)):
            self.add(Placed(x, ValveKind.TRIPLE, "extremidade alta" if x in ends else "ponto alto"))
        for x in (x for x in self.lows if not is_near(served_drains, x)):
            self.add(
                Placed(x, ValveKind.DRAIN, "extremidade baixa" if x in ends else "ponto baixo")
            )
        for x, rising in relief.kinks(rules.kink.value):
            if not is_near(self.air, x, spacing * _KINK_REACH):
                reason = "redução do aclive" if rising else "aumento do declive"
                self.add(Placed(x, ValveKind.TRIPLE, reason))
        if rules.gentle_spacing:
            for start, end in relief.gentle_rises(rules.gentle_rise.value):
                self._fill(start, end, rules.gentle_spacing.value, "aclive suave")
        self._fill(relief.start, relief.end, spacing, "espaçamento máximo")

    def _like(self, kind: ValveKind) -> list[float]:
        return self.air if kind.is_air else self.drains if kind is ValveKind.DRAIN else self.stops

    def _section(self, last: float, end: float) -> None:
        """Into lengths between half the spacing and all of it, at a high point if one will do."""
        most = self._rules.stop_spacing.value
        while end - last > most + 1e-6:
            first, final = last + most / 2, min(last + most, end - most / 2)
            even = last + (end - last) / math.ceil((end - last) / most)
            highs = self.highs[
                bisect_left(self.highs, first) : bisect_left(self.highs, final + 1e-6)
            ]
            on_slope = [x for x in self._stations(first, final) if not is_near(self.lows, x)]
            last = min(highs or on_slope or [round(even, 2)], key=lambda x: abs(x - even))
            reason = "seccionamento, em ponto alto" if highs else "seccionamento"
            self.add(Placed(last, ValveKind.STOP, reason))

    def _stations(self, first: float, final: float) -> Iterable[float]:
        whole = range(math.ceil(first / self._station), math.floor(final / self._station) + 1)
        return (number * self._station for number in whole)

    def _beside_stop(self, x: float) -> list[Placed]:
        """A side that slopes down from the valve must let air in; one that rises, water out."""
        if is_near(self.highs, x):
            before = after = ValveKind.TRIPLE
        elif is_near(self.lows, x):
            before = after = ValveKind.DRAIN
        elif self._relief.rises_at(x):
            before, after = ValveKind.DOUBLE, ValveKind.DRAIN
        else:
            before, after = ValveKind.DRAIN, ValveKind.DOUBLE
        return [
            Placed(x, before, "a montante do registro", Side.UPSTREAM),
            Placed(x, after, "a jusante do registro", Side.DOWNSTREAM),
        ]

    def _fill(self, start: float, end: float, most: float, reason: str) -> None:
        inside = self.air[bisect_left(self.air, start) : bisect_left(self.air, end)]
        for a, b in pairwise([start, *inside, end]):
            fewest = max(1, math.ceil((b - a) / most - 1e-9))
            layouts = [self._evenly(a, b, parts, most) for parts in range(fewest, fewest + 3)]
            clear = (
                xs
                for xs in layouts
                if not any(is_near(self.lows, x, most * _OFF_LOW_POINT) for x in xs)
            )
            for x in next(clear, layouts[0]):
                self.add(Placed(x, ValveKind.SIMPLE, reason))

    def _evenly(self, start: float, end: float, parts: int, most: float) -> list[float]:
        """On whole stations, unless that leaves a gap too long."""
        exact = [start + (end - start) * part / parts for part in range(1, parts)]
        whole = [round(x / self._station) * self._station for x in exact]
        if all(0 < b - a <= most for a, b in pairwise([start, *whole, end])):
            return whole
        return [round(x, 2) for x in exact]


def is_near(ordered: Sequence[float], x: float, within: float = NEAR) -> bool:
    index = bisect_left(ordered, x - within)
    return index < len(ordered) and ordered[index] <= x + within
