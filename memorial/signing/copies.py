"""One signature's mark, shown again in the other signature blocks of a PDF.

The first signature's copies are plain stamps, inside what it signs, and its field has the one
widget that validators expect. Strict ones let nothing be added to a signed PDF but another
signature's widgets, so that is what a later signature's copies are.
"""
# mypy: allow-untyped-calls

from collections.abc import Sequence
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.writer import BasePdfFileWriter

#: A page, counted from 0, and a box on it.
Room = tuple[int, tuple[int, int, int, int]]

_PRINTED_READ_ONLY_AND_LOCKED = 4 + 64 + 128


def repeat(writer: BasePdfFileWriter, widget: Any, rooms: Sequence[Room]) -> None:
    """`widget` is the new field itself, or the only one of its kids so far."""
    field = writer.root["/AcroForm"]["/Fields"].raw_get(-1)
    kids = field.get_object().get("/Kids")
    if kids:
        widget["/Parent"], widget["/V"] = field, _Signature(field)
    for index, box in rooms:
        page, _ = writer.find_page_for_modification(index)
        entries = {key: widget.raw_get(key) for key in widget} if kids else _as_a_stamp(widget)
        entries |= {"/P": page, "/Rect": generic.ArrayObject(map(generic.NumberObject, box))}
        copy = generic.DictionaryObject({generic.NameObject(k): v for k, v in entries.items()})
        added = writer.add_object(copy)
        writer.register_annotation(page, added)
        if kids:
            kids.append(added)


def _as_a_stamp(widget: Any) -> dict[str, Any]:
    return {
        "/Type": generic.NameObject("/Annot"),
        "/Subtype": generic.NameObject("/Stamp"),
        "/Contents": generic.pdf_string("Marca da assinatura digital deste arquivo"),
        "/F": generic.NumberObject(_PRINTED_READ_ONLY_AND_LOCKED),
        "/AP": widget.raw_get("/AP"),
    }


class _Signature(generic.PdfObject):
    """The field's value, which is set later. Poppler takes a kid that lacks it for unsigned."""

    def __init__(self, field: generic.IndirectObject) -> None:
        self._field = field

    def write_to_stream(self, stream: Any, handler: Any = None, container_ref: Any = None) -> None:
        self._field.get_object().raw_get("/V").write_to_stream(stream, handler, container_ref)
