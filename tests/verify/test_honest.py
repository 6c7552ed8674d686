"""Nothing that we write contradicts itself, and a correction excuses only what it lists."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from fontTools.ttLib import TTFont

import memorial
from memorial.corrections import CORRECTIONS, Correction, corrections_after
from memorial.render.resources import FONTS
from memorial.review.attachments import read_attachments
from memorial.verify.calculator import key_in
from memorial.verify.consistency import self_contradictions
from memorial.verify.differences import differences
from memorial.verify.figures import strays
from memorial.verify.inputs import against_the_lines
from memorial.verify.sheets import read_sheets
from tests import calculator
from tests.support import CASES, PROJECTS, ROOT, copy_project, run, spawn
from tests.tender.kit import answers, build, covered_up, rewritten

VILA = ROOT / "tests" / "releases" / "0.1.0-6eee749" / "vila-modelo.pdf"


def trace_of(folder):
    return memorial.calculate(memorial.load(folder))


@pytest.mark.parametrize("folder", sorted(CASES.iterdir()), ids=lambda each: each.name)
def test_a_trace_agrees_with_itself_and_with_its_files(folder):
    trace = trace_of(folder)
    assert list(self_contradictions(trace)) == []
    files = {each.name: each.read_bytes() for each in folder.iterdir() if each.is_file()}
    assert list(against_the_lines(trace, files)) == []
    for value in trace["values"].values():
        for side in value["substitution"].split(" = ") if "substitution" in value else ():
            assert key_in(side) == pytest.approx(calculator.key_in(side), rel=1e-12)


@pytest.mark.parametrize("text", ["", "1 +", "2 3", "(1", "f(2)", "√(−1)", "1 / 0", "(" * 5000])
def test_what_is_no_calculation_has_no_result(text):
    assert key_in(text) != key_in(text)


@pytest.mark.parametrize("case", ["main-channel", "main-economic", "main-profile", "net-village"])
def test_a_later_release_will_find_every_figure_of_today_s_pages_in_the_trace(case, tmp_path):
    """If a template gains a figure of its own, list it in `verify/wording.py`."""
    assert run("build", CASES / case, "--out", tmp_path).code == 0
    trace = json.loads((tmp_path / "memorial.json").read_bytes())
    assert strays(read_sheets((tmp_path / "memorial.pdf").read_bytes()), trace) == []


def test_a_level_of_another_node_in_a_network_s_sheet():
    trace = json.loads(read_attachments(VILA)["memorial.json"])
    sheet = read_sheets(VILA.read_bytes())[53]
    swapped = [replace(run, text=run.text.replace("420,95", "421,92")) for run in sheet.runs]
    found = strays([replace(sheet, runs=tuple(swapped))], trace)
    assert {(each.figure, each.is_placed) for each in found} == {("421,92", True)}
    assert strays([sheet], trace) == []


@pytest.mark.parametrize(
    "name, words",
    [
        ("weak-pipe", "aab.t1.classe Pressão de serviço (AAB, trecho 1): “Atende” → “Não atende”"),
        ("weak-pipe", "Verificações que passam a “Não atende”: 1."),
        ("draft-weak-choice", "aab.t1.PN Pressão admissível (AAB, trecho 1): 60 mca → 100 mca"),
        ("draft-weak-choice", "a do PDF pode não bastar: classe."),
    ],
)
def test_an_honest_pdf_of_a_design_now_known_to_be_unsafe(name, words):
    """The case safe-summit by the first release, with class 12 pinned and as it chose."""
    ran = run("verify", Path(__file__).with_name("pdfs") / f"honest-{name}.pdf")
    assert (ran.code, answers(ran)) == (0, "SISI")
    assert words in " ".join(ran.out.split())
    assert "Ficavam de fora o ponto alto" in ran.out


def test_a_correction_accounts_for_what_it_lists_and_what_follows_from_that():
    old = trace_of(PROJECTS / "cipoada")
    new = json.loads(json.dumps(old))
    new["values"]["eeab.20.Pr"] |= {"value": 4.0, "text": "4,00"}
    new["checks"]["eeab.20.motor"] |= {"status": "fail"}
    assert [each.causes for each in differences(old, new, CORRECTIONS)] == [set(), set()]
    margin = Correction("Razão.", changes="Pr")
    found = {each.id: each.causes for each in differences(old, new, [margin])}
    assert found == {"eeab.20.motor": {margin}, "eeab.20.Pr": {margin}}


@pytest.mark.parametrize("id", ["aab.t1.PN", "aab.t1.e", "aab.t1.L"])
def test_no_correction_excuses_a_given_figure(id):
    new = trace_of(PROJECTS / "cipoada")
    old = json.loads(json.dumps(new))
    old["values"][id] |= {"value": 999.0, "text": "999"}
    assert [each.causes for each in differences(old, new, CORRECTIONS)] == [set()]


def test_which_corrections_a_pdf_lacks():
    assert corrections_after("0.1.0", None) == corrections_after("", None) == CORRECTIONS
    assert corrections_after("0.2.0", None) == CORRECTIONS[10:]
    assert corrections_after("0.1.0", len(CORRECTIONS)) == ()


def test_a_chart_is_not_measured_with_the_machine_s_own_liberation_sans(tmp_path, monkeypatch):
    """Which of several copies matplotlib finds first depends on the hash seed."""
    (fonts := tmp_path / "fonts").mkdir()
    with TTFont(FONTS / "LiberationSans-Regular.ttf") as wider:
        wider["head"].unitsPerEm //= 2
        wider.save(fonts / "LiberationSans-Regular.ttf")
    assert run("build", PROJECTS / "cipoada", "--format", "html", "--out", tmp_path / "a").code == 0
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setenv("MPLCONFIGDIR", str(tmp_path / "cache"))
    assert (
        spawn("build", PROJECTS / "cipoada", "--format", "html", "--out", tmp_path / "b").code == 0
    )
    assert len({(tmp_path / each / "memorial.html").read_bytes() for each in "ab"}) == 1


def test_a_firm_s_own_type_and_words_are_no_alteration(tmp_path):
    """Without the PDF's record of them, as the first release left it."""
    (house := tmp_path / "casa").mkdir()
    (house / "letra.css").write_text("* { font-family: 'Memorial Sans' !important; }")
    frame = (ROOT / "templates" / "frame.html.j2").read_text(encoding="utf-8")
    own = '<p>Recobrimento mínimo da tubulação: 0,93 m.</p><div class="stamps"'
    (house / "frame.html.j2").write_text(frame.replace('<div class="stamps"', own), "utf-8")
    remark = ("  horizontes:", "  observacoes: Água medida a 27℃.\n  horizontes:")
    project = copy_project(PROJECTS / "cipoada", tmp_path / "p", remark)
    pdf = build(project, "--templates", house) / "memorial.pdf"
    ran = run("verify", rewritten(pdf, tmp_path / "a.pdf", covered_up))
    assert (ran.code, answers(ran)) == (0, "SSII")
    assert re.findall(r"Página \d+: «(.+?)»", ran.out) == ["0,93 m"]
