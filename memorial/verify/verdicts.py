"""A check that is set as a paragraph shows that check's value, sign, limit and verdict."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from memorial.render.json.trace import Json
from memorial.trace import Status
from memorial.verify.calculator import DIGITS
from memorial.verify.sheets import Line
from memorial.verify.wording import letters, typed_texts

_LEAD = "Verificação: "
_VERDICT = "|".join(each.label for each in Status)
_FIGURE = rf"(−?{DIGITS})"
_RECORDED = re.compile(rf"{_FIGURE}[^;]*; limite ([≤≥<>]) {_FIGURE}")
#: Each side may come after its symbol, and before its unit and its equation's number.
_SIDE = rf"(?:[^=;]*= )?(?:R\$ )?{_FIGURE}[^=;]*?"
_CASE = re.compile(
    rf"(?:([^:=;]+): )?{_SIDE}; deve ser ([≤≥<>]) {_SIDE}\. "
    rf"({_VERDICT})"
)
_ENDING = re.compile(rf"; deve ser [≤≥<>][^;]*\. ({_VERDICT})")
_MOST_LINES = 3
#: An index or an exponent is set smaller than this, beside the rest.
_SMALL = 0.85


class Verdicts:
    """It is given the sheets in order, since a paragraph may go on in the next."""

    def __init__(self, trace: Json) -> None:
        self._checks: dict[tuple[str, ...], list[Json]] = defaultdict(list)
        for check in trace["checks"].values():
            if found := _RECORDED.match(check.get("comparison", "")):
                self._checks[*found.groups(), Status(check["status"]).label].append(check)
        self._title = ""
        #: The engineer's own sentence in these very words differs from ours only in its type.
        self._is_imitated = any(_ENDING.search(" ".join(t.split())) for t in typed_texts(trace))

    def spare(self, lines: Sequence[Line]) -> Iterator[str]:
        """The cases that are no check of the trace under that title."""
        for index, line in enumerate(lines):
            if line.text.startswith(_LEAD):
                self._title = letters(line.text.removeprefix(_LEAD))
            elif "; deve" in line.text and (_has_a_symbol(line) or not self._is_imitated):
                near = lines[index : index + 2 * _MOST_LINES]
                texts = [each.text for each in near if _size(each) > _SMALL * _size(line)]
                joined = (" ".join(texts[: n + 1]) for n in range(len(texts)))
                found = next(filter(None, map(_CASE.fullmatch, joined)), None)
                if found and not any(self._is_of(each, found[1]) for each in self._alike(found)):
                    yield found[0]

    def _alike(self, found: re.Match[str]) -> list[Json]:
        return self._checks.get(found.groups()[1:], [])

    def _is_of(self, check: Json, horizon: str | None) -> bool:
        own, scope = letters(check.get("description", "")), map(letters, check.get("scope", ()))
        is_named = own.startswith(self._title) or self._title.startswith(own)
        return is_named and (not horizon or letters(horizon) in scope)


def _size(line: Line) -> float:
    return max(run.size for run in line.runs)


def _has_a_symbol(line: Line) -> bool:
    return any(run.is_serif for run in line.runs)
