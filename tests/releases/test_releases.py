"""What each release wrote still verifies, extracts, compares and builds. See tools/fixtures.py."""

import json
import re
from pathlib import Path

import pytest

from memorial.review.attachments import read_attachments
from tests.support import pdf_text, run
from tests.tender.kit import answers

HERE = Path(__file__).parent
RELEASES = sorted(each.parent for each in HERE.glob("*/root.pem"))
PDFS = [pdf for release in RELEASES for pdf in sorted(release.glob("*.pdf"))]
FIRST = HERE / "0.1.0-6eee749"


@pytest.fixture(scope="module", params=PDFS, ids=lambda pdf: f"{pdf.parent.name}/{pdf.stem}")
def pdf(request):
    return request.param


def test_it_verifies_extracts_compares_and_builds_with_every_id(pdf, tmp_path):
    ran = run("verify", pdf, "--trust", pdf.with_name("root.pem"), "--extract", tmp_path)
    assert (ran.code, ran.err) == (0, "")
    assert "N" not in answers(ran)
    assert not re.search("alterad|adulter|não confere", ran.out)
    holds, _, figures, _ = answers(ran)[-4:]
    assert (holds, figures) == ("S", "I" if pdf.stem == "house" else "S")
    assert answers(ran)[:-4] == ("SSS" if pdf.stem == "cipoada" else "")

    attached = read_attachments(pdf)
    old = json.loads(attached.pop("memorial.json"))
    assert {each.name: each.read_bytes() for each in tmp_path.iterdir()} == attached
    assert json.loads(run("diff", pdf, tmp_path, "--json").out)["inputs"] == []

    style = ("--templates", pdf.with_name("house")) if pdf.stem == "house" else ()
    assert run("build", tmp_path, *style).code == 0
    new = json.loads((tmp_path / "saida" / "memorial.json").read_bytes())
    assert new["fingerprint"] == old["fingerprint"]
    for part in ("values", "checks", "spec"):
        assert old[part].keys() - new[part].keys() == set()
    pages = pdf_text(tmp_path / "saida" / "memorial.pdf")
    assert f"Dados {old['fingerprint']}" in pages
    assert ("Formulário 7,31" in pages) == bool(style)


def test_the_first_release_is_among_them():
    kept = {each.stem for each in PDFS if each.parent == FIRST}
    assert kept == {"cipoada", "loteamento", "vila-modelo", "house"}


def test_a_corrected_result_is_named_with_its_reason():
    """docs/atualizacao.md lists both corrections."""
    ran = run("verify", FIRST / "vila-modelo.pdf", "--strict")
    said = " ".join(ran.out.split())
    assert (ran.code, answers(ran)) == (1, "SISI")
    reason = said.index("devem resistir à envoltória")
    assert reason < said.index("aab.20.Pmax Pressão máxima na adutora (AAB, 20 anos): 86,89 mca →")
    assert reason < said.index("aat.valvula_aberta")
    assert said.endswith("Peça ao projetista que o recalcule com esta versão.")
