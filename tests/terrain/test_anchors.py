"""Expected thrusts are closed forms, worked here with the catalogue's outside diameters."""

import math

import pytest

from tests.terrain.ground import GRAVITY, refusal, sized

KPA = 9.81  # under one metre of water
LEVELS = GRAVITY + "cota_jusante: 150 m\n"
TWO_SIZES = """trechos:
  - {material: PVC, dn: 150, comprimento: 600 m}
  - {material: PVC, dn: 100, classe: 20, comprimento: 400 m}
"""
SLOPE = [(0, 190), (1000, 140)]


def section(outside):
    return math.pi * (outside / 1000) ** 2 / 4


def anchored(folder, keys, points=None, more=LEVELS):
    return sized(folder, points, f"{more}\nancoragens:\n  - {{{keys}}}")


@pytest.mark.parametrize(
    ("piece", "factor"),
    [
        ("curva de 90°", math.sqrt(2)),
        ("Cotovelo 60 graus", 1),
        ("curva_180", 2),
        ("curva 45º", 0.765367),
        ("curva de 22°30'", 0.390181),
        ("curva de 22,5°", 0.390181),
        ("curva de 11°15'", 0.196034),
        ("tê", 1),
        ("Tê de saída de lado", 1),
        ("cap", 1),
        ("válvula de gaveta", 1),
    ],
)
def test_thrust_with_no_survey(tmp_path, piece, factor):
    _, trace = anchored(tmp_path, f'peca: "{piece}", pressao: 1 MPa')
    thrust = trace.values["aat.ancoragens.1.E"]
    assert (thrust.value, thrust.unit) == (pytest.approx(factor * 9.50332, rel=1e-5), "kN")


@pytest.mark.parametrize(
    ("keys", "area"),
    [
        ("peca: redução", section(170) - section(110)),
        ("peca: redução, estaca: 30", section(170) - section(110)),
        ("peca: redução, trecho: t2, diametro_externo_menor: 60", section(110) - section(60)),
        ("peca: tê, diametro_externo: 85", section(85)),
        ("peca: cap", section(170)),
        ("peca: cap, trecho: t2", section(110)),
        ("peca: cap, estaca: 31", section(110)),
    ],
)
def test_which_diameter_is_taken(tmp_path, keys, area):
    main, _ = anchored(tmp_path, keys + ", pressao: 500 kPa", more=LEVELS + TWO_SIZES)
    assert [anchor.thrust.value for anchor in main.anchors] == pytest.approx([500 * area])


def test_a_block_bears_on_the_soil_or_holds_by_weight(tmp_path):
    cap, E = "peca: cap, pressao: 1 MPa", 9.50332
    block = anchored(tmp_path, cap)[0].anchors[0].block
    assert block.area.value == pytest.approx(1.5 * E / 98.0665, rel=1e-5)
    assert block.side.value**2 == pytest.approx(block.area.value)
    common = LEVELS + "blocos: {tensao_admissivel: 200 kPa, coeficiente_seguranca: 2}"
    block = anchored(tmp_path, cap, more=common)[0].anchors[0].block
    assert block.area.value == pytest.approx(2 * E / 200, rel=1e-5)
    block = anchored(tmp_path, cap + ", solo: argila mole", more=common)[0].anchors[0].block
    assert block.area.value == pytest.approx(2 * E / 49.03325, rel=1e-5)
    block = anchored(tmp_path, cap + ", empuxo: para cima")[0].anchors[0].block
    assert (block.area, block.volume.value) == (None, pytest.approx(1.5 * E / 24, rel=1e-5))


def test_the_pressure_is_the_greater_of_the_surge_there_and_the_test(tmp_path):
    pumped = "tipo: recalque\nvazao: 5 L/s\nnivel_montante: 140 m\ncota_jusante: 180 m\n"
    rising, cap = [(0, 140), (1000, 175)], "peca: cap, distancia: 400"
    velocity, celerity = 0.005 / section(94.4), 9900 / math.sqrt(48.3 + 18 * 94.4 / 7.8)
    surged = 180 - 154 + celerity * velocity / 9.81
    for test, expected in ((30, surged), (90, 90)):
        keys = pumped + f"blocos: {{pressao_ensaio: {test} mca}}"
        thrust = anchored(tmp_path, cap, rising, keys)[0].anchors[0].thrust
        assert thrust.value == pytest.approx(expected * KPA * section(110))


def test_by_gravity_the_block_holds_the_surge_that_the_closing_time_admits(tmp_path):
    """The deepest point has 90 mca in a class of 100, so the valve may add 10."""
    main, _ = anchored(tmp_path, "peca: cap, distancia: 500", [(0, 190), (1000, 110)], GRAVITY)
    assert main.anchors[0].pressure.value == pytest.approx(50 + 10)


def test_a_survey_adds_the_sectioning_valves_and_reducers_once(tmp_path):
    keys = GRAVITY + TWO_SIZES + "valvulas: {fixadas: [{tipo: registro, distancia: 200}]}"
    main, _ = sized(tmp_path, SLOPE, keys)
    listed = [(anchor.piece.name, anchor.x.value) for anchor in main.anchors]
    assert listed == [("registro R1", 200), ("redução", 600)]
    main, _ = anchored(tmp_path, "peca: Redução, estaca: 30", SLOPE, keys)
    assert [anchor.piece.name for anchor in main.anchors] == ["Redução", "registro R1"]


def test_a_pipe_known_only_by_its_bore_is_warned_of(tmp_path):
    keys = LEVELS + "ancoragens: [{peca: cap}]"
    _, trace = sized(tmp_path, None, keys, pipe="diametro_interno: 200, c: 130")
    assert trace.checks["aat.ancoragens.1.diametro_externo"].status == "warning"


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("peca: parafuso", "não é uma peça a ancorar"),
        ("peca: curva", "deve terminar pelo ângulo"),
        ("peca: curva de 270°", "deve terminar pelo ângulo"),
        ("peca: redução, pressao: 5 bar", "falta «diametro_externo_menor»"),
        ("peca: redução, diametro_externo_menor: 160", "abaixo de 110 mm"),
        ("peca: cap, diametro_externo_menor: 60", "só a redução"),
        ("peca: cap, estaca: 51", "fora da adutora"),
        ("peca: cap, estaca: 5, distancia: 100", "já é dada por «estaca»"),
        ("peca: cap, trecho: t3", "«t3» não existe"),
        ("peca: cap, empuxo: para cima, solo: areia", "vencido pelo peso"),
        ("peca: cap", "falta «pressao»"),  # one level and no survey: no pressure is known
    ],
)
def test_refusals(tmp_path, keys, said):
    message = refusal(tmp_path, None, GRAVITY + f"ancoragens:\n  - {{{keys}}}")
    assert said in message and "projeto.yaml:11" in message


@pytest.mark.parametrize(("typed", "kPa"), [("60 mca", 588.6), ("60 m", 588.6), ("1 MPa", 1000)])
def test_a_head_weighs_g_and_a_pressure_stands_as_typed(tmp_path, typed, kPa):
    main, _ = anchored(tmp_path, f"peca: cap, pressao: {typed}")
    assert main.anchors[0].thrust.value == pytest.approx(kPa * section(110))
