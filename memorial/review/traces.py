"""A trace from a project, a `memorial.json` or a built PDF. The files may come from anyone."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from memorial.problems import InputError, Location, refuse
from memorial.render.json.trace import FORMAT, Json, trace_data, working_data
from memorial.sizing.design import size_project
from memorial.spec.files import decode
from memorial.spec.load import load_project
from memorial.spec.logo import Logo
from memorial.trace import Kind, Status, Value

_NAME = "memorial.json"
_LARGEST = 500_000_000
_LONGEST_ID = 1000


def is_built(path: Path) -> bool:
    """Whether this is an output, or a folder of outputs, rather than a project."""
    if path.is_dir():
        return (path / _NAME).is_file() and not any(path.glob("projeto.y*"))
    return path.suffix.lower() in (".json", ".pdf", ".html", ".xlsx")


@dataclass(frozen=True)
class Opened:
    """A project's `trace` starts without substitutions, which are slow to write for all."""

    trace: Json
    computed: Mapping[str, Value] = field(default_factory=dict)
    logo: Logo | None = None

    def substitute(self, ids: Iterable[str]) -> None:
        for id in ids:
            if id in self.computed and self.computed[id].applied:
                self.trace["values"][id] |= working_data(self.computed[id])


def open_trace(path: Path) -> Opened:
    if is_built(path):
        return Opened(_built_trace(path))
    design = size_project(load_project(path))
    logo = design.project.spec.identity.logo
    return Opened(trace_data(design, substitutions=False), design.trace.values, logo)


def _built_trace(path: Path) -> Json:
    path = path / _NAME if path.is_dir() else path
    where = Location(str(path))
    if path.suffix.lower() == ".json":
        return parse_trace(_file_bytes(path, where), where)
    if path.suffix.lower() != ".pdf":
        raise refuse(where, f"este formato não traz o cálculo. Use o PDF, o {_NAME} ou o projeto.")
    from memorial.review.attachments import read_attachments  # slow to import

    if (attached := read_attachments(path).get(_NAME)) is None:
        raise refuse(
            where,
            f"o PDF não traz o {_NAME} anexado: foi gerado com --no-sources, ou por outro "
            f"programa. Use a pasta do projeto ou o seu {_NAME}.",
        )
    return parse_trace(attached, where)


def _file_bytes(path: Path, where: Location) -> bytes:
    try:
        if not path.is_file():
            raise refuse(where, "o arquivo não existe.")
        if path.stat().st_size > _LARGEST:
            raise refuse(where, "o arquivo passa do limite de 500 MB.")
        return path.read_bytes()
    except OSError:
        raise refuse(where, "não foi possível ler o arquivo.") from None


def parse_trace(data: bytes, where: Location) -> Json:
    try:
        trace = json.loads(decode(data, where.file))
    except (ValueError, RecursionError):
        raise _damaged(where, "está incompleto ou não é JSON") from None
    if not (isinstance(trace, dict) and isinstance(trace.get("format"), int) and "values" in trace):
        raise refuse(where, f"este arquivo não é um {_NAME} gerado por «memorial build».")
    if trace["format"] > FORMAT:
        raise refuse(
            where,
            f"este {_NAME} usa o formato {trace['format']}, e esta versão do memorial lê até o "
            f"formato {FORMAT}. Atualize o programa.",
        )
    trace.setdefault("checks", {})
    if not all(_is_text(trace.get(name, "")) for name in ("title", "version", "fingerprint")):
        raise _damaged(where, "tem um cabeçalho inválido")
    for section, required in _REQUIRED.items():
        entries = trace.get(section, {})
        if not isinstance(entries, dict):
            raise _damaged(where, f"tem «{section}» inválido")
        for id, entry in entries.items():
            if not (0 < len(id) <= _LONGEST_ID and _is_sound(entry, required)):
                raise _damaged(where, f"tem um erro em {id[:80]!r}")
            if any(each not in trace["values"] for each in entry.get("depends", ())):
                raise _damaged(where, f"não traz um valor de que {id[:80]!r} depende")
    return trace | {"values": _ordered(trace["values"], where)}


def _damaged(where: Location, fault: str) -> InputError:
    return refuse(where, f"o {_NAME} {fault}. Gere-o de novo com «memorial build».")


def _ordered(values: Json, where: Location) -> Json:
    """Each value after those that it depends on, as written, unless a tool has sorted the keys."""
    rank = {id: index for index, id in enumerate(values)}
    graph = {id: value.get("depends", ()) for id, value in values.items()}
    if all(rank[each] < rank[id] for id, operands in graph.items() for each in operands):
        return values
    try:
        return {id: values[id] for id in TopologicalSorter(graph).static_order()}
    except CycleError:
        raise _damaged(where, "tem valores que dependem de si mesmos") from None


def _is_sound(entry: object, required: tuple[str, ...]) -> bool:
    return (
        isinstance(entry, dict)
        and all(name in entry for name in required)
        and all(_FIELDS[name](content) for name, content in entry.items() if name in _FIELDS)
    )


def _is_text(content: object) -> bool:
    return isinstance(content, str) and (content.isascii() or not _SURROGATE.search(content))


def _is_number(content: object) -> bool:
    return isinstance(content, int | float) and abs(content) < 1e100


def _list_of(test: Callable[[object], bool]) -> Callable[[object], bool]:
    return lambda content: isinstance(content, list) and all(map(test, content))


_SURROGATE = re.compile("[\ud800-\udfff]")
_KINDS, _STATUSES = tuple(Kind), tuple(Status)
_REQUIRED = {"values": ("kind", "value", "text"), "checks": ("status",), "spec": ("text",)}
_TEXTS = """symbol description unit text file key typed source formula substitution method rule
    adopted comparison note justification option reason defined_in"""
_FIELDS: Mapping[str, Callable[[Any], bool]] = {
    **dict.fromkeys(_TEXTS.split(), _is_text),
    **dict.fromkeys(("value", "line", "residual"), _is_number),
    **dict.fromkeys(("scope", "depends"), _list_of(_is_text)),
    "kind": lambda content: content in _KINDS,
    "status": lambda content: content in _STATUSES,
    "passed_over": _list_of(lambda each: _is_sound(each, ("option", "reason"))),
}
