"""Keep a release's PDFs for the tests: `make fixtures COMMIT=…`.

The release is installed apart and run as a user would run it. Never make them again later: what
they prove is that files of that time still open.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from tests.support import ROOT
from tests.tender.kit import PASSWORD, issue

RELEASES = ROOT / "tests" / "releases"
#: The project that is also signed, and also printed in the house style.
_SAMPLE = "cipoada"
_A_CENTURY = (-1, 36500)


def keep(commit: str) -> Path:
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        memorial = _install(commit, work)
        version = _run(memorial, "--version").split()[-1]
        folder = RELEASES / f"{version}-{_run('git', 'rev-parse', '--short=7', commit)}"
        if folder.exists():
            sys.exit(f"{folder} exists, and is never made again")
        kept = work / "kept"
        shutil.copytree(RELEASES / "house", kept / "house")
        projects = sorted(each.parent for each in work.glob("source/projects/*/projeto.yaml"))
        for project in projects:
            _run(memorial, "build", project)
            shutil.copy(project / "saida" / "memorial.pdf", kept / f"{project.name}.pdf")
        sample = work / "source" / "projects" / _SAMPLE
        _run(memorial, "build", sample, "--templates", kept / "house", "--out", work / "styled")
        shutil.copy(work / "styled" / "memorial.pdf", kept / "house.pdf")
        _sign(memorial, kept / f"{_SAMPLE}.pdf", work)
        return Path(shutil.copytree(kept, folder))


def _install(commit: str, work: Path) -> Path:
    _run("git", "archive", "--output", work / "source.zip", commit)
    shutil.unpack_archive(work / "source.zip", work / "source")
    venv.create(work / "venv", with_pip=True)
    scripts = work / "venv" / ("Scripts" if os.name == "nt" else "bin")
    _run(scripts / "python", "-m", "pip", "install", f"{work / 'source'}[transientes]")
    return scripts / "memorial"


def _sign(memorial: Path, pdf: Path, work: Path) -> None:
    """With a throwaway certificate, whose root is kept and whose keys are not."""
    root = issue("Raiz de Teste", days=_A_CENTURY)
    root.public(pdf.with_name("root.pem"))
    pfx = issue("CERTIFICADO DE TESTE", root, _A_CENTURY).pfx(work / "a1.pfx")
    _run(memorial, "sign", pdf, "--pfx", pfx)
    pdf.with_stem(f"{pdf.stem}-assinado").replace(pdf)


def _run(*command: str | Path) -> str:
    environment = os.environ | {"MEMORIAL_SENHA": PASSWORD}
    done = subprocess.run(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, check=True)
    return done.stdout.decode().strip()


if __name__ == "__main__":
    print(keep(sys.argv[1]))
