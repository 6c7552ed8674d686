"""The units that a trace's values may be printed in. The engineer composes them freely."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from memorial.problems import Location
from memorial.render.json.trace import Json
from memorial.spec.texts.braces import Braces, pieces_of
from memorial.trace import units
from memorial.trace.compounds import read_unit

_LONGEST_UNIT = 80


@lru_cache(maxsize=1 << 14)
def scale(source: str, target: str) -> float:
    """Zero where one is not of the other's dimension, or is no unit."""
    if known := units.factors(source).get(target):
        return known
    if max(len(source), len(target)) > _LONGEST_UNIT:
        return 0
    try:
        return units.factor(source, target)
    except (units.UnitError, ArithmeticError, ValueError):
        return 0


def scales(source: str, also: Iterable[str] = ()) -> list[float]:
    """To each unit of its kind, and to those of `also` that it converts to."""
    return [*units.factors(source).values(), *filter(None, (scale(source, each) for each in also))]


def operand_units(value: Json) -> list[str]:
    listed = value.get("operand_units")
    return [each for each in listed if isinstance(each, str)] if isinstance(listed, list) else []


def units_of(trace: Json) -> set[str]:
    """Those of its values, of their operands, and of the braces in its texts."""
    values = trace["values"].values()
    asked = (unit for entry in trace.get("spec", {}).values() for _, unit in cited(entry["text"]))
    own = (unit for value in values for unit in (value.get("unit", ""), *operand_units(value)))
    return {*own, *asked}


def cited(text: str) -> Iterator[tuple[str, str]]:
    """The name between each pair of braces, and the unit that it asks for, if any."""
    for spelling in (text, text.replace("_{", " {")) if "{" in text else ():
        for piece in pieces_of(spelling, Location("")):
            if isinstance(piece, Braces):
                name, unit = piece.id_and_unit
                for each in {units.recognize(unit), read_unit(unit)} - {None} or {""}:
                    yield name, each or ""
