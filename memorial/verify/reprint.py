"""Printing the pages again, which proves them whole, but only where the same code prints them."""

import difflib
import io
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from pypdf import PdfReader
from scipy.ndimage import maximum_filter, minimum_filter

from memorial.problems import InputError
from memorial.render.document.document import Document
from memorial.render.pdf.imprint import NUMERAL
from memorial.render.pdf.press import PdfUnavailable, engines
from memorial.render.pdf.printing import reprint as print_again
from memorial.render.pdf.provenance import SignatureBlock
from memorial.review.attachments import damage_refused
from memorial.signing.answers import Verdict, first_few
from memorial.signing.received import Received, provenance_of
from memorial.sizing.design import Design
from memorial.version import VERSION

#: Pixels to a point. The thinnest stroke of the smallest index is then about a pixel wide.
_SCALE = 2
#: Of 255: how far a pixel may be from all its neighbours on the other page, by smoothing alone.
_SMOOTHING = 48


@dataclass(frozen=True)
class Reprinted:
    verdict: Verdict
    findings: tuple[str, ...] = ()
    #: Where stamps may go. The PDF's own word on that is worth nothing.
    blocks: tuple[SignatureBlock, ...] = ()

    @property
    def is_alike(self) -> bool:
        return self.verdict is Verdict.YES


@dataclass(frozen=True)
class _Unlike:
    """A page that is not as its reprint is, with the words of both."""

    number: int
    found: list[str]
    expected: list[str]

    @property
    def is_a_figure_edited(self) -> bool:
        """Lines that break elsewhere move words; they don't turn one figure into another."""
        edits = [(a, b) for a, b in zip(self.found, self.expected, strict=False) if a != b]
        is_figure = all("," in b and NUMERAL.sub("", a) == NUMERAL.sub("", b) for a, b in edits)
        return is_figure and len(self.found) == len(self.expected) and len(set(edits)) == 1

    def __str__(self) -> str:
        if "".join(self.found) == "".join(self.expected):
            return f"Página {self.number}: o texto é o mesmo, mas o desenho difere."
        matcher = difflib.SequenceMatcher(None, self.found[:3000], self.expected[:3000])
        edits = (edit for edit in matcher.get_opcodes() if edit[0] != "equal")
        _, start, end, own_start, own_end = next(edits, ("", 3000, None, 3000, None))
        found, expected = _quoted(self.found[start:end]), _quoted(self.expected[own_start:own_end])
        return f"Página {self.number}: traz {found} onde os dados dão {expected}."


def reprinted(received: Received, design: Design | None) -> Reprinted:
    made = received.made
    if design is None:
        return _unknown("Sem o projeto, as folhas não podem ser refeitas.")
    if made.version != VERSION:
        return _unknown(
            f"O PDF diz ser da versão {made.version or '?'}, e só ela refaz as suas folhas; esta é "
            f"a {VERSION}."
        )
    if made.house_templates:
        return _unknown(
            "O PDF diz ter sido gerado com modelos próprios («--templates»), que não traz."
        )
    try:
        printed = print_again(Document(design, draft=made.draft), made.file)
    except (PdfUnavailable, InputError) as error:
        return _unknown("Não foi possível refazer as folhas.", *str(error).splitlines())
    with damage_refused(received.where):
        again = printed.get(made.file) or _likeliest(received.data, list(printed.values()))
        unlike = list(_unlike(received.data, again))
    reader = PdfReader(io.BytesIO(again))
    counts, findings = (len(received.reader.pages), len(reader.pages)), list(map(str, unlike))
    if counts[0] != counts[1]:
        findings.insert(0, "O PDF tem {} páginas, e os dados dão {}.".format(*counts))
    if not findings:
        ours = provenance_of(reader)
        return Reprinted(Verdict.YES, blocks=ours.signature_blocks if ours else ())
    if not received.is_of_this_program:
        return _unknown(f"O PDF é de outra edição da versão {VERSION}, que imprime de outro modo.")
    if made.engines != engines() and not any(each.is_a_figure_edited for each in unlike):
        reason = "O PDF diz ter sido paginado com outras bibliotecas, e as folhas não saem iguais."
        return _unknown(reason, *first_few(findings, 3))
    return Reprinted(Verdict.NO, tuple(findings))


def _unknown(*reasons: str) -> Reprinted:
    return Reprinted(Verdict.UNKNOWN, reasons)


def _unlike(data: bytes, again: bytes) -> Iterator[_Unlike]:
    """Pages are compared as they look, since each HarfBuzz packs the same letters otherwise."""
    with pdfium.PdfDocument(data) as found, pdfium.PdfDocument(again) as ours:
        for number, (page, own) in enumerate(zip(found, ours, strict=False), 1):
            words, expected = _words(page), _words(own)
            if "".join(words) != "".join(expected) or not _looks_alike(page, own):
                yield _Unlike(number, words, expected)
            page.close()
            own.close()


def _looks_alike(page: Any, own: Any) -> bool:
    """Within a pixel: each one of either page is among the shades around it on the other."""
    counts = {pdfium.raw.FPDFPage_CountObjects(each) for each in (page, own)}
    if len(counts) > 1 or not np.allclose(page.get_size(), own.get_size(), atol=0.01):
        return False  # what PDFium leaves undrawn, another reader may show
    one, other = (
        each.render(_SCALE, draw_annots=False, may_draw_forms=False).to_numpy().astype(np.int16)
        for each in (page, own)
    )
    if one.shape != other.shape:
        return False
    return np.array_equal(one, other) or (_is_near(one, other) and _is_near(other, one))


def _is_near(one: Any, other: Any) -> bool:
    darkest, lightest = minimum_filter(other, (3, 3, 1)), maximum_filter(other, (3, 3, 1))
    return bool(((darkest - _SMOOTHING <= one) & (one <= lightest + _SMOOTHING)).all())


def _likeliest(data: bytes, reprints: list[bytes]) -> bytes:
    """For a PDF that doesn't say which of a build's files it is."""

    def opening(pdf: bytes) -> set[str]:
        with pdfium.PdfDocument(pdf) as document:
            return set(_words(document[0]))

    own = opening(data)
    return max(reprints, key=lambda each: len(own & opening(each)))


def _words(page: Any) -> list[str]:
    return str(page.get_textpage().get_text_range()).split()


def _quoted(words: list[str]) -> str:
    text = " ".join(words)
    return f"«{text[:60]}{'…' if len(text) > 60 else ''}»" if words else "nada"
