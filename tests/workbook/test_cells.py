"""What the cells hold, and how they are laid out."""

import io
from dataclasses import replace
from typing import Annotated

import pytest

from memorial.render.document.document import Document
from memorial.render.workbook import workbook_bytes
from memorial.trace import Choice, Each, Quantity, Sheet, Solution, Source, Trace, formula
from memorial.trace.expr import PI, Expr, greatest, sin, total
from tests.support import PROJECTS, copy_project, design_of
from tests.workbook.books import Read, built

CIPOADA = PROJECTS / "cipoada"
SOURCE = Source("teste")
Metres, Degrees = Annotated[Expr, "m"], Annotated[Expr, "°"]


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return built(CIPOADA, tmp_path_factory.mktemp("book"))


def test_each_annex_has_a_tab_under_its_own_letter(file):
    book = Read(file).book
    titles = [annex.title for annex in Document(design_of(CIPOADA)).annexes]
    assert [sheet["A1"].value for sheet in book.worksheets[1:-2]] == titles
    assert Read(file).values["populacao.P0"]["Id"].parent.title == "A-Vazões"


def test_data_are_plain_results_are_formulas_and_choices_are_marked(file):
    values = Read(file, formulas=True).values
    assert values["populacao.P0"]["Valor"].value == 1708
    assert values["populacao.P0"]["Fórmula ou origem"].value.startswith("projeto.yaml:")
    height, loss = (values[id]["Valor"].coordinate for id in ("aab.Hg", "aab.20.Hf"))
    assert values["aab.20.Hmt"]["Valor"].value == f"={height}+{loss}"
    assert values["aab.20.Hmt"]["Unidade"].value == "mca"
    assert values["aab.t2.DN"]["Valor"].value == 100
    assert values["aab.t2.DN"]["Tipo"].value == "Constante: escolha"


def test_a_viewer_that_does_not_calculate_shows_the_published_head(file):
    cell = Read(file).values["aab.20.Hmt"]["Valor"]
    assert (round(cell.value, 2), cell.number_format) == (21.05, "#,##0.00")


def test_the_same_project_gives_the_same_bytes(file, tmp_path):
    assert built(CIPOADA, tmp_path).read_bytes() == file.read_bytes()


@pytest.mark.parametrize("title", ["=1+1", "+55 88", "@obra", "{=1+1}", "<r>a & b</r>"])
def test_text_stays_text(tmp_path, title):
    old = "Sistema de Abastecimento de Água de Cipoada"
    project = copy_project(CIPOADA, tmp_path / "p", (old, f'"{title}"'))
    cell = Read(built(project, tmp_path), formulas=True).book["Resumo"]["A2"]
    assert (cell.data_type, cell.value.strip()) == ("s", title)


def book_of(write):
    """The workbook of a trace that no unit of today writes."""
    sheet = Sheet(Trace(), "novo", "Novo")
    write(sheet)
    design = replace(design_of(CIPOADA), trace=sheet.trace, units=())
    return Read(io.BytesIO(workbook_bytes(design)), formulas=True)


def lengths(sheet, count):
    length = Quantity("L", "Comprimento", "mm")
    return [sheet.part(f"p{n}").take(length.given(n + 1, SOURCE)) for n in range(count)]


def test_signs_powers_units_and_angles_are_written_as_a_spreadsheet_reads_them():
    @formula("y", "Teste", unit="m", source=SOURCE)
    def awkward(x: Metres, a: Degrees) -> Expr:
        return -(x**2) + PI / x - (x - 2**-x) * sin(a / 2)

    def write(sheet):
        angle = sheet.take(Quantity("a", "Ângulo", "°").given(45, SOURCE))
        sheet.compute(awkward, x=lengths(sheet, 1)[0], a=angle)

    assert book_of(write).figure("novo.y") == (
        "=-((D6/1000)^2)+PI()/(D6/1000)-(D6/1000-2^(-D6/1000))*SIN(RADIANS(D5)/2)"
    )


def test_a_choice_that_states_no_conditions_asks_to_be_checked_when_its_data_move():
    def write(sheet):
        size = Quantity("DN", "Diâmetro", "mm").given(100, SOURCE)
        sheet.choose(size, Choice("Regra"), lengths(sheet, 2))

    read = book_of(write)
    assert '"Em dia","Conferir"' in read.values["novo.DN"]["Situação"].value
    assert read.book["Condições"]["C4"].value == "=COUNTIF('Outros'!J5:J6,\"<>0\")"


def test_no_formula_passes_the_limits_of_excel():
    @formula("M", "Maior", unit="m", source=SOURCE)
    def longest(x: Each[Metres]) -> Expr:
        return greatest(x)

    @formula("S", "Soma", unit="m", source=SOURCE)
    def whole(x: Each[Metres]) -> Expr:
        return total(x)

    def write(sheet):
        values = lengths(sheet, 2000)
        sheet.compute(longest, x=values[:300])
        sheet.compute(whole, x=values)
        sheet.solved(Quantity("H", "Carga", "m"), 1.0, Solution("teste", 0), values[::2])

    read = book_of(write)
    assert read.figure("novo.M").count("MAX(") == 3
    assert read.figure("novo.S") == pytest.approx(2000 * 2001 / 2 / 1000)
    assert read.values["novo.S"]["Tipo"].value == "Constante: fórmula"
    assert max(len(str(cell)) for sheet in read.book for row in sheet.values for cell in row) < 8192
