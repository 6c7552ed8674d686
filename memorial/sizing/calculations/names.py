"""What a name in a formula stands for: an earlier symbol, or any id of the trace."""

from collections import ChainMap
from collections.abc import Iterable, Mapping, MutableMapping
from dataclasses import dataclass, field, replace
from typing import Self, TypeAlias

from memorial.problems import Location, is_slip, nearest
from memorial.sizing.live_values import Ids, offer
from memorial.sizing.unit import Horizon
from memorial.trace import Trace, Value
from memorial.trace.compounds import factors_of
from memorial.trace.horizon import horizon_label, without_horizon

#: One value under None, or one for each horizon.
Series: TypeAlias = Mapping[Horizon, Value]

_USUAL = {"g": "g = 9,81 m/s²", "gama": "gama = 9,81 kN/m³", "rho": "rho = 1000 kg/m³"}


def at(series: Series, horizon: Horizon) -> Value:
    return series[None] if None in series else series[horizon]


def last(series: Series) -> Value:
    return list(series.values())[-1]


def labels_of(horizons: Iterable[Horizon]) -> str:
    return " e ".join(horizon_label(each) for each in horizons if each is not None)


def shared_horizons(all_series: Iterable[Series]) -> list[Horizon]:
    """Those that all have; only None if none varies."""
    varying = [each for each in all_series if None not in each]
    return [h for h in varying[0] if all(h in each for each in varying)] if varying else [None]


@dataclass(frozen=True)
class Names:
    trace: Trace
    #: The plan's. A value may be at the start of the plan too.
    horizons: tuple[int, ...]
    start: int
    #: By symbol or by calculation, why it cannot be used yet, or here.
    elsewhere: Mapping[str, str]
    own: MutableMapping[str, Series] = field(default_factory=dict)
    _cited: dict[str, Series] = field(default_factory=dict)

    def in_a_row(self) -> Self:
        return replace(self, own=ChainMap({}, self.own))

    def find(self, name: str) -> Series:
        """Empty for a name that stands for nothing."""
        if name in self.own or "." not in name:
            return self.own.get(name, {})
        if not self._cited.get(name):
            self._cited[name] = self._in_trace(name)
        return self._cited[name]

    def _in_trace(self, name: str) -> Series:
        ids, values = Ids.of(self.trace), self.trace.values
        if id := ids.find(name):
            return {None: values[id]}
        unit, _, rest = ids.spelled(name).partition(".")
        tried = {horizon: f"{unit}.{horizon}.{rest}" for horizon in (self.start, *self.horizons)}
        return {horizon: values[id] for horizon, id in tried.items() if id in values}

    def fault(self, name: str) -> str:
        """For a name that was not found."""
        if why := self.elsewhere.get(name) or self.elsewhere.get(name.partition(".")[0] + "."):
            return f"«{name}» {why}"
        if name in self.trace.checks:
            return f"«{name}» é uma verificação, e só um valor entra numa conta."
        return f"«{name}» não existe neste cálculo nem no projeto. {self._hint(name)}"

    def _hint(self, name: str) -> str:
        if name in _USUAL:
            return f"Declare-o antes: «- dado: {_USUAL[name]}»."
        if "." in name:
            meant = Ids.of(self.trace).near(name)
            return self._offer(name, meant) or "Procure o identificador com «memorial explain»."
        glued = [f"{a} * {b}" for a in self.own for b in self.own if a + b == name]
        cased = [each for each in self.own if each.casefold() == name.casefold()]
        slips = [each for each in self.own if is_slip(name, each)]
        near = cased or [*slips, *glued] or list(filter(None, [nearest(name, self.own)]))
        ids = [id for id in self.trace.values if id.partition(".")[2].split(".")[-1] == name]
        ids = sorted((id for id in ids if id.count(".") < 4), key=lambda id: id.count("."))
        if offered := self._offer(name, [*near, *ids[:100]]):
            return offered
        if factors_of(name):
            return "Se é unidade, ponha-a junto do número, sem «*», espaço ou parênteses: 2 kN·m."
        known = f" Até aqui há: {', '.join(list(self.own)[-20:])}." if self.own else ""
        return f"Declare-o antes, num passo «dado».{known}"

    def _offer(self, typed: str, meant: Iterable[str]) -> str:
        """With no horizon, unless one was typed: else the step would be worked at that alone."""
        if without_horizon(typed) == typed:
            meant = (bare if self.find(bare := without_horizon(each)) else each for each in meant)
        return offer(meant)


def defined_later(where: Location) -> str:
    return f"só fica definido em {where}, e os passos são lidos de cima para baixo."
