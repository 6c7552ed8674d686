"""The pages that LibreOffice Writer makes of it."""

import re
import subprocess

import pytest

from tests.render.word.reading import converted, text
from tests.support import pdf_text, program

POINTS_IN_A_MILLIMETRE = 72 / 25.4


@pytest.fixture(scope="module")
def pdfs(cipoada_word, sampler, tmp_path_factory):
    folder = tmp_path_factory.mktemp("writer")
    files = {"cipoada": cipoada_word, "sampler": sampler}
    for name, word in files.items():
        (folder / f"{name}.docx").write_bytes(word.data)
    return dict(zip(files, converted(folder, *(folder / f"{n}.docx" for n in files)), strict=True))


def pages(pdf):
    return [" ".join(page.split()) for page in pdf_text(pdf).split("\f")[:-1]]


@pytest.mark.parametrize("name", ["cipoada", "sampler"])
def test_the_contents_give_the_sheet_that_each_heading_is_on(pdfs, name):
    _, contents, *rest = pages(pdfs[name])
    sheets = {re.search(r"Folha (\S+)", page)[1]: page for page in rest}
    first, _, others = contents.rpartition("Sumário ")[2].partition("a seguir")
    assert first.strip(". ") == "Ficha técnica"
    assert "Ficha técnica" in sheets["iii"]
    entries = re.findall(r"(.+?)\.{4,} ?((?:[A-Z]-)?\d+) ", others)
    assert len(entries) > 6
    for title, sheet in entries:
        assert title.strip() in sheets[sheet]


def test_writer_reads_every_equation_and_counts_as_we_do(pdfs, cipoada_word):
    whole = " ".join(pages(pdfs["cipoada"]))
    assert "¿" not in whole
    assert "0,005552" in whole
    for style in ("caption", "Número da equação"):
        for paragraph in cipoada_word.styled(style):
            assert " ".join(text(paragraph).split()) in whole


def test_no_figure_of_a_wide_table_is_broken(pdfs):
    whole = " ".join(pages(pdfs["sampler"]))
    assert " ".join(["T39", *(f"1.039,{at}5" for at in range(20))]) in whole
    assert "R$ 1.234.567,89" in whole


def test_nothing_passes_the_right_margin(pdfs):
    command = [program("pdftotext"), "-bbox", pdfs["cipoada"], "-"]
    boxes = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
    farthest = max(map(float, re.findall(r'xMax="([\d.]+)"', boxes)))
    assert farthest / POINTS_IN_A_MILLIMETRE == pytest.approx(190, abs=0.5)
