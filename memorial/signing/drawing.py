"""What a page shows besides its text: a number can be changed with a picture, a font or a note."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import Any

from pypdf import PageObject, PdfReader
from pypdf.generic import DictionaryObject, IndirectObject, StreamObject

from memorial.render.provenance import SignatureBlock

#: The entries of a page that change how it looks, but for its contents and annotations.
_LOOKS = ("/Resources", "/Group")
#: How a stream happens to be packed.
_PACKING = ("/Length", "/Filter", "/DecodeParms")


class Drawings:
    """Compares pages by what they draw and draw with, whatever the objects' numbers or packing."""

    def __init__(self) -> None:
        self._digests: dict[tuple[int, int], str] = {}

    def alike(self, page: PageObject, other: PageObject) -> bool:
        return (
            _frame(page) == _frame(other)
            and all(self._digest(page.get(key)) == self._digest(other.get(key)) for key in _LOOKS)
            and _same_commands(page, other)
        )

    def _digest(self, item: Any) -> str:
        if isinstance(item, IndirectObject):
            key = id(item.pdf), item.idnum
            if key not in self._digests:
                self._digests[key] = "cycle"
                self._digests[key] = self._digest(item.get_object())
            return self._digests[key]
        if isinstance(item, DictionaryObject):
            entries = sorted((key, each) for key, each in item.items() if key not in _PACKING)
            parts = [f"{key}={self._digest(each)}" for key, each in entries]
            if isinstance(item, StreamObject):
                parts.append(hashlib.sha256(item.get_data()).hexdigest())
        elif isinstance(item, list):
            parts = [self._digest(each) for each in item]
        else:
            return f"{item:.4f}" if isinstance(item, int | float) else repr(item)
        return hashlib.sha256(repr(parts).encode()).hexdigest()


def _frame(page: PageObject) -> list[float]:
    sides = [*page.mediabox, *page.cropbox, page.rotation, page.user_unit]
    return [round(float(each), 2) for each in sides]


def _same_commands(page: PageObject, other: PageObject) -> bool:
    """Other signing programs wrap a page's commands in `q` and `Q`, which draw nothing."""
    contents = page.get_contents(), other.get_contents()
    if contents[0] is None or contents[1] is None:
        return False
    if contents[0].get_data() == contents[1].get_data():
        return True
    found, expected = (_unwrapped(each.operations) for each in contents if each is not None)
    return found == expected


def _unwrapped(operations: list[Any]) -> list[Any]:
    start, end = 0, len(operations)
    while start < end and operations[start][1] == b"q":
        start += 1
    while start < end and operations[end - 1][1] in (b"q", b"Q"):
        end -= 1
    return operations[start:end]


def uses_system_fonts(reader: PdfReader) -> bool:
    """For a character that our fonts lack, each machine falls back on one of its own."""
    resources: list[Any] = [page["/Resources"] for page in reader.pages]
    fonts = (font.get_object() for each in resources for font in each["/Font"].values())
    return any("+Memorial" not in font["/BaseFont"] for font in fonts)


def overlays(reader: PdfReader) -> Iterator[str]:
    """We write no annotation but links, and signing adds only its stamps."""
    for number, note in _annotations(reader):
        if not _is_bare_link(note) and not _is_signature(note):
            yield f"Página {number}: há uma anotação sobre ela, que pode encobrir o conteúdo."


def stray_stamps(reader: PdfReader, blocks: Sequence[SignatureBlock]) -> Iterator[str]:
    """Whoever signs elsewhere puts the stamp where they like."""
    for number, note in _annotations(reader):
        if _is_signature(note):
            (left, right), (bottom, top) = sorted(note["/Rect"][::2]), sorted(note["/Rect"][1::2])
            boxes = (block.box for block in blocks if block.page == number - 1)
            inside = any(
                a <= left and b <= bottom and right <= c and top <= d for a, b, c, d in boxes
            )
            if left < right and bottom < top and not inside:
                yield (
                    f"Página {number}: a marca de uma assinatura sai do espaço reservado. "
                    "Veja se ela encobre algo."
                )


def _annotations(reader: PdfReader) -> Iterator[tuple[int, Any]]:
    for number, page in enumerate(reader.pages, 1):
        for note in page.annotations or ():
            yield number, note.get_object()


def _is_bare_link(note: Any) -> bool:
    """A thick white border would hide a number as well as a picture does."""
    style = note["/BS"] if "/BS" in note else {}  # noqa: SIM401 (`get` resolves no reference)
    border = style.get("/W", note["/Border"][2] if "/Border" in note else 1)
    return bool(note.get("/Subtype") == "/Link" and "/AP" not in note and border == 0)


def _is_signature(note: Any) -> bool:
    """A signed field, or an empty one that shows nothing."""
    return (
        note.get("/Subtype") == "/Widget"
        and note.get_inherited("/FT") == "/Sig"
        and (note.get_inherited("/V") is not None or "/AP" not in note)
    )
