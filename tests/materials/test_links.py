"""How units hand their levels on, and the order of their annexes."""

import pytest

from tests.support import PROJECTS, design_of, run, write_project

#: Typed against the flow.
SYSTEM = """
reservatorios:
  rel: {tipo: elevado, vazao: 5 L/s, nivel_minimo: 140, nivel_maximo: 143}
  rap: {tipo: apoiado, vazao: 5 L/s, nivel_minimo: 110, nivel_maximo: 114}
adutoras:
  alta:
    {agua: tratada, tipo: recalque, vazao: 5 L/s, depois_de: AFTER, reservatorio: rel,
     trechos: [{material: PVC, comprimento: 300}]}
  baixa:
    {agua: tratada, tipo: recalque, vazao: 5 L/s, nivel_montante: 100, reservatorio: rap,
     altura_entrada: 1 m, trechos: [{material: PVC, comprimento: 300}]}
"""


@pytest.mark.parametrize("after", ["rap", "baixa"])
def test_a_main_beyond_a_reservoir_starts_from_its_lowest_level(tmp_path, after):
    design = design_of(write_project(tmp_path, SYSTEM.replace("AFTER", after)))
    assert design.trace.values["alta.Hg"].value == 143 - 110
    assert [unit.id for unit in design.units] == ["baixa", "rap", "alta", "rel"]


def test_a_link_to_the_wrong_kind_of_unit(tmp_path):
    spec = SYSTEM.replace("AFTER", "rap").replace("reservatorio: rel", "reservatorio: baixa")
    ran = run("check", write_project(tmp_path, spec))
    assert ran.code == 2 and "«baixa» não é um reservatório" in ran.err


@pytest.mark.parametrize("name", ["cipoada", "loteamento", "vila-modelo"])
def test_the_examples_fail_no_check(name):
    assert run("check", PROJECTS / name).code == 0
