"""Water hammer by the simple method."""

from functools import partial

from memorial.formulas.arguments import Mca, Metres, MetresPerSecond, Millimetres, Ratio, Seconds, g
from memorial.formulas.heads import pressure
from memorial.formulas.sources import DEFINITION
from memorial.trace import Each, Precision, Source, formula
from memorial.trace.expr import Expr, greater, lesser, sqrt, total

MICHAUD = Source("Michaud")
seconds = partial(formula, unit="s", source=DEFINITION)


@formula("c", "Celeridade da onda", unit="m/s", source=Source("Allievi"))
def allievi(k: Ratio, D: Millimetres, e: Millimetres) -> Expr:
    return 9900 / sqrt(48.3 + k * (D / e))


@formula(
    "e_eq",
    "Espessura equivalente",
    unit="mm",
    source=Source("concreto armado"),
    precision=Precision(1),
)
def reinforced_wall(ea: Millimetres, e: Millimetres) -> Expr:
    return ea + e / 10


@seconds("T", "Período da tubulação")
def period(L: Each[Metres], c: Each[MetresPerSecond]) -> Expr:
    return 2 * total(L / c)


@pressure("H_a", "Sobrepressão do golpe de aríete", source=Source("Joukowsky"))
def joukowsky(c: MetresPerSecond, V: MetresPerSecond) -> Expr:
    return c * V / g


@pressure("H_M", "Sobrepressão em manobra lenta", source=MICHAUD)
def michaud(L: Each[Metres], V: Each[MetresPerSecond], t: Seconds) -> Expr:
    return 2 * total(L * V) / (g * t)


@pressure("H_a", "Sobrepressão do golpe de aríete")
def capped_surge(HM: Mca, HJ: Mca) -> Expr:
    """A slow manoeuvre never gives more than a rapid one."""
    return lesser(HM, HJ)


@seconds("t_min", "Menor tempo de fechamento", source=MICHAUD)
def shortest_closing(L: Each[Metres], V: Each[MetresPerSecond], dp: Mca, T: Seconds) -> Expr:
    """Michaud's formula holds only for a manoeuvre longer than the period."""
    return greater(2 * total(L * V) / (g * dp), T)


@pressure("P_max", "Pressão máxima com o golpe")
def with_surge(p: Mca, Ha: Mca) -> Expr:
    return p + Ha


@pressure("p_min", "Pressão mínima com o golpe")
def down_surge(p: Mca, Ha: Mca, pv: Mca) -> Expr:
    """The pressure cannot fall below the vapour's: there the column parts."""
    return greater(p - Ha, pv)


@pressure("Δp", "Folga de pressão", id="dp")
def headroom(P: Mca, p: Mca) -> Expr:
    return P - p
