"""`answers` reads the verdicts: intact, covers, trusted for each signature; recomputes, pages."""

import os
import random
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pypdf.annotations import FreeText, Link

from memorial.render.provenance import enclosures
from memorial.signing import pages
from memorial.version import VERSION
from tests.support import CASES, copy_project, design_of, edit, run, spawn
from tests.tender.kit import (
    ANNEX,
    PASSWORD,
    answers,
    build,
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
OTHER_EDITION = in_provenance(b'"edition":"', b'"edition":"x')
OTHER_SIMULATOR = in_provenance(b'"simulator":"', b'"simulator":"rthym-moc 0.0.1')
OTHER_MACHINE = in_provenance(b'"pango":"', b'"pango":"9')
HOUSE_STYLE = in_provenance(b'"house_templates":false', b'"house_templates":true')
PATCH = in_page(0, lambda data: data + b"\n1 1 1 rg 100 100 300 300 re f")
ALL_IS_A_BLOCK = in_provenance(b'_blocks":[', b'_blocks":[{"page":0,"box":[0,0,600,850]},')
_REPRINTS = {}


@pytest.fixture(autouse=True)
def each_project_reprinted_once(monkeypatch):
    real = pages.print_again

    def remembered(document, file):
        key = document.design.project.fingerprint, file
        if key not in _REPRINTS:
            _REPRINTS[key] = real(document, file)
        return _REPRINTS[key]

    monkeypatch.setattr(pages, "print_again", remembered)


def test_trust_is_never_yes_without_a_root(signed, root, tmp_path):
    ours = root.public(tmp_path / "raiz.cer", Encoding.DER)
    namesake = issue("Raiz de Teste").public(tmp_path / "outra.pem")
    bundle = tmp_path / "cadeia.p7b"
    bundle.write_bytes(pkcs7.serialize_certificates([root.certificate], Encoding.DER))
    for options, expected in [
        ((), (0, "SSISS")),
        (("--trust", namesake), (1, "SSNSS")),
        (("--trust", namesake, ours), (0, "SSSSS")),
        (("--trust", bundle), (0, "SSSSS")),
        (("--trust", tmp_path), (0, "SSSSS")),
        (("--trust", signed), (2, "")),
    ]:
        ran = run("verify", signed, *options)
        assert (ran.code, answers(ran)) == expected
        assert ran.out.endswith("O PDF confere.\n") == (expected[1] == "SSSSS")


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
    assert (ran.code, answers(ran)) == (1, "SNISN")
    assert "3 páginas, e os dados dão 2" in ran.out


def test_a_number_edited_after_signing(signed, tmp_path):
    ran = run("verify", rewritten(signed, tmp_path / "a.pdf", WRONG_FLOW, incremental=True))
    assert (ran.code, answers(ran)) == (1, "SNISN")


def test_a_number_edited_and_then_signed(unsigned, pfx, tmp_path):
    assert run("sign", rewritten(unsigned, tmp_path / "b.pdf", WRONG_FLOW), "--pfx", pfx).code == 0
    ran = run("verify", tmp_path / "b-assinado.pdf")
    assert (ran.code, answers(ran)) == (1, "SSISN")
    assert "Página 1: traz «2,49» onde os dados dão «2,94»" in ran.out


SPEC_EDITED = in_attachment("projeto.yaml", b"1708", b"1800")
TRACE_EDITED = in_attachment("memorial.json", b'"2,94"', b'"2,49"')
VALUE_EDITED = in_attachment("memorial.json", b'"value": 1708.0', b'"value": 1800.0')


def note(writer):
    writer.add_annotation(0, FreeText(text="9,99", rect=(100, 100, 200, 120)))


def bordered_link(writer):
    link = Link(rect=(100, 100, 200, 120), border=[0, 0, 20], target_page_index=0)
    writer.add_annotation(0, link)


def forged_digests(writer):
    in_provenance(b'"digests"', b'"outros"')(writer)


@pytest.mark.parametrize(
    "changes, expected, words",
    [
        ([], "SS", "não tem assinatura digital"),
        ([without_provenance], "SS", "O conteúdo confere"),
        ([in_page(0, lambda data: b"q\n" + data + b"\nQ")], "SS", "O conteúdo confere"),
        ([SPEC_EDITED], "NN", "«projeto.yaml» foi alterado"),
        ([SPEC_EDITED, forged_digests], "NN", "o anexado diz 1.708, e o recálculo dá 1.800"),
        ([SPEC_EDITED, OTHER_VERSION], "NI", "«projeto.yaml» foi alterado"),
        ([TRACE_EDITED, forged_digests], "NS", "o anexado diz 2,49, e o recálculo dá 2,94"),
        ([in_attachment("memorial.json", b'"values"', b"["), forged_digests], "NS", "ilegível"),
        ([WRONG_FLOW, without_provenance], "SN", "«2,49»"),
        ([PATCH], "SN", "o desenho difere"),
        ([note], "SN", "anotação"),
        ([bordered_link], "SN", "anotação"),
        ([lambda writer: writer.remove_page(1)], "SN", "os dados dão 2"),
        ([OTHER_VERSION], "SS", "O conteúdo confere"),
        ([OTHER_VERSION, WRONG_FLOW], "SI", "outra versão do memorial, a 0.0.1"),
        ([HOUSE_STYLE, WRONG_FLOW], "SI", "«2,49», que não sai dos dados"),
        ([OTHER_VERSION, VALUE_EDITED, forged_digests], "IS", "outra versão"),
        ([OTHER_EDITION, WRONG_FLOW], "SI", "outra versão"),
        ([OTHER_SIMULATOR, VALUE_EDITED, forged_digests], "IS", "que não há aqui"),
        ([OTHER_MACHINE, PATCH], "SI", "O texto de todas as páginas confere"),
        ([OTHER_MACHINE, WRONG_FLOW], "SN", "«2,49», que não sai dos dados"),
        ([in_provenance(b'"format":1', b'"format":2,"novo":[]')], "SS", "O conteúdo confere"),
    ],
)
def test_what_was_changed_in_an_unsigned_pdf(unsigned, tmp_path, changes, expected, words):
    ran = run("verify", rewritten(unsigned, tmp_path / "b.pdf", *changes))
    assert (ran.code, answers(ran), ran.err) == (int("N" in expected), expected, "")
    assert words in " ".join(ran.out.split())
    assert ("O PDF não foi confirmado" in ran.out) == (expected in ("SI", "IS"))
    assert "O PDF confere" not in ran.out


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
    assert (ran.code, answers(ran)) == (0, "SSISI")
    assert "Página 1: a marca de uma assinatura sai do espaço reservado" in ran.out


def test_a_file_that_is_not_attached_is_not_read_from_the_disk(unsigned, tmp_path, monkeypatch):
    (tmp_path / "local.png").write_bytes(picture())
    monkeypatch.chdir(tmp_path)
    cite = in_attachment("projeto.yaml", "marca/brasão.png".encode(), b"local.png")
    ran = run("verify", rewritten(unsigned, tmp_path / "b.pdf", cite, forged_digests))
    assert (ran.code, answers(ran)) == (1, "NI")
    assert "«local.png» não está anexado" in ran.out


def test_verify_leaves_nothing_behind(signed, tmp_path):
    home = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "TMPDIR"), str(tmp_path))
    inherited = {key: value for key, value in os.environ.items() if key != "MPLCONFIGDIR"}
    ran = spawn("verify", signed, env=inherited | home, cwd=tmp_path)
    assert (ran.code, answers(ran), ran.err) == (0, "SSISS", "")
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
    assert answers(ran)[:4] == "SSIS"
    assert design_of(tmp_path).project.spec.identity.revision == "1"


def test_nothing_to_extract(confidential, tmp_path):
    ran = run("verify", confidential, "--extract", tmp_path / "p")
    assert (ran.code, answers(ran)) == (2, "II")
    assert not (tmp_path / "p").exists()
