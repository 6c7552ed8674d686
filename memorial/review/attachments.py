"""The files attached to a PDF. The PDF may come from anyone, so every size has a limit."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pypdf import PdfReader
from pypdf.errors import LimitReachedError

from memorial.problems import InputError, Location, refuse

LARGEST_PDF = 200_000_000
MOST_ATTACHMENTS = 500
LARGEST_ATTACHMENT = 75_000_000  # where pypdf stops unpacking a stream
LARGEST_TOTAL = 150_000_000

_TOO_LARGE = "o conteúdo do PDF passa do limite: 75 MB por arquivo anexado e 150 MB ao todo."

logging.getLogger("pypdf").addHandler(logging.NullHandler())


def read_attachments(pdf: Path) -> dict[str, bytes]:
    """Each attachment under its name; the trace is `memorial.json`."""
    where = Location(str(pdf))
    return attachments_of(open_pdf(pdf_bytes(pdf), where), where)


def pdf_bytes(pdf: Path) -> bytes:
    where = Location(str(pdf))
    try:
        if not pdf.is_file():
            raise refuse(
                where, "é uma pasta, e não um PDF." if pdf.is_dir() else "o arquivo não existe."
            )
        if pdf.stat().st_size > LARGEST_PDF:
            raise refuse(where, "o PDF passa do limite de 200 MB.")
        return pdf.read_bytes()
    except OSError:
        message = "não foi possível ler o arquivo. Feche-o em outros programas e tente de novo."
        raise refuse(where, message) from None


def open_pdf(data: bytes, where: Location) -> PdfReader:
    if b"%PDF-" not in data[:1024]:
        raise refuse(where, "o arquivo não é um PDF.")
    with damage_refused(where):
        reader = PdfReader(io.BytesIO(data))
        if reader.is_encrypted:
            raise refuse(where, "o PDF é protegido por senha. Use o arquivo original, sem senha.")
        return reader


def attachments_of(reader: PdfReader, where: Location) -> dict[str, bytes]:
    found: dict[str, bytes] = {}
    total = 0
    with damage_refused(where):
        for attachment in reader.attachment_list:
            name = str(attachment.name)
            if len(found) == MOST_ATTACHMENTS:
                raise refuse(
                    where, f"o PDF passa do limite de {MOST_ATTACHMENTS} arquivos anexados."
                )
            if name in found:
                raise refuse(where, f"o PDF traz dois arquivos anexados com o nome {name[:60]!r}.")
            found[name] = content = bytes(attachment.content)
            total += len(content)
            if len(content) > LARGEST_ATTACHMENT or total > LARGEST_TOTAL:
                raise refuse(where, _TOO_LARGE)
    return found


@contextmanager
def damage_refused(where: Location) -> Iterator[None]:
    """A damaged PDF makes its parser raise nearly any exception."""
    try:
        yield
    except InputError:
        raise
    except LimitReachedError:
        raise refuse(where, _TOO_LARGE) from None
    except Exception:
        raise refuse(where, "o PDF está danificado ou incompleto.") from None
