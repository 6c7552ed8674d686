"""How the pages break, how wide they run, and how many they are."""

import pytest
from pypdf import PdfReader

from memorial.render.document.blocks import Align, Cell, Column, Paragraph, Row, Table
from memorial.render.document.inlines import Place
from memorial.render.pdf.press import Press
from memorial.review.attachments import read_attachments
from tests.render.laid_out import boxes, text_boxes
from tests.support import PROJECTS, ROOT, copy_project, frames_of, run

FIRST_RELEASE = ROOT / "tests" / "releases" / "0.1.0-6eee749"
MM = 96 / 25.4  # px


@pytest.fixture(scope="module")
def frames():
    return frames_of(PROJECTS / "cipoada", lambda *_: "")


@pytest.mark.parametrize("name, most", [("cipoada", 17), ("vila-modelo", 60)])
def test_the_first_release_s_projects_fit_their_pages(tmp_path, name, most):
    for file, content in read_attachments(FIRST_RELEASE / f"{name}.pdf").items():
        (tmp_path / file).write_bytes(content)
    assert run("build", tmp_path, "--format", "pdf").code == 0
    assert len(PdfReader(tmp_path / "saida" / "memorial.pdf").pages) <= most


def test_a_table_that_breaks_says_so_and_strands_no_rows(frames):
    """Wherever on the page it starts."""
    press, breaks = Press(frames.stylesheet()), 0
    rows = [Row([Cell((f"linha {n}",))]) for n in range(12)]
    place = Place("Tabela", "B.7", "tabela-b-7")
    table = Table(("Teste",), [Column(("Nome",), Align.LEFT)], rows, place=place)
    for lines in range(26, 39):
        blocks = [*[Paragraph(("antes",))] * lines, table, *[Paragraph(("depois",))] * 45]
        pages = [
            [box.text for box in text_boxes(page)]
            for page in press.lay_out(frames.press(blocks)).pages
        ]
        counts = [sum(text.startswith("linha") for text in page) for page in pages]
        assert not {1, 2} & {*counts}
        is_broken = all(counts[:2])
        continued = ["Tabela B.7 (continuação)" in page for page in pages]
        assert continued == [False, is_broken] + [False] * (len(pages) - 2)
        breaks += is_broken
    assert breaks >= 4


@pytest.mark.parametrize("name", ["COMPRIDO" * 10, "Nome muito comprido " * 4])
def test_long_names_stay_inside_the_margins(tmp_path, name):
    named = [
        (f"{key}: {old}", f"{key}: {name}")
        for key, old in (("origem", "Captação"), ("destino", "ETA"), ("localidade", "Cipoada"))
    ]
    piece = "canalização de sucção:", f"{name.strip()}:"
    frames = frames_of(copy_project(PROJECTS / "cipoada", tmp_path, *named, piece), lambda *_: "")
    parts = [frames.annex(each, frames.press) for each in frames.document.annexes]
    html = frames.wrap(frames.front_matter(frames.press), *parts)
    for page in Press(frames.stylesheet()).lay_out(html).pages:
        for box in text_boxes(page):
            assert box.position_x + box.width <= page.width - 19 * MM, box.text


def test_the_blank_lines_of_the_signature_align(frames):
    html = frames.wrap(frames.front_matter(frames.press))
    cover = Press(frames.stylesheet()).lay_out(html).pages[0]
    blanks = [
        (round(box.position_x), round(box.width))
        for box in boxes(cover._page_box)
        if type(box).__name__ == "TableCellBox" and box.element.get("class") == "blank"
    ]
    assert len(blanks) == 4
    assert blanks[:2] == blanks[2:]
