"""Lining values up in a table, so that a template only has to list them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from memorial.trace import Value


@dataclass(frozen=True, slots=True)
class Shown:
    """A value in the unit that it is to be shown in."""

    value: Value
    unit: str


@dataclass(frozen=True)
class Aligned:
    """`heads` has one cell of each quantity; each series has that quantity's cell, or None."""

    heads: list[Shown]
    series: list[list[Shown | None]]


def align(series: Iterable[Iterable[Any]]) -> Aligned:
    """Match the values of several series by quantity, keeping the order in which they are listed.

    A series may nest lists and hold None, so a template can pass a result's fields as they are.
    """
    order: list[tuple[str, str, int]] = []
    heads, keyed = {}, []
    for items in series:
        seen, cells, fresh = Counter[tuple[str, str]](), {}, []
        for cell in each_shown(items):
            name = cell.value.quantity.name, cell.unit
            seen[name] += 1
            key = (*name, seen[name])
            cells[key] = cell
            if key not in heads:
                heads[key] = cell
                fresh.append(key)
            elif fresh:
                at = order.index(key)
                order[at:at], fresh = fresh, []
        order += fresh
        keyed.append(cells)
    return Aligned(
        [heads[key] for key in order], [[row.get(key) for key in order] for row in keyed]
    )


def flatten(items: Iterable[Any]) -> list[Value]:
    """The values of a list that may nest others and hold None."""
    return [cell.value for cell in each_shown(items)]


def each_shown(items: Iterable[Any]) -> Iterator[Shown]:
    for item in items:
        if isinstance(item, Value):
            yield Shown(item, item.unit)
        elif isinstance(item, Shown):
            yield item
        elif item:
            yield from each_shown(item)
