"""Leaving out what says nothing new, and keeping account of what the annexes show and cite."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from memorial.render.document.blocks import (
    Block,
    Heading,
    Landscape,
    Paragraph,
    Role,
    Step,
    Table,
    Together,
    every,
    texts_of,
)
from memorial.render.document.inlines import Citation, Number, walk
from memorial.render.document.steps import repeated_by
from memorial.trace import Value, notation


class Editor:
    def __init__(self) -> None:
        #: For a value whose step was left out, the one that it repeats.
        self.aliases: dict[Value, Value] = {}
        #: Those that the annex at hand shows, or works from.
        self.values: dict[Value, None] = {}
        self._shown: set[Value] = set()
        self._cited: dict[Value, None] = {}
        self._worked: set[Value] = set()
        self._tabled: set[Value] = set()
        self._by_working: dict[Hashable, Value] = {}

    def start_annex(self) -> None:
        """Each is read, and signed, on its own."""
        self.values, self._worked, self._tabled, self._by_working = {}, set(), set(), {}

    def edit(self, blocks: Iterable[Block]) -> list[Block]:
        kept = list(self._kept(blocks))
        return [
            block
            for block, following in zip_longest(kept, kept[1:])
            if not _is_empty_section(block, following)
        ]

    def loose_ends(self, left_to: Sequence[str]) -> list[Value]:
        """Cited values that no page shows, but for those of the units that are still to come."""
        later = tuple(f"{id}." for id in left_to)
        originals = dict.fromkeys(map(self._original, self._cited))
        return [v for v in originals if v not in self._shown and not v.id.startswith(later)]

    def _original(self, value: Value) -> Value:
        while value in self.aliases and value not in self._shown:
            value = self.aliases[value]
        return value

    def _kept(self, blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            if isinstance(block, Landscape | Together):
                yield replace(block, blocks=self.edit(block.blocks))
            elif not self._is_idle(block):
                for each in every([block]):
                    self._note(each)
                yield block

    def _is_idle(self, block: Block) -> bool:
        if isinstance(block, Step) and block.value.written:  # the engineer asked for it
            return block.value in self._worked
        if isinstance(block, Step):
            first = self._by_working.setdefault(_working_of(block), block.value)
            if same := repeated_by(block) or {first} - {block.value}:
                self.aliases[block.value] = max(same, key=self._worked.__contains__)
            return bool(same) or block.value in self._worked
        if isinstance(block, Table) and block.is_recap:
            return all(self._is_at_hand(value) for value in shown_by(block))
        return isinstance(block, Table) and not block.rows

    def _is_at_hand(self, value: Value) -> bool:
        return value in self._worked or value in self._tabled

    def _note(self, block: Block) -> None:
        shown = list(shown_by(block))
        self._shown.update(shown)
        self._cited |= {v: None for each in citations_of(block) for v in each.values}
        if isinstance(block, Step):
            self._worked.add(block.value)
            shown = [*(block.value.depends if block.working else ()), *shown]
        elif isinstance(block, Table):
            self._tabled.update(shown)
        self.values |= dict.fromkeys(shown)


def shown_by(block: Block) -> Iterator[Value]:
    """A step shows its result, and only cites its operands. No citation leads to a remark."""
    if isinstance(block, Paragraph) and block.role is Role.TYPED:
        return
    for text in texts_of(block):
        yield from (each.value for each in walk(text) if isinstance(each, Number) and each.value)
    if isinstance(block, Table):
        yield from block.implied


def citations_of(block: Block) -> Iterator[Citation]:
    for text in (block.caption, block.note) if isinstance(block, Table) else texts_of(block):
        yield from (each for each in walk(text) if isinstance(each, Citation))


def _working_of(step: Step) -> Hashable:
    """Equal for two steps that would read the same, from their name to their result."""
    if step.working is None:
        return step.value
    lines = step.lines(notation.Text(), lambda figure, _: figure)
    return step.name, step.value.text, *map(tuple, lines)


def _is_empty_section(block: Block, following: Block | None) -> bool:
    if not (isinstance(block, Heading) and block.level > 1):
        return False
    return following is None or (isinstance(following, Heading) and following.level <= block.level)
