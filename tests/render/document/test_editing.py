"""The pages say each thing once, and hide no finding."""

import re
from itertools import pairwise

import pytest

from memorial.render.document.blocks import Heading, Layout, Step, Table, every, texts_of
from memorial.render.document.inlines import plain
from memorial.trace import Status
from memorial.trace.notation import Text
from tests.support import CASES, PROJECTS, copy_project, frames_of

FOLDERS = [*sorted(CASES.glob("*/")), PROJECTS / "loteamento"]


@pytest.fixture(scope="module")
def cipoada():
    return frames_of(PROJECTS / "cipoada").document


@pytest.fixture(scope="module")
def village():
    return frames_of(PROJECTS / "vila-modelo").document


def of_kind(kind, *annexes):
    return [each for annex in annexes for each in every(annex.blocks) if isinstance(each, kind)]


def rows(table):
    return [[plain(cell.text).replace("\xa0", " ") for cell in row.cells] for row in table.rows]


def words(annex):
    texts = (text for block in every(annex.blocks) for text in texts_of(block))
    return "\n".join(map(plain, texts)).replace("\xa0", " ")


def checks_table(annex):
    return next(each for each in of_kind(Table, annex) if each.layout is Layout.CHECKS)


def assert_nothing_idle(document):
    for step in of_kind(Step, *document.annexes):
        if step.working:
            substitution = step.lines(Text(), lambda figure, _: figure)[0][-1]
            assert not re.fullmatch(r"[\d.,]+|m[áí][xn]\(([\d.,]+)(; \1)*\)", substitution)
    for annex in document.annexes:
        tables = [{*map(tuple, rows(table))} for table in of_kind(Table, annex) if table.is_recap]
        assert not any(later <= earlier for earlier, later in pairwise(tables))


def assert_no_finding_hidden(document):
    for annex in (each for each in document.annexes if each.checks):
        table, said = checks_table(annex), words(annex)
        assert sorted(id for row in table.rows for id in row.checks) == sorted(
            check.id for check in annex.checks
        )
        for check in (each for each in annex.checks if each.status is not Status.OK):
            criterion, *_, verdict = next(
                cells
                for row, cells in zip(table.rows, rows(table), strict=True)
                if check.id in row.checks
            )
            assert verdict.startswith(check.status.label)
            assert ", ".join(check.scope[1:]) in criterion
            assert check.note.replace("\xa0", " ") in said
            assert " ".join(check.justification.split()) in said


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda each: each.name)
def test_no_idle_step_no_repeated_table_and_no_hidden_finding(folder):
    document = frames_of(folder).document
    assert_nothing_idle(document)
    assert_no_finding_hidden(document)


def test_nor_in_the_whole_systems(cipoada, village):
    for document in (cipoada, village):
        assert_nothing_idle(document)
        assert_no_finding_hidden(document)


def test_a_copied_value_is_cited_where_its_original_is(village):
    network = next(each for each in village.annexes if each.unit.id == "rede")
    assert "Nível estático" not in [step.name for step in of_kind(Step, network)]
    assert re.search(r"Nest: nível estático, em m \(igual a Nmax, eq\. F\.\d+\)", words(network))
    assert "rede.Nest" in village.design.trace.values


def test_no_row_repeats_the_headings_of_the_horizons(cipoada):
    table = of_kind(Table, cipoada.annexes[0])[1]
    assert rows(table) == [["População de projeto", "P", "hab", "2.082", "2.538"]]
    assert "horizonte de projeto, em anos (Tabela A.2)" in words(cipoada.annexes[0])


def test_each_criterion_has_one_row_at_its_worst_case(cipoada):
    """The figures are the published memorial's."""
    listed = rows(checks_table(cipoada.annexes[1]))
    assert len(listed) == 6
    assert listed[1][:2] == [
        "Velocidade mínima, 10 anos, trecho 1 Também: 10 anos, trecho 2 (0,580 m/s).",
        "0,580 m/s",
    ]
    assert listed[2] == [
        "Velocidade máxima, 20 anos, trecho 1",
        "0,707 m/s",
        "≤ 1,50 m/s",
        "Atende",
    ]
    assert listed[3][:3] == ["Pressão de serviço, 20 anos, trecho 1", "43,62 mca", "≤ 60 mca"]


def test_the_worst_case_is_the_one_with_least_to_spare_not_the_greatest(tmp_path):
    weaker = "c: 140\n    elevatoria", "c: 140\n        pressao_admissivel: 45 mca\n    elevatoria"
    pinned = "- material: PVC\n", "- material: PVC\n        diametro_interno: 100 mm\n"
    wall = "comprimento: 1.803,40 m", "comprimento: 1.803,40 m\n        espessura: 5 mm"
    project = copy_project(PROJECTS / "cipoada", tmp_path, weaker, pinned, wall)
    listed = rows(checks_table(frames_of(project).document.annexes[1]))
    assert ["Pressão de serviço, 20 anos, trecho 2", "43,62 mca", "≤ 45 mca", "Atende"] in listed


def test_a_justified_case_does_not_cover_one_that_is_not(tmp_path):
    project = copy_project(PROJECTS / "cipoada", tmp_path)
    with (project / "projeto.yaml").open("a", encoding="utf-8") as spec:
        spec.write("justificativas:\n  aab.10.t1.velocidade_minima: Trecho curto.\n")
    listed = [row[0] for row in rows(checks_table(frames_of(project).document.annexes[1]))]
    assert listed[1:4] == [
        "Velocidade mínima, 10 anos, trecho 1",
        "Justificativa do projetista: Trecho curto.",
        "Velocidade mínima, 10 anos, trecho 2",
    ]


def test_a_justified_case_that_passes_does_not_take_the_place_of_a_tighter_one(tmp_path):
    project = copy_project(PROJECTS / "cipoada", tmp_path, ("ivel: 60 mca", "ivel: 44 mca"))
    with (project / "projeto.yaml").open("a", encoding="utf-8") as spec:
        spec.write("justificativas:\n  aab.10.t2.classe: Folgada.\n")
    listed = rows(checks_table(frames_of(project).document.annexes[1]))
    assert ["Pressão de serviço, 20 anos, trecho 1", "43,62 mca", "≤ 44 mca", "Atende"] in listed


def test_a_case_that_could_not_be_checked_does_not_hide_those_that_were(tmp_path):
    unrated = ("        pressao_admissivel: 60 mca\n", "")
    document = frames_of(copy_project(PROJECTS / "cipoada", tmp_path, unrated)).document
    unchecked, checked = (r for r in rows(checks_table(document.annexes[1])) if "serviço" in r[0])
    assert unchecked[3].startswith("Atenção")
    assert checked == ["Pressão de serviço, 20 anos, trecho 2", "43,62 mca", "≤ 60 mca", "Atende"]


def test_a_flow_that_is_worked_as_an_earlier_one_cites_that_step(village):
    assert "A conta já foi mostrada (eq. A.5), e dá 11,61 L/s" in words(village.annexes[0])
    assert "13,47 L/s, ou 48,49 m³/h (eq. A.5)" in words(village.annexes[4])


def test_one_table_of_margins_serves_both_horizons(cipoada):
    tables = of_kind(Table, cipoada.annexes[2])
    (table,) = (each for each in tables if "Folga de potência" in plain(each.caption))
    assert rows(table)[:2] == [
        ["Até 2 cv (adotada)", "10 anos", "50 %"],
        ["Acima de 2 até 5 cv (adotada)", "20 anos", "30 %"],
    ]


def test_an_estimate_that_a_study_replaced_gets_a_sentence(village):
    main, study = village.annexes[1], village.annexes[3]
    assert "substitui a estimativa do método simplificado, de 37,75 mca" in words(main)
    assert "Depressão do golpe" not in [plain(each.title) for each in of_kind(Heading, main)]
    assert not re.search("Golpe de aríete, |mínima com o golpe|Sobrepressão", words(main))
    assert {"aab.t1.c", "aab.T"} <= {step.value.id for step in of_kind(Step, study)}
