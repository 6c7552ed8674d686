"""The PDFs. Each annex is laid out once, alone, and serves both its own file and the whole."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import NoReturn

from memorial.problems import Location, Problem, refuse
from memorial.render import glyphs
from memorial.render.archive import Archive
from memorial.render.binding import Part, fill_leaves, print_part
from memorial.render.document import Annex, Document
from memorial.render.imprint import Imprint
from memorial.render.press import PdfUnavailable, Press
from memorial.render.provenance import WHOLE_NAME, archive_of
from memorial.render.workers import InPlace
from memorial.spec.load import leaves as typed_in

#: What tender portals accept of a PDF, on average.
_MOST_BYTES_A_PAGE = 200_000


class Printing:
    """The annexes go to the pool at once; the caller is free until it asks for the `files`."""

    def __init__(self, document: Document, pool: Executor, *, attach_sources: bool) -> None:
        self._document, self._pool = document, pool
        self._shared = _shared(document, attach_sources)
        self._attach_sources = attach_sources
        self._jobs = {
            annex.letter: pool.submit(
                print_part, _part(document, annex, attach_sources), *self._shared
            )
            for annex in sorted(document.annexes, key=lambda annex: -annex.html.count("<"))
        }
        #: The files that a portal might refuse, known once they are made.
        self.heavy: list[str] = []
        #: Where the engineer typed what our fonts cannot print, known then too.
        self.warnings: list[Problem] = []

    def files(self) -> dict[str, bytes]:
        with _input_blamed(self._document):
            return self._bind()

    def _bind(self) -> dict[str, bytes]:
        document, files, pages, leaves = self._document, {}, {}, []
        sheets: dict[str, str] = {}
        for annex in document.annexes:
            files[annex.file_name], own = self._jobs[annex.letter].result()
            for number, leaf in reversed(list(enumerate(own, 1))):
                sheets |= dict.fromkeys(leaf.anchors, f"{annex.letter}-{number}")
            leaves += own
            pages[annex.file_name] = len(own)
        html = document.wrap(document.front_matter(sheets))
        pieces = [html, *(annex.html for annex in document.annexes)]
        imprint = Imprint.of(pieces) if self._attach_sources else Imprint()
        part = Part(WHOLE_NAME, "Memorial de Cálculo", html, imprint=imprint)
        whole, front = self._pool.submit(print_part, part, *self._shared, leaves).result()
        lettered = {annex.letter: files[annex.file_name] for annex in document.annexes}
        files = {WHOLE_NAME: fill_leaves(whole, lettered)} | files
        pages[WHOLE_NAME] = len(front) + len(leaves)
        self.heavy = [name for name in files if len(files[name]) > pages[name] * _MOST_BYTES_A_PAGE]
        self.warnings = _unprintable(document, part.html)
        return files


def reprint(document: Document, file: str) -> dict[str, bytes]:
    """Without attachments: the annex of that name alone, or else every PDF."""
    for annex in document.annexes:
        if annex.file_name == file:
            with _input_blamed(document):
                part = _part(document, annex, attach_sources=False)
                return {file: print_part(part, *_shared(document, False))[0]}
    return Printing(document, InPlace(), attach_sources=False).files()


def _part(document: Document, annex: Annex, attach_sources: bool) -> Part:
    html = document.wrap(annex.html, title=annex.title)
    imprint = Imprint.of([html]) if attach_sources else Imprint()
    return Part(annex.file_name, annex.title, html, document.house is not None, imprint)


def _shared(document: Document, attach_sources: bool) -> tuple[str, Archive]:
    options = {"draft": document.draft, "house": document.house is not None}
    archive = archive_of(document.design, attach_sources=attach_sources, **options)
    return document.stylesheet(), archive


def _unprintable(document: Document, front: str) -> list[Problem]:
    project, logo = document.design.project, document.design.project.spec.identity.logo
    texts = [(logo.lettering, Location(logo.name))] if logo else []
    pieces = [front, *(annex.html for annex in document.annexes), *(text for text, _ in texts)]
    if not (boxed := glyphs.boxed("".join(pieces))):
        return []
    texts += [(leaf, at) for _, leaf, at in typed_in(project.spec) if isinstance(leaf, str) and at]
    texts += document.house.lines() if document.house else ()
    return glyphs.placed(boxed, texts, Location(project.name))


@contextmanager
def _input_blamed(document: Document) -> Iterator[None]:
    try:
        yield
    except (PdfUnavailable, OSError):
        raise
    except Exception as error:  # WeasyPrint raises anything at a drawing or style it can't use
        _blame(document, error)


def _blame(document: Document, error: Exception) -> NoReturn:
    """Only drawing an SVG tells whether it can be drawn."""
    if logo := document.design.project.spec.identity.logo:
        press = Press("")
        try:
            press.write(press.lay_out(f'<img src="{logo.uri()}">'))
        except Exception:
            message = f"não foi possível desenhar «{logo.name}». Exporte o logotipo como PNG."
            raise refuse(logo.where, message) from None
    if document.house:
        message = f"o PDF não pôde ser montado com estes modelos ({str(error)[:200]})."
        raise refuse(document.house.where, message) from None
    raise error
