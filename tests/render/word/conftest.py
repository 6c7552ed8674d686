import pytest

from memorial.render.document.document import Document
from memorial.render.word import word_bytes
from tests.render.word import samples
from tests.render.word.reading import Docx
from tests.support import PROJECTS, design_of


@pytest.fixture(scope="session")
def cipoada_word():
    return Docx(word_bytes(Document(design_of(PROJECTS / "cipoada"))))


@pytest.fixture(scope="session")
def sampler(tmp_path_factory):
    """A draft with a logo, revisions, and chapters that have every kind of block."""
    document = samples.document(tmp_path_factory.mktemp("sampler"), samples.chapters(), draft=True)
    return Docx(word_bytes(document))
