"""A long name stays inside its drawing, and what is cut says so."""

import pytest
from fontTools.ttLib import TTFont

from memorial.render.figures import costs, longitudinal, network_diagram, network_profile, schematic
from memorial.render.figures.lettering import shortened, width_of, wrapped
from memorial.render.resources import FONTS
from tests.render.drawings import drawn, outside, overlapping
from tests.support import CASES, PROJECTS, copy_project, design_of, write_project

LONG = "Captação flutuante no Açude Presidente Juscelino Kubitschek de Oliveira, margem"


def unit_of(folder, id):
    return next(unit for unit in design_of(folder).units if unit.id == id)


def test_widths_are_those_of_the_font_s_own_table():
    with TTFont(FONTS / "LiberationSans-Bold.ttf") as font:
        units = sum(font["hmtx"][font.getBestCmap()[ord(each)]][0] for each in LONG)
    assert width_of(LONG, 10, bold=True) == pytest.approx(10 * units / 2048)


@pytest.mark.parametrize("room", range(10, 130, 3))
def test_a_cut_fits_ends_in_an_ellipsis_and_leaves_no_part_of_a_figure(room):
    cut = shortened("Poço 1.234,56 da Fazenda Santa Helena", room)
    assert width_of(cut) <= room and cut.endswith("…")
    assert "1" not in cut or "1.234,56" in cut


def test_what_fits_is_left_whole():
    assert shortened("Poço 12", 40) == "Poço 12"
    assert wrapped("PVC DEFoFo DN 150 1 MPa", 60, 7, 2) == ["PVC DEFoFo", "DN 150 1 MPa"]
    assert wrapped("", 60, 7, 2) == []


@pytest.mark.parametrize("text", [LONG, "W" * 80, "Poço " + "W" * 70])
def test_the_last_line_that_is_kept_ends_in_an_ellipsis(text):
    lines = wrapped(text, 70, 8, 2)
    assert len(lines) <= 2 and lines[-1].endswith("…")
    assert max(map(width_of, lines)) <= 70


@pytest.mark.parametrize("name", [LONG, "W" * 80])
@pytest.mark.parametrize("project", ["cipoada", "vila-modelo"])
def test_the_names_of_a_main_s_ends(project, name, tmp_path):
    edits = ("origem: Captação", f"origem: {name}"), ("destino: ETA", f"destino: {name}")
    main = unit_of(copy_project(PROJECTS / project, tmp_path, *edits), "aab")
    if main.profile:
        whole = type(main.profile.plates[0])(0, main.terrain.readings[-1].x.value)
        figure, boxes = drawn(longitudinal.sheet, main, whole)
    else:
        figure, boxes = drawn(schematic.profile, main)
    named = {text: box for text, box in boxes.items() if text.get_text().startswith(name[:8])}
    assert [text.get_text().count("…: ") for text in named] == [1, 1]
    assert outside(figure, boxes) == overlapping(named) == []
    assert max(box.x1 for box in named.values()) - min(b.x0 for b in named.values()) > 400


@pytest.mark.parametrize("draw", [network_diagram.diagram, network_profile.critical_path])
def test_the_names_of_a_network_s_nodes(draw, tmp_path):
    a, b, c = (letter + "W" * 39 for letter in "ABC")
    body = f"""
    redes:
      rede:
        metodo: marcha
        vazao: 2 L/s
        material: PVC
        tomada: {{no: {a}, nivel: 130 m}}
        nos: [{{no: {a}, cota: 100}}, {{no: {b}, cota: 101}}, {{no: {c}, cota: 105}}]
        trechos:
          - {{de: {a}, para: {b}, comprimento: 200}}
          - {{de: {b}, para: {c}, comprimento: 200}}
    """
    figure, boxes = drawn(draw, unit_of(write_project(tmp_path, body), "rede"))
    named = [text.get_text() for text in boxes if "WW" in text.get_text()]
    assert len(named) >= 3 and all("W…" in each for each in named)
    assert outside(figure, boxes) == overlapping(boxes) == []


@pytest.mark.parametrize("tariff", ["0,01", "0,90", "9,00"])
def test_the_cheapest_pipe_s_label_stays_between_the_axes(tariff, tmp_path):
    """The dearer the energy, the larger the best pipe."""
    edits = ("0,90 R$", f"{tariff} R$"), ("diametro: economico", "diametro: bresse")
    main = unit_of(copy_project(CASES / "main-economic", tmp_path, *edits), "aab")
    figure, boxes = drawn(costs.curves, main.comparison)
    (box,) = (box for text, box in boxes.items() if text.get_text().startswith("mais econômico"))
    figure.set_dpi(72)
    plot = figure.axes[0].bbox
    assert plot.contains(*box.min) and plot.contains(*box.max)
    assert overlapping(boxes) == []
