"""What `verify` says to each of its questions."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum


class Verdict(Enum):
    YES = "Sim"
    NO = "Não"
    UNKNOWN = "Indeterminado"


@dataclass(frozen=True)
class Question:
    text: str

    def yes(self, *details: str) -> "Answer":
        return Answer(self.text, Verdict.YES, details)

    def no(self, *details: str) -> "Answer":
        return Answer(self.text, Verdict.NO, details)

    def unknown(self, *details: str) -> "Answer":
        return Answer(self.text, Verdict.UNKNOWN, details)


@dataclass(frozen=True)
class Answer:
    question: str
    verdict: Verdict
    details: tuple[str, ...]


@dataclass(frozen=True)
class Topic:
    """One signature, or the content, with its answers."""

    title: str
    answers: tuple[Answer, ...]

    @property
    def is_wrong(self) -> bool:
        return any(answer.verdict is Verdict.NO for answer in self.answers)


def first_few(found: Iterable[object], most: int = 8) -> list[str]:
    findings = list(map(str, found))
    more = len(findings) - most
    return [*findings[:most], f"… e mais {more}."] if more > 0 else findings
