"""Totals stay whole in DejaVu Sans, which is about as wide as Verdana."""

import pytest

from memorial.render.document.blocks import Align, Cell, Column, Row, RowRole, Table
from memorial.render.word import word_bytes
from tests.render.word import firms, samples
from tests.render.word.reading import converted
from tests.support import pdf_text

TOTAL = "1.120.125,00"
WIDE = b"DejaVu Sans"


def bill(sums):
    """A description that would take all the room it could, beside so many bold sums."""
    columns = [Column(("Descrição",), Align.LEFT, is_narrow=False), *[Column(("R$",))] * sums]
    total = [Cell(("Soma",)), *[Cell((samples.figure("1120125.00"),))] * sums]
    return Table((), columns, [Row([Cell(("tubo de PVC " * 20,))]), Row(total, RowRole.TOTAL)])


def printed(folder, data):
    (file := folder / "memorial.docx").write_bytes(data)
    [pdf] = converted(folder, file)
    return pdf_text(pdf)


@pytest.fixture
def document(tmp_path):
    made = samples.document(tmp_path, [])
    made.annexes = []
    return made


def test_when_the_engineer_changes_the_font(document, tmp_path):
    document.chapters = [bill(2)]
    changed = firms.retyped(word_bytes(document), b"Arial", WIDE)
    assert printed(tmp_path, changed).count(TOTAL) == 2


def test_when_it_is_the_firms_font_and_the_table_is_tight(document, tmp_path):
    document.chapters = [bill(sums) for sums in range(1, 9)]
    (firm := tmp_path / "modelos").mkdir()
    letterhead = firms.retyped(firms.letterhead(), b"Times New Roman", WIDE)
    (firm / "timbrado.docx").write_bytes(letterhead)
    assert printed(tmp_path, word_bytes(document, firm)).count(TOTAL) == sum(range(1, 9))
