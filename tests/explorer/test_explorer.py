"""The HTML in a browser. Cipoada's figures are those of its published annexes."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.explorer.browser import chromium, number, opened
from tests.support import CASES, PROJECTS, copy_project, pdf_text, run

CIPOADA = PROJECTS / "cipoada"


def built(project, out):
    ran = run("build", project, "--format", "html,json", "--out", out)
    assert ran.code == 0, ran.err
    return out / "memorial.html"


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return built(CIPOADA, tmp_path_factory.mktemp("html"))


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """It has the root of an equation, which Cipoada lacks."""
    return built(CASES / "main-friction", tmp_path_factory.mktemp("small"))


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, file):
    with opened(browser, file.as_uri()) as page:
        yield page


def title(page):
    return page.locator("#explorer h2")


def listed(page, heading):
    entries = page.locator(f'#explorer h3:text-is("{heading}") + ul [data-value]')
    return entries.evaluate_all("all => all.map(each => each.dataset.value)")


def follow(page, id):
    page.locator(f'#explorer .entries [data-value="{id}"]').first.click()


def test_a_click_shows_the_working_and_both_neighbours(page):
    number(page, "aab.20.Hmt").click()
    lines = ["Hmt = Hg + Hf", "Hmt = 8,32 + 12,73", "Hmt = 21,05 mca"]
    expect(page.locator("#explorer .math")).to_have_text(lines)
    assert listed(page, "Depende de") == ["aab.Hg", "aab.20.Hf"]
    assert "eeab.20.P" in listed(page, "É usado em")
    expect(number(page, "aab.Hg")).to_have_class(re.compile("operand"))


def test_a_result_leads_back_to_the_line_of_the_spec_and_returns(page):
    number(page, "aab.20.Hmt").click()
    for id in ("aab.20.Hf", "aab.20.t2.hf", "aab.t2.L"):
        follow(page, id)
    lines = (CIPOADA / "projeto.yaml").read_text(encoding="utf-8").splitlines()
    line = next(n for n, text in enumerate(lines, 1) if "1.803,40" in text)
    expect(page.locator("#explorer")).to_contain_text(f"projeto.yaml:{line}")
    expect(page.locator("#explorer pre > *")).to_have_text(
        ["adutoras:", "aab:", "trechos:", "- material: PVC", "comprimento: 1.803,40 m"]
    )
    for _ in range(3):
        page.get_by_role("button", name="Voltar").click()
    expect(title(page)).to_have_text("Altura manométrica total")


def test_the_numbers_in_a_substitution_lead_on_and_tell_their_unit(page):
    number(page, "aab.20.t2.J").click()
    expect(page.locator("#explorer")).to_contain_text("Fonte: Hazen-Williams")
    expect(page.locator("#explorer")).to_contain_text("entra como 0,005552 m³/s")
    page.locator("#explorer .math .n", has_text="140").click()
    expect(title(page)).to_have_text("Coeficiente de Hazen-Williams")
    page.locator('main .step .math .n[data-id="aab.Hg"]').last.click()
    expect(title(page)).to_have_text("Desnível geométrico")


def test_a_choice_shows_its_rule_what_it_passed_over_and_how_long_it_holds(page):
    number(page, "eeab.20.Pcom").click()
    for words in ("Menor potência comercial", "Descartado: 3 cv", "> 3 cv e ≤ 3,5 cv", "Atende"):
        expect(page.locator("#explorer")).to_contain_text(words)
    page.locator('#explorer [data-goes-to="eeab.20.motor"]').click()
    expect(page.locator('[data-cases~="eeab.20.motor"]')).to_be_in_viewport()


def test_the_keyboard_alone_will_do(page):
    number(page, "populacao.P0").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Shift+Tab")
    expect(title(page)).to_have_text("População inicial")
    page.keyboard.press("Enter")
    for _ in range(10):  # past the links of the panel's head
        if page.evaluate("document.activeElement.dataset.value"):
            break
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(title(page)).to_have_text("População de projeto")
    page.keyboard.press("Escape")
    expect(number(page, "populacao.P0")).to_be_focused()


@pytest.mark.parametrize("query", ["hmt 20", "MANOMETRICA total 20 anos", "21,05", "aab.20.Hmt"])
def test_a_value_is_found_by_symbol_words_figure_or_id(page, query):
    page.get_by_role("searchbox").fill(query)
    page.keyboard.press("Enter")
    expect(page.locator("#explorer .result")).to_have_text("21,05 mca")


def test_a_value_has_an_address(browser, file):
    with opened(browser, f"{file.as_uri()}#valor=aab.20.Hmt") as page:
        expect(title(page)).to_have_text("Altura manométrica total")
        page.evaluate("location.hash = 'valor=nada'")
        expect(title(page)).to_have_text("Valor não encontrado")


SHOW_EACH = """ids => ids.map(id => {
    history.replaceState(null, "", "#valor=" + id);
    dispatchEvent(new Event("hashchange"));
    const all = selector => [...document.querySelectorAll("#explorer " + selector)];
    return {
        text: document.querySelector("#explorer .view").textContent,
        result: all(".result")[0].textContent,
        operands: all("[data-slot]").map(slot => slot.textContent),
    };
})"""


@pytest.mark.parametrize("fixture", ["file", "small"])
def test_every_value_shows_what_the_json_says(browser, request, fixture):
    file = request.getfixturevalue(fixture)
    with opened(browser, file.as_uri()) as page:
        values = json.loads(file.with_suffix(".json").read_text(encoding="utf-8"))["values"]
        views = page.evaluate(SHOW_EACH, list(values))

    def plain(text):
        return re.sub(r"[\s^()]", "", text)

    for value, view in zip(values.values(), views, strict=True):
        assert plain(view["result"]).startswith(plain(value["text"]))
        assert not re.search(r"undefined|NaN|\[object|\bnull\b|\bfalse\b", view["text"])
        in_order = ".*".join(re.escape(plain(each)) for each in view["operands"])
        assert re.search(in_order, plain(value.get("substitution", "")))
        assert bool(view["operands"]) == ("substitution" in value)


def test_typed_text_stays_text_and_comments_stay_out(browser, tmp_path):
    name = "</script><!--<img src=x>"
    edits = ("canalização de sucção:", f'"{name}":'), ("k: 0,03", "k: 0,03  # nota particular")
    file = built(copy_project(CIPOADA, tmp_path / "p", *edits), tmp_path)
    assert "nota particular" not in file.read_text(encoding="utf-8")
    with opened(browser, file.as_uri()) as page:
        page.get_by_role("searchbox").fill("img 0,03 K")
        page.keyboard.press("Enter")
        expect(page.locator("#explorer pre")).to_contain_text(name)
        assert page.locator("img").count() == 0


def test_on_a_phone_nothing_is_wider_than_the_screen_or_hidden_by_the_panel(browser, file):
    with opened(browser, file.as_uri(), 360, has_touch=True) as page:
        expect(page.locator("#explorer")).to_be_hidden()
        number(page, "aab.20.Hmt").tap()
        tapped, panel = number(page, "aab.20.Hmt"), page.locator("#explorer")
        assert 0 < tapped.bounding_box()["y"] < panel.bounding_box()["y"] - 10
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        criterion = page.locator('[data-cases~="eeab.20.motor"] td').first
        assert criterion.bounding_box()["width"] > 200
        page.get_by_role("button", name="Fechar").tap()
        expect(panel).to_be_hidden()


def test_without_javascript_it_is_a_plain_document(browser, file):
    with opened(browser, file.as_uri(), java_script_enabled=False) as page:
        expect(number(page, "aab.20.Hmt")).to_have_text("21,05")
        expect(page.locator("#explorer")).to_be_hidden()
        expect(page.locator("#explorer-opener")).to_be_hidden()


def test_without_its_sources_it_holds_only_what_is_printed(tmp_path):
    assert run("build", CIPOADA, "--format", "html", "--no-sources", "--out", tmp_path).code == 0
    html = (tmp_path / "memorial.html").read_text(encoding="utf-8")
    assert "21,05" in html
    for hidden in ("<script", "projeto.yaml", "nivel_montante", "21.054"):
        assert hidden not in html


def assert_printed_whole(pdf):
    text = pdf_text(pdf)
    assert "21,05" in text and "Responsável técnico" in text
    assert re.search(r"Folha \d+ de \d+", text)
    assert "Voltar" not in text and "Buscar" not in text


def test_a_browser_prints_the_memorial_without_the_panel(page, tmp_path):
    number(page, "aab.20.Hmt").click()
    page.pdf(path=tmp_path / "printed.pdf", prefer_css_page_size=True)
    assert_printed_whole(tmp_path / "printed.pdf")


def test_weasyprint_prints_the_file_without_complaint(small, tmp_path, caplog):
    from weasyprint import HTML

    HTML(small).write_pdf(tmp_path / "printed.pdf")
    assert re.search(r"Ficha técnica\s*\.{5,}\s*iii", pdf_text(tmp_path / "printed.pdf"))
    assert [each.message for each in caplog.records if each.levelname == "ERROR"] == []
