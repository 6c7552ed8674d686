"""The id of each of a calculation's checks."""

import re
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from memorial.problems import Problem, fold
from memorial.spec.calculations.phrase import names_in
from memorial.spec.calculations.rows import with_columns
from memorial.spec.calculations.steps import Criterion, Step


class CheckIds:
    """One that has none takes it from its description, or from its first name.

    Where several would share it, each is marked by what it compares, and not by its place, so
    that a justification does not pass to another check.
    """

    def __init__(self, steps: Sequence[Step]) -> None:
        criteria = [each for each in with_columns(steps) if isinstance(each, Criterion)]
        symbols, taken = {symbol for step in steps for symbol in step.symbols}, set[str]()
        slugs = Counter(fold(step.id or _slug(step)) for step in criteria)
        self._ids: dict[int, str] = {}
        self._repeated: list[Criterion] = []
        for step in sorted(criteria, key=lambda each: not each.id):
            base = step.id or _slug(step)
            if not step.id and slugs[fold(base)] > 1:
                base += f"_{_mark(step)}"
            tried = (base + f"_{n}" * (n > 1) for n in count(1))
            own = next(each for each in tried if fold(each) not in taken and each not in symbols)
            self._ids[id(step)] = own
            taken.add(fold(own))
            self._repeated += [step] if step.id not in ("", own) else []

    def of(self, step: Criterion) -> str:
        return self._ids[id(step)]

    def problems(self) -> Iterator[Problem]:
        for step in self._repeated:
            told = f"«{step.id}» já é o nome de outra verificação, ou um símbolo. Escolha outro."
            yield step.problem("id", told)


def _names(step: Criterion) -> list[str]:
    return [name for name in names_in(*step.phrase.sides) if name not in step.phrase.literals]


def _slug(step: Criterion) -> str:
    words = fold(step.description) if step.description[:1].isalpha() else ""
    words = words or "_".join(["verificacao", *_names(step)[:1]])
    return re.sub(r"[\W_]+", "_", words)[:40].strip("_")


def _mark(step: Criterion) -> str:
    """Of its names and signs, so that it outlives a new limit."""
    return f"{zlib.crc32(' '.join((*_names(step), *step.phrase.relations)).encode()) % 0x10000:04x}"
