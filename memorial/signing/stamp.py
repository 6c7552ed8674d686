"""The visible mark of a signature, in the document's font, which it embeds as PDF/A requires."""
# mypy: allow-untyped-calls

import datetime
import hashlib
import io
import textwrap
from dataclasses import dataclass
from typing import Any

from fontTools import subset
from fontTools.ttLib import TTFont
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.content import ResourceType
from pyhanko.pdf_utils.layout import BoxConstraints
from pyhanko.pdf_utils.writer import BasePdfFileWriter
from pyhanko.stamp import TextStampStyle
from pyhanko.stamp.base import BaseStamp

from memorial.render.resources import FONTS
from memorial.signing.certificates import day_and_time
from memorial.signing.copies import Room, repeat

_MARGIN, _LEADING, _SMALL, _LARGE = 5.0, 1.25, 6.5, 8.5
_BLUE = (0.078, 0.314, 0.49)
_TO_UNICODE = """\
/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end
"""


@dataclass(frozen=True)
class StampStyle(TextStampStyle):
    """Only to a `TextStampStyle` does pyHanko give the time that it writes into the signature."""

    timestamp_format: str = "%Y-%m-%dT%H:%M:%S%z"
    #: Where the same mark is shown again.
    copies: tuple[Room, ...] = ()

    def create_stamp(  # type: ignore[override]
        self, writer: BasePdfFileWriter, box: BoxConstraints, text_params: dict[str, str]
    ) -> "_Stamp":
        moment = datetime.datetime.fromisoformat(text_params["ts"])
        return _Stamp(writer, self, box, text_params["name"], moment)


class _Stamp(BaseStamp):
    def __init__(
        self,
        writer: BasePdfFileWriter,
        style: StampStyle,
        box: BoxConstraints,
        name: str,
        moment: datetime.datetime,
    ) -> None:
        super().__init__(writer, style, box)
        self._name, self._moment, self._copies = name, moment, style.copies

    def apply_appearance(self, annot_dict: generic.DictionaryObject) -> None:
        super().apply_appearance(annot_dict)
        repeat(self._ensure_writer, annot_dict, self._copies)

    def render(self) -> bytes:
        regular, bold = _Face("Regular"), _Face("Bold")
        width, height = float(self.box.width), float(self.box.height)
        room = width - 2 * _MARGIN
        names = _in_two_lines(self._name) if bold.width(self._name) * 7.5 > room else [self._name]
        lines = [
            (regular, _SMALL, "Assinado digitalmente por"),
            *((bold, min(_LARGE, room / max(map(bold.width, names))), name) for name in names),
            (regular, _SMALL, f"em {day_and_time(self._moment)}"),
        ]
        top = (height + sum(size * _LEADING for _, size, _ in lines)) / 2
        frame = f"1 1 {width - 2:.2f} {height - 2:.2f} re S"
        commands = ["q {} {} {} RG 0.6 w".format(*_BLUE), frame, "0.1 0.1 0.1 rg BT"]
        for face, size, text in lines:
            size = min(size, room / face.width(text))
            left = (width - face.width(text) * size) / 2
            place = f"1 0 0 1 {left:.2f} {top - size:.2f} Tm"
            commands.append(f"/{face.name} {size:.2f} Tf {place} <{face.encode(text)}> Tj")
            top -= size * _LEADING
        for face in (regular, bold):
            font = face.embed(self._ensure_writer)
            self.set_resource(ResourceType.FONT, generic.NameObject(f"/{face.name}"), font)
        return "\n".join([*commands, "ET Q"]).encode()


def _in_two_lines(name: str) -> list[str]:
    widths = range(len(name) // 2, len(name) + 1)
    wrapped = (textwrap.wrap(name, width, break_long_words=False) for width in widths)
    return next(lines for lines in wrapped if len(lines) <= 2)


class _Face:
    """One font file and the letters taken from it. pyHanko's own embedding needs HarfBuzz."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._font = TTFont(FONTS / f"LiberationSans-{name}.ttf", recalcTimestamp=False)
        self._glyphs = self._font.getBestCmap()
        self._used: dict[int, str] = {}

    def width(self, text: str) -> float:
        """In ems."""
        advances = (self._font["hmtx"][self._glyphs[ord(each)]][0] for each in self._known(text))
        return float(sum(advances) / self._font["head"].unitsPerEm)

    def encode(self, text: str) -> str:
        letters = self._known(text)
        ids = [self._font.getGlyphID(self._glyphs[ord(each)]) for each in letters]
        self._used.update(zip(ids, letters, strict=True))
        return "".join(f"{id:04x}" for id in ids)

    def _known(self, text: str) -> str:
        return "".join(each if ord(each) in self._glyphs else "?" for each in text)

    def embed(self, writer: BasePdfFileWriter) -> generic.IndirectObject:
        used, head = sorted(self._used.items()), self._font["head"]
        tag = "".join(chr(65 + byte % 26) for byte in hashlib.sha256(repr(used).encode()).digest())
        name = f"/{tag[:6]}+Memorial-Sans{'-Bold' if self.name == 'Bold' else ''}"
        box = [1000 * n // head.unitsPerEm for n in (head.xMin, head.yMin, head.xMax, head.yMax)]
        widths = [part for id, each in used for part in (id, [round(1000 * self.width(each))])]
        pairs = (f"1 beginbfchar <{id:04x}> <{ord(each):04x}> endbfchar" for id, each in used)
        program = self._subset()
        descriptor = {
            "/Type": "/FontDescriptor",
            "/FontName": name,
            "/Flags": 4,
            "/FontBBox": box,
            "/ItalicAngle": 0,
            "/Ascent": box[3],
            "/Descent": box[1],
            "/CapHeight": box[3],
            "/StemV": 80,
            "/FontFile2": _stream(writer, program, {"/Length1": len(program)}),
        }
        glyphs = {
            "/Type": "/Font",
            "/Subtype": "/CIDFontType2",
            "/BaseFont": name,
            "/CIDSystemInfo": {"/Registry": "Adobe", "/Ordering": "Identity", "/Supplement": 0},
            "/CIDToGIDMap": "/Identity",
            "/W": widths,
            "/FontDescriptor": writer.add_object(_pdf(descriptor)),
        }
        font = {
            "/Type": "/Font",
            "/Subtype": "/Type0",
            "/BaseFont": name,
            "/Encoding": "/Identity-H",
            "/DescendantFonts": [writer.add_object(_pdf(glyphs))],
            "/ToUnicode": _stream(writer, _TO_UNICODE.format("\n".join(pairs)).encode(), {}),
        }
        return writer.add_object(_pdf(font))

    def _subset(self) -> bytes:
        options = subset.Options(retain_gids=True, hinting=False, layout_features=[])
        subsetter = subset.Subsetter(options)
        subsetter.populate(gids=list(self._used))
        subsetter.subset(self._font)
        file = io.BytesIO()
        self._font.save(file)
        self._font.close()
        return file.getvalue()


def _stream(writer: BasePdfFileWriter, data: bytes, entries: dict[str, Any]) -> Any:
    stream = generic.StreamObject(_pdf(entries), stream_data=data)
    stream.compress()
    return writer.add_object(stream)


def _pdf(plain: Any) -> Any:
    match plain:
        case generic.PdfObject():
            return plain
        case dict():
            return generic.DictionaryObject({_pdf(key): _pdf(each) for key, each in plain.items()})
        case list():
            return generic.ArrayObject(map(_pdf, plain))
        case int():
            return generic.NumberObject(plain)
    return generic.NameObject(plain) if plain.startswith("/") else generic.pdf_string(plain)
