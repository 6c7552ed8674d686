"""The dimension and the size of any unit, by pint, which is imported at the first need."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from memorial.trace import compounds, units

_BASES = {
    "[currency]": "R$",
    "[mass]": "kg",
    "[length]": "m",
    "[current]": "A",
    "[temperature]": "°C",
    "[population]": "hab",
    "[time]": "s",
}
#: The SI's units for what has a name, before those of `units.KINDS`.
_NAMED = {
    "Pa": "pressão",
    "J": "energia ou momento",
    "kg": "massa",
    "kg/m³": "massa por volume",
    "kg/s": "massa por tempo",
    "N/m³": "peso específico",
    "N/m": "força por metro",
    "Pa·s": "viscosidade dinâmica",
    "m²/s": "área por tempo",
    "s⁻¹": "frequência",
    "V": "tensão elétrica",
    "A": "corrente elétrica",
    "Ω": "resistência elétrica",
}


@dataclass(frozen=True)
class Scale:
    """A unit as so many of the SI's."""

    size: float
    dimension: Any  # pint's exponents, by dimension

    def __mul__(self, other: "Scale") -> "Scale":
        return Scale(self.size * other.size, self.dimension * other.dimension)

    def __truediv__(self, other: "Scale") -> "Scale":
        return Scale(self.size / other.size, self.dimension / other.dimension)

    def __pow__(self, power: float) -> "Scale":
        return Scale(self.size**power, self.dimension**power)

    @property
    def is_number(self) -> bool:
        return all(abs(power) < 1e-9 for power in self.dimension.values())

    @property
    def is_whole(self) -> bool:
        """Whether no exponent is broken, as those of an empirical formula are."""
        return all(abs(power - round(power)) < 1e-9 for power in self.dimension.values())

    def is_like(self, other: "Scale") -> bool:
        return Scale(1, self.dimension / other.dimension).is_number

    @property
    def si(self) -> str:
        """The SI's unit of this dimension."""
        if named := next((each for each in _NAMED | {"N": "", "W": ""} if self._is(each)), ""):
            return named
        powers = ((name, self.dimension[base]) for base, name in _BASES.items())
        return compounds.spell((name, Fraction(n).limit_denominator(1000)) for name, n in powers)

    @property
    def kind(self) -> str:
        """`vazão`; nothing for a dimension that has no name."""
        names = _NAMED | {next(iter(known)): kind for kind, known in units.KINDS.items()}
        return next((kind for unit, kind in names.items() if self._is(unit)), "")

    def _is(self, unit: str) -> bool:
        return self.is_like(scale_of(unit))


@lru_cache(maxsize=1024)
def scale_of(unit: str, *, as_height: bool = False) -> Scale:
    """`mca` is a pressure, unless it is taken `as_height`."""
    factors = compounds.factors_of(unit)
    if unit and not factors:
        raise units.UnitError(f"unknown unit {unit!r}")
    scale = _simple("un")
    for name, power in factors:
        scale *= _simple("m" if as_height and name == "mca" else name) ** float(power)
    return scale


def factor(source: str, target: str) -> float:
    """An angle has no dimension, and yet is no percentage."""
    are_alike = (source in compounds.ANGLES) == (target in compounds.ANGLES)
    if are_alike and not compounds.mixes_turns(source, target):
        for as_height in (False, True):
            here, there = (scale_of(each, as_height=as_height) for each in (source, target))
            if here.is_like(there):
                return here.size / there.size
    raise units.UnitError(f"cannot convert {source!r} to {target!r}")


@cache
def _simple(name: str) -> Scale:
    quantity = _registry().Quantity(compounds.SIMPLE[name]).to_base_units()
    return Scale(float(quantity.magnitude), quantity.dimensionality)


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("inhabitant = [population]")
    registry.define("real = [currency]")
    return registry
