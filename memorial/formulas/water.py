"""Properties of water and air."""

from functools import partial

from memorial.formulas.arguments import Celsius, Mca, Metres, SquareMetresPerSecond
from memorial.formulas.sources import DEFINITION, IAPWS
from memorial.trace import Precision, Source, formula
from memorial.trace.expr import Expr

interpolated = partial(formula, source=Source("IAPWS, interpolação linear", IAPWS.reference))


def _between(y1: Expr, y2: Expr, T1: Expr, T2: Expr, T: Expr) -> Expr:
    return y1 + (y2 - y1) * ((T - T1) / (T2 - T1))


@interpolated("ν", "Viscosidade cinemática", unit="m²/s", precision=Precision(2, 4), id="nu")
def viscosity(
    y1: SquareMetresPerSecond, y2: SquareMetresPerSecond, T1: Celsius, T2: Celsius, T: Celsius
) -> Expr:
    return _between(y1, y2, T1, T2, T)


@interpolated("H_v", "Pressão de vapor da água", unit="mca")
def vapour_head(y1: Mca, y2: Mca, T1: Celsius, T2: Celsius, T: Celsius) -> Expr:
    return _between(y1, y2, T1, T2, T)


@formula("H_atm", "Pressão atmosférica", unit="mca", source=Source("atmosfera padrão"))
def atmospheric_head(z: Metres) -> Expr:
    return 10.33 * (1 - 2.25577e-5 * z) ** 5.25588


@formula("p_v", "Pressão relativa em que a água vaporiza", unit="mca", source=DEFINITION)
def vapour_gauge_pressure(Hv: Mca, Hatm: Mca) -> Expr:
    return Hv - Hatm
