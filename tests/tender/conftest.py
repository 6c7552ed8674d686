import shutil

import pytest

from tests.support import run, write_project
from tests.tender.kit import ANNEX, FLOWS, PASSWORD, build, issue, letterhead_project


def pytest_configure(config):
    """These tests import pyHanko themselves, and pytest drops the filter that the product sets."""
    config.addinivalue_line("filterwarnings", "ignore:DSA is deprecated")


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The output folder of a one-annex project with the whole letterhead."""
    return build(letterhead_project(tmp_path_factory.mktemp("projeto com acentuação")))


@pytest.fixture(scope="session")
def root():
    return issue("Raiz de Teste", days=(-900, 900))


@pytest.fixture(scope="session")
def pfx(root, tmp_path_factory):
    holder = issue("PESSOA DE TESTE DA CONCEIÇÃO:00000000000", root)
    return holder.pfx(tmp_path_factory.mktemp("a1") / "a1.pfx")


@pytest.fixture(scope="session")
def signed(built, pfx, tmp_path_factory):
    folder = tmp_path_factory.mktemp("assinado")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MEMORIAL_SENHA", PASSWORD)
        ran = run("sign", shutil.copy(built / ANNEX, folder), "--pfx", pfx)
    assert (ran.code, ran.err) == (0, "")
    return folder / "anexo-a-vazoes-assinado.pdf"


@pytest.fixture
def unsigned(built, tmp_path, monkeypatch):
    monkeypatch.setenv("MEMORIAL_SENHA", PASSWORD)
    shutil.copy(built / ANNEX, tmp_path / "a.pdf")
    return tmp_path / "a.pdf"


@pytest.fixture(scope="session")
def confidential(tmp_path_factory):
    """An annex with no attachments, under a name too long for the header."""
    client = f"  contratante: Consórcio x\u0301\u0323 {'Intermunicipal de Saneamento ' * 10}\n"
    folder = write_project(tmp_path_factory.mktemp("sigiloso"), client + FLOWS)
    return build(folder, "--no-sources") / ANNEX
