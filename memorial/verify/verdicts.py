"""A check that is set as a paragraph shows that check's value, sign, limit and verdict."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

from memorial.render.document.own_checks import without_end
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
_SIDE = rf"(?:[^=;≤≥<>]*= )?(?:R\$ )?{_FIGURE}[^=;≤≥<>]*?"
_LIMIT = rf"([≤≥<>]) {_SIDE}"
#: A range has two limits, and the worse of their verdicts.
_CASE = re.compile(rf"(?:([^:=;]+): )?{_SIDE}; deve ser {_LIMIT}(?: e {_LIMIT})?\. ({_VERDICT})")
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
                self._checks[found.groups()].append(check)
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
                if found and not self._is_right(found):
                    yield found[0]

    def _is_right(self, found: re.Match[str]) -> bool:
        horizon, value, *limits, verdict = found.groups()
        ends = (self._checks.get((value, *end), []) for end in (limits[:2], limits[2:]) if end[0])
        said = ({Status(c["status"]) for c in alike if self._is_of(c, horizon)} for alike in ends)
        return any(max(each, key=list(Status).index).label == verdict for each in product(*said))

    def _is_of(self, check: Json, horizon: str | None) -> bool:
        own = letters(without_end(check.get("description", "")))
        scope = map(letters, check.get("scope", ()))
        is_named = own.startswith(self._title) or self._title.startswith(own)
        return is_named and (not horizon or letters(horizon) in scope)


def _size(line: Line) -> float:
    return max(run.size for run in line.runs)


def _has_a_symbol(line: Line) -> bool:
    return any(run.is_serif for run in line.runs)
