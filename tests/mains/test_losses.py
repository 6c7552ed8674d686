"""Each loss formula, turned round into the form that books print, must give the flow back."""

import math

import pytest

from memorial.problems import InputError
from tests.mains.lines import PEOPLE, PUMPED, G, hazen_williams, main, reach, velocity

Q, D = 0.030, 0.200
V, R, A = velocity(Q, D), D / 4, math.pi * D**2 / 4
HEAD = V**2 / (2 * G)


def chezy(a, K):
    return lambda J: A * a * math.sqrt(R) / (K + math.sqrt(R)) * math.sqrt(R * J)


def manning(Ks):
    return lambda J: A * Ks * R ** (2 / 3) * math.sqrt(J)


def flamant(b):
    return lambda J: A * (J * D**1.25 / (4 * b)) ** (1 / 1.75)


def scimemi(a, alpha, beta):
    return lambda J: a * D**alpha * J**beta


@pytest.mark.parametrize(
    ("law", "keys", "flow_at"),
    [
        ("hazen-williams", {"c": 120}, lambda J: 120 * (J * D**4.87 / 10.643) ** (1 / 1.85)),
        ("manning", {"ks": 75}, manning(75)),
        ("manning", {"n": 0.0125}, manning(80)),
        ("manning", {"material": "PVC"}, manning(1 / 0.010)),
        ("manning", {"material": "PEAD"}, manning(1 / 0.011)),
        ("manning", {"material": "aço soldado"}, manning(1 / 0.011)),
        ("manning", {"material": "fibrocimento"}, manning(1 / 0.011)),
        ("manning", {"material": "FoFo"}, manning(1 / 0.012)),
        ("manning", {"material": "concreto"}, manning(1 / 0.013)),
        ("manning", {"material": "cerâmica"}, manning(1 / 0.013)),
        ("bazin", {"k_bazin": 0.23}, chezy(87, 0.23)),
        ("bazin", {"material": "fibrocimento"}, chezy(87, 0.06)),
        ("bazin", {"material": "aço"}, chezy(87, 0.10)),
        ("bazin", {"material": "FoFo"}, chezy(87, 0.16)),
        ("bazin", {"material": "concreto"}, chezy(87, 0.18)),
        ("kutter", {"k_kutter": 0.25}, chezy(100, 0.25)),
        ("flamant", {"material": "PVC"}, flamant(0.000135)),
        ("flamant", {"b_flamant": 0.00023}, flamant(0.00023)),
        ("scimemi-fibrocimento", {}, scimemi(48.3, 2.68, 0.56)),
        ("scimemi-ferro-fundido", {}, scimemi(35.0, 2.625, 0.535)),
        ("scimemi-aco", {}, scimemi(36.4, 2.59, 0.55)),
        ("scimemi-aco-soldado", {}, scimemi(29.7, 2.755, 0.53)),
        ("scimemi-ferro-galvanizado", {}, scimemi(52.6, 2.752, 0.54)),
    ],
)
def test_the_unit_loss(tmp_path, law, keys, flow_at):
    figures = main(tmp_path, reach(**keys), formula=law)
    assert flow_at(figures["a.t1.J"]) == pytest.approx(Q)
    assert figures["a.Hf"] == pytest.approx(1000 * figures["a.t1.J"])


@pytest.mark.parametrize(
    ("law", "bore", "warns"),
    [("hazen-williams", 40, True), ("hazen-williams", 50, False), ("flamant", 200, True)],
)
def test_a_diameter_outside_a_formulas_range_warns(tmp_path, law, bore, warns):
    figures = main(tmp_path, reach(bore=bore, material="PVC"), formula=law, vazao="1 L/s")
    assert ("a.validade_J_DI" in figures.checks) == warns


@pytest.mark.parametrize(
    ("law", "key"),
    [("hazen-williams", "c"), ("manning", "ks"), ("bazin", "k_bazin"), ("kutter", "k_kutter")],
)
def test_a_missing_coefficient_is_named(tmp_path, law, key):
    with pytest.raises(InputError, match=f"falta «{key}»"):
        main(tmp_path, reach(), formula=law)


@pytest.mark.parametrize(
    ("material", "by_age"),
    [
        ("PVC", (140, 137.5, 135, 132, 130, 130)),
        ("PEAD", (140, 137.5, 135, 132, 130, 130)),
        ("concreto", (130, 125, 120, 114, 110, 110)),
        ("FoFo", (130, 125, 120, 111, 105, 105)),
        ("aço soldado", (125, 117.5, 110, 98, 90, 90)),
        ("aço galvanizado", (125, 112.5, 100, 100, 100, 100)),
    ],
)
def test_c_ages_linearly_and_is_level_after_the_table(tmp_path, material, by_age):
    ages = [0, 5, 10, 16, 20, 30]
    people = {**PEOPLE, "populacao": {**PEOPLE["populacao"], "horizontes": ages}}
    figures = main(tmp_path, reach(material=material), beside=people)
    for age, C in zip(ages, by_age, strict=True):
        assert figures[f"a.{age}.t1.J"] == pytest.approx(hazen_williams(Q, D, C))
    assert main(tmp_path, reach(material=material))["a.t1.C"] == by_age[-1]


def test_a_typed_c_does_not_age(tmp_path):
    figures = main(tmp_path, reach(material="FoFo", c=125), beside=PEOPLE, vazao=None)
    for age in (10, 20):
        flow = figures[f"a.{age}.Qa"] / 1000
        assert figures[f"a.{age}.t1.J"] == pytest.approx(hazen_williams(flow, D, 125))


@pytest.mark.parametrize(
    ("celsius", "viscosity", "vapour"),
    [  # IAPWS; 15 and 35 °C are the means of their neighbours
        (None, 1.003, 0.239),
        (10, 1.306, 0.125),
        (15, 1.1545, 0.182),
        (25, 0.893, 0.323),
        (30, 0.801, 0.433),
        (35, 0.7295, 0.593),
        (40, 0.658, 0.753),
    ],
)
def test_the_water_at_its_temperature(tmp_path, celsius, viscosity, vapour):
    figures = main(tmp_path, reach(), base=PUMPED, formula="colebrook", temperatura=celsius)
    assert figures["a.t1.Re"] == pytest.approx(V * D / (viscosity * 1e-6))
    assert figures["a.Hv"] == pytest.approx(vapour)
    assert figures["a.t1.rugosidade"] == 0.2


def test_fittings_by_their_coefficients(tmp_path):
    fittings = {"Curva 90": 3, "registro": 2, "saída": 1, "filtro": {"quantidade": 2, "k": 1.125}}
    figures = main(tmp_path, reach(c=130, pecas=fittings))
    K = 3 * 0.40 + 2 * 0.20 + 1.00 + 2 * 1.125
    assert figures["a.Hf"] == pytest.approx(1000 * hazen_williams(Q, D, 130) + K * HEAD)
    assert figures.values["a.t1.pecas.valvula_de_gaveta.nK"].text == "0,40"
    assert figures.values["a.t1.SK"].text == "4,850"


def test_each_group_of_fittings_at_its_own_velocity(tmp_path):
    station = {
        "rendimento": "70 %",
        "succao": {"diametro_interno": 250, "comprimento": 6, "pecas": {"crivo": 1}},
        "barrilete": {"pecas": {"válvula de retenção": 1}},
    }
    figures = main(tmp_path, reach(c=130), reach(500, 150, c=130), base=PUMPED, elevatoria=station)
    friction = sum(L * hazen_williams(Q, d, 130) for L, d in ((1000, D), (500, 0.15), (6, 0.25)))
    local = 0.75 * velocity(Q, 0.25) ** 2 / (2 * G) + 2.50 * HEAD
    assert figures["a.Hmt"] == pytest.approx(20 + friction + local)


def test_lengths_given_for_the_reach_and_for_its_fittings(tmp_path):
    fittings = {"curva de 90°": {"quantidade": 4, "comprimento_equivalente": 2.5}}
    figures = main(tmp_path, reach(c=130, comprimento_equivalente=35, pecas=fittings))
    assert figures["a.Hf"] == pytest.approx(1045 * hazen_williams(Q, D, 130))


@pytest.mark.parametrize("law", ["hazen-williams", "colebrook", "manning", "scimemi-aco"])
def test_an_equivalent_length_loses_what_its_coefficient_does(tmp_path, law):
    pipe = reach(material="FoFo", pecas={"válvula globo": 2})
    figures = main(tmp_path, pipe, formula=law, metodo_pecas="comprimento_equivalente")
    assert figures["a.Hf"] - 1000 * figures["a.t1.J"] == pytest.approx(20 * HEAD, rel=1e-3)


def test_the_published_equivalent_length_by_manning(tmp_path):
    pipe = reach(bore=300, ks=75, pecas={"peça": {"k": 2}})
    figures = main(tmp_path, pipe, formula="manning", metodo_pecas="comprimento_equivalente")
    assert figures.values["a.t1.dLK"].text == "18,14"


def test_local_losses_as_a_share_of_friction(tmp_path):
    figures = main(tmp_path, reach(c=130), perdas_localizadas="15 %")
    assert figures["a.Hf"] == pytest.approx(1150 * hazen_williams(Q, D, 130))


def test_a_sudden_widening(tmp_path):
    figures = main(tmp_path, reach(bore=100, c=130), reach(c=130, alargamento_brusco="sim"))
    assert figures["a.Hl"] == pytest.approx((4 - 1) ** 2 * HEAD)  # Borda: K = (A2/A1 − 1)²


def test_a_narrowing_is_no_widening(tmp_path):
    with pytest.raises(InputError, match="cai de 200 mm para 100 mm"):
        main(tmp_path, reach(c=130), reach(bore=100, c=130, alargamento_brusco="sim"))


def test_parallel_pipes_of_unequal_length_and_their_equivalent(tmp_path):
    """By Manning, Q is proportional to D^(8/3)/√L at equal loss."""
    pipes = [reach(1000, 250), reach(1600, 200), reach(700, 100)]
    parallel = {"comprimento": 1000, "ks": 80, "paralelos": pipes}
    figures = main(tmp_path, parallel, formula="manning")
    weights = [p["diametro_interno"] ** (8 / 3) / math.sqrt(p["comprimento"]) for p in pipes]
    for n, weight in enumerate(weights, 1):
        assert figures[f"a.t1.p{n}.Q"] == pytest.approx(30 * weight / sum(weights))
    assert 1000 * figures["a.t1.Deq"] == pytest.approx((sum(weights) * math.sqrt(1000)) ** (3 / 8))


def test_parallel_pipes_in_laminar_flow(tmp_path):
    """By Poiseuille's law, Q is proportional to D⁴ at equal loss."""
    parallel = {"comprimento": 1000, "paralelos": [reach(bore=100), reach(bore=200)]}
    figures = main(tmp_path, parallel, formula="colebrook", vazao="0,17 L/s")
    assert figures["a.t1.p1.Q"] == pytest.approx(0.01)


def test_a_parallel_pipe_caught_at_the_end_of_laminar_flow(tmp_path):
    """Its share would be turbulent by the laminar law, and laminar by the other."""
    parallel = {"comprimento": 1000, "paralelos": [reach(bore=60), reach(bore=180)]}
    figures = main(tmp_path, parallel, formula="colebrook", vazao="1,7 L/s")
    assert figures["a.t1.p1.Re"] == pytest.approx(2000, rel=0.01)
