"""The units that values are read, computed and printed in.

A table of factors, which the tests hold to pint's: importing pint would add a third of a second to
every command. A height of water counts as a pressure, so `m` and `mca` convert into each other.
The engineer's own calculations may compose other units, and only these go to `dimensions`.
"""

import re
import unicodedata
from functools import cache, lru_cache

_KPA = 1 / 9.80665
_CV = 735.49875

#: kind -> unit -> its size in the kind's first unit
KINDS: dict[str, dict[str, float]] = {
    "número": {"": 1, "%": 0.01},
    "comprimento": {"m": 1, "mm": 1e-3, "cm": 1e-2, "km": 1e3, "pol": 0.0254},
    "pressão": {
        "mca": 1,
        "Pa": _KPA / 1e3,
        "kPa": _KPA,
        "MPa": _KPA * 1e3,
        "bar": _KPA * 100,
        "kgf/cm²": 10,
        "psi": _KPA * 6.894757293168,
        "atm": _KPA * 101.325,
    },
    "área": {"m²": 1, "cm²": 1e-4, "mm²": 1e-6, "ha": 1e4},
    "volume": {"m³": 1, "L": 1e-3},
    "tempo": {"s": 1, "ms": 1e-3, "min": 60, "h": 3600, "dias": 86400},
    "prazo": {"anos": 1},
    "vazão": {
        "m³/s": 1,
        "L/s": 1e-3,
        "m³/h": 1 / 3600,
        "L/min": 1e-3 / 60,
        "L/h": 1e-3 / 3600,
        "m³/dia": 1 / 86400,
        "L/dia": 1e-3 / 86400,
    },
    "vazão por metro": {"L/s·m": 1, "L/s·km": 1e-3},
    "velocidade": {"m/s": 1, "cm/s": 1e-2, "m/h": 1 / 3600},
    "aceleração": {"m/s²": 1},
    "declividade": {"m/m": 1, "m/km": 1e-3, "cm/m": 1e-2, "mm/m": 1e-3},
    "viscosidade": {"m²/s": 1, "mm²/s": 1e-6, "cSt": 1e-6},
    "potência": {"W": 1, "kW": 1e3, "cv": _CV, "hp": 745.69987158227},
    "energia": {"kWh": 1, "MWh": 1e3},
    "força": {"N": 1, "kN": 1e3, "kgf": 9.80665, "tf": 9806.65},
    "peso específico": {"kN/m³": 1, "kgf/m³": 9.80665e-3},
    "momento de inércia": {"kg·m²": 1},
    "rotação": {"rpm": 1},
    "ângulo": {"°": 1},
    "temperatura": {"°C": 1},
    "população": {"hab": 1},
    "crescimento": {"hab/ano": 1},
    "consumo per capita": {"L/hab·dia": 1, "m³/hab·dia": 1e3},
    "custo": {"R$": 1},
    "custo por metro": {"R$/m": 1, "R$/km": 1e-3},
    "custo por volume": {"R$/m³": 1},
    "custo por potência": {"R$/kW": 1, "R$/cv": 1e3 / _CV},
    "tarifa": {"R$/kWh": 1, "R$/MWh": 1e-3},
}
_KIND_OF = {unit: kind for kind, units in KINDS.items() for unit in units}
_BRIDGES = ({"comprimento", "pressão"}, {"número", "declividade"})

_OTHER_SPELLINGS = {
    "m": ("metro", "metros", "mts", "m.s.n.m."),
    "mm": ("milimetro", "milimetros"),
    "pol": ('"', "in", "polegada", "polegadas"),
    "mca": ("mH2O",),
    "kgf/cm²": ("kg/cm2",),
    "L": ("litro", "litros"),
    "s": ("seg", "segundo", "segundos"),
    "min": ("minuto", "minutos"),
    "h": ("hora", "horas", "hs", "hr", "hrs", "h/d", "h/dia", "horas/dia", "horas por dia"),
    "dias": ("dia", "d"),
    "anos": ("ano",),
    "L/s": ("lps", "litros/s", "L/seg", "litros por segundo"),
    "m³/dia": ("m3/d",),
    "L/dia": ("L/d",),
    "%": ("% a.a.", "% ao ano", "%/ano"),
    "m/km": ("‰",),
    "°": ("graus",),
    "°C": ("C", "graus C"),
    "hab": ("habitante", "habitantes", "pessoas"),
    "hab/ano": ("habitantes/ano", "hab por ano", "habitantes por ano"),
    "L/hab·dia": (
        *("L/hab/dia", "L/hab.d", "L/hab/d", "L/habitante.dia", "L/hab x dia", "L/dia/hab"),
        *("L/dia.hab", "litros/hab/dia", "litros/hab.dia", "litros por habitante por dia"),
        "lpcd",
    ),
    "L/s·m": ("L/s/m",),
    "R$": ("reais",),
}


class UnitError(TypeError):
    """A value of one kind was given where another is needed."""


def _plain(spelling: str) -> str:
    letters = unicodedata.normalize("NFKD", spelling.replace("º", "°").casefold())
    return re.sub(r"[\s.·⋅×*()^\u0300-\u036f]", "", letters)


#: What is spelled out inside a unit, as in `litros/habitante.dia`.
_WORDS = {
    r"metros? cubicos?": "m3",
    r"metros? (de )?coluna (de |d.?)?agua": "mca",
    r"litros?|lts?": "l",
    r"habitantes?|pessoas?|hbt": "hab",
    r"quilometros?": "km",
    r"centimetros?": "cm",
    r"metros?": "m",
    r"segundos?|seg": "s",
    r"minutos?": "min",
    r"horas?|hr": "h",
    r"dias|d": "dia",
    r"por|ao": "/",
    r"x": "",
}
_SPELLINGS = {
    _plain(spelling): unit
    for unit in _KIND_OF
    for spelling in (unit, *_OTHER_SPELLINGS.get(unit, ()))
}


@lru_cache(maxsize=4096)
def recognize(spelling: str) -> str | None:
    """The unit that someone typed as `l/s`, `m3/h` or `m.c.a.`."""
    known = _SPELLINGS.get(_plain(spelling))
    return known if known is not None else _SPELLINGS.get(_plain(_abridged(spelling))) or None


def _abridged(spelling: str) -> str:
    words = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spelling.casefold()))
    for pattern, short in _WORDS.items():
        words = re.sub(rf"\b({pattern})\b", short, words)
    return words


def kind_of(unit: str) -> str:
    """Nothing for a unit that is not in the table."""
    return _KIND_OF.get(unit, "")


def alike(unit: str) -> list[str]:
    """It, and then the table's other units of its kind."""
    return [unit, *(each for each in KINDS.get(kind_of(unit), ()) if each != unit)]


@cache
def factor(source: str, target: str) -> float:
    """What a figure in `source` is multiplied by to be in `target`."""
    here, there = kind_of(source), kind_of(target)
    if source == target:
        return 1.0
    if here and there and (here == there or {here, there} in _BRIDGES):
        return float(f"{KINDS[here][source] / KINDS[there][target]:.15g}")
    from memorial.trace import dimensions

    return float(f"{dimensions.factor(source, target):.15g}")


def converts(source: str, target: str) -> bool:
    try:
        return bool(factor(source, target))
    except UnitError:
        return False


@cache
def factors(source: str) -> dict[str, float]:
    """To each unit that a figure in `source` can be shown in. An unknown one has only itself."""
    if source not in _KIND_OF:
        return {source: 1}
    kinds = next((pair for pair in _BRIDGES if kind_of(source) in pair), {kind_of(source)})
    return {unit: factor(source, unit) for unit, kind in _KIND_OF.items() if kind in kinds}
