"""How a value came about: all that it depends on, as a tree that shows each value once."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from memorial.render.json.trace import Json
from memorial.review.step_labels import as_typed
from memorial.review.steps import own_tree

#: A branch this deep goes on as a tree of its own, so that a long chain stays on the screen.
_DEEPEST = 10


class Shown(Enum):
    WHOLE = auto()
    CUT = auto()  # its operands lie beyond the depth that was asked for
    ABOVE = auto()
    BELOW = auto()


@dataclass(frozen=True, slots=True)
class Node:
    """`rails` says, for each level down to this one, whether more siblings follow."""

    id: str
    rails: tuple[bool, ...]
    shown: Shown


class Derivation:
    """A value is opened where it is nearest to the root, and only pointed to elsewhere.

    One that has no operands is shown where it first comes.
    """

    def __init__(self, trace: Json, root: str, depth: int | None = None) -> None:
        self.root = root
        self.is_check = root not in trace["values"]
        self.entries: Json = {root: trace["checks" if self.is_check else "values"][root]}
        key = self.entries[root].get("defined_in")
        #: The engineer's own step that the root comes from, if it does.
        self.step = as_typed(key, own_tree(trace.get("spec", {}))) if key else []
        self.used_by = [
            id
            for section in ("values", "checks")
            for id, entry in trace[section].items()
            if root in entry.get("depends", ())
        ]
        self._parent: dict[str, str] = {}
        self._cut: set[str] = set()
        queue = deque([(root, 0)])
        while queue:
            id, level = queue.popleft()
            if level == depth:
                self._cut.update([id] if self.operands(id) else [])
                continue
            for operand in self.operands(id):
                if operand not in self.entries:
                    self.entries[operand], self._parent[operand] = trace["values"][operand], id
                    queue.append((operand, level + 1))

    @property
    def is_cut(self) -> bool:
        return bool(self._cut)

    def operands(self, id: str) -> list[str]:
        return list(dict.fromkeys(self.entries[id].get("depends", ())))

    def nodes(self) -> Iterator[Node]:
        """In the order of reading. A node without `rails` starts a tree."""
        opened: set[str] = set()
        roots = deque([self.root])
        while roots:
            stack: list[tuple[str, tuple[bool, ...], bool]] = [(roots.popleft(), (), True)]
            while stack:
                id, rails, is_home = stack.pop()
                operands = [] if id in self._cut else self.operands(id)
                if not self.operands(id):
                    is_home = id not in opened
                elif is_home and operands and len(rails) == _DEEPEST:
                    roots.append(id)
                    is_home = False
                if not is_home:
                    yield Node(id, rails, Shown.ABOVE if id in opened else Shown.BELOW)
                    continue
                opened.add(id)
                yield Node(id, rails, Shown.CUT if id in self._cut else Shown.WHOLE)
                stack += [
                    (operand, (*rails, index > 0), self._parent.get(operand) == id)
                    for index, operand in enumerate(reversed(operands))
                ]
