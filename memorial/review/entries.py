"""Reading the entries of `memorial.json`, of which only a few fields are sure to be there."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from memorial.render.json.trace import Json
from memorial.trace import numbers, units

T = TypeVar("T")
_MOST_DECIMALS = 8


def spelled(entry: Json) -> str:
    """`21,05 mca`, or `R$ 1.200,00`."""
    text, unit = entry["text"], entry.get("unit", "")
    return f"R$ {text}" if unit == "R$" else numbers.with_unit(text, unit)


def place(entry: Json) -> str:
    """`projeto.yaml:14`, or nothing."""
    return f"{entry['file']}:{entry.get('line', 0)}" if "file" in entry else ""


def title(entry: Json) -> str:
    """`Velocidade (AAB, 20 anos, trecho 2)`."""
    return titled(entry.get("description", ""), entry.get("scope", ()))


def titled(description: str, scope: Sequence[str]) -> str:
    is_told = not scope or (len(scope) == 1 and description.startswith(f"{scope[0]} "))
    return description if is_told else f"{description} ({', '.join(scope)})"


def same_number(one: float, other: float) -> bool:
    """Equal but for the noise of floating point, which differs between machines."""
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-11)


def same_amount(one: Json, other: Json) -> bool:
    """As 10 min and 600 s are."""
    here, there = one.get("unit", ""), other.get("unit", "")
    return units.converts(here, there) and same_number(
        one["value"] * units.factor(here, there), other["value"]
    )


def signed(number: float, places: int) -> str:
    """`+1,25`, with more than `places` decimals where those would show nothing."""
    if not numbers.rounded(number, places):
        places = numbers.Precision(places, 1).places(number)
    sign = "+" if number > 0 else numbers.MINUS * (number < 0)
    if abs(number) < 1 and places <= _MOST_DECIMALS:  # not as a power of ten
        return sign + f"{abs(numbers.rounded(number, places)):f}".replace(".", ",")
    return sign + numbers.plain(abs(number), places)


def percent(fraction: float) -> str:
    return f"{signed(100 * fraction, 1 if abs(fraction) >= 0.01 else 2)} %"


def level_of(id: str) -> tuple[bool, int]:
    return ".parcial" in id, id.count(".")


def foremost(items: Sequence[T], most: int, id_of: Callable[[T], str]) -> list[T]:
    """At most `most` items, in their order: a unit's own before its parts', and subtotals last."""
    ids = [id_of(item) for item in items]
    ranked = sorted(range(len(ids)), key=lambda n: level_of(ids[n]))
    return [items[index] for index in sorted(ranked[:most])]
