"""LibreOffice is the second calculator: it must get from the formulas what a build gets."""

import json

import pytest

from tests.materials.bills import BUDGET, street
from tests.support import CASES, PROJECTS, copy_project, run
from tests.workbook.books import Read, built, edited, recalculated

CIPOADA = PROJECTS / "cipoada"
LABELS = {"ok": "Atende", "warning": "Atenção", "fail": "Não atende"}
EVERY_CASE = sorted({each.parent.name for each in CASES.glob("*/projeto.yaml")} - {"core-cipoada"})
EDITS = {
    "nudged": ("core", {"populacao.P0": 1720, "aab.t2.L": 1810.5, "eeab.rendimento": 66}),
    "faster": ("core", {"aab.t": 15.4}),
    "doubled": ("core", {"populacao.P0": 3416}),
    "overwritten": ("core", {"aab.t2.DN": 150}),
    "broken": ("core", {"aab.t": 0}),
    "rougher": ("main-friction", {"aat.t1.rugosidade": 0.11}),
    "pressed": ("lots", {"rede.pt": 28}),
    "steeper": ("main-gravity", {"fixada.Nmont": 150.1}),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("books")


@pytest.fixture(scope="module")
def books(folder):
    files = {"core": built(CIPOADA, folder / "core")}
    files["lots"] = built(PROJECTS / "loteamento", folder / "lots")
    for name in EVERY_CASE:
        if run("check", CASES / name).code != 2:
            files[name] = built(CASES / name, folder / name)
    edits = {name: (name, {}) for name in files} | EDITS
    copies = [
        edited(files[of], folder / f"{name}.xlsx", edit) for name, (of, edit) in edits.items()
    ]
    return recalculated(copies, folder)


def closely(cell):
    return pytest.approx(cell, rel=1e-9, abs=1e-10) if isinstance(cell, int | float) else cell


def assert_agrees(book, out):
    trace = json.loads((out / "memorial.json").read_text(encoding="utf-8"))
    figures = {id: book.figure(id) for id in book.values}
    expected = {id: entry["value"] for id, entry in trace["values"].items()}
    assert figures == pytest.approx(expected, rel=1e-9, abs=1e-10)
    verdicts = {id: row["Situação"].value for id, row in book.checks.items()}
    assert verdicts == {id: LABELS[each["status"]] for id, each in trace["checks"].items()}
    assert book.flags == {}


@pytest.mark.parametrize("name", ["core", *EVERY_CASE])
def test_every_stored_result_is_what_its_formula_gives(books, folder, name):
    if name not in books:
        pytest.skip("this case needs an extra that is not installed")
    assert_agrees(books[name], folder / name)
    stored = Read(folder / name / "memorial.xlsx").book
    for sheet in books[name].book:
        for row, other in zip(sheet.values, stored[sheet.title].values, strict=True):
            assert list(row) == [closely(cell) for cell in other]


def test_a_small_edit_gives_what_a_fresh_build_gives(books, tmp_path):
    edits = ("1708 hab", "1720 hab"), ("1.803,40 m", "1.810,50 m"), ("65 %", "66 %")
    built(copy_project(CIPOADA, tmp_path / "p", *edits), tmp_path)
    book = books["nudged"]
    assert_agrees(book, tmp_path)
    assert "Nenhuma escolha saiu" in book.verdict
    row = book.values["aab.t2.L"]
    assert (row["No memorial"].value, row["Variação"].value) == pytest.approx((1803.4, 7.1))


def test_a_check_follows_its_value(books):
    # 0,580 m/s × 16 h / 15,4 h = 0,602 m/s, over the least of 0,60 m/s.
    row = books["faster"].checks["aab.10.t2.velocidade_minima"]
    assert (row["No memorial"].value, row["Situação"].value) == ("Atenção", "Atende")


def test_the_choices_that_a_fresh_build_changes_are_flagged(books, tmp_path):
    fresh = Read(built(copy_project(CIPOADA, tmp_path / "p", ("1708", "3416")), tmp_path))
    book = books["doubled"]
    for id in ("aab.t2.DN", "eeab.10.Pcom", "eeab.20.Pcom"):
        assert book.figure(id) != fresh.figure(id)
        assert book.flags[id] == "Desatualizado"
    assert book.checks["aab.t2.diametro"]["Situação"].value != "Atende"
    assert all(sheet["A2"].value.startswith("Atenção") for sheet in book.book.worksheets[1:])


def test_a_pipe_widened_for_pressure_is_doubted_when_the_pressure_changes(books, tmp_path):
    project = copy_project(PROJECTS / "loteamento", tmp_path / "p", ("23,5 mca", "28 mca"))
    fresh, book = Read(built(project, tmp_path)), books["pressed"]
    sizes = [id for id in fresh.values if id.startswith("rede.trechos.") and id.endswith(".DN")]
    changed = [id for id in sizes if book.figure(id) != fresh.figure(id)]
    assert changed
    assert book.flags == dict.fromkeys(changed, "Conferir")


def test_typing_over_a_choice_flags_what_the_catalogue_gave_for_it(books):
    flags = books["overwritten"].flags
    assert flags["aab.t2.DN"] == "Alterado à mão"
    assert flags["aab.t2.DE"] == flags["aab.t2.e"] == "Desatualizado"


def test_an_error_in_a_cell_raises_the_alarm(books):
    assert books["broken"].figure("aab.20.Qa") == "#DIV/0!"
    assert books["broken"].verdict.startswith("Atenção")


def test_the_root_of_an_equation_goes_stale_with_its_data(books):
    assert books["rougher"].flags == {"aat.t1.f": "Desatualizado"}


def test_what_a_search_found_goes_stale_only_in_the_unit_that_was_edited(books):
    flags = books["steeper"].flags
    assert set(flags.values()) == {"Desatualizado"}
    assert all(id.startswith("fixada.") for id in flags)


@pytest.mark.parametrize(
    ("centavos", "costs"), [("arredondar", [2050.12, 2050.14]), ("truncar", [2050.12, 2050.13])]
)
def test_a_line_goes_to_the_centavo_as_in_the_memorial(tmp_path, centavos, costs):
    """100 m at each price is a tie, which goes to the even digit."""
    prices = "item;preço\nTubo PVC PBA DN 50 classe 15;20\n"
    book = built(street(tmp_path, f"{BUDGET}  centavos: {centavos}\n", prices), tmp_path / "out")
    line = "orcamento.itens.tubo_pvc_pba_dn_50_classe_15"
    copies = [
        edited(book, tmp_path / f"{n}.xlsx", {f"{line}.preco": price})
        for n, price in enumerate((20.50125, 20.50135))
    ]
    found = [each.figure(f"{line}.C") for each in recalculated(copies, tmp_path).values()]
    assert found == pytest.approx(costs, abs=1e-9)
