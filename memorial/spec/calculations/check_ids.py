"""The id of each of a calculation's checks."""

import re
from collections.abc import Iterator, Sequence
from itertools import count

from memorial.problems import Problem, fold
from memorial.spec.calculations.phrase import names_in
from memorial.spec.calculations.rows import Tabulation
from memorial.spec.calculations.steps import Criterion, Step


class CheckIds:
    """One that has none takes it from its description, so that a new step renames no other."""

    def __init__(self, steps: Sequence[Step]) -> None:
        inner = (each.columns if isinstance(each, Tabulation) else (each,) for each in steps)
        criteria = [each for own in inner for each in own if isinstance(each, Criterion)]
        taken = {fold(symbol) for step in steps for symbol in step.symbols}
        self._ids: dict[int, str] = {}
        self._repeated: list[Criterion] = []
        for step in sorted(criteria, key=lambda each: not each.id):
            tried = ((step.id or _slug(step)) + f"_{n}" * (n > 1) for n in count(1))
            own = self._ids[id(step)] = next(each for each in tried if fold(each) not in taken)
            taken.add(fold(own))
            self._repeated += [step] if step.id not in ("", own) else []

    def of(self, step: Criterion) -> str:
        return self._ids[id(step)]

    def problems(self) -> Iterator[Problem]:
        for step in self._repeated:
            told = f"«{step.id}» já é o nome de outra verificação, ou um símbolo. Escolha outro."
            yield step.problem("id", told)


def _slug(step: Criterion) -> str:
    named = (name for name in names_in(*step.phrase.sides) if name not in step.phrase.literals)
    words = fold(step.description) if step.description[:1].isalpha() else ""
    return re.sub(r"[\W_]+", "_", words or f"verificacao_{next(named, '')}")[:40].strip("_")
