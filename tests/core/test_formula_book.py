"""Every formula in the book typesets, and its printed substitution recomputes."""

import html.parser
import random
import re

import pytest

from memorial.problems import InputError, Location
from memorial.render.document.steps import step_of
from memorial.render.html import math
from memorial.trace import Quantity, Sheet, Solution, Trace
from memorial.trace.notation import Text
from memorial.trace.working import working
from tests.calculator import key_in, last_digit
from tools.book import formula_book

FORMULAS = [
    pytest.param(formula, id=f"{module}.{formula.key}")
    for module, formulas in formula_book().items()
    for formula in formulas
]
WANTED, ATTEMPTS = 12, 1500


def random_results(formula):
    """Values of the formula on operands that are computed too, and so print rounded."""
    chance, found = random.Random(formula.key), 0
    for _ in range(ATTEMPTS):
        sheet, count = Sheet(Trace(), "u", "U"), chance.randint(1, 4)
        operands = {}
        for argument in formula.arguments:
            items = [
                operand(sheet.part(f"{argument.name}{n}"), argument, chance)
                for n in range(count if argument.many else 1)
            ]
            if argument.name != formula.unknown:
                operands[argument.name] = items if argument.many else items[0]
        try:
            if formula.left is None:
                value = sheet.compute(formula, **operands)
            else:
                value = sheet.solve(formula, (1e-3, chance.choice([1, 6, 100])), **operands)
        except InputError:  # these operands admit no result
            continue
        if abs(value.value) < 1e9:
            yield value
            if (found := found + 1) == WANTED:
                return


def operand(sheet, argument, chance):
    number = 10 ** chance.uniform(*chance.choice([(-1, 1), (-3, 4)]))
    what = Quantity(argument.name, "Operando", argument.unit)
    seed = sheet.take(Quantity("semente", "Semente").given(1, Location("teste", 1)))
    return sheet.solved(what, number, Solution("sorteio", 0), [seed])


class Typeset(html.parser.HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.open, self.text = [], ""
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.open.append(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.text += data


def figures(text):
    return re.findall(r"\d[\d.]*(?:,\d+)?", text)


@pytest.mark.parametrize("formula", FORMULAS)
def test_printed_working_recomputes(formula):
    results = list(random_results(formula))
    assert results
    for value in results:
        shown = working(value)
        text = shown.substituted(Text())
        if formula.left is None:
            assert abs(key_in(text) - key_in(value.text)) <= last_digit(value.text) * 1.001, text
        else:
            left = key_in(shown.substituted(Text(), formula.left))
            assert key_in(text) == pytest.approx(left, rel=2e-3, abs=1e-9)

        lines = step_of(value).lines(math.Typeset(), lambda box, _: box)
        written = str(lines[formula.left is not None][-1].markup())
        page = Typeset(written.replace("</", " </").replace("<s", " <s"))
        assert not page.open
        assert figures(page.text) == figures(text)
