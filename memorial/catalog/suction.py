"""The greatest velocity that is usual in a suction pipe."""

from itertools import pairwise

from memorial.catalog.files import data
from memorial.formulas.sources import USUAL
from memorial.trace import Bands, Quantity

_SIZES, _LIMITS = zip(*data("suction")["velocities"], strict=True)
_HALFWAY = [(low + high) / 2 for low, high in pairwise(_SIZES)]

GREATEST_VELOCITY = Quantity("V_max", "Velocidade máxima", "m/s")
#: A diameter that is not in the table takes the limit of the nearest DN.
SUCTION_VELOCITIES = Bands(
    GREATEST_VELOCITY,
    "mm",
    tuple(zip([*_HALFWAY, float("inf")], map(str, _LIMITS), strict=True)),
    USUAL,
)
