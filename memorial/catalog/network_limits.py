"""The limits that each norm or utility sets for a distribution network."""

from dataclasses import dataclass, replace
from enum import StrEnum

from memorial.formulas.networks import CORSAN
from memorial.formulas.sources import NBR_12218
from memorial.trace import Datum, Quantity, Source

NBR_12218_1994 = Source("NBR 12218:1994", NBR_12218.reference.replace(":2017", ":1994"))

LEAST_PRESSURE = Quantity("p_lim", "Pressão dinâmica mínima", "mca")
GREATEST_STATIC = Quantity("p_est,lim", "Pressão estática máxima", "mca", id="pestlim")
LEAST_VELOCITY = Quantity("V_min", "Velocidade mínima", "m/s")
GREATEST_VELOCITY = Quantity("V_lim", "Velocidade máxima", "m/s")
GREATEST_LOSS = Quantity("J_lim", "Perda de carga unitária máxima", "m/km")


class Norm(StrEnum):
    NBR_2017 = "nbr-12218-2017"
    NBR_1994 = "nbr-12218-1994"
    CORSAN = "corsan"


@dataclass(frozen=True)
class NormLimits:
    name: str
    least_pressure: Datum
    greatest_static: Datum
    least_velocity: Datum
    greatest_velocity: Datum | None = None
    greatest_loss: Datum | None = None
    rugged_static: Datum | None = None  # in place of `greatest_static`, in rugged terrain


_CURRENT = NormLimits(
    NBR_12218.name,
    LEAST_PRESSURE.given(10, NBR_12218),
    GREATEST_STATIC.given(40, NBR_12218),
    LEAST_VELOCITY.given("0.40", NBR_12218),
    greatest_loss=GREATEST_LOSS.given(10, NBR_12218),
    rugged_static=GREATEST_STATIC.given(50, NBR_12218).named(
        description="Pressão estática máxima, em terreno acidentado"
    ),
)
LIMITS = {
    Norm.NBR_2017: _CURRENT,
    Norm.NBR_1994: NormLimits(
        NBR_12218_1994.name,
        LEAST_PRESSURE.given(10, NBR_12218_1994),
        GREATEST_STATIC.given(50, NBR_12218_1994),
        LEAST_VELOCITY.given("0.60", NBR_12218_1994),
        GREATEST_VELOCITY.given("3.50", NBR_12218_1994),
    ),
    # Where the utility is silent, the current norm holds.
    Norm.CORSAN: replace(
        _CURRENT,
        name=CORSAN.name,
        greatest_static=GREATEST_STATIC.given(40, CORSAN),
        rugged_static=None,
    ),
}
