"""`memorial.json`: the trace, for programs. docs/trace.md describes the format."""

import json
from typing import Any

from memorial.render.json.definitions import Definitions
from memorial.render.json.spec import Typed
from memorial.sizing.design import Design
from memorial.trace import Check, Kind, Value, units
from memorial.trace.notation import Text
from memorial.trace.working import working
from memorial.version import VERSION

FORMAT = 1
Json = dict[str, Any]
_TEXT = Text()
_dump = json.JSONEncoder(ensure_ascii=False).encode


def trace_bytes(design: Design) -> bytes:
    """One entry to a line, so that the file can be searched and kept under version control."""
    sections = (f"{_dump(name)}: {_lines(part)}" for name, part in trace_data(design).items())
    return ("{\n" + ",\n".join(sections) + "\n}\n").encode()


def _lines(part: object) -> str:
    if not (isinstance(part, dict) and part):
        return _dump(part)
    return "{\n" + ",\n".join(f" {_dump(id)}: {_dump(each)}" for id, each in part.items()) + "\n}"


def trace_data(design: Design, *, substitutions: bool = True) -> Json:
    """Most of the time goes to the `substitutions`, which a comparison can do without."""
    project, trace, typed = design.project, design.trace, Typed(design.project.spec)
    defined = Definitions(project.spec).of
    return {
        "format": FORMAT,
        "version": VERSION,
        "title": project.spec.identity.title,
        "fingerprint": project.fingerprint,
        "values": {
            id: _value(value, typed, defined(id), substitutions)
            for id, value in trace.values.items()
        },
        "checks": {id: _check(check, typed, defined(id)) for id, check in trace.checks.items()},
        "spec": typed.entries,
    }


def _value(value: Value, typed: Typed, defined_in: str, substitutions: bool) -> Json:
    entry: Json = {
        "kind": value.kind.value,
        "symbol": _TEXT.symbol(value.symbol),
        "description": value.description,
        "scope": list(value.scope),
        "value": value.value,
        "unit": value.unit,
        "text": value.text,
    }
    if where := value.where or value.written:
        entry |= {"file": where.file, "line": where.line}
    if defined_in:
        is_as_typed = value.where and "value" in typed.entries.get(defined_in, {})
        entry["key" if is_as_typed else "defined_in"] = defined_in
    elif key := typed.key_of(value):
        entry["key"] = key
    if value.typed:
        entry["typed"] = value.typed
    if value.source and value.source.name:
        entry["source"] = value.source.name
    if value.applied and substitutions:
        entry |= working_data(value)
    if solution := value.solution:
        if not value.applied:
            entry["formula"] = solution.statement
        entry |= {"method": solution.method, "residual": solution.residual}
    if choice := value.choice:
        passed = [{"option": each.option, "reason": each.reason} for each in choice.passed_over]
        entry |= {"rule": choice.rule, "adopted": choice.adopted, "passed_over": passed}
    if value.kind is not Kind.INPUT:
        entry["depends"] = [each.id for each in value.depends]
    return entry


def working_data(value: Value) -> Json:
    """The `formula` and `substitution` of a value that comes from a formula."""
    shown = working(value)
    formula = shown.formula
    sides = [side for side in (formula.left, formula.expression) if side]
    taken = ((each.unit, v.unit) for each in formula.arguments for v in shown.operands[each.name])
    unusual = sorted({unit for unit, own in taken if unit not in units.factors(own)})
    return {
        "formula": " = ".join(shown.symbolic(_TEXT, side) for side in sides),
        "substitution": " = ".join(shown.substituted(_TEXT, side) for side in sides),
    } | ({"operand_units": unusual} if unusual else {})


def _check(check: Check, typed: Typed, defined_in: str) -> Json:
    entry: Json = {
        "status": check.status.value,
        "description": check.description,
        "scope": list(check.scope),
        "comparison": check.comparison,
        "note": check.note,
        "justification": check.justification,
        "depends": [each.id for each in check.depends],
    }
    if defined_in:
        lines = (typed.entries.get(defined_in + item) for item in ("", ".1", ".1.valor"))
        where = next(filter(None, lines))
        entry |= {"file": where["file"], "line": where["line"], "defined_in": defined_in}
    return {key: content for key, content in entry.items() if content != ""}
