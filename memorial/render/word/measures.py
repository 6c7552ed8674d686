"""How wide text is, in em. Our Liberation Sans has the measures of Arial."""

from functools import lru_cache

from memorial.render.font_widths import advances


@lru_cache(maxsize=1 << 14)
def width_of(text: str, *, is_bold: bool = False) -> float:
    widths = advances(is_bold)
    return sum(widths.get(character, 1.0) for character in text)
