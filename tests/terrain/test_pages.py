"""What the annex prints and draws of a survey."""

import html
import random
import re
from itertools import combinations, pairwise

import pytest
from matplotlib.text import Text

from memorial.render.figures import longitudinal
from memorial.render.figures.canvas import as_svg
from memorial.render.figures.longitudinal_band import spread
from tests.support import PROJECTS, design_of, document_of
from tests.terrain.ground import GRAVITY, sized, write_main

WAVY = [(x, 180 - x / 100 + 6 * (x // 100 % 5 == 3)) for x in range(0, 4001, 100)]
EVERYTHING = """
cota_jusante: 60 m
criterios: {pressao_estatica_maxima: 40 mca}
quebras_de_pressao: [{estaca: 30+5}, {estaca: 72, tipo: valvula_redutora, pressao: 10 mca}]
valvulas: {espacamento_registros: 900}
ancoragens:
  - {peca: curva de 45°, estaca: 11+3, empuxo: para cima}
  - {peca: tê, diametro_externo: 60, quantidade: 3, solo: argila mole}
trechos:
  - {material: PVC, dn: 150, comprimento: 1010 m}
  - {material: PVC, comprimento: 1990 m, paralelos: [{dn: 100}, {dn: 75}]}
"""


def words_of(folder):
    page = document_of(folder).annexes[0].html
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", page.replace("</td>", " "))).split())


def test_the_appendix_has_every_point_and_can_be_turned_off(tmp_path):
    ordinary = "1.100,00"  # no valve and no turn there
    with_it = words_of(write_main(tmp_path, WAVY))
    assert ordinary in with_it.partition("Apêndice –")[2]
    without = words_of(write_main(tmp_path, WAVY, GRAVITY + "apendice: não"))
    assert "pêndice" not in without and ordinary not in without
    assert "ponto alto" in without and "Valores auxiliares" not in without


def test_a_very_long_appendix_has_every_point(tmp_path):
    words = words_of(write_main(tmp_path, [(x, 190 - x / 50) for x in range(0, 1001, 2)]))
    assert re.search(r" 49\+2,00 982,00 171,36 170,36 −2,00 \S+ \S+ 29,64 ", words)


def test_a_main_with_everything_leaves_no_value_unshown(tmp_path):
    points = [(0, 198), (800, 150), (1100, 156), (2700, 50), (3000, 58)]
    words = words_of(write_main(tmp_path, points, GRAVITY + EVERYTHING))
    for phrase in ("saída da válvula redutora", "Locais sugeridos", "Volume do bloco", "tubo 2"):
        assert phrase in words
    assert "Valores auxiliares" not in words


@pytest.mark.parametrize(
    ("keys", "summit", "said"),
    [
        (GRAVITY, 199, "Diâmetro que vence o ponto alto"),
        (GRAVITY, 205, "Nenhum diâmetro resolve"),
        (
            "tipo: recalque\nvazao: 5 L/s\nnivel_montante: 150 m\ncota_jusante: 190 m",
            205,
            "reservatório de transição",
        ),
    ],
)
def test_a_cut_hill_is_shown_with_its_remedy(tmp_path, keys, summit, said):
    words = words_of(write_main(tmp_path, [(0, 150), (800, summit), (1500, 150)], keys))
    assert "Na estaca 40 a linha piezométrica passa abaixo do tubo" in words
    assert said in words and "Tubo acima da piezométrica" in words


def test_anchors_are_printed_with_no_survey(tmp_path):
    keys = GRAVITY + "cota_jusante: 150\nancoragens: [{peca: cap, estaca: 7+3, pressao: 1 MPa}]"
    words = words_of(write_main(tmp_path, None, keys))
    assert "9,50 kN" in words and "estaca 7+3,00" in words and "Ventosas" not in words


@pytest.mark.parametrize(
    ("length", "step", "sheets"), [(100, 20, 1), (3000, 20, 2), (50_000, 250, 9)]
)
def test_no_two_labels_of_the_drawing_collide(tmp_path, length, step, sheets):
    dice = random.Random(length)
    points = [(x, 150 + dice.uniform(-2, 2)) for x in range(0, length + 1, step)]
    main, _ = sized(tmp_path, points, pipe="material: PVC, dn: 200")
    plates = main.profile.plates
    assert len(plates) >= sheets and (plates[0].start, plates[-1].end) == (0, length)
    assert all(one.end == other.start for one, other in pairwise(plates))

    def measured():
        canvas = longitudinal.sheet(main, plates[-1])
        canvas.draw_without_rendering()
        texts = [text for axes in canvas.axes for text in axes.texts if text.get_text()]
        boxes = [(text.get_text(), Text.get_window_extent(text).padded(-0.3)) for text in texts]
        assert not [(a, b) for (a, one), (b, two) in combinations(boxes, 2) if one.overlaps(two)]
        assert all(canvas.bbox.contains(*corner) for _, box in boxes for corner in box.corners())
        return canvas

    drawing = as_svg(measured, (), "figura")
    shown = [v.tag for v in main.schedule.valves if v.at.x.value >= plates[-1].start]
    assert shown and all(re.search(rf"\b{tag}\b", drawing) for tag in shown)


def test_crowded_columns_are_spread_about_their_places():
    assert spread([0, 50, 50, 50, 80], 4, 2, 98) == [2, 46, 50, 54, 80]


def test_vila_modelo_fails_no_check():
    checks = design_of(PROJECTS / "vila-modelo").trace.checks
    assert {"aab.20.pressao_minima", "aat.20.capacidade"} <= set(checks)
    assert not [id for id, check in checks.items() if check.status == "fail"]


def test_no_pressure_below_the_vapours_is_printed(tmp_path):
    hill = [(0, 198), (200, 190), (500, 230), (1000, 150)]  # 30 m above the source
    words = words_of(write_main(tmp_path, hill))
    assert not re.search(r"−3\d,\d\d mca|−30,00", words)
    assert re.search(r"linha piezométrica sobre o tubo é −3\d,\d\d m,", words)
    assert "não há pressão a indicar" in words and "Valores auxiliares" not in words
