"""The trace: every value and check of a project, in the order they were recorded."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from memorial.trace.check import Check, Condition
from memorial.trace.value import Value


class RecordedTwice(KeyError):
    def __init__(self, id: str) -> None:
        super().__init__(f"{id} is recorded twice")
        self.id = id


@dataclass
class Trace:
    """A value comes after all that it depends on."""

    values: dict[str, Value] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)
    #: By value id, what must stay true for a choice, or a branch of a rule, to stay the right one.
    provisos: dict[str, tuple[Condition, ...]] = field(default_factory=dict)

    def add(self, value: Value) -> Value:
        if value.id in self.values:
            raise RecordedTwice(value.id)
        self.values[value.id] = value
        return value

    def add_check(self, check: Check) -> Check:
        if check.id in self.checks:
            raise RecordedTwice(check.id)
        self.checks[check.id] = check
        return check


def ancestry(values: Iterable[Value]) -> Iterator[Value]:
    """These values and all that they depend on, nearest first, each once."""
    queue = deque(dict.fromkeys(values))
    seen = set(queue)
    while queue:
        value = queue.popleft()
        yield value
        fresh = [each for each in value.depends if each not in seen]
        seen.update(fresh)
        queue.extend(fresh)
