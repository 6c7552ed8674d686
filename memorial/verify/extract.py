"""The project, back out of its PDF. Nothing is recomputed, so any release's PDF will do."""

import re
from dataclasses import dataclass
from pathlib import Path

from memorial.output.folder import replace_file
from memorial.problems import Location, refuse
from memorial.render.pdf.provenance import plain_name, unused_name
from memorial.signing.received import Received
from memorial.spec.files import DEVICE, SPEC_NAME, decode, inner_path


@dataclass(frozen=True)
class Extracted:
    files: list[str]
    #: Each path that led out of the project's folder, and the name that the spec now cites.
    moved: dict[str, str]


def extract_project(received: Received, folder: Path) -> Extracted:
    sources = dict(received.sources)
    if received.spec_name not in sources:
        raise refuse(received.where, "o PDF não traz o projeto anexado: não há o que extrair.")
    files = {SPEC_NAME: sources.pop(received.spec_name)}
    moved = {}
    for cited in sorted(sources, key=lambda cited: inner_path(cited) is None):
        inner = inner_path(cited)
        if inner is None or _clashes(inner, sources[cited], files):
            name = plain_name(cited)
            name = f"arquivo-{name}" if DEVICE.fullmatch(name) else name
            inner = moved[cited] = unused_name(name, files)
        files[inner] = sources[cited]
    if moved:
        files[SPEC_NAME] = _recited(files[SPEC_NAME], moved)
    _refuse_overwriting(folder, files)
    for name in reversed(files):  # the spec last, so that half a project doesn't look like one
        replace_file(folder / name, files[name])
    return Extracted(list(files), moved)


def _clashes(name: str, content: bytes, files: dict[str, bytes]) -> bool:
    """To Windows, `Perfil.csv` and `perfil.csv` are one file."""
    return any(each.casefold() == name.casefold() and files[each] != content for each in files)


def _recited(spec: bytes, moved: dict[str, str]) -> bytes:
    """Between double quotes, YAML writes a backslash twice."""
    spellings = moved | {cited.replace("\\", "\\\\"): name for cited, name in moved.items()}
    anyone = "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))
    text = decode(spec, SPEC_NAME)
    return re.sub(rf"(?<![\w./\\])(?:{anyone})", lambda found: spellings[found[0]], text).encode()


def _refuse_overwriting(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        target = folder / name
        try:
            inside = target.resolve().is_relative_to(folder.resolve())
            free = inside and (not target.exists() or target.read_bytes() == content)
        except OSError:
            free = False
        if not free:
            message = "já existe, e nada foi extraído. Indique em «--extract» uma pasta nova."
            raise refuse(Location(str(target)), message)
