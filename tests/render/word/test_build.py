"""`build --format docx`."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.render.word import firms, samples
from tests.render.word.reading import Docx, text
from tests.support import ROOT, run

WITHOUT_PANGO = (
    "import sys; sys.modules['weasyprint'] = None; from memorial.cli import main; main()"
)


@pytest.fixture
def project(tmp_path):
    return samples.project(tmp_path / "projeto")


@pytest.fixture
def firm(tmp_path):
    (folder := tmp_path / "modelos").mkdir()
    (folder / "timbrado.docx").write_bytes(firms.letterhead())
    return folder


def test_another_process_without_weasyprint_writes_the_same_bytes(project, firm, tmp_path):
    arguments = ["build", project, "--format", "docx", "--templates", firm]
    assert run(*arguments).code == 0
    command = [sys.executable, "-c", WITHOUT_PANGO, *arguments, "--out", tmp_path / "outra"]
    elsewhere = os.environ | {"TZ": "Asia/Tokyo", "PYTHONHASHSEED": "7"}
    ended = subprocess.run(command, capture_output=True, env=elsewhere, cwd=ROOT)
    assert (ended.returncode, ended.stderr) == (0, b"")
    first, second = (each / "memorial.docx" for each in (project / "saida", tmp_path / "outra"))
    assert first.read_bytes() == second.read_bytes()


def test_it_is_not_among_the_default_formats(cipoada):
    assert not list(cipoada.glob("*.docx"))


def test_the_build_follows_the_firms_file_and_not_words_lock(project, firm):
    arguments = "build", project, "--format", "docx", "--templates", firm
    run(*arguments)
    (firm / "~$mbrado.docx").write_bytes(b"\x03Ana")
    assert "Nada mudou" in run(*arguments).out
    (firm / "timbrado.docx").write_bytes(firms.letterhead("Outra Firma"))
    assert "Gravado" in run(*arguments).out
    word = Docx((project / "saida" / "memorial.docx").read_bytes())
    assert text(word.running("header")[1]) == "Outra Firma"


def test_a_folder_with_only_a_docx_leaves_the_pdfs_as_they_are(project, firm, tmp_path):
    assert run("build", project, "--format", "pdf").code == 0
    assert (
        run("build", project, "--format", "pdf", "--templates", firm, "--out", tmp_path).code == 0
    )
    ours = (project / "saida" / "memorial.pdf").read_bytes()
    assert (tmp_path / "memorial.pdf").read_bytes() == ours


def test_one_that_word_holds_open_is_named_and_left_alone(project, monkeypatch):
    (held := project / "saida" / "memorial.docx").parent.mkdir()
    held.write_bytes(b"aberto")
    real = Path.open

    def opened(path, mode="r", *arguments, **named):
        if path == held and mode != "rb":
            raise PermissionError(errno.EACCES, "held")
        return real(path, mode, *arguments, **named)

    monkeypatch.setattr(Path, "open", opened)
    ran = run("build", project, "--format", "docx")
    assert ran.code != 0
    assert "memorial.docx: está aberto em outro programa" in " ".join(ran.err.split())
    assert held.read_bytes() == b"aberto"
