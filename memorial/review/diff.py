"""What changed between two traces, and why."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile

from memorial.render.json.trace import Json
from memorial.review.causes import MOST_CAUSES, Blame, Causes, Side
from memorial.review.edits import Branch, Edit, edits_between
from memorial.review.entries import percent, place, same_number, signed, spelled, titled
from memorial.review.labels import label_of_key
from memorial.review.passages import is_a_passage, rewordings
from memorial.review.step_causes import is_given, key_of
from memorial.review.step_labels import label_of, sides_of
from memorial.review.steps import PLACE, is_own, opening, own_edits, own_tree
from memorial.trace import Status

#: The inputs at each end of a block that tell what it is called.
_SAMPLE = 20
RENUMBERED = (
    "Um item entrou ou saiu no meio de uma lista, e os seguintes mudaram de número. A comparação é "
    "feita pelo número: o mesmo número pode designar, em cada versão, um trecho ou ponto diferente."
)
_INSTEAD = {"default": "padrão", "choice": "escolhido"}


@dataclass(frozen=True)
class InputChange:
    """`old` or `new` is None for what was added or removed. `ids` are the inputs typed there."""

    key: str
    ids: list[str]
    description: str
    scope: list[str]
    old: str | None
    new: str | None
    where: str

    @property
    def is_own(self) -> bool:
        """Whether it is in one of the engineer's own calculations."""
        return is_own(self.key)


@dataclass(frozen=True)
class Effect:
    """`through` holds indexes of `Diff.inputs`."""

    id: str
    description: str
    scope: list[str]
    through: Causes

    @property
    def cited(self) -> str:
        """`[1–4, 6]`: the inputs that it comes from, counted from 1."""
        cited = []
        shown = enumerate(self.through[:MOST_CAUSES])
        for _, pairs in groupby(shown, key=lambda pair: pair[1] - pair[0]):
            run = [str(index + 1) for _, index in pairs]
            cited += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else run
        more = ["…"] * (len(self.through) > MOST_CAUSES)
        return f"[{', '.join(cited + more)}]" if cited else ""


@dataclass(frozen=True)
class ValueChange(Effect):
    old: str
    new: str
    old_value: float
    new_value: float
    unit: str
    change: float | None
    relative: float | None

    @property
    def shows(self) -> bool:
        """Whether the printed figure changed too."""
        return self.old != self.new

    @property
    def amount(self) -> str:
        """`+2,61`, to the decimals of the coarser side; a figure that is exact limits none."""
        if self.change is None:
            return ""
        sides = [(_places(self.old), self.old_value), (_places(self.new), self.new_value)]
        rounded = [
            places for places, value in sides if not same_number(round(value, places), value)
        ]
        return signed(self.change, min(rounded, default=max(sides)[0]))

    @property
    def proportion(self) -> str:
        return "" if self.relative is None else percent(self.relative)


@dataclass(frozen=True)
class CheckChange(Effect):
    """`old` and `new` are statuses; None on the side that lacks the check."""

    old: str | None
    new: str | None
    comparison: str

    @property
    def labels(self) -> tuple[str, ...]:
        """`Atende`, `Não atende`."""
        return tuple(Status(each).label if each else "não consta" for each in (self.old, self.new))


@dataclass(frozen=True)
class Part:
    """The values that only one side has under `id`: a unit, a horizon, a reach or a lone value."""

    id: str
    description: str
    scope: list[str]
    ids: list[str]

    @property
    def title(self) -> str:
        return titled(self.description, self.scope) if self.description else ", ".join(self.scope)


@dataclass(frozen=True)
class Diff:
    inputs: list[InputChange]
    decisions: list[ValueChange]
    checks: list[CheckChange]
    results: list[ValueChange]
    added: list[Part]
    removed: list[Part]

    @property
    def differs(self) -> bool:
        return any(vars(self).values())

    @property
    def notable_checks(self) -> list[CheckChange]:
        """The worst first; without those that came or went and are met."""
        notable = [each for each in self.checks if {each.old, each.new} != {"ok", None}]
        return sorted(notable, key=lambda each: ("fail", "warning", "ok", None).index(each.new))

    @property
    def renumbers(self) -> bool:
        """Whether an item of a list came or went, and its ids now name, or named, another."""
        lone = {id for part in (*self.added, *self.removed) for id in part.ids}
        return any(
            None in (each.old, each.new)
            and each.key.rpartition(".")[2].isdigit()
            and not lone.issuperset(each.ids)
            for each in self.inputs
        )


def _places(text: str) -> int:
    decimals = re.search(r",(\d+)", text)
    return len(decimals[1]) if decimals else 0


def compare(old: Json, new: Json) -> Diff:
    """Each side is a trace as `memorial.json` has it."""
    has_specs = "spec" in old and "spec" in new
    old_spec, new_spec = (each["spec"] if has_specs else _inputs(each) for each in (old, new))
    reworded = [
        InputChange(each.key, [], each.description, each.scope, each.old, each.new, each.where)
        for each in rewordings(old_spec, new_spec)
    ]
    trees = own_tree(old_spec), own_tree(new_spec)
    old_spec, new_spec = (
        {key: entry for key, entry in spec.items() if not (is_a_passage(key) or is_own(key))}
        for spec in (old_spec, new_spec)
    )
    edits, own = edits_between(old_spec, new_spec), list(own_edits(*trees))
    before = Side(old["values"], old_spec, [branch for branch, _ in edits])
    after = Side(new["values"], new_spec, [branch for _, branch in edits])
    blame = Blame(edits + own, before, after)
    calculations = _Calculations(trees, old["values"], new["values"])

    decisions: list[ValueChange] = []
    results: list[ValueChange] = []
    for id, value in after.values.items():
        earlier = before.values.get(id)
        if earlier is None or id not in blame.causes:
            continue
        if key_of(value) and is_given(earlier) and is_given(value) and blame.causes[id]:
            continue  # it is among the inputs
        if "choice" in (earlier["kind"], value["kind"]):
            decisions.append(_value_change(id, earlier, value, blame.causes[id]))
        elif id not in after.edit_of and id not in before.edit_of:
            results.append(_value_change(id, earlier, value, blame.causes[id]))
    return Diff(
        [
            *(_input_change(edit, before, after) for edit in edits),
            *map(calculations.change, own),
            *reworded,
        ],
        decisions,
        list(_check_changes(old["checks"], new["checks"], blame)),
        results,
        _parts(after.values, before.values),
        _parts(before.values, after.values),
    )


def _inputs(trace: Json) -> Json:
    """What stands for the spec in a trace that has none."""
    return {id: value for id, value in trace["values"].items() if value["kind"] == "input"}


def _input_change(edit: Edit, before: Side, after: Side) -> InputChange:
    old, new = edit
    side, branch = (after, new) if new else (before, old)
    assert branch is not None
    ids = side.under.get(branch.key, [])
    only = ids[0] if ids and branch.entry and "value" in branch.entry else ""
    if only:
        description, scope = (side.values[only].get(name) for name in ("description", "scope"))
    else:
        description, scope = None, _block_scope(side, side.block_around(branch.key))
    return InputChange(
        branch.key,
        ids,
        description or label_of_key(branch.key),
        scope or [],
        _said(old, before.values.get(only)),
        _said(new, after.values.get(only)),
        place(next(branch.leaves())[1]),
    )


class _Calculations:
    """The own calculations of both sides."""

    def __init__(self, trees: Sequence[Branch], *values: Json) -> None:
        self._trees, self._values = trees, values
        self._labels = {
            id.partition(".")[0]: value.get("scope", [])[:1]
            for side in values
            for id, value in side.items()
        }
        #: On each side, by key, the ids of the inputs typed under it.
        self._under: list[dict[str, list[str]]] = [defaultdict(list) for _ in values]
        for under, side in zip(self._under, values, strict=True):
            for id, value in side.items():
                for block in _starts(value.get("key", "")) if key_of(value) else ():
                    under[block].append(id)

    def change(self, edit: Edit) -> InputChange:
        side = int(edit[1] is not None)
        branch = edit[side]
        assert branch is not None
        label, (old, new) = label_of(branch.key, self._trees[side]), sides_of(edit)
        _, unit, *names = branch.key.split(".")
        if names[:-1] == ["dados"]:  # without it, the model's default is used
            was, now = (each.get(f"{unit}.{names[-1]}") for each in self._values)
            old, new = old or _said(None, was), new or _said(None, now)
        return InputChange(
            branch.key.removesuffix(f".{PLACE}"),
            self._under[side].get(branch.key, []),
            label.description,
            [*self._labels.get(unit, [unit]), *label.scope],
            old,
            new,
            place(opening(branch)),
        )


def _block_scope(side: Side, block: str) -> list[str]:
    ids = side.under.get(block, [])
    return _shared_scope(side.values, ids[:_SAMPLE] + ids[-_SAMPLE:])


def _said(branch: Branch | None, value: Json | None) -> str | None:
    """What a side has for a key; where it was not typed, the figure that was used instead."""
    if branch:
        return branch.summary()
    if value is None or value["kind"] == "input":
        return None
    return f"{spelled(value)} ({_INSTEAD.get(value['kind'], 'calculado')})"


def _value_change(id: str, old: Json, new: Json, through: Causes) -> ValueChange:
    change = new["value"] - old["value"] if old.get("unit") == new.get("unit") else None
    named = old.get("adopted") and new.get("adopted")
    before, after = (_adopted(each) if named else spelled(each) for each in (old, new))
    return ValueChange(
        id,
        new.get("description", ""),
        new.get("scope", []),
        through,
        before,
        after,
        old["value"],
        new["value"],
        new.get("unit", ""),
        change,
        change / abs(old["value"]) if change is not None and abs(old["value"]) > 1e-11 else None,
    )


def _adopted(choice: Json) -> str:
    """`DN 100`; and `60 mca (classe 12)` where the name does not tell the figure."""
    adopted: str = choice["adopted"]
    return adopted if choice["text"] in adopted.split() else f"{spelled(choice)} ({adopted})"


def _check_changes(old: Json, new: Json, blame: Blame) -> Iterator[CheckChange]:
    for id in new | old:
        before, after = (side[id]["status"] if id in side else None for side in (old, new))
        if before != after:
            last = new.get(id) or old[id]
            yield CheckChange(
                id,
                last.get("description", ""),
                last.get("scope", []),
                blame.of_check(id, old.get(id), new.get(id)),
                before,
                after,
                last.get("comparison", "") if after else "",
            )


def _parts(values: Json, others: Json) -> list[Part]:
    """Grouped under the shortest start of an id that the other side has nothing under."""
    lone = [id for id in values if id not in others]
    known = {start for id in (others if lone else ()) for start in _starts(id)[:-1]}
    known.update(id for id, value in others.items() if lone and key_of(value))
    groups: dict[str, list[str]] = defaultdict(list)
    for id in lone:
        groups[next((start for start in _starts(id) if start not in known), id)].append(id)
    return [
        Part(start, values.get(start, {}).get("description", ""), _shared_scope(values, ids), ids)
        for start, ids in groups.items()
        if not all(_is_in_a_step(values[id]) for id in ids)
    ]


def _is_in_a_step(value: Json) -> bool:
    """A number in a formula, a limit or a band comes and goes with the edit that shows it."""
    return is_given(value) and not value.get("defined_in", ".dado").endswith(".dado")


def _starts(id: str) -> list[str]:
    return [id[:end] for end, letter in enumerate(f"{id}.") if letter == "."]


def _shared_scope(values: Json, ids: Sequence[str]) -> list[str]:
    """The words that begin the scopes of all these values, in the unit of the first."""
    scopes = [values[id].get("scope", []) for id in ids]
    columns = zip(*(scope for scope in scopes if scope[:1] == scopes[0][:1]), strict=False)
    return [words[0] for words in takewhile(lambda words: len(set(words)) == 1, columns)]
