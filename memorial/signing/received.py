"""A PDF that was handed to us, and what it carries. Nothing in it is taken on trust."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pypdf import PdfReader

from memorial.corrections import CORRECTIONS
from memorial.problems import InputError, Location, refuse
from memorial.render.json.trace import Json
from memorial.render.pdf.archive import CATALOG_KEY
from memorial.render.pdf.provenance import NOTE_NAME, TRACE_NAME, Provenance, digest, plain_name
from memorial.render.resources import edition
from memorial.review.attachments import attachments_of, damage_refused, open_pdf
from memorial.review.traces import parse_trace
from memorial.spec.files import SPEC_NAME, Files
from memorial.version import VERSION


@dataclass(frozen=True)
class Received:
    where: Location
    data: bytes
    reader: PdfReader
    attachments: dict[str, bytes]
    #: None in a PDF that is not ours, or that another program has rewritten.
    provenance: Provenance | None

    @classmethod
    def open(cls, data: bytes, where: Location) -> "Received":
        reader = open_pdf(data, where)
        with damage_refused(where):
            provenance = provenance_of(reader)
            if not reader.pages:
                raise refuse(where, "o PDF não tem nenhuma folha.")
        return cls(where, data, reader, attachments_of(reader, where), provenance)

    @cached_property
    def trace(self) -> Json | None:
        """The attached `memorial.json`, if there is one that can be read."""
        try:
            return parse_trace(self.attachments[TRACE_NAME], self.where)
        except (KeyError, InputError):
            return None

    @cached_property
    def made(self) -> Provenance:
        """What it says of its making, or as much of that as its trace tells."""
        return self.provenance or Provenance(version=(self.trace or {}).get("version", ""))

    @property
    def is_of_this_program(self) -> bool:
        return (self.made.version, self.made.edition) == (VERSION, edition())

    @property
    def may_have_a_house_style(self) -> bool:
        return self.provenance is None or self.provenance.house_templates

    @property
    def is_a_note(self) -> bool:
        return self.made.file == NOTE_NAME

    @property
    def has_a_later_version(self) -> bool:
        return _numbers(self.made.version) > _numbers(VERSION)

    @property
    def may_be_later(self) -> bool:
        """Editions of one version come in no known order."""
        return _numbers(self.made.version) >= _numbers(VERSION) and not self.is_of_this_program

    @property
    def is_newer(self) -> bool:
        """Whether its release has corrections that this one cannot know. A version proves none."""
        return self.may_be_later and (self.made.corrections or 0) > len(CORRECTIONS)

    @property
    def spec_name(self) -> str:
        return self.provenance.spec if self.provenance else SPEC_NAME

    @cached_property
    def sources(self) -> dict[str, bytes]:
        """The project's files, under the names that the spec gives them."""
        if self.provenance is None:
            return {name: data for name, data in self.attachments.items() if name != TRACE_NAME}
        listed = self.provenance.sources.items()
        return {cited: self.attachments[name] for cited, name in listed if name in self.attachments}

    def tampered(self) -> list[str]:
        """A sentence for each attachment that is not as the build left it."""
        digests = self.provenance.digests if self.provenance else {}
        return [
            f"O arquivo anexado «{name}» foi alterado ou retirado depois de gerado o PDF."
            for name, expected in digests.items()
            if name not in self.attachments or digest(self.attachments[name]) != expected
        ]


def _numbers(version: str) -> list[int]:
    return [int(each) for each in re.findall(r"[0-9]{1,9}", version)]


def provenance_of(reader: PdfReader) -> Provenance | None:
    record: Any = reader.root_object.get(f"/{CATALOG_KEY}")
    if record is None:
        return None
    return Provenance.model_validate_json(record.get_object().get_data())


class AttachedFiles(Files):
    """Serves a spec from the attachments alone, whatever path it cites."""

    def __init__(self, received: Received) -> None:
        super().__init__(Path())
        self._sources = received.sources
        #: Without its record of them, a PDF only has each file's own name.
        self._key = str if received.provenance else plain_name

    def fetch(self, name: str, cited_at: Location) -> bytes:
        data = self._sources.get(name, self._sources.get(self._key(name)))
        if data is None:
            raise refuse(cited_at, f"o arquivo «{name}» não está anexado ao PDF.")
        return data
