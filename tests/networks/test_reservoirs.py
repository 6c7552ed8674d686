"""Reservoirs, and their links to mains and networks. Expected values are closed forms."""

import math

import pytest

from memorial.trace import Status
from tests.support import CASES, copy_project, design_of, document_of, edit, run, write_project

SYSTEM = """
populacao:
  metodo: informado
  valores:
    10: 2000 hab
    20: 2538 hab
demanda:
  per_capita: 100 L/hab.dia
redes:
  rede:
    metodo: marcha
    material: PVC
    tomada: {no: 1, reservatorio: rel}
    nos: [{no: 1, cota: 100}, {no: 2, cota: 95}]
    trechos: [{montante: 1, jusante: 2, comprimento: 200}]
reservatorios:
  rel:
    tipo: elevado
    cota_terreno: 100 m
    altura_fuste: 12 m
    altura_util: 3 m
  rap:
    tipo: enterrado
    nivel_minimo: 80 m
    nivel_maximo: 83 m
adutoras:
  aat2:
    agua: tratada
    tipo: recalque
    depois_de: rap
    reservatorio: rel
    trechos: [{material: PVC, comprimento: 300 m}]
  aat1:
    agua: tratada
    tipo: gravidade
    nivel_montante: 95 m
    reservatorio: rap
    trechos: [{material: PVC, comprimento: 900 m}]
"""


def system(folder, *edits):
    write_project(folder, SYSTEM)
    for old, new in edits:
        edit(folder / "projeto.yaml", old, new)
    return folder


def figures(folder, *ids):
    values = design_of(folder).trace.values
    return pytest.approx([values[id].value for id in ids])


def test_a_third_of_the_peak_day_is_stored_and_rounded_up(tmp_path):
    assert figures(system(tmp_path), "rel.10.Vnec", "rel.20.Vnec", "rel.V") == [80, 101.52, 105]


def test_the_special_flow_and_a_reserve_add_to_the_volume(tmp_path):
    folder = system(
        tmp_path,
        ("demanda:", "demanda:\n  vazao_especial: 1 L/s"),
        ("elevado", "elevado\n    reserva_adicional: 20 m³\n    volumes: [100 m³, 200 m³, 300 m³]"),
    )
    assert figures(folder, "rel.20.Vnec", "rel.V") == [101.52 + 28.8 + 20, 200]


def test_a_pinned_volume_is_checked_at_each_horizon(tmp_path):
    checks = design_of(system(tmp_path, ("elevado", "elevado\n    volume: 80 m³"))).trace.checks
    assert [checks[f"rel.{h}.volume"].status for h in (10, 20)] == [Status.OK, Status.FAIL]


def test_mains_and_networks_take_their_levels_from_the_reservoir(tmp_path):
    ids = "aat1.Hd", "aat2.Hg", "rede.20.nos.1.p", "rede.nos.2.pest"
    assert figures(system(tmp_path), *ids) == [95 - 83, 115 - 80, 12, 20]
    mean = system(tmp_path, ("reservatorio: rel}", "reservatorio: rel, partida: médio}"))
    assert figures(mean, "rede.20.nos.1.p") == [13.5]


def test_a_cylinder_takes_its_depth_from_the_volume(tmp_path):
    folder = system(tmp_path, ("altura_util: 3 m", "diametro: 6 m"))
    assert figures(folder, "rel.Nmax") == [112 + 105 / (math.pi * 9)]


def test_the_annexes_follow_the_water(tmp_path):
    annexes = document_of(system(tmp_path)).annexes
    ids = [annex.unit.id for annex in annexes]
    assert ids[:6] == ["vazoes", "aat1", "rap", "aat2", "rel", "rede"]
    assert not any("Valores auxiliares" in annexes[at].html for at in (2, 4, 5))


def test_with_no_population_the_lots_give_the_volume(tmp_path):
    tank = "reservatorios:\n  rel: {tipo: elevado, nivel_minimo: 60, altura_util: 2}\nredes:"
    edits = ("redes:", tank), ("pressao: 22 mca", "reservatorio: rel")
    folder = copy_project(CASES / "net-lots", tmp_path, *edits)
    assert figures(folder, "rel.Vnec") == [320 * 5 * 0.2 * 1.2 / 3]
    assert "Valores auxiliares" not in document_of(folder).annexes[0].html


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    altura_util: 3 m\n", "", "falta «nivel_maximo»"),
        ("    altura_fuste: 12 m\n", "", "falta «altura_fuste»"),
        ("altura_util: 3 m", "nivel_maximo: 111 m", "o nível máximo deve ficar acima do mínimo"),
        ("altura_util: 3 m", "altura_util: 3 m\n    diametro: 4 m", "«diametro» não se aplica"),
        ("    nivel_minimo: 80 m\n    nivel_maximo: 83 m\n", "", "faltam os níveis de «rap»"),
        ("nivel_montante: 95 m", "depois_de: rel", "formam um ciclo"),
        ("  rede:", "  rel:", "o identificador «rel» já está em uso"),
    ],
)
def test_levels_and_links_that_do_not_fit_are_refused(tmp_path, old, new, message):
    ran = run("check", system(tmp_path, (old, new)))
    assert ran.code == 2
    assert message in " ".join(ran.err.split())
