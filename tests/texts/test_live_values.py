"""The figures are those of the case's expected.toml, converted by hand."""

import pytest

from memorial.render.document.inlines import LineBreak
from memorial.render.document.remarks import remarks
from tests.support import CASES, copy_project, design_of, edit, run
from tests.texts.kit import CASE, notes, printed, refusal, with_text, words


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("{aab.20.Hmt}", "20,73 mca"),
        ("**{ AAB.20.Hmt }**", "20,73 mca"),
        ("{aab.20.Hmt em m}", "20,73 m"),
        ("{aab.20.Qau em m3/h}", "19,99 m³/h"),
        ("{aab.20.Qau em\nl/s}", "5,55 L/s"),
        ("{aab.20.L em km}", "2,18734 km"),
        ("_{demanda.per_capita}_ e {demanda.per\\_capita}", "100 L/hab·dia e 100 L/hab·dia"),
    ],
)
def test_a_value_is_printed_with_its_unit(tmp_path, typed, expected):
    assert printed(with_text(tmp_path, f"# T\n{typed}"))[1:] == [expected]


def test_in_a_title_a_caption_and_a_cell(tmp_path):
    text = "# P\nTabela: P\n\nP|x\n-|-\nP|y".replace("P", "{vazoes.20.P}")
    assert printed(with_text(tmp_path, text)).count("2.538 hab") == 4


def test_a_calendar_year(tmp_path):
    """655 people, at 2,5 % a year for 20 years."""
    copy_project(CASES / "flows-calendar", tmp_path, ("formato: 1", "formato: 1\ntextos: t.md"))
    (tmp_path / "t.md").write_text("# {vazoes.2041.P}, desde {populacao.t0}")
    assert printed(tmp_path) == ["1.073 hab, desde 2021"]


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("{aab.20.Hmtt}", "Quis dizer «aab.20.Hmt»?"),
        ("{aba.20.Hmt}", "Quis dizer «aab.20.Hmt»?"),
        ("{aab.Hmt}", "«aab.10.Hmt» ou «aab.20.Hmt»"),
        ("{aab.30.Hmt}", "«aab.10.Hmt» ou «aab.20.Hmt»"),
        ("{Hmt}", "«aab.10.Hmt» ou «aab.20.Hmt»"),
        ("{aab 20 Hmt}", "«aab.20.Hmt»"),
        ("{aab.20,Hmt}", "«aab.20.Hmt»"),
        ("{vazoes.20.p}", "Quis dizer «vazoes.20.P»?"),
        ("{aab.30.L}", "não existe"),
        ("{aab.*.Hmt} e {aab.*.Qau}", "«aab.*.Qau» não existe"),
        ("{aab.20.Hmt e mais", "falta fechar"),
        ("{aab.20.Qau m3/h}", "«{aab.20.Qau em m³/h}»"),
        ("{aab.20.Qau em mca}", "unidade de pressão"),
        ("{aab.L em kPa}", "unidade de pressão"),
        ("{aab.20.Qau em baldes}", "não é uma unidade conhecida"),
        ("{aab.20.subpressao}", "é uma verificação"),
    ],
)
def test_a_mistake_is_refused_with_its_line(tmp_path, typed, said):
    told = refusal(with_text(tmp_path, f"# T\n\nUma linha,\ne outra: {typed}"))
    assert "descritivo.md:4: " in told
    assert said in told


def test_all_mistakes_come_at_once_and_nothing_is_written(tmp_path):
    with_text(tmp_path, "# {aab.x}\n\na|b\n-|-\n1|{aab.y}\n\n- um\n  - {aab.L em s}")
    ran = run("build", tmp_path, "--format", "json")
    assert ran.code == 2
    assert all(f"descritivo.md:{line}:" in ran.err for line in (1, 5, 8))
    assert not (tmp_path / "saida").exists()


def test_a_unit_typed_after_the_braces_is_told(tmp_path):
    (note,) = notes(with_text(tmp_path, "{aab.20.Qau} m³/h, a {aab.20.Hmt} de altura."))
    assert "«{aab.20.Qau em m³/h}»" in note


def test_remarks_refuse_nothing(tmp_path):
    remark = "{aab.20.Hmtt}, {aab.L em s}, {a definir} e {aab.20"
    edit(
        with_text(tmp_path, "x") / "projeto.yaml",
        "    tipo:",
        f"    observacoes: '{remark}'\n    tipo:",
    )
    assert [note.split("«")[1].split("»")[0] for note in notes(tmp_path)] == [
        "{aab.20.Hmtt}",
        "{aab.L em s}",
        "{aab.20",
    ]


def test_remarks_print_values_and_all_else_as_typed():
    kept = "{aab.20.Hmtt}, {aab.L em s}, {{aab.L}}, *a* e \\{x}"
    typed = f"Dá {{aab.20.Qau em m³/h}} \n a {{aab.20.Hmt}}.\n\n{kept} \\{{aab.L}}"
    first, second = remarks(typed, design_of(CASE))
    assert words(first.text) == "Dá 19,99 m³/h a 20,73 mca."
    assert LineBreak() in first.text
    assert words(second.text) == f"{kept} {{aab.L}}"


@pytest.mark.parametrize("typed", ["{aab.20.Qau em m³/h} m3/h", "{aab.20.Hmt} mca"])
def test_a_repeated_unit_is_to_be_deleted(tmp_path, typed):
    (note,) = notes(with_text(tmp_path, typed))
    assert note.endswith("Apague a unidade repetida.")
