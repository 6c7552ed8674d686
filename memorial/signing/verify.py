"""Every question that `memorial verify` asks of a PDF."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from memorial.problems import InputError, Location
from memorial.review.attachments import pdf_bytes
from memorial.signing.answers import Topic, Verdict
from memorial.signing.certificates import trust_roots
from memorial.signing.pages import PAGES_AGREE, compare_pages
from memorial.signing.received import Received
from memorial.signing.recompute import RECOMPUTES, recompute
from memorial.signing.signatures import examine_signatures


@dataclass(frozen=True)
class Report:
    signatures: list[Topic]
    content: Topic
    #: None if the PDF is too damaged to open.
    received: Received | None

    @property
    def topics(self) -> list[Topic]:
        return [*self.signatures, self.content]

    @property
    def is_wrong(self) -> bool:
        return any(topic.is_wrong for topic in self.topics)

    @property
    def conclusion(self) -> str:
        """Many read only this line, so it approves nothing but what was seen to be right."""
        answers = [answer for topic in self.topics for answer in topic.answers]
        if self.is_wrong:
            return "O PDF não confere."
        if any(answer.differs for answer in answers):
            return (
                "O PDF não foi confirmado: ele difere do que foi refeito aqui, e pode ter sido "
                "alterado. Leia as diferenças acima."
            )
        if any(answer.verdict is Verdict.UNKNOWN for answer in answers):
            return (
                "A verificação ficou incompleta: o que está como Indeterminado não foi confirmado."
            )
        if not self.signatures:
            return "O conteúdo confere, mas, sem assinatura, nada comprova quem o emitiu."
        return "O PDF confere."


def verify_pdf(pdf: Path, trusted: tuple[Path, ...]) -> Report:
    data = pdf_bytes(pdf)
    signatures = examine_signatures(data, trust_roots(trusted))
    try:
        received = Received.open(data, Location(str(pdf)))
        with _scratch_cache():
            return Report(signatures, _content(received), received)
    except InputError as error:
        if not any(topic.is_wrong for topic in signatures):
            raise
        reason = error.problems[0].message  # the damage is the finding, not bad usage
        unread = [each.unknown(f"Não foi lido: {reason}") for each in (RECOMPUTES, PAGES_AGREE)]
        return Report(signatures, Topic("Conteúdo", tuple(unread)), None)


def _content(received: Received) -> Topic:
    recomputed, design = recompute(received)
    if design is None:
        pages = PAGES_AGREE.unknown("Sem os dados, não há com o que comparar as folhas.")
    else:
        pages = compare_pages(received, design)
    is_draft = received.provenance and received.provenance.draft
    return Topic("Conteúdo (MINUTA)" if is_draft else "Conteúdo", (recomputed, pages))


@contextmanager
def _scratch_cache() -> Iterator[None]:
    """On its first import matplotlib writes a list of fonts, by default in the user's home."""
    if "matplotlib" in sys.modules or "MPLCONFIGDIR" in os.environ:
        yield
        return
    with tempfile.TemporaryDirectory(prefix="memorial-") as folder:
        os.environ["MPLCONFIGDIR"] = folder
        try:
            yield
        finally:
            del os.environ["MPLCONFIGDIR"]
