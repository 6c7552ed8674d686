"""What earlier builds wrote in a folder, and from what. It lets a build skip work and tidy up."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Self

from memorial.output.options import Options
from memorial.render.resources import edition
from memorial.trace import Check, Status

NAME = ".memorial"
_HOUSE_FILES = (".j2", ".css", ".svg", ".png", ".jpg", ".jpeg", ".ttf", ".otf")


@dataclass(frozen=True)
class Finding:
    """A check in words, as the terminal lists it."""

    id: str
    status: Status
    title: str
    comparison: str
    note: str
    justification: str

    @classmethod
    def of(cls, check: Check) -> Self:
        texts = check.title, check.comparison, check.note, check.justification
        return cls(check.id, check.status, *texts)


@dataclass
class Manifest:
    """`inputs` starts with the spec. `findings` leaves out the checks that `passed`."""

    inputs: list[str] = field(default_factory=list)
    stamps: dict[str, str] = field(default_factory=dict)  # by format
    files: dict[str, dict[str, str]] = field(default_factory=dict)  # by format, each one's hash
    stamp: str = ""  # of the last build, which the findings are from
    passed: int = 0
    findings: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, folder: Path) -> Self:
        """One that is missing or damaged knows of no file."""
        try:
            found = cls(**(data := json.loads((folder / NAME).read_bytes())))
            found.findings = [
                Finding(**each | {"status": Status(each["status"])}) for each in data["findings"]
            ]
            names = [name for files in found.files.values() for name in files]
            is_sound = found.stamps.keys() == found.files.keys() and all(
                [*(name == Path(name).name for name in names), *map(str.strip, found.inputs)]
            )
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return cls()
        return found if is_sound else cls()

    def to_bytes(self) -> bytes:
        return json.dumps(asdict(self), ensure_ascii=False, indent=1).encode()

    def intact(self, folder: Path, format: str) -> list[str]:
        """The files of this format that are still as they were written."""
        files = self.files.get(format, {})
        return [name for name, digest in files.items() if file_hash(folder / name) == digest]

    def is_current(self, folder: Path, stamp: str, formats: Iterable[str]) -> bool:
        return self.stamp == stamp and all(
            self.stamps.get(each) == stamp and self.intact(folder, each) == [*self.files[each]]
            for each in formats
        )


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def stamp_of(inputs: Mapping[str, bytes], options: Options) -> str:
    """A hash of all that decides the outputs' bytes, whichever formats are asked for."""
    house = _folder_hash(options.templates) if options.templates else None
    hashes = [(name, digest(content)) for name, content in inputs.items()]
    return digest(repr((edition(), options.draft, options.attach_sources, house, hashes)).encode())


def _folder_hash(folder: Path) -> str:
    from memorial.render.custom_templates import word_files

    found = [path for path in folder.rglob("*") if path.suffix.lower() in _HOUSE_FILES]
    found += word_files(folder)
    return repr(sorted((path.relative_to(folder).as_posix(), file_hash(path)) for path in found))


def file_hash(path: Path) -> str:
    try:
        return digest(path.read_bytes())
    except (OSError, ValueError):
        return ""
