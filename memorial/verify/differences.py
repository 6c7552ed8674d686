"""An attached trace against today's: what a correction accounts for, and what nothing does."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from memorial.corrections import Correction
from memorial.render.json.trace import Json
from memorial.review.entries import spelled
from memorial.trace import Kind, Status
from memorial.verify.calculator import FIGURE, figures_in

#: What another machine's last bits may change, after the thousands of steps of a simulation.
_TOLERANCE = 1e-6
_WORDS = {
    **{"description": "na descrição", "scope": "no nome da parte", "rule": "na regra da escolha"},
    **{"adopted": "no que foi adotado", "passed_over": "nas opções preteridas"},
    **{"note": "na nota", "justification": "na justificativa"},
}
_FACTS = {
    **{"source": "na fonte", "formula": "na fórmula", "symbol": "no símbolo", "unit": "na unidade"},
    **{"file": "no arquivo", "line": "na linha", "comparison": "na comparação"},
    **{"status": "na situação", "depends": "nos operandos"},
}

Causes = frozenset[Correction]


@dataclass(frozen=True)
class Difference:
    """A value or a check; None on the side that lacks it."""

    id: str
    old: Json | None
    new: Json | None
    causes: Causes

    @property
    def is_check(self) -> bool:
        return "status" in (self.old or self.new or {})

    @property
    def fails_today(self) -> bool:
        return self.new is not None and self.new.get("status") == Status.FAIL

    @property
    def matters(self) -> bool:
        """Whether it changes what the PDF says, which a new value or a check that is met don't."""
        if self.old is None:
            return self.is_check and (self.new or {})["status"] != Status.OK
        return self.new is None or outcome(self.old) != outcome(self.new)

    def __str__(self) -> str:
        if self.old is None:
            return f"{self.id}: sai do recálculo, mas não está anexado."
        if self.new is None:
            return f"{self.id}: está anexado, mas não sai do recálculo."
        old, new = outcome(self.old), outcome(self.new)
        if old == new:
            return f"{self.id}: difere do recalculado depois da última casa impressa."
        return f"{self.id}: o anexado diz {old}, e o recálculo dá {new}."


def outcome(entry: Json) -> str:
    return f"“{Status(entry['status']).label}”" if "status" in entry else spelled(entry)


def same_figure(old: Json, new: Json) -> bool:
    close = math.isclose(old["value"], new["value"], rel_tol=_TOLERANCE, abs_tol=_TOLERANCE / 1e3)
    return close and old.get("unit") == new.get("unit")


def differences(old: Json, new: Json, later: Sequence[Correction]) -> list[Difference]:
    """Of figures and verdicts. Wording and notation may change between releases."""
    return _Comparison(old, new, later).all()


@dataclass
class _Comparison:
    old: Json
    new: Json
    later: Sequence[Correction]
    #: By id, the causes of each value that differs; and of each that only one side has.
    moved: dict[str, Causes] = field(default_factory=dict)
    unpaired: dict[str, Causes] = field(default_factory=dict)
    #: By unit. Once one of its results has changed, other steps and items may come or go with it.
    touched: dict[str, Causes] = field(default_factory=lambda: defaultdict(frozenset))
    _replaced: dict[str, Causes] = field(default_factory=dict)

    def all(self) -> list[Difference]:
        old, new = self.old["values"], self.new["values"]
        for id in (id for id in new if id not in old):
            own = self._listed(Correction.may_add, id)
            self.unpaired[id] = own or _union(self.unpaired, new[id].get("depends", ()))
        found = [self._changed(id) for id in new if id in old and not same_figure(old[id], new[id])]
        used = {
            id
            for part in ("values", "checks")
            for entry in self.new[part].values()
            for id in entry.get("depends", ())
        }
        found += [self._gone(id) for id in old if id not in new]
        found += [self._added(id) for id in new if id not in old and id not in used]
        return [*self._checks(), *found]

    def _changed(self, id: str) -> Difference:
        old, new = self.old["values"][id], self.new["values"][id]
        causes = self.moved[id] = self._inherited(id, old, new)
        self.touched[_unit(id)] |= causes
        return Difference(id, old, new, causes)

    def _inherited(self, id: str, old: Json, new: Json) -> Causes:
        """Only a formula is bound to give the same of the same operands; a search looks wider."""
        was, now = old.get("depends", []), new.get("depends", [])
        is_bound = was == now and new.get("kind") not in (Kind.CHOICE, Kind.SOLVED)
        listed = self._listed(Correction.may_change, id)
        if old.get("kind") == new.get("kind") == Kind.INPUT:
            return listed if old["text"] == new["text"] else frozenset()
        if old.get("kind") == new.get("kind") == Kind.DEFAULT:
            listed = self._listed(Correction.may_restate, id)
        if listed and set(was).isdisjoint(now):
            return listed
        return (
            _union(self.moved, [*was, *now])
            or listed
            or _union(self.unpaired, now)
            or (frozenset() if is_bound else self._nearby([id, *was, *now]))
        )

    def _gone(self, id: str) -> Difference:
        causes = self._listed(Correction.may_change, id) or self._nearby([id])
        return Difference(id, self.old["values"][id], None, causes)

    def _added(self, id: str) -> Difference:
        causes = self.unpaired[id] or self._nearby([id])
        return Difference(id, None, self.new["values"][id], causes)

    def _nearby(self, ids: list[str]) -> Causes:
        """Of their units, and of those that they draw on through what only one side has."""
        old, new, seen = self.old["values"], self.new["values"], set(ids)
        while ids:
            if ((id := ids.pop()) in old) != (id in new):
                fresh = set((old.get(id) or new[id]).get("depends", ())) - seen
                ids += fresh
                seen |= fresh
        return _union(self.touched, set(map(_unit, seen)))

    def _checks(self) -> Iterable[Difference]:
        """A missing check is never put down to its unit alone: it is what a forger would drop."""
        old, new = self.old["checks"], self.new["checks"]
        for id in old | new:
            if id not in new:
                causes = self._listed(Correction.may_change, id) or self.touched[_unit(id)]
                self._replaced[_unit(id)] = causes
                yield Difference(id, old[id], None, causes)
            elif id not in old:
                yield Difference(id, None, new[id], self._new_check(id))
            elif old[id]["status"] != new[id]["status"]:
                is_unproved = old[id]["status"] == Status.OK and "comparison" not in old[id]
                is_bare = is_unproved and "comparison" in new[id]
                causes = frozenset() if is_bare else self._inherited(id, old[id], new[id])
                yield Difference(id, old[id], new[id], causes)

    def _new_check(self, id: str) -> Causes:
        """Listed; against a limit that is new; in place of one that is gone; or of a new flow."""
        limit = self.new["checks"][id].get("depends", [])[1:2]
        causes = self._listed(Correction.may_add, id) or _union(self.unpaired, limit)
        resized = frozenset(each for each in self.touched[_unit(id)] if each.resizes)
        return causes or self._replaced.get(_unit(id)) or resized

    def _listed(self, covers: Callable[[Correction, str], bool], id: str) -> Causes:
        return frozenset([each for each in self.later if covers(each, id)][:1])


def _union(causes: dict[str, Causes], ids: Iterable[str]) -> Causes:
    return frozenset().union(*(causes[id] for id in ids if id in causes))


def _unit(id: str) -> str:
    return id.partition(".")[0]


def reworded(old: Json, new: Json) -> Iterable[str]:
    """Where two traces have the same results, a sentence that is the same has the same figures."""
    for part in ("values", "checks"):
        for id in (id for id in old[part] if id in new[part]):
            for name in _WORDS:
                was, now = (str(side[part][id].get(name, "")) for side in (old, new))
                if was != now and FIGURE.sub("#", was) == FIGURE.sub("#", now):
                    pairs = zip(figures_in(was), figures_in(now), strict=True)
                    if not all(a.rounds(b.number) or b.rounds(a.number) for a, b in pairs):
                        yield contrast(id, name, was, now)


def contrast(id: str, name: str, was: object, now: object) -> str:
    """`name` is a key of the entry in the trace."""
    place = (_WORDS | _FACTS).get(name, f"em «{name}»")
    return f"{id}: {place}, o anexado diz {was}, e o recálculo dá {now}."
