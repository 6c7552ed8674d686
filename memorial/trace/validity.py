"""A formula used outside its range is a warning: one for each unit, formula and argument."""

from dataclasses import replace

from memorial.trace import numbers, units
from memorial.trace.check import Check, Condition, Status
from memorial.trace.record import Trace
from memorial.trace.value import Applied, Value


def warn_outside_range(trace: Trace, applied: Applied, result: Value) -> None:
    formula = applied.formula
    for argument in formula.arguments:
        if argument.name not in formula.valid:
            continue
        low, high = formula.valid[argument.name]
        for operand in applied.operands.get(argument.name, (result,)):
            scale = units.factor(argument.unit, operand.unit)
            ends = [Condition(operand, "≥", low * scale)] if low is not None else []
            ends += [Condition(operand, "≤", high * scale)] if high is not None else []
            if broken := next((end for end in ends if not end.holds), None):
                _record(trace, applied, result, broken, ends)


def _record(
    trace: Trace, applied: Applied, result: Value, broken: Condition, ends: list[Condition]
) -> None:
    formula, operand = applied.formula, broken.value
    unit_id = result.id.partition(".")[0]
    id = f"{unit_id}.validade_{formula.result.name}_{operand.quantity.name}"
    if earlier := trace.checks.get(id):
        if operand not in earlier.depends:
            trace.checks[id] = replace(earlier, depends=(*earlier.depends, operand))
        return
    span = " e ".join(
        f"{end.relation} {numbers.with_unit(numbers.plain(end.bound), operand.unit)}"
        for end in ends
    )
    trace.checks[id] = Check(
        id,
        f"Faixa de validade da fórmula ({formula.source.name})",
        Status.WARNING,
        result.scope,
        (operand,),
        broken,
        note=f"A fórmula foi usada fora da sua faixa de validade ({operand.description}: {span}).",
    )
