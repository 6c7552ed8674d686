"""The volume that a reservoir must hold, and the levels of its water."""

from functools import partial

from memorial.formulas.arguments import CubicMetres, Hours, LitresPerSecond, Metres, Ratio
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


@volume("V_turno", "Volume consumido fora do turno de adução")
def shift_volume(t: Hours, Vd: CubicMetres) -> Expr:
    return (1 - t / 24) * Vd


@volume("V_dia", "Volume conduzido por dia")
def daily_volume(Q: LitresPerSecond, t: Hours) -> Expr:
    return 3.6 * Q * t


@volume("V_util", "Volume conduzido por dia, sem o gasto no tratamento")
def net_daily_volume(Q: LitresPerSecond, t: Hours, a: Ratio) -> Expr:
    return 3.6 * Q * t / (1 + a)


@volume("V_dia", "Consumo da rede no dia de maior consumo")
def network_daily_volume(Q: LitresPerSecond, K2: Ratio, Qp: Each[LitresPerSecond]) -> Expr:
    return (Q / K2 + total(Qp)) * 86400 / 1000


@volume("V", "Volume somado")
def summed_volume(V: Each[CubicMetres], a: Each[Ratio]) -> Expr:
    return total(V) * (1 + total(a))


@volume("V_transf", "Volume que compensa a diferença de horários")
def transfer_volume(V: CubicMetres, t1: Hours, t2: Hours) -> Expr:
    """Between two units that carry V a day, one in t1 hours and the other in t2, which are more."""
    return V * (1 - t1 / t2)


@height("h_u", "Altura útil da água")
def depth_in_cylinder(V: CubicMetres, D: Metres) -> Expr:
    return 4 * V / (PI * D**2)


@height("N_med", "Nível médio do reservatório")
def mean_level(low: Metres, high: Metres) -> Expr:
    return (low + high) / 2
