"""Random formulas are read back from their HTML and their OMML, as an engineer would read them."""

import math
import random
import re
from decimal import Decimal

import pytest
from lxml import etree, html

from memorial.render.html.math import Typeset
from memorial.render.word.equations import Omml
from memorial.render.word.markup import root
from memorial.trace.expr import Argument, Binary, Call, Negative

#: By the symbol: its figure and its unit. A typed number with a unit is its own symbol.
LEAVES = {
    "a": ("1.7", ""),
    "b": ("-0.6", ""),
    "c": ("2", ""),
    "k": ("0.00000101", ""),
    "z": ("1234.56789", ""),
    "45°": ("45", "°"),
    "0,30 m": ("0.30", "m"),
}
NUMBERS = {name: (float(figure),) for name, (figure, _) in LEAVES.items()}
FIGURES = {name: (Decimal(figure),) for name, (figure, _) in LEAVES.items()}
SYMBOLS = {name: (name,) for name in LEAVES}
NAMES = {
    **{name: figure for name, (figure,) in NUMBERS.items()},
    **{"R": math.sqrt, "abs": abs, "atg": math.atan, "máx": max, "m": 1, "deg": math.pi / 180},
}
#: What the eye takes as one: a power's base is only what stands next to the exponent.
OMML = {
    "f": "(({num})/({den}))",
    "sSup": "{e}^({sup})",
    "rad": "√({e})",
    "d": "({e})",
    "func": "{fName}{e}",
}


def read(text):
    for printed, python in (
        *((r"[\s\u200b]", ""), (r"\.", ""), (",", "."), (";", ","), ("−", "-"), ("[×·]", "*")),
        *((r"\^", "**"), ("√", "R"), ("°", "*deg"), (r"(?<=\d)m", "*m")),
    ):
        text = re.sub(printed, python, text)
    return eval(text, {"__builtins__": {}}, NAMES)


def of_html(element):
    inner = (element.text or "") + "".join(of_html(each) + (each.tail or "") for each in element)
    shapes = {"sup": "^({})", "frac": "({})", "over": "({})/", "under": "({})"}
    kind = element.get("class", element.tag)
    return f"√({inner[1:]})" if kind == "root" else shapes.get(kind, "{}").format(inner)


def of_omml(element):
    name = etree.QName(element).localname
    if name in OMML:
        return OMML[name].format(**{etree.QName(at).localname: of_omml(at) for at in element})
    return element.text if name == "t" else "".join(map(of_omml, element))


def html_text(box):
    return of_html(html.fromstring(f"<p>{box.markup()}</p>"))


def omml_text(chunks):
    return of_omml(etree.fromstring(root("p", *(each.omml for each in chunks))))


def leaf(name):
    return Argument(name, LEAVES[name][1])


def drawn(dice, terms):
    """An expression with a value of ordinary size, as has every part of it."""
    if terms == 1:
        return leaf(dice.choice(list(LEAVES)))
    share = dice.choice((1, terms - 1, dice.randrange(1, terms)))
    left, right = drawn(dice, share), drawn(dice, terms - share)
    while True:
        sign = dice.choice("+−×//^^;")
        node = Call("máx", (left, right)) if sign == ";" else Binary(sign, left, right)
        around = dice.choice(["", "", "", "", "", "−", "√", "abs", "atg"])
        node = Negative(node) if around == "−" else Call(around, (node,)) if around else node
        try:
            sizes = [abs(each.evaluate(NUMBERS)) for each in (node, *node.children())]
        except (ArithmeticError, ValueError):
            continue
        if all(1e-7 < each < 1e7 for each in sizes):
            return node


@pytest.fixture(scope="module")
def formulas():
    dice = random.Random(7)
    return [drawn(dice, terms) for terms in [3, 4, 5, 6, 8, 12] * 60 + [30, 60] * 20]


NOTATIONS = {
    "html": (Typeset(is_explicit=True), html_text),
    "explorer": (Typeset(), html_text),
    "word": (Omml(33, is_explicit=True), omml_text),
    "narrow word": (Omml(14, is_explicit=True), omml_text),
}


@pytest.mark.parametrize("name", NOTATIONS)
def test_what_is_typeset_reads_as_what_was_computed(formulas, name):
    notation, text_of = NOTATIONS[name]
    for formula in formulas:
        expected = pytest.approx(formula.evaluate(NUMBERS), rel=1e-6)
        for written in notation.symbolic(formula, SYMBOLS), notation.substituted(formula, FIGURES):
            assert read(text_of(written)) == expected, text_of(written)


def test_no_piece_is_wider_than_a_line(formulas):
    for formula in formulas:
        assert max(Typeset(is_explicit=True).substituted(formula, FIGURES).widths) < 36
        chunks = Omml(33, is_explicit=True).substituted(formula, FIGURES)
        assert max(each.width for each in chunks) < 32


A, C, Z = map(leaf, "acz")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (Z ** (A / (C / Z)), "z^(a/(c/z))"),
        (Z ** (A ** (C + Z)), "z^(a^(c+z))"),
        (Z ** (A / C * Z), "z^((a/c)·z)"),
        (Z ** (A / leaf("0,30 m")), "z^(a/(0,30 m))"),
        (leaf("45°") ** C, "(45°)^(c)"),
        (Call("√", (A,)) ** C, "(√(a))^(c)"),
        (A / C / Z, "(((((a)/(c))))/(z))"),
    ],
)
def test_parentheses_leave_no_doubt(formula, expected):
    assert html_text(Typeset(is_explicit=True).symbolic(formula, SYMBOLS)) == expected
