"""`memorial diff`. Expected changes follow from the formulas in closed form."""

import json
import re

import pypdf
import pytest
from PIL import Image

from tests.support import CASES, PROJECTS, copy_project, edit, pdf_text, run

CIPOADA = PROJECTS / "cipoada"
GROWN = ("1708 hab", "3000 hab")
NEW_MAIN = """adutoras:
  aat:
    agua: tratada
    tipo: gravidade
    nivel_montante: 120 m
    cota_jusante: 100 m
    trechos:
      - material: PVC
        comprimento: 900 m
"""


def compared(old, new):
    ran = run("diff", old, new, "--json")
    assert (ran.code, ran.err) == (1, "")
    return json.loads(ran.out)


def revised(tmp_path, *edits, source=CIPOADA):
    return compared(source, copy_project(source, tmp_path, *edits))


def keys(diff):
    return [each["key"] for each in diff["inputs"]]


def by_id(diff, section):
    return {each["id"]: each for each in diff[section]}


def causes(diff, section, id):
    return {diff["inputs"][index]["key"] for index in by_id(diff, section)[id]["through"]}


def test_comments_and_spelling_are_no_difference(tmp_path):
    respelled = copy_project(
        CIPOADA,
        tmp_path,
        ("formato: 1", "# nota\n\nformato: 1"),
        ("1.803,40 m", "1,8034 km"),
        ("k1: 1,2", "k1: 1.20"),
    )
    ran = run("diff", CIPOADA, respelled)
    assert ran.code == 0
    assert ran.out.startswith("Nenhuma diferença")


def test_tells_inputs_then_decisions_and_checks_then_results(tmp_path):
    ran = run("diff", CIPOADA, copy_project(CIPOADA, tmp_path, GROWN))
    assert ran.code == 1
    marks = ["1.708 hab → 3.000 hab", "DN 100 → DN 150", "Atende → Não atende", "+75,6 %"]
    places = [ran.out.index(mark) for mark in marks]
    assert places == sorted(places)


def test_each_result_names_the_inputs_that_reach_it(tmp_path):
    diff = revised(tmp_path, ("k2: 1,5", "k2: 1,8"), ("93,68 m", "92,68 m"), ("65 %", "70 %"))
    assert by_id(diff, "results")["vazoes.20.Qmh"]["relative"] == pytest.approx(0.2)
    assert by_id(diff, "results")["aab.20.Hmt"]["change"] == pytest.approx(1)
    assert causes(diff, "results", "vazoes.20.Qmh") == {"demanda.k2"}
    assert causes(diff, "results", "aab.20.Hmt") == {"adutoras.aab.nivel_montante"}
    assert causes(diff, "results", "eeab.20.P") == {
        "adutoras.aab.nivel_montante",
        "adutoras.aab.elevatoria.rendimento",
    }
    assert "aab.20.Hf" not in by_id(diff, "results")


def test_a_changed_text_is_a_difference(tmp_path):
    diff = revised(tmp_path, ("origem: Captação", "origem: Açude"), ("10/06/2026", "01/07/2026"))
    assert [(each["old"], each["new"]) for each in diff["inputs"]] == [
        ("10/06/2026", "01/07/2026"),
        ("Captação", "Açude"),
    ]
    assert diff["results"] == []


def test_a_changed_formula_is_blamed_for_the_losses_and_not_for_the_diameter(tmp_path):
    diff = revised(tmp_path, GROWN, ("hazen-williams", "hazen-williams-epanet"))
    assert causes(diff, "results", "aab.20.t1.J") == {"populacao.inicial", "adutoras.aab.formula"}
    assert causes(diff, "decisions", "aab.t2.DN") == {"populacao.inicial"}


def test_a_changed_material_is_blamed_for_its_own_reach(tmp_path):
    diff = revised(
        tmp_path, ("material: PVC", "material: ferro fundido"), ("destino: ETA", "destino: RAP")
    )
    assert causes(diff, "results", "aab.t2.c") == {"adutoras.aab.trechos.2.material"}


def test_a_motor_taken_off_the_list_flips_the_choice(tmp_path):
    diff = revised(tmp_path, ("        - 3,5 cv\n", ""))
    (decision,) = diff["decisions"]
    assert (decision["old"], decision["new"], decision["through"]) == ("3,5 cv", "4 cv", [0])


def test_a_key_left_to_its_default_shows_that_default(tmp_path):
    (change,) = revised(tmp_path, ("  k1: 1,2\n", ""))["inputs"]
    assert (change["old"], change["new"]) == ("1,2", "1,2 (padrão)")


def test_a_unit_added_or_removed_is_one_change(tmp_path):
    added = revised(tmp_path, ("adutoras:\n", NEW_MAIN))
    removed = compared(tmp_path, CIPOADA)
    assert keys(added) == keys(removed) == ["adutoras.aat"]
    assert added["added"] == removed["removed"]
    assert {id.partition(".")[0] for id in added["added"]} == {"aat"}
    assert (added["inputs"][0]["old"], removed["inputs"][0]["new"]) == (None, None)
    assert "retirado" in run("diff", tmp_path, CIPOADA).out


def test_a_reach_put_in_the_middle_is_one_change(tmp_path):
    reach = "      - material: PVC\n"
    diff = revised(tmp_path, (reach, f"{reach}        comprimento: 200 m\n{reach}"))
    assert keys(diff) == ["adutoras.aab.trechos.2"]
    assert by_id(diff, "results")["aab.L"]["change"] == pytest.approx(200)
    assert all(each["through"] == [0] for each in diff["results"])
    assert "aab.t3.L" in compared(tmp_path, CIPOADA)["removed"]
    assert "mudaram de número" in run("diff", CIPOADA, tmp_path).out
    assert "mudaram de número" in run("diff", tmp_path, CIPOADA).out


def test_a_reach_put_at_the_end_renumbers_nothing(tmp_path):
    reach = "      - {material: PVC, comprimento: 200 m}\n    elevatoria:"
    ran = run("diff", CIPOADA, copy_project(CIPOADA, tmp_path, ("    elevatoria:", reach)))
    assert (ran.code, "mudaram de número" in ran.out) == (1, False)


def test_a_difference_keeps_the_decimals_of_exact_figures(tmp_path):
    changed = copy_project(CIPOADA, tmp_path, ("material: PVC", "material: ferro fundido"))
    assert re.search(r"18 → 0,58 +−17,42 ", run("diff", CIPOADA, changed).out)


def test_a_small_difference_is_written_in_decimals(tmp_path):
    # J goes with Q^1,85: 0,005675 × ((1710 / 1708)^1,85 − 1).
    assert (
        " +0,000012 " in run("diff", CIPOADA, copy_project(CIPOADA, tmp_path, ("1708", "1710"))).out
    )


def test_a_fitting_is_known_by_its_name(tmp_path):
    diff = revised(tmp_path, ("          crivo: 1\n", ""))
    assert keys(diff) == ["adutoras.aab.elevatoria.succao.pecas.crivo"]
    assert by_id(diff, "results")["aab.succao.SK"]["change"] == pytest.approx(-0.75)


def test_rows_of_a_table(tmp_path):
    source = CASES / "main-profile"
    survey = copy_project(source, tmp_path) / "perfil.csv"
    edit(survey, "\n30;", "\n25;125,00;124,00\n30;")
    edit(survey, "104,30", "104,10")
    inputs = compared(source, tmp_path)["inputs"]
    assert [(each["where"], each["old"]) for each in inputs] == [
        ("perfil.csv:5", None),
        ("perfil.csv:9", "104,30 m"),
    ]


def test_a_total_that_follows_a_choice_still_has_a_cause(tmp_path):
    diff = revised(tmp_path, ("k2: 1,5", "k2: 2"), source=CASES / "net-village")
    assert diff["decisions"]
    assert all(each["through"] == [0] for each in diff["results"] + diff["decisions"])


def test_errors_of_both_sides_come_together(tmp_path):
    broken = copy_project(CIPOADA, tmp_path / "a", ("16 h", "26 h"))
    ran = run("diff", broken, tmp_path / "b")
    assert (ran.code, ran.out) == (2, "")
    assert f"{broken}:\nprojeto.yaml:" in ran.err
    assert "não existe" in ran.err


def test_revision_note(tmp_path):
    title = ("titulo: Sistema", "titulo: <b>Novo</b> Sistema")
    note = tmp_path / "notas" / "nota.pdf"
    ran = run("diff", CIPOADA, copy_project(CIPOADA, tmp_path / "p", GROWN, title), "--out", note)
    assert ran.code == 1
    text = " ".join(pdf_text(note).split())
    for words in (
        "Nota de Revisão",
        "População inicial 1.708 hab 3.000 hab",
        "DN 100 DN 150",
        "não atende a todos os critérios",
        "População de projeto, 20 anos 2.538 hab 4.458 hab +1.920 +75,6 % [2]",
        "<b>Novo</b>",
        "Responsável técnico",
    ):
        assert words in text
    assert "aab." not in text
    assert "projeto.yaml" not in text


def test_the_sentences_of_a_note_s_conclusion_stand_apart(tmp_path):
    retitled = copy_project(CIPOADA, tmp_path / "p", ("titulo: Sistema", "titulo: Novo Sistema"))
    run("diff", CIPOADA, retitled, "--out", tmp_path / "nota.pdf")
    text = " ".join(pdf_text(tmp_path / "nota.pdf").split())
    assert "mudou. Nenhuma verificação mudou de situação. Nenhum resultado" in text


def test_a_note_has_the_logo_and_replaces_an_earlier_note(tmp_path):
    note, logo = tmp_path / "nota.pdf", ("  uf: CE", "  uf: CE\n  logotipo: marca.png")
    assert run("diff", CIPOADA, CIPOADA, "--out", note).code == 0
    assert "Não há diferença" in pdf_text(note)
    assert not pypdf.PdfReader(note).pages[0].images
    project = copy_project(CIPOADA, tmp_path / "p", logo)
    Image.new("RGB", (60, 40), "navy").save(project / "marca.png")
    assert run("diff", CIPOADA, project, "--out", note).code == 1
    assert pypdf.PdfReader(note).pages[0].images


@pytest.mark.parametrize(
    ("title", "ending"), [("Memorial de Cálculo", b""), ("Nota de Revisão", b"%/ByteRange\n")]
)
def test_the_note_spares_a_pdf_without_sources_and_a_signed_note(tmp_path, title, ending):
    pdf, writer = tmp_path / "entregue.pdf", pypdf.PdfWriter()
    writer.add_metadata({"/Title": title})
    writer.write(pdf)
    pdf.write_bytes(before := pdf.read_bytes() + ending)
    assert run("diff", CIPOADA, CIPOADA, "--out", pdf).code == 2
    assert pdf.read_bytes() == before


def test_the_note_overwrites_no_other_kind_of_file(tmp_path):
    (tmp_path / "nota.docx").write_bytes(b"keep")
    ran = run("diff", CIPOADA, CIPOADA, "--out", tmp_path / "nota.docx")
    assert ran.code == 2
    assert "um PDF" in ran.err
    assert (tmp_path / "nota.docx").read_bytes() == b"keep"
