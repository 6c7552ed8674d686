"""What the engineer changed between two specs, key by key."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import zip_longest

from memorial.render.json.trace import Json
from memorial.review.entries import same_number, spelled

#: Deeper than any spec, so that a walk of its keys is short whatever a file holds.
_DEEPEST = 16
_MOST_IN_SUMMARY = 8


@dataclass
class Branch:
    """A key of the spec: a figure or a word, a block of keys, or a list."""

    key: str
    entry: Json | None = None
    children: dict[str, "Branch"] = field(default_factory=dict)

    @property
    def is_list(self) -> bool:
        return list(self.children) == [str(n) for n in range(1, len(self.children) + 1)]

    @property
    def is_plain_list(self) -> bool:
        return self.is_list and not any(each.children for each in self.children.values())

    def leaves(self) -> Iterator[tuple[str, Json]]:
        if self.entry:
            yield self.key, self.entry
        for child in self.children.values():
            yield from child.leaves()

    def content(self) -> tuple[tuple[str, object], ...]:
        """Equal for two branches that say the same, wherever they stand."""
        start = len(self.key)
        return tuple(
            (f"{key[start:]} {each.get('unit', '')}", each.get("value", each["text"]))
            for key, each in self.leaves()
        )

    def summary(self) -> str:
        if self.is_plain_list:
            return "; ".join(spelled(entry) for _, entry in self.leaves())
        if self.is_list:
            return f"{len(self.children)} {'itens' if len(self.children) > 1 else 'item'}"
        own = [
            f"{name}: {spelled(each.entry)}" for name, each in self.children.items() if each.entry
        ]
        shown = own[:_MOST_IN_SUMMARY]
        return "; ".join(shown + ["…"] * (len(shown) < len(self.children)))


#: A key as it was and as it is; None on the side that lacks it.
Edit = tuple[Branch | None, Branch | None]


def edits_between(old: Mapping[str, Json], new: Mapping[str, Json]) -> list[Edit]:
    """A block that came or went whole, such as a unit or a reach, is one edit."""
    return list(_within(tree_of(old), tree_of(new)))


def tree_of(spec: Mapping[str, Json]) -> Branch:
    root = Branch("")
    for key, entry in spec.items():
        branch = root
        for name in key.split(".", 1 if key.startswith("justificativas.") else _DEEPEST):
            if name not in branch.children:
                branch.children[name] = Branch(f"{branch.key}.{name}" if branch.key else name)
            branch = branch.children[name]
        branch.entry = entry
    return root


def between(old: Branch | None, new: Branch | None) -> Iterator[Edit]:
    if old is None or new is None:
        present = old or new
        if present and "." not in present.key and not present.entry:  # a section, as `canais`
            yield from _within(old or Branch(present.key), new or Branch(present.key))
        else:
            yield old, new
    elif old.entry and new.entry:
        if not _same(old.entry, new.entry):
            yield old, new
    elif old.entry or new.entry or (old.is_plain_list and new.is_plain_list):
        if old.content() != new.content():
            yield old, new
    else:
        yield from _within(old, new)


def _within(old: Branch, new: Branch) -> Iterator[Edit]:
    if not (old.is_list and new.is_list):
        for name in new.children | old.children:
            yield from between(old.children.get(name), new.children.get(name))
        return
    # Rows are matched by what they say, so that one put in the middle does not change the rest.
    before, after = list(old.children.values()), list(new.children.values())
    matcher = SequenceMatcher(None, [r.content() for r in before], [r.content() for r in after])
    for tag, start, end, new_start, new_end in matcher.get_opcodes():
        if tag != "equal":
            for pair in paired(before[start:end], after[new_start:new_end]):
                yield from between(*pair)


def paired(before: list[Branch], after: list[Branch]) -> Iterator[Edit]:
    """In order; the rows left over are the first ones if the others then match better."""
    gap = len(after) - len(before)
    trailing = list(zip_longest(before, after))
    leading = list(zip_longest([None] * gap + before, [None] * -gap + after))

    def likeness(pairs: list[Edit]) -> int:
        return sum(len(set(a.content()) & set(b.content())) for a, b in pairs if a and b)

    return iter(max(trailing, leading, key=likeness) if gap else trailing)


def _same(old: Json, new: Json) -> bool:
    if "value" in old and "value" in new:
        return same_number(old["value"], new["value"]) and old.get("unit") == new.get("unit")
    return bool(old["text"] == new["text"])
