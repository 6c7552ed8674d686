"""WordprocessingML as strings: python-docx's tree takes minutes over a table of thousands of rows.

Word refuses a file whose properties are out of the schema's order, so that order is kept here.
"""

import re
from dataclasses import dataclass

NAMESPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "r": "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
    "a": "http://schemas.openxmlformats.org/drawingml/2006/main",
    "pic": "http://schemas.openxmlformats.org/drawingml/2006/picture",
    "v": "urn:schemas-microsoft-com:vml",
    "o": "urn:schemas-microsoft-com:office:office",
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
    "w15": "http://schemas.microsoft.com/office/word/2012/wordml",
}
#: Lengths are in twips, a twentieth of a point.
POINT, MILLIMETRE = 20, 1440 / 25.4
TAB = "<w:r><w:tab/></w:r>"

_SPACES = re.compile("[\t\n\r\v\f\x85\u2028\u2029]")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def escaped(text: str) -> str:
    """Fit for an element or an attribute, and without the characters that XML cannot hold."""
    text = _UNPRINTABLE.sub("", _SPACES.sub(" ", text))
    return (
        text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;")
    )


def w(tag: str, /, *children: str, **attributes: str | int) -> str:
    named = "".join(f' w:{key}="{escaped(str(value))}"' for key, value in attributes.items())
    inside = "".join(children)
    return f"<w:{tag}{named}>{inside}</w:{tag}>" if inside else f"<w:{tag}{named}/>"


def root(tag: str, *children: str) -> bytes:
    """A whole part."""
    declared = "".join(f' xmlns:{prefix}="{name}"' for prefix, name in NAMESPACES.items())
    head = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    return f"{head}<w:{tag}{declared}>{''.join(children)}</w:{tag}>".encode()


def run(text: str, properties: str = "") -> str:
    words = f'<w:t xml:space="preserve">{escaped(text)}</w:t>'
    return f"<w:r>{properties}{words}</w:r>" if text else ""


def field_start(code: str, properties: str = "") -> str:
    instruction = f'<w:instrText xml:space="preserve"> {escaped(code)} </w:instrText>'
    parts = w("fldChar", fldCharType="begin"), instruction, w("fldChar", fldCharType="separate")
    return "".join(w("r", properties, part) for part in parts)


def field_end(properties: str = "") -> str:
    return w("r", properties, w("fldChar", fldCharType="end"))


def field(code: str, result: str, properties: str = "") -> str:
    """`result` is what shows until the field is updated."""
    return field_start(code, properties) + run(result, properties) + field_end(properties)


def rule(side: str, points: float, colour: str, space: int = 0) -> str:
    return w(side, val="single", sz=round(points * 8), space=space, color=colour)


def shading(fill: str) -> str:
    return w("shd", val="clear", color="auto", fill=fill)


def numbered(number: int, level: int = 0) -> str:
    """Number 0 takes a paragraph out of the list that its style is in."""
    return w("numPr", w("ilvl", val=level), w("numId", val=number))


@dataclass(slots=True)
class Par:
    """A paragraph. Its properties are declared in the schema's order."""

    style: str
    content: str = ""
    keeps_with_next: bool = False
    starts_page: bool = False
    numbering: str = ""
    borders: str = ""
    tabs: str = ""
    spacing: str = ""
    indent: str = ""
    align: str = ""
    section: str = ""

    def __str__(self) -> str:
        properties = (
            f'<w:pStyle w:val="{escaped(self.style)}"/>',
            "<w:keepNext/>" * self.keeps_with_next,
            "<w:pageBreakBefore/>" * self.starts_page,
            self.numbering,
            self.borders and w("pBdr", self.borders),
            self.tabs and w("tabs", self.tabs),
            self.spacing,
            self.indent,
            self.align and f'<w:jc w:val="{self.align}"/>',
            self.section,
        )
        return f"<w:p><w:pPr>{''.join(properties)}</w:pPr>{self.content}</w:p>"


#: What a body is a list of: paragraphs, which may yet be changed, and finished tables.
Item = Par | str


def cell(
    width: int,
    *content: Item,
    span: int = 1,
    merge: str = "",
    borders: str = "",
    fill: str = "",
    align: str = "",
) -> str:
    properties = (
        f'<w:tcW w:w="{width}" w:type="dxa"/>',
        w("gridSpan", val=span) if span > 1 else "",
        merge and w("vMerge", val=merge),
        borders and w("tcBorders", borders),
        fill and shading(fill),
        align and w("vAlign", val=align),
    )
    return f"<w:tc><w:tcPr>{''.join(properties)}</w:tcPr>{''.join(map(str, content))}</w:tc>"


def row(*cells: str, is_head: bool = False, may_split: bool = False) -> str:
    properties = "<w:cantSplit/>" * (not may_split) + "<w:tblHeader/>" * is_head
    return w("tr", properties and w("trPr", properties), *cells)


def grid(style: str, widths: list[int], *rows: str, align: str = "", padding: int = 0) -> str:
    """A table whose columns keep their widths, whatever is typed in them."""
    margins = (w(side, w=padding, type="dxa") for side in ("left", "right"))
    properties = w(
        "tblPr",
        w("tblStyle", val=style),
        w("tblW", w=sum(widths), type="dxa"),
        align and w("jc", val=align),
        w("tblLayout", type="fixed"),
        w("tblCellMar", *margins),
    )
    return w("tbl", properties, w("tblGrid", *(w("gridCol", w=each) for each in widths)), *rows)
