"""Any unit that an engineer composes, such as `kg/m³`, `m³/m².dia` or `s⁻¹`: reading and spelling.

All that follows the first slash divides, as it does in `L/hab·dia`.
"""

import re
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from memorial.trace import units

#: Simple units with their exponents, in the order that they are written.
Factors = tuple[tuple[str, Fraction], ...]

COUNTS = ("un", "lig", "lote", "dom")
_SAME = "m mm cm km s ms min h L mL g mg kg N kN MN Pa kPa MPa GPa mPa bar psi atm J kJ MJ W kW MW"
_ELECTRIC = "mW Wh kWh MWh V kV A mA VA kVA Hz"
#: Each simple unit, and what it is to pint. A revolution is counted, and is not 2π.
SIMPLE = {name: name for name in f"{_SAME} {_ELECTRIC}".split()} | {
    "dm": "decimeter",
    "µm": "micrometer",
    "µg": "microgram",
    "pol": "inch",
    "ha": "hectare",
    "dia": "day",
    "mês": "365 day / 12",
    "ano": "365 day",
    "t": "tonne",
    "kgf": "force_kilogram",
    "tf": "force_metric_ton",
    "mca": "meter_H2O",
    "cv": "metric_horsepower",
    "hp": "horsepower",
    "cSt": "centistokes",
    "cP": "centipoise",
    "Ω": "ohm",
    "rpm": "1 / minute",
    "°C": "delta_degC",
    "°": "degree",
    "rad": "radian",
    "%": "percent",
    "hab": "inhabitant",
    "R$": "real",
    **dict.fromkeys(COUNTS, "count"),
}
ANGLES = ("°", "rad", "graus")

_OTHER_SPELLINGS = {
    "L": "l",
    "µm": "μm um",
    "µg": "μg ug",
    "dia": "dias",
    "mês": "mes meses",
    "ano": "anos",
    "t": "ton tonelada toneladas",
    "Ω": "ohm",
    "°": "º",
    "°C": "ºC",
    "un": "und unid unidade unidades",
    "lig": "ligação ligações ligacao ligacoes",
    "lote": "lotes",
    "dom": "domicílio domicílios domicilio domicilios",
}
_SPELLINGS = {name: name for name in SIMPLE} | {
    other: name for name, others in _OTHER_SPELLINGS.items() for other in others.split()
}
_CASES = Counter(spelling.casefold() for spelling in _SPELLINGS)
#: A lone letter keeps its case: `H` and `T` are more often symbols than hours and tonnes.
_CASELESS = {"mpa": "MPa"} | {
    spelling.casefold(): name
    for spelling, name in _SPELLINGS.items()
    if len(spelling) > 1 and _CASES[spelling.casefold()] == 1
}
#: What the trade means, against what the letters say.
_HABITS = {"kg/cm2": "kgf/cm²", "kg/cm²": "kgf/cm²", "%/ano": "%", "ppm": "mg/L"}
_PLURALS = {"dia": "dias", "ano": "anos", "mês": "meses"}

RAISED, _LEVEL = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-"
_FACTOR = re.compile(
    rf"""(?P<name>R\$|[°º]C?|%|[^\W\d_{RAISED}]+)
        (?:\^?(?P<power>-?[1-9](?:,\d{{1,2}})?)|\^(?P<half>-?0,\d{{1,2}})
          |\^\((?P<ratio>-?[1-9](?:/[1-9])?)\)|(?P<raised>⁻?[¹²³⁴-⁹]))?""",
    re.VERBOSE,
)
_SEPARATOR = re.compile(r" ?[/·⋅.*×] ?")
_LONGEST = 40


@lru_cache(maxsize=1024)
def read_unit(spelling: str) -> str | None:
    """As it is printed. One that `units` has in its table comes out as it is there."""
    if len(spelling) > _LONGEST:
        return None
    if factors := factors_of(_HABITS.get(spelling.casefold(), spelling)):
        return spell(factors)
    return units.recognize(spelling)


@lru_cache(maxsize=1024)
def factors_of(unit: str) -> Factors:
    """Empty for what is no unit, as for the unit of a pure number."""
    text = re.sub(r"/ ?\(([^()/]+)\)$", r"/\1", unit.replace("−", "-"))
    at, sign = (text.index("/") + 1, -1) if text.startswith(("1/", "/")) else (0, 1)
    factors = []
    while (found := _FACTOR.match(text, at)) and (name := _simple(found["name"])):
        raised = (found["raised"] or "1").translate(str.maketrans(RAISED, _LEVEL))
        power = found["power"] or found["half"] or found["ratio"] or raised
        factors.append((name, sign * Fraction(power.replace(",", "."))))
        if found.end() == len(text):
            return tuple(factors)
        if not (separator := _SEPARATOR.match(text, found.end())):
            break
        at, sign = separator.end(), -1 if "/" in separator[0] else sign
    return ()


def _simple(spelling: str) -> str | None:
    if spelling in ("ML", "Ml"):  # a megalitre, or a millilitre in capitals
        return None
    if name := _SPELLINGS.get(spelling) or _CASELESS.get(spelling.casefold()):
        return name
    spelled_out = units.recognize(spelling) if len(spelling) > 1 or spelling == "d" else None
    return _SPELLINGS.get(spelled_out or "")


def mixes_turns(*spellings: str) -> bool:
    """Whether one counts turns and another has an angle by time, so that 2π lies between them."""
    names = [{name for name, _ in factors_of(each)} for each in spellings]
    has_turns = any(each & {"rpm", "Hz"} for each in names)
    return has_turns and any(each & {*ANGLES} and len(each) > 1 for each in names)


def spell(factors: Iterable[tuple[str, Fraction]]) -> str:
    """With nothing over the slash, as `s⁻¹`: the 1 of `624 1/s` would be read with the figure."""
    listed = [(name, power) for name, power in factors if power]
    over = "·".join(_raised(name, power) for name, power in listed if power > 0)
    if not over:
        return "·".join(_raised(name, power) for name, power in listed)
    under = "·".join(_raised(name, -power) for name, power in listed if power < 0)
    return f"{over}/{under}" if under else _PLURALS.get(over, over)


def _raised(name: str, power: Fraction) -> str:
    if power.denominator == 1 and abs(power) < 10:
        return name + ("" if power == 1 else str(power).translate(str.maketrans(_LEVEL, RAISED)))
    return f"{name}^({power})"
