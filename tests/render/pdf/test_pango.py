"""What is said when Pango doesn't load. The errors are worded as cffi words them."""

import os
import sys

import pytest

from memorial.render.pdf import pango, pango_dlls, press
from memorial.render.pdf.pango_dlls import VARIABLE

NOT_FOUND = OSError(
    "cannot load library 'libgobject-2.0-0': error 0x7e.  Additionally, "
    "ctypes.util.find_library() did not manage to locate a library called 'libgobject-2.0-0'"
)
TESSERACT = r"C:\Program Files\Tesseract-OCR\libgobject-2.0-0.dll"
ROUTE = "«MSYS2 UCRT64» e rode pacman -S mingw-w64-ucrt-x86_64-pango"


def install(folder, *others):
    folder.mkdir(parents=True)
    for name in ("libpangoft2-1.0-0.dll", *others):
        (folder / name).touch()
    return folder


@pytest.fixture
def usual(tmp_path, monkeypatch):
    """Windows, and its usual folders for Pango, which don't exist yet."""
    folders = [tmp_path / "msys64" / each / "bin" for each in ("ucrt64", "mingw64")]
    monkeypatch.setattr(pango, "_ON_WINDOWS", True)
    monkeypatch.setattr(pango_dlls, "USUAL", tuple(map(str, folders)))
    monkeypatch.delenv(VARIABLE, raising=False)
    return folders


def told(error):
    def fail():
        raise error

    with pytest.MonkeyPatch.context() as patch, pytest.raises(press.PdfUnavailable) as raised:
        patch.setattr(press, "load_weasyprint", fail)
        press.Press("")
    return str(raised.value)


def test_a_missing_pango(usual, monkeypatch):
    said = told(NOT_FOUND)
    assert "falta a biblioteca Pango" in said and ROUTE in said and "conflito" not in said
    monkeypatch.setenv(VARIABLE, r"D:\gtk\bin")
    assert r"D:\gtk\bin, onde não há Pango" in told(NOT_FOUND)


@pytest.mark.parametrize(
    "error",
    [
        *(OSError(f"cannot load library '{TESSERACT}': error 0x{n}") for n in ("7e", "7f", "c1")),
        AttributeError(f"function/symbol 'f' not found in library '{TESSERACT}': error 0x7f"),
    ],
)
def test_another_programs_dll_is_named(usual, error):
    said = told(error)
    assert "conflito de DLLs" in said and TESSERACT in said and ROUTE in said


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("0x7e", "DLL que falta"),
        ("0x7f", "conflito"),
        ("0xc1", "outra arquitetura"),
        ("0x5", "não carregou"),
    ],
)
def test_a_pango_that_is_installed_is_not_called_missing(usual, code, cause):
    dll = install(usual[0]) / "libpango-1.0-0.dll"
    said = told(OSError(f"cannot load library '{dll}': error {code}"))
    assert f"está instalado em {usual[0]}" in said and cause in said and "pacman -Syu" in said
    assert "falta a biblioteca" not in said


def test_a_namesake_beside_python_is_named(usual, tmp_path, monkeypatch):
    install(usual[0], "zlib1.dll")
    (tmp_path / "zlib1.dll").touch()
    monkeypatch.setattr(sys, "base_prefix", str(tmp_path))
    assert "outra cópia de zlib1.dll" in told(OSError("cannot load library 'x': error 0x7f"))


def test_only_one_installation_is_in_reach_while_loading(usual, tmp_path, monkeypatch):
    def in_reach():
        before = dict(os.environ)
        with pango_dlls.no_others():
            seen = os.environ["PATH"], os.environ.get(VARIABLE)
        assert os.environ == before
        return seen

    assert in_reach() == (os.environ["PATH"], None)
    for folder in reversed(usual):
        install(folder)
        assert in_reach() == (str(folder), str(folder))
    monkeypatch.setenv(VARIABLE, f'"{tmp_path / "own"}"')
    assert in_reach() == (str(usual[0]), str(usual[0]))
    own = install(tmp_path / "own")
    assert in_reach() == (str(own), str(own))


def test_the_usual_folders_are_weasyprints():
    from importlib.metadata import distribution

    source = distribution("weasyprint").read_text("../weasyprint/text/ffi.py")
    assert all(each.replace("\\", "\\\\") in source for each in (VARIABLE, *pango_dlls.USUAL))


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (OSError("cannot load library 'x': x: cannot open shared object file"), "falta a bibl"),
        (OSError("cannot load library 'x': x: undefined symbol: g_once_init"), "é antiga"),
        (ImportError("No module named 'pyphen'"), "instalação do programa está incompleta"),
    ],
)
def test_on_other_systems(monkeypatch, error, words):
    monkeypatch.setattr(pango, "_ON_WINDOWS", False)
    assert words in told(error)
