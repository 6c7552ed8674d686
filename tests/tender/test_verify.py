"""`answers` reads the verdicts: three for each signature, then the four of the content."""

import os
import random
from pathlib import Path
from types import SimpleNamespace

import pytest
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pypdf.annotations import FreeText, Link
from pypdf.generic import DictionaryObject, NameObject

from memorial.render.pdf.printing import Printing
from memorial.render.pdf.provenance import enclosures
from memorial.render.workers import InPlace
from memorial.verify.extract import extract_project
from memorial.version import VERSION
from tests.support import CASES, copy_project, design_of, edit, frames_of, run, spawn
from tests.tender.kit import (
    ANNEX,
    PASSWORD,
    answers,
    build,
    covered_up,
    in_attachment,
    in_page,
    in_provenance,
    issue,
    number_edited,
    picture,
    rewritten,
    without_provenance,
)

WRONG_FLOW = number_edited(0, "2,94", "2,49")
OTHER_VERSION = in_provenance(f'"version":"{VERSION}"'.encode(), b'"version":"0.0.1"')
LATER_VERSION = in_provenance(f'"version":"{VERSION}"'.encode(), b'"version":"9.0.0"')
OTHER_EDITION = in_provenance(b'"edition":"', b'"edition":"x')
OTHER_SIMULATOR = in_provenance(b'"simulator":"', b'"simulator":"rthym-moc 0.0.1')
OTHER_MACHINE = in_provenance(b'"pango":"', b'"pango":"9')
HOUSE_STYLE = in_provenance(b'"house_templates":false', b'"house_templates":true')
PATCH = in_page(0, lambda data: data + b"\n1 1 1 rg 100 100 300 300 re f")
ALL_IS_A_BLOCK = in_provenance(b'_blocks":[', b'_blocks":[{"page":0,"box":[0,0,600,850]},')
pytestmark = pytest.mark.usefixtures("each_project_reprinted_once")


def test_trust_is_never_yes_without_a_root(signed, root, tmp_path):
    ours = root.public(tmp_path / "raiz.cer", Encoding.DER)
    namesake = issue("Raiz de Teste").public(tmp_path / "outra.pem")
    bundle = tmp_path / "cadeia.p7b"
    bundle.write_bytes(pkcs7.serialize_certificates([root.certificate], Encoding.DER))
    for options, expected in [
        ((), (0, "SSISSSS")),
        (("--trust", namesake), (1, "SSNSSSS")),
        (("--trust", namesake, ours), (0, "SSSSSSS")),
        (("--trust", bundle), (0, "SSSSSSS")),
        (("--trust", tmp_path), (0, "SSSSSSS")),
        (("--trust", signed), (2, "")),
    ]:
        ran = run("verify", signed, *options)
        assert (ran.code, answers(ran)) == expected
        assert ran.out.endswith("O PDF confere.\n") == (expected[1] == "SSSSSSS")


def test_a_flipped_byte_anywhere_is_caught(signed, root, tmp_path):
    data, chance = signed.read_bytes(), random.Random(4)
    hole = range(data.rindex(b"/Contents <") + 10, data.index(b">", data.rindex(b"/Contents <")))
    places = [*chance.sample(range(len(data)), 4), *range(len(data) - 4, hole.stop, -199)]
    for place in [*(each for each in places if each not in hole), hole.start + 2001]:
        spoiled = bytearray(data)
        spoiled[place] ^= 1
        (tmp_path / "a.pdf").write_bytes(spoiled)
        ran = run("verify", tmp_path / "a.pdf", "--trust", root.public(tmp_path / "raiz.pem"))
        assert ran.code == 1, place


def test_a_page_appended_after_signing(signed, tmp_path):
    file = rewritten(signed, tmp_path / "a.pdf", lambda pdf: pdf.add_blank_page(), incremental=True)
    ran = run("verify", file)
    assert (ran.code, answers(ran)) == (1, "SNISSIN")
    assert "3 páginas, e os dados dão 2" in ran.out


def test_a_number_edited_after_signing(signed, tmp_path):
    ran = run("verify", rewritten(signed, tmp_path / "a.pdf", WRONG_FLOW, incremental=True))
    assert (ran.code, answers(ran)) == (1, "SNISSNN")


def test_a_number_edited_and_then_signed(unsigned, pfx, tmp_path):
    assert run("sign", rewritten(unsigned, tmp_path / "b.pdf", WRONG_FLOW), "--pfx", pfx).code == 0
    ran = run("verify", tmp_path / "b-assinado.pdf")
    assert (ran.code, answers(ran)) == (1, "SSISSNN")
    assert "Página 1: traz «2,49» onde os dados dão «2,94»" in ran.out


SPEC_EDITED = in_attachment("projeto.yaml", b"1708", b"1800")
TRACE_EDITED = in_attachment("memorial.json", b'"2,94"', b'"2,49"')
VALUE_EDITED = in_attachment("memorial.json", b'"value": 1708.0', b'"value": 1800.0')
NOTE_EDITED = in_attachment("memorial.json", "População inicial".encode(), "População".encode())
NEW_KEY = in_attachment("projeto.yaml", b"100 L/hab.dia\n", b"100 L/hab.dia\nnovidade: sim\n")
WORD_EDITED = number_edited(0, "projeto", "projete")
NEW_CHECK = in_attachment("memorial.json", b'"checks": {', b'"checks": {"a.b": {"status": "ok"}')
RECORD_EDITED = in_provenance(b'"2,94"', b'"2,49"')


def note(writer):
    writer.add_annotation(0, FreeText(text="9,99", rect=(100, 100, 200, 120)))


def layered(writer):
    writer.root_object[NameObject("/OCProperties")] = DictionaryObject()


def bordered_link(writer):
    link = Link(rect=(100, 100, 200, 120), border=[0, 0, 20], target_page_index=0)
    writer.add_annotation(0, link)


def nudged(writer):
    """As another machine's rounding might leave it."""
    in_page(0, lambda data: data.replace(b"0.75 0 0 0.75 0 0 cm", b"0.75 0 0 0.75 0.05 0 cm"))(
        writer
    )


def newer(writer):
    in_provenance(b'"corrections":', b'"corrections":9')(writer)


@pytest.mark.parametrize(
    "changes, expected, words",
    [
        ([], "SSSS", "O PDF confere com os dados que traz. Sem assinatura"),
        ([without_provenance], "SSSS", "O PDF confere com"),
        ([in_page(0, lambda data: b"q\n" + data + b"\nQ")], "SSSS", "O PDF confere com"),
        ([OTHER_MACHINE, nudged, covered_up], "SSSS", "O PDF confere com"),
        ([OTHER_EDITION], "SSSS", "O PDF confere com"),
        ([OTHER_SIMULATOR], "SSSS", "O PDF confere com"),
        ([in_provenance(b'"format":1', b'"format":2,"novo":[]')], "SSSS", "O PDF confere com"),
        ([OTHER_VERSION], "SSSI", "Os números conferem"),
        ([HOUSE_STYLE], "SSSI", "modelos próprios"),
        ([OTHER_EDITION, WORD_EDITED, covered_up], "SSSI", "outra edição"),
        ([OTHER_MACHINE, PATCH, covered_up], "SSSI", "o texto é o mesmo, mas o desenho difere"),
        ([newer, LATER_VERSION, NEW_KEY, covered_up], "IISI", "Atualize o programa"),
        ([LATER_VERSION, NEW_CHECK, covered_up], "SISI", "Atualize o programa"),
        ([NEW_CHECK, OTHER_EDITION, covered_up], "SNSS", "não sai do recálculo"),
        ([SPEC_EDITED], "NNSN", "«projeto.yaml» foi alterado"),
        ([SPEC_EDITED, covered_up], "NNSN", "traz 1.800 hab, e o cálculo anexado usou 1.708 hab"),
        ([SPEC_EDITED, NEW_KEY, LATER_VERSION, covered_up], "NISI", "não traz 1.708 hab"),
        ([NEW_KEY, covered_up], "INSI", "não aceita o projeto"),
        ([TRACE_EDITED, covered_up], "NSSS", "mas está escrito 2,49"),
        ([VALUE_EDITED, OTHER_SIMULATOR, covered_up], "NNSS", "vale 1.800"),
        ([NOTE_EDITED, covered_up], "SNSS", "na descrição, o anexado diz"),
        ([in_attachment("memorial.json", b'"values"', b"["), covered_up], "NIII", "ilegível"),
        ([WRONG_FLOW, without_provenance], "SSNI", "«2,49»"),
        ([WRONG_FLOW, OTHER_MACHINE, covered_up], "SSNN", "traz «2,49» onde os dados dão «2,94»"),
        ([WRONG_FLOW, HOUSE_STYLE, covered_up], "SSNI", "«2,49»"),
        ([WRONG_FLOW, RECORD_EDITED, OTHER_VERSION], "SSNN", "foi impresso como 2,49"),
        ([WORD_EDITED, OTHER_VERSION], "SSSN", "Página 1: não é mais a que foi gerada"),
        ([PATCH], "SSSN", "o desenho difere"),
        ([PATCH, OTHER_MACHINE], "SSSN", "não é mais a que foi gerada"),
        ([layered], "SSSN", "camadas"),
        ([NEW_KEY, OTHER_VERSION, covered_up], "INSI", "não aceita o projeto"),
        ([in_provenance(b'"sources"', b'"outros"')], "NISI", "mas não o projeto"),
        ([note], "SSSN", "anotação"),
        ([note, OTHER_VERSION], "SSSN", "anotação"),
        ([bordered_link], "SSSN", "anotação"),
        ([lambda writer: writer.remove_page(1)], "SSSN", "os dados dão 2"),
        ([lambda writer: writer.remove_page(1), HOUSE_STYLE], "SSSN", "foi gerado com 2"),
    ],
)
def test_what_was_changed_in_an_unsigned_pdf(unsigned, tmp_path, changes, expected, words):
    ran = run("verify", rewritten(unsigned, tmp_path / "b.pdf", *changes))
    assert (ran.code, answers(ran), ran.err) == (int("N" in expected), expected, "")
    assert words in " ".join(ran.out.split())
    assert ("O PDF confere" in ran.out) == (expected == "SSSS")
    assert "N" in expected or "alterad" not in ran.out


@pytest.mark.parametrize("changes, code", [([], 0), ([OTHER_VERSION], 1), ([PATCH], 1)])
def test_strict_lets_nothing_be_undetermined(unsigned, tmp_path, changes, code):
    assert run("verify", rewritten(unsigned, tmp_path / "b.pdf", *changes), "--strict").code == code


def test_strict_wants_a_signer_to_be_trusted(signed, root, tmp_path):
    assert run("verify", signed, "--strict").code == 1
    assert run("verify", signed, "--strict", "--trust", root.public(tmp_path / "r.pem")).code == 0


def test_fonts_packed_by_another_library_change_nothing(built, tmp_path, monkeypatch):
    """Without HarfBuzz's subsetter WeasyPrint uses fontTools': other bytes, the same letters."""
    with monkeypatch.context() as other:
        for module in ("weasyprint.pdf.fonts", "weasyprint.text.ffi"):
            other.setattr(f"{module}.harfbuzz_subset", None)
        theirs = Printing(frames_of(built.parent), InPlace(), attach_sources=True).files()[ANNEX]
    assert theirs != (built / ANNEX).read_bytes()
    (tmp_path / "a.pdf").write_bytes(theirs)
    ran = run("verify", tmp_path / "a.pdf", "--strict")
    assert (ran.code, answers(ran)) == (0, "SSSS")


@pytest.mark.parametrize("changes", [[], [ALL_IS_A_BLOCK]])
def test_a_signature_made_elsewhere(unsigned, pfx, tmp_path, changes):
    unsigned = rewritten(unsigned, tmp_path / "c.pdf", *changes)
    signer = signers.SimpleSigner.load_pkcs12(pfx, passphrase=PASSWORD.encode())
    field = fields.SigFieldSpec("Outra", box=(100, 400, 300, 450))
    with unsigned.open("rb") as file:
        metadata, writer = signers.PdfSignatureMetadata("Outra"), IncrementalPdfFileWriter(file)
        signed = signers.sign_pdf(writer, metadata, signer, new_field_spec=field)
    (tmp_path / "b.pdf").write_bytes(signed.getvalue())
    ran = run("verify", tmp_path / "b.pdf")
    assert (ran.code, answers(ran)) == (0, "SSISSSI")
    assert "Página 1: a marca de uma assinatura sai do espaço reservado" in ran.out


def test_a_file_that_is_not_attached_is_not_read_from_the_disk(unsigned, tmp_path, monkeypatch):
    (tmp_path / "local.png").write_bytes(picture())
    monkeypatch.chdir(tmp_path)
    cite = in_attachment("projeto.yaml", "marca/brasão.png".encode(), b"local.png")
    ran = run("verify", rewritten(unsigned, tmp_path / "b.pdf", cite, covered_up))
    assert (ran.code, answers(ran)) == (1, "INSI")
    assert "«local.png» não está anexado" in ran.out


def test_verify_leaves_nothing_behind(signed, tmp_path):
    home = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "TMPDIR"), str(tmp_path))
    inherited = {key: value for key, value in os.environ.items() if key != "MPLCONFIGDIR"}
    ran = spawn("verify", signed, env=inherited | home, cwd=tmp_path)
    assert (ran.code, answers(ran), ran.err) == (0, "SSISSSS", "")
    assert not list(tmp_path.iterdir())


def test_the_extracted_project_builds_the_same_pdf(signed, built, tmp_path):
    assert run("verify", signed, "--extract", tmp_path / "p").code == 0
    assert (build(tmp_path / "p") / ANNEX).read_bytes() == (built / ANNEX).read_bytes()
    edit(tmp_path / "p" / "projeto.yaml", "1708", "1800")
    again = run("verify", signed, "--extract", tmp_path / "p")
    assert again.code == 2
    assert "1800" in (tmp_path / "p" / "projeto.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize("cited", ["../fora.png", "{outside}", "..\\..\\fora.png", "nul.png"])
def test_a_path_out_of_the_folder_is_brought_inside(built, unsigned, tmp_path, cited):
    cited, inside = cited.format(outside=tmp_path / "fora.png"), "marca/brasão.png".encode()
    changes = (
        in_attachment("projeto.yaml", inside, cited.encode()),
        in_provenance(inside, cited.replace("\\", "\\\\").encode()),
    )
    folder = tmp_path / "a" / "b"
    ran = run("verify", rewritten(unsigned, tmp_path / "b.pdf", *changes), "--extract", folder)
    assert "passa a citar" in ran.out
    assert {each.parent for each in tmp_path.rglob("*.png")} == {folder}
    assert design_of(folder).project.fingerprint == design_of(built.parent).project.fingerprint


def test_names_that_windows_takes_for_one_are_extracted_apart(tmp_path):
    sources = {
        "projeto.yaml": b"a: perfil.csv\nb: Perfil.csv",
        "perfil.csv": b"1",
        "Perfil.csv": b"2",
    }
    extract_project(SimpleNamespace(sources=sources, spec_name="projeto.yaml"), tmp_path)
    assert (tmp_path / "projeto.yaml").read_bytes() == b"a: perfil.csv\nb: Perfil-2.csv"
    assert (tmp_path / "Perfil-2.csv").read_bytes() == b"2"


def test_tables_are_attached_as_they_are_under_distinct_plain_names(tmp_path):
    cite = ("perfil.csv", "../levantamento/Memorial.json")
    project = copy_project(CASES / "main-profile", tmp_path / "p")
    spec = project / "projeto.yaml"
    spec.write_text(spec.read_text(encoding="utf-8").replace(*cite), encoding="utf-8")
    (tmp_path / "levantamento").mkdir()
    survey = (project / cite[0]).rename(project / cite[1]).read_bytes()
    attached = {each.name: each for each in enclosures(design_of(project))}
    assert list(attached) == ["projeto.yaml", "memorial.json", "Memorial-2.json"]
    assert attached["Memorial-2.json"].content == survey


def test_a_pdf_of_the_first_release_still_verifies_and_extracts(tmp_path):
    """The file was signed with a throwaway certificate. It must never be generated again."""
    ran = run("verify", Path(__file__).with_name("first-release.pdf"), "--extract", tmp_path)
    assert ran.code == 0
    assert answers(ran) == "SSISSSI"
    assert design_of(tmp_path).project.spec.identity.revision == "1"


def test_nothing_to_extract(confidential, tmp_path):
    ran = run("verify", confidential, "--extract", tmp_path / "p")
    assert (ran.code, answers(ran)) == (2, "IIII")
    assert not (tmp_path / "p").exists()
