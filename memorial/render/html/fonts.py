"""Our fonts inside the HTML, so that it looks the same on a machine that lacks them."""

import base64
from functools import cache

from memorial.render.resources import FACES


@cache
def font_faces() -> str:
    """A letter that the subsets lack comes from the next font that the stylesheet names."""
    return "\n".join(
        face.rule(f"data:font/woff2;base64,{base64.b64encode(face.subset.read_bytes()).decode()}")
        for face in FACES
    )
