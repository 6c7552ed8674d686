"""Flows, capacities and pressures in a branched network.

What goes in a column of the planilhas prints with a fixed number of decimals.
"""

from functools import partial
from typing import Annotated

from memorial.formulas.arguments import (
    LitresPerPersonDay,
    LitresPerSecond,
    Mca,
    Metres,
    MetresPerMetre,
    MetresPerSecond,
    People,
    Ratio,
    SquareMetres,
    SquareMetresPerSecond,
    g,
)
from memorial.formulas.sources import CONTINUITY, DEFINITION
from memorial.trace import CENTIMETRES, WHOLE, Each, Precision, Source, formula
from memorial.trace.expr import Expr, greatest, least, total

LitresPerSecondMetre = Annotated[Expr, "L/s·m"]
MetresPerKilometre = Annotated[Expr, "m/km"]

CORSAN = Source(
    "Corsan",
    "“Corsan” indica critério que a Companhia Riograndense de Saneamento usa em redes de "
    "loteamentos, e não exigência da ABNT.",
)
THOUSANDTHS = Precision(3, 0)

flow = partial(formula, unit="L/s", source=DEFINITION, precision=THOUSANDTHS)
count = partial(formula, unit="", source=DEFINITION, precision=WHOLE)
height = partial(formula, unit="m", source=DEFINITION, precision=CENTIMETRES)
speed = partial(formula, unit="m/s", source=DEFINITION, precision=THOUSANDTHS)
gradient = partial(formula, unit="m/km", source=DEFINITION, precision=THOUSANDTHS)


@flow("q_lote", "Vazão de um lote", precision=Precision(5, 4))
def lot_flow(d: People, q: LitresPerPersonDay, K1: Ratio, K2: Ratio) -> Expr:
    return d * q * K1 * K2 / 86400


@formula("P", "População atendida", unit="hab", source=DEFINITION, precision=WHOLE)
def people_in_lots(N: Each[Ratio], d: Each[People]) -> Expr:
    return total(N * d)


@count("N_ac", "Lotes acumulados")
def lots_served(N: Each[Ratio]) -> Expr:
    return total(N)


@flow("Q_d", "Vazão distribuída pela rede", also="m³/h")
def share_of_flow(s: Ratio, Qmh: LitresPerSecond) -> Expr:
    return s * Qmh


@formula("q_m", "Vazão em marcha", unit="L/s·m", source=DEFINITION, precision=Precision(6, 4))
def flow_per_metre(Q: LitresPerSecond, L: Metres) -> Expr:
    return Q / L


@flow("Q_t", "Vazão distribuída no trecho")
def drawn_by_lots(N: Ratio, q: LitresPerSecond) -> Expr:
    return N * q


@flow("Q_t", "Vazão distribuída no trecho")
def drawn_by_length(q: LitresPerSecondMetre, L: Metres) -> Expr:
    return q * L


@flow("Q_j", "Vazão de jusante", source=CONTINUITY)
def flow_sum(Q: Each[LitresPerSecond]) -> Expr:
    return total(Q)


@flow("Q", "Vazão de montante", source=CONTINUITY)
def upstream_flow(Qj: LitresPerSecond, Qt: LitresPerSecond) -> Expr:
    return Qj + Qt


@flow("Q_f", "Vazão fictícia")
def mean_of_ends(Q: LitresPerSecond, Qj: LitresPerSecond) -> Expr:
    return (Q + Qj) / 2


@speed("V_max", "Velocidade máxima do diâmetro", source=CORSAN)
def velocity_limit(D: Metres) -> Expr:
    return 0.6 + 1.5 * D


@flow("Q_max", "Vazão máxima do diâmetro", source=CONTINUITY)
def capacity(V: MetresPerSecond, A: SquareMetres) -> Expr:
    return 1000 * V * A


@count("N_max", "Lotes que o diâmetro comporta", precision=Precision(1, 0))
def lots_carried(Q: LitresPerSecond, q: LitresPerSecond) -> Expr:
    return Q / q


@formula(
    "J",
    "Perda de carga unitária",
    unit="m/m",
    source=Source("Hagen-Poiseuille"),
    precision=Precision(4, 4),
)
def poiseuille(nu: SquareMetresPerSecond, V: MetresPerSecond, D: Metres) -> Expr:
    """Darcy's formula with f = 64/Re, in the form that also holds for still water."""
    return 32 * nu * V / (g * D**2)


@gradient("J_km", "Perda de carga por quilômetro")
def per_kilometre(J: MetresPerMetre) -> Expr:
    return 1000 * J


@gradient("J_maior", "Maior perda de carga unitária")
def steepest(J: Each[MetresPerKilometre]) -> Expr:
    return greatest(J)


@speed("V_menor", "Menor velocidade")
def slowest(V: Each[MetresPerSecond]) -> Expr:
    return least(V)


@speed("V_maior", "Maior velocidade")
def fastest(V: Each[MetresPerSecond]) -> Expr:
    return greatest(V)


@height("NP", "Nível piezométrico")
def level_downstream(NP: Metres, hf: Metres) -> Expr:
    return NP - hf


@height("Δh", "Pressão ganha com a ampliação", id="dh", precision=THOUSANDTHS)
def head_gained(before: Metres, after: Metres) -> Expr:
    return before - after


@height("p_0", "Pressão sem as ampliações", unit="mca")
def pressure_without(p: Mca, dh: Metres) -> Expr:
    return p - dh


@height("N_nec", "Menor nível de partida que atende à rede")
def least_start(start: Metres, limit: Mca, p: Mca) -> Expr:
    return start + limit - p
