"""Does each figure on the pages come from the attached trace? No page is printed again for this.

A figure is held to as little of the trace as its place tells: in a step or a row, to that value,
check or part; anywhere else, to all the values in its unit and to the text that was typed.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from memorial.render.json.trace import Json
from memorial.verify.calculator import Figure
from memorial.verify.cases import Cases
from memorial.verify.chapters import Chapters
from memorial.verify.columns import Columns
from memorial.verify.measures import units_of
from memorial.verify.prose import Prose
from memorial.verify.rows import Rows
from memorial.verify.sheets import Line, Sheet
from memorial.verify.steps import find_steps, spare_figures
from memorial.verify.tabulations import Tabulations
from memorial.verify.verdicts import Verdicts
from memorial.verify.vocabulary import (
    BARE,
    UNITS,
    Mention,
    Vocabulary,
    mentions,
    units_named,
    with_minus_signs,
)
from memorial.verify.wording import STANDING_LINES, texts_of, typed_texts

_FINGERPRINT = re.compile(r"Dados ([0-9a-f]{4}-[0-9a-f]{4})")
#: What counts sheets, sections and equations, names a norm, or bounds a plate of the profile.
_NUMBERING = re.compile(
    r"Folha \S+( de \d+)?|\b[A-Z]{1,2}[.-]\d+\b|NBR [\d-]+(:\d{4})?|: estacas \S+ a \S+"
)
#: What marks the band of a margin, with the horizons that take it.
_ADOPTED = re.compile(r" \(adotada\)([ ,e]+(\d+ anos?|início de plano|\d{4}))*")
_MANTISSA = re.compile(r"(−?)(\d)(?:,(\d+))?")
_ITEM, _SCALE_BAR = re.compile(r"\d\d?\.\d+"), re.compile(r"[125][0.]* m")
#: A step's name and source take so many lines at most; and a line of so many letters may be full.
_NAME_LINES, _FULL_LINE = 5, 70


@dataclass(frozen=True)
class Stray:
    """A figure that the trace does not give. It `is_placed` in a step or a row that is ours."""

    page: int
    figure: str
    line: str
    is_placed: bool = False
    #: Of its line, where that is no step or row that we know.
    cells: tuple[str, ...] = ()

    @property
    def is_tabled(self) -> bool:
        return len(self.cells) > 2 and self.figure in self.cells

    def __str__(self) -> str:
        return f"{self.quoted} não sai do cálculo anexado."

    @property
    def quoted(self) -> str:
        start = max(0, self.line.find(self.figure) - 50)
        around = f"{'…' * bool(start)}{self.line[start : start + 100]}"
        where = "" if self.line == self.figure else f" em «{around}»"
        return f"Página {self.page}: «{self.figure}»{where}"


def strays(
    sheets: Sequence[Sheet], trace: Json, also: Iterable[str] = (), *, restyled: bool = False
) -> list[Stray]:
    """`also` are texts that may be printed and that the trace lacks, as a logo's lettering."""
    reading = _Reading(trace, [*also], any(find_steps(sheet.lines) for sheet in sheets), restyled)
    found: dict[tuple[int, str, str], Stray] = {}
    for stray in (each for sheet in sheets for each in reading.of(sheet)):
        found.setdefault((stray.page, stray.figure, stray.line), stray)
    return list(found.values())


class _Reading:
    def __init__(self, trace: Json, also: Sequence[str], has_steps: bool, restyled: bool) -> None:
        self._restyled = restyled
        self._fingerprint, self._has_steps = trace.get("fingerprint"), has_steps
        values = trace["values"].values()
        given = (each for each in trace.get("spec", {}).values() if "value" in each)
        self._units = units_of(trace)
        self._composed = frozenset(each for each in self._units if each[:1].isalpha()) - {*UNITS}
        self._all = Vocabulary([*values, *given], [*also, *texts_of(trace)], self._composed)
        self._substituted = Vocabulary((), (each.get("substitution", "") for each in values))
        self._typed = "\n".join(map(_run_together, typed_texts(trace)))
        self._rows, self._columns, self._cases = Rows(trace), Columns(trace), Cases(trace)
        self._chapters = Chapters(trace, also)
        self._prose, self._verdicts = Prose(trace, self._composed), Verdicts(trace)
        self._tabulations = Tabulations(trace)

    def of(self, sheet: Sheet) -> Iterator[Stray]:
        return self._of_a_chapter(sheet) if self._chapters.have(sheet) else self._of_ours(sheet)

    def _of_a_chapter(self, sheet: Sheet) -> Iterator[Stray]:
        cells = [(cell, line.text) for line in sheet.lines for cell in line.cells]
        for cell, line in [*cells, *zip(sheet.labels, sheet.labels, strict=True)]:
            found = self._unknown(cell, self._chapters.give)
            yield from (Stray(sheet.number, figure, line) for figure in found)

    def _of_ours(self, sheet: Sheet) -> Iterator[Stray]:
        lines, held = sheet.lines, set[int]()
        for step in find_steps(lines):
            name = [line.text for line in lines[max(0, step.start - _NAME_LINES) : step.start]]
            if values := self._named(name):
                held.update(step)
                for figure in spare_figures(lines[step.start : step.stop], values):
                    yield Stray(sheet.number, figure, name[-1], True)
        rest = [line for index, line in enumerate(lines) if index not in held]
        named = units_named([*(cell for line in lines for cell in line.cells), *sheet.labels])
        named |= _on_the_page(self._units, lines)
        judged = dict(self._tabulations.judged(rest))
        for line in (line for line, is_right in judged.items() if not is_right):
            yield Stray(sheet.number, line.text, line.text, True)
        others = [line for line in rest if line not in judged]
        for line, figure in (*self._columns.spare(others, named), *self._cases.spare(rest)):
            yield Stray(sheet.number, figure, line.text, True)
        for case in self._verdicts.spare(rest):
            yield Stray(sheet.number, case, case, True)
        for line in rest:
            yield from (Stray(sheet.number, n, line.text, True) for n in self._rows.spare(line))
            for figure in self._in_line(line, named):
                yield Stray(sheet.number, figure, line.text, cells=tuple(line.cells))
        for label in _off_the_axes(sheet.labels):
            yield from (Stray(sheet.number, each, label) for each in self._in_text(label, named))

    def _named(self, lines: Sequence[str]) -> list[Json]:
        """The values that a step under this name may be of. Only a full line goes on."""
        starts = [
            " ".join(lines[n:])
            for n in range(len(lines))
            if all(len(each) > _FULL_LINE for each in lines[n:-2])
        ]
        return [
            value
            for name, values in self._rows.described.items()
            if name and any(each.startswith(name) for each in starts)
            for value in values
        ]

    def _in_line(self, line: Line, named: set[str]) -> Iterator[str]:
        """In a firm's own type, a step cannot be told from a sentence."""
        if _ADOPTED.sub("", line.text) in STANDING_LINES:
            return
        has_math = (any if self._restyled else all)(run.is_serif for run in line.runs)
        may_be_a_step = has_math or not self._has_steps
        is_an_item = len(line.cells) > 2 and _ITEM.fullmatch(line.cells[0])
        for cell in line.cells[1:] if is_an_item else line.cells:
            yield from self._in_text(cell, named, may_be_a_step)

    def _in_text(self, text: str, named: set[str], may_be_a_step: bool = False) -> Iterator[str]:
        def is_known(each: Mention) -> bool:
            is_given = self._all.has(each, named) or self._prose.gives(each)
            return is_given or (may_be_a_step and self._is_of_a_step(each))

        return self._unknown(text, is_known)

    def _unknown(self, text: str, is_known: Callable[[Mention], bool]) -> Iterator[str]:
        if (found := _FINGERPRINT.search(text)) and found[1] != self._fingerprint:
            yield found[1]
        for each in mentions(_NUMBERING.sub("#", _FINGERPRINT.sub("#", text)), self._composed):
            is_a_count = not each.unit and len(each.figure) < 3
            if not (
                is_a_count or any(map(is_known, _readings(each, text))) or self._is_typed(text)
            ):
                yield str(each)

    def _is_of_a_step(self, mention: Mention) -> bool:
        bare = Mention(mention.figure.removeprefix("−"), "")
        return self._substituted.has(bare) or (not self._has_steps and self._all.has(bare, UNITS))

    def _is_typed(self, text: str) -> bool:
        """What was typed may be cut short, or broken in the middle of a figure."""
        letters = _run_together(text).removesuffix("…")
        return len(letters) > 12 and letters in self._typed


def _on_the_page(units: Iterable[str], lines: Sequence[Line]) -> set[str]:
    """Those that `units_named` misses: a composed one, or one after a power of ten."""
    text = with_minus_signs("".join(line.text for line in lines).replace(" ", ""))
    return {each for each in units if each and (f"×10{each}" if each in UNITS else each) in text}


def _readings(mention: Mention, text: str) -> Iterator[Mention]:
    """The exponent of `5,56 × 10^(−5)` is on a line of its own, and may be any."""
    yield mention
    found = _MANTISSA.fullmatch(mention.figure)
    if found and f"{mention.figure} × 10" in text:
        sign, whole, decimals = found.groups("")
        yield from (Mention(f"{sign}0,{'0' * n}{whole}{decimals}", "") for n in range(4, 24))


def _run_together(text: str) -> str:
    return "".join(text.casefold().split())


def _off_the_axes(labels: Sequence[str]) -> Iterator[str]:
    """An axis is bare figures, one after another, that go by equal steps or by one round step."""
    figures = [Figure.leading(each) if BARE.fullmatch(each) else None for each in labels]
    steps = [round(b.number - a.number, 9) if a and b else 0 for a, b in pairwise(figures)]
    ticks = set()
    for step, group in groupby(range(len(steps)), steps.__getitem__):
        first, *others = group
        if step and (others or f"{abs(step):e}"[:4] in ("1.00", "2.00", "2.50", "5.00")):
            ticks |= {*range(first, first + len(others) + 2)}
    return (
        label
        for index, label in enumerate(labels)
        if index not in ticks and not _SCALE_BAR.fullmatch(label)
    )
