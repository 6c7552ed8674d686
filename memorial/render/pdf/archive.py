"""Finishing a PDF as PDF/A-3u: its description, its attachments and its provenance."""

import datetime
import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from memorial.render.pdf.press import engines
from memorial.version import VERSION

#: The entry of the PDF's catalogue that holds the `Provenance`, as a stream of JSON.
CATALOG_KEY = "MemorialProvenance"
#: An element whose id starts so is the room for stamps in a signature block.
SIGNATURE_ANCHOR = "assinatura"
_POINTS_PER_PIXEL = 0.75


@dataclass(frozen=True)
class Attachment:
    name: str
    description: str
    media_type: str
    is_source: bool
    size: int
    checksum: str
    packed: bytes


@dataclass(frozen=True)
class Archive:
    """What the PDFs of one build share, as plain data that another process can be sent."""

    title: str
    author: str
    issued: datetime.date | None
    attachments: tuple[Attachment, ...]
    provenance: dict[str, Any]

    def describe(self, metadata: Any, title: str) -> None:
        """Set here and not by a template, so that a house style cannot lose them."""
        metadata.title = _printable(f"{title} – {self.title}")
        metadata.authors = [_printable(self.author) or "Responsável técnico não informado"]
        metadata.lang = "pt-BR"
        metadata.generator = f"memorial {VERSION}"
        metadata.created = metadata.modified = _noon(self.issued, "%Y-%m-%dT%H:%M:%SZ")
        metadata.attachments = []

    def finish(self, file: str, said: dict[str, Any], document: Any, pdf: Any) -> None:
        """The finisher that WeasyPrint calls. `said` is more for this file's provenance."""
        import pydyf

        for each in pdf.objects:
            if isinstance(each, pydyf.Stream):
                _conform(each)
            elif isinstance(each, pydyf.Dictionary):
                _tag_subset(each, file)
        blocks = _signature_blocks(document.pages)
        own = {"file": file, "engines": engines(), "signature_blocks": blocks}
        record = json.dumps(
            self.provenance | own | said, separators=(",", ":"), ensure_ascii=False
        ).encode()
        pdf.catalog[CATALOG_KEY] = _added(pdf, pydyf.Stream([record], compress=True))
        pdf.catalog["ViewerPreferences"] = pydyf.Dictionary({"DisplayDocTitle": "true"})
        if self.attachments:
            # A name tree is sorted by the bytes of its keys.
            ordered = sorted(self.attachments, key=lambda each: _text_string(each.name))
            files = {each.name: self._attach(each, pdf) for each in ordered}
            pairs = [item for name, file in files.items() for item in (_hex(name), file)]
            tree = _added(pdf, pydyf.Dictionary({"Names": pydyf.Array(pairs)}))
            pdf.catalog.setdefault("Names", pydyf.Dictionary())["EmbeddedFiles"] = tree
            pdf.catalog["AF"] = pydyf.Array(files.values())

    def _attach(self, attached: Attachment, pdf: Any) -> bytes:
        """WeasyPrint's own attachments carry the time of day, unsorted and listed twice."""
        import pydyf

        parameters = pydyf.Dictionary({"Size": attached.size, "CheckSum": f"<{attached.checksum}>"})
        if date := _noon(self.issued, "D:%Y%m%d%H%M%SZ"):
            parameters["ModDate"] = pydyf.String(date)
        entries = {
            "Type": "/EmbeddedFile",
            "Subtype": "/" + attached.media_type.replace("/", "#2F"),
            "Params": parameters,
            "Filter": "/FlateDecode",
        }
        stream = _added(pdf, pydyf.Stream([attached.packed], entries))
        specification = {
            "Type": "/Filespec",
            "F": _hex(attached.name),
            "UF": _hex(attached.name),
            "Desc": _hex(attached.description),
            "EF": pydyf.Dictionary({"F": stream, "UF": stream}),
            "AFRelationship": "/Source" if attached.is_source else "/Data",
        }
        return _added(pdf, pydyf.Dictionary(specification))


def _conform(stream: Any) -> None:
    """Mend what WeasyPrint writes and PDF/A forbids, or archives stumble on."""
    if "Interpolate" in stream.extra:
        stream.extra["Interpolate"] = "false"
    elif stream.extra.get("Type") == "/Metadata":
        stream.compress = False
    elif b"begincmap" in stream.stream[:3]:  # every glyph must stand for some character
        stream.stream = [line.replace(b"> <>", b"> <fffd>") for line in stream.stream]


def _tag_subset(font: Any, file: str) -> None:
    """Two subsets in a PDF may not share a name, and the whole holds those of every annex."""
    for key in {"BaseFont", "FontName"} & font.keys():
        tag, _, family = font[key].partition(b"+")
        letters = bytes(65 + byte % 26 for byte in hashlib.sha256(tag + file.encode()).digest())
        font[key] = b"/" + letters[:6] + b"+" + family


def _signature_blocks(pages: Sequence[Any]) -> list[dict[str, object]]:
    blocks: list[dict[str, object]] = []
    for index, page in enumerate(pages):
        for anchor, (left, top, right, bottom) in page.anchors.items():
            if anchor.startswith(SIGNATURE_ANCHOR):
                pixels = (left, page.height - bottom, right, page.height - top)
                box = tuple(round(each * _POINTS_PER_PIXEL, 2) for each in pixels)
                blocks.append({"page": index, "box": box})
    return blocks


def _added(pdf: Any, content: Any) -> bytes:
    pdf.add_object(content)
    return bytes(content.reference)


def _text_string(text: str) -> bytes:
    return text.encode() if text.isascii() else b"\xfe\xff" + text.encode("utf-16-be")


def _hex(text: str) -> str:
    return f"<{_text_string(text).hex()}>"


def _printable(text: str) -> str:
    """On one line, and without the control characters that XML refuses."""
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())


def _noon(date: datetime.date | None, layout: str) -> str | None:
    """Midnight in UTC would show as the day before in Brazil."""
    return datetime.datetime.combine(date, datetime.time(12)).strftime(layout) if date else None
