"""Friction loss in a full pipe. D is always the bore."""

from functools import partial

from memorial.formulas.arguments import (
    CubicMetresPerSecond,
    Metres,
    MetresPerSecond,
    Ratio,
    SquareMetresPerSecond,
    Years,
    g,
)
from memorial.formulas.sources import DEFINITION, GEOMETRY
from memorial.trace import WHOLE, Precision, Source, formula
from memorial.trace.expr import Constant, Expr, log10, ratio, sqrt

unit_loss = partial(formula, "J", "Perda de carga unitária", unit="m/m", precision=Precision(4, 4))
factor = partial(formula, "f", "Fator de atrito", unit="", precision=Precision(5, 4))
chezy_coefficient = partial(formula, "C", "Coeficiente de Chézy", unit="")
MANNING = Source("Manning-Strickler")


@unit_loss(source=Source("Hazen-Williams"), valid={"D": (0.05, 3.5)})
def hazen_williams(Q: CubicMetresPerSecond, C: Ratio, D: Metres) -> Expr:
    return 10.643 * (Q**1.85 / (C**1.85 * D**4.87))


@unit_loss(source=Source("Hazen-Williams, com as constantes do EPANET"), valid={"D": (0.05, 3.5)})
def hazen_williams_epanet(Q: CubicMetresPerSecond, C: Ratio, D: Metres) -> Expr:
    return 10.667 * (Q**1.852 / (C**1.852 * D**4.871))


@formula(
    "C",
    "Coeficiente de Hazen-Williams",
    unit="",
    source=Source("envelhecimento linear"),
    precision=Precision(1),
)
def aged_coefficient(C1: Ratio, C2: Ratio, n1: Years, n2: Years, n: Years) -> Expr:
    return C1 + (C2 - C1) * ((n - n1) / (n2 - n1))


@formula("Re", "Número de Reynolds", unit="", source=DEFINITION, precision=WHOLE)
def reynolds(V: MetresPerSecond, D: Metres, nu: SquareMetresPerSecond) -> Expr:
    return V * D / nu


@formula("ε", "Rugosidade relativa", unit="", source=DEFINITION, precision=Precision(4, 4), id="kD")
def relative_roughness(k: Metres, D: Metres) -> Expr:
    return k / D


@factor(source=Source("regime laminar"))
def laminar(Re: Ratio) -> Expr:
    return 64 / Re


@factor(source=Source("Colebrook-White"), valid={"Re": (4000, None)}, solve_for="f")
def colebrook(f: Ratio, e: Ratio, Re: Ratio) -> tuple[Expr, Expr]:
    return 1 / sqrt(f), -2 * log10(e / 3.7 + 2.51 / (Re * sqrt(f)))


@factor(source=Source("Swamee-Jain"), valid={"Re": (5e3, 1e8), "e": (1e-6, 1e-2)})
def swamee_jain(e: Ratio, Re: Ratio) -> Expr:
    return 0.25 / log10(e / 3.7 + 5.74 / Re**0.9) ** 2


@factor(source=Source("Barr"), valid={"Re": (1e5, None)})
def barr(e: Ratio, Re: Ratio) -> Expr:
    return 0.25 / log10(e / 3.7 + 5.13 / Re**0.89) ** 2


@unit_loss(source=Source("Darcy-Weisbach"))
def darcy_weisbach(f: Ratio, V: MetresPerSecond, D: Metres) -> Expr:
    return f * (V**2 / (2 * g * D))


@formula("R_h", "Raio hidráulico", unit="m", source=GEOMETRY, precision=Precision(4), id="R")
def full_pipe_radius(D: Metres) -> Expr:
    return D / 4


@formula("K_s", "Coeficiente de Strickler", unit="", source=MANNING, precision=Precision(1))
def strickler(n: Ratio) -> Expr:
    return 1 / n


@unit_loss(source=MANNING)
def manning(V: MetresPerSecond, Ks: Ratio, R: Metres) -> Expr:
    return (V / (Ks * R ** ratio(2, 3))) ** 2


@chezy_coefficient(source=Source("Bazin"))
def bazin(R: Metres, K: Ratio) -> Expr:
    return 87 * sqrt(R) / (K + sqrt(R))


@chezy_coefficient(source=Source("Kutter"))
def kutter(R: Metres, K: Ratio) -> Expr:
    return 100 * sqrt(R) / (K + sqrt(R))


@unit_loss(source=Source("Chézy"))
def chezy(V: MetresPerSecond, C: Ratio, R: Metres) -> Expr:
    return V**2 / (C**2 * R)


@unit_loss(source=Source("Flamant"), valid={"D": (None, 0.05)})
def flamant(b: Ratio, V: MetresPerSecond, D: Metres) -> Expr:
    return 4 * b * (V**1.75 / D**1.25)


def _scimemi(Q: Expr, D: Expr, a: float, alpha: float, beta: float) -> Expr:
    """Q = a·D^α·J^β, in SI units."""
    return (Q / (a * D**alpha)) ** (1 / Constant(beta))


@unit_loss(source=Source("Scimemi, fibrocimento"))
def scimemi_asbestos_cement(Q: CubicMetresPerSecond, D: Metres) -> Expr:
    return _scimemi(Q, D, 48.3, 2.68, 0.56)


@unit_loss(source=Source("Scimemi, ferro fundido"))
def scimemi_cast_iron(Q: CubicMetresPerSecond, D: Metres) -> Expr:
    return _scimemi(Q, D, 35, 2.625, 0.535)


@unit_loss(source=Source("Scimemi, aço sem costura"))
def scimemi_seamless_steel(Q: CubicMetresPerSecond, D: Metres) -> Expr:
    return _scimemi(Q, D, 36.4, 2.59, 0.55)


@unit_loss(source=Source("Scimemi, aço soldado"))
def scimemi_welded_steel(Q: CubicMetresPerSecond, D: Metres) -> Expr:
    return _scimemi(Q, D, 29.7, 2.755, 0.53)


@unit_loss(source=Source("Scimemi, ferro galvanizado"))
def scimemi_galvanised_iron(Q: CubicMetresPerSecond, D: Metres) -> Expr:
    return _scimemi(Q, D, 52.6, 2.752, 0.54)
