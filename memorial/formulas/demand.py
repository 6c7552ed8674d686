"""Demand, and the flow that a main must carry."""

from functools import partial

from memorial.formulas.arguments import (
    CubicMetres,
    Hours,
    LitresPerPersonDay,
    LitresPerSecond,
    People,
    Ratio,
)
from memorial.formulas.sources import CONTINUITY, DEFINITION
from memorial.trace import Each, Source, formula
from memorial.trace.expr import Expr, greater, total

flow = partial(formula, unit="L/s", also="m³/h", source=DEFINITION)
PORTUGUESE = Source("prática portuguesa")
PORTUGUESE_LEAST_LOSS = 0.2  # L/s


@flow("Q_m", "Vazão média")
def mean_flow(P: People, q: LitresPerPersonDay) -> Expr:
    return P * q / 86400


@flow("Q_md", "Vazão do dia de maior consumo")
def peak_day_flow(K1: Ratio, Qm: LitresPerSecond) -> Expr:
    return K1 * Qm


@flow("Q_mh", "Vazão da hora de maior consumo")
def peak_hour_flow(K2: Ratio, Qmd: LitresPerSecond) -> Expr:
    return K2 * Qmd


@flow("Q_a", "Vazão de adução")
def flow_to_reservoir(Qmd: LitresPerSecond, Qesp: Each[LitresPerSecond], t: Hours) -> Expr:
    return (Qmd + total(Qesp)) * (24 / t)


@flow("Q_a", "Vazão de adução")
def flow_to_network(Qmh: LitresPerSecond, Qesp: Each[LitresPerSecond]) -> Expr:
    return Qmh + total(Qesp)


@flow("Q_au", "Vazão de adução com acréscimo")
def with_allowance(Qa: LitresPerSecond, a: Ratio) -> Expr:
    return Qa * (1 + a)


@flow("Q_p", "Perdas na adução", source=PORTUGUESE)
def portuguese_losses(f: Ratio, Qm: LitresPerSecond) -> Expr:
    return 0.1 * f * Qm


@flow("Q_a", "Vazão de adução", source=PORTUGUESE)
def portuguese_flow(
    t: Hours, f: Ratio, Qm: LitresPerSecond, Qp: LitresPerSecond, Qesp: Each[LitresPerSecond]
) -> Expr:
    return 24 / t * (f * Qm + Qp + total(Qesp))


@flow("Q_a", "Vazão de adução", source=PORTUGUESE)
def portuguese_small_flow(
    t: Hours, f: Ratio, Qm: LitresPerSecond, Qesp: Each[LitresPerSecond]
) -> Expr:
    """Where the losses would be no more than PORTUGUESE_LEAST_LOSS."""
    return 24 / t * (f * Qm + total(Qesp)) + PORTUGUESE_LEAST_LOSS


@flow("Q_a", "Vazão de adução")
def same_flow(Q: LitresPerSecond) -> Expr:
    return Q


@flow("Q_a", "Vazão de adução", source=CONTINUITY)
def flow_in_other_hours(Q: LitresPerSecond, t0: Hours, t: Hours) -> Expr:
    """The same volume each day."""
    return Q * (t0 / t)


@flow("Q_a", "Vazão de adução", source=CONTINUITY)
def flow_for_volume(V: Each[CubicMetres], t: Hours) -> Expr:
    return total(V) / (3.6 * t)


@flow("Q", "Vazão, com a que deriva no caminho", source=CONTINUITY)
def with_offtake(Q: LitresPerSecond, Q1: LitresPerSecond, Q2: LitresPerSecond) -> Expr:
    """Upstream of a joint where the design flow falls from Q1 to Q2."""
    return Q + (Q1 - Q2)


@flow("Q", "Maior das vazões")
def larger_flow(Q1: LitresPerSecond, Q2: LitresPerSecond) -> Expr:
    return greater(Q1, Q2)


@flow("Q", "Vazão por unidade")
def shared_flow(Q: LitresPerSecond, n: Ratio) -> Expr:
    return Q / n


@flow("Q", "Vazão restante")
def remaining_flow(Q: LitresPerSecond, Qi: Each[LitresPerSecond]) -> Expr:
    return Q - total(Qi)
