"""Figures, the engineer's pictures and the logo, as PNG or JPEG, which every Word shows."""

import io
from dataclasses import dataclass, field, replace
from typing import Self

from PIL import Image

from memorial.problems import Location, refuse
from memorial.render.document.blocks import Figure, Picture
from memorial.render.document.inlines import plain
from memorial.render.figures.canvas import as_png
from memorial.render.resources import FONTS
from memorial.render.word.markup import MILLIMETRE, NAMESPACES, escaped
from memorial.spec.logo import Logo, raster, vector

DPI = 300
EMU = 635  # in a twip
_TWIPS_IN_AN_INCH = 1440
_LOGO_PIXELS = 1200


@dataclass(frozen=True)
class Bitmap:
    """Its size on the page is in twips."""

    data: bytes = field(repr=False)
    width: float
    height: float

    @classmethod
    def of(cls, block: Figure | Picture) -> Self:
        if isinstance(block, Figure):
            return cls._at_its_size(as_png(block.draw, block.arguments, DPI))
        data = block.data
        if not raster.media_type(data):
            pixels = round(max(block.width, block.height) / 25.4 * DPI) + 1
            name = block.place.label if block.place else plain(block.caption) or "Figura"
            data = _rasterized(data, pixels, Location(name))
        return cls(data, block.width * MILLIMETRE, block.height * MILLIMETRE)

    @classmethod
    def of_logo(cls, logo: Logo) -> Self:
        data = _rasterized(logo.data, _LOGO_PIXELS, logo.where) if logo.is_vector else logo.data
        return cls._at_its_size(data)

    @classmethod
    def _at_its_size(cls, data: bytes) -> Self:
        width, height = Image.open(io.BytesIO(data)).size
        return cls(data, width * _TWIPS_IN_AN_INCH / DPI, height * _TWIPS_IN_AN_INCH / DPI)

    def filling(self, width: float, height: float) -> Self:
        scale = min(width / self.width, height / self.height)
        return replace(self, width=self.width * scale, height=self.height * scale)

    def within(self, width: float, height: float) -> Self:
        return self.filling(min(width, self.width), min(height, self.height))

    def markup(self, relationship: str, number: int, description: str) -> str:
        """A run. `number` is unique among the document's drawings."""
        size = f'cx="{max(1, round(self.width * EMU))}" cy="{max(1, round(self.height * EMU))}"'
        names = f'id="{number}" name="Imagem {number}" descr="{escaped(description)}"'
        return (
            '<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">'
            f"<wp:extent {size}/><wp:docPr {names}/><wp:cNvGraphicFramePr>"
            '<a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
            f'<a:graphic><a:graphicData uri="{NAMESPACES["pic"]}"><pic:pic>'
            f"<pic:nvPicPr><pic:cNvPr {names}/><pic:cNvPicPr/></pic:nvPicPr>"
            f'<pic:blipFill><a:blip r:embed="{relationship}"/>'
            "<a:stretch><a:fillRect/></a:stretch></pic:blipFill>"
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>'
            "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )


def _rasterized(svg: bytes, longest_side: int, where: Location) -> bytes:
    """With our fonts alone, so that every machine draws the same pixels."""
    import resvg_py

    try:
        drawn = resvg_py.svg_to_bytes(
            vector.in_our_fonts(svg, str).decode(),
            width=longest_side,
            height=longest_side,
            dpi=96,
            skip_system_fonts=True,
            font_files=[str(path) for path in sorted(FONTS.glob("LiberationSans-*.ttf"))],
            font_family="Liberation Sans",
            sans_serif_family="Liberation Sans",
            serif_family="Liberation Sans",
        )
    except ValueError:
        message = "este SVG não pôde ser desenhado para o Word. Exporte a imagem como PNG."
        raise refuse(where, message) from None
    return bytes(drawn)
