"""Word, HTML and PDF print the same figures. Each is read by a program that did not write it."""

import re
import subprocess
from collections import Counter

import lxml.html
import pytest

from tests.render.word.reading import find, text
from tests.support import program

FIGURE = re.compile(r"−?\d+(?:\.\d{3})*(?:,\d+)?")
EQUATION_NUMBER = re.compile(r"\([A-Z]\.\d+\)")


@pytest.fixture(scope="module")
def in_word(cipoada_word):
    """By annex, in reading order."""
    annexes, figures = {}, []
    titles = cipoada_word.styled("heading 1")
    for paragraph in find(cipoada_word.body, ".//w:p"):
        if paragraph in titles and (annex := re.match(r"Anexo (\w)", text(paragraph))):
            figures = annexes.setdefault(annex[1].lower(), [])
        if not EQUATION_NUMBER.fullmatch(text(paragraph)):
            figures += FIGURE.findall(" ".join(find(paragraph, ".//w:t/text() | .//m:t/text()")))
    return annexes


@pytest.fixture(scope="module")
def page(cipoada):
    return lxml.html.fromstring((cipoada / "memorial.html").read_text(encoding="utf-8"))


@pytest.mark.parametrize("letter", "abc")
def test_word_has_the_figures_of_the_html_in_the_same_order(in_word, page, letter):
    apart = "ancestor::svg or ancestor::*[@class='number' or starts-with(@class, 'running')]"
    words = page.xpath(f"//*[@id='anexo-{letter}']//text()[not({apart})]")
    assert len(in_word[letter]) > 80
    assert in_word[letter] == FIGURE.findall(" ".join(words))


@pytest.mark.parametrize("letter", "abc")
def test_word_has_the_figures_of_the_pdf_as_many_times(in_word, page, cipoada, letter):
    """Whole numbers are left out, for the sheets' own; and in Word a chart's are in its picture."""
    [file] = cipoada.glob(f"anexo-{letter}-*.pdf")
    command = [program("pdftotext"), "-bbox", file, "-"]
    boxes = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
    printed = FIGURE.findall(" ".join(re.findall(r">([^<]*)</word>", boxes)))
    charts = FIGURE.findall(" ".join(page.xpath(f"//*[@id='anexo-{letter}']//svg//text()")))

    def decimals(figures):
        return Counter(each for each in figures if "," in each)

    assert decimals(in_word[letter] + charts) == decimals(printed)


def test_the_published_figures_are_there(in_word):
    """Cipoada's flow, friction loss and total head, as docs/cipoada.md has them."""
    assert {"5,55", "10,23", "21,05"} <= set(in_word["b"])
