"""What goes into a transient simulation, and what is drawn from its results."""

from functools import partial
from typing import Annotated

from memorial.formulas.arguments import (
    CubicMetres,
    CubicMetresPerSecond,
    LitresPerSecond,
    Mca,
    Metres,
    MetresPerSecond,
    Ratio,
    Seconds,
    SquareMetres,
    g,
)
from memorial.formulas.heads import height, pressure
from memorial.formulas.sources import ADOPTED, DEFINITION, USUAL
from memorial.trace import CENTIMETRES, WHOLE, Each, Precision, Source, formula
from memorial.trace.expr import PI, Expr, absolute, greater, log10, sqrt, total

Litres = Annotated[Expr, "L"]
Kilowatts = Annotated[Expr, "kW"]
Inertia = Annotated[Expr, "kg·m²"]
Rpm = Annotated[Expr, "rpm"]

RIGID_COLUMN = Source("coluna rígida")
seconds = partial(formula, unit="s", source=DEFINITION)
share = partial(formula, unit="%", source=DEFINITION, precision=CENTIMETRES)


@seconds("Δt", "Passo de tempo", id="dt", precision=Precision(2, 4))
def time_step(T: Seconds, N: Ratio) -> Expr:
    return T / (2 * N)


@formula("L_m", "Comprimento na malha", unit="m", source=Source("condição de Courant"))
def grid_length(n: Ratio, c: MetresPerSecond, dt: Seconds) -> Expr:
    return n * c * dt


@share("δ", "Ajuste do comprimento", id="ajuste")
def length_adjustment(Lm: Metres, L: Metres) -> Expr:
    return 100 * ((Lm - L) / L)


@share("δ_m", "Ajuste da malha", id="ajuste")
def grid_adjustment(Lm: Each[Metres], L: Each[Metres]) -> Expr:
    return 100 * (total(absolute(Lm - L)) / total(L))


@seconds("t_nec", "Duração necessária", source=ADOPTED, precision=Precision(1))
def least_simulated_time(T: Seconds, t: Each[Seconds]) -> Expr:
    """`t` has the time of the manoeuvre and those that each vessel or tank takes."""
    return 3 * T + total(t)


@seconds("t_s", "Duração da simulação", id="duracao", source=ADOPTED, precision=Precision(1))
def simulated_time(t: Seconds) -> Expr:
    return 2 * t


@formula("n_t", "Número de passos de tempo", unit="", source=DEFINITION, precision=WHOLE)
def step_count(t: Seconds, dt: Seconds) -> Expr:
    return t / dt


@formula("P_b", "Potência absorvida pelas bombas", unit="kW", source=DEFINITION)
def absorbed_power(Q: CubicMetresPerSecond, H: Mca, eta: Ratio) -> Expr:
    return g * Q * H / eta


@pressure("H_0", "Altura das bombas com vazão nula", source=USUAL)
def usual_shutoff_head(H: Mca) -> Expr:
    return 4 * H / 3


@pressure(
    "H_0", "Altura das bombas com vazão nula", source=Source("parábola pelos extremos da curva")
)
def curve_shutoff_head(H1: Mca, H2: Mca, Q1: LitresPerSecond, Q2: LitresPerSecond) -> Expr:
    return H1 + (H1 - H2) * (Q1**2 / (Q2**2 - Q1**2))


@formula("I", "Momento de inércia com o volante", unit="kg·m²", source=DEFINITION)
def with_flywheel(Ib: Inertia, Iv: Inertia) -> Expr:
    return Ib + Iv


@seconds("τ", "Tempo em que a rotação cai à metade", id="tau")
def run_down_time(n: Ratio, Im: Inertia, N: Rpm, P: Kilowatts) -> Expr:
    """With a torque that falls as the square of the speed, the speed is N/(1 + t/τ)."""
    return n * Im * (PI * N / 30) ** 2 / (1000 * P)


@pressure("H_abs", "Pressão absoluta do ar em regime permanente")
def absolute_air_head(NP: Metres, z: Metres, Hatm: Mca) -> Expr:
    return NP - z + Hatm


@seconds("T_o", "Período da oscilação de massa", source=RIGID_COLUMN, precision=Precision(1))
def vessel_period(V: CubicMetres, n: Ratio, H: Mca, L: Each[Metres], A: Each[SquareMetres]) -> Expr:
    return 2 * PI * sqrt(V / (g * n * H) * total(L / A))


@seconds("T_o", "Período da oscilação de massa", source=RIGID_COLUMN, precision=Precision(1))
def tank_period(Ac: SquareMetres, L: Each[Metres], A: Each[SquareMetres]) -> Expr:
    return 2 * PI * sqrt(Ac / g * total(L / A))


@seconds("t_e", "Tempo para a chaminé variar de toda a perda de carga", precision=Precision(1))
def tank_drain_time(Ac: SquareMetres, h: Each[Metres], Q: CubicMetresPerSecond) -> Expr:
    """With the flow falling as the root of the head that is left."""
    return 2 * Ac * total(h) / Q


@seconds("t_a", "Tempo para a coluna parar", source=RIGID_COLUMN, precision=Precision(1))
def feeding_time(
    Q: CubicMetresPerSecond, NP: Metres, N: Metres, L: Each[Metres], A: Each[SquareMetres]
) -> Expr:
    """Against the head between the outlet and a feed tank's level, taken as 1 m or more."""
    return Q * total(L / A) / (g * greater(NP - N, 1))


@height("N_min", "Nível mínimo no tanque")
def drawn_down_level(N: Metres, V: CubicMetres, A: SquareMetres) -> Expr:
    return N - V / A


@formula("K_0", "Coeficiente de perda inicial da válvula", unit="", source=DEFINITION)
def valve_coefficient(h: Metres, Q: CubicMetresPerSecond, A: Each[SquareMetres]) -> Expr:
    return 2 * g * h / (Q / total(A)) ** 2


@formula(
    "B",
    "Coeficiente de decaimento do atrito variável",
    unit="",
    source=Source("Vardy e Brown"),
    precision=Precision(1),
    valid={"Re": (2000, 1e8)},
)
def shear_decay(Re: Ratio) -> Expr:
    """For a smooth pipe."""
    return Re ** log10(15.29 / Re**0.0567) / 12.86


@formula("V_nec", "Volume necessário", unit="L", source=ADOPTED, precision=Precision(1))
def vessel_volume(V: Litres, f: Ratio) -> Expr:
    return V * (1 + f)


@formula(
    "d_min",
    "Menor diâmetro de passagem da válvula",
    unit="mm",
    source=Source("orifício"),
    precision=Precision(1),
)
def relief_bore(Q: CubicMetresPerSecond, Cd: Ratio, p: Mca) -> Expr:
    return 1000 * sqrt(4 * Q / (PI * Cd * sqrt(2 * g * p)))


@pressure("p_min", "Pressão mínima")
def least_pressure(NP: Metres, z: Metres, pv: Mca) -> Expr:
    """The pressure cannot fall below the vapour's: there the column parts."""
    return greater(NP - z, pv)


@formula("ε", "Tolerância numérica", unit="m", source=ADOPTED, id="tolerancia")
def numerical_tolerance(Ha: Mca) -> Expr:
    return 0.02 * Ha
