"""The present cost of a pumped main."""

from functools import partial
from typing import Annotated

from memorial.formulas.arguments import (
    CubicMetres,
    Hours,
    LitresPerPersonDay,
    LitresPerSecond,
    Mca,
    Metres,
    People,
    Ratio,
    Reais,
    Years,
    g,
)
from memorial.formulas.materials import cost
from memorial.formulas.sources import DEFINITION
from memorial.trace import WHOLE, Each, formula
from memorial.trace.expr import Expr, total

volume = partial(formula, unit="m³", source=DEFINITION, precision=WHOLE)


@volume("V", "Volume bombeado no ano")
def yearly_volume(
    P: People, q: LitresPerPersonDay, Qesp: Each[LitresPerSecond], a: Each[Ratio]
) -> Expr:
    return (P * q + total(86400 * Qesp)) * 365 / 1000 * (1 + total(a))


@volume("V", "Volume bombeado no ano")
def yearly_volume_of_flow(Q: LitresPerSecond, t: Hours) -> Expr:
    return 3.6 * Q * t * 365


@volume("V_p", "Volume descontado ao presente")
def discounted_volume(V: CubicMetres, r: Ratio, n: Years) -> Expr:
    return V / (1 + r) ** n


@volume("ΣV_p", "Soma dos volumes descontados", id="SVp")
def volume_sum(V: Each[CubicMetres]) -> Expr:
    return total(V)


@cost("C_energia", "Valor presente da energia")
def energy_cost(V: CubicMetres, H: Mca, eta: Ratio, tariff: Annotated[Expr, "R$/kWh"]) -> Expr:
    """Each year's energy is proportional to its volume, so the volumes are discounted once."""
    return g * V * H / (3600 * eta) * tariff


@cost("C_tubo", "Custo da tubulação")
def pipe_cost(c: Annotated[Expr, "R$/m"], L: Each[Metres]) -> Expr:
    return c * total(L)


@cost("C_p", "Valor presente do investimento")
def discounted_cost(C: Reais, r: Ratio, n: Years) -> Expr:
    return C / (1 + r) ** n


@cost("C_total", "Custo total presente")
def present_cost(Ct: Reais, Ce: Reais, Ci: Each[Reais]) -> Expr:
    return Ct + Ce + total(Ci)
