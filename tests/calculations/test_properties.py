"""Random formulas against Python's own arithmetic, and random text against the parser."""

import json
import sys
from collections import Counter
from random import Random

import pytest

from memorial.problems import InputError, Location
from memorial.spec.calculations import limits
from memorial.spec.calculations.parser import parse
from memorial.spec.figures import Unreadable
from tests.calculations import draw
from tests.calculations.kit import EXAMPLE, project, traced
from tests.calculator import assert_sound
from tests.support import copy_project, design_of, document_of
from tests.workbook.books import built, edited, recalculated

HERE = Location("projeto.yaml", 1)


def steps_of(formulas):
    steps = (
        f"- formula: x{n} = {text}\n  unidade: {unit or 'nenhuma'}\n"
        for n, (text, unit, _) in enumerate(formulas)
    )
    return draw.STEPS + "".join(steps)


@pytest.fixture(scope="module")
def formulas():
    random = Random(15)
    return [draw.formula(random) for _ in range(250)]


def test_a_formula_gives_its_value_on_the_page_and_in_the_spreadsheet(formulas, tmp_path):
    book = built(project(tmp_path / "projeto", steps_of(formulas)), tmp_path)
    trace = json.loads((tmp_path / "memorial.json").read_bytes())
    assert_sound(trace)  # which keys each printed substitution into a calculator
    fresh = recalculated([edited(book, tmp_path / "fresh.xlsx", {})], tmp_path)["fresh"]
    for n, (text, _, expected) in enumerate(formulas):
        assert trace["values"][f"c.x{n}"]["value"] == pytest.approx(expected, rel=1e-8), text
        assert fresh.figure(f"c.x{n}") == pytest.approx(expected, rel=1e-8), text


def test_a_formula_that_we_print_parses_back_to_the_same_value(formulas, tmp_path):
    printed = [(str(parse(text, HERE)), unit, value) for text, unit, value in formulas]
    values = traced(tmp_path, steps_of(printed))["values"]
    for n, (text, _, expected) in enumerate(printed):
        assert values[f"c.x{n}"]["value"] == pytest.approx(expected, rel=1e-8), text
        assert str(parse(text, HERE)) == text


PIECES = [
    *"()[];^*/+-−×·√π²³⁻%°=<>≤{}.,'\"\\|!_ \t\0",
    *("1", "0", "2,5", "1e9", "1e-9", "999", "1.000", "0,30 m", " m³/h", " mca", " anos", "45°"),
    *("raiz(", "máx(", "ln(", "tg(", "acos(", "**", "^9", "^-", "^(1/3)", " x 10^", "c.", "c.a"),
    *draw.DATA,
    *("__import__('os')", "().__class__", "lambda:0", "{{7*7}}", "open('x','w')", "\u202e", "１"),
]


def mangled(random, text):
    for _ in range(random.randrange(1, 4)):
        start = random.randrange(len(text) + 1)
        piece = random.choice(PIECES) * random.choice([0, 1, 1, 1, 1, 2, 30, 400])
        text = text[:start] + piece + text[start + random.randrange(3) :]
    return text


def test_the_parser_takes_any_text_or_refuses_it_and_runs_none():
    random, outcomes, events = Random(16), Counter(), []
    texts = [mangled(random, draw.formula(random, 2)[0]) for _ in range(4000)]
    texts += ["".join(random.choices(PIECES, k=random.randrange(40))) for _ in range(4000)]
    parse("1,5 m + 1.000,5", HERE)  # so that all that it needs is loaded
    watched = ["exec", "compile", "import", "open", "os.system", "subprocess.Popen"]
    sys.addaudithook(lambda event, _: events.append(event) if event in watched else None)
    try:
        for text in texts:
            try:
                phrase = parse(text, HERE)
            except Unreadable as error:
                outcomes["refused"] += 1
                assert "caractere" in str(error), text
            else:
                outcomes["taken"] += 1
                assert len(phrase.spans) < limits.LONGEST_FORMULA
    finally:
        watched.clear()  # a hook cannot be taken off
    assert not events
    assert min(outcomes["taken"], outcomes["refused"]) > 300


def test_a_mangled_formula_gives_a_sound_trace_or_a_message_with_its_line(tmp_path):
    random, outcomes = Random(17), Counter()
    shapes = [
        "- formula: {}",
        "- verificar: {}",
        "- adotar: {}\n  multiplo: 0,25 m",
        "- resolver: {}\n  incognita: x\n  de: 0\n  ate: 9",
        "- formula: {}\n  unidade: m\n  unidades: {{La: mm}}",
    ]
    for _ in range(400):
        shape = random.choice(shapes)
        text = draw.formula(random, 2)[0]
        text = mangled(random, text) if random.random() < 0.7 else text
        lead = {"ver": "La <", "ado": "x >="}.get(shape[2:5], "x =")
        try:
            traced(tmp_path, draw.STEPS + shape.format(json.dumps(f"{lead} {text}")))
        except InputError as error:
            outcomes["refused"] += 1
            assert all(each.where.line > len(draw.DATA) + 6 for each in error.problems), text
        else:
            outcomes["taken"] += 1
    assert min(outcomes["taken"], outcomes["refused"]) > 30


def test_a_mangled_project_gives_a_document_or_a_message(tmp_path):
    random, outcomes = Random(18), Counter()
    for _ in range(150):
        folder = copy_project(EXAMPLE, tmp_path)
        file = folder / random.choice(["projeto.yaml"] * 3 + ["poco-de-succao.yaml"])
        lines = file.read_text(encoding="utf-8").split("\n")
        at, other = (random.randrange(len(lines)) for _ in "ao")
        key, _, value = lines[at].partition(": ")
        lines[at] = random.choice(
            ["", f"{key}:", f"{key}: {lines[other].partition(': ')[2]}", f"{key}: [{value}]"]
        )
        file.write_text("\n".join(lines), encoding="utf-8")
        try:
            design_of(folder)
        except InputError as error:
            outcomes["refused"] += 1
            assert all(each.where.line for each in error.problems)
        else:
            outcomes["taken"] += 1
            assert outcomes["taken"] > 8 or len(document_of(folder).annexes) == 3
    assert min(outcomes["taken"], outcomes["refused"]) > 20
