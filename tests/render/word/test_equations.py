"""Equations are read back from their OMML, and keyed into the tests' own calculator."""

import re
from decimal import Decimal

import pytest
from lxml import etree

from memorial.render.document.blocks import Step
from memorial.render.document.inlines import Number
from memorial.render.word.equations import Omml, equation_lines
from memorial.render.word.markup import root
from memorial.trace.working import working
from tests.calculator import key_in, last_digit
from tests.render.word.reading import find, text
from tests.support import PROJECTS, design_of

SHAPES = {
    "f": "(({num})/({den}))",
    "sSup": "(({e})^({sup}))",
    "sSub": "{e}{sub}",
    "rad": "√({e})",
    "d": "({e})",
    "func": "{fName}{e}",
}


def linear(element):
    name = etree.QName(element).localname
    if name in SHAPES:
        return SHAPES[name].format(**{etree.QName(at).localname: linear(at) for at in element})
    return text(element).replace("\xa0", " ") if name == "r" else "".join(map(linear, element))


def parsed(*omml):
    return etree.fromstring(root("p", *omml))


@pytest.fixture(scope="module")
def computed():
    """For each formula that the model town uses, the value with the most operands."""
    values = design_of(PROJECTS / "vila-modelo").trace.values.values()
    applied = sorted((each for each in values if each.applied), key=lambda each: len(each.depends))
    return list({each.applied.formula.expression: each for each in applied}.values())


@pytest.mark.parametrize("width", [8300, 2500])
def test_keying_in_each_substitution_gives_its_result_however_it_is_broken(computed, width):
    assert len(computed) > 60
    for value in (each for each in computed if each.applied.formula.left is None):
        result = Number.of(value, value.applied.formula.result.unit, shows_unit=False)
        lines = equation_lines(Step(value, "", "", working(value), (result,), ()), width, "R")
        *_, keyed, printed = linear(parsed(*lines)).split("=")
        expected = pytest.approx(key_in(printed), abs=1.001 * last_digit(printed), rel=1e-9)
        assert key_in(keyed.strip()) == expected, value.id


def test_hazen_williams_is_a_fraction_of_powers(cipoada_word):
    """The formula and the figures of docs/cipoada.md."""
    written = "".join(map(linear, find(cipoada_word.body, ".//m:oMath")))
    assert "10,643×((((0,005552)^(1,85)))/(((140)^(1,85))×((0,1000)^(4,87))))" in written


def test_every_comma_is_ordinary_text(cipoada_word):
    commas = find(cipoada_word.body, ".//m:r[contains(m:t, ',')]")
    assert commas
    assert all(find(each, "m:rPr/m:nor") for each in commas)


def test_a_long_numerator_is_piled_in_lines():
    notation = Omml(room=20)
    total = term = notation.number(Decimal("1234.5"))[0]
    for _ in range(11):
        total = notation.join("+", total, term)
    [fraction] = notation.join("/", total, term)
    lines = find(parsed(fraction.omml), ".//m:num/m:eqArr/m:e")
    assert [len(re.findall("1.234,5", text(line))) for line in lines] == [3, 3, 3, 3]


@pytest.mark.parametrize(
    ("symbol", "runs"),
    [("NPSH_d", ["NPSH", "d"]), ("to", ["t", "o"]), ("ΔH", ["Δ", "H"]), ("K2", ["K", "2"])],
)
def test_no_symbol_is_a_word_of_writers_formula_language(symbol, runs):
    [written] = Omml(room=40).symbol(symbol)
    assert find(parsed(written.omml), ".//m:t/text()") == runs
