"""The volume that a reservoir must hold, and the levels of its water."""

from functools import partial

from memorial.formulas.arguments import CubicMetres, LitresPerSecond, Metres, Ratio
from memorial.formulas.sources import DEFINITION, GEOMETRY
from memorial.trace import CENTIMETRES, Each, formula
from memorial.trace.expr import PI, Expr, total

volume = partial(formula, unit="m³", source=DEFINITION)
height = partial(formula, unit="m", source=GEOMETRY, precision=CENTIMETRES)


@volume("V_d", "Volume do dia de maior consumo")
def peak_day_volume(Qmd: LitresPerSecond, Qesp: Each[LitresPerSecond]) -> Expr:
    return (Qmd + total(Qesp)) * 86400 / 1000


@volume("V_nec", "Volume necessário")
def needed_volume(f: Ratio, Vd: CubicMetres, Vad: Each[CubicMetres]) -> Expr:
    return f * Vd + total(Vad)


@height("h_u", "Altura útil da água")
def depth_in_cylinder(V: CubicMetres, D: Metres) -> Expr:
    return 4 * V / (PI * D**2)


@height("N_med", "Nível médio do reservatório")
def mean_level(low: Metres, high: Metres) -> Expr:
    return (low + high) / 2
