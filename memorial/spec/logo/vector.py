"""An SVG logo: whole in itself, and light enough to be drawn on every page."""

import base64
import binascii
import re
from collections.abc import Callable
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from memorial.spec.figures import Unreadable
from memorial.spec.logo import raster

LARGEST_DRAWING, MOST_ELEMENTS, DEEPEST = 300_000, 5000, 60

_SVG = "{http://www.w3.org/2000/svg}"
_LINKS = ("href", "{http://www.w3.org/1999/xlink}href")
_OUTER_URL = re.compile(r"@import|url\(\s*+[\"']?+(?!#|data:)", re.IGNORECASE)
_AS_PNG = "Exporte o logotipo como PNG."
_TOO_HEAVY = f"é um desenho complexo demais para se repetir em cada folha. {_AS_PNG}"
_NOT_WHOLE = f"depende de outro arquivo ou endereço, que não é lido. {_AS_PNG}"


def prepared(data: bytes) -> bytes:
    """The same bytes, unless a picture inside had to be scaled down."""
    root = _parsed(data)
    _refuse_heavy(root)
    changed = False
    for element in root.iter():
        if _OUTER_URL.search(" ".join([*element.attrib.values(), _style_sheet(element)])):
            raise Unreadable(_NOT_WHOLE)
        for link in filter(element.get, _LINKS):
            target = element.attrib[link].strip()
            if element.tag == f"{_SVG}image":
                changed |= _reduce_picture(element, link)
            elif element.tag != f"{_SVG}a" and not target.startswith("#"):
                raise Unreadable(_NOT_WHOLE)
    data = _written(root) if changed else data
    if len(data) > LARGEST_DRAWING:
        raise Unreadable(f"passa do limite de 300 kB para um SVG. {_AS_PNG}")
    return data


def lettering(data: bytes) -> str:
    return "".join(words for text in _parsed(data).iter(f"{_SVG}text") for words in text.itertext())


def in_our_fonts(data: bytes, retype: Callable[[str], str]) -> bytes:
    """Lettering is set in the document's font, so that it looks the same on every machine."""
    root = _parsed(data)
    for element in root.iter():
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


def _parsed(data: bytes) -> Element:
    try:
        root = ElementTree.fromstring(data.lstrip())
    except (ElementTree.ParseError, ValueError, LookupError):
        root = None
    if root is not None and root.tag == "svg":
        for element in root.iter():
            element.tag = element.tag if "}" in element.tag else _SVG + element.tag
    if root is None or root.tag != f"{_SVG}svg":
        raise Unreadable(f"não é um PNG, JPEG ou SVG legível. {_AS_PNG}")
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
            raise Unreadable(_TOO_HEAVY)
        links = [element.get(link) for link in _LINKS if element.tag == f"{_SVG}use"]
        inner = [*element, *(by_id[link] for link in links if link in by_id)]
        waiting += [(each, depth + 1) for each in inner]


def _reduce_picture(element: Element, link: str) -> bool:
    head, _, encoded = element.attrib[link].strip().partition(";base64,")
    if not head.startswith("data:"):
        raise Unreadable(_NOT_WHOLE)
    try:
        picture = base64.b64decode(encoded)
    except (binascii.Error, ValueError):
        picture = b""
    if not raster.media_type(picture):
        raise Unreadable(f"traz dentro uma imagem que não é PNG nem JPEG. {_AS_PNG}")
    reduced = raster.prepared(picture)
    if reduced == picture:
        return False
    if not (element.get("width") or element.get("height")):
        raise Unreadable(f"traz dentro uma imagem sem largura nem altura. {_AS_PNG}")
    encoded = base64.b64encode(reduced).decode()
    element.set(link, f"data:{raster.media_type(reduced)};base64,{encoded}")
    return True
