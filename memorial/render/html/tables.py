"""Tables as HTML."""

from collections.abc import Sequence
from html import escape

from memorial.render.document.blocks import (
    Align,
    Cell,
    Column,
    Facts,
    HeadCell,
    Layout,
    Row,
    RowRole,
    Table,
)
from memorial.render.document.fitting import width_of
from memorial.render.document.inlines import Place, Style, Styled, Text, plain, walk
from memorial.render.html.lines import Lines, in_lines
from memorial.render.html.text import TextWriter

#: A longer word may have to break anywhere. Allowing that of all would let columns be squeezed.
_LONGEST_WORD = 22
#: In em: what fits a column of the table of checks, whose widths are fixed.
_WIDEST_SIDE = 7.6
#: In characters. A criterion that names hundreds of cases is taller than a page.
_LONGEST_WHOLE_ROW = 1500
_ALIGNED = {Align.LEFT: "text", Align.CENTRE: "centre", Align.RIGHT: ""}


def caption_html(caption: Text, place: Place | None, write: TextWriter) -> str:
    return f"<b>{place.label}</b> – {write(caption)}" if place else write(caption)


def table_html(table: Table, write: TextWriter, room: float | None) -> str:
    """With `room`, the width of the sheet's text in points, a very long one is set in lines."""
    lines = in_lines(table, room) if room else None
    head = "".join(f"<tr>{''.join(_head(c, write) for c in row)}</tr>" for row in table.head())
    rows = "\n".join(_row(table, index, write, lines) for index in range(len(table.rows)))
    grid = f"{f'<thead>{head}</thead>' * bool(head)}<tbody>\n{rows}\n</tbody></table>"
    if table.layout is Layout.OPEN_CHECKS:
        return f'<table class="open-checks">{grid}'
    is_tall = table.layout is Layout.CHECKS and any(map(_is_tall, table.rows))
    classes = ["table", "long" * (table.is_long or is_tall), "dense" * table.is_dense]
    classes += [table.layout.value] if table.layout is not Layout.PLAIN else []
    classes += ["wide"] * _has_wide_figures(table)
    anchor = f' id="{table.place.anchor}"' if table.place else ""
    caption = caption_html(table.caption, table.place, write)
    return "".join(
        (
            f"<div{_classes(*classes)}{anchor}>",
            f'<p class="caption">{caption}</p>' if caption else "",
            lines.opening if lines else "<table>",
            grid,
            f'<p class="note">{write(table.note)}</p>' if table.note else "",
            "</div>",
        )
    )


def _has_wide_figures(table: Table) -> bool:
    sides = (cell.text for row in table.rows for cell in row.cells[1:3])
    return table.layout is Layout.CHECKS and any(width_of(each) > _WIDEST_SIDE for each in sides)


def _is_tall(row: Row) -> bool:
    return len(plain(row.cells[0].text)) > _LONGEST_WHOLE_ROW


def facts_html(facts: Facts, write: TextWriter) -> str:
    rows = [f'<th>{write(a)}</th><td colspan="3">{write(b)}</td>' for a, b in facts.wide]
    cells = [f"<th>{write(a)}</th><td>{write(b)}</td>" for a, b in facts.pairs]
    cells += ["<th></th><td></td>"] * (len(cells) % 2)
    rows += map("".join, zip(cells[::2], cells[1::2], strict=True))
    body = "\n".join(f"<tr>{row}</tr>" for row in rows)
    return f'<table class="facts"><col><col><col><col>\n{body}\n</table>'


def _head(cell: HeadCell, write: TextWriter) -> str:
    kind = "group" if cell.is_group else _ALIGNED[cell.align]
    spans = _span("col", cell.columns) + _span("row", cell.rows)
    return f"<th{_classes(kind, _wrapping(cell.text))}{spans}>{write(cell.text)}</th>"


def _row(table: Table, index: int, write: TextWriter, lines: Lines | None) -> str:
    row = table.rows[index]
    is_tall = table.layout is Layout.CHECKS and _is_tall(row)
    attributes = _classes(row.role.value * (row.role is not RowRole.PLAIN), "tall" * is_tall)
    if row.checks and write.is_traced:
        attributes += f' data-check="{escape(row.checks[0])}"'
        attributes += f' data-cases="{escape(" ".join(row.checks))}"'
    if table.place and index in (0, len(table.rows) - 1):  # see `continued` in css/frame.css
        said = f"{table.place.label} (continuação)" if index < len(table.rows) - 1 else ""
        attributes += f' data-continued="{said}"'
    if lines and (line := lines.of(row)):
        return f"<tr{attributes}>{line}</tr>"
    cells = (_cell(cell, table.columns[at:], row, write) for at, cell in table.placed(row))
    return f"<tr{attributes}>{''.join(cells)}</tr>"


def _cell(cell: Cell, columns: Sequence[Column], row: Row, write: TextWriter) -> str:
    column, classes = columns[0], ""
    if column.align is not Align.RIGHT or not column.is_narrow:
        is_narrow = column.is_narrow and cell.span == 1 and row.role is not RowRole.CHAPTER
        classes = _classes(
            _ALIGNED[column.align] or "wraps",
            "state" if is_narrow else _wrapping(cell.text),
            "justification" * (row.role is RowRole.JUSTIFICATION),
            "places" * _is_an_aside(cell.text),
        )
    return f"<td{classes}{_span('col', cell.span)}>{write(cell.text)}</td>"


def _is_an_aside(text: Text) -> bool:
    return len(text) == 1 and isinstance(text[0], Styled) and text[0].style is Style.MUTED


def _wrapping(text: Text) -> str:
    words = (word for each in walk(text) if isinstance(each, str) for word in each.split(" "))
    return "typed-cell" if any(len(word) > _LONGEST_WORD for word in words) else ""


def _classes(*names: str) -> str:
    return f' class="{" ".join(filter(None, names))}"' if any(names) else ""


def _span(kind: str, count: int) -> str:
    return f' {kind}span="{count}"' if count > 1 else ""
