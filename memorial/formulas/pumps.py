"""Pumps: their power, their curve, what they need of the suction, and the energy they draw."""

from functools import partial
from typing import Annotated

from memorial.formulas.arguments import (
    CubicMetres,
    Horsepower,
    Hours,
    LitresPerSecond,
    Mca,
    Metres,
    Ratio,
    g,
)
from memorial.formulas.heads import height, pressure
from memorial.formulas.sources import ADOPTED, DEFINITION
from memorial.trace import WHOLE, Each, Precision, Source, formula
from memorial.trace.expr import Expr, greater, greatest, total

Percent = Annotated[Expr, "%"]

CURVE = Source("interpolação linear na curva da bomba")
power = partial(formula, unit="cv", also="kW", source=DEFINITION)
efficiency = partial(formula, unit="%", source=DEFINITION, precision=Precision(1))


@power("P", "Potência do conjunto")
def shaft_power(Q: LitresPerSecond, H: Mca, eta: Ratio) -> Expr:
    return Q * H / (75 * eta)


@power("P_r", "Potência com folga")
def with_margin(P: Horsepower, f: Ratio) -> Expr:
    return P * (1 + f)


@power("P_nec", "Maior potência com folga")
def greatest_power(P: Each[Horsepower]) -> Expr:
    return greatest(P)


@pressure("H_b", "Altura de cada bomba")
def shared_head(H: Mca, n: Ratio) -> Expr:
    return H / n


@pressure("H_op", "Altura de operação")
def series_head(n: Ratio, H: Mca) -> Expr:
    return n * H


@formula("Q", "Vazão das bombas em paralelo", unit="L/s", also="m³/h", source=DEFINITION)
def parallel_flow(n: Ratio, Q: LitresPerSecond) -> Expr:
    return n * Q


def _on_curve(y1: Expr, y2: Expr, Q1: Expr, Q2: Expr, Q: Expr) -> Expr:
    return y1 + (y2 - y1) * ((Q - Q1) / (Q2 - Q1))


@pressure("H_op", "Altura de operação", source=CURVE)
def curve_head(
    y1: Mca, y2: Mca, Q1: LitresPerSecond, Q2: LitresPerSecond, Q: LitresPerSecond
) -> Expr:
    return _on_curve(y1, y2, Q1, Q2, Q)


@efficiency("η_op", "Rendimento da bomba", source=CURVE, id="rendimento_op")
def curve_efficiency(
    y1: Percent, y2: Percent, Q1: LitresPerSecond, Q2: LitresPerSecond, Q: LitresPerSecond
) -> Expr:
    return _on_curve(y1, y2, Q1, Q2, Q)


@height("NPSH_r", "NPSH requerido", source=CURVE)
def curve_npsh(
    y1: Metres, y2: Metres, Q1: LitresPerSecond, Q2: LitresPerSecond, Q: LitresPerSecond
) -> Expr:
    return _on_curve(y1, y2, Q1, Q2, Q)


@formula("t_op", "Tempo de bombeamento diário", unit="h", source=DEFINITION, precision=Precision(1))
def pumping_hours(t: Hours, Q: LitresPerSecond, Qop: LitresPerSecond) -> Expr:
    """To deliver the volume that the design flow does in `t`."""
    return t * (Q / Qop)


@pressure("H_0,adm", "Maior altura das bombas que a tubulação admite", id="H0adm")
def allowed_shutoff_head(P: Mca, z: Metres, N: Metres) -> Expr:
    return P + z - N


@height("NPSH_d", "NPSH disponível")
def available_npsh(Hatm: Mca, Hv: Mca, z: Metres, N: Metres, hs: Each[Metres]) -> Expr:
    return Hatm - Hv - (z - N) - total(hs)


@height("NPSH_min", "NPSH requerido, com folga", source=ADOPTED)
def npsh_with_margin(NPSHr: Metres, f: Ratio, h: Metres) -> Expr:
    return greater(NPSHr * (1 + f), NPSHr + h)


@height("S_min", "Submergência mínima", source=ADOPTED)
def least_submergence(k: Ratio, D: Metres, S0: Metres) -> Expr:
    return greater(k * D, S0)


@efficiency("η_c", "Rendimento do conjunto na operação", id="rendimento_conjunto")
def set_efficiency(pump: Percent, motor: Ratio) -> Expr:
    return pump * motor


@formula("E", "Energia consumida no ano", unit="kWh", source=DEFINITION, precision=WHOLE)
def yearly_energy(V: CubicMetres, H: Mca, eta: Ratio) -> Expr:
    return g * V * H / (3600 * eta)
