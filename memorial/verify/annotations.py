"""What may lie over a page: a number can be hidden under a note, or under a signature's stamp."""

from collections.abc import Iterator, Sequence
from typing import Any

from pypdf import PdfReader

from memorial.render.pdf.provenance import SignatureBlock


def overlays(reader: PdfReader) -> Iterator[str]:
    """We write no annotation but links, and signing adds only its stamps."""
    root: Any = reader.root_object
    held = {key for part in ("/Names", "/AcroForm") if part in root for key in root[part]}
    if {*root, *held} & {"/OCProperties", "/JavaScript", "/XFA"}:
        yield "O PDF tem camadas ou programas, com que cada leitor pode mostrar outra folha."
    marks = _marks(reader)
    for number, note in _annotations(reader):
        if not _is_bare_link(note) and not _is_stamp(note, marks):
            yield f"Página {number}: há uma anotação sobre ela, que pode encobrir o conteúdo."


def stray_stamps(reader: PdfReader, blocks: Sequence[SignatureBlock]) -> Iterator[str]:
    """Whoever signs elsewhere puts the stamp where they like."""
    marks = _marks(reader)
    for number, note in _annotations(reader):
        if _is_stamp(note, marks):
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


def _marks(reader: PdfReader) -> list[Any]:
    """The drawing of each signature."""
    notes = (note for _, note in _annotations(reader))
    return [note["/AP"] for note in notes if _is_signature(note) and "/AP" in note]


def _is_stamp(note: Any, marks: list[Any]) -> bool:
    """A signature's own, or a copy of it in another block."""
    is_copy = note.get("/Subtype") == "/Stamp" and "/AP" in note and note["/AP"] in marks
    return is_copy or _is_signature(note)


def _is_signature(note: Any) -> bool:
    """A signed field, or an empty one that shows nothing."""
    return (
        note.get("/Subtype") == "/Widget"
        and note.get_inherited("/FT") == "/Sig"
        and (note.get_inherited("/V") is not None or "/AP" not in note)
    )
