"""The chapters in the PDF, and the way back from it."""

import json
import re

import pytest
from pypdf import PdfReader

from memorial.review.attachments import read_attachments
from memorial.spec.load import load_project
from tests.support import pdf_text, run, write_project
from tests.tender.kit import (
    FLOWS,
    answers,
    covered_up,
    in_attachment,
    number_edited,
    picture,
    provenance_edited,
    rewritten,
)

TEXT = """\
# Apresentação

Custa R$ 1.234.567,89 e tem **38,5** km ☂. Atende a {vazoes.20.P}, com _{vazoes.20.Qm em m³/dia}_.

![Mapa](fotos/mapa de situação.png)

![Croqui](croqui.svg)

![](marca.png)

# Dados de 1998

| Grandeza | Valor |
|---|---|
| População de projeto | 1.111 hab |
| Consumo per capita | 175 L/hab·dia |
"""
SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 40">{}</svg>'
AS_IF_OLDER = provenance_edited(lambda record: record.update(version="0.0.9"))


def project(folder):
    remarked = FLOWS.replace("Contagem feita", "São {vazoes.20.Qm em L/min}, contados")
    write_project(folder, f"  logotipo: marca.png\n{remarked}textos: textos\\descrição.md\n")
    files = {
        "textos/descrição.md": TEXT.encode("utf-16"),
        "textos/croqui.svg": SVG.format('<text x="9" y="20">Cota 321,45</text>').encode(),
        "fotos/mapa de situação.png": picture(size=(2400, 600)),
        "marca.png": picture(size=(1200, 200)),
    }
    for name, content in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = project(tmp_path_factory.mktemp("obra"))
    ran = run("build", folder, "--format", "pdf,html")
    assert ran.code == 0
    return folder, folder / "saida" / "memorial.pdf", ran


def test_the_sheets_the_contents_and_the_labels_agree(built):
    _, pdf, _ = built
    reader, pages = PdfReader(pdf), pdf_text(pdf).split("\f")
    assert reader.page_labels[:5] == ["i", "ii", "iii", "1", "A-1"]
    assert re.search(r"2 Dados de 1998[ .]+1\n", pages[1])
    assert "Folha 1 de 1" in pages[3]
    assert "253,8 m³/dia" in " ".join(pages[3].split())  # 2.538 people, at 100 L a day
    marks = {each.title: each for each in reader.outline if not isinstance(each, list)}
    assert reader.get_destination_page_number(marks["1 Apresentação"]) == 3


def test_a_value_is_traced_in_the_html(built):
    page = (built[0] / "saida" / "memorial.html").read_text(encoding="utf-8")
    assert 'Atende a <span class="n" data-id="vazoes.20.P">2.538</span>' in page


def test_a_character_that_the_font_lacks(built):
    assert "descrição.md:3: atenção, a fonte do documento não tem «☂»" in built[2].err


def test_it_verifies_and_comes_back(built, tmp_path):
    folder, pdf, _ = built
    assert answers(run("verify", pdf, "--extract", tmp_path / "volta")) == "SSSS"
    assert load_project(tmp_path / "volta").fingerprint == load_project(folder).fingerprint
    assert (tmp_path / "volta/textos/descrição.md").read_bytes() == TEXT.encode("utf-16")


def test_its_figures_hold_without_a_reprint(built, tmp_path):
    older = rewritten(built[1], tmp_path / "a.pdf", AS_IF_OLDER, covered_up)
    assert answers(run("verify", older)) == "SSSI"


@pytest.mark.parametrize(("old", "new"), [("253,8", "263,8"), ("1.111", "1.708")])
def test_an_edited_figure_is_caught_without_a_reprint(built, tmp_path, old, new):
    """1.708 is in the trace, but the text does not cite it."""
    changes = number_edited(3, old, new), AS_IF_OLDER, covered_up
    assert answers(run("verify", rewritten(built[1], tmp_path / "a.pdf", *changes)))[2] == "N"


def test_an_altered_text_is_caught(built, tmp_path):
    altered = in_attachment("descrição.md", *(n.encode("utf-16-le") for n in ("38,5", "48,5")))
    ran = run("verify", rewritten(built[1], tmp_path / "a.pdf", altered, AS_IF_OLDER, covered_up))
    assert (ran.code, answers(ran)[0]) == (1, "N")
    assert "descrição.md:3: o texto anexado traz" in ran.out


def test_the_trace_has_each_passage_with_its_line(built):
    spec = json.loads(read_attachments(built[1])["memorial.json"])["spec"]
    assert spec["textos.1"] == {"text": "# Apresentação", "file": "textos\\descrição.md", "line": 1}


def test_no_sources_leaves_them_out(tmp_path):
    assert run("build", project(tmp_path), "--format", "pdf", "--no-sources").code == 0
    assert read_attachments(tmp_path / "saida" / "memorial.pdf") == {}
