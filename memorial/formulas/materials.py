"""Trenches, the quantities of the list of materials, and what they cost."""

from functools import partial
from typing import Annotated

from memorial.formulas.arguments import CubicMetres, Metres, Ratio, Reais, SquareMetres
from memorial.formulas.sources import ADOPTED, DEFINITION, GEOMETRY
from memorial.trace import WHOLE, Each, Precision, formula
from memorial.trace.expr import PI, Expr, greater, total

HUNDREDTHS = Precision(2, 0)
QUANTITY = Precision(2, 1)  # however small, it does not print as zero
length = partial(formula, unit="m", source=GEOMETRY, precision=Precision(3, 0))
volume = partial(formula, unit="m³", source=GEOMETRY, precision=QUANTITY)
cost = partial(formula, unit="R$", source=DEFINITION, precision=HUNDREDTHS)


@length("b", "Largura da vala", source=ADOPTED)
def trench_width(least: Metres, DE: Metres, f: Metres) -> Expr:
    return greater(least, DE + 2 * f)


@length("h", "Profundidade da vala")
def trench_depth(r: Metres, DE: Metres, e: Metres) -> Expr:
    return r + DE + e


@length("h", "Profundidade da vala no ponto")
def surveyed_depth(zt: Metres, z: Metres, DE: Metres, e: Metres) -> Expr:
    """Nothing is dug where the pipe runs above the ground."""
    return greater(zt - z + DE / 2 + e, 0)


@formula("S", "Área do corte entre dois pontos", unit="m²", source=GEOMETRY)
def cut_area(h1: Metres, h2: Metres, x1: Metres, x2: Metres) -> Expr:
    return (h1 + h2) / 2 * (x2 - x1)


@formula("S", "Área do corte longitudinal da vala", unit="m²", source=GEOMETRY)
def cut_sum(S: Each[SquareMetres]) -> Expr:
    return total(S)


@length("h", "Profundidade média da vala")
def mean_depth(S: SquareMetres, x1: Metres, x2: Metres) -> Expr:
    return S / (x2 - x1)


@length("h", "Profundidade média da parte enterrada")
def buried_depth(S: SquareMetres, L: Metres) -> Expr:
    return S / L


@volume("V_e", "Volume de escavação")
def excavation(b: Metres, h: Metres, L: Metres) -> Expr:
    return b * h * L


@volume("V_b", "Volume do berço")
def bedding(b: Metres, e: Metres, L: Metres) -> Expr:
    return b * e * L


@volume("V_t", "Volume ocupado pelo tubo")
def pipe_volume(DE: Metres, L: Metres) -> Expr:
    return PI * DE**2 / 4 * L


@volume("V_r", "Volume de reaterro")
def backfill(Ve: CubicMetres, Vb: CubicMetres, Vt: CubicMetres) -> Expr:
    return greater(Ve - Vb - Vt, 0)


@volume("V_s", "Volume de solo excedente")
def spoil(Ve: CubicMetres, Vr: CubicMetres, E: Ratio) -> Expr:
    return (Ve - Vr) * (1 + E)


@volume("V_c", "Volume de concreto")
def bearing_concrete(n: Ratio, A: SquareMetres, t: Metres) -> Expr:
    return n * A * t


@volume("V_c", "Volume de concreto")
def weight_concrete(n: Ratio, V: CubicMetres) -> Expr:
    return n * V


@volume("V", "Volume", source=DEFINITION)
def volume_total(V: Each[CubicMetres]) -> Expr:
    return total(V)


@formula("n", "Quantidade", unit="", source=DEFINITION, precision=WHOLE)
def count_total(n: Each[Ratio]) -> Expr:
    return total(n)


@formula("n", "Quantidade em todas as bombas", unit="", source=DEFINITION, precision=WHOLE)
def count_for_pumps(n: Ratio, pumps: Ratio) -> Expr:
    return pumps * n


@length("L", "Extensão em todas as bombas", source=DEFINITION, precision=QUANTITY)
def length_for_pumps(L: Metres, pumps: Ratio) -> Expr:
    return pumps * L


@length("L_a", "Extensão com o acréscimo", source=DEFINITION, precision=QUANTITY)
def with_waste(L: Metres, a: Ratio) -> Expr:
    return L * (1 + a)


@cost("C", "Custo do item")
def cost_by_length(q: Metres, c: Annotated[Expr, "R$/m"]) -> Expr:
    return q * c


@cost("C", "Custo do item")
def cost_by_volume(q: CubicMetres, c: Annotated[Expr, "R$/m³"]) -> Expr:
    return q * c


@cost("C", "Custo do item")
def cost_by_count(q: Ratio, c: Reais) -> Expr:
    return q * c


@cost("C", "Subtotal")
def cost_total(C: Each[Reais]) -> Expr:
    return total(C)


@cost("B", "Parcela de BDI")
def overhead(C: Reais, BDI: Ratio) -> Expr:
    return C * BDI


@cost("P", "Total, com BDI", id="total")
def price_total(C: Reais, B: Each[Reais]) -> Expr:
    return C + total(B)
