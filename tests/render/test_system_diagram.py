"""The diagram of the system: what it says, in what order, and that all of it can be read."""

import json
from collections import Counter
from itertools import combinations

import pytest
from matplotlib.patches import Circle
from matplotlib.transforms import Bbox

from memorial.render.figures.system import diagram
from memorial.render.figures.system_layout import lay_out
from memorial.sizing.appearance import Pictogram
from memorial.trace import Value
from memorial.verify.figures import strays
from memorial.verify.sheets import read_sheets
from tests.render.drawings import drawn, outside, overlapping
from tests.render.tangles import write_tangle
from tests.support import CASES, PROJECTS, copy_project, design_of, run, write_project
from tests.system.draw import draw_reworded, write_system

MM = 72 / 25.4
PIPE = "trechos: [{material: FoFo, dn: 100, comprimento: 500 m}]"


def outline_of(folder):
    return design_of(folder).outline


def said(part):
    return [" ".join(e.spelled() if isinstance(e, Value) else e for e in f) for f in part.facts]


def ways(outline):
    return [
        (link.start.name, link.carriage and link.carriage.name.split(",")[0], link.end.name)
        for link in outline.links
    ]


def faults(outline):
    """Texts that are too small, leave the canvas, or lie on a text, a line or a pictogram."""
    figure, boxes = drawn(diagram, outline)
    figure.set_dpi(72)
    (axes,) = figure.axes
    rings = [each.get_window_extent() for each in axes.patches if isinstance(each, Circle)]
    shapes = [each.get_window_extent().padded(0.5) for each in (*axes.lines, *axes.patches)]
    found = [*outside(figure, boxes), *overlapping(boxes)]
    for text, box in boxes.items():
        is_ringed = any(ring.contains(*box.min) and ring.contains(*box.max) for ring in rings)
        if text.get_size() < 6.5 or not (is_ringed or box.count_overlaps(shapes) == 0):
            found.append(text.get_text())
    return found + ["too tall"] * bool(figure.get_figheight() > 200 / 25.4)


def test_cipoada_has_the_figures_of_its_published_memorial():
    outline = outline_of(PROJECTS / "cipoada")
    assert ways(outline) == [("Captação", None, "EEAB"), ("EEAB", "AAB", "ETA")]
    assert [said(stop) for stop in outline.stops] == [
        ["Nível 93,68 m"],
        ["Hmt 21,05 mca (20 anos)", "1 + 1 de 3,5 cv"],
        ["Chegada 102,00 m"],  # 97,50 + 4,50
    ]
    assert said(outline.links[1].carriage) == [
        "5,55 L/s (20 anos)",
        "PEAD DI 100",
        "PVC PBA DN 100 classe 12",
        "Extensão 2.187,34 m",  # 383,94 + 1.803,40
    ]
    assert lay_out(outline).height < 35 * MM


def test_vila_modelo_reads_from_left_to_right():
    outline = outline_of(PROJECTS / "vila-modelo")
    figure, boxes = drawn(diagram, outline)
    names = sorted((t for t in boxes if t.get_weight() == "bold"), key=lambda t: boxes[t].x0)
    assert [text.get_text().split(",")[0] for text in names] == [
        *("Captação", "EEAB", "AAB", "ETA", "AAT", "RAP", "Rede")
    ]
    source, _, plant, tank, _ = outline.stops
    assert said(source) == ["Nível máx. 412,00 m", "Nível mín. 410,50 m"]
    assert said(plant) == ["Chegada 462,00 m", "Saída 458,50 m"]
    assert said(tank)[1:] == ["Nível máx. 428,00 m", "Nível mín. 424,00 m"]
    assert figure.get_figheight() < 60 / 25.4


@pytest.mark.parametrize(
    "edit", [("origem: ETA", "origem: ETA Velha"), ("agua: tratada", "agua: bruta")]
)
def test_only_a_plant_that_both_mains_name_is_one_stop(edit, tmp_path):
    outline = outline_of(copy_project(PROJECTS / "vila-modelo", tmp_path, edit))
    raw, treated = (link for link in outline.links if link.carriage)
    assert raw.end is not treated.start
    assert not [e for e in outline.links if e.start is raw.end or e.end is treated.start]


def test_a_shared_name_closes_no_loop(tmp_path):
    main = f"tipo: gravidade, vazao: 3 L/s, {PIPE}"
    body = f"""
    adutoras:
      a: {{agua: tratada, origem: ETA, nivel_montante: 150 m, cota_jusante: 130 m, {main}}}
      b: {{agua: bruta, destino: ETA, depois_de: a, cota_jusante: 110 m, {main}}}
    """
    outline = outline_of(write_project(tmp_path, body))
    assert [said(stop) for stop in outline.stops] == [
        ["Nível 150 m"],
        ["Chegada 130 m"],
        ["Chegada 110 m"],
    ]


def test_a_booster_in_line_has_no_free_surface_before_it(tmp_path):
    body = f"""
    adutoras:
      a: {{agua: bruta, tipo: gravidade, vazao: 3 L/s, nivel_montante: 150 m, {PIPE}}}
      b: {{agua: bruta, tipo: recalque, depois_de: a, cota_jusante: 170 m, {PIPE}}}
    """
    outline = outline_of(write_project(tmp_path, body))
    assert [stop.pictogram for stop in outline.stops] == [
        *(Pictogram.WATER, Pictogram.JUNCTION, Pictogram.PUMP, Pictogram.WATER)
    ]
    assert said(outline.links[0].carriage)[0] == "3 L/s"  # typed, and so of no horizon


def test_the_flow_of_a_shrinking_town_is_that_of_the_first_day():
    (link,) = outline_of(CASES / "safe-decline").links
    assert said(link.carriage)[0].endswith("(início de plano)")


def test_a_network_that_an_existing_pipe_feeds():
    intake, grid = outline_of(PROJECTS / "loteamento").stops
    assert (intake.pictogram, said(intake)) == (Pictogram.EXISTING_PIPE, ["Pressão 23,5 mca"])
    assert grid.pictogram is Pictogram.NETWORK


def test_chambers_parallel_pipes_and_many_pipes(tmp_path):
    body = """
    adutoras:
      a:
        agua: bruta
        tipo: gravidade
        vazao: 3 L/s
        nivel_montante: 200 m
        cota_jusante: 100 m
        perfil: [{distancia: 0, cota_terreno: 199}, {distancia: 400, cota_terreno: 99}]
        quebras_de_pressao: [{distancia: 200 m, nivel: 149.5 m}]
        trechos:
          - comprimento: 100 m
            paralelos: [{material: PVC, dn: 50, classe: 20}, {material: PVC, dn: 50, classe: 20}]
          - {material: PVC, dn: 100, classe: 20, comprimento: 100 m}
          - {material: PVC, dn: 75, classe: 20, comprimento: 100 m}
          - {material: PVC, dn: 50, classe: 20, comprimento: 100 m}
    """
    outline = outline_of(write_project(tmp_path, body))
    assert said(outline.links[0].carriage)[1:] == [
        "PVC PBA DN 50 classe 20 + PVC PBA DN 50 classe 20 em paralelo",
        "PVC PBA DN 100 classe 20",
        "e outros tubos",
        "Extensão 400,00 m",
        "Caixa de quebra, nível 149,5 m",
    ]
    assert faults(outline) == []


def test_a_project_with_no_units_has_no_outline(tmp_path):
    body = "populacao: {metodo: fixa, inicial: 90 hab}\ndemanda: {per_capita: 100 L/hab.dia}"
    assert not outline_of(write_project(tmp_path, body))


@pytest.mark.parametrize("folder", sorted(CASES.iterdir()), ids=lambda each: each.name)
def test_every_figure_is_of_the_trace_and_none_is_added_to_it(folder, monkeypatch):
    design = design_of(folder)
    parts = [*design.outline.stops, *(e.carriage for e in design.outline.links if e.carriage)]
    values = [e for part in parts for fact in part.facts for e in fact if isinstance(e, Value)]
    assert all(design.trace.values[value.id] is value for value in values)
    monkeypatch.setattr("memorial.sizing.design.outline_system", lambda nodes: None)
    assert list(design_of(folder).trace.values) == list(design.trace.values)


@pytest.mark.parametrize("seed", range(8))
def test_a_town_s_chain_of_mains_is_legible(seed, tmp_path):
    assert faults(outline_of(write_system(tmp_path, draw_reworded(seed)))) == []


@pytest.mark.parametrize("seed, count", list(enumerate([3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 30])))
def test_any_system_is_legible_whole_and_has_no_crossing(seed, count, tmp_path):
    design = design_of(write_tangle(tmp_path, seed, count))
    layout = lay_out(design.outline)
    assert faults(design.outline) == []
    spec = design.project.spec
    conduits = [line for line in layout.lines if line.carriage]
    assert len(conduits) == sum(unit.is_conduit for unit in spec.units.values())
    assert len(layout.pictograms) == len(design.outline.stops)
    for a, b in combinations(layout.lines, 2):
        (level, upright) = sorted(
            (Bbox([e.start, e.end]) for e in (a, b)), key=lambda e: abs(e.height)
        )
        assert not (level.xmin < upright.x0 < level.xmax and upright.ymin < level.y0 < upright.ymax)


@pytest.mark.parametrize("seed", range(6))
def test_the_lines_and_letters_join_what_the_outline_links(seed, tmp_path):
    """Read back from the drawing alone: from each pictogram, follow the water to the next ones."""
    outline = outline_of(write_tangle(tmp_path, seed, 5 + 2 * seed))
    layout = lay_out(outline)
    letters = {at: letter for letter, at in layout.letters}

    def place(point):
        near = (
            at for _, at in layout.pictograms if at[1] == point[1] and abs(at[0] - point[0]) < 8
        )
        return letters.get(point) or next(near, (round(point[0], 3), point[1]))

    steps = {(place(line.start), place(line.end), id(line.carriage)) for line in layout.lines}
    standing = {at: pictogram for pictogram, at in layout.pictograms}

    def onward(start, carried):
        for _, end, carriage in (step for step in steps if step[0] == start):
            carriage = carried if carriage == id(None) else carriage
            yield from [(standing[end], carriage)] if end in standing else onward(end, carriage)

    read = Counter(
        (pictogram, *way) for at, pictogram in standing.items() for way in onward(at, id(None))
    )
    assert read == Counter(
        (link.start.pictogram, link.end.pictogram, id(link.carriage)) for link in outline.links
    )


def test_what_does_not_fit_a_page_is_said_to_be_left_out(tmp_path):
    outline = outline_of(write_tangle(tmp_path, 10, 60))
    assert faults(outline) == []
    assert lay_out(outline).labels[-1].text.startswith("Nem todas as unidades cabem")


def test_verify_finds_every_figure_of_the_diagram_in_the_trace_without_a_reprint(tmp_path):
    """Names with figures of their own, wrapped and cut."""
    edits = (
        (
            "origem: Captação",
            "origem: Poço 1234 do km 56,78 da BR-116 na Fazenda 9.876,54 ha e 321",
        ),
        (
            "destino: ETA",
            "destino: ETA de 45,6 L/s da Rua 25 de Março 7890123456789012345678901234",
        ),
    )
    project = copy_project(PROJECTS / "cipoada", tmp_path / "p", *edits)
    assert run("build", project, "--out", tmp_path).code == 0
    sheets = read_sheets((tmp_path / "memorial.pdf").read_bytes())
    assert {"Hmt 21,05 mca (20 anos)", "Chegada 102,00 m"} <= set(sheets[2].labels)
    assert strays(sheets, json.loads((tmp_path / "memorial.json").read_bytes())) == []
