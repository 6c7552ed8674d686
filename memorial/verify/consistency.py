"""Does a trace agree with itself? This holds in every release, and needs none of our formulas."""

import math
import operator
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from memorial.render.json.trace import Json
from memorial.review.entries import place, same_number, spelled
from memorial.trace import Status, numbers
from memorial.trace.check import are_tied
from memorial.verify.calculator import FIGURE, Figure, figures_in, key_in, pieces_in
from memorial.verify.measures import operand_units, scale

_COMPARISON = re.compile(r"([^;]+); limite ([≤≥<>]) ([^;]+)")
_RELATIONS = {"≤": operator.le, "≥": operator.ge, "<": operator.lt, ">": operator.gt}
_SYMBOL = re.compile(r"[^\W\d_][\w,']*+(?!\()")
#: An equation is printed with digits enough for its sides to agree to this part.
_BALANCE = 1.001e-3


def self_contradictions(trace: Json) -> Iterator[str]:
    values = trace["values"]
    for part, fault_of in (("values", _value_fault), ("checks", _check_fault)):
        for id, entry in trace[part].items():
            if fault := fault_of(entry, [values[each] for each in entry.get("depends", ())]):
                yield f"{id}: {fault}"
    typed = trace.get("spec", {})
    for id, value in values.items():
        entry = typed.get(value["key"], {}) if "key" in value else value
        is_as_typed = same_number(entry.get("value", math.nan), value["value"])
        if not is_as_typed or place(entry) != place(value):
            yield f"{id}: não é o dado que o cálculo registra em «{value['key']}»."
    for key, entry in typed.items():
        if "value" in entry and (fault := _text_fault(entry)):
            yield f"{key}: {fault}"


def _value_fault(value: Json, operands: list[Json]) -> str:
    if fault := _text_fault(value):
        return fault
    if "substitution" not in value:
        return "falta a substituição da fórmula." if value["kind"] == "formula" else ""
    keyed = [key_in(side) for side in value["substitution"].split(" = ")]
    shown = Figure.leading(value["text"])
    if len(keyed) == 2:
        if not math.isclose(*keyed, rel_tol=_BALANCE, abs_tol=1e-11):
            return f"a equação {value['substitution']} não fecha."
        return _operand_fault(value, [*operands, value])
    if not (shown and abs(keyed[0] - shown.number) <= shown.digit * 1.001):
        return f"{value['substitution']} não dá {value['text']}."
    return _operand_fault(value, operands)


def _text_fault(entry: Json) -> str:
    shown = Figure.leading(entry["text"])
    if shown and shown.rounds(entry["value"]) and FIGURE.fullmatch(entry["text"].lstrip("−")):
        return ""
    return f"vale {numbers.plain(entry['value'])}, mas está escrito {entry['text']}."


def _operand_fault(value: Json, operands: list[Json]) -> str:
    """Besides its operands, a substitution has its formula's numbers and named constants."""
    formula, substitution = value.get("formula", ""), value["substitution"]
    symbols = {each.get("symbol", "") for each in operands}
    typed = {each for each in symbols if numbers.is_figure(each)}
    if Counter(pieces_in(_without(symbols, formula))) - Counter(pieces_in(substitution)):
        return f"a fórmula {formula} tem um número que a substituição não tem."
    figures = {*figures_in(substitution), *pieces_in(substitution)}
    known, also = {*figures_in(formula), Figure(0, 1)}, operand_units(value)
    for operand in operands:
        own = {f for f in figures if f.shows(operand["value"], operand.get("unit", ""), also)}
        if not own:
            return f"{substitution} não usa {operand.get('symbol')} = {spelled(operand)}."
        known |= own
    strangers = {
        Figure.of(found)
        for found in FIGURE.finditer(substitution)
        if not known.issuperset(pieces_in(found[0]))
    }
    constants = {*_SYMBOL.findall(_without(typed, formula))} - {*symbols, "π"}
    if len(strangers - known) > len(constants):
        return f"{substitution} traz um número que não é da fórmula nem dos operandos."
    return ""


def _without(symbols: Iterable[str], formula: str) -> str:
    """A symbol may hold a figure, as `NPesquina-1` does, or be one, as `0,30 m` is."""
    for symbol in sorted(filter(None, symbols), key=len, reverse=True):
        if numbers.is_figure(symbol):
            formula = re.sub(rf"(?<![\w,.]){re.escape(symbol)}(?![\d.]|,\d)", "_", formula)
        else:
            formula = formula.replace(symbol, "x")
    return formula


def _check_fault(check: Json, operands: list[Json]) -> str:
    if not (comparison := check.get("comparison")):
        return ""
    found = _COMPARISON.fullmatch(comparison)
    value, limit = (Figure.leading(found[n]) if found else None for n in (1, 3))
    if not (found and value and limit and operands):
        return f"«{comparison}» não é uma comparação."
    compared, unit = [(value, operands[0])], operands[0].get("unit", "")
    if len(operands) == 2 and "validade" not in check.get("description", ""):
        compared.append((limit, operands[1]))
    is_met, sign = check["status"] == Status.OK, found[2]
    is_a_tie = len(compared) == 2 and _ties(*operands) and is_met == (sign in "≤≥")
    if _RELATIONS[sign](value.number, limit.number) != is_met and not is_a_tie:
        return f"«{comparison}» não leva a “{Status(check['status']).label}”."
    for figure, operand in compared:
        unsigned = Figure(abs(figure.number), figure.digit)
        is_its = unsigned.shows(operand["value"], operand.get("unit", ""), [unit])
        if not is_its or figure.number * operand["value"] < 0:
            return f"«{comparison}» não usa {operand.get('symbol')} = {spelled(operand)}."
    return ""


def _ties(value: Json, limit: Json) -> bool:
    """Two that are equal may be printed with different digits."""
    factor = scale(limit.get("unit", ""), value.get("unit", ""))
    return bool(factor) and are_tied(value["value"], limit["value"] * factor)
