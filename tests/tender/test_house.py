import pytest

from tests.support import pdf_text, run, write_project
from tests.tender.kit import ANNEX, FLOWS, answers, build, picture


def house(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def test_a_house_style_replaces_and_extends_and_verify_says_it_cannot_tell(tmp_path):
    annex = """<p>Padrão da casa <img src="{{ 'selo.png'|embed }}"></p>
    {% include "original/annex.html.j2" %}"""
    files = {
        "annex.html.j2": annex.encode("cp1252"),
        "page.html.j2": "<html><body>{{ body }}</body></html>",
        "casa.css": "h2::after { content: ' §' }",
        "selo.png": picture(size=(30, 20)),
    }
    project = write_project(tmp_path / "p", FLOWS)
    out = build(project, "--draft", "--templates", house(tmp_path / "casa", files))
    text = pdf_text(out / ANNEX)
    for words in ("Padrão da casa", "A.1 Dados §", "2.538", "MINUTA"):
        assert words in text
    ran = run("verify", out / ANNEX)
    assert (ran.code, answers(ran)) == (0, "SSSI")
    assert "--templates" in ran.out


@pytest.mark.parametrize(
    "name, content, words",
    [
        ("front.html.j2", "<p>\n{% if %}", "front.html.j2:2: erro de sintaxe"),
        ("front.html.j2", "\n\n{{ projeto.title }}", "front.html.j2:3: o modelo usa um nome"),
        ("front.html.j2", "\n{% include 'capa.j2' %}", ":2: o modelo «capa.j2» não existe"),
        ("front.html.j2", "{% include 'front.html.j2' %}", ":1: o modelo inclui a si mesmo"),
        ("front.html.j2", "{{ project.__class__.__mro__ }}", ":1: o modelo tenta algo"),
        ("front.html.j2", "{{ project.parse_file('a.json') }}", ":1: o modelo tenta algo"),
        ("front.html.j2", "{{ '../p/projeto.yaml'|embed }}", "fica fora da pasta"),
        ("front.html.j2", "\n{{ 'selo.png'|embed }}", ":2: o arquivo «selo.png» não foi"),
        ("front.html.j2", "\n<img src='selo.png'>", ":2: o documento não busca"),
        ("css/casa.css", "p {}\np { background: url(selo.png) }", "casa.css:2: o documento não"),
        ("casa.css", "p {\n color red;\n}", "casa.css:2: erro de CSS"),
        ("frnt.html.j2", "", "Quis dizer «front.html.j2»?"),
        ("macros.html.j2", "", "os anexos eram escritos em HTML"),
        ("annexes/main/data.html.j2", "", "os anexos eram escritos em HTML"),
        ("front.html.j2", '{% import "checks.html.j2" as c %}', "os anexos eram escritos em HTML"),
        ("leia-me.txt", "", "nenhum arquivo .j2"),
    ],
)
def test_a_broken_house_template_is_placed(tmp_path, name, content, words):
    project = write_project(tmp_path / "p", "")
    folder = house(tmp_path / "casa", {name: content})
    ran = run("build", project, "--format", "html", "--templates", folder)
    assert ran.code == 2
    assert ran.err.startswith(str(folder))
    assert words in ran.err
    assert not (project / "saida").exists()


def test_a_missing_folder(tmp_path):
    ran = run("build", write_project(tmp_path, FLOWS), "--templates", tmp_path / "casa")
    assert ran.code == 2
    assert "a pasta de modelos não existe" in ran.err


def test_a_spec_alone_runs_no_template(tmp_path):
    write_project(tmp_path, f"  empresa: '{{{{ 6 * 7 }}}} <img src=a.png>'\n{FLOWS}")
    house(tmp_path / "templates", {"front.html.j2": "INTRUSO"})
    html = (build(tmp_path, "--format", "html") / "memorial.html").read_text(encoding="utf-8")
    assert "{{ 6 * 7 }} &lt;img src=a.png&gt;" in html
    assert "INTRUSO" not in html
