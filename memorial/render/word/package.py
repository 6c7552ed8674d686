"""The parts of the file, and the zip that holds them. Nothing in it comes from the clock."""

import io
import zipfile
from collections import Counter
from itertools import count

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.package import OpcPackage
from docx.opc.packuri import PackURI
from docx.opc.part import Part

from memorial.render.word.markup import escaped, root, w
from memorial.render.word.pictures import Bitmap
from memorial.spec.logo import raster

_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_WORD_2013 = w(
    "compatSetting",
    name="compatibilityMode",
    uri="http://schemas.microsoft.com/office/word",
    val=15,
)
#: Only Word knows where its pages break, so it is asked to fill in the contents when it opens.
_SETTINGS = (
    w("updateFields", val="true"),
    w("compat", w("doNotExpandShiftReturn"), _WORD_2013),
    '<m:mathPr><m:mathFont m:val="Cambria Math"/><m:dispDef/><m:defJc m:val="left"/></m:mathPr>',
    w("themeFontLang", val="pt-BR"),
    w("doNotAutoCompressPictures"),
    w("decimalSymbol", val=","),
    w("listSeparator", val=";"),
)
#: What to take in place of a font that the machine lacks.
_FONTS = tuple(
    w(
        "font",
        w("altName", val=alike),
        w("family", val=family),
        w("pitch", val="variable"),
        name=name,
    )
    for name, alike, family in (
        ("Arial", "Liberation Sans", "swiss"),
        ("Times New Roman", "Liberation Serif", "roman"),
        ("Cambria Math", "Liberation Serif", "roman"),
    )
)


class Story(Part):
    """A part that is related to its pictures before it is written."""

    content = b""

    @property
    def blob(self) -> bytes:
        return self.content


class Package:
    def __init__(self) -> None:
        self._package = OpcPackage()
        self.document = Story(PackURI("/word/document.xml"), CONTENT_TYPE.WML_DOCUMENT_MAIN)
        self._package.relate_to(self.document, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
        self._images: dict[bytes, Part] = {}
        self._counts = Counter[str]()
        self.drawing_ids = count(1)
        self.add("settings")[0].content = root("settings", *_SETTINGS)
        self.add("fontTable")[0].content = root("fonts", *_FONTS)

    def add(self, kind: str) -> tuple[Story, str]:
        """A header, a footer, the styles… and its relationship to the document."""
        self._counts[kind] += 1
        name, content_type = kind, f"{_WORD}.{kind}+xml"
        if kind == "theme":
            name, content_type = "theme/theme1", CONTENT_TYPE.OFC_THEME
        elif kind in ("header", "footer"):
            name += str(self._counts[kind])
        part = Story(PackURI(f"/word/{name}.xml"), content_type)
        return part, self.document.relate_to(part, f"{_RELATIONSHIPS}/{kind}")

    def image(self, story: Story, data: bytes, media_type: str) -> str:
        """The relationship by which `story` reaches it."""
        if data not in self._images:
            ending = media_type.removeprefix("image/").removeprefix("x-").removesuffix("+xml")
            name = PackURI(f"/word/media/image{len(self._images) + 1}.{ending}")
            self._images[data] = Part(name, media_type, data)
        return story.relate_to(self._images[data], RELATIONSHIP_TYPE.IMAGE)

    def drawing(self, story: Story, bitmap: Bitmap, description: str) -> str:
        relationship = self.image(story, bitmap.data, raster.media_type(bitmap.data))
        return bitmap.markup(relationship, next(self.drawing_ids), description)

    def describe(self, title: str, author: str, identifier: str) -> None:
        # Word takes a property of more than 255 characters for damage.
        named = {"creator": author, "identifier": identifier, "language": "pt-BR", "title": title}
        said = (f"<dc:{name}>{escaped(text[:255])}</dc:{name}>" for name, text in named.items())
        content = (
            '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<cp:coreProperties '
            'xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
            f'xmlns:dc="http://purl.org/dc/elements/1.1/">{"".join(said)}</cp:coreProperties>'
        )
        name = PackURI("/docProps/core.xml")
        part = Part(name, CONTENT_TYPE.OPC_CORE_PROPERTIES, content.encode())
        self._package.relate_to(part, RELATIONSHIP_TYPE.CORE_PROPERTIES)

    def to_bytes(self) -> bytes:
        """python-docx dates each entry, and says which system wrote it."""
        dated, timeless = io.BytesIO(), io.BytesIO()
        self._package.save(dated)
        with zipfile.ZipFile(dated) as source, zipfile.ZipFile(timeless, "w") as target:
            for name in source.namelist():
                entry = zipfile.ZipInfo(name)
                entry.create_system = 0
                target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
        return timeless.getvalue()
