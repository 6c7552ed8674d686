"""The annex of an engineer's calculation, as it reads and as it lies on the sheet."""

import re
import subprocess
import zipfile

import pytest
from lxml import etree, html

from tests.calculations.kit import EXAMPLE, FIRST_LINE, project
from tests.support import CASES, document_of, pdf_text, program, run

TYPED = '<b>x</b> {{ y }} & "z"'
#: In points: where the text of an upright sheet ends, and that of a lying one.
RIGHT, RIGHT_LYING = (210 - 20) / 25.4 * 72, (297 - 20) / 25.4 * 72


def words(markup):
    return " ".join(html.fromstring(f"<div>{markup}</div>").text_content().split())


def annex(folder, steps):
    return words(document_of(project(folder, steps)).annexes[-1].html)


def with_a_main(folder, steps, horizons="10, 20"):
    head = (CASES / "own-horizons" / "projeto.yaml").read_text("utf-8").partition("calculos:")[0]
    system = head[head.index("populacao:") :].replace("10, 20", horizons)
    return document_of(project(folder, steps, system)).annexes[-1].html


@pytest.fixture(scope="module")
def example():
    return [words(each.html) for each in document_of(EXAMPLE).annexes]


def test_a_range_is_one_sentence(example):
    assert example[0].count("Verificação:") == 1
    assert "V = 0,778 m/s (eq. A.1); deve ser ≥ 0,6 m/s e ≤ 3 m/s. Atende" in example[0]


@pytest.mark.parametrize("figure", ["1", "9"])
def test_a_range_fails_at_either_end(tmp_path, figure):
    text = annex(tmp_path, f"- dado: a = {figure}\n- verificar: 2 <= a <= 3")
    assert "deve ser ≥ 2 e ≤ 3. Não atende" in text


def test_a_legend_names_the_other_annex_and_a_number_that_was_converted(example):
    assert "Q: vazão de recalque, em m³/s (Anexo A; Tabela A.1)" in example[2]
    assert "10 cm = 0,10 m" in example[2]


def test_a_legend_says_that_hours_a_day_go_in_as_a_fraction(tmp_path):
    steps = "- {dado: t = 18 h/dia, descricao: Regime}\n- dado: Q = 4 L/s\n- formula: x = Q * t"
    text = annex(tmp_path, steps)
    assert "4 × 0,75" in text
    assert "t: regime, em fração" in text


def test_what_is_customary_is_no_source(example):
    assert "Fonte indicada pelo projetista: Hazen-Williams." in example[0]
    assert "Fonte indicada" not in example[1]
    assert "“valor usual” indicam prática corrente" in example[1]


def test_the_source_of_a_check_is_listed(tmp_path):
    text = annex(tmp_path, "- dado: a = 1\n- verificar: a <= 3\n  fonte: Norma da casa")
    assert "Fonte indicada pelo projetista: Norma da casa." in text


def test_it_names_the_annexes_that_show_what_it_draws_on(tmp_path):
    """The main's flow is worked in annex A, with the other flows."""
    assert "Usam-se valores do Anexo A." in words(with_a_main(tmp_path, "- formula: x = aab.Qau"))
    steps = "- formula: x = aab.10.Hmt * demanda.k1\n  unidade: mca"
    text = words(with_a_main(tmp_path, steps))
    assert "Usam-se valores do Anexo A e do Anexo B." in text
    assert "em mca (AAB, 10 anos; Tabela B." in text


def test_our_sources_are_not_passed_off_as_the_designers(tmp_path):
    text = words(with_a_main(tmp_path, "- formula: x = 2 * demanda.k1"))
    assert re.search("Fonte de valor tomado de outro anexo: [^•]*NBR 12218", text)
    assert "Fonte indicada pelo projetista" not in text


def test_a_table_that_varies_is_printed_at_each_horizon(tmp_path):
    steps = """
    - tabela: t
      descricao: Ramais
      colunas:
        - dado: p
        - formula: q = p * aab.Qau
        - verificar: 1 L/s <= q <= 9 L/s
          descricao: Vazão
      linhas: [{nome: Norte, p: 1}, {nome: Sul, p: 2}]
    """
    text = words(with_a_main(tmp_path, steps))
    assert re.findall(r"– Ramais, (\d+) anos", text) == ["10", "20"]
    assert "Verificação: Vazão, Norte critério do projetista 10 anos: q =" in text


def test_an_operand_never_looks_like_the_result(tmp_path):
    assert "Qau = 2 · Q′au =" in words(with_a_main(tmp_path, "- formula: Qau = 2 * aab.Qau"))


def test_twelve_horizons_turn_the_sheet(tmp_path):
    years = ", ".join(map(str, range(2, 26, 2)))
    page = html.fromstring(with_a_main(tmp_path, "- formula: x = 1000 * aab.Hmt", years))
    [row] = page.xpath("//div[@class='landscape']//tbody/tr")
    assert len(row) == 3 + 12


def test_a_step_that_repeats_a_value_is_kept(tmp_path):
    text = annex(tmp_path, "- dado: a = 2,00 m\n- formula: x = a\n- formula: y = a")
    assert "x = a = 2,00 m a, em m (Tabela A.1)." in text
    assert "y = a = 2,00 m" in text


def test_text_alone_claims_no_formulas_and_no_checks(tmp_path):
    document = document_of(project(tmp_path, "- texto: Só palavras."))
    text, front = words(document.annexes[0].html), words(document.front)
    assert "O texto deste anexo é do projetista." in text
    assert "Responsável técnico" in text
    assert not re.search("fórmulas|Verificações|arredonda|Fontes", text + front)
    assert "Sem resultados a resumir" in front


def test_the_ficha_speaks_of_conditions_only_if_there_are_any(tmp_path):
    steps = "- dado: a = 1\n- verificar: a <= 3"
    assert "sob as condições" not in document_of(project(tmp_path, steps)).front
    assert "sob as condições" in document_of(project(tmp_path, f"{steps}\n- condicao: Sim.")).front


def test_a_criterion_that_names_hundreds_of_rows_may_break_across_pages(tmp_path):
    rows = "".join(f"    - {{L: {n}}}\n" for n in range(2, 200))
    steps = f"- tabela: t\n  colunas:\n    - dado: L\n    - verificar: L <= 1\n  linhas:\n{rows}"
    page = html.fromstring(document_of(project(tmp_path, steps)).annexes[0].html)
    [row] = page.xpath("//div[@class='table long checks']//tr[@class='tall']")
    assert row.text_content().count("linha ") == 198


def hard_steps():
    many = " + ".join(["a"] * 25)
    formulas = (
        *(f"a / ({many})", f"({many}) / a", f"raiz({many})", f"2^(({many}) / 100000)"),
        *("a" + " / 1,5" * 40, f"máx({'; '.join(['a'] * 40)})"),
        "1 + a / (" * 11 + "a" + ")" * 11,
        "abs(" * 10 + "a / (a + a + a + a)" + ")" * 10,
    )
    columns = "".join(f"    - formula: y{n} = L * 123456789\n" for n in range(13))
    rows = "".join(f"    - {{nome: {'Trecho comprido ' * 2}{n}, L: 1000}}\n" for n in range(3))
    return (
        f"- dado: a = 1234,56789\n  descricao: '{TYPED}'\n  fonte: {'w' * 200}\n"
        "- dado: b漢 = 1\n"
        + "".join(f"- formula: x{n} = {each}\n" for n, each in enumerate(formulas))
        + f"- tabela: t\n  colunas:\n    - dado: L\n{columns}  linhas:\n{rows}"
    )


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = project(tmp_path_factory.mktemp("hard"), hard_steps())
    ran = run("build", folder, "--out", folder / "out", "--format", "pdf,docx")
    assert ran.code == 0, ran.err
    return folder / "out", ran


def test_nothing_runs_off_the_sheet_or_under_an_equations_number(built):
    command = [program("pdftotext"), "-bbox", str(built[0] / "anexo-a-c.pdf"), "-"]
    boxes = subprocess.run(command, capture_output=True, check=True).stdout
    numbered = 0
    for page in etree.fromstring(boxes).iterfind(".//{*}page"):
        right = RIGHT_LYING if float(page.get("width")) > 600 else RIGHT
        assert max(float(word.get("xMax")) for word in page) <= right + 0.5
        for number in (each for each in page if re.fullmatch(r"\(A\.\d+\)", each.text)):
            numbered += 1
            top, left = float(number.get("yMin")), float(number.get("xMin"))
            beside = (w for w in page if w is not number and abs(float(w.get("yMin")) - top) < 6)
            assert all(float(word.get("xMax")) < left for word in beside)
    assert numbered == 8 + 13


def test_a_table_too_wide_for_a_lying_sheet_loses_no_figure(built):
    table = pdf_text(built[0] / "anexo-a-c.pdf").partition("Tabela A.2 –")[2]
    assert "(outras colunas)" in table
    assert table.count("123.456.789.000,00") == 3 * 13


def test_what_was_typed_stays_text(built):
    assert TYPED in " ".join(pdf_text(built[0] / "anexo-a-c.pdf").split())
    with zipfile.ZipFile(built[0] / "memorial.docx") as package:
        assert TYPED in "".join(etree.fromstring(package.read("word/document.xml")).itertext())


def test_a_symbol_that_our_fonts_lack_is_told_with_its_line(built):
    told = f"projeto.yaml:{FIRST_LINE + 3}: atenção, a fonte do documento não tem «漢»"
    assert told in built[1].out + built[1].err
