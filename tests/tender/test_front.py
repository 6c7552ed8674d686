"""Cover, contents and ficha técnica."""

from memorial.render.pdf.press import Press
from tests.support import PROJECTS, document_of, frames_of, write_project
from tests.tender.kit import FLOWS


def test_the_ficha_of_a_whole_system_takes_one_page():
    frames = frames_of(PROJECTS / "vila-modelo")
    pages = Press(frames.stylesheet()).lay_out(frames.wrap(frames.front_matter(frames.press))).pages
    assert ["ficha-tecnica" in page.anchors for page in pages][-2:] == [False, True]


def test_with_no_checks_the_ficha_does_not_say_that_all_are_met(tmp_path):
    front = document_of(write_project(tmp_path, FLOWS)).front
    assert "Ficha técnica" in front
    assert "atendidas" not in front
