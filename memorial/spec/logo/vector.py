"""An SVG logo: whole in itself, and light enough to be drawn on every page."""

import base64
import binascii
import re
from collections.abc import Callable
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from memorial.spec.figures import Unreadable
from memorial.spec.logo import raster, shorthand

LARGEST_DRAWING, MOST_ELEMENTS, DEEPEST = 300_000, 5000, 60

_SVG = "{http://www.w3.org/2000/svg}"
_LINKS = ("href", "{http://www.w3.org/1999/xlink}href")
_OUTER_URL = re.compile(r"@import|url\(\s*+[\"']?+(?!#|data:)", re.IGNORECASE)
_TOO_HEAVY = "é um desenho complexo demais."
_NOT_WHOLE = "depende de outro arquivo ou endereço, que não é lido."
_LENGTH = re.compile(r"\s*(\d{1,9}(?:\.\d+)?)\s*(px|pt|mm|cm|in|)\s*")
_MM = {"": 25.4 / 96, "px": 25.4 / 96, "pt": 25.4 / 72, "mm": 1, "cm": 10, "in": 25.4}


class Unfit(Unreadable):
    """A drawing that would do as a PNG."""


def prepared(data: bytes, limits: raster.Limits = raster.LOGO) -> bytes:
    """The same bytes, unless a picture inside had to be scaled down."""
    root = _parsed(data)
    _refuse_heavy(root)
    changed = False
    for element in root.iter():
        if _OUTER_URL.search(" ".join([*element.attrib.values(), _style_sheet(element)])):
            raise Unfit(_NOT_WHOLE)
        for link in filter(element.get, _LINKS):
            target = element.attrib[link].strip()
            if element.tag == f"{_SVG}image":
                changed |= _reduce_picture(element, link, limits)
            elif element.tag != f"{_SVG}a" and not target.startswith("#"):
                raise Unfit(_NOT_WHOLE)
    data = _written(root) if changed else data
    if len(data) > LARGEST_DRAWING:
        raise Unfit("passa do limite de 300 kB para um SVG.")
    return data


def size(data: bytes) -> tuple[float, float] | None:
    """In mm. One that gives only its proportions is as large as any sheet."""
    root = _parsed(data)
    sides = [_LENGTH.fullmatch(root.get(side, "")) for side in ("width", "height")]
    box = re.findall(r"[-+]?\d{0,9}\.?\d{1,20}(?:[eE][-+]?\d{1,2})?", root.get("viewBox", ""))
    if sides[0] and sides[1]:
        width, height = (float(side[1]) * _MM[side[2]] for side in (sides[0], sides[1]))
    elif len(box) == 4 and float(box[2]) > 0:
        width, height = 1000, 1000 * float(box[3]) / float(box[2])
    else:
        return None
    return (width, height) if width > 0 and height > 0 else None


def lettering(data: bytes) -> str:
    return "".join(words for text in _parsed(data).iter(f"{_SVG}text") for words in text.itertext())


def in_our_fonts(data: bytes, retype: Callable[[str], str]) -> bytes:
    """Lettering is set in the document's font, so that it looks the same on every machine."""
    root = _parsed(data)
    for element in root.iter():
        _expand_fonts(element)
        if element.tag in (f"{_SVG}text", f"{_SVG}tspan", f"{_SVG}textPath"):
            own = element.get("style", "").strip("; ")
            family = "font-family:Memorial Sans,Arial,sans-serif !important"
            element.set("style", f"{own};{family}".lstrip(";"))
            element.text, element.tail = retype(element.text or ""), retype(element.tail or "")
    if "viewBox" not in root.attrib:  # without one, a drawing is cropped instead of scaled
        sides = [re.fullmatch(r"([\d.]+)(px)?", root.get(side, "")) for side in ("width", "height")]
        if sides[0] and sides[1]:
            root.set("viewBox", f"0 0 {sides[0][1]} {sides[1][1]}")
    return _written(root)


def _expand_fonts(element: Element) -> None:
    element.attrib = shorthand.longhands(element.attrib.pop("font", "")) | element.attrib
    if style := element.get("style"):
        element.set("style", shorthand.expanded(style))
    if sheet := _style_sheet(element):
        element.text = shorthand.expanded(sheet)


def _parsed(data: bytes) -> Element:
    try:
        root = ElementTree.fromstring(data.lstrip())
    except (ElementTree.ParseError, ValueError, LookupError):
        root = None
    if root is not None and root.tag == "svg":
        for element in root.iter():
            element.tag = element.tag if "}" in element.tag else _SVG + element.tag
    if root is None or root.tag != f"{_SVG}svg":
        raise Unfit("não é um PNG, JPEG ou SVG legível.")
    return root


def _written(root: Element) -> bytes:
    return ElementTree.tostring(root, encoding="unicode").encode()


def _style_sheet(element: Element) -> str:
    return element.text or "" if element.tag == f"{_SVG}style" else ""


def _refuse_heavy(root: Element) -> None:
    """Counts the elements as they will be drawn: each `use` draws its target again."""
    by_id = {f"#{element.get('id')}": element for element in root.iter()}
    waiting, count = [(root, 0)], 0
    while waiting:
        element, depth = waiting.pop()
        count += 1
        if count > MOST_ELEMENTS or depth > DEEPEST:
            raise Unfit(_TOO_HEAVY)
        links = [element.get(link) for link in _LINKS if element.tag == f"{_SVG}use"]
        inner = [*element, *(by_id[link] for link in links if link in by_id)]
        waiting += [(each, depth + 1) for each in inner]


def _reduce_picture(element: Element, link: str, limits: raster.Limits) -> bool:
    head, _, encoded = element.attrib[link].strip().partition(";base64,")
    if not head.startswith("data:"):
        raise Unfit(_NOT_WHOLE)
    try:
        picture = base64.b64decode(encoded)
    except (binascii.Error, ValueError):
        picture = b""
    if not raster.media_type(picture):
        raise Unfit("traz dentro uma imagem que não é PNG nem JPEG.")
    reduced = raster.prepared(picture, limits)
    if reduced == picture:
        return False
    if not (element.get("width") or element.get("height")):
        raise Unfit("traz dentro uma imagem sem largura nem altura.")
    encoded = base64.b64encode(reduced).decode()
    element.set(link, f"data:{raster.media_type(reduced)};base64,{encoded}")
    return True
