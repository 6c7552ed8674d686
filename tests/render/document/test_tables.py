"""A table's headings come from its values, and no template types a tag or a unit."""

import re

import pytest

from memorial.render.document.blocks import Align, Table, every
from memorial.render.document.inlines import Number, plain, walk
from memorial.render.resources import TEMPLATES
from memorial.trace import units
from tests.support import CASES, PROJECTS, frames_of, run, write_project
from tests.tender.kit import FLOWS

PROSE = sorted(each for each in TEMPLATES.rglob("*.j2") if each.suffixes == [".j2"])
UNITS = "|".join(re.escape(unit) for kind in units.KINDS.values() for unit in kind if unit)


def tables(folder):
    annexes = frames_of(folder).document.annexes
    return [b for annex in annexes for b in every(annex.blocks) if isinstance(b, Table)]


def cells(table):
    return [[plain(cell.text).replace("\xa0", " ") for cell in row.cells] for row in table.rows]


def headings(table):
    return [plain((*each.group, " ", *each.heading)).strip() for each in table.columns]


@pytest.fixture(scope="module")
def village():
    return tables(PROJECTS / "vila-modelo")


def test_the_templates_of_the_annexes_write_no_tag_and_type_no_unit_in_a_heading():
    assert len(PROSE) > 30
    for path in PROSE:
        source = path.read_text(encoding="utf-8")
        assert not re.search(r"</?[a-z][a-z0-9]*[ >]|&\w+;", source), path
        assert not re.search(rf'\(({UNITS}|R\$)\)"\s*:', source), path


@pytest.mark.parametrize(
    "folder", [*sorted(CASES.glob("*/")), PROJECTS / "loteamento"], ids=lambda each: each.name
)
def test_every_figure_of_a_table_has_its_unit_in_its_heading_or_in_its_row(folder):
    for table in tables(folder):
        named = headings(table)
        for row, texts in zip(table.rows, cells(table), strict=True):
            assert sum(cell.span for cell in row.cells) == len(named)
            for column, cell in table.placed(row):
                for each in walk(cell.text if table.columns[column].align is Align.RIGHT else ()):
                    if isinstance(each, Number) and each.unit and not each.shows_unit:
                        told = re.findall(r"[^ ()]+", " ".join([named[column], *texts]))
                        assert each.unit in told or {*each.unit.split("/")} <= {*told}


def test_thrusts_are_in_kilonewtons_as_their_heading_says(village):
    """By hand: 100 mca on a 170 mm pipe, at a bend of 90°, is 2 · 981 kPa · A · sen 45°."""
    table = next(each for each in village if plain(each.caption) == "Empuxos")
    first = dict(zip(headings(table), cells(table)[0], strict=True))
    assert first["Empuxo (kN)"] == "31,49"
    assert (first["Pressão de cálculo (mca)"], first["Pressão de cálculo (kPa)"]) == (
        "100,00",
        "981,00",
    )


def test_a_price_is_per_the_unit_of_its_row(village):
    table = next(each for each in village if plain(each.caption).startswith("Planilha de custos"))
    assert headings(table)[-4:] == ["Unid.", "Quantidade", "Preço (R$)", "Custo (R$)"]
    assert cells(table)[1][-4:] == ["m", "12,00", "600,00", "7.200,00"]


def written(tmp_path, body):
    """The text of an annex whose template is this, with `people` and `flow` at hand."""
    (house := tmp_path / "casa" / "annexes").mkdir(parents=True)
    (house / "flows.j2").write_text(
        "{% macro summary(unit) %}{% endmacro %}{% macro body(unit) %}"
        "{% set people = unit.projection.initial %}{% set flow = unit.draws[20].mean %}\n"
        f"{body}{{% endmacro %}}",
        encoding="utf-8",
    )
    project = write_project(tmp_path / "p", FLOWS)
    ran = run("build", project, "--format", "html", "--templates", house.parent)
    if ran.code:
        return ran.err
    html = (project / "saida" / "memorial.html").read_text(encoding="utf-8")
    body = html[html.index("</h1>", html.index("<article")) : html.index('<div class="closing')]
    return " ".join(re.sub(r"<[^>]+>", "", re.sub(r"</t[dh]>", " | ", body)).split())


@pytest.mark.parametrize(
    "rows, expected",
    [
        ([{"A": "people", "B": "none"}], "A (hab) | 1.708 |"),
        ([{"A": "flow|shown_in('m³/h')"}], "A (m³/h) | 10,57 |"),
        ([{"A": "flow"}] * 2 + [{"A": "flow|shown_in('m³/h')"}], "A (L/s) | 2,94 | 2,94 | 2,94 |"),
        ([{"A": "flow"}, {"A": "people"}, {"A": "none"}], "A | 2,94 L/s | 1.708 hab | — |"),
        ([{"A": "{'x': flow, 'y': flow}"}], "A (L/s) | x | y | 2,94 | 2,94 |"),
        ([{"A": "'<i>'", "B": "0"}], "A | B | &lt;i&gt; | 0 |"),
    ],
)
def test_a_row_names_its_cells(tmp_path, rows, expected):
    dicts = (", ".join(f"'{name}': {cell}" for name, cell in row.items()) for row in rows)
    body = "".join(f"{{{{ row({{ {each} }}) }}}}" for each in dicts)
    assert written(tmp_path, f'{{% table("") %}}{body}{{% endtable %}}') == expected


@pytest.mark.parametrize(
    "body, words",
    [
        ("<p>Olá</p>", "estes modelos não escrevem HTML"),
        ("{% p %}{{ step(flow) }}{% endp %}", "flows.j2:2: há um bloco dentro de um parágrafo"),
        ("{% p %}{{ flow.value }}{% endp %}", "flows.j2:2: o modelo não pôde ser executado"),
        ("{% p %}{{ 'x' ~ flow.value }}{% endp %}", "flows.j2:2: o modelo não pôde ser executado"),
        ("{% p %}{{ 'x' ~ flow }}{% endp %}", "x2,94 L/s"),
        ("{% table('') %}{{ row({'A': flow.value}) }}{% endtable %}", "a bare number"),
    ],
)
def test_only_blocks_and_traced_numbers_reach_a_page(tmp_path, body, words):
    assert words in written(tmp_path, body)
