"""Traces that come as files: built ones, damaged ones, and ones thousands of steps deep."""

import json
import sys
from decimal import Decimal

import pypdf
import pytest

from memorial.formulas.arguments import Metres
from memorial.problems import Location
from memorial.review.audit import Verdict, audit_claims
from memorial.review.claims import Claim
from memorial.trace import Quantity, Sheet, Source, Trace, formula
from tests.support import CASES, copy_project, run

SMALL = CASES / "main-friction"
DEEP = 3 * sys.getrecursionlimit()


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saida")
    assert run("build", SMALL, "--format", "pdf,json", "--out", folder).code == 0
    return folder


def written(path, trace):
    path.write_text(json.dumps(trace, sort_keys=True), encoding="utf-8")
    return path


def chain(start, length=DEEP):
    """Only the fields that every trace has. Each value is the one before it, plus 1."""
    values = {"u.x0": {"kind": "input", "value": start, "text": str(start), "file": "p", "line": 1}}
    for n in range(1, length + 1):
        figures = {"value": start + n, "text": str(start + n)}
        values[f"u.x{n}"] = {"kind": "formula", **figures, "depends": [f"u.x{n - 1}"]}
    return {"format": 1, "values": values, "checks": {}}


@pytest.mark.parametrize("name", ["memorial.json", "memorial.pdf", "."])
def test_a_built_file_stands_for_its_project(built, tmp_path, name):
    other = copy_project(SMALL, tmp_path, ("colebrook", "swamee-jain"))
    assert run("diff", built / name, SMALL).code == 0
    assert run("diff", built / name, other).out == run("diff", SMALL, other).out


def test_the_json_ties_inputs_to_the_keys_of_the_spec(built):
    trace = json.loads((built / "memorial.json").read_text(encoding="utf-8"))
    assert trace["spec"]["adutoras.aat.formula"]["text"] == "colebrook"
    assert trace["values"]["aat.t1.L"]["key"] == "adutoras.aat.trechos.1.comprimento"
    for value in trace["values"].values():
        if value["kind"] == "input":
            typed = trace["spec"][value["key"]]
            assert (typed["value"], typed["line"]) == (value["value"], value["line"])


def test_the_revision_note_does_not_overwrite_a_memorial(built):
    before = (built / "memorial.pdf").read_bytes()
    ran = run("diff", SMALL, SMALL, "--out", built / "memorial.pdf")
    assert ran.code == 2
    assert "apagaria" in ran.err
    assert (built / "memorial.pdf").read_bytes() == before


def test_a_pdf_without_the_trace(tmp_path):
    writer = pypdf.PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write(tmp_path / "outro.pdf")
    ran = run("diff", tmp_path / "outro.pdf", SMALL)
    assert ran.code == 2
    assert "--no-sources" in ran.err


def spoiled(**fields):
    trace = chain(0, 1)
    trace["values"]["u.x1"] |= fields
    return json.dumps(trace)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('{"format": 1, "val', "incompleto"),
        ("[1, 2]", "não é um memorial.json"),
        ('{"format": 2, "values": {}}', "Atualize"),
        ('{"format": 1, "values": []}', "inválido"),
        (spoiled(value="1"), "u.x1"),
        (spoiled(value=float("nan")), "u.x1"),
        (spoiled(scope="AAB"), "u.x1"),
        (spoiled(depends=["u.x9"]), "não traz um valor"),
        (spoiled(depends=["u.x1"]), "de si mesmos"),
    ],
    ids=range(9),
)
def test_a_damaged_json(tmp_path, text, said):
    (tmp_path / "m.json").write_text(text, encoding="utf-8")
    ran = run("explain", tmp_path / "m.json", "u.x1")
    assert (ran.code, ran.out) == (2, "")
    assert said in ran.err


def test_control_characters_do_not_reach_the_terminal(tmp_path):
    (tmp_path / "m.json").write_text(spoiled(description="um\rdois\x07"), encoding="utf-8")
    assert "u.x1 = 1  um dois\n" in run("explain", tmp_path / "m.json", "u.x1").out


def test_explains_a_deep_chain_within_the_screen(tmp_path):
    out = run("explain", written(tmp_path / "m.json", chain(0)), f"u.x{DEEP}").out
    assert "u.x0 = 0  [p:1]" in out
    assert max(map(len, out.splitlines())) < 100


def test_compares_deep_chains(tmp_path):
    sides = (written(tmp_path / f"{start}.json", chain(start)) for start in (0, 5))
    diff = json.loads(run("diff", *sides, "--json").out)
    assert [each["ids"] for each in diff["inputs"]] == [["u.x0"]]
    assert [(each["change"], each["through"]) for each in diff["results"]] == [(5, [0])] * DEEP


def test_a_long_report_is_cut_and_says_so(tmp_path):
    out = run("diff", *(written(tmp_path / f"{n}.json", chain(n, 500)) for n in (0, 5))).out
    assert "… e mais 300. A lista completa sai com --json." in out


def test_audits_a_deep_chain():
    @formula("x", "Cota", unit="m", source=Source("teste"))
    def step(x: Metres):
        return x + 1

    sheet, where = Sheet(Trace(), "u", "U"), Location("t.csv", 1)
    first = last = sheet.take(Quantity("x", "Cota", "m").given(0, where))
    for n in range(DEEP):
        last = sheet.part(f"p{n}").compute(step, x=last)
    claims = [Claim(first, Decimal("5.0"), "m", where), Claim(last, Decimal(DEEP + 5), "m", where)]
    verdicts = [each.verdict for each in audit_claims(sheet.trace, claims).findings]
    assert verdicts == [Verdict.FIRST, Verdict.INHERITED]
