"""The engineer's words about own checks, and own values in the chapters."""

import re

import pytest

from tests.calculations.kit import project, refusal, traced
from tests.support import design_of, run

STEPS = """
    - {dado: d = 3 mg/L, maximo: 2 mg/L}
    - {dado: D = 3 m, maximo: 2 m}
    - formula: M = d * vazoes.P * 100 L/hab·dia
      unidade: kg/dia
    - verificar: 1 kg/dia <= M <= 2 kg/dia
      id: consumo
    - adotar: E >= D
      multiplo: 1 m
    - tabela: t
      colunas:
        - {dado: L, unidade: m}
        - {verificar: L <= D, id: curto}
      linhas: [{nome: Sucção 1, L: 4}, {nome: B, L: 5}]
"""
PLAN = """
populacao: {inicial: 1000 hab, taxa: 0 %, ano_inicial: 2025, horizontes: [2035, 2045]}
demanda: {per_capita: 100 L/hab.dia}
"""


def justifying(*ids):
    return f"{PLAN}justificativas:\n" + "".join(f"  {id}: Aceito.\n" for id in ids)


@pytest.mark.parametrize(
    ("typed", "id"),
    [
        ("c.d_maximo", "c.d_maximo"),
        ("c.D_maximo", "c.D_maximo"),
        ("c.20.consumo_minimo", "c.20.consumo_minimo"),
        ("c.2035.consumo_minimo", "c.10.consumo_minimo"),
        ("c.t.succao_1.curto", "c.t.Sucção_1.curto"),
    ],
)
def test_it_goes_to_that_check_alone(tmp_path, typed, id):
    checks = traced(tmp_path, STEPS, justifying(typed))["checks"]
    assert [each for each, check in checks.items() if "justification" in check] == [id]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("c.20.consumo", "c.20.consumo_m"), ("c.t.B.crto", "c.t.B.curto"), ("c.classe", "")],
)
def test_a_mistyped_name_is_refused_with_a_near_miss(tmp_path, typed, meant):
    told = refusal(tmp_path, STEPS, justifying(typed))
    assert f"a verificação «{typed}» não existe" in told
    assert not meant or f"Quis dizer «{meant}" in told


@pytest.mark.parametrize("typed", ["c.t.C.curto", "c.30.consumo_minimo", "c.E_opcoes"])
def test_it_may_outlive_a_row_a_horizon_or_a_list(tmp_path, typed):
    notes = design_of(project(tmp_path, STEPS, justifying(typed))).project.notes
    assert any(typed in each.message and "não foi impressa" in each.message for each in notes)


def test_a_chapter_cites_own_values_in_open_units(tmp_path):
    chapter = "# Cloro\n\nDose de {c.d}, ou {c.d em g/m³}: {c.2045.M em g/h} em {c.t.B.L em cm}.\n"
    project(tmp_path, STEPS, f"{PLAN}textos: cloro.md\n", cloro_md=chapter)
    run("build", tmp_path, "--format", "html", "--out", tmp_path / "out")
    html = (tmp_path / "out" / "memorial.html").read_text(encoding="utf-8")
    words = " ".join(re.sub(r"<.*?>", "", html).split())
    assert "Dose de 3 mg/L, ou 3 g/m³: 12,50 g/h em 500 cm." in words
