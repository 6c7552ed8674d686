"""Which of the data of a choice its provisos do not watch over."""

from collections import defaultdict
from collections.abc import Sequence

from memorial.trace import Condition, Trace, Value


class Reach:
    """Walks forward from each datum, once: thousands of choices rest on the same few."""

    def __init__(self, trace: Trace) -> None:
        self._users: dict[Value, list[Value]] = defaultdict(list)
        self._affected: dict[Value, set[Value]] = {}
        for value in trace.values.values():
            for each in value.depends if value.applied else ():
                self._users[each].append(value)

    def unspoken(self, choice: Value, provisos: Sequence[Condition]) -> tuple[Value, ...]:
        """What may change the choice and move no proviso, as the pressure that widened a pipe.

        An earlier choice is left out, since it has a flag of its own.
        """
        spoken = {each for proviso in provisos for each in proviso.values}
        rest = (each for each in choice.depends if each not in spoken and not each.choice)
        if choice.written:  # its multiple, or its band's figure, counts whatever else it moves
            return tuple(rest)
        return tuple(each for each in rest if spoken.isdisjoint(self._affected_by(each)))

    def _affected_by(self, datum: Value) -> set[Value]:
        if datum not in self._affected:
            found, pending = self._affected.setdefault(datum, set()), [datum]
            while pending:
                fresh = set(self._users[pending.pop()]) - found
                found |= fresh
                pending += fresh
        return self._affected[datum]
