"""What a firm's own .docx lends: styles, paper, header and footer.

These are copied into a new file, so its text, its macros and its links stay behind.
"""

import io
import re
import zipfile
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.oxml import serialize_part_xml
from docx.opc.package import OpcPackage
from docx.oxml.ns import qn
from lxml import etree

from memorial.problems import Location, refuse
from memorial.render.word import foreign
from memorial.render.word.lists import Lists
from memorial.render.word.markup import MILLIMETRE, NAMESPACES
from memorial.render.word.package import Package, Story
from memorial.render.word.paper import MARGINS, PORTRAIT, Paper
from memorial.render.word.styles import Styles
from memorial.render.word.turning import fit_to_landscape
from memorial.spec.files import Files

_MOST_UNPACKED = 200_000_000  # bytes
_LEAST_WIDTH, _LEAST_HEIGHT = 120 * MILLIMETRE, 80 * MILLIMETRE
_PICTURES = re.compile(r"image/(png|jpeg|gif|bmp|tiff|x-emf|x-wmf|svg\+xml)")
_OUR_RUNNING_STYLES = ("Cabeçalho do memorial", "Identificação da folha", "Minuta")
_DAMAGED = (
    "este arquivo não é um documento do Word legível: está danificado, tem senha ou é de outro "
    "formato. Abra-o no Word e salve-o como «Documento do Word (.docx)»."
)


class Letterhead:
    def __init__(self, path: Path) -> None:
        where = Location(str(path))
        data = Files(path.parent).read(path.name, where)
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED:
                    raise ValueError(path)
            self._read(OpcPackage.open(io.BytesIO(data)).main_document_part)
        except Exception:  # zipfile, zlib, lxml and python-docx each fail in several ways
            raise refuse(where, _DAMAGED) from None
        if self.paper.text_width < _LEAST_WIDTH or self.paper.turned().text_height < _LEAST_HEIGHT:
            message = "as margens deste modelo deixam pouco espaço para as tabelas. Diminua-as."
            raise refuse(where, message)

    def _read(self, main: Any) -> None:
        body = foreign.parsed(main.blob).find(qn("w:body"))
        sections = body.xpath("./w:sectPr | .//w:pPr/w:sectPr", namespaces=NAMESPACES)
        upright = [each for each in sections if not _paper(each).is_landscape] or sections
        self.paper = _paper(upright[-1]) if upright else PORTRAIT
        self.paper = self.paper.turned() if self.paper.is_landscape else self.paper

        related = {each.reltype: each.target_part for each in main.rels.values()
                   if not each.is_external}  # fmt: skip
        self._theme, styles, lists = (
            related.get(each)
            for each in (
                RELATIONSHIP_TYPE.THEME,
                RELATIONSHIP_TYPE.STYLES,
                RELATIONSHIP_TYPE.NUMBERING,
            )
        )
        self._styles = foreign.cleaned(styles.blob) if styles else None
        self._lists = foreign.cleaned(lists.blob) if lists else None
        self._theme_root = foreign.parsed(self._theme.blob) if self._theme else None

        #: By kind and by whether it is the cover's, a header or footer that is not blank.
        self._running: dict[tuple[str, bool], tuple[Any, Any]] = {}
        for kind in ("header", "footer"):
            usual = _referred(main, upright, kind, "default")
            flag = sections[0].find(qn("w:titlePg")) if sections else None
            has_first = flag is not None and flag.get(qn("w:val")) not in ("0", "false", "off")
            first = _referred(main, sections[:1], kind, "first" if has_first else "default")
            for is_cover, part in ((False, usual), (True, first)):
                if part and not foreign.is_blank(content := self._theirs(part.blob)):
                    self._running[kind, is_cover] = part, content

    def _theirs(self, data: bytes) -> Any:
        """An earlier memorial may be the model, and its data's code must not come along."""
        content, styles = foreign.cleaned(data), self.styles()
        path = "*[*/*/@w:val=$style] | .//w:r[w:pict/v:shape/v:textpath/@string='MINUTA']"
        for name in _OUR_RUNNING_STYLES:
            for element in content.xpath(path, namespaces=NAMESPACES, style=styles[name]):
                element.getparent().remove(element)
        if len(content) and content[-1].tag == qn("w:tbl"):
            etree.SubElement(content, qn("w:p"))
        return content

    def styles(self) -> Styles:
        path = "string(.//a:minorFont/a:latin/@typeface)"
        theme = self._theme_root
        font = "" if theme is None else theme.xpath(path, namespaces=NAMESPACES)
        return Styles(self._styles, font)

    def lists(self) -> Lists:
        return Lists(self._lists)

    def copied(
        self, kind: str, story: Story, package: Package, paper: Paper, *, is_cover: bool
    ) -> str:
        """The content of its header or footer, for `story`; nothing if it has none."""
        if (kind, is_cover) not in self._running:
            return ""
        part, original = self._running[kind, is_cover]
        content = deepcopy(original)
        _bring_pictures(content, part, story, package)
        for drawing in content.iter(qn("wp:docPr")):
            drawing.set("id", str(next(package.drawing_ids)))
        if paper.is_landscape:
            fit_to_landscape(content, self._styles, self.paper)
        return "".join(etree.tostring(each, encoding="unicode") for each in content)

    def copy_theme(self, package: Package) -> None:
        """Its styles name their fonts and colours by it."""
        if self._theme_root is not None:
            story, theme = package.add("theme")[0], deepcopy(self._theme_root)
            _bring_pictures(theme, self._theme, story, package)
            story.content = serialize_part_xml(theme)


def _paper(section: Any) -> Paper:
    def lengths(tag: str, names: dict[str, str]) -> dict[str, int]:
        element = section.find(qn(tag))
        given = {} if element is None else element.attrib
        return {
            ours: round(float(given[qn(f"w:{theirs}")]))
            for theirs, ours in names.items()
            if qn(f"w:{theirs}") in given
        }

    size = lengths("w:pgSz", {"w": "width", "h": "height"})
    return replace(PORTRAIT, **size, **lengths("w:pgMar", {name: name for name in MARGINS}))


def _referred(main: Any, sections: list[Any], kind: str, which: str) -> Any:
    """A section that names no header has that of the one before."""
    references = (
        reference.get(qn("r:id"))
        for section in reversed(sections)
        for reference in section.findall(qn(f"w:{kind}Reference"))
        if reference.get(qn("w:type")) == which
    )
    return next((main.related_parts[each] for each in references), None)


def _bring_pictures(content: Any, source: Any, story: Story, package: Package) -> None:
    """Of all that `content` is related to, only pictures inside the file come along."""
    for element, name in foreign.relationships(content):
        part = source.related_parts.get(element.get(name))
        if part is not None and _PICTURES.fullmatch(part.content_type):
            element.set(name, package.image(story, part.blob, part.content_type))
        else:
            foreign.cut_link(element, name)
