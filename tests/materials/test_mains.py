"""What a main adds to the list. The expected quantities are counted from each spec."""

import pytest

from tests.mains.lines import PUMPED, main
from tests.materials.bills import quantities
from tests.support import document_of

ASKED = {"materiais": {"incluir": "sim"}}


def pvc(length, dn, **keys):
    return {"comprimento": length, "material": "PVC DEFoFo", "dn": dn, **keys}


def listed(folder, *reaches, **keys):
    """The annex is rendered too, and must show all that it cites."""
    figures = main(folder, *reaches, beside=ASKED, **keys)
    assert "Valores auxiliares" not in document_of(folder).annexes[-1].html
    names = quantities(figures.design)
    return {name.replace(" para PVC DEFoFo", ""): n for name, n in names.items()}, figures


def test_a_piece_that_is_also_anchored_counts_once(tmp_path):
    fittings = {"curva 90": 2, "saída": 1, "registro": 1, "curva de 45°": 0}
    anchors = [{"peca": "curva de 90°", "quantidade": 3}, {"peca": "válvula"}, {"peca": "cap"}]
    anchors = [{**each, "pressao": "50 mca"} for each in anchors]
    anchors[2]["empuxo"] = "para_cima"
    found, figures = listed(tmp_path, pvc(500, 200, pecas=fittings), ancoragens=anchors)
    pieces = {name: n for name, n in found.items() if name.endswith("DN 200") and n < 500}
    assert pieces == {"Curva de 90° DN 200": 3, "Válvula de gaveta DN 200": 1, "Cap DN 200": 1}
    bearing = 3 * figures["a.ancoragens.1.Ab"] + figures["a.ancoragens.2.Ab"]
    concrete = bearing * 0.5 + figures["a.ancoragens.3.Vb"]
    assert 0 <= found["Concreto para blocos de ancoragem"] - concrete < 0.01


def test_joints_between_reaches(tmp_path):
    pair = {"comprimento": 300, "paralelos": [pvc(300, 200), pvc(320, 150)]}
    narrowing = pvc(100, 150, pecas={"redução": 1})
    found, _ = listed(tmp_path, pvc(500, 250), pair, pvc(200, 200), narrowing)
    assert found["Tubo de PVC DEFoFo DN 150 1 MPa"] == 420
    assert found["Tê DN 200 × 150"] == 2
    reducers = [name for name in found if "Redução" in name]
    assert reducers == ["Redução DN 150", "Redução DN 250 × 200"]


def test_a_station_with_piping_for_each_pump(tmp_path):
    suction = {**pvc(4, 250, pecas={"crivo": 1}), "por_bomba": "sim"}
    station = {"rendimento": "70 %", "bombas_em_operacao": 2, "motor": "10 cv", "succao": suction}
    found, _ = listed(tmp_path, pvc(500, 200), base=PUMPED, elevatoria=station)
    assert [n for name, n in found.items() if "motobomba de 10 cv" in name] == [3]
    assert (found["Crivo DN 250"], found["Tubo de PVC DEFoFo DN 250 1 MPa"]) == (3, 12)


def test_a_survey_gives_valves_breaks_and_depths(tmp_path):
    ground = [(0, 96, 1), (200, 80, 1), (400, 90, 3), (600, 70, 1), (800, 60, 1)]
    survey = [{"distancia": x, "cota_terreno": z, "cota_tubo": z - d} for x, z, d in ground]
    found, figures = listed(
        tmp_path, pvc(800, 200), perfil=survey, quebras_de_pressao=[{"distancia": 600}]
    )
    mean = (1 + 2 + 2 + 1) / 4 + 0.222 / 2 + 0.1
    assert figures["materiais.valas.a.t1.Ve"] == pytest.approx(0.622 * mean * 800)
    assert found["Caixa de quebra de pressão"] == 1
    valves = figures.design.units[0].schedule.valves
    assert found["Descarga de 60 mm"] == sum(each.tag[0] == "D" for each in valves) > 0
    assert sum(n for name, n in found.items() if name.startswith("Tê")) == len(valves)


def test_a_pipe_known_only_by_its_bore(tmp_path):
    found, _ = listed(tmp_path, {"comprimento": 50, "diametro_interno": 200, "c": 130})
    assert found["Tubo DI 200"] == 50


def surveyed(*depths):
    """A point every 200 m down a slope, with the pipe's axis at each depth."""
    points = [(200 * n, 96 - 10 * n, depth) for n, depth in enumerate(depths)]
    return [{"distancia": x, "cota_terreno": z, "cota_tubo": z - d} for x, z, d in points]


def test_a_stop_valve_that_is_among_the_fittings_counts_once(tmp_path):
    found, _ = listed(
        tmp_path,
        pvc(600, 200, pecas={"registro": 1, "retenção": 1}),
        perfil=surveyed(1, 1, 1, 1),
        valvulas={"espacamento_registros": 200},  # at 200 m and at 400 m
        ancoragens=[{"peca": "registro", "distancia": 200}],
        cota_jusante=68,
    )
    assert (found["Válvula de gaveta DN 200"], found["Registro de parada DN 200"]) == (1, 1)
    assert found["Válvula de retenção DN 200"] == 1


def test_a_bend_anchored_on_another_pipe_is_another_bend(tmp_path):
    anchors = [{"peca": "curva de 90°", "trecho": "t2", "pressao": "50 mca"}]
    first = pvc(500, 200, pecas={"curva 90": 1, "entrada com grade": {"k": 2}})
    found, _ = listed(tmp_path, first, pvc(100, 150), ancoragens=anchors)
    assert found["Curva de 90° DN 200"] == found["Curva de 90° DN 150"] == 1
    assert not [name for name in found if "Entrada" in name]


def test_the_engineers_pipes_of_one_bore_are_told_apart(tmp_path):
    steel = {"material": "aço", "diametro_interno": 200, "c": 120}
    thin, thick = ({**steel, "comprimento": 10 * e, "espessura": (e, "mm")} for e in (5, 8))
    found, _ = listed(tmp_path, thin, thick)
    assert found["Tubo de aço soldado DI 200, parede de 5 mm"] == 50
    assert found["Tubo de aço soldado DI 200, parede de 8 mm"] == 80


def test_a_pipe_in_the_air_has_no_trench(tmp_path):
    _, figures = listed(tmp_path, pvc(600, 200), perfil=surveyed(1, -2, -2, 1))
    assert figures["materiais.valas.a.t1.Vb"] == pytest.approx(0.622 * 0.1 * 400)
    assert figures["materiais.valas.a.t1.Ve"] == pytest.approx(0.622 * 1.211 / 2 * 400)
    found, _ = listed(tmp_path, pvc(600, 200), perfil=surveyed(-1, -2, -2, -1))
    assert not {"Berço de areia", "Escavação de vala"} & set(found)


def test_the_annex_says_what_it_could_not_count(tmp_path):
    keys = {"perdas_localizadas": "5 %", "cota_jusante": 300}  # too high for the class
    listed(tmp_path, pvc(500, 200), base=PUMPED, **keys)
    html = document_of(tmp_path).annexes[-1].html
    for words in ("são um percentual", "não foi dimensionada", "são provisórias"):
        assert words in html
