"""A PDF that was handed to us, and what it carries. Nothing in it is taken on trust."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pypdf import PdfReader

from memorial.problems import Location, refuse
from memorial.render.archive import CATALOG_KEY
from memorial.render.provenance import TRACE_NAME, Provenance, digest, plain_name
from memorial.review.attachments import attachments_of, damage_refused, open_pdf
from memorial.spec.files import SPEC_NAME, Files


@dataclass(frozen=True)
class Received:
    where: Location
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
        return cls(where, reader, attachments_of(reader, where), provenance)

    @cached_property
    def trace(self) -> dict[str, Any] | None:
        """The attached `memorial.json`, if there is one and it has the shape of one."""
        try:
            trace = json.loads(self.attachments[TRACE_NAME])
            entries = [*trace["values"].values(), *trace["checks"].values()]
        except (KeyError, ValueError, TypeError, AttributeError, RecursionError):
            return None
        return trace if all(isinstance(entry, dict) for entry in entries) else None

    @property
    def version(self) -> str:
        """Of the release that made it."""
        if self.provenance:
            return self.provenance.version
        return str((self.trace or {}).get("version", ""))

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


def provenance_of(reader: PdfReader) -> Provenance | None:
    record: Any = reader.root_object.get(f"/{CATALOG_KEY}")
    if record is None:
        return None
    return Provenance.model_validate_json(record.get_object().get_data())


class AttachedFiles(Files):
    """Serves a spec from the attachments alone, whatever path it cites."""

    def __init__(self, sources: dict[str, bytes]) -> None:
        super().__init__(Path())
        self._sources = sources

    def fetch(self, name: str, cited_at: Location) -> bytes:
        data = self._sources.get(name, self._sources.get(plain_name(name)))
        if data is None:
            raise refuse(cited_at, f"o arquivo «{name}» não está anexado ao PDF.")
        return data
