"""How wide each column of a table is, so that no figure is broken and the margins hold."""

from collections.abc import Iterator
from dataclasses import dataclass

from memorial.render.document.blocks import RowRole, Table
from memorial.render.document.inlines import (
    NBSP,
    Citation,
    LineBreak,
    Style,
    Styled,
    Text,
    plain,
)
from memorial.render.word.measures import width_of

BOLD_ROWS = (RowRole.ADOPTED, RowRole.TOTAL, RowRole.CHAPTER)
_BOLD = (Style.STRONG, Style.WARNING, Style.FAIL)
#: In a column that wraps, a longer word may be broken.
_LONGEST_WORD = 12.0  # em
#: Symbols and verdicts are set in other faces than they are measured in.
_ALLOWANCE = 1.03
#: Where there is room, figures stay whole in a wider font too: the engineer may change it.
#: Verdana's bold figures are about 1.28 of Arial's.
_ANOTHER_FONT = 1.3


@dataclass
class Need:
    """In em: with every line as short as it can be, with no cell wrapped, and for its heading."""

    least: float = 0.5
    most: float = 0.5
    heading: float = 0
    bulk: float = 0.5  # all its text, end to end

    def fit(self, text: Text, *, is_bold: bool, wraps: bool) -> None:
        is_bold = is_bold or any(isinstance(each, Styled) and each.style in _BOLD for each in text)
        for line in "".join(_words(text)).split("\n"):
            whole = width_of(line, is_bold=is_bold)
            words = (width_of(word, is_bold=is_bold) for word in line.split(" "))
            self.bulk += whole
            self.most = max(self.most, whole)
            self.least = max(self.least, min(max(words), _LONGEST_WORD) if wraps else whole)


def _words(text: Text) -> Iterator[str]:
    for inline in text:
        match inline:
            case LineBreak():
                yield "\n"
            case Styled(style=Style.UNBROKEN):
                yield plain(inline.content).replace(" ", NBSP)
            case Styled() | Citation():
                yield from _words(inline.content)
            case _:
                yield plain((inline,))


def needs_of(table: Table) -> list[Need]:
    needs = [Need() for _ in table.columns]
    for column, need in zip(table.columns, needs, strict=True):
        need.fit(column.heading, is_bold=True, wraps=True)
        need.heading, need.most = need.most, need.least
    spanning: list[tuple[list[Need], Need]] = []
    for row in table.rows:
        for index, cell in table.placed(row):
            need = needs[index] if cell.span == 1 else Need()
            wraps = cell.span > 1 or not table.columns[index].is_narrow
            need.fit(cell.text, is_bold=row.role in BOLD_ROWS, wraps=wraps)
            if cell.span > 1:
                spanning.append((needs[index : index + cell.span], need))
    index = 0
    for head in next(iter(table.head()), []):
        if head.is_group:
            spanning.append((needs[index : index + head.columns], need := Need()))
            need.fit(head.text, is_bold=True, wraps=True)
        index += head.columns
    for under, need in spanning:
        lacking = max(0.0, need.least - sum(each.least for each in under)) / len(under)
        for each in under:
            each.least += lacking
    return needs


def fits(needs: list[Need], em: float, padding: int, room: int) -> bool:
    return sum(need.least * em * _ALLOWANCE + 2 * padding for need in needs) <= room


def widths_of(needs: list[Need], em: float, padding: int, room: int) -> list[int]:
    """They add up to `room`. What is spare unwraps the cells first, and then the headings."""
    for_text = max(room - 2 * padding * len(needs), 1)
    wider = min(em * _ANOTHER_FONT, for_text / sum(need.least for need in needs))
    widths = [need.least * wider for need in needs]
    weights = [need.bulk for need in needs]
    for wanted in ([need.most for need in needs], [need.heading for need in needs]):
        widths = _widened(widths, [each * em * _ALLOWANCE for each in wanted], weights, for_text)
    scale = room / (sum(widths) + 2 * padding * len(needs))
    return [int((width + 2 * padding) * scale) for width in widths]


def _widened(
    widths: list[float], wanted: list[float], weights: list[float], room: float
) -> list[float]:
    """Short texts get their whole line, and the long ones share what is left."""
    wants = [max(want - width, 0) for width, want in zip(widths, wanted, strict=True)]
    widths, spare = list(widths), max(room - sum(widths), 0)
    waiting = sorted(range(len(widths)), key=lambda each: wants[each] / weights[each])
    while waiting:
        share = weights[waiting[0]] / sum(weights[each] for each in waiting)
        index = waiting.pop(0)
        given = min(wants[index], spare * share)
        widths[index] += given
        spare -= given
    return widths
