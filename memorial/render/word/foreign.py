"""A part of someone else's .docx, rid of all that runs, fetches or points to what stays behind."""

from typing import Any

from docx.oxml.ns import qn
from lxml import etree

from memorial.render.word.markup import NAMESPACES

_LEFT_BEHIND = (
    "//w:altChunk | //w:subDoc | //w:control | //o:OLEObject | //w:objectEmbed | //w:objectLink"
    " | //w:dataBinding | //w:placeholder | //w:sdtPr/w:id | //w:ffData | //w:del | //w:moveFrom"
    " | //w:bookmarkStart | //w:bookmarkEnd | //w:permStart | //w:permEnd | //w:sectPr"
    " | //w:commentRangeStart | //w:commentRangeEnd | //w:commentReference"
    " | //w:footnoteReference | //w:endnoteReference | //w:numPicBullet | //w:lvlPicBulletId"
)
#: Any other field becomes the text that it last showed: it may read a file, or the clock.
_HARMLESS_FIELDS = ("PAGE", "NUMPAGES", "SECTIONPAGES", "STYLEREF")
_OUTER_ADDRESSES = ("src", "href", f"{{{NAMESPACES['o']}}}href", f"{{{NAMESPACES['o']}}}althref")


def parsed(data: bytes) -> Any:
    root = etree.fromstring(data, etree.XMLParser(resolve_entities=False, remove_comments=True))
    if root.getroottree().docinfo.doctype:
        raise ValueError("a part of a .docx has no DTD")
    return root


def cleaned(data: bytes) -> Any:
    root = parsed(data)
    for element in root.xpath(_LEFT_BEHIND, namespaces=NAMESPACES):
        element.getparent().remove(element)
    for element in list(root.iter(qn("w:object"))):  # its picture stays
        element.tag = qn("w:pict")
        element.attrib.clear()
    for element in root.xpath("//v:*", namespaces=NAMESPACES):
        for name in (*_OUTER_ADDRESSES, f"{{{NAMESPACES['o']}}}ole"):
            element.attrib.pop(name, None)
    for element in root.xpath(
        "//w:hyperlink | //w:ins[w:r] | //w:fldSimple", namespaces=NAMESPACES
    ):
        if not _is_harmless(element.get(qn("w:instr"), "")):
            _unwrap(element)
    _freeze_fields(root)
    _drop_extensions(root)
    return root


def is_blank(root: Any) -> bool:
    shown = "//w:t[normalize-space()] | //w:drawing | //w:pict | //w:instrText | //w:fldSimple"
    return not root.xpath(shown, namespaces=NAMESPACES)


def relationships(root: Any) -> list[tuple[Any, str]]:
    """Each attribute that names another part, with its element."""
    prefix, legacy = f"{{{NAMESPACES['r']}}}", f"{{{NAMESPACES['o']}}}relid"
    return [
        (element, name)
        for element in root.iter(etree.Element)
        for name, value in element.attrib.items()
        if value and (name.startswith(prefix) or name == legacy)
    ]


def cut_link(element: Any, name: str) -> None:
    """A drawing that is nothing without its link goes with it."""
    del element.attrib[name]
    if element.get(qn("r:embed")) and name != qn("r:embed"):
        return
    is_extra = etree.QName(element).localname in ("hlinkClick", "hlinkHover") or any(
        True for _ in element.iterancestors(qn("a:ext"))
    )
    whole = next(element.iterancestors(qn("w:drawing"), qn("w:pict")), None)
    gone = next(element.iterancestors(qn("a:ext")), element) if is_extra else whole
    if gone is not None and gone.getparent() is not None:
        gone.getparent().remove(gone)


def _is_harmless(code: str) -> bool:
    return next(iter(code.upper().split()), "") in _HARMLESS_FIELDS


def _unwrap(element: Any) -> None:
    parent = element.getparent()
    at = parent.index(element)
    parent[at : at + 1] = list(element)


def _freeze_fields(root: Any) -> None:
    """A field's marks and code are spread over many runs, and fields nest."""
    open_fields: list[list[Any]] = []
    for element in list(root.iter(qn("w:fldChar"), qn("w:instrText"))):
        kind = element.get(qn("w:fldCharType"))
        if kind == "begin" or not open_fields:
            open_fields.append([])
        open_fields[-1].append(element)
        if kind == "end":
            pieces = open_fields.pop()
            if open_fields or not _is_harmless("".join(each.text or "" for each in pieces)):
                _remove(pieces)
    for pieces in open_fields:
        _remove(pieces)


def _remove(elements: list[Any]) -> None:
    for element in elements:
        element.getparent().remove(element)


def _drop_extensions(root: Any) -> None:
    """What a reader may ignore is dropped, since the copies could not say that it may.

    A choice between a new markup and an old one declares its own needs, and stays whole.
    """
    ignorable = root.attrib.pop(f"{{{NAMESPACES['mc']}}}Ignorable", "").split()
    names = tuple(f"{{{root.nsmap[each]}}}" for each in ignorable if each in root.nsmap)
    for element in list(root.iter(etree.Element)):
        is_chosen = any(True for _ in element.iterancestors(f"{{{NAMESPACES['mc']}}}Choice"))
        if element.tag.startswith(names) and not is_chosen:
            element.getparent().remove(element)
        for name in [each for each in element.attrib if each.startswith(names)]:
            del element.attrib[name]
