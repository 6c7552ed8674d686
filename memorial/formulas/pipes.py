"""A pipe's section, the flow through it, and the diameter that a flow calls for."""

from functools import partial

from memorial.formulas.arguments import (
    CubicMetresPerSecond,
    Hours,
    Mca,
    Metres,
    MetresPerSecond,
    Millimetres,
    Ratio,
    SquareMetres,
)
from memorial.formulas.sources import CONTINUITY, DEFINITION, GEOMETRY
from memorial.trace import Each, Precision, Source, formula
from memorial.trace.expr import PI, Expr, ratio, sqrt, total

millimetres = partial(formula, unit="mm", source=GEOMETRY, precision=Precision(1))
diameter = partial(
    formula, "D_calc", "Diâmetro calculado", unit="m", also="mm", precision=Precision(5)
)


@millimetres("DI", "Diâmetro interno")
def bore(DE: Millimetres, e: Millimetres) -> Expr:
    return DE - 2 * e


@millimetres("DI", "Diâmetro interno")
def lined_bore(DE: Millimetres, e: Millimetres, er: Millimetres) -> Expr:
    return DE - 2 * (e + er)


@millimetres("DE", "Diâmetro externo")
def outside_diameter(DI: Millimetres, e: Millimetres) -> Expr:
    return DI + 2 * e


@millimetres("e", "Espessura da parede")
def wall(DE: Millimetres, DI: Millimetres) -> Expr:
    return (DE - DI) / 2


@formula("P_adm", "Pressão admissível na temperatura de serviço", unit="mca", source=DEFINITION)
def derated(PN: Mca, f: Ratio) -> Expr:
    return f * PN


@formula("A", "Área da seção", unit="m²", source=GEOMETRY, precision=Precision(4, 4))
def area(D: Metres) -> Expr:
    return PI * D**2 / 4


@formula("V", "Velocidade", unit="m/s", source=CONTINUITY)
def velocity(Q: CubicMetresPerSecond, A: SquareMetres) -> Expr:
    return Q / A


@formula("L", "Extensão total", unit="m", source=DEFINITION)
def total_length(L: Each[Metres]) -> Expr:
    return total(L)


@diameter(source=Source("Bresse"))
def bresse(K: Ratio, Q: CubicMetresPerSecond) -> Expr:
    return K * sqrt(Q)


@diameter(source=Source("Forchheimer"))
def forchheimer(t: Hours, Q: CubicMetresPerSecond) -> Expr:
    return 1.3 * (t / 24) ** ratio(1, 4) * sqrt(Q)


@diameter(source=CONTINUITY)
def diameter_for_velocity(Q: CubicMetresPerSecond, V: MetresPerSecond) -> Expr:
    return sqrt(4 * Q / (PI * V))
