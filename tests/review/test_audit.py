"""`memorial audit`. The wrong figures are worked here from the formulas, with one slip put in."""

import json
import math

import openpyxl
import pytest

import memorial
from tests.support import CASES, PROJECTS, copy_project, run

CIPOADA = PROJECTS / "cipoada"
PUBLISHED = CIPOADA / "publicado.csv"


@pytest.fixture
def table(tmp_path):
    def write(*rows, header="id;valor"):
        path = tmp_path / "tabela.csv"
        path.write_text("\n".join((header, *rows)), encoding="utf-8")
        return path

    return write


def audited(path, *options, project=CIPOADA):
    ran = run("audit", project, path, "--json", *options)
    data = json.loads(ran.out)
    assert ran.code == data["differs"]
    return {row["id"]: row for row in data["rows"]}


def having(rows, status):
    return {id for id, row in rows.items() if row["status"] == status}


def test_the_published_figures_lead_to_the_velocity():
    rows = audited(PUBLISHED)
    assert having(rows, "first") == {"aab.20.t1.V", "aab.20.t2.V"}
    assert having(rows, "inherited") == {"aab.20.Hl", "aab.20.Ha", "aab.20.Pmax"}
    assert rows["aab.20.t2.V"]["relative"] == pytest.approx(math.pi / 3.14 - 1, rel=0.01)
    assert rows["aab.20.Hl"]["origins"] == ["aab.20.t1.V"]


def test_the_report_starts_at_the_first_wrong_step():
    ran = run("audit", CIPOADA, PUBLISHED)
    start, _, rest = ran.out.partition("Só herdam a diferença")
    assert ran.code == 1
    assert "impresso 2.546,08 m/h; recalculado 2.544,79 m/h" in start
    assert "π = 3,14." in start
    assert "aab.20.Pmax" not in start
    assert rest.endswith("23 valores: 18 conferem, 5 diferem (2 na origem, 3 por herança).\n")


@pytest.mark.parametrize(("tolerance", "code"), [("0,2%", 0), ("0.2", 0), ("1 %", 0), ("0,01%", 1)])
def test_tolerance_is_a_percentage(tolerance, code):
    assert run("audit", CIPOADA, PUBLISHED, "--tolerance", tolerance).code == code


@pytest.mark.parametrize(
    ("figure", "status"),
    [
        ("21 m", "agrees"),
        ("21,1", "agrees"),
        ("21,05 m.c.a.", "agrees"),
        ("206,5 kPa", "agrees"),
        ("21,0 mca", "first"),
        ("21,06 mca", "first"),
        ("21,050 mca", "first"),
    ],
)
def test_agreement_is_to_the_digits_printed(table, figure, status):
    assert audited(table(f"aab.20.Hmt;{figure}"))["aab.20.Hmt"]["status"] == status


def test_a_given_or_chosen_figure_is_not_rounded_into_another(table):
    rows = audited(table("eeab.20.Pcom;4 cv", "demanda.k2;2", "aab.t2.L;1803 m"))
    assert having(rows, "agrees") == {"aab.t2.L"}


def test_a_second_slip_is_not_hidden_by_the_first(table):
    # Hg is 1 m too high; Hmt carries that; the power is then worked with η = 75 %.
    power = f"{5.552 * 22.05 / (75 * 0.75):.2f}".replace(".", ",")
    path = table("aab.Hg;9,32 m", "aab.20.Hmt;22,05 mca", f"eeab.20.P;{power} cv")
    rows = audited(path)
    assert having(rows, "first") == {"aab.Hg", "eeab.20.P"}
    assert having(rows, "inherited") == {"aab.20.Hmt"}
    assert "daria 2,51 cv" in run("audit", CIPOADA, path).out  # 5,552 × 22,05 / (75 × 0,65)


def test_a_slip_is_followed_through_choices(table):
    # 1,90 cv falls in the band of 50 %: 2,85 cv, and the next motor is of 3 cv.
    rows = audited(table("eeab.20.P;1,90", "eeab.20.f;50", "eeab.20.Pr;2,85", "eeab.20.Pcom;3"))
    assert having(rows, "first") == {"eeab.20.P"}


@pytest.mark.parametrize("choice", ["eeab.20.Pcom;5 cv", "aab.t2.PN;75 mca"])
def test_a_slight_difference_does_not_excuse_a_wrong_choice(table, choice):
    rows = audited(table("aab.20.Qau;5,56 L/s", choice))
    assert having(rows, "first") == set(rows)


@pytest.mark.parametrize(
    ("case", "old", "new"),
    [
        ("core-cipoada", "100 L/hab.dia", "180 L/hab.dia"),
        ("net-village", "k2: 1,5", "k2: 2"),
        ("pump-curve", "1800 m", "2400 m"),
        ("pump-curve", "1800 m", "1799 m"),
        ("pump-curve", "1800 m", "1800,5 m"),
    ],
)
def test_a_whole_memorial_with_one_other_input_has_one_first_step(table, tmp_path, case, old, new):
    ours = memorial.calculate(CASES / case)["values"]
    theirs = memorial.calculate(copy_project(CASES / case, tmp_path / "p", (old, new)))["values"]
    printed = table(*(f"{id};{each['text']}" for id, each in theirs.items() if id in ours))
    rows = audited(printed, project=CASES / case)
    assert [ours[id]["kind"] for id in having(rows, "first")] == ["input"]
    assert len(having(rows, "inherited")) > 3


def test_an_implicit_equation_is_solved_again(table, tmp_path):
    source = CASES / "main-friction"
    ours = memorial.calculate(source)["values"]
    (factor,) = (id for id, each in ours.items() if each["kind"] == "solved")
    reynolds = next(id for id in ours[factor]["depends"] if id.endswith(".Re"))
    roughness = next(ours[id]["value"] for id in ours[factor]["depends"] if id != reynolds)
    friction = pytest.importorskip("fluids.friction")
    figure = f"{friction.Colebrook(20000, roughness):.4f}".replace(".", ",")
    for printed, status in ((figure, "inherited"), ("0,0400", "first")):
        rows = audited(table(f"{reynolds};20000", f"{factor};{printed}"), project=source)
        assert rows[factor]["status"] == status


@pytest.mark.parametrize(
    ("rows", "lead"),
    [
        (["aab.Dcalc;89,41 m"], "a unidade for mm"),
        (["eeab.rendimento;0,65"], "uma fração"),
        (["aab.Hg;-8,32 m"], "sinal trocado"),
        (["vazoes.20.Qm;2,93 L/s"], "truncado"),
        (["aab.20.Ha;34,63 mca"], "g = 10"),
        (["aab.20.t2.J;0,0057 m/m", "aab.20.t2.hf;10,28 m"], "já arredondados"),
    ],
)
def test_leads(table, rows, lead):
    assert lead in run("audit", CIPOADA, table(*rows)).out


def test_a_figure_printed_twice_is_judged_twice(table):
    ran = run("audit", CIPOADA, table("eeab.rendimento;75 %", "eeab.rendimento;65 %"), "--json")
    assert [row["status"] for row in json.loads(ran.out)["rows"]] == ["first", "agrees"]


def test_the_unit_beside_a_figure_wins_over_its_column(table):
    path = table("aab.Dcalc;89,41;mm", "aab.20.Qau;19,99 m³/h;L/s", header="ID;Valor;Unidade")
    assert len(having(audited(path), "agrees")) == 2


def test_csv_template_is_blank_and_reads_back(tmp_path):
    path = tmp_path / "branco.csv"
    assert run("audit", CIPOADA, path, "--template").code == 0
    blank = path.read_text(encoding="utf-8-sig")
    row = "aab.20.Hmt;Altura manométrica total (AAB, 20 anos);{};mca\n"
    assert row.format("") in blank
    assert run("audit", CIPOADA, "--template").out == blank
    assert "está vazia" in run("audit", CIPOADA, path).err

    path.write_text(blank.replace(row.format(""), row.format("21,05")), encoding="utf-8-sig")
    assert run("audit", CIPOADA, path, "--template").code == 2
    assert having(audited(path), "agrees") == {"aab.20.Hmt"}


def test_xlsx_template_reads_back_text_and_numbers(tmp_path):
    path = tmp_path / "branco.xlsx"
    assert run("audit", CIPOADA, "--template", path).code == 0
    book = openpyxl.load_workbook(path)
    for id, _, figure, _ in book.active.iter_rows():
        figure.value = {"aab.20.Hl": "0,3220", "aab.Hg": 8.32}.get(id.value, figure.value)
    book.save(path)
    rows = audited(path)
    assert (having(rows, "first"), having(rows, "agrees")) == ({"aab.20.Hl"}, {"aab.Hg"})


def test_every_bad_row_is_told_with_its_line(table):
    path = table("aab.20.Hnt;21,05", "aab.Hg;8,32 L/s", "aab.L;muito", "aab.T;9 braças", ";3")
    ran = run("audit", CIPOADA, path)
    assert (ran.code, ran.out) == (2, "")
    said = ("«aab.20.Hmt»?", "unidade de vazão", "não é um número", "«braças»", "falta «id»")
    for number, (line, words) in enumerate(zip(ran.err.splitlines(), said, strict=True), 2):
        assert line.startswith(f"{path}:{number}: ")
        assert words in line


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([CIPOADA], "falta informar TABELA"),
        ([CIPOADA, "ausente.csv"], "não foi encontrado"),
        ([PUBLISHED, CIPOADA], "não é um projeto"),
        ([CIPOADA, PUBLISHED, "--tolerance", "muita"], "porcentagem"),
        ([CIPOADA, PUBLISHED, "--tolerance", "-1"], "porcentagem"),
        ([CIPOADA, "--template", "--json"], "só cria a tabela"),
        ([CIPOADA, "tabela.ods", "--template"], ".csv ou .xlsx"),
    ],
)
def test_bad_usage(arguments, said):
    ran = run("audit", *arguments)
    assert (ran.code, ran.out) == (2, "")
    assert said in ran.err


def test_a_pinned_motor_that_agrees_is_still_too_small(table, tmp_path):
    """Cipoada needs 3,12 cv at 20 years, as its published memorial has it."""
    pinned = copy_project(
        CIPOADA, tmp_path / "p", ("rendimento:", "motor: 3 cv\n      rendimento:")
    )
    ran = run("audit", pinned, table("eeab.Pcom;3 cv"))
    assert "1 confere, 0 diferem" in ran.out
    assert "eeab.20.motor  Potência do motor, 20 anos: 3 cv; limite ≥ 3,12 cv" in ran.out
    assert ran.out.splitlines()[-1].startswith("Atenção: 1 verificação não é atendida")


def test_a_check_fails_with_their_figures(table):
    """At 50 %: 5,55 × 21,05 / (75 × 0,50) × 1,30 = 4,05 cv."""
    theirs = table("eeab.rendimento;50 %", "eeab.20.Pcom;3,5 cv")
    (failed,) = json.loads(run("audit", CIPOADA, theirs, "--json").out)["failed_checks"]
    assert failed == {
        "id": "eeab.20.motor",
        "comparison": "3,5 cv; limite ≥ 4,05 cv",
        "under": "table",
    }
    assert json.loads(run("audit", CIPOADA, PUBLISHED, "--json").out)["failed_checks"] == []
