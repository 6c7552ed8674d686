"""Do the attached inputs give the attached trace?"""

import json
import math
from collections.abc import Iterator
from typing import Any

from memorial.problems import InputError
from memorial.render.provenance import TRACE_NAME, Provenance
from memorial.render.resources import edition
from memorial.render.trace_json import trace_bytes
from memorial.signing.answers import Answer, Question, first_few
from memorial.signing.received import AttachedFiles, Received
from memorial.sizing.design import Design, size_project
from memorial.spec.load import read_project
from memorial.version import VERSION

RECOMPUTES = Question("Os dados anexados levam aos resultados anexados?")

#: What another machine's last bits may change, and what says nothing of the design.
_TOLERANCE = 1e-9
_IGNORED = ("residual", "version")
#: What every release means the same by. Wording and notation may change between them.
_LASTING = ("value", "unit", "status")


def recompute(received: Received) -> tuple[Answer, Design | None]:
    """The answer, and the design that the attached inputs give, if they give one."""
    tampered, foreign = received.tampered(), another_version(received)
    if received.spec_name not in received.sources:
        if tampered:
            return RECOMPUTES.no(*tampered), None
        reason = "O PDF não traz o projeto anexado: saiu com «--no-sources», ou não é do memorial."
        return RECOMPUTES.unknown(reason), None
    try:
        design = size_project(read_project(AttachedFiles(received.sources), received.spec_name))
    except InputError as error:
        reasons = ["Os dados anexados não são aceitos:", *first_few(list(map(str, error.problems)))]
        if foreign and not tampered:
            return RECOMPUTES.excused(foreign, *reasons), None
        return RECOMPUTES.no(*tampered, *reasons), None
    if received.trace is None:
        return RECOMPUTES.no(*tampered, f"O {TRACE_NAME} anexado falta ou é ilegível."), design
    fresh = json.loads(trace_bytes(design))
    differences = first_few(list(_differences(received.trace, fresh, lasting_only=bool(foreign))))
    if tampered or (differences and not foreign):
        return RECOMPUTES.no(*tampered, *differences), design
    if differences:
        return RECOMPUTES.excused(foreign, *differences), design
    failed = sum(check["status"] == "fail" for check in fresh["checks"].values())
    counts = f"Valores: {len(fresh['values'])}. Verificações: {len(fresh['checks'])}"
    return RECOMPUTES.yes(f"{counts}; não atendidas: {failed}."), design


def another_version(received: Received) -> str:
    """The sentence that says so; empty if the PDF comes from the very program that is running."""
    made = received.provenance or Provenance(version=received.version)
    if made.version != VERSION or made.edition not in ("", edition()):
        theirs = f"{made.version} ({made.edition})" if made.edition else made.version or "?"
        return (
            f"O PDF diz ser de outra versão do memorial, a {theirs}; esta é a {VERSION} "
            f"({edition()}). Para ter certeza, verifique-o com aquela."
        )
    if made.simulator:
        return f"O PDF diz ter simulado os transientes com {made.simulator}, que não há aqui."
    return ""


def _differences(
    attached: dict[str, Any], fresh: dict[str, Any], *, lasting_only: bool
) -> Iterator[str]:
    """A later release may add values and checks, but must give those that the PDF has."""
    for part, shown in (("values", "text"), ("checks", "status")):
        old, new = attached[part], fresh[part]
        for id, entry in old.items():
            if id not in new:
                yield f"{id}: está anexado, mas não sai do recálculo."
            elif not all(
                _same(entry.get(key), new[id].get(key))
                for key in (_LASTING if lasting_only else {*entry, *new[id]} - {*_IGNORED})
            ):
                yield f"{id}: {_contrast(entry, new[id], shown)}"
        if not lasting_only:
            yield from (
                f"{id}: sai do recálculo, mas não está anexado." for id in new if id not in old
            )
    for part in () if lasting_only else sorted({*fresh} - {"values", "checks", *_IGNORED}):
        if not _same(attached.get(part), fresh[part]):
            yield f"O campo «{part}» do {TRACE_NAME} difere do recalculado."


def _contrast(old: dict[str, Any], new: dict[str, Any], shown: str) -> str:
    for key in (shown, *new, *old):
        if key not in _IGNORED and not _same(old.get(key), new.get(key)):
            field = "" if key == shown else f"em «{key}», "
            return (
                f"{field}o anexado diz {old.get(key, '—')}, e o recálculo dá {new.get(key, '—')}."
            )
    return "difere do recalculado."


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE)
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(_same(old[key], new[key]) for key in new)
    return bool(old == new)
