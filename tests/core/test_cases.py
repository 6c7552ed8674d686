"""The projects of tests/cases against their expected.toml, whose first lines give its source.

`[values]` must agree to the last digit given, or within `± margin`; `≥` sets a floor. An id with
`*` stands for any value that matches, or for the worst check. A `[[variant]]` is the project with
one edit; without expectations of its own it must give the case's results.
"""

import json
import re
import tomllib
from fnmatch import fnmatchcase

import pytest

from tests.calculator import assert_sound, key_in, last_digit
from tests.support import CASES, copy_project, document_of, run

SIZES = {"m³/s": 1000, "m³/h": 1 / 3.6, "mm": 1e-3, "m/km": 1e-3, "kN": 1000, "kgf": 9.80665}


def variants():
    for file in sorted(CASES.glob("*/expected.toml")):
        case = tomllib.loads(file.read_text(encoding="utf-8"))
        for variant in [{}, *case.get("variant", [])]:
            expected = variant if variant.keys() & {"values", "checks", "error"} else case
            name = f"{file.parent.name}: {variant.get('about', 'as it is')}"
            yield pytest.param(file.parent, variant, expected, id=name)


def edited(case, variant, folder):
    file = copy_project(case, folder) / variant.get("file", "projeto.yaml")
    text = file.read_text(encoding="utf-8")
    assert variant.get("find", "") in text
    text = variant.get("text", text.replace(variant.get("find", ""), variant.get("replace", ""), 1))
    text = text.replace("\n", variant.get("newline", "\n"))
    file.write_bytes(text.encode(variant.get("encoding", "utf-8")))
    return folder


def matching(entries, id):
    for pattern in (id, re.sub(r"^([^.]+)\.\d+\.", r"\1.", id)):
        if found := [each for name, each in entries.items() if fnmatchcase(name, pattern)]:
            return found
    raise KeyError(id)


def agrees(value, wanted):
    figure, _, margin = wanted.removeprefix("≥ ").partition(" ± ")
    digits, _, unit = figure.partition(" ")
    if not isinstance(value["value"], int | float):
        return False
    target = key_in(digits)
    tolerance = key_in(margin.rstrip("% ")) if margin else 0.6 * last_digit(digits)
    tolerance *= abs(target) / 100 if margin.endswith("%") else 1
    found = value["value"] * SIZES.get(value["unit"], 1) / SIZES.get(unit, 1)
    return found >= target if wanted.startswith("≥") else abs(found - target) <= tolerance


@pytest.mark.parametrize(("case", "variant", "expected"), list(variants()))
def test_case(case, variant, expected, tmp_path):
    ran = run("build", edited(case, variant, tmp_path), "--format", "json")
    if "error" in expected:
        assert ran.code == 2
        assert not (tmp_path / "saida").exists()
        assert all(words.casefold() in ran.err.casefold() for words in expected["error"])
        return
    assert (ran.code, ran.err) == (0, "")
    trace = json.loads((tmp_path / "saida" / "memorial.json").read_text(encoding="utf-8"))
    assert_sound(trace)
    for id, wanted in expected.get("values", {}).items():
        found = matching(trace["values"], id)
        assert any(agrees(each, wanted) for each in found), (id, [each["value"] for each in found])
    for id, status in expected.get("checks", {}).items():
        statuses = [each["status"] for each in matching(trace["checks"], id)]
        assert max(statuses, key=["ok", "warning", "fail"].index) == status, id


@pytest.mark.parametrize("case", sorted(CASES.glob("*/")), ids=lambda case: case.name)
def test_every_annex_renders_and_leaves_no_dead_end(case):
    for annex in document_of(case).annexes:
        assert "\ue000" not in annex.html
        assert not re.search(r"</h2>\s*<h2", annex.html), "an empty section"
