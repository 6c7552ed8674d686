"""The printed annex of a network, and the other commands on one."""

import re

import pypdf
import pytest

from tests.networks.support import write_network
from tests.support import PROJECTS, copy_project, document_of, edit, run

EXAMPLE = PROJECTS / "loteamento"


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    out = tmp_path_factory.mktemp("loteamento")
    assert run("build", EXAMPLE, "--out", out, "--format", "pdf").code == 0
    (annex,) = out.glob("anexo-*-rede.pdf")
    return [
        (page.mediabox.width > page.mediabox.height, " ".join(page.extract_text().split()))
        for page in pypdf.PdfReader(annex).pages
    ]


def test_the_example_passes_its_checks():
    assert run("check", EXAMPLE, "--strict").code == 0


def test_the_planilhas_are_landscape_and_repeat_their_headers(pages):
    for header in ("acumulados", "Cota do terreno"):
        assert sum(is_wide and header in text for is_wide, text in pages) == 2
    assert not pages[0][0]
    assert not pages[-1][0]


def test_the_annex_tells_which_reaches_were_enlarged(pages):
    text = " ".join(text for _, text in pages)
    assert "Trechos ampliados para dar a pressão mínima" in text
    assert "Planta da rede, em escala" in text
    assert "Valores auxiliares" not in text


def test_a_failing_network_says_so_and_marks_its_nodes(tmp_path):
    html = document_of(write_network(tmp_path, [100, 104], [(0, 100, 10)], 12)).annexes[0].html
    text = " ".join(re.sub(r"<[^>]*>", "", html).split())
    assert "não atende a todos os critérios" in text
    assert "admite-se que ela nunca passe da atestada" in text
    assert "(!) 7,98" in text  # 12 − 4 − 0,024 m of loss


def test_names_stay_text(tmp_path):
    folder = write_network(tmp_path, [100, 99], [(0, 100, 10)])
    edit(folder / "nos.csv", "\n1;", "\n<i>1.a$;")
    edit(folder / "trechos.csv", "T1;1;", "<u>;<i>1.a$;")
    html = document_of(folder).annexes[0].html
    assert "&lt;i&gt;1.a$" in html
    assert "<i>1.a" not in html
    assert "<u>" not in html


def test_explain_and_diff_lead_from_a_pressure_to_the_rows(tmp_path):
    explained = run("explain", EXAMPLE, "rede.nos.2.p")
    assert explained.code == 0
    assert "nos.csv:3" in explained.out
    changed = copy_project(EXAMPLE, tmp_path)
    edit(changed / "trechos.csv", "T1;1;2;85,0", "T1;1;2;95,0")
    assert "trechos.csv:2" in run("diff", EXAMPLE, changed).out
