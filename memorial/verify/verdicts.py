"""A check that is set as a paragraph shows that check's value, sign, limit and verdict."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from memorial.render.json.trace import Json
from memorial.trace import Status
from memorial.verify.calculator import DIGITS
from memorial.verify.sheets import Line
from memorial.verify.wording import letters

_LEAD = "Verificação: "
_FIGURE = rf"(−?{DIGITS})"
_RECORDED = re.compile(rf"{_FIGURE}[^;]*; limite ([≤≥<>]) {_FIGURE}")
#: Each side may come after its symbol, and before its unit and its equation's number.
_SIDE = rf"(?:[^=;]*= )?(?:R\$ )?{_FIGURE}[^=;]*?"
_CASE = re.compile(
    rf"(?:([^:=;]+): )?{_SIDE}; deve ser ([≤≥<>]) {_SIDE}\. "
    rf"({'|'.join(each.label for each in Status)})"
)
_MOST_LINES = 3


class Verdicts:
    """It is given the sheets in order, since a paragraph may go on in the next."""

    def __init__(self, trace: Json) -> None:
        self._checks: dict[tuple[str, ...], list[Json]] = defaultdict(list)
        for check in trace["checks"].values():
            if found := _RECORDED.match(check.get("comparison", "")):
                self._checks[*found.groups(), Status(check["status"]).label].append(check)
        self._title = ""

    def spare(self, lines: Sequence[Line]) -> Iterator[str]:
        """The cases that are no check of the trace under that title."""
        for index, line in enumerate(lines):
            if line.text.startswith(_LEAD):
                self._title = letters(line.text.removeprefix(_LEAD))
            elif "; deve ser" in line.text:
                texts = [each.text for each in lines[index : index + _MOST_LINES]]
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
