"""Does the attached trace hold together, and does the attached project give it today?"""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field

from memorial.problems import InputError
from memorial.render.json.trace import Json, trace_bytes
from memorial.render.pdf.provenance import TRACE_NAME
from memorial.signing.answers import Answer, Question, first_few
from memorial.signing.received import Received
from memorial.sizing.design import Design, size_project
from memorial.spec.load import Project
from memorial.trace import Status
from memorial.verify.consistency import self_contradictions
from memorial.verify.differences import Difference, contrast, differences, reworded
from memorial.verify.inputs import against_the_lines, against_the_project
from memorial.verify.rereading import later_corrections, read_as_released, reread

HOLDS = Question("As contas anexadas fecham, e partem dos dados anexados?")
RECOMPUTES = Question("Refeito hoje, o cálculo dá os mesmos resultados?")

_NEWER = "O PDF diz ser de uma versão mais nova do memorial. Atualize o programa e repita."


@dataclass(frozen=True)
class Recomputed:
    holds: Answer
    recomputes: Answer
    design: Design | None = None
    #: What differs because of a later correction: results, verdicts, and new checks not met.
    corrected: list[Difference] = field(default_factory=list)
    #: Why this release no longer reads the attached tables, which the PDF's did.
    misread: list[str] = field(default_factory=list)


def recompute(received: Received) -> Recomputed:
    faults, trace = received.tampered(), received.trace
    has_project = received.spec_name in received.sources
    if trace is None:
        return _without_a_trace(received, faults, has_project)
    faults += self_contradictions(trace)
    project, design, refusal = None, None, []
    if not has_project:
        faults.append("O PDF traz o cálculo, mas não o projeto de que ele sai.")
        return Recomputed(HOLDS.no(*first_few(faults)), RECOMPUTES.unknown())
    try:
        project = read_as_released(received)
        design = size_project(project)
    except InputError as error:
        refusal = ["Esta versão não aceita o projeto anexado:", *first_few(error.problems)]
    holds = _holds(received, trace, project, faults)
    if design:
        return _compared(received, trace, design, holds)
    if received.is_of_this_program or not (project or received.may_be_later):  # we read older ones
        return Recomputed(holds, RECOMPUTES.no(*refusal))
    return Recomputed(holds, RECOMPUTES.unknown(*[_NEWER] * received.has_a_later_version, *refusal))


def _without_a_trace(received: Received, faults: list[str], has_project: bool) -> Recomputed:
    reason = "O PDF não traz o cálculo anexado: saiu com «--no-sources», ou não é do memorial."
    if received.is_a_note:
        reason = "É uma nota de revisão, que não traz o cálculo. Verifique os dois memoriais."
    elif received.is_newer and TRACE_NAME in received.attachments:
        reason = _NEWER
    elif has_project or TRACE_NAME in received.attachments:
        faults.append(f"O {TRACE_NAME} anexado falta ou é ilegível.")
    holds = HOLDS.no(*faults) if faults else HOLDS.unknown(reason)
    return Recomputed(holds, RECOMPUTES.unknown())


def _holds(received: Received, trace: Json, project: Project | None, faults: list[str]) -> Answer:
    faults += (
        against_the_project(trace, project)
        if project
        else against_the_lines(trace, received.sources)
    )
    if faults:
        return HOLDS.no(*first_few(faults))
    counts = f"Valores: {len(trace['values'])}. Verificações: {len(trace['checks'])}"
    failed = [id for id, check in trace["checks"].items() if check["status"] == Status.FAIL]
    named = f" ({', '.join(first_few(failed, 5)).removesuffix('.')})" if failed else ""
    tally = f"{counts}; não atendidas: {len(failed)}{named}."
    if project:
        return HOLDS.yes(tally)
    return HOLDS.unknown(tally, "As contas fecham, mas nem todos os dados puderam ser conferidos.")


def _compared(received: Received, trace: Json, design: Design, holds: Answer) -> Recomputed:
    fresh = json.loads(trace_bytes(design))
    found = differences(trace, fresh, later_corrections(received))
    faults: list[object] = [each for each in found if not each.causes]
    if not any(each.old for each in found):
        faults += reworded(trace, fresh)
    if not faults and received.is_of_this_program:
        faults += _rewritten(trace, fresh)
    only_more = received.has_a_later_version and all(each.new is None for each in found)
    if faults and (received.is_newer or (found and only_more)):
        return Recomputed(holds, RECOMPUTES.unknown(_NEWER, *first_few(faults)), design)
    if faults:
        return Recomputed(holds, RECOMPUTES.no(*first_few(faults)), design)
    today = reread(received, trace, fresh)
    corrected = today.differences or [each for each in found if each.matters]
    if corrected or today.refusal:
        reason = "Só difere no que foi corrigido depois da versão que gerou o PDF. Veja abaixo."
        return Recomputed(holds, RECOMPUTES.unknown(reason), design, corrected, today.refusal)
    added = sum(each.is_check for each in found)
    remark = [f"Verificações que aquela versão não fazia: {added}, todas atendidas."] * bool(added)
    return Recomputed(holds, RECOMPUTES.yes(*remark), design)


def _rewritten(trace: Json, fresh: Json) -> Iterator[str]:
    """The very same program writes the very same words. Last digits are the machine's."""
    for part in ("values", "checks"):
        for id, new in fresh[part].items():
            old = trace[part].get(id, {})
            for name in sorted({*old, *new} - {"value", "residual", "text", "substitution"}):
                if old.get(name) != new.get(name):
                    yield contrast(id, name, old.get(name, "nada"), new.get(name, "nada"))
