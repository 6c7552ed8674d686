"""The manual says what the code does."""

import json
import re

import pytest

from tests.calculator import key_in, last_digit
from tests.support import ROOT
from tools.reference import DOCS, pages

PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def test_the_generated_pages_are_current():
    for name, text in pages().items():
        assert (DOCS / name).read_text(encoding="utf-8") == text, "run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|`!\[[^`]*`", "", page.read_text("utf-8"))
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            titles = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]


def test_our_side_of_the_cipoada_comparison(cipoada):
    values = json.loads((cipoada / "memorial.json").read_bytes())["values"]
    rows = re.findall(r"\| `(.+?)` \|.+?\| ([\d.,]+) \|", (DOCS / "cipoada.md").read_text("utf-8"))
    assert len(rows) > 15
    for id, ours in rows:
        assert abs(values[id]["value"] - key_in(ours)) <= last_digit(ours) / 2, id
