"""What goes with a main: the thrust at its fittings, their blocks, its valves and its land."""

from functools import partial
from typing import Annotated

from memorial.formulas.arguments import Degrees, Mca, Metres, Millimetres, Ratio, SquareMetres, g
from memorial.formulas.sources import ADOPTED, GEOMETRY
from memorial.trace import WHOLE, Each, Precision, Source, formula
from memorial.trace.expr import Expr, lesser, sin, sqrt, total

Kilopascals = Annotated[Expr, "kPa"]
Kilonewtons = Annotated[Expr, "kN"]
KilonewtonsPerCubicMetre = Annotated[Expr, "kN/m³"]

STATICS = Source("equilíbrio de forças")
thrust = partial(formula, "E", unit="kN", source=STATICS)


@formula("p_c", "Pressão sobre a peça", unit="kPa", source=Source("hidrostática"))
def pressure_of_head(H: Mca) -> Expr:
    """A cubic metre of water has a tonne, so it weighs g kilonewtons."""
    return g * H


@thrust("Empuxo na curva")
def bend_thrust(p: Kilopascals, A: SquareMetres, theta: Degrees) -> Expr:
    return 2 * p * A * sin(theta / 2)


@thrust("Empuxo em tê, cap ou válvula fechada")
def end_thrust(p: Kilopascals, A: SquareMetres) -> Expr:
    return p * A


@thrust("Empuxo na redução")
def reducer_thrust(p: Kilopascals, A1: SquareMetres, A2: SquareMetres) -> Expr:
    return p * (A1 - A2)


@formula("A_b", "Área de apoio do bloco", unit="m²", source=STATICS)
def bearing_area(FS: Ratio, E: Kilonewtons, sigma: Kilopascals) -> Expr:
    return FS * E / sigma


@formula("a", "Lado da face de apoio quadrada", unit="m", source=GEOMETRY)
def square_side(A: SquareMetres) -> Expr:
    return sqrt(A)


@formula("V_b", "Volume do bloco de peso", unit="m³", source=STATICS)
def block_volume(FS: Ratio, E: Kilonewtons, gamma: KilonewtonsPerCubicMetre) -> Expr:
    return FS * E / gamma


@formula("D", "Diâmetro da peça", unit="mm", source=ADOPTED, precision=WHOLE)
def no_wider_than_main(D: Millimetres, DN: Millimetres) -> Expr:
    return lesser(D, DN)


@formula("A_s", "Área da faixa de servidão", unit="m²", source=GEOMETRY, precision=Precision(0, 1))
def strip_area(b: Each[Metres], L: Each[Metres]) -> Expr:
    return total(b * L)
