"""Do the pages say what the attached inputs give? They are printed again, and compared."""

import difflib
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

from pypdf import PageObject, PdfReader

from memorial.render.document import Document
from memorial.render.pdf import reprint as print_again
from memorial.render.press import PdfUnavailable, engines
from memorial.render.provenance import Provenance
from memorial.review.attachments import damage_refused
from memorial.signing.answers import Answer, Question, first_few
from memorial.signing.drawing import Drawings, overlays, stray_stamps, uses_system_fonts
from memorial.signing.received import Received, provenance_of
from memorial.signing.recompute import another_version
from memorial.sizing.design import Design

PAGES_AGREE = Question("As folhas dizem o que esses dados dão?")

_DECIMAL = re.compile(r"\d[\d.]*,\d+")
_HOUSE_STYLE = "O PDF diz ter sido gerado com modelos próprios («--templates»), que não traz."
_OTHER_MACHINE = "O PDF diz ter sido gerado com outras bibliotecas de paginação ou outras fontes."


@dataclass(frozen=True)
class _Pair:
    """A page of the PDF that is not drawn as its reprint is, with the words of both."""

    number: int
    found: list[str]
    expected: list[str]

    @property
    def same_text(self) -> bool:
        return "".join(self.found) == "".join(self.expected)

    def __str__(self) -> str:
        if self.same_text:
            return f"Página {self.number}: o texto é o mesmo, mas o desenho difere."
        matcher = difflib.SequenceMatcher(None, self.found[:3000], self.expected[:3000])
        edits = (edit for edit in matcher.get_opcodes() if edit[0] != "equal")
        _, start, end, own_start, own_end = next(edits, ("", 3000, None, 3000, None))
        found, expected = _quoted(self.found[start:end]), _quoted(self.expected[own_start:own_end])
        return f"Página {self.number}: traz {found} onde os dados dão {expected}."


def compare_pages(received: Received, design: Design) -> Answer:
    made = received.provenance or Provenance(version=received.version)
    try:
        printed = print_again(Document(design, draft=made.draft), made.file)
    except PdfUnavailable as error:
        return PAGES_AGREE.unknown("Não foi possível refazer as folhas.", *str(error).splitlines())
    reprints = {name: PdfReader(io.BytesIO(data)) for name, data in printed.items()}
    with damage_refused(received.where):
        reprint = reprints.get(made.file) or _likeliest(received.reader, reprints)
        return _judge(received, made, reprint)


def _judge(received: Received, made: Provenance, reprint: PdfReader) -> Answer:
    pages, own = received.reader.pages, reprint.pages
    if covered := list(overlays(received.reader)):
        return PAGES_AGREE.no(*first_few(covered))
    drawings = Drawings()
    pairs = [
        _Pair(number, _words(page), _words(expected))
        for number, (page, expected) in enumerate(zip(pages, own, strict=False), 1)
        if not drawings.alike(page, expected)
    ]
    findings = [str(pair) for pair in sorted(pairs, key=lambda pair: pair.same_text)]
    if len(pages) != len(own):
        findings.insert(0, f"O PDF tem {len(pages)} páginas, e os dados dão {len(own)}.")
    ours = provenance_of(reprint)  # the PDF's own word on where stamps may go is worth nothing
    remarks = list(stray_stamps(received.reader, ours.signature_blocks if ours else ()))
    if not findings:
        alike = f"Páginas iguais no texto e no desenho: {len(own)}."
        return PAGES_AGREE.unknown(alike, *remarks) if remarks else PAGES_AGREE.yes(alike)
    if reason := _HOUSE_STYLE if made.house_templates else another_version(received):
        strangers = first_few(list(_strange_numbers(received.reader, reprint)))
        return PAGES_AGREE.excused(reason, *strangers, *first_few(findings, 3))
    if not made.engines or (made.engines == engines() and not uses_system_fonts(reprint)):
        return PAGES_AGREE.no(*first_few(findings))
    if len(pages) == len(own) and all(pair.same_text for pair in pairs):
        reason = "O texto de todas as páginas confere; o desenho difere."
        return PAGES_AGREE.excused(reason, _OTHER_MACHINE, *remarks)
    if strangers := list(_strange_numbers(received.reader, reprint)):
        return PAGES_AGREE.no(*first_few(strangers))
    return PAGES_AGREE.excused(_OTHER_MACHINE, *first_few(findings, 3))


def _strange_numbers(reader: PdfReader, reprint: PdfReader) -> Iterator[str]:
    """However its lines were broken, a page holds no figure that the reprint lacks."""
    known = "".join(word for page in reprint.pages for word in _words(page))
    for number, page in enumerate(reader.pages, 1):
        for figure in dict.fromkeys(_DECIMAL.findall(" ".join(_words(page)))):
            if figure not in known:
                yield f"Página {number}: traz «{figure}», que não sai dos dados."


def _likeliest(reader: PdfReader, reprints: dict[str, PdfReader]) -> PdfReader:
    """For a PDF that doesn't say which of a build's files it is."""
    opening = set(_words(reader.pages[0]))
    return max(reprints.values(), key=lambda each: len(opening & set(_words(each.pages[0]))))


def _words(page: PageObject) -> list[str]:
    return page.extract_text().split()


def _quoted(words: list[str]) -> str:
    text = " ".join(words)
    return f"«{text[:60]}{'…' if len(text) > 60 else ''}»" if words else "nada"
