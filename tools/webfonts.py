"""Make the WOFF2 subsets that the HTML embeds: `python -m tools.webfonts`.

Under the fonts' licence a subset is a modified version, which may not be named Liberation. Each
takes our name instead, and keeps the notices of copyright and licence.
"""

from fontTools import subset
from fontTools.ttLib import TTFont

from memorial.render.resources import FACES, Face

_RANGES = (
    (0x0020, 0x007E),  # ASCII
    (0x00A0, 0x017F),  # Latin-1 and Latin Extended-A
    (0x02C9, 0x02C9),  # the stand-in for a raised minus
    (0x0300, 0x030C),  # accents that are typed apart from their letters
    (0x0327, 0x0327),
    (0x0391, 0x03C9),  # Greek
    (0x2000, 0x209F),  # spaces, punctuation, exponents and indices
    (0x20AC, 0x20AC),  # €
    (0x2100, 0x22FF),  # letter-like signs, fractions, arrows and mathematics
    (0x25A0, 0x25CF),  # squares, triangles and discs
)
_COPYRIGHT, _VERSION, _LICENCE, _LICENCE_URL = 0, 5, 13, 14


def write_subset(face: Face) -> None:
    options = subset.Options(hinting=False, name_IDs=[_COPYRIGHT, _VERSION, _LICENCE, _LICENCE_URL])
    options.drop_tables += ["FFTM"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=[n for first, last in _RANGES for n in range(first, last + 1)])
    with TTFont(face.whole, recalcTimestamp=False) as font:
        subsetter.subset(font)
        style = face.style.replace("BoldItalic", "Bold Italic")
        full, stem = f"{face.family} {style}", face.subset.stem
        for id, name in {1: face.family, 2: style, 3: stem, 4: full, 6: stem}.items():
            font["name"].setName(name, id, platformID=3, platEncID=1, langID=0x409)
        font.flavor = "woff2"
        font.save(face.subset)


if __name__ == "__main__":
    for each in FACES:
        write_subset(each)
