"""An edited figure is found where the pages gather several cases, with no reprint."""

import json
from dataclasses import replace

import pytest

from memorial.verify.figures import strays
from memorial.verify.sheets import read_sheets


@pytest.fixture(scope="module")
def annex(cipoada):
    trace = json.loads((cipoada / "memorial.json").read_bytes())
    return read_sheets((cipoada / "anexo-b-aab.pdf").read_bytes()), trace


def test_the_honest_pages_have_no_stray(annex):
    assert strays(*annex) == []


@pytest.mark.parametrize(
    "start, old, new",
    [
        ("Também: 10 anos (", "28,96", "17,14"),
        ("Também: 10 anos, trecho 2", "0,580", "0,707"),
        ("Trecho 2, 20 anos", "10,23", "4,50"),
        ("Trecho 1, 10 anos", "140", "100"),
        ("Sucção, 10 anos", "0,580", "0,60"),
    ],
)
def test_a_figure_replaced_by_another_of_the_trace(annex, start, old, new):
    sheets, trace = annex
    sheet, line = next((s, each) for s in sheets for each in s.lines if each.text.startswith(start))
    edited = next(run for run in line.runs if old in run.text)
    runs = (replace(r, text=r.text.replace(old, new)) if r is edited else r for r in sheet.runs)
    (stray,) = strays([replace(sheet, runs=tuple(runs))], trace)
    assert new in stray.figure
    assert stray.is_placed
