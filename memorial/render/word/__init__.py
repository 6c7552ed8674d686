"""`memorial.docx`: the document's blocks, as a Word file to go on editing."""

from pathlib import Path

from memorial.render.custom_templates import word_template
from memorial.render.document.document import Document
from memorial.render.word.letterhead import Letterhead
from memorial.render.word.writer import Writer


def word_bytes(document: Document, templates: Path | None = None) -> bytes:
    """A .docx in the `templates` folder lends its styles and letterhead."""
    path = word_template(templates) if templates else None
    return Writer(document, Letterhead(path) if path else None).to_bytes()
