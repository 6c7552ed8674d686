"""Through which edits each value changed.

A figure's effect is followed along `depends`, as far as values keep changing. A word, such as a
material or a formula's name, is no value of the trace. It takes the blame for what changed, in its
own part of the project, in a way that no figure accounts for. What comes of a search, as a pipe
widened for want of pressure does, may change while its operands do not; it is put down to the
edits that reached its unit. An own calculation needs no such guess: each of its values says which
key defines it.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from memorial.render.json.trace import Json
from memorial.review.edits import Branch, Edit
from memorial.review.entries import place, same_amount, same_number
from memorial.review.step_causes import StepSuspects, is_given, key_of
from memorial.review.steps import is_own

#: Edits are followed up to this many for each value, and one more to tell that there are others.
MOST_CAUSES = 8
#: Words that are only printed.
_CAPTIONS = ("titulo", "nome", "descricao", "origem", "destino", "observacoes")

Causes = tuple[int, ...]


class Side:
    """One of the two traces, with its inputs tied to the edits."""

    def __init__(self, values: Json, spec: Json, branches: Sequence[Branch | None]) -> None:
        self.values = values
        #: By input id, the key that it was typed under, and the edit that this key is in.
        self.key_of: dict[str, str] = {}
        self.edit_of: dict[str, int] = {}
        #: By key of the spec, the ids of the inputs typed under it.
        self.under: dict[str, list[str]] = {}
        self._parts: dict[str, set[str]] = {}
        edited = {key: n for n, each in enumerate(branches) if each for key, _ in each.leaves()}
        on_line: dict[str, str] = {}
        for key, entry in spec.items():
            if "value" not in entry:
                on_line.setdefault(place(entry), key)
        for id, value in values.items():
            if value["kind"] != "input" or key_of(value):
                continue
            key = value.get("key") or (id if id in spec else on_line.get(place(value), ""))
            self.key_of[id] = key
            if key in edited:
                self.edit_of[id] = edited[key]
            for block in _prefixes(key):
                self.under.setdefault(block, []).append(id)

    def block_around(self, key: str) -> str:
        """The nearest block that has any input, or nothing."""
        return next((block for block in _prefixes(key) if block in self.under), "")

    def parts_beside(self, key: str) -> set[str]:
        """How the ids of that block start: `aab.t2` for a reach, `aab` and `eeab` for a main."""
        block = self.block_around(key)
        if block not in self._parts:
            parts = {_part_of(id) for id in self.under.get(block, ())}
            self._parts[block] = {
                part for part in parts if parts.isdisjoint(_prefixes(part.rpartition(".")[0]))
            }
        return self._parts[block]


def _changed(old: Json, new: Json) -> bool:
    is_named = "adopted" in old and "adopted" in new and not key_of(new)
    if is_named and old["adopted"] != new["adopted"]:
        return True
    return not same_number(old["value"], new["value"]) or old.get("unit") != new.get("unit")


class Blame:
    """`causes` holds, for each value that changed, came or went, the numbers of its edits."""

    def __init__(self, edits: Sequence[Edit], old: Side, new: Side) -> None:
        self._suspects, self._steps = _Suspects(edits, old, new), StepSuspects(edits)
        self._sides = old, new
        self._restated: set[str] = set()  # the same amount, in another unit
        self.causes: dict[str, Causes] = {}
        self._reached: dict[str, Causes] = {}  # by unit, the edits that have changed any of it
        for id, value in old.values.items():
            if id not in new.values:
                self.causes[id] = _merged(self._find(id, [value], [old]))
        for id, value in new.values.items():
            before = old.values.get(id)
            if before is None:
                self.causes[id] = _merged(self._find(id, [value], [new]))
            elif _changed(before, value):
                causes = self.causes[id] = _merged(self._find(id, [before, value], [old, new]))
                if key_of(value) and same_amount(before, value):
                    self._restated.add(id)
                unit = id.partition(".")[0]
                self._reached[unit] = _merged((*self._reached.get(unit, ()), *causes))

    def of_check(self, id: str, old: Json | None, new: Json | None) -> Causes:
        """A limit that came with its check is no cause of it, if the value checked has one."""
        entries = [each for each in (old, new) if each]
        if key_of(entries[-1]):
            return _merged(self._of_a_step(old, new))
        operands = _operands(entries)
        checked = self._through(operands[:1]) if len(entries) == 1 else []
        found = checked or self._through(operands) or self._suspects.around(id)
        return _merged(found) or self._reached.get(id.partition(".")[0], ())

    def _find(self, id: str, entries: Sequence[Json], sides: Sequence[Side]) -> list[int]:
        if key_of(entries[-1]):
            return self._of_a_step(*(side.values.get(id) for side in self._sides))
        if typed := [side.edit_of[id] for side in sides if id in side.edit_of]:
            return typed
        old, new, suspects = entries[0], entries[-1], self._suspects
        found = self._through(_operands(entries))
        if new["kind"] == "input":
            found = [n for side in sides for n in suspects.renumbering(side.key_of.get(id, ""))]
        elif new["kind"] == "choice":
            found += suspects.offering(id, {old["value"], new["value"]})
        if found and old.get("source") != new.get("source"):
            is_computed = new["kind"] in ("formula", "solved")
            found += suspects.around(id) if is_computed else suspects.at(id)
        if found:
            return found
        reached = self._reached.get(id.partition(".")[0], ())
        if (
            len(entries) == 2
            and new["kind"] != "default"
            and old.get("source") == new.get("source")
        ):
            return [*suspects.around(id), *reached] or suspects.in_unit(id)
        return suspects.around(id) or [*suspects.in_unit(id), *reached]

    def _of_a_step(self, old: Json | None, new: Json | None) -> list[int]:
        """What a rewritten step no longer uses is no cause of it."""
        entries, direct = [each for each in (old, new) if each], self._steps.direct(old, new)
        if direct and (len(entries) == 1 or is_given(entries[-1])):
            return direct
        is_anew = direct or entries[-1].get("kind") == "choice"
        found = direct + self._through(_operands(entries[-1:] if is_anew else entries))
        return found or self._steps.remaining(old, new)

    def _through(self, operands: Iterable[str]) -> list[int]:
        moved = (id for id in operands if id not in self._restated)
        return [number for id in moved for number in self.causes.get(id, ())]


class _Suspects:
    """The edits that can act other than through a value, by the part of the project they are in."""

    def __init__(self, edits: Sequence[Edit], old: Side, new: Side) -> None:
        self._words: dict[str, list[int]] = {}
        self._rows: dict[str, list[int]] = {}
        self._units: dict[str, list[int]] = {}
        self._options: dict[str, list[tuple[int, set[object]]]] = defaultdict(list)
        traced = {*old.edit_of.values(), *new.edit_of.values()}
        for number, (before, after) in enumerate(edits):
            side, branch = (new, after) if after else (old, before)
            assert branch is not None
            if is_own(branch.key):
                continue
            if branch.key.endswith(_CAPTIONS) or (number in traced and before and after):
                continue
            block, _, name = branch.key.rpartition(".")
            if name.isdigit() and not (before and after):
                _note(self._rows, block, number)
            for part in side.parts_beside(branch.key):
                _note(self._units, part.partition(".")[0], number)
                if number not in traced and branch.is_plain_list and branch.children:
                    self._options[part].append((number, _figures(before) ^ _figures(after)))
                elif number not in traced:
                    _note(self._words, part, number)

    def at(self, id: str) -> list[int]:
        """The words changed in this value's own block, such as the material of its reach."""
        return list(self._words.get(_part_of(id), ()))

    def around(self, id: str) -> list[int]:
        return [n for part in _prefixes(_part_of(id)) for n in self._words.get(part, ())]

    def in_unit(self, id: str) -> list[int]:
        return list(self._units.get(id.partition(".")[0], ()))

    def offering(self, id: str, figures: set[object]) -> list[int]:
        """The lists of options, such as motors, that gained or lost one of these figures."""
        lists = (each for part in _prefixes(_part_of(id)) for each in self._options.get(part, ()))
        return [number for number, changed in lists if changed & figures]

    def renumbering(self, key: str) -> list[int]:
        """The rows put into, or taken from, a list that this key is in."""
        return [n for block in _prefixes(key) for n in self._rows.get(block, ())]


def _note(numbers_by_name: dict[str, list[int]], name: str, number: int) -> None:
    if len(numbers := numbers_by_name.setdefault(name, [])) <= MOST_CAUSES:
        numbers.append(number)


def _figures(branch: Branch | None) -> set[object]:
    return {figure for _, figure in branch.content()} if branch else set()


def _operands(entries: Sequence[Json]) -> list[str]:
    return [id for entry in entries for id in entry.get("depends", ())]


def _merged(numbers: Iterable[int]) -> Causes:
    return tuple(sorted(set(numbers))[: MOST_CAUSES + 1])


def _part_of(id: str) -> str:
    """`aab.t2`, for `aab.20.t2.V`."""
    return re.sub(r"^([^.]+)\.\d+(?=\.|$)", r"\1", id.rpartition(".")[0])


def _prefixes(path: str) -> Iterator[str]:
    """`a.b.c`, `a.b`, `a`."""
    while path:
        yield path
        path = path.rpartition(".")[0]
