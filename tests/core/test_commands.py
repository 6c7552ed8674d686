"""build, check, new and schema through the real command; and the Python API."""

import json
import os
import subprocess
import sys
import zipfile

import jsonschema
import pytest
import yaml

import memorial
from tests.support import PROJECTS, ROOT, copy_project, edit, run, spawn

CIPOADA = PROJECTS / "cipoada"


def with_site(tmp_path, code):
    """An environment in which every Python process first runs `code`."""
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "sitecustomize.py").write_text(code, encoding="utf-8")
    return os.environ | {"PYTHONPATH": str(tmp_path / "site")}


def test_check_exits_1_on_a_failure_and_with_strict_on_an_open_warning(tmp_path):
    assert run("check", CIPOADA).code == 0
    strict = run("check", CIPOADA, "--strict")
    assert strict.code == 1

    open_ids = [line.split()[1] for line in strict.out.splitlines() if line.startswith("  Atenção")]
    reasons = "".join(f"  {id}: Aceito.\n" for id in open_ids)
    copy_project(CIPOADA, tmp_path, ("formato: 1\n", f"formato: 1\njustificativas:\n{reasons}"))
    assert run("check", tmp_path, "--strict").code == 0

    edit(tmp_path / "projeto.yaml", "pressao_admissivel: 60 mca", "pressao_admissivel: 40 mca")
    assert run("check", tmp_path).code == 1
    assert run("build", tmp_path, "--format", "json").code == 0


def test_all_errors_come_at_once_and_the_outputs_stay(tmp_path):
    run("build", copy_project(CIPOADA, tmp_path), "--format", "json")
    before = (tmp_path / "saida" / "memorial.json").read_bytes()
    spec = tmp_path / "projeto.yaml"
    for old, new in [("taxa:", "taxxa:"), ("16 h", "16 kg"), ("crivo", "crvo"), ("PVC\n", "PCV\n")]:
        edit(spec, old, new)
    ran = run("build", tmp_path, "--format", "json")
    lines = spec.read_text(encoding="utf-8").splitlines()
    assert (ran.code, ran.out) == (2, "")
    for error, (typed, hint) in zip(
        ran.err.splitlines(),
        [("taxxa", "«taxa»"), ("16 kg", "Use h"), ("PCV", "PVC"), ("crvo", "«crivo»")],
        strict=True,
    ):
        file, line, message = error.split(":", 2)
        assert file == "projeto.yaml" and typed in lines[int(line) - 1] and hint in message
    assert (tmp_path / "saida" / "memorial.json").read_bytes() == before


def test_a_justification_of_an_unknown_check_is_an_error(tmp_path):
    copy_project(
        CIPOADA, tmp_path, ("formato: 1\n", "formato: 1\njustificativas: {aab.perfl: x}\n")
    )
    ran = run("check", tmp_path)
    assert ran.code == 2 and "projeto.yaml:2" in ran.err and "«aab.perfil»" in ran.err


def test_new_makes_a_project_that_passes_and_overwrites_nothing(tmp_path):
    assert run("new", tmp_path / "novo").code == 0
    assert run("check", tmp_path / "novo").code == 0
    (tmp_path / "novo" / "projeto.yaml").write_text("meu")
    assert run("new", tmp_path / "novo").code == 2
    assert (tmp_path / "novo" / "projeto.yaml").read_text() == "meu"


@pytest.mark.parametrize("project", sorted(PROJECTS.iterdir()), ids=lambda path: path.name)
def test_the_schema_accepts_the_examples_and_not_a_misspelt_key(project):
    schema = json.loads(run("schema").out)
    spec = yaml.load((project / "projeto.yaml").read_bytes(), yaml.BaseLoader)
    jsonschema.validate(spec, schema)
    jsonschema.validate(spec | {"formato": 1}, schema)  # as an editor reads it
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(spec | {"adutora": {}}, schema)


@pytest.mark.parametrize(
    "arguments", [["build"], ["biuld"], ["build", ".", "--format", "docx"], ["check", "nenhum"]]
)
def test_misuse_exits_2_in_portuguese(arguments):
    ran = run(*arguments)
    assert ran.code == 2 and ran.err
    assert not any(word in ran.err for word in ("Usage", "Error", "Missing", "No such"))


def test_the_python_api(tmp_path):
    project = memorial.load(CIPOADA / "projeto.yaml")
    trace = memorial.calculate(project)
    (file,) = memorial.build(project, tmp_path, ["json"])
    assert json.loads(file.read_text(encoding="utf-8")) == trace
    assert trace["values"]["aab.20.Hmt"]["substitution"] == "8,32 + 12,73"
    with pytest.raises(memorial.InputError):
        memorial.load(tmp_path)


def test_without_pango_html_and_json_still_build(tmp_path):
    no_pango = (
        "import cffi\n"
        "def refuse(self, name, *_): raise OSError(f'cannot load library {name}')\n"
        "cffi.FFI.dlopen = refuse\n"
    )
    ran = spawn("build", CIPOADA, "--out", tmp_path / "out", env=with_site(tmp_path, no_pango))
    assert ran.code == 0
    assert {file.suffix for file in (tmp_path / "out").glob("[!.]*")} == {".html", ".json"}
    assert all(word in ran.err for word in ("Pango", "Linux", "macOS", "Windows"))
    assert "Traceback" not in ran.err and "WeasyPrint" not in ran.out


def test_a_wheel_builds_offline_outside_the_checkout(tmp_path, cipoada):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    offline = (
        "import sys\n"
        "def watch(event, _):\n"
        "    assert event not in ('socket.connect', 'socket.getaddrinfo'), event\n"
        "sys.addaudithook(watch)\n"
    )
    env = with_site(tmp_path, offline)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    where = "from memorial.render.resources import *; print(FONTS, TEMPLATES, sep='\\n')"
    found = subprocess.check_output([sys.executable, "-c", where], cwd=tmp_path, env=env, text=True)
    assert all(line.startswith(str(tmp_path)) for line in found.splitlines())

    ran = spawn("build", copy_project(CIPOADA, tmp_path / "p"), cwd=tmp_path, env=env)
    assert (ran.code, ran.err) == (0, "")
    built = tmp_path / "p" / "saida" / "memorial.pdf"
    assert built.read_bytes() == (cipoada / "memorial.pdf").read_bytes()


@pytest.mark.parametrize("encoding", ["ascii", "cp850", "cp1252"])
def test_output_survives_a_console_that_is_not_utf8(encoding):
    command = [sys.executable, "-m", "memorial", "check", CIPOADA]
    ran = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding}
    )
    assert (ran.returncode, ran.stderr) == (0, b"")
    assert b"limite >= 0,60 m/s" in ran.stdout or "≥".encode() in ran.stdout
