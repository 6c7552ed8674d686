"""From a path to a validated project."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from memorial.problems import InputError, Location, Problem, fold, refuse
from memorial.spec.calculations.readers import Stated
from memorial.spec.files import SPEC_NAME, Files, decode, spec_path
from memorial.spec.nodes import Entries, Node, Scalar
from memorial.spec.project import FORMAT, Spec
from memorial.spec.readers import Context, Reported
from memorial.spec.section import Section, keys_of
from memorial.spec.texts import Texts
from memorial.spec.yaml_reader import read_yaml
from memorial.trace import Datum

_LARGEST_SPEC = 2_000_000


@dataclass(frozen=True)
class Project:
    """A spec that has been read, with the files that it came from."""

    spec: Spec = field(repr=False)
    name: str
    files: Files
    notes: tuple[Problem, ...] = ()  # for the terminal: how each table was read

    @property
    def fingerprint(self) -> str:
        """A short hash of the data. Comments, spelling and file encodings don't change it."""
        lines = (f"{path}={_canonical(leaf)}" for path, leaf, _ in leaves(self.spec))
        digest = hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()
        return f"{digest[:4]}-{digest[4:8]}"


def load_project(path: Path) -> Project:
    found = spec_path(path)
    return read_project(Files(found.parent), found.name)


def read_project(files: Files, name: str = SPEC_NAME, *, is_trusting: bool = False) -> Project:
    data = files.read(name, Location(name))
    if len(data) > _LARGEST_SPEC:
        message = "o arquivo passa do limite de 2 MB. Ponha as tabelas longas em CSV ou XLSX."
        raise refuse(Location(name, 1), message)
    root = read_yaml(decode(data, name), name)
    if root is None:
        raise refuse(Location(name, 1), "o arquivo está vazio. Comece por «formato: 1».")
    _refuse_newer_format(root)
    context = Context(files, is_trusting=is_trusting)
    try:
        spec = Spec.read(root, name, context)
    except Reported:
        raise InputError(*context.problems) from None
    if context.problems:
        raise InputError(*context.problems)
    return Project(spec, name, files, tuple(dict.fromkeys(context.notes)))


def _refuse_newer_format(root: Node) -> None:
    """Said alone, since every key of a newer format would be an error too."""
    for key, value in root.pairs if isinstance(root, Entries) else ():
        if fold(key.text) != "formato" or not isinstance(value, Scalar):
            continue
        if (number := re.match(r"[0-9]{1,9}", value.text)) and int(number[0]) > FORMAT:
            raise refuse(
                key.where,
                f"este projeto usa o formato {number[0]}, e esta versão do memorial lê até o "
                f"formato {FORMAT}. Atualize o programa.",
            )


def leaves(
    content: object, path: str = "", where: Location | None = None
) -> Iterator[tuple[str, object, Location | None]]:
    """Every figure and word that the engineer typed, under its path of keys, with its line."""
    if isinstance(content, Section):
        for key in keys_of(type(content)):
            if content.has(key.field):
                inner = f"{path}.{key.name}".lstrip(".")
                yield from leaves(getattr(content, key.field), inner, content.where(key.field))
    elif isinstance(content, Texts):
        for index, passage in enumerate(content.passages, 1):
            yield f"{path}.{index}", passage, passage.where
    elif isinstance(content, Mapping):
        for name, item in content.items():
            yield from leaves(item, f"{path}.{_canonical(name)}", where)
    elif isinstance(content, tuple):
        for index, item in enumerate(content, 1):
            yield from leaves(item, f"{path}.{index}", where)
    else:
        yield path, content, where


def _canonical(leaf: object) -> str:
    if isinstance(leaf, Stated):
        return f"{leaf.quantity.symbol} {leaf.value:.12g} {leaf.quantity.unit}"
    if isinstance(leaf, Datum):
        return f"{leaf.value:.12g}"
    return hashlib.sha256(leaf).hexdigest() if isinstance(leaf, bytes) else str(leaf)
