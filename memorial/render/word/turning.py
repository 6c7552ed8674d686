"""A letterhead drawn for an upright sheet, fitted to the same sheet on its side."""

import re
from typing import Any

from docx.oxml.ns import qn
from lxml import etree

from memorial.render.word.markup import NAMESPACES
from memorial.render.word.paper import Paper
from memorial.render.word.pictures import EMU

_BEFORE_TABS = (
    "pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers "
    "pBdr shd"
)
_VML_SIZE = re.compile(r"(?<![-\w])(width|height):([\d.]+)pt")


def fit_to_landscape(content: Any, styles: Any, upright: Paper) -> None:
    stretch = upright.turned().text_width / upright.text_width
    for paragraph in content.findall(f".//{qn('w:p')}"):
        _stretch_tabs(paragraph, styles, stretch)
    widths = ".//w:gridCol | .//w:tblW[@w:type='dxa'] | .//w:tcW[@w:type='dxa']"
    for width in content.xpath(widths, namespaces=NAMESPACES):
        _scale(width, qn("w:w"), stretch)
    for anchor in content.iter(qn("wp:anchor")):
        _move(anchor, upright)
    for shape in content.xpath(".//w:pict/v:shape[@style]", namespaces=NAMESPACES):
        _shrink_watermark(shape, upright)


def _scale(element: Any, name: str, by: float) -> None:
    if re.fullmatch(r"-?[\d]+(\.\d+)?", value := element.get(name, "")):
        element.set(name, str(round(float(value) * by)))


def _stretch_tabs(paragraph: Any, styles: Any, stretch: float) -> None:
    """Word's header style has its centre and right stops where an upright sheet has them."""
    properties = paragraph.find(qn("w:pPr"))
    if properties is None or paragraph.find(f".//{qn('w:r')}/{qn('w:tab')}") is None:
        return
    key = properties.xpath("string(w:pStyle/@w:val)", namespaces=NAMESPACES)
    path = "w:style[@w:styleId=$key]/w:pPr/w:tabs/w:tab"
    inherited = [] if styles is None else styles.xpath(path, namespaces=NAMESPACES, key=key)
    own = properties.xpath("w:tabs/w:tab", namespaces=NAMESPACES)
    stops = {each.get(qn("w:pos")): dict(each.attrib) for each in (*inherited, *own)}
    tabs = etree.Element(qn("w:tabs"))
    for position, attributes in stops.items():
        kind = attributes.get(qn("w:val"))
        if kind in ("center", "right", "end"):
            etree.SubElement(tabs, qn("w:tab"), {qn("w:val"): "clear", qn("w:pos"): position})
            _scale(etree.SubElement(tabs, qn("w:tab"), attributes), qn("w:pos"), stretch)
        else:
            etree.SubElement(tabs, qn("w:tab"), attributes)
    for old in properties.findall(qn("w:tabs")):
        properties.remove(old)
    if stops:
        earlier = _BEFORE_TABS.split()
        properties.insert(sum(etree.QName(each).localname in earlier for each in properties), tabs)


def _move(anchor: Any, upright: Paper) -> None:
    """A floating picture keeps its distance from the nearest edge, and its shape."""
    extent, gain = anchor.find(qn("wp:extent")), (upright.height - upright.width) * EMU
    if extent is None:
        return
    width, height = (int(extent.get(side, 0)) for side in ("cx", "cy"))
    if height > upright.width * EMU:  # a background as large as the sheet
        sizes = anchor.xpath("wp:extent | .//pic:spPr/a:xfrm/a:ext", namespaces=NAMESPACES)
        for size in sizes:
            for side in ("cx", "cy"):
                _scale(size, side, upright.width / upright.height)
        return
    for offset in anchor.xpath("wp:positionH/wp:posOffset", namespaces=NAMESPACES):
        is_of_page = offset.getparent().get("relativeFrom") == "page"
        middle = int(offset.text) + width / 2 + (0 if is_of_page else upright.left * EMU)
        third = min(2, max(0, int(3 * middle / (upright.width * EMU))))
        offset.text = str(int(offset.text) + gain * third // 2)
    of_sheet = "wp:positionV[@relativeFrom='page' or @relativeFrom='margin']/wp:posOffset"
    for offset in anchor.xpath(of_sheet, namespaces=NAMESPACES):
        if int(offset.text) > upright.height * EMU / 2:
            offset.text = str(int(offset.text) - gain)


def _shrink_watermark(shape: Any, upright: Paper) -> None:
    style, scale = shape.get("style"), upright.width / upright.height
    if float(dict(_VML_SIZE.findall(style)).get("height", 0)) * 20 > upright.width:
        shape.set("style", _VML_SIZE.sub(lambda m: f"{m[1]}:{float(m[2]) * scale:.1f}pt", style))
