"""Every figure that some entries of a trace can put on a page."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from memorial.render.json.trace import Json
from memorial.render.pdf.glyphs import RAISED_MINUS
from memorial.trace import units
from memorial.verify.calculator import DIGITS, Figure
from memorial.verify.measures import scale

#: Words that make what follows them a size, as a unit does to what comes before it.
_SIZES = ("DN", "PN", "classe", "R$")
UNITS = sorted((unit for kind in units.KINDS.values() for unit in kind if unit), key=len)[::-1]
_UNIT_END = r"(?![\w/·²³⁻^])"
_UNIT = rf"({'|'.join(map(re.escape, UNITS))}){_UNIT_END}"
_DATE, _STATION = r"\d\d/\d\d/\d{4}", r"\d+\+\d+,\d\d"
_UNIT_NAMED = re.compile(rf"(?:^|\(|\bem ){_UNIT}")
#: A figure and nothing else.
BARE = re.compile(rf"−?{DIGITS}")
#: Each figure and each minus, however they are spaced.
KEYS = re.compile(rf"(?<![\w,]){DIGITS}|−")


@dataclass(frozen=True, slots=True)
class Mention:
    """A figure or a date in a text, with the unit that stands by it."""

    figure: str
    unit: str

    def __str__(self) -> str:
        parts = (self.unit, self.figure) if self.unit in _SIZES else (self.figure, self.unit)
        return " ".join(parts).strip()


@lru_cache(maxsize=16)
def _mention(composed: frozenset[str] = frozenset()) -> re.Pattern[str]:
    known = sorted({*UNITS, *composed}, key=lambda unit: (-len(unit), unit))
    return re.compile(
        rf"(?:({'|'.join(map(re.escape, _SIZES))}) )?"
        rf"(?<![\w,])({_DATE}|{_STATION}|(?:(?<![\w)])−)?{DIGITS})"
        rf"(?: ?({'|'.join(map(re.escape, known))}){_UNIT_END})?"
    )


def mentions(text: str, composed: frozenset[str] = frozenset()) -> list[Mention]:
    """`composed` are units to look for besides those of our table."""
    found = _mention(composed).findall(with_minus_signs(" ".join(text.split())))
    return [Mention(figure, before or after) for before, figure, after in found]


def with_minus_signs(text: str) -> str:
    """That of `s⁻¹`, for which a PDF has a stand-in."""
    return text.replace(RAISED_MINUS, "⁻")


def without_figures(text: str) -> str:
    """Nor units."""
    return _UNIT_NAMED.sub("#", _mention().sub("#", text))


def units_named(texts: Iterable[str]) -> set[str]:
    """By a cell of their own, a column's heading or a note."""
    return {unit for text in texts for unit in _UNIT_NAMED.findall(text)}


class Vocabulary:
    """`values` print as figures, in their own unit or another; `texts` print as they are."""

    def __init__(
        self,
        values: Iterable[Json],
        texts: Iterable[str] = (),
        composed: frozenset[str] = frozenset(),
    ) -> None:
        self._values, self._texts, self._composed = list(values), texts, composed
        self._converted: dict[str, tuple[list[float], list[float]]] = {}

    def has(self, mention: Mention, units_nearby: Iterable[str] = ()) -> bool:
        """A figure with no unit of its own may be in any that its page names."""
        if mention in self._literal:
            return True
        tried = [mention.unit] if mention.unit else units_nearby
        return any(self._converts(mention.figure, unit) for unit in tried)

    @cached_property
    def _literal(self) -> set[Mention]:
        found = {each for text in set(self._texts) for each in mentions(text, self._composed)}
        for value in self._values:
            unit, figure = value.get("unit", ""), value["text"].partition(" ")[0]
            for each in (figure, figure.rstrip("0").rstrip(",")) if "," in figure else (figure,):
                found |= {Mention(each, unit), Mention(each, value.get("symbol", ""))}
        return found | {Mention(each.figure, "") for each in found}

    def _converts(self, text: str, unit: str) -> bool:
        if not (BARE.fullmatch(text) and (figure := Figure.leading(text))):
            return False
        if unit not in self._converted:
            pairs = sorted(self._in_unit(unit))
            self._converted[unit] = [number for number, _ in pairs], [digit for _, digit in pairs]
        numbers, digits = self._converted[unit]
        start = bisect_left(numbers, figure.number - figure.digit * 0.501)
        end = bisect_right(numbers, figure.number + figure.digit * 0.501)
        return any(
            figure.digit < 9.9 * digits[n] or abs(numbers[n] - figure.number) < 1e-9
            for n in range(start, end)
        )

    def _in_unit(self, unit: str) -> Iterator[tuple[float, float]]:
        """Each value of another unit, and the size in this one of its last printed digit."""
        for value in self._values:
            own = value.get("unit", "")
            if (
                own != unit
                and (factor := scale(own, unit))
                and (shown := Figure.leading(value["text"]))
            ):
                yield value["value"] * factor, shown.digit * factor
