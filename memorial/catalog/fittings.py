"""Fittings and their local loss coefficients."""

import re

from memorial.catalog.files import data
from memorial.formulas.sources import AZEVEDO_NETTO
from memorial.problems import fold
from memorial.trace import Datum, Quantity

COEFFICIENT = Quantity("K", "Coeficiente de perda localizada")


def fitting_names() -> list[str]:
    return list(data("fittings")["k"])


def find_fitting(typed: str) -> tuple[str, Datum] | None:
    """The catalogue's name and K for `Curva 90`, `curva de 90°` or `curva de 90 graus`."""
    table = data("fittings")
    names = {name: name for name in table["k"]} | table["synonyms"]
    for word, name in names.items():
        if _essence(word) == _essence(typed):
            return name, COEFFICIENT.given(table["k"][name], AZEVEDO_NETTO)
    return None


def _essence(name: str) -> list[str]:
    words = re.split(r"[_,.]+", fold(name))
    return [word for word in words if word not in ("de", "graus", "")]
