"""Flow with a free surface. y is the depth, and m the side slope, horizontal over vertical."""

from functools import partial

from memorial.formulas.arguments import (
    CubicMetres,
    CubicMetresPerSecond,
    Metres,
    MetresPerMetre,
    MetresPerSecond,
    Ratio,
    SquareMetres,
    g,
)
from memorial.formulas.friction import MANNING
from memorial.formulas.sources import DEFINITION, GEOMETRY
from memorial.trace import Each, Precision, Source, formula
from memorial.trace.expr import Expr, acos, greatest, ratio, sin, sqrt

MILLIMETRES = Precision(3)
DIRECT_STEP = Source("Passo direto")
BEST_SECTION = Source("seção de mínimo perímetro molhado")

length = partial(formula, unit="m", source=GEOMETRY, precision=MILLIMETRES)
area = partial(formula, "A", "Área molhada", unit="m²", source=GEOMETRY, precision=Precision(3, 4))
perimeter = partial(length, "P", "Perímetro molhado")
surface = partial(length, "B", "Largura da superfície livre")
moment = partial(
    formula,
    "M_e",
    "Momento estático da área em relação à superfície livre",
    unit="m³",
    source=GEOMETRY,
    precision=Precision(3, 4),
)
flow = partial(formula, unit="m³/s", also="L/s", precision=Precision(3, 4))
carried = partial(flow, "Q_y", "Vazão com esta lâmina")


@area()
def rectangle_area(b: Metres, y: Metres) -> Expr:
    return b * y


@perimeter()
def rectangle_perimeter(b: Metres, y: Metres) -> Expr:
    return b + 2 * y


@moment()
def rectangle_moment(b: Metres, y: Metres) -> Expr:
    return b * y**2 / 2


@area()
def trapezoid_area(b: Metres, m: Ratio, y: Metres) -> Expr:
    return (b + m * y) * y


@perimeter()
def trapezoid_perimeter(b: Metres, m: Ratio, y: Metres) -> Expr:
    return b + 2 * y * sqrt(1 + m**2)


@surface()
def trapezoid_surface(b: Metres, m: Ratio, y: Metres) -> Expr:
    return b + 2 * m * y


@moment()
def trapezoid_moment(b: Metres, m: Ratio, y: Metres) -> Expr:
    return b * y**2 / 2 + m * y**3 / 3


@formula(
    "θ", "Ângulo central, em radianos", unit="", source=GEOMETRY, precision=Precision(4), id="theta"
)
def wetted_angle(y: Metres, D: Metres) -> Expr:
    return 2 * acos(1 - 2 * y / D)


@area()
def segment_area(D: Metres, theta: Ratio) -> Expr:
    return D**2 / 8 * (theta - sin(theta))


@perimeter()
def segment_perimeter(D: Metres, theta: Ratio) -> Expr:
    return theta * D / 2


@surface()
def segment_surface(D: Metres, y: Metres) -> Expr:
    return 2 * sqrt(y * (D - y))


@moment()
def segment_moment(B: Metres, A: SquareMetres, y: Metres, D: Metres) -> Expr:
    return B**3 / 12 + A * (y - D / 2)


@length("R_h", "Raio hidráulico", precision=Precision(4), id="R")
def hydraulic_radius(A: SquareMetres, P: Metres) -> Expr:
    return A / P


@length("b", "Largura do fundo", source=BEST_SECTION)
def twice_the_depth(y: Metres) -> Expr:
    """The best rectangle's width, and the half circle's diameter."""
    return 2 * y


@length("b", "Largura do fundo", source=BEST_SECTION)
def best_trapezoid_width(y: Metres, m: Ratio) -> Expr:
    return 2 * y * (sqrt(1 + m**2) - m)


@formula("I", "Declividade do fundo", unit="m/m", source=GEOMETRY, precision=Precision(4, 4))
def bed_slope(z1: Metres, z2: Metres, L: Metres) -> Expr:
    return (z1 - z2) / L


@carried(source=MANNING)
def manning_flow(Ks: Ratio, A: SquareMetres, R: Metres, i: MetresPerMetre) -> Expr:
    return Ks * A * R ** ratio(2, 3) * sqrt(i)


@carried(source=Source("Chézy"))
def chezy_flow(C: Ratio, A: SquareMetres, R: Metres, i: MetresPerMetre) -> Expr:
    return C * A * sqrt(R * i)


@flow("Q_c", "Vazão para a qual esta lâmina é crítica", source=Source("energia específica mínima"))
def critical_flow(A: SquareMetres, B: Metres) -> Expr:
    return sqrt(g * A**3 / B)


@formula("Fr", "Número de Froude", unit="", source=DEFINITION)
def froude(V: MetresPerSecond, A: SquareMetres, B: Metres) -> Expr:
    return V / sqrt(g * A / B)


@length("E", "Energia específica", source=DEFINITION)
def specific_energy(y: Metres, V: MetresPerSecond) -> Expr:
    return y + V**2 / (2 * g)


@formula(
    "F",
    "Força específica",
    unit="m³",
    source=Source("quantidade de movimento"),
    precision=Precision(3, 4),
)
def specific_force(Q: CubicMetresPerSecond, A: SquareMetres, M: CubicMetres) -> Expr:
    return Q**2 / (g * A) + M


@length("y_max", "Maior lâmina", source=DEFINITION)
def greatest_depth(y: Each[Metres]) -> Expr:
    return greatest(y)


@formula("y/D", "Lâmina relativa", unit="%", source=DEFINITION, precision=Precision(1, 0), id="yD")
def relative_depth(y: Metres, D: Metres) -> Expr:
    return 100 * (y / D)


@length("y_0", "Lâmina junto ao vertedor", source=Source("Francis"))
def depth_at_weir(p: Metres, Q: CubicMetresPerSecond, L: Metres) -> Expr:
    """A thin, unsubmerged crest without side contractions; the approach velocity is neglected."""
    return p + (Q / (1.838 * L)) ** ratio(2, 3)


@length("y_0", "Lâmina na seção contraída", source=DEFINITION)
def depth_below_gate(Cc: Ratio, a: Metres) -> Expr:
    return Cc * a


@length("y_f", "Lâmina em que a curva termina", source=DEFINITION, precision=Precision(4))
def just_above(yn: Metres, tolerance: Ratio) -> Expr:
    return (1 + tolerance) * yn


@length("y_f", "Lâmina em que a curva termina", source=DEFINITION, precision=Precision(4))
def just_below(yn: Metres, tolerance: Ratio) -> Expr:
    return (1 - tolerance) * yn


@formula("r", "Razão entre os passos", unit="", source=DEFINITION, precision=Precision(4))
def step_ratio(yf: Metres, y0: Metres, yn: Metres, N: Ratio) -> Expr:
    """yn/y − 1 shrinks by this at each step.

    Steps are then short where friction changes fast, in shallow water, and near the normal depth,
    which a curve only reaches by degrees.
    """
    return ((yn / yf - 1) / (yn / y0 - 1)) ** (1 / N)


@length("y", "Lâmina", source=DEFINITION, precision=Precision(4))
def next_depth(yn: Metres, r: Ratio, y: Metres) -> Expr:
    return yn / (1 + r * (yn / y - 1))


@length("Δx", "Distância entre as seções", source=DIRECT_STEP, precision=Precision(2, 0), id="dx")
def direct_step(
    E1: Metres, E2: Metres, i: MetresPerMetre, J1: MetresPerMetre, J2: MetresPerMetre
) -> Expr:
    """Section 1 is upstream of section 2."""
    return (E2 - E1) / (i - (J1 + J2) / 2)
