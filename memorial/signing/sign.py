"""A PAdES signature, added to a copy so that earlier signatures stay valid."""

import io
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.metadata.model import VENDOR
from pyhanko.sign import fields
from pyhanko.sign.general import SigningError
from pyhanko.sign.signers import PdfSignatureMetadata, PdfSigner, SimpleSigner
from pyhanko.sign.timestamps import HTTPTimeStamper, TimestampRequestError

from memorial.output.folder import create_file
from memorial.problems import Location, refuse
from memorial.render.pdf.provenance import Box, SignatureBlock
from memorial.review.attachments import damage_refused, pdf_bytes
from memorial.signing.certificates import common_name
from memorial.signing.received import Received
from memorial.signing.signatures import examine_signatures
from memorial.signing.stamp import StampStyle

SUFFIX = "-assinado.pdf"
_TSA_SECONDS = 20
#: A block holds three stamps: the first over the signer's name, then one to each side.
_THIRDS = (1, 2, 0)


@dataclass(frozen=True)
class Unsigned:
    """A PDF that is fit to sign, with what the signer should know first."""

    data: bytes
    received: Received
    target: Path

    @classmethod
    def open(cls, pdf: Path) -> "Unsigned":
        data, where = pdf_bytes(pdf), Location(str(pdf))
        received, target = Received.open(data, where), pdf.with_name(pdf.stem + SUFFIX)
        if target.exists():
            raise refuse(Location(str(target)), _in_the_way(pdf_bytes(target), data, pdf.name))
        if tampered := received.tampered():
            raise refuse(where, f"não foi assinado. {tampered[0]} Gere-o de novo.")
        if any(topic.is_wrong for topic in examine_signatures(data, [])):
            raise refuse(
                where, "uma assinatura anterior já não vale. Veja por quê com «memorial verify»."
            )
        return cls(data, received, target)

    def failed_checks(self) -> list[str] | None:
        """Those with no justification; None if the PDF doesn't show its checks."""
        if self.received.trace is None:
            return None
        return [
            f"{id}  {check.get('description', '')}"
            for id, check in self.received.trace["checks"].items()
            if check.get("status") == "fail" and not check.get("justification")
        ]

    def sign(self, signer: SimpleSigner, tsa: str | None) -> list[int]:
        """Write the signed copy. Gives the pages stamped: each block that had room has one."""
        where = self.received.where
        with damage_refused(where):
            writer = IncrementalPdfFileWriter(io.BytesIO(self.data), strict=False)
            _align_producer(writer)
            taken = {name for name, *_ in fields.enumerate_sig_fields(writer)}
            name = next(free for n in count(1) if (free := f"Assinatura{n}") not in taken)
            rooms = [(each.page, _whole_points(each.box)) for each in self._free_places()]
            field = fields.SigFieldSpec(name, readable_field_name="Assinatura digital")
            if rooms:
                (page, box), has_kids = rooms[0], bool(taken and rooms[1:])
                field = replace(field, on_page=page, box=box, combine_annotation=not has_kids)
            pades = PdfSignatureMetadata(
                name, md_algorithm="sha256", subfilter=fields.SigSeedSubFilter.PADES
            )
            notary = _Timestamper(tsa, timeout=_TSA_SECONDS) if tsa else None
            style = StampStyle(copies=tuple(rooms[1:]))
            pen = PdfSigner(
                pades, signer, timestamper=notary, stamp_style=style, new_field_spec=field
            )
            assert signer.signing_cert is not None
            shown = {"name": common_name(signer.signing_cert.subject)}
            try:
                signed = pen.sign_pdf(writer, appearance_text_params=shown).getvalue()
            except SigningError:
                raise refuse(where, "este PDF não admite mais uma assinatura.") from None
            except TimestampRequestError:
                raise refuse(
                    where,
                    "não foi assinado, porque o serviço de «--tsa» não deu um carimbo do tempo. "
                    "Confira o endereço e a conexão.",
                ) from None
        create_file(self.target, signed, "Um PDF assinado nunca é substituído.")
        return [page + 1 for page, _ in rooms]

    def _free_places(self) -> Iterator[SignatureBlock]:
        for block in self.received.made.signature_blocks:
            page = self.received.reader.pages[block.page]
            marks = [each.get_object()["/Rect"] for each in page.annotations or ()]
            left, bottom, right, top = block.box
            width = (right - left) / 3
            for third in _THIRDS:
                box = (left + third * width, bottom, left + (third + 1) * width, top)
                if not any(_overlap(box, mark) for mark in marks):
                    yield SignatureBlock(page=block.page, box=box)
                    break


def _in_the_way(signed: bytes, data: bytes, name: str) -> str:
    """A signature is appended to what it signs, so the start of a signed file tells what it is."""
    if signed.startswith(data):
        return (
            f"já existe, e é este mesmo {name}, assinado. Para somar uma assinatura, assine o "
            "arquivo já assinado; para refazê-la, apague-o antes."
        )
    return (
        f"já existe, e é de outra emissão do {name}. Um PDF assinado nunca é substituído: "
        "renomeie-o ou mude-o de pasta, e assine de novo."
    )


class _Timestamper(HTTPTimeStamper):
    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        """A reply that cannot be read, or that stamps something else, is no timestamp."""
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
            stamped = token["content"]["encap_content_info"]["content"].parsed["message_imprint"]
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            raise TimestampRequestError from error
        if stamped["hashed_message"].native != message_digest:
            raise TimestampRequestError
        return token


def _align_producer(writer: IncrementalPdfFileWriter) -> None:
    """pyHanko names itself alone in the XMP, and PDF/A wants the other metadata to agree."""
    if "/Info" in writer.trailer and "/Metadata" in writer.root:
        writer.trailer["/Info"]["/Producer"] = generic.pdf_string(VENDOR)


def _whole_points(box: Box) -> tuple[int, int, int, int]:
    left, bottom, right, top = map(int, box)
    return left + 2, bottom + 1, right - 1, top


def _overlap(box: Box, other: Box) -> bool:
    (left, right), (bottom, top) = sorted(other[::2]), sorted(other[1::2])
    return left < box[2] and box[0] < right and bottom < box[3] and box[1] < top
