"""The manual's page, typed in as it stands."""

import re
import shutil

import pytest

from memorial.spec.calculations import limits
from memorial.trace import numbers
from tests.calculations.kit import EXAMPLE
from tests.support import ROOT, design_of, edit, run, write_project

PAGE = (ROOT / "docs" / "calculos.md").read_text(encoding="utf-8")


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(EXAMPLE, tmp_path / "biblioteca", ignore=shutil.ignore_patterns("saida"))
    body = "".join(re.findall(r"(?s)```yaml\n(.*?)```", PAGE))
    return write_project(tmp_path / "obra", body, trechos_csv="nome;L;Di\nT1;120;77,2\n")


def test_its_examples_are_one_project(folder):
    values = design_of(folder).trace.values
    assert values["ciclo.D"].value == 1.25
    assert values["poco.Vc"].value == pytest.approx(6.15 * 12 / 60 / 4)


def test_its_message_is_the_programs(folder):
    edit(folder / "projeto.yaml", "Qb * T / 4", "Qb + T")
    (quoted,) = re.findall(r"(?m)^projeto\.yaml:\d+(: .*)$", PAGE)
    assert quoted in " ".join(run("check", folder).err.split())


def test_it_states_the_limits():
    stated = re.findall(r"\d[\d.]*\d", PAGE.partition("## Limites")[2])
    names = "LONGEST_FORMULA MOST_TERMS DEEPEST LARGEST_EXPONENT MOST_STEPS MOST_COLUMNS MOST_ROWS"
    assert stated[:7] == [numbers.plain(getattr(limits, name)) for name in names.split()]
    assert stated[-1] == numbers.plain(limits.MOST_VALUES)
