"""A table's row that names a check or a quantity shows that one's figures, and no others."""

import re
from collections import defaultdict
from collections.abc import Iterator

from memorial.render.json.trace import Json
from memorial.render.pdf.glyphs import retyped
from memorial.trace import Status
from memorial.verify.sheets import Line
from memorial.verify.vocabulary import BARE, KEYS, Mention, Vocabulary, units_named

_VERDICT = re.compile(rf"({'|'.join(each.label for each in Status)})( \(\d+\))*")
#: An exponent is a line of its own, and leaves a gap before the unit.
_AFTER_A_POWER = re.compile(rf"(?<=× 10)\t(?![≤≥<>]|{_VERDICT.pattern})")


class Rows:
    def __init__(self, trace: Json) -> None:
        self._checks: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for check in trace["checks"].values():
            title = ", ".join([check.get("description", ""), *check.get("scope", ())[1:]])
            sides = KEYS.findall(re.sub(r"\^\(−\d+\)", "", check.get("comparison", "")))
            self._checks[Status(check["status"]).label, *sides].append(_printed(title))
        self.described: dict[str, list[Json]] = defaultdict(list)
        for value in trace["values"].values():
            self.described[_printed(value.get("description", ""))].append(value)

    def spare(self, line: Line) -> list[str]:
        return [*self._of_check(line), *self._of_quantity(line)]

    def _of_check(self, line: Line) -> Iterator[str]:
        """Criterion, value, limit and verdict. A long title goes on below."""
        title, *sides = _AFTER_A_POWER.sub(" ", "\t".join(line.cells)).split("\t")
        if len(sides) == 3 and (verdict := _VERDICT.fullmatch(sides[2])):
            alike = self._checks.get((verdict[1], *KEYS.findall(" ".join(sides[:2]))), ())
            if not any(each.startswith(title) for each in alike):
                yield line.text

    def _of_quantity(self, line: Line) -> Iterator[str]:
        """Description, symbol, and then its unit and its figures in either order."""
        symbol = next((run.text.strip() for run in line.runs if run.is_serif), "")
        if len(line.cells) < 3 or not symbol or not line.cells[1].startswith(symbol):
            return
        label, _, *cells = line.cells
        values = [
            value
            for name, alike in self.described.items()
            if name.startswith(label) or label.startswith(f"{name},")
            for value in alike
            if value.get("symbol", "").startswith(symbol)
        ]
        told = {*label.split(", ")}
        own = Vocabulary([each for each in values if told & {*each.get("scope", ())[1:]}] or values)
        for cell in cells if values else ():
            words = [word.strip("()*") for word in cell.split()]
            if all(map(BARE.fullmatch, words)):
                yield from (w for w in words if not own.has(Mention(w, ""), units_named(cells)))


def _printed(words: str) -> str:
    return " ".join(retyped(words).split())
