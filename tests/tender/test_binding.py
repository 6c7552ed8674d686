"""The whole is bound from annexes printed apart, and must be as sound as each of them."""

import io
import re
import subprocess

import pytest
from pyhanko.pdf_utils.reader import PdfFileReader
from pypdf import PdfReader

from memorial.render.pdf import glyphs
from memorial.render.pdf.printing import Printing
from memorial.render.workers import InPlace
from tests.support import edit, frames_of, pdf_text, program, run, spawn
from tests.tender.kit import PASSWORD, UPHILL, answers, letterhead_project

PASTED = "Tubo ⌀ 50 a 20 ℃ ＜b＞ \uf0b7 conferido ✅\ufe0f 水."


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = letterhead_project(tmp_path_factory.mktemp("dois anexos"))
    edit(folder / "projeto.yaml", "populacao:", f"{UPHILL}populacao:")
    edit(folder / "projeto.yaml", "Contagem feita casa a casa.", PASTED)
    return folder


@pytest.fixture(scope="module")
def printed(project):
    printing = Printing(frames_of(project), InPlace(), attach_sources=True)
    return printing.files(), printing.warnings


@pytest.fixture(scope="module")
def whole(printed, project):
    (project / "memorial.pdf").write_bytes(printed[0]["memorial.pdf"])
    return project / "memorial.pdf"


def test_worker_processes_give_the_same_bytes(project, printed, tmp_path):
    ran = spawn("build", project, "--format", "pdf", "--out", tmp_path)
    assert (ran.code, ran.err) == (0, f"{printed[1][0]}\n")
    assert len(printed[0]) == 3
    assert {each.name: each.read_bytes() for each in tmp_path.glob("*.pdf")} == printed[0]


def test_every_font_is_ours_and_no_two_subsets_share_a_name(whole):
    """ISO 32000-1, 9.6.4. Programs that shrink a PDF for a portal merge fonts by name."""
    listed = subprocess.run([program("pdffonts"), whole], capture_output=True, text=True)
    names = [row.split()[0] for row in listed.stdout.splitlines()[2:]]
    assert all(re.match(r"[A-Z]{6}\+Memorial-", name) for name in names)
    assert len(set(names)) == len(names) > 6


def test_each_link_is_on_one_page_and_leads_somewhere(whole):
    """ISO 32000-1, 12.5.2."""
    reader = PdfReader(whole, strict=True)
    links = [link for page in reader.pages for link in page.annotations or ()]
    assert len({link.idnum for link in links}) == len(links) > 20
    assert {link["/Dest"] for link in links} <= reader.named_destinations.keys()


def test_a_viewer_numbers_the_pages_as_their_footers_do(whole):
    footers = re.findall(r"Folha ([ivx]+|[A-Z]-\d+)", pdf_text(whole))
    assert PdfReader(whole).page_labels == ["i", *footers]


def test_what_our_fonts_lack_is_replaced_and_the_engineer_is_told_where(project, printed, whole):
    assert "Tubo Ø 50 a 20 °C <b> • conferido □ □." in pdf_text(whole)
    lines = (project / "projeto.yaml").read_text(encoding="utf-8").splitlines()
    (warning,) = map(str, printed[1])
    assert warning.startswith(f"projeto.yaml:{lines.index(f'  observacoes: {PASTED}') + 1}: ")
    assert "não tem «✅», «水»." in warning


def test_what_our_fonts_have_is_left_alone():
    text = "Ação – Δh ≤ 3 m³/h × √2 “ok” □"
    assert (glyphs.in_our_glyphs(text), glyphs.boxed(text)) == (text, set())


def test_it_signs_and_verifies_with_no_word_from_a_library(whole, pfx, monkeypatch):
    monkeypatch.setenv("MEMORIAL_SENHA", PASSWORD)
    ran = spawn("sign", whole, "--pfx", pfx, "--force")
    assert ran.code == 0
    assert "Warning" not in ran.err
    signed = whole.with_name("memorial-assinado.pdf")
    assert len(PdfFileReader(io.BytesIO(signed.read_bytes()), strict=True).embedded_signatures) == 1
    ran = run("verify", signed)
    assert (ran.code, answers(ran)) == (0, "SSISSSS")
    assert re.search(r"não atendidas: [1-9]", ran.out)
