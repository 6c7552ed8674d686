"""Every kind of PDF that we write, before veraPDF, the reference validator of PDF/A."""

import shutil
import subprocess

from tests.support import pdf_text, program, run, spawn, write_project
from tests.tender.kit import ANNEX, FLOWS, PASSWORD, build, picture

GRADIENT = b"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 60">
<linearGradient id="g">
<stop stop-color="#036"/><stop offset="1" stop-opacity="0.3"/></linearGradient>
<rect width="100" height="60" fill="url(#g)"/><text x="8" y="35">Desde 1999</text></svg>"""
LOGOS = {
    "alfa.png": picture(mode="RGBA"),
    "cmyk.jpg": picture("JPEG", mode="CMYK"),
    "foto.jpg": picture("JPEG"),
    "vetor.svg": GRADIENT,
}


def with_logo(folder, name):
    write_project(folder, f"  logotipo: {name}\n{FLOWS}")
    (folder / name).write_bytes(LOGOS[name])
    return folder


def test_verapdf_passes_them_all(built, cipoada, confidential, pfx, tmp_path, monkeypatch):
    verapdf = program("verapdf")
    monkeypatch.setenv("MEMORIAL_SENHA", PASSWORD)
    plain = write_project(tmp_path / "sem", FLOWS.replace("1708", "1800"))
    kinds = {each.stem: each for each in cipoada.glob("*.pdf")}
    kinds |= {"sigiloso": confidential, "minuta": build(plain, "--draft") / "memorial.pdf"}
    for name, project in [("sem", plain), *((n, with_logo(tmp_path / n, n)) for n in LOGOS)]:
        kinds[f"nota-{name}"] = note = project / "nota.pdf"
        assert run("diff", built / ANNEX, project, "--out", note).code == 1
        if name in LOGOS:
            out = build(project)
            kinds |= {f"todo-{name}": out / "memorial.pdf", f"anexo-{name}": out / ANNEX}
    (folder := tmp_path / "pdfs").mkdir()
    for name, file in kinds.items():
        shutil.copy(file, folder / f"{name}.pdf")
    for name in ("todo-vetor.svg", "anexo-foto.jpg", "nota-alfa.png"):
        for file in (f"{name}.pdf", f"{name}-assinado.pdf"):
            ran = run("sign", folder / file, "--pfx", pfx)
            assert (ran.code, ran.err) == (0, "")
    assert pdf_text(folder / "nota-alfa.png-assinado.pdf").count("Assinado digitalmente") == 1
    files = sorted(folder.iterdir())
    command = [verapdf, "--flavour", "3u", "--format", "text", "--verbose", *files]
    report = subprocess.run(command, capture_output=True, text=True).stdout
    assert [line.split()[0] for line in report.splitlines()] == ["PASS"] * 25, report


def test_a_logo_with_a_gradient_says_nothing_in_the_terminal(tmp_path):
    ran = spawn("build", with_logo(tmp_path, "vetor.svg"))
    assert (ran.code, ran.err) == (0, "")
