"""What a PDF says of its own making, and the files it carries: all it takes to make it again.

Every later release must read what this one writes. Add fields with defaults; never change one.
"""

import datetime
import hashlib
import re
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from pydantic import BaseModel, ConfigDict

from memorial.corrections import CORRECTIONS
from memorial.render.json.trace import trace_bytes
from memorial.render.pdf.archive import Archive, Attachment
from memorial.render.resources import edition
from memorial.sizing.design import Design
from memorial.spec.files import SPEC_NAME
from memorial.spec.load import Project
from memorial.spec.logo import raster
from memorial.version import VERSION

TRACE_NAME = "memorial.json"
WHOLE_NAME = "memorial.pdf"
#: What a revision note gives as its `file`, whatever it is saved as.
NOTE_NAME = "nota-de-revisao.pdf"

Box = tuple[float, float, float, float]

_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


class _Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True, allow_inf_nan=False)


class SignatureBlock(_Frozen):
    """The room left for stamps: a page counted from 0, and a box in its PDF points."""

    page: int
    box: Box


class Provenance(_Frozen):
    format: int = 1
    version: str
    #: Tells apart two installs from git that have the same version.
    edition: str = ""
    #: The library that simulated the transients, in a PDF of a release that used one.
    simulator: str = ""
    #: Which of a build's PDFs this is.
    file: str = ""
    draft: bool = False
    house_templates: bool = False
    #: The libraries that lay out and draw, by version. Others may break a line elsewhere.
    engines: dict[str, str] = {}
    #: The name that the spec had, which the trace cites.
    spec: str = SPEC_NAME
    #: For each file as the spec names it, the attachment that holds it.
    sources: dict[str, str] = {}
    #: The SHA-256 of each attachment.
    digests: dict[str, str] = {}
    signature_blocks: tuple[SignatureBlock, ...] = ()
    #: How many of `CORRECTIONS` its release had.
    corrections: int | None = None
    #: The `seal` of each page.
    seals: tuple[str, ...] = ()
    #: By id, how each value is printed; and the figures that are not values. See `imprint`.
    figures: dict[str, tuple[str, ...]] = {}
    lettering: tuple[str, ...] = ()


@dataclass(frozen=True)
class Enclosure:
    """A file to attach. `cited` is its name in the spec; the trace has none."""

    name: str
    content: bytes
    media_type: str
    description: str
    cited: str = ""


def archive_of(design: Design, *, attach_sources: bool, draft: bool, house: bool) -> Archive:
    project, identity = design.project, design.project.spec.identity
    attached = enclosures(design) if attach_sources else []
    provenance = _ours(
        draft=draft,
        house_templates=house,
        spec=project.name if attached else "",
        sources={each.cited: each.name for each in attached if each.cited},
        digests={each.name: digest(each.content) for each in attached},
    )
    author = identity.engineer.name or identity.company or identity.client
    return Archive(
        identity.title, author, identity.issued, tuple(map(_packed, attached)), provenance
    )


def bare_archive(title: str, author: str, issued: datetime.date | None) -> Archive:
    """For a PDF that is made from no project, and so carries none."""
    return Archive(title, author, issued, (), _ours(spec=""))


def _ours(**fields: Any) -> dict[str, Any]:
    made = Provenance(version=VERSION, edition=edition(), corrections=len(CORRECTIONS), **fields)
    return made.model_dump(mode="json")


def _packed(file: Enclosure) -> Attachment:
    content = file.content
    checksum = hashlib.md5(content, usedforsecurity=False).hexdigest()
    described = file.name, file.description, file.media_type, bool(file.cited)
    return Attachment(*described, len(content), checksum, zlib.compress(content))


def enclosures(design: Design) -> list[Enclosure]:
    """The spec, the files that it cites and the trace. Pictures go as printed, scaled down."""
    project, pictures = design.project, _pictures(design.project)
    used = dict(project.files.used)
    found = [
        Enclosure(
            SPEC_NAME, used.pop(project.name), "application/yaml", "Dados do projeto", project.name
        ),
        Enclosure(TRACE_NAME, trace_bytes(design), "application/json", "Valores e verificações"),
    ]
    models = {each.model.where().file for each in project.spec.calculations.values() if each.model}
    for cited, content in used.items():
        name = unused_name(plain_name(cited), (each.name for each in found))
        if cited in pictures:
            found.append(Enclosure(name, *pictures[cited], cited))
        elif cited in models:
            found.append(Enclosure(name, content, "application/yaml", "Modelo de cálculo", cited))
        elif cited in project.spec.texts.names:
            found.append(Enclosure(name, content, "text/markdown", "Texto do projeto", cited))
        else:
            found.append(Enclosure(name, content, _media_type(name), "Tabela do projeto", cited))
    return found


def _pictures(project: Project) -> dict[str, tuple[bytes, str, str]]:
    """A logo that a text shows too is scaled down in two ways, which only its original gives."""
    logo, used = project.spec.identity.logo, project.files.used
    images = [each.image for each in project.spec.texts.illustrations]
    found = {each.name: (each.data, each.media_type, "Figura do texto") for each in images}
    if logo:
        original = used[logo.name]
        twins = [each.name for each in images if used[each.name] == original]
        data = original if twins else logo.data
        media_type = raster.media_type(data) or logo.media_type
        found |= dict.fromkeys([logo.name, *twins], (data, media_type, "Logotipo"))
    return found


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def plain_name(cited: str) -> str:
    """Viewers save an attachment under its name, so the name holds no folder."""
    name = re.split(r"[/\\]", cited)[-1]
    return re.sub(r"[^\w .()\-]", "_", name).strip(". ") or "arquivo"


def unused_name(name: str, taken: Iterable[str]) -> str:
    path, count, folded = PurePosixPath(name), 1, {each.casefold() for each in taken}
    while name.casefold() in folded:
        count += 1
        name = f"{path.stem}-{count}{path.suffix}"
    return name


def _media_type(name: str) -> str:
    return _MEDIA_TYPES.get(PurePosixPath(name).suffix.lower(), "application/octet-stream")
