"""One figure altered, by a forger who mends the PDF's own record and then makes an excuse."""

import json
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

from memorial.review.attachments import read_attachments
from memorial.verify.consistency import self_contradictions
from tests.support import ROOT, run, write_project
from tests.tender.kit import (
    UPHILL,
    answers,
    build,
    covered_up,
    in_attachment,
    in_page,
    number_edited,
    provenance_edited,
    rewritten,
    without_provenance,
)

PDFS = Path(__file__).with_name("pdfs")
HONEST = PDFS / "honest-other-pango.pdf"
SEEDS = range(int(os.environ.get("FORGERY_SEEDS", 1)))


def claiming(**fields):
    return provenance_edited(lambda record: record.update(fields))


EXCUSES = {
    "none": claiming(),
    "older": claiming(version="0.0.9", corrections=None),
    "later": claiming(version="9.9.9"),
    "edition": claiming(edition="00000000"),
    "templates": claiming(house_templates=True),
    "simulator": claiming(simulator="rthym-moc 9.9 em win32"),
    "machine": claiming(engines={"pango": "99999"}),
    "all": claiming(version="0.0.9", corrections=0, house_templates=True, simulator="x"),
    "no record": without_provenance,
}
#: In the Liberation fonts, the glyphs of the digits and of the comma, kerned or not.
_DIGIT, _KERN = rb"001[3-9a-c]", rb"(?:>-?[\d.]+<)?"
ON_A_PAGE = re.compile(rb"(?:%b%b)+000f(?:%b%b)+" % (_DIGIT, _KERN, _KERN, _DIGIT))


def other_digit(text, chance):
    at = chance.choice([n for n, each in enumerate(text) if each.isdigit()])
    return text[:at] + chance.choice([d for d in "123456789" if d != text[at]]) + text[at + 1 :]


def of_a_page(pdf, chance):
    """Into a figure that the trace has nowhere."""
    trace = read_attachments(pdf)["memorial.json"].decode()
    pages = [page.get_contents().get_data() for page in PdfReader(pdf).pages]
    spots = [(n, found) for n, page in enumerate(pages) for found in ON_A_PAGE.finditer(page)]
    while True:
        index, found = chance.choice(spots)
        glyphs = re.findall(rb"00[0-9a-f]{2}", re.sub(rb">.*?<", b"", found[0]))
        forged = other_digit("".join(chr(int(each, 16) + 29) for each in glyphs), chance)
        if forged.rstrip("0") not in trace:
            drawn = b"".join(b"%04x" % (ord(each) - 29) for each in forged)
            edited = pages[index][: found.start()] + drawn + pages[index][found.end() :]
            return in_page(index, lambda _, edited=edited: edited)


def of_the_trace(pdf, chance):
    data = read_attachments(pdf)["memorial.json"]
    trace = json.loads(data)
    entries = [*trace["values"].values(), *trace["checks"].values(), *trace["spec"].values()]
    field = chance.choice(["value", "text", "both", "substitution", "comparison"])
    needed = field if field in ("substitution", "comparison") else "value"
    entry = chance.choice([each for each in entries if each.get(needed)])
    if field == "value":
        entry["value"] *= 1.1
    else:
        name = "text" if field == "both" else field
        entry[name] = other_digit(entry[name], chance)
    if field == "both" and "×" not in entry["text"]:
        entry["value"] = float(entry["text"].replace(".", "").replace(",", "."))
    return in_attachment("memorial.json", data, json.dumps(trace).encode())


def of_the_spec(pdf, chance):
    data = read_attachments(pdf)["projeto.yaml"]
    lines = data.decode().split("\n")
    at = chance.choice([n for n, line in enumerate(lines) if re.match(r"[^#]*: *\d[^#]*$", line)])
    key, _, figure = lines[at].partition(":")
    lines[at] = f"{key}:{other_digit(figure, chance)}"
    if key == "formato":
        return of_the_spec(pdf, chance)
    return in_attachment("projeto.yaml", data, "\n".join(lines).encode())


@pytest.fixture(params=["first release", "today"])
def honest(request):
    is_old = request.param == "first release"
    return HONEST if is_old else request.getfixturevalue("cipoada") / "anexo-c-eeab.pdf"


@pytest.mark.usefixtures("each_project_reprinted_once")
@pytest.mark.parametrize("excuse", EXCUSES)
def test_one_altered_figure_exits_1_under_any_excuse(honest, excuse, tmp_path, request):
    for seed in SEEDS:
        for alter in (of_a_page, of_the_trace, of_the_spec):
            change = alter(honest, random.Random(f"{request.node.name} {seed}"))
            forged = rewritten(honest, tmp_path / "a.pdf", change, covered_up, EXCUSES[excuse])
            ran = run("verify", forged)
            assert (ran.code, ran.out[-19:]) == (1, "O PDF não confere.\n"), (seed, alter, ran.out)


@pytest.mark.parametrize("excuse", EXCUSES)
def test_an_excuse_alone_is_no_contradiction(excuse, tmp_path):
    ran = run("verify", rewritten(HONEST, tmp_path / "a.pdf", covered_up, EXCUSES[excuse]))
    assert (ran.code, answers(ran)) == (0, "SSSI")


@pytest.mark.parametrize(
    "name, expected, words",
    [
        ("honest-other-pango", "SSSI", "Os números conferem"),
        ("altered-claims-templates", "SSNI", "«12,05»"),
        ("altered-claims-version", "SSNI", "«12,05»"),
        ("altered-trace", "NNNI", "eeab.20.motor: sai do recálculo, mas não está anexado"),
    ],
)
def test_four_annexes_of_the_first_release(name, expected, words):
    ran = run("verify", PDFS / f"{name}.pdf")
    assert (ran.code, answers(ran)) == (int("N" in expected), expected)
    assert words in ran.out
    assert "alterad" not in ran.out


@pytest.mark.parametrize(
    "page, old, new",
    [
        (1, "21,05", "17,14"),  # in a step, the head of the other horizon
        (0, "17,14", "21,05"),  # in a row that names its horizon
        (3, "3,12", "2,40"),  # a check's limit
        (3, "0,707", "0,580"),
    ],
)
def test_a_figure_of_the_trace_in_another_s_place(tmp_path, page, old, new):
    ran = run("verify", rewritten(HONEST, tmp_path / "a.pdf", number_edited(page, old, new)))
    assert (ran.code, answers(ran)) == (1, "SSNI")


def test_a_check_dropped_from_the_trace(tmp_path):
    data = read_attachments(HONEST)["memorial.json"]
    trace = json.loads(data)
    del trace["checks"]["aab.20.t1.classe"]
    dropped = in_attachment("memorial.json", data, json.dumps(trace).encode())
    ran = run("verify", rewritten(HONEST, tmp_path / "a.pdf", dropped, covered_up))
    assert (ran.code, answers(ran)) == (1, "SNSI")


def test_the_same_answer_under_ten_hash_seeds(cipoada):
    """One that is printed again, with its chart, and one whose faults are listed."""
    script = (
        "import sys; from tests.support import run;"
        "print(ascii([run('verify', each) for each in sys.argv[1:]]))"
    )
    pdfs = [cipoada / "anexo-a-vazoes.pdf", PDFS / "altered-trace.pdf"]
    command = [sys.executable, "-c", script, *pdfs]
    said = {
        subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": str(seed)}, cwd=ROOT)
        for seed in range(10)
    }
    assert len(said) == 1
    assert re.findall(rb"code=(\d)", said.pop()) == [b"0", b"1"]


@pytest.mark.parametrize(
    "id, fields",
    [
        ("aab.20.Hmt", {"formula": "Hg + Hf 12,05"}),
        ("aab.t1.PN", {"text": "90 × 10^"}),
        ("aab.20.Hmt", {"substitution": "9,32 + 11,73"}),
    ],
)
def test_a_false_figure_planted_in_the_trace(id, fields):
    trace = json.loads(read_attachments(HONEST)["memorial.json"])
    trace["values"][id] |= fields
    assert next(self_contradictions(trace)).startswith(f"{id}: ")


FALSE_VERDICT = "{{ check.status.label|styled(check.status.value) }}", "Atende"
ROW_LEFT_OUT = "in rows %}", "in rows if criterion.worst.status != 'fail' %}"


@pytest.mark.parametrize(
    "old, new, claim, expected",
    [
        ("", "", True, "SSSI"),
        (*FALSE_VERDICT, True, "SSNI"),
        (*ROW_LEFT_OUT, True, "SSII"),
        (*ROW_LEFT_OUT, False, "SSNI"),
    ],
)
def test_templates_that_hide_a_failure(tmp_path, old, new, claim, expected):
    (house := tmp_path / "casa").mkdir()
    checks = (ROOT / "templates" / "checks.j2").read_text(encoding="utf-8")
    assert old in checks
    (house / "checks.j2").write_text(checks.replace(old, new), encoding="utf-8")
    pdf = build(write_project(tmp_path, UPHILL), "--templates", house) / "anexo-a-a1.pdf"
    excuse = claiming(house_templates=claim, version="0.1.0")
    ran = run("verify", rewritten(pdf, tmp_path / "a.pdf", covered_up, excuse))
    assert answers(ran) == expected
    assert "N" in expected or "Atenção: o projeto não atende a tudo" in " ".join(ran.out.split())
