"""The PDFs. Each annex is laid out once, alone, and serves both its own file and the whole."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import NoReturn

from markupsafe import Markup

from memorial.problems import Location, Problem, refuse
from memorial.render.document.document import Annex, Document
from memorial.render.html.frames import Frames
from memorial.render.pdf import glyphs
from memorial.render.pdf.archive import Archive
from memorial.render.pdf.binding import Part, fill_leaves, print_part
from memorial.render.pdf.imprint import Imprint
from memorial.render.pdf.press import PdfUnavailable, Press
from memorial.render.pdf.provenance import WHOLE_NAME, archive_of
from memorial.render.workers import InPlace
from memorial.spec.calculations.phrase import Phrase
from memorial.spec.calculations.readers import Stated
from memorial.spec.load import leaves as typed_in
from memorial.spec.logo import Logo

#: What tender portals accept of a PDF, on average.
_MOST_BYTES_A_PAGE = 200_000


class Printing:
    """The annexes go to the pool at once; the caller is free until it asks for the `files`."""

    def __init__(self, frames: Frames, pool: Executor, *, attach_sources: bool) -> None:
        self._frames, self._document, self._pool = frames, frames.document, pool
        self._shared = _shared(frames, attach_sources)
        self._attach_sources = attach_sources
        self._parts = {"": _chapters(frames)} if self._document.chapters else {}
        for annex in self._document.annexes:
            self._parts[annex.letter] = _part(frames, annex, attach_sources)
        self._jobs = {
            letter: pool.submit(print_part, part, *self._shared)
            for letter, part in sorted(self._parts.items(), key=lambda each: -len(each[1].html))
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
        lettered: dict[str, bytes] = {}
        for letter, part in self._parts.items():
            lettered[letter], own = self._jobs[letter].result()
            for number, leaf in reversed(list(enumerate(own, 1))):
                sheets |= dict.fromkeys(leaf.anchors, f"{letter}-{number}".lstrip("-"))
            leaves += own
            if letter:
                files[part.file], pages[part.file] = lettered[letter], len(own)
        frames, imprint = self._frames, Imprint()
        if self._attach_sources:
            lettering = frames.wrap(frames.front_matter(frames.lettering, sheets))
            own_imprints = (part.imprint for part in self._parts.values())
            imprint = Imprint.joined([Imprint.of(document.front, lettering), *own_imprints])
        html = frames.wrap(frames.front_matter(frames.press, sheets))
        part = Part(WHOLE_NAME, "Memorial de Cálculo", html, imprint)
        whole, front = self._pool.submit(print_part, part, *self._shared, leaves).result()
        files = {WHOLE_NAME: fill_leaves(whole, lettered)} | files
        pages[WHOLE_NAME] = len(front) + len(leaves)
        self.heavy = [name for name in files if len(files[name]) > pages[name] * _MOST_BYTES_A_PAGE]
        self.warnings = _unprintable(document, [part, *self._parts.values()])
        return files


def reprint(document: Document, file: str) -> dict[str, bytes]:
    """Without attachments: the annex of that name alone, or else every PDF."""
    frames = Frames(document)
    for annex in document.annexes:
        if annex.file_name == file:
            with _input_blamed(document):
                part = _part(frames, annex, attach_sources=False)
                return {file: print_part(part, *_shared(frames, False))[0]}
    return Printing(frames, InPlace(), attach_sources=False).files()


def _part(frames: Frames, annex: Annex, attach_sources: bool) -> Part:
    html, imprint = frames.wrap(frames.annex(annex, frames.press), title=annex.title), Imprint()
    if attach_sources:
        imprint = Imprint.of(annex.blocks, frames.wrap(frames.annex(annex, frames.lettering)))
    return Part(annex.file_name, annex.title, html, imprint)


def _chapters(frames: Frames) -> Part:
    """Apart, so that they count their own sheets. They go only into the whole."""
    body = frames.render(
        "chapters.html.j2",
        document=frames.document,
        write=lambda blocks: Markup(frames.press(blocks)),
        sheets={},
    )
    return Part("capitulos.pdf", "Memorial descritivo", frames.wrap(body))


def _shared(frames: Frames, attach_sources: bool) -> tuple[str, Archive]:
    document = frames.document
    options = {"draft": document.draft, "house": document.house is not None}
    archive = archive_of(document.design, attach_sources=attach_sources, **options)
    return frames.stylesheet(), archive


def _unprintable(document: Document, parts: list[Part]) -> list[Problem]:
    project, logo = document.design.project, document.identity.logo
    texts = [(logo.lettering, Location(logo.name))] if logo else []
    texts += project.spec.texts.lines()
    pieces = [*(part.html for part in parts), *(text for text, _ in texts)]
    if not (boxed := glyphs.boxed("".join(pieces))):
        return []
    texts += [(_words(leaf), at) for _, leaf, at in typed_in(project.spec) if at]
    texts += document.house.lines() if document.house else ()
    return glyphs.placed(boxed, texts, Location(project.name))


def _words(leaf: object) -> str:
    if isinstance(leaf, Stated):
        return leaf.quantity.symbol
    return str(leaf) if isinstance(leaf, str | Phrase) else ""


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
    spec = document.design.project.spec
    drawings = [(spec.identity.logo, "o logotipo")] if spec.identity.logo else []
    for each in spec.texts.illustrations:
        drawings.append((Logo(each.image.name, each.where, each.image.data), "a figura"))
    for drawing, noun in drawings:
        press = Press("")
        try:
            press.write(press.lay_out(f'<img src="{drawing.uri()}">'))
        except Exception:
            message = f"não foi possível desenhar «{drawing.name}». Exporte {noun} como PNG."
            raise refuse(drawing.where, message) from None
    if document.house:
        message = f"o PDF não pôde ser montado com estes modelos ({str(error)[:200]})."
        raise refuse(document.house.where, message) from None
    raise error
