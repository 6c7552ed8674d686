"""The `spec` of `memorial.json`: all that the engineer typed, words as well as figures."""

import datetime
import hashlib
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from memorial.problems import Location, fold
from memorial.spec.calculations.readers import Stated
from memorial.spec.fittings import Fitting, FittingKeys
from memorial.spec.load import leaves
from memorial.spec.project import Spec
from memorial.trace import Datum, Status, Value, numbers


class Typed:
    """`entries` are by path of keys, such as `adutoras.aab.trechos.2.material`."""

    def __init__(self, spec: Spec) -> None:
        self.entries: dict[str, dict[str, Any]] = {}
        self._figures: dict[tuple[Location, float], list[tuple[str, Datum]]] = defaultdict(list)
        for key, leaf, where in _leaves(spec):
            entry: dict[str, Any] = {"text": _text(leaf)}
            if isinstance(leaf, Datum):
                entry |= {"value": leaf.value, "unit": leaf.quantity.unit}
                if isinstance(leaf.origin, Location):
                    where = leaf.origin
                    self._figures[where, leaf.value].append((key, leaf))
            if isinstance(leaf, Stated) and leaf.quantity.symbol:
                entry["symbol"] = leaf.quantity.symbol
            if where:
                entry |= {"file": where.file, "line": where.line}
            self.entries[key] = entry

    def key_of(self, value: Value) -> str | None:
        """Where an input was typed. One worked out from the spec, as a distance is, has no key."""
        alike = self._figures.get((value.where, value.value), []) if value.where else []
        same = [key for key, datum in alike if datum.quantity == value.quantity]
        renamed = [key for key, datum in alike if datum.quantity.unit == value.unit]
        return next(iter(same or renamed), None)


def _leaves(spec: Spec) -> Iterator[tuple[str, object, Location | None]]:
    """A fitting goes under its name, as it is typed, and not under its place in the list."""
    for key, leaf, where in leaves(spec):
        if not isinstance(leaf, Fitting):
            yield key, leaf, where
            continue
        block = f"{key.rpartition('.')[0]}.{leaf.name}"
        for field in FittingKeys.model_fields:
            datum = getattr(leaf, field, None)
            if isinstance(datum, Datum) and datum.is_input:
                yield f"{block}.{FittingKeys.key_of(field)}", datum, where


def _text(leaf: object) -> str:
    match leaf:
        case Datum() if not leaf.quantity.precision.grouped:
            return str(round(leaf.value))
        case Datum():
            places = min(numbers.places_of(leaf.number), numbers.Precision(6, 6).places(leaf.value))
            return numbers.plain(leaf.value, places)
        case Status():
            return fold(leaf.label)
        case bool():
            return "sim" if leaf else "não"
        case datetime.date():
            return f"{leaf:%d/%m/%Y}"
        case bytes():
            return f"arquivo {hashlib.sha256(leaf).hexdigest()[:8]}"
    return str(leaf)
