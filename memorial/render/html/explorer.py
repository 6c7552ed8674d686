"""The trace as the HTML's explorer reads it, with templates/explorer/trace.js.

A network has tens of thousands of values and a few dozen formulas, so whatever repeats is written
once in `shared` and referred to by its index. A value is the row
`[id, figure, number, about, scope, depends, operands, details]`; the last two may be absent.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from markupsafe import Markup

from memorial.render.document.document import Document
from memorial.render.html.excerpts import excerpts
from memorial.render.html.math import Box, Typeset, figure_html, symbol_html
from memorial.render.origins import kind_label, shape_of
from memorial.trace import Check, Condition, Value, numbers
from memorial.trace.expr import Argument, Constant
from memorial.trace.notation import Piece, binding_of
from memorial.trace.working import Working, working

Json = dict[str, Any]


def explorer_data(document: Document) -> Markup:
    """JSON that is safe inside a `<script>`."""
    text = json.dumps(_Packer(document).pack(), ensure_ascii=False, separators=(",", ":"))
    return Markup(text.replace("<", "\\u003c"))


class _Packer:
    def __init__(self, document: Document) -> None:
        self._project, self._trace = document.design.project, document.design.trace
        self._places = document.numbering.places
        self._index = {id: index for index, id in enumerate(self._trace.values)}
        self._shared: list[Any] = []
        self._keys: dict[Hashable, int] = {}

    def pack(self) -> Json:
        values, spec = self._trace.values.values(), self._project.name
        lines = {each.where.line for each in values if each.where and each.where.file == spec}
        steps: dict[str, set[int]] = defaultdict(set)
        for where in filter(None, (each.written for each in values)):
            steps[where.file].add(where.line)
        own = excerpts(self._project, lines, spec, steps.pop(spec, ()))
        models = {file: excerpts(self._project, (), file, each) for file, each in steps.items()}
        return {
            "values": [self._row(value) for value in values],
            "checks": [self._check(check) for check in self._trace.checks.values()],
            "shared": self._shared,
            "spec": {"file": spec, "lines": own} | ({"models": models} if models else {}),
        }

    def _share(self, key: Hashable, make: Callable[[], Any]) -> int:
        if key not in self._keys:
            self._keys[key] = len(self._shared)
            self._shared.append(make())
        return self._keys[key]

    def _same(self, item: Hashable) -> int:
        return self._share(("same", item), lambda: item)

    def _list(self, values: tuple[Value, ...]) -> int:
        return self._share(values, lambda: [self._index[each.id] for each in values])

    def _row(self, value: Value) -> list[Any]:
        shown = working(value) if value.applied else None
        places = self._places.get(value)
        home = min(places, key=lambda place: place.rank) if places else None
        key = value.quantity, kind_label(value), value.source, home, shown and _layout(value, shown)
        place = {"place": (home.label, home.anchor)} if home else {}
        row = [
            value.id,
            figure_html(value.printed()),
            float(f"{value.value:.10g}"),
            self._share(key, lambda: _about(value, shown) | place),
            self._same(", ".join(value.scope)),
            self._list(value.depends),
            [figure_html(n) for items in shown.figures.values() for n in items] if shown else [],
            self._details(value),
        ]
        while row[-1] in ([], {}):
            row.pop()
        return row

    def _details(self, value: Value) -> Json:
        details: Json = {}
        if unit := value.quantity.also:
            details["also"] = value.spelled(unit)
        if where := value.where or value.written:
            details |= {"file": self._same(where.file), "line": where.line}
        if value.typed:
            details["typed"] = value.typed
        if solution := value.solution:
            details["solution"] = self._same((solution.statement, solution.method))
            details["residual"] = float(f"{abs(solution.residual):.1e}")
        if choice := value.choice:
            passed = tuple((each.option, each.reason) for each in choice.passed_over)
            details["choice"] = self._same((choice.rule, choice.adopted, passed))
        if provisos := self._trace.provisos.get(value.id):
            details["provisos"] = self._provisos(provisos)
        return details

    def _provisos(self, conditions: tuple[Condition, ...]) -> list[tuple[int, str]]:
        """Each value with the limits that it must keep to: `> 3 cv e ≤ 3,5 cv`."""
        limits: dict[int, list[str]] = defaultdict(list)
        for each in conditions:
            limit = numbers.with_unit(numbers.spell(_limit(each)), each.value.unit)
            limits[self._index[each.value.id]].append(f"{each.relation} {limit}")
        return [(index, " e ".join(words)) for index, words in limits.items()]

    def _check(self, check: Check) -> list[Any]:
        status = self._same((check.status.value, check.status.label))
        return [check.id, status, check.title, check.comparison, self._list(check.depends)]


def _limit(condition: Condition) -> Decimal:
    """A bare limit that was itself computed has every digit; the value's own are enough."""
    limit = condition.printed()[1]
    places = max(condition.value.places, 4)
    return numbers.rounded(float(limit), places) if numbers.places_of(limit) > 9 else limit


def _layout(value: Value, shown: Working) -> Hashable:
    """Equal for values whose substitutions differ only in their figures."""
    bindings = (binding_of(n) for items in shown.figures.values() for n in items)
    return shape_of(value), tuple(bindings), tuple(_positions(value, shown))


def _positions(value: Value, shown: Working) -> list[int]:
    """Where each operand is among the value's `depends`; -1 for an equation's own unknown."""
    position = {each: index for index, each in enumerate(value.depends)}
    return [position.get(each, -1) for name in shown.figures for each in shown.operands[name]]


def _about(value: Value, shown: Working | None) -> Json:
    about: Json = {
        "symbol": symbol_html(value.symbol),
        "name": value.symbol.replace("_", ""),
        "description": value.description,
        "unit": value.unit,
        "kind": value.kind.value,
        "label": kind_label(value),
    }
    if value.source:
        about |= {"source": value.source.name, "reference": value.source.reference}
    return about | _formula(value, shown) if shown else about


def _formula(value: Value, shown: Working) -> Json:
    """Each side in symbols, and again with an empty slot for each operand's figure."""
    formula, typeset = shown.formula, Typeset(is_explicit=value.written is not None)
    slots = [(name, item) for name, items in shown.figures.items() for item in range(len(items))]
    units = {argument.name: argument.unit for argument in formula.arguments}
    number = {slot: index for index, slot in enumerate(slots)}

    sizes = {name: len(items) for name, items in shown.figures.items()}

    def empty(argument: Argument, item: int) -> Piece[Box]:
        box, binding = typeset.number(shown.figures[argument.name][item], argument.unit == "°")
        slot = f'<span data-slot="{number[argument.name, item]}"></span>'
        return replace(box, html=slot, flat=slot), binding

    sides = [side for side in (formula.left, formula.expression) if side]
    nodes = (node for side in sides for node in side.walk() if isinstance(node, Constant))
    return {
        "symbolic": [shown.symbolic(typeset, side).markup() for side in sides],
        "substituted": [typeset.expanded(side, empty, sizes).markup() for side in sides],
        "slots": [
            (position, units[name], symbol_html(shown.symbols[name][item]))
            for (name, item), position in zip(slots, _positions(value, shown), strict=True)
        ],
        "constants": [
            (symbol_html(n.symbol or numbers.plain(n.number)), n.meaning)
            for n in dict.fromkeys(nodes)
            if n.meaning
        ],
    }
