import pytest

from tests.support import PROJECTS, program, spawn

_REPRINTS = {}


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="a skipped test fails")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return _unless_skipped((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _unless_skipped((yield), collector.config)


def _unless_skipped(report, config):
    if report.skipped and config.getoption("--no-skips"):
        report.outcome = "failed"
        report.longrepr = f"skipped, and --no-skips is set: {report.longrepr}"
    return report


@pytest.fixture
def each_project_reprinted_once(monkeypatch):
    from memorial.verify import reprint

    real = reprint.print_again

    def remembered(document, file):
        key = document.design.project.fingerprint, file
        if key not in _REPRINTS:
            _REPRINTS[key] = real(document, file)
        return _REPRINTS[key]

    monkeypatch.setattr(reprint, "print_again", remembered)


@pytest.fixture(scope="session")
def cipoada(tmp_path_factory):
    """The folder of Cipoada's default outputs, built once. Don't change what is in it."""
    program("pdftotext")
    out = tmp_path_factory.mktemp("cipoada")
    ran = spawn("build", PROJECTS / "cipoada", "--out", out)
    assert (ran.code, ran.err) == (0, "")
    return out
