"""The document's styles: a firm's own, and ours where it has none of the same name.

Styles are matched by name. Word writes a built-in style's name in English whatever its language,
and translates only the id: "heading 1" is `Ttulo1` in Portuguese.
"""

import re
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from docx.opc.oxml import serialize_part_xml
from docx.oxml.ns import qn
from lxml import etree

from memorial.problems import fold
from memorial.render.word.markup import POINT, numbered, root, rule, shading, w

BLUE, INK, GREY, RED, AMBER, TINT = "14507D", "1A1A1A", "4D4D4D", "A31515", "8A4B00", "E6EEF5"
#: From the largest type to the smallest.
TABLE_TEXTS = (
    "Texto de tabela",
    "Texto de tabela densa",
    "Texto de tabela miúda",
    "Texto de tabela mínima",
)
#: Fonts no wider than Arial, which columns are measured in. Any other may be as wide as Verdana,
#: which is widest in the bold of a total.
_NARROW = re.compile("Arial( Narrow)?|Calibri.*|Times.*|Liberation S.*|Helvetica|Garamond")
_WIDEST = 1.25


@dataclass(frozen=True)
class Definition:
    name: str
    kind: str
    properties: str
    base: str = ""
    is_built_in: bool = False


def _font(name: str) -> str:
    return w("rFonts", ascii=name, hAnsi=name, cs=name)


def _type(
    size: float = 0, colour: str = "", *, bold: bool = False, italic: bool = False, font: str = ""
) -> tuple[str, ...]:
    return (
        font and _font(font),
        w("b") * bold,
        w("i") * italic,
        colour and w("color", val=colour),
        w("sz", val=round(size * 2)) if size else "",
    )


def _paragraph(
    name: str,
    letters: tuple[str, ...],
    before: float,
    after: float,
    *,
    keeps: bool = False,
    borders: str = "",
    left: int = 0,
    right: int = 0,
    align: str = "left",
    outline: int | None = None,
    line: int = 240,
) -> Definition:
    """It states all of its layout, since a firm's Normal may be indented and double-spaced."""
    layout = (
        w("keepNext") * keeps,
        w("keepLines") * (keeps or bool(borders)),
        borders and w("pBdr", borders),
        w("spacing", before=round(before * POINT), after=round(after * POINT), line=line,
          lineRule="auto"),
        w("ind", left=left, right=right, firstLine=0),
        w("jc", val=align),
        "" if outline is None else w("outlineLvl", val=outline),
    )  # fmt: skip
    properties = w("pPr", *layout) + w("rPr", *letters)
    return Definition(name, "paragraph", properties, "Normal", name in _BUILT_IN)


def _character(name: str, *letters: str) -> Definition:
    return Definition(name, "character", w("rPr", *letters), is_built_in=name in _BUILT_IN)


def _heading(name: str, size: float, before: float, after: float, level: int) -> Definition:
    letters = _type(size, BLUE if level < 4 else INK, bold=True)
    return _paragraph(name, letters, before, after, keeps=True, outline=level - 1)


_BUILT_IN = {
    *(f"heading {level}" for level in range(1, 5)),
    *("Title", "Subtitle", "TOC Heading", "toc 1", "toc 2", "caption", "header", "footer"),
    *("List Bullet", "List Number", "List Continue", "Quote", "Strong", "Emphasis"),
}
_FRAMED = "".join(rule(side, 1, RED, 5) for side in ("top", "left", "bottom", "right"))
_RULED = w("tblBorders", rule("top", 0.9, INK), rule("bottom", 0.9, INK))
_BODY = w("pPr", w("spacing", after=5 * POINT))
_CLOSE = w("pPr", w("spacing", before=30, after=30))
_OURS = (
    Definition("Normal", "paragraph", "", is_built_in=True),
    Definition("Body Text", "paragraph", _BODY, "Normal", is_built_in=True),
    _heading("heading 1", 15, 0, 9, 1),
    _heading("heading 2", 11.5, 13, 5, 2),
    _heading("heading 3", 10, 9, 3, 3),
    _heading("heading 4", 10, 7, 3, 4),
    _paragraph("Title", _type(28, BLUE, bold=True), 0, 17),
    _paragraph("Subtitle", _type(17), 0, 11),
    _paragraph(
        "Capa contratante", _type(13, bold=True), 0, 0, borders=rule("bottom", 1.5, BLUE, 11)
    ),
    _paragraph("Capa local", _type(12, GREY), 0, 0),
    _paragraph("Capa revisão", _type(10), 30, 0, borders=rule("top", 0.8, BLUE, 8)),
    _paragraph("TOC Heading", _type(15, BLUE, bold=True), 0, 9, keeps=True),
    _paragraph("toc 1", _type(10, bold=True), 7, 2),
    _paragraph("toc 2", _type(9), 0, 0.5, left=240),
    _paragraph("header", _type(7.5, GREY), 0, 0),
    _paragraph("footer", _type(7.5, GREY), 0, 0),
    _paragraph("Identificação da folha", _type(7.5, GREY), 2, 0),
    _paragraph("Minuta", _type(9, RED, bold=True), 0, 0, align="center"),
    _paragraph("caption", _type(8.5), 7, 3, keeps=True),
    _paragraph("Imagem do memorial", _type(), 0, 7, align="center"),
    _paragraph("List Bullet", _type(), 0, 3, line=264),
    _paragraph("List Number", _type(), 0, 3, line=264),
    _paragraph("List Continue", _type(), 0, 3, line=264),
    _paragraph("Fonte citada", _type(8.5), 0, 1.5),
    _paragraph("Quote", _type(colour=GREY), 2, 6, borders=rule("left", 1.5, "999999", 8), left=360),
    _paragraph("Parecer", _type(), 6, 11, borders=_FRAMED, left=120, right=120, line=264),
    _paragraph("Verificação", _type(9.5), 7, 7, borders=rule("left", 1.5, "B8C9D9", 8), left=190),
    _paragraph("Nota do memorial", _type(8, GREY), 3, 6),
    _paragraph("Observação", _type(8.5), 2, 4),
    _paragraph("Passo de cálculo", _type(9.5), 6, 1, keeps=True),
    _paragraph("Linha de equação", _type(10.5), 1.5, 1.5, left=240),
    _paragraph("Número da equação", _type(9, GREY), 0, 0, align="right"),
    _paragraph("Símbolos da equação", _type(8, GREY), 1, 6, left=240),
    *(
        _paragraph(name, _type(size), space, space)
        for name, size, space in zip(TABLE_TEXTS, (8.5, 7.5, 6.5, 5.5), (2.2, 1.6, 1.4, 1.2),
                                     strict=True)
    ),
    Definition("Texto de planilha", "paragraph", _CLOSE, "Texto de tabela"),
    _paragraph("Texto da ficha", _type(8.5), 1, 1),
    _paragraph("Espaço", _type(2), 0, 4),
    _paragraph("Bloco de assinatura", _type(9), 3, 0, align="center"),
    _character("Strong", *_type(bold=True)),
    _character("Emphasis", *_type(italic=True)),
    _character("Código", *_type(font="Courier New")),
    _character("Símbolo", *_type(font="Times New Roman")),
    _character("Discreto", *_type(colour=GREY)),
    _character("Origem padrão", *_type(colour=GREY, italic=True)),
    _character("Origem da fórmula", *_type(8, GREY)),
    _character("Resultado", *_type(bold=True), shading(TINT)),
    _character("Atenção", *_type(colour=AMBER, bold=True)),
    _character("Não atende", *_type(colour=RED, bold=True)),
    Definition("Tabela do memorial", "table", w("tblPr", _RULED)),
    Definition("Tabela sem linhas", "table", w("tblPr")),
    Definition("Cabeçalho do memorial", "table", w("tblPr")),
)  # fmt: skip
_DEFAULTS = w(
    "docDefaults",
    w("rPrDefault", w("rPr", *_type(10, font="Arial"))),
    w("pPrDefault", w("pPr", w("widowControl"), w("spacing", line=276, lineRule="auto"))),
)


def _parsed(*children: str) -> Any:
    return etree.fromstring(root("styles", *children))


def _value(element: Any, path: str) -> str:
    found = element.find("/".join(map(qn, path.split("/"))))
    return "" if found is None else str(found.get(qn("w:val"), ""))


class Styles:
    """`styles[name]` is the id of a style of ours, or of the firm's that takes its place."""

    def __init__(self, firms: Any = None, theme_font: str = "") -> None:
        self._root = _parsed(_DEFAULTS) if firms is None else deepcopy(firms)
        self._theme_font = theme_font
        self._elements = {
            each.get(qn("w:styleId")): each for each in self._root.iter(qn("w:style"))
        }
        theirs = {
            (_value(each, "w:name").casefold(), each.get(qn("w:type"))): key
            for key, each in self._elements.items()
        }
        self._ids: dict[str, str] = {}
        for ours in _OURS:
            self._ids[ours.name] = theirs.get((ours.name.casefold(), ours.kind)) or self._add(ours)
        self._speak_portuguese()

    def __getitem__(self, name: str) -> str:
        return self._ids[name]

    def em(self, name: str) -> float:
        """What a width measured in Arial's em is multiplied by, for twips in this style."""
        fonts = self._inherited(name, "w:rPr/w:rFonts[@w:ascii or @w:asciiTheme]")
        font = "Times New Roman" if fonts is None else fonts.get(qn("w:ascii"), self._theme_font)
        return self.size(name) * POINT * (1 if _NARROW.fullmatch(font) else _WIDEST)

    def size(self, name: str) -> float:
        found = self._inherited(name, "w:rPr/w:sz")
        halves = "" if found is None else found.get(qn("w:val"), "")
        return int(halves) / 2 if halves.isdecimal() else 10

    def unnumbered(self, name: str) -> str:
        """The numbering for a paragraph that must not get a number from this style."""
        return "" if self._inherited(name, "w:pPr/w:numPr") is None else numbered(0)

    def part(self) -> bytes:
        return bytes(serialize_part_xml(self._root))

    def _inherited(self, name: str, path: str) -> Any:
        chain: list[Any] = []
        key = self[name]
        while key in self._elements and self._elements[key] not in chain:
            chain.append(self._elements[key])
            key = _value(chain[-1], "w:basedOn")
        chain += self._root.iter(qn("w:rPrDefault"))
        prefixes = {"w": etree.QName(self._root).namespace}
        return next((each for at in chain for each in at.xpath(path, namespaces=prefixes)), None)

    def _add(self, ours: Definition) -> str:
        key = "".join(word.capitalize() for word in fold(ours.name).split()).replace("Toc", "TOC")
        name = ours.name
        while key in self._elements:
            key += "M"
        # A name is unique among all kinds of style.
        if any(_value(each, "w:name").casefold() == name.casefold() for each in self._root):
            name += " (memorial)"
        flags = {"default": 1} if name == "Normal" else {}
        flags |= {} if ours.is_built_in else {"customStyle": 1}
        style = w(
            "style",
            w("name", val=name),
            ours.base and w("basedOn", val=self[ours.base]),
            w("next", val=self["Body Text"]) if name.startswith("heading") else "",
            w("qFormat") * (ours.kind != "table"),
            ours.properties,
            type=ours.kind,
            styleId=key,
            **flags,
        )
        self._elements[key] = _parsed(style)[0]
        self._root.append(self._elements[key])
        return key

    def _speak_portuguese(self) -> None:
        defaults = self._root
        for tag in map(qn, ("w:docDefaults", "w:rPrDefault", "w:rPr")):
            if defaults.find(tag) is None:
                defaults.insert(0, etree.Element(tag))
            defaults = defaults.find(tag)
        if defaults.find(qn("w:lang")) is None:
            later = [each for each in defaults if not each.tag.startswith(qn("w:"))]
            defaults.insert(len(defaults) - len(later), etree.Element(qn("w:lang")))
        for language in self._root.iter(qn("w:lang")):
            language.set(qn("w:val"), "pt-BR")
