"""A sheet's size and margins, in twips."""

from dataclasses import dataclass, replace
from typing import Self

from memorial.render.word.markup import w


@dataclass(frozen=True)
class Paper:
    """Ours is the PDF's: A4, with margins of 30, 20, 20 and 25 mm."""

    width: int = 11906
    height: int = 16838
    top: int = 1701
    right: int = 1134
    bottom: int = 1134
    left: int = 1417
    header: int = 680
    footer: int = 567
    gutter: int = 0

    @property
    def text_width(self) -> int:
        return self.width - self.left - self.right - self.gutter

    @property
    def text_height(self) -> int:
        """A negative margin is one that a tall header does not push."""
        return self.height - abs(self.top) - abs(self.bottom)

    @property
    def is_landscape(self) -> bool:
        return self.width > self.height

    def turned(self) -> Self:
        return replace(self, width=self.height, height=self.width)

    def markup(self) -> str:
        orient = "landscape" if self.is_landscape else "portrait"
        margins = {name: getattr(self, name) for name in MARGINS}
        return w("pgSz", w=self.width, h=self.height, orient=orient) + w("pgMar", **margins)


MARGINS = ("top", "right", "bottom", "left", "header", "footer", "gutter")
PORTRAIT = Paper()
LANDSCAPE = replace(PORTRAIT.turned(), top=1531, bottom=1020, left=1134, header=567, footer=454)
