"""How wide each letter of our sans-serif font is, for whatever measures a text itself."""

from functools import cache

from memorial.render.resources import FONTS


@cache
def advances(bold: bool) -> dict[str, float]:
    """In ems. A letter that the font lacks is not among them."""
    from fontTools.ttLib import TTFont

    with TTFont(FONTS / f"LiberationSans-{'Bold' if bold else 'Regular'}.ttf", lazy=True) as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[name][0] / em for code, name in font.getBestCmap().items()}
