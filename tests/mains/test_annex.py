"""What the annex of a main says must be true of that main, and lead nowhere unshown."""

import html
import re

import pytest

from memorial.render.document.document import Document
from memorial.render.html.frames import Frames
from tests.mains.lines import GRAVITY, PEOPLE, PUMPED, main, reach

PVC = {"material": "PVC", "comprimento": 500}
BEND = {"curva de 90°": 2}


def words_of(figures):
    document = Document(figures.design)
    frames = Frames(document, lambda *_: "")
    (annex,) = (each for each in document.annexes if each.unit.id == "a")
    written = frames.annex(annex, frames.screen)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", written)).split())


@pytest.mark.parametrize(
    ("reaches", "keys"),
    [
        ([{**PVC, "pecas": BEND}], {"cota_jusante": 80}),
        ([PVC], {"formula": "colebrook", "temperatura": 27}),
        ([PVC], {"base": PUMPED, "temperatura": 27}),
        ([PVC] * 5, {}),
    ],
)
def test_every_cited_value_has_its_place(tmp_path, reaches, keys):
    assert "Valores auxiliares" not in words_of(main(tmp_path, *reaches, **keys))


def test_reaches_with_the_same_pipe_share_a_paragraph(tmp_path):
    words = words_of(main(tmp_path, PVC, PVC, {**PVC, "dn": 300}, PVC))
    assert "Trechos 1, 2 e 4: PVC DEFoFo DN 200" in words
    assert "Trecho 3: PVC DEFoFo DN 300 1 MPa. Fixado pelo projetista." in words


def test_a_pipe_that_falls_short_is_not_said_to_suffice(tmp_path):
    pba = {**PVC, "material": "PVC PBA"}
    words = words_of(main(tmp_path, pba, base=PUMPED, cota_jusante=250))
    assert "Nenhum diâmetro comercial alcança" in words and "Nenhuma classe resiste" in words
    assert "Menor classe que resiste" not in words


def test_a_class_that_was_not_tested_is_not_said_to_hold(tmp_path):
    words = words_of(main(tmp_path, PVC, base={**GRAVITY, "vazao": "5 L/s"}))
    assert "Sem pressão a verificar" in words


def test_a_row_of_two_horizons_is_not_named_after_one(tmp_path):
    assert "tubo com 10 anos" not in words_of(main(tmp_path, PVC, beside=PEOPLE, vazao=None))


def test_the_pipe_called_the_longest_is_so(tmp_path):
    twins = {"comprimento": 900, "c": 130, "paralelos": [reach(900), reach(1000)]}
    assert "trecho 1, tubo 2, o mais longo" in words_of(main(tmp_path, twins))
