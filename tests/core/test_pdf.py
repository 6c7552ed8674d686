"""The built documents, read back with poppler and pypdf."""

import json
import re
import subprocess
from html import unescape

import pypdf
import pytest

from tests.calculator import key_in, last_digit
from tests.support import PROJECTS, copy_project, edit, pdf_text, program, run

MM = 72 / 25.4


def flat(text):
    return " ".join(text.split())


def tool(name, *arguments):
    command = [program(name), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


def assert_within_margins(pdf):
    for page in tool("pdftotext", "-bbox", pdf, "-").split("<page ")[1:]:
        width, height = map(float, re.match(r'width="(.+?)" height="(.+?)"', page).groups())
        for *box, word in re.findall(
            r'xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.*)<', page
        ):
            left, top, right, bottom = map(float, box)
            assert left > 19 * MM and right < width - 19 * MM, word
            assert top > 8 * MM and bottom < height - 8 * MM, word


def test_the_default_outputs(cipoada):
    assert sorted(file.name for file in cipoada.glob("[!.]*")) == [
        "anexo-a-vazoes.pdf",
        "anexo-b-aab.pdf",
        "anexo-c-eeab.pdf",
        "memorial.html",
        "memorial.json",
        "memorial.pdf",
    ]


def test_the_published_results_are_on_the_pages(cipoada):
    """The published annexes' figures, where π = 3,14 doesn't move them."""
    text = flat(pdf_text(cipoada / "memorial.pdf"))
    for printed in ("2.538 hab", "5,55 L/s", "8,32 m", "489,94 m/s", "2,5 cv", "3,5 cv"):
        assert printed in text
    assert "aab.20" not in text and "projeto.yaml" not in text


def test_every_number_of_the_html_is_the_traces_and_is_in_the_pdf(cipoada):
    values = json.loads((cipoada / "memorial.json").read_text(encoding="utf-8"))["values"]
    page = (cipoada / "memorial.html").read_text(encoding="utf-8")
    text = pdf_text(cipoada / "memorial.pdf")
    results = re.findall(r'class="result"><span class="n" data-id="(.+?)"[^>]*>(.+?)<', page)
    assert len(results) > 30
    for id, figure in results:
        assert abs(key_in(figure) - values[unescape(id)]["value"]) <= last_digit(figure) / 2
        assert figure in text


def test_formulas_are_searchable_text(cipoada):
    text = pdf_text(cipoada / "anexo-b-aab.pdf")
    assert all(piece in text for piece in ("10,643", "1,85", "9.900", "48,3", "√"))


def test_only_our_fonts_and_all_embedded(cipoada):
    for pdf in cipoada.glob("*.pdf"):
        rows = tool("pdffonts", pdf).splitlines()[2:]
        assert rows
        for row in rows:
            assert re.match(r"[A-Z]{6}\+Memorial-(Sans|Serif)", row)
            assert row.split()[-5:-2] == ["yes", "yes", "yes"]


def test_contents_bookmarks_and_links_lead_to_the_right_sheets(cipoada):
    reader = pypdf.PdfReader(cipoada / "memorial.pdf")
    pages = [flat(page) for page in pdf_text(cipoada / "memorial.pdf").split("\f")]
    entries = re.findall(r"([A-C]\.\d+) ([^.]+?) ?\.{3,} ?([A-C]-\d+)", pages[1])
    assert len(entries) > 15
    for number, title, sheet in entries:
        (page,) = [page for page in pages if f"Folha {sheet} de" in page]
        assert f"{number} {title}" in page
    marks = [mark for mark in reader.outline if not isinstance(mark, list)]
    assert [mark.title[:7] for mark in marks][-3:] == ["Anexo A", "Anexo B", "Anexo C"]
    for mark in marks:
        assert mark.title in pages[reader.get_destination_page_number(mark)]
    links = [note.get_object() for page in reader.pages for note in page.get("/Annots", [])]
    targets = {link["/Dest"] for link in links if link["/Subtype"] == "/Link"}
    assert "eq-a-6" in targets and targets <= reader.named_destinations.keys()


def test_the_ficha_is_one_page_with_every_open_warning(cipoada):
    _, _, ficha, following, *_ = pdf_text(cipoada / "memorial.pdf").split("\f")
    for words in ("Ficha técnica", "Velocidade mínima", "Depressão do golpe", "21,05"):
        assert words in ficha
    assert "Folha A-1 de" in following


def test_a_signature_block_is_blank_and_never_alone(cipoada):
    for pdf in cipoada.glob("anexo-*.pdf"):
        last = pdf_text(pdf).split("\f")[-2]
        assert "CREA" in last and "ART" in last
        assert "Grandeza" in last or "Situação" in last
        assert "ssinado digitalmente" not in last


def test_the_html_needs_no_other_file(cipoada):
    page = (cipoada / "memorial.html").read_text(encoding="utf-8")
    references = re.findall(r"""(?:\bsrc=|\bhref=|url\()["']?([^"')]+)""", page)
    assert references and all(each.startswith(("#", "data:")) for each in references)
    assert set(re.findall(r'<a [^>]*href="#([^"]+)"', page)) <= set(
        re.findall(r' id="(.+?)"', page)
    )


def test_the_same_inputs_give_the_same_bytes(cipoada, tmp_path):
    copy_project(PROJECTS / "cipoada", tmp_path / "outra pasta, com acentuação")
    assert run("build", *tmp_path.iterdir(), "--out", tmp_path / "out").code == 0
    for file in cipoada.iterdir():
        assert file.read_bytes() == (tmp_path / "out" / file.name).read_bytes(), file.name


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    """Very long texts, markup, many reaches, a justification and a failed check."""
    long = "Ampliação do sistema <b>integrado</b> {{ 7*7 }} & " * 7 + "X" * 150
    reach = "      - {material: PVC, comprimento: 1234567 mm}\n"
    folder = copy_project(
        PROJECTS / "cipoada",
        tmp_path_factory.mktemp("awkward"),
        ("Sistema de Abastecimento de Água de Cipoada", f"'{long}'"),
        ("Prefeitura Municipal de Morada Nova", f"'{long[:380]}'"),
        ("    agua: bruta\n", f"    agua: bruta\n    titulo: '{long[-380:]}'\n"),
        ("    elevatoria:\n", reach * 12 + "    elevatoria:\n"),
        ("canalização de sucção", "peça " + "W" * 90),
        ("formato: 1\n", f"formato: 1\njustificativas:\n  aab.perfil: 'Plano. {long}'\n"),
    )
    edit(folder / "projeto.yaml", "    origem:", f"    observacoes: '{long}'\n    origem:")
    assert run("build", folder, "--format", "pdf").code == 0
    return folder / "saida" / "memorial.pdf"


def test_nothing_passes_the_margins(cipoada, awkward):
    assert_within_margins(cipoada / "memorial.pdf")
    assert_within_margins(awkward)


def test_the_engineers_text_stays_text(awkward):
    text = flat(pdf_text(awkward))
    assert (
        "Justificativa do projetista: Plano. Ampliação do sistema <b>integrado</b> {{ 7*7 }}"
        in text
    )


def test_a_design_that_fails_still_gets_its_document_and_says_so(awkward):
    assert "Este dimensionamento não atende" in flat(pdf_text(awkward))
