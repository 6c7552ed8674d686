"""The letterhead, and what a PDF says of itself and carries."""

import json
import subprocess

import pytest
from pypdf import PdfReader, PdfWriter

from memorial.problems import InputError
from memorial.review import attachments
from memorial.review.attachments import read_attachments
from tests.support import copy_project, design_of, pdf_text, program, run, write_project
from tests.tender.kit import ANNEX, FLOWS, answers, build


@pytest.fixture(params=["memorial.pdf", ANNEX, "signed"])
def pdf(request, built):
    return request.getfixturevalue("signed") if request.param == "signed" else built / request.param


def test_identification_and_description(pdf):
    reader = PdfReader(pdf, strict=True)
    xmp, info = reader.xmp_metadata, reader.metadata
    assert (xmp.pdfaid_part, xmp.pdfaid_conformance) == ("3", "U")
    assert xmp.dc_title == {"x-default": info.title}
    assert info.title.endswith(" – Teste")
    assert xmp.dc_creator == [info.author] == ["Pessoa de Teste"]
    assert xmp.pdf_producer == info.producer
    assert f"{info.creation_date:%d/%m/%Y}" == "02/07/2026"
    assert reader.root_object["/Lang"] == "pt-BR"
    assert len(reader.trailer["/ID"]) == 2


def test_output_intent_and_images(pdf):
    reader = PdfReader(pdf)
    (intent,) = reader.root_object["/OutputIntents"]
    assert intent["/S"] == "/GTS_PDFA1"
    assert intent["/DestOutputProfile"].get_data()[16:20] == b"RGB "
    for page in reader.pages:
        (logo,) = page.images
        assert logo.indirect_reference.get_object()["/Interpolate"].value is False
        assert all(each.get_object()["/F"] & 4 for each in page.annotations or ())  # printable


def test_only_our_fonts_all_embedded_with_unicode(pdf):
    listed = subprocess.run([program("pdffonts"), pdf], capture_output=True, text=True, check=True)
    rows = listed.stdout.splitlines()[2:]
    assert rows
    assert all("+Memorial-" in row and row.split()[-5:-2] == ["yes"] * 3 for row in rows)


def test_attachments_and_their_relationships(pdf, built):
    reader = PdfReader(pdf)
    assert {
        each.name: (each.associated_file_relationship, each.subtype)
        for each in reader.attachment_list
    } == {
        "projeto.yaml": ("/Source", "/application/yaml"),
        "brasão.png": ("/Source", "/image/png"),
        "memorial.json": ("/Data", "/application/json"),
    }
    associated = sorted(each.get_object()["/UF"] for each in reader.root_object["/AF"])
    assert associated == ["brasão.png", "memorial.json", "projeto.yaml"]
    found = read_attachments(pdf)
    assert found["memorial.json"] == (built / "memorial.json").read_bytes()
    assert found["projeto.yaml"] == (built.parent / "projeto.yaml").read_bytes()


def test_fit_for_a_portal(pdf):
    pages = PdfReader(pdf).pages
    assert pdf.stat().st_size / len(pages) < 200_000
    assert {(round(each.mediabox.width), round(each.mediabox.height)) for each in pages} == {
        (595, 842)
    }


def test_the_letterhead_is_printed(built):
    cover, *others = pdf_text(built / "memorial.pdf").split("\f")[:-1]
    for words in ("VILA MODELO", "Projetista Fictícia", "Pessoa de Teste", "10/06/2026"):
        assert words in cover
    assert all("Revisão 1 · 02/07/2026" in page for page in (cover, *others))
    assert "Consumo <b>revisto</b>" in others[0]
    whole = "".join([cover, *others])
    assert "Contagem feita casa a casa." in whole
    assert "MINUTA" not in whole
    assert "Assinado digitalmente" not in whole
    assert "/AcroForm" not in PdfReader(built / "memorial.pdf").root_object


def test_diff_reads_the_pdf(built, tmp_path):
    ran = run("diff", built / ANNEX, copy_project(built.parent, tmp_path, ("1708", "1800")))
    assert "1.708" in ran.out
    assert "1.800" in ran.out


def test_a_draft_is_marked_on_every_page_and_verifies(tmp_path):
    out = build(write_project(tmp_path, FLOWS), "--draft")
    for name in ("memorial.pdf", ANNEX):
        assert all("MINUTA" in page for page in pdf_text(out / name).split("\f")[:-1])
    assert "MINUTA" in (out / "memorial.html").read_text(encoding="utf-8")
    ran = run("verify", out / ANNEX)
    assert (ran.code, answers(ran)) == (0, "SSSS")
    assert "MINUTA" in ran.out


def test_no_sources_leaves_nothing_of_the_files(confidential):
    reader = PdfReader(confidential)
    assert read_attachments(confidential) == {}
    assert "/AF" not in reader.root_object
    assert reader.xmp_metadata.pdfaid_part == "3"
    record = json.loads(reader.root_object["/MemorialProvenance"].get_data())
    assert (record["sources"], record["digests"]) == ({}, {})


def test_long_and_odd_titles_leave_every_glyph_searchable(confidential):
    read = subprocess.run([program("pdftotext"), confidential, "-"], capture_output=True)
    assert read.stderr == b""
    assert "…".encode() in read.stdout


@pytest.mark.parametrize(
    "second, words",
    [("{numero: 0}", "já aparece na linha 5"), ("{numero: 1, data: 1/1/2026}", "é anterior")],
)
def test_revisions_are_distinct_and_in_order(tmp_path, second, words):
    revisions = f"  revisoes:\n    - {{numero: 0, data: 1/2/2026}}\n    - {second}\n"
    ran = run("check", write_project(tmp_path, revisions + FLOWS))
    assert ran.code == 2
    assert ran.err.startswith("projeto.yaml:6: ")
    assert words in ran.err


@pytest.mark.parametrize("date, issued", [("1/2/2026", "None"), ("5/3/2026", "2026-03-05")])
def test_an_undated_revision_does_not_take_the_date_of_an_older_one(tmp_path, date, issued):
    dates = f"  data: {date}\n  revisoes: [{{numero: 0, data: 1/2/2026}}, {{numero: 1}}]\n"
    project = design_of(write_project(tmp_path, dates + FLOWS)).project
    assert str(project.spec.identity.issued) == issued


def with_attachments(file, *attached, password=None):
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    for name, content in attached:
        writer.add_attachment(name, content)
    if password:
        writer.encrypt(password)
    writer.write(file)
    return file


def test_attachments_beyond_the_limits_are_refused(tmp_path, monkeypatch):
    many = with_attachments(tmp_path / "a.pdf", *((f"{n}.csv", b"1") for n in range(501)))
    with pytest.raises(InputError, match="limite de 500"):
        read_attachments(many)
    monkeypatch.setattr(attachments, "LARGEST_TOTAL", 100)
    with pytest.raises(InputError, match="ao todo"):
        read_attachments(with_attachments(tmp_path / "b.pdf", ("a", b"1" * 60), ("b", b"1" * 60)))


def test_an_attachment_that_unpacks_beyond_the_limit_is_refused(tmp_path):
    writer = PdfWriter()
    file = writer.add_attachment("a.csv", bytes(76_000_000)).pdf_object["/EF"]
    file.update(dict.fromkeys(file, writer._add_object(file["/F"].flate_encode(1))))
    writer.compress_identical_objects()
    writer.write(tmp_path / "a.pdf")
    assert (tmp_path / "a.pdf").stat().st_size < 1_000_000
    with pytest.raises(InputError, match="75 MB"):
        read_attachments(tmp_path / "a.pdf")


def test_what_is_no_readable_pdf_is_refused(built, tmp_path):
    (tmp_path / "cut.pdf").write_bytes((built / ANNEX).read_bytes()[:5000])
    for file, words in {
        tmp_path / "none.pdf": "não existe",
        tmp_path: "é uma pasta",
        built / "memorial.json": "não é um PDF",
        tmp_path / "cut.pdf": "danificado",
        with_attachments(tmp_path / "locked.pdf", password="x"): "senha",
        with_attachments(tmp_path / "twice.pdf", ("a", b"1"), ("a", b"2")): "dois arquivos",
    }.items():
        ran = run("verify", file)
        assert (ran.code, ran.out) == (2, "")
        assert words in ran.err
