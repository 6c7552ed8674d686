"""Where an own value was written: in the JSON, `explain`, the explorer and the preview."""

import pytest
from playwright.sync_api import expect

from memorial.preview.sources import FollowedFiles
from memorial.spec.load import read_project
from tests.calculations.kit import EXAMPLE, traced
from tests.explorer.browser import chromium, opened
from tests.support import copy_project, edit, run


def test_the_json_ties_each_value_and_check_to_its_key(tmp_path):
    steps = """
        - {dado: T = 5 min, minimo: 5 min}
        - formula: U = T + 2 min
        - verificar: T < U
    """
    trace = traced(tmp_path, steps)
    entries = trace["values"] | trace["checks"]
    told = {id: (e["line"], e.get("key"), e.get("defined_in")) for id, e in entries.items()}
    assert told == {
        "c.T": (7, "calculos.c.passos.1.dado", None),
        "c.T_minimo.limite": (7, None, "calculos.c.passos.1.minimo"),
        "c.T_minimo": (7, None, "calculos.c.passos.1.minimo"),
        "c.U.n1": (8, None, "calculos.c.passos.2.formula"),
        "c.U": (8, None, "calculos.c.passos.2.formula"),
        "c.verificacao_T": (9, None, "calculos.c.passos.3.verificar"),
    }


def test_explain_goes_down_to_the_lines_of_a_model():
    out = run("explain", EXAMPLE, "poco.D").out
    assert "Volume de ciclo  [fórmula do projetista; poco-de-succao.yaml:14]" in out
    assert "[padrão: valor usual; poco-de-succao.yaml:7]" in out
    assert "O passo, em poco-de-succao.yaml:20:\n  adotar: D ≥ Dc\n  multiplo: 0,25 m\n" in out


def test_explain_shows_the_step_from_the_json_alone(tmp_path):
    run("build", EXAMPLE, "--format", "json", "--out", tmp_path)
    out = run("explain", tmp_path / "memorial.json", "extravasor.y").out
    assert "O passo, em projeto.yaml:89:\n  resolver: recalque.Q · n / √(I) = " in out
    assert "  de: 0,01 m\n  ate: 1 m\n" in out


def test_the_explorer_shows_the_whole_step(tmp_path):
    run("build", EXAMPLE, "--format", "html", "--out", tmp_path)
    cases = {
        "poco.Vc": ("poco-de-succao.yaml:14", "- formula: Vc = Qb * T / 4", "unidade: m³"),
        "recalque.f": ("projeto.yaml:58", "- consultar: f", "- {valor: 15 %}"),
        "extravasor.y": ("projeto.yaml:89", "- resolver: recalque.Q * n", "unidades: {recalque"),
        "recalque.Q": ("projeto.yaml:11", "- dado: Q = 22 m³/h", "- dado: Q = 22 m³/h"),
    }
    with chromium() as browser:
        for id, (where, first, last) in cases.items():
            with opened(browser, f"{(tmp_path / 'memorial.html').as_uri()}#valor={id}") as page:
                expect(page.locator("#explorer p b", has_text=where)).to_be_visible()
                expect(page.locator("#explorer pre mark")).to_contain_text(first)
                expect(page.locator("#explorer pre > *").last).to_contain_text(last)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [("poco-de-succao.yaml", "10 min", "8 min"), ("trechos.csv", "60", "100")],
)
def test_the_preview_follows_models_and_tables(tmp_path, file, old, new):
    files = FollowedFiles(copy_project(EXAMPLE, tmp_path), None)
    read_project(files)
    assert not files.changed()
    edit(tmp_path / file, old, new)
    assert files.changed()
