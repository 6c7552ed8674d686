"""The project, back out of its PDF. Nothing is recomputed, so any release's PDF will do."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from memorial.output.folder import replace_file
from memorial.problems import InputError, Location, fold, refuse
from memorial.render.pdf.provenance import plain_name, unused_name
from memorial.signing.received import Received
from memorial.spec.files import DEVICE, SPEC_NAME, decode, inner_path
from memorial.spec.nodes import Items, Node, Scalar
from memorial.spec.yaml_reader import read_yaml

#: These keys hold the engineer's words, which may name a file and do not cite it.
_PROSE = ("titulo", "descricao", "fonte", "nota", "texto", "condicao", "observacoes")
_MARK = "ǂǂ"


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
            inner = moved[cited] = _new_path(cited, files)
        files[inner] = sources[cited]
    if moved:
        files[SPEC_NAME] = _recited(files[SPEC_NAME], moved)
    _refuse_overwriting(folder, files)
    for name in reversed(files):  # the spec last, so that half a project doesn't look like one
        replace_file(folder / name, files[name])
    return Extracted(list(files), moved)


def _new_path(cited: str, files: dict[str, bytes]) -> str:
    """The pages print a model's name, so it keeps that, in a folder of its own if need be."""
    taken = {each.partition("/")[0] for each in files}
    own = inner_path(re.split(r"[/\\]", cited)[-1])
    if own and own.lower().endswith((".yaml", ".yml")):
        is_free = unused_name(own, taken) == own
        return own if is_free else f"{unused_name('modelos', taken)}/{own}"
    name = plain_name(cited)
    return unused_name(f"arquivo-{name}" if DEVICE.fullmatch(name) else name, taken)


def _clashes(name: str, content: bytes, files: dict[str, bytes]) -> bool:
    """To Windows, `Perfil.csv` and `perfil.csv` are one file."""
    return any(each.casefold() == name.casefold() and files[each] != content for each in files)


def _recited(spec: bytes, moved: dict[str, str]) -> bytes:
    """Between double quotes, YAML writes a backslash twice."""
    spellings = moved | {cited.replace("\\", "\\\\"): name for cited, name in moved.items()}
    anyone = "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))
    cites, text = re.compile(rf"(?<![\w./\\])(?:{anyone})"), decode(spec, SPEC_NAME)
    # Each mention is numbered, so that reading the spec tells which of them cite a file.
    numbers = count()
    marked = cites.sub(lambda _: f"{_MARK}{next(numbers)}{_MARK}", text)
    try:
        opened = (each.text.split(_MARK) for each in _scalars(read_yaml(marked, SPEC_NAME)))
        citing = {pieces[1] for pieces in opened if pieces[1:] and not pieces[0]}
    except InputError:  # a later release's may be unreadable
        citing = set(marked.split(_MARK))
    is_citing = (str(number) in citing for number in count())
    return cites.sub(lambda m: spellings[m[0]] if next(is_citing) else m[0], text).encode()


def _scalars(node: Node | None) -> Iterator[Scalar]:
    if isinstance(node, Scalar):
        yield node
    elif isinstance(node, Items):
        yield from (each for item in node.items for each in _scalars(item))
    elif node:
        inner = (value for key, value in node.pairs if fold(key.text) not in _PROSE)
        yield from (each for value in inner for each in _scalars(value))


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
