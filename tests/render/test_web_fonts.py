"""The fonts inside the HTML are those of the PDF, and have all that we print."""

import html
import re
import unicodedata

import pytest
from fontTools.ttLib import TTFont

from memorial.render.html.fonts import font_faces
from memorial.render.resources import FACES, TEMPLATES
from tests.explorer.browser import chromium, opened
from tests.support import PROJECTS, ROOT, run

each_face = pytest.mark.parametrize("face", FACES, ids=lambda face: face.subset.stem)


@pytest.fixture(scope="module")
def ours():
    """Every character of the templates, and of the code and data that word a page."""
    folders = ("formulas", "trace", "catalog", "sizing", "render")
    files = [
        *TEMPLATES.rglob("*"),
        *(p for f in folders for p in (ROOT / "memorial" / f).rglob("*")),
    ]
    kinds = (".j2", ".css", ".js", ".py", ".toml", ".yaml")
    text = "".join(path.read_text(encoding="utf-8") for path in files if path.suffix in kinds)
    named = map(unicodedata.lookup, re.findall(r"\\N\{([A-Z -]+)\}", text))
    return set(map(ord, {*html.unescape(text), *named}))


def widths(path):
    with TTFont(path) as font:
        em = font["head"].unitsPerEm
        return {code: font["hmtx"][name][0] / em for code, name in font.getBestCmap().items()}


@each_face
def test_a_subset_has_every_character_of_ours_at_the_whole_font_s_width(face, ours):
    whole, subset = widths(face.whole), widths(face.subset)
    assert [chr(code) for code in ours if code in whole and code not in subset] == []
    assert subset.items() <= whole.items()


@each_face
def test_a_subset_keeps_the_notices_and_drops_the_reserved_name(face):
    """SIL Open Font License 1.1, conditions 2 and 3."""
    with TTFont(face.subset) as font:
        names = {each.nameID: str(each) for each in font["name"].names}
    assert "Red Hat" in names.pop(0) and "SIL Open Font License" in names.pop(13)
    assert names[1] == face.family
    assert not re.search("Liberation|Arimo|Tinos", " ".join(names.values()))


def test_the_faces_add_little_to_the_file():
    assert len(font_faces()) < 300_000


def test_a_browser_loads_every_face_and_sets_the_page_in_them(tmp_path):
    assert run("build", PROJECTS / "cipoada", "--format", "html", "--out", tmp_path).code == 0
    with chromium() as browser, opened(browser, (tmp_path / "memorial.html").as_uri()) as page:
        loaded = page.evaluate(
            "Promise.all([...document.fonts].map(f => f.load().then(() => [f.family, f.status])))"
        )
        assert loaded == [["Memorial Sans", "loaded"]] * 4 + [["Memorial Serif", "loaded"]] * 3
        tools = page.context.new_cdp_session(page)
        tools.send("DOM.enable")
        tools.send("CSS.enable")
        root = tools.send("DOM.getDocument")["root"]["nodeId"]
        for selector, family in (("main p", "Memorial Sans"), ("main .math i", "Memorial Serif")):
            node = tools.send("DOM.querySelector", {"nodeId": root, "selector": selector})
            used = tools.send("CSS.getPlatformFontsForNode", node)["fonts"]
            assert (family, True) in [(each["familyName"], each["isCustomFont"]) for each in used]
