"""Writing rows on a tab, and how they look."""

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from memorial.trace import Status, Value

FRESH, STALE, REVIEW, BY_HAND = "Em dia", "Desatualizado", "Conferir", "Alterado à mão"
YES, NO = "Sim", "Não"
#: The cell of the summary that says whether the results can be trusted. Every tab repeats it.
VERDICT = "Resumo!A5"
UNCHANGED = "Os dados e os resultados são os do memorial."
ALARM = "Atenção"

_BLUE, _RULE = "#14507D", "#D9DEE3"
_BASE = {"font_name": "Arial", "font_size": 10, "valign": "vcenter"}
_ROW = {"bottom": 1, "bottom_color": _RULE}
_WORDS = {**_ROW, "text_wrap": True, "indent": 1}
_HEAD = {"bold": True, "font_color": "white", "bg_color": _BLUE, "text_wrap": True}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": _BLUE},
    "bold": {"bold": True},
    "plain": {},
    "head": {**_HEAD, "indent": 1},
    "head right": {**_HEAD, "align": "right"},
    "section": {"bold": True, "font_color": _BLUE, "bg_color": "#E6EDF4"},
    "words": _WORDS,
    "centred": {**_ROW, "align": "center"},
    "quiet": {**_WORDS, "font_color": "#595959"},
    "link": {**_WORDS, "font_color": _BLUE, "underline": 1},
    "computed": _ROW,
    "original": {**_ROW, "font_color": "#595959"},
    "datum": {**_ROW, "font_color": "#0000C8", "bg_color": "#FFF9DB"},
    "fixed": {**_ROW, "bg_color": "#E4E4E4", "italic": True},
}
_WRAPPED = ("words", "quiet", "link")
_LINE, _TALLEST_ROW = 13, 409  # in points
_RED = {"bold": True, "font_color": "#9C0006", "bg_color": "#FFD9D9"}
_AMBER = {"bold": True, "font_color": "#7A4100", "bg_color": "#FFE8C2"}
_SIGNALS = {
    STALE: _RED,
    NO: _RED,
    Status.FAIL.label: _RED,
    REVIEW: _AMBER,
    BY_HAND: _AMBER,
    Status.WARNING.label: _AMBER,
}


@dataclass(slots=True)
class Cell:
    """With a `formula`, `content` is its result, for a viewer that does not calculate."""

    content: str | float
    look: str = "words"
    digits: str = ""
    formula: str = ""


@dataclass(frozen=True)
class Column:
    head: str
    width: float
    numeric: bool = False


def digits_of(value: Value, unit: str | None = None) -> str:
    """The number format that shows what the page shows."""
    figure = value.printed(unit)
    if 0 < abs(figure) < 0.0001:
        return f"0.{'0' * max(1, len(figure.as_tuple().digits) - 1)}E+00"
    places = max(0, -int(figure.as_tuple().exponent))
    whole = "#,##0" if value.quantity.precision.grouped else "0"
    return f"{whole}.{'0' * places}" if places else whole


class Styles:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._formats: dict[tuple[str, str, bool], Any] = {}
        self.signals = {word: book.add_format(look) for word, look in _SIGNALS.items()}

    def of(self, look: str, digits: str = "", quoted: bool = False) -> Any:
        key = look, digits, quoted
        if key not in self._formats:
            extra = {"num_format": digits or "General", "quote_prefix": quoted}
            self._formats[key] = self._book.add_format(_BASE | _LOOKS[look] | extra)
        return self._formats[key]


class Grid:
    """One tab. Rows count from 1, as in a formula."""

    def __init__(self, sheet: Any, styles: Styles) -> None:
        self.sheet, self.styles = sheet, styles
        self._widths: list[float] = []
        sheet.hide_gridlines(2)
        sheet.set_paper(9)  # A4
        sheet.set_landscape()
        sheet.set_margins(0.4, 0.4, 0.6, 0.7)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RFolha &P de &N")

    def open_table(self, title: str, columns: Sequence[Column]) -> None:
        """Three rows that stay in sight: the title, the summary's verdict, the columns' heads."""
        self.title(title)
        self.verdict(2, VERDICT)
        self.heads(3, columns)
        self.sheet.freeze_panes(3, 0)
        self.sheet.repeat_rows(0, 2)

    def title(self, title: str) -> None:
        self.row(1, [Cell(title, "title")])
        self.sheet.set_row(0, 24)

    def heads(self, row: int, columns: Sequence[Column]) -> None:
        self.row(row, [Cell(c.head, "head right" if c.numeric else "head") for c in columns])
        self._widths = [column.width for column in columns]
        for index, width in enumerate(self._widths):
            self.sheet.set_column(index, index, width)

    def verdict(self, row: int, formula: str) -> None:
        self.row(row, [Cell(UNCHANGED, "plain", formula=formula)])
        alarmed = f'=LEFT($A${row},{len(ALARM)})="{ALARM}"'
        rule = {"type": "formula", "criteria": alarmed, "format": self.styles.signals[STALE]}
        self.sheet.conditional_format(f"A{row}:G{row}", rule)

    def signal(self, column: str, *words: str) -> None:
        """Colour the cells of a column whenever they hold one of these words."""
        for word in words:
            rule = {"type": "cell", "criteria": "==", "value": f'"{word}"'}
            rule["format"] = self.styles.signals[word]
            self.sheet.conditional_format(f"{column}1:{column}1048576", rule)

    def row(self, row: int, cells: Iterable[Cell | str]) -> None:
        lines = 1
        for column, each in enumerate(cells):
            cell = Cell(each) if isinstance(each, str) else each
            content, style = cell.content, self.styles.of(cell.look, cell.digits)
            if cell.formula:
                self.sheet.write_formula(row - 1, column, cell.formula, style, content)
            elif not isinstance(content, str):
                self.sheet.write_number(row - 1, column, content, style)
            elif content:
                self._text(row - 1, column, content, cell.look)
                if cell.look in _WRAPPED:
                    lines = max(lines, _lines(content, self._widths[column]))
            else:
                self.sheet.write_blank(row - 1, column, None, style)
        if lines > 1:  # not every program fits a row to its text
            self.sheet.set_row(row - 1, min(_LINE * lines + 2, _TALLEST_ROW))

    def _text(self, row: int, column: int, text: str, look: str) -> None:
        """Text that starts as a formula does is marked, so that it stays text even when edited."""
        if text.startswith("<r>"):  # XlsxWriter would take it for the XML of formatted text
            text += " "
        style = self.styles.of(look, quoted=text[0] in "=+-@")
        self.sheet.write_string(row, column, text, style)


def _lines(text: str, width: float) -> int:
    letters = int(1.15 * width)  # a width counts digits, which are wider than most letters
    if len(text) <= letters and "\n" not in text:
        return 1
    return sum(len(textwrap.wrap(line, letters)) for line in text.splitlines())
