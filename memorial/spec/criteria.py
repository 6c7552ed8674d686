"""The limits that a main or a channel is checked against."""

from memorial.formulas.sources import ADOPTED
from memorial.spec.section import Section, measure
from memorial.trace import Datum, Quantity

LEAST_VELOCITY = Quantity("V_min", "Velocidade mínima", "m/s")
GREATEST_VELOCITY = Quantity("V_max", "Velocidade máxima", "m/s")


class Criteria(Section):
    least_velocity: Datum | None = measure(
        "velocidade_minima",
        LEAST_VELOCITY,
        at_least=0,
        at_most=10,
        bare=True,
        help="Velocidade mínima; sem ela, 0,60 m/s em recalque e 0,30 m/s por gravidade",
    )
    greatest_velocity: Datum = measure(
        "velocidade_maxima",
        GREATEST_VELOCITY,
        ("1.50", ADOPTED),
        at_least=0.1,
        at_most=20,
        bare=True,
    )
    study_velocity: Datum = measure(
        "velocidade_transientes",
        Quantity("V_tr", "Velocidade a partir da qual se estudam os transientes", "m/s"),
        ("1.00", ADOPTED),
        above=0,
        at_most=20,
        bare=True,
    )
    least_pressure: Datum = measure(
        "pressao_minima",
        Quantity("p_lim", "Pressão dinâmica mínima", "mca"),
        ("0", ADOPTED),
        at_least=0,
        at_most=200,
    )
    greatest_static: Datum | None = measure(
        "pressao_estatica_maxima",
        Quantity("p_est,lim", "Pressão estática máxima", "mca", id="pestlim"),
        above=0,
        at_most=5000,
    )
    least_rise: Datum = measure(
        "aclive_minimo",
        Quantity("I_a", "Declividade mínima em aclive", "%"),
        ("0.2", ADOPTED),
        at_least=0,
        at_most=100,
    )
    least_fall: Datum = measure(
        "declive_minimo",
        Quantity("I_d", "Declividade mínima em declive", "%"),
        ("0.3", ADOPTED),
        at_least=0,
        at_most=100,
    )
    steepest: Datum = measure(
        "declividade_maxima",
        Quantity("I_max", "Declividade máxima sem ancoragem", "%"),
        ("25", ADOPTED),
        at_least=2,
        at_most=1000,
    )


class ChannelCriteria(Section):
    least_velocity: Datum | None = measure(
        "velocidade_minima",
        LEAST_VELOCITY,
        at_least=0,
        at_most=10,
        bare=True,
        help="Velocidade mínima; sem ela, 0,45 m/s para água bruta e 0,15 m/s para tratada",
    )
    greatest_velocity: Datum | None = measure(
        "velocidade_maxima",
        GREATEST_VELOCITY,
        at_least=0.1,
        at_most=30,
        bare=True,
        help="Velocidade máxima; sem ela, a usual para o revestimento, ou 2,50 m/s",
    )
    greatest_froude: Datum = measure(
        "froude_maximo",
        Quantity("Fr_max", "Limite do número de Froude"),
        ("1", ADOPTED),
        above=0,
        at_most=20,
    )
    freeboard: Datum = measure(
        "borda_livre",
        Quantity("f", "Borda livre mínima", "m"),
        ("0.20", ADOPTED),
        at_least=0,
        at_most=5,
        bare=True,
    )
    fullest: Datum = measure(
        "lamina_maxima",
        Quantity("y/D_max", "Lâmina relativa máxima", "%", id="yDmax"),
        ("75", ADOPTED),
        at_least=10,
        at_most=100,
    )
