"""A change to a text or a picture is noticed, and told in a few words."""

import json

import pytest

from memorial.preview.sources import FollowedFiles
from memorial.spec.load import read_project
from tests.support import edit, run
from tests.tender.kit import picture
from tests.texts.kit import with_text

LONG = " ".join(f"p{n}" for n in range(100))
TEXT = f"# Obra\n\n{LONG}\n\n![Mapa](mapa.png)\n\nO prazo é de 90 dias.\n"


def project(folder, text=TEXT, image=None):
    return with_text(folder, text, **{"mapa.png": image or picture()})


def changes(old, new):
    found = json.loads(run("diff", old, new, "--json").out)["inputs"]
    return [(each["where"], each["old"], each["new"]) for each in found]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "p50",
            "outra",
            (
                3,
                "…p45 p46 p47 p48 p49 p50 p51 p52 p53 p54 p55…",
                "…p45 p46 p47 p48 p49 outra p51 p52 p53 p54 p55…",
            ),
        ),
        (" 90", " 120", (7, "O prazo é de 90 dias.", "O prazo é de 120 dias.")),
        ("# Obra\n", "# Obra\n\nNovo.\n\nE mais.\n", (3, None, "Novo. E mais.")),
        ("O prazo é de 90 dias.\n", "", (7, "O prazo é de 90 dias.", None)),
    ],
)
def test_diff_shows_the_words(tmp_path, old, new, expected):
    line, *sides = expected
    found = changes(project(tmp_path / "a"), project(tmp_path / "b", TEXT.replace(old, new)))
    assert found == [(f"descritivo.md:{line}", *sides)]


def test_diff_shows_a_picture(tmp_path):
    ran = run("diff", project(tmp_path / "a"), project(tmp_path / "b", image=picture(size=(9, 9))))
    assert ran.code == 1
    assert "[1] Figura do texto (“Obra”, descritivo.md): mapa.png (imagem " in ran.out


def test_blank_lines_are_no_change(tmp_path):
    spaced = project(tmp_path / "b", "\n" + TEXT.replace("\n\n", "\r\n\r\n\r\n"))
    assert changes(project(tmp_path / "a"), spaced) == []


def test_a_build_notices_each_file(tmp_path):
    def fingerprint():
        assert run("build", tmp_path, "--format", "json").code == 0
        return json.loads((tmp_path / "saida" / "memorial.json").read_bytes())["fingerprint"]

    project(tmp_path)
    found = [fingerprint()]
    edit(tmp_path / "descritivo.md", " 90", " 120")
    found.append(fingerprint())
    (tmp_path / "mapa.png").write_bytes(picture(size=(9, 9)))
    assert len({*found, fingerprint()}) == 3


@pytest.mark.parametrize("name", ["descritivo.md", "mapa.png"])
def test_watch_follows(tmp_path, name):
    read_project(files := FollowedFiles(project(tmp_path), None))
    assert not files.changed()
    (tmp_path / name).write_bytes(b"outro")
    assert files.changed()
