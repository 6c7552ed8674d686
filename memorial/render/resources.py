"""Where the templates and fonts are: inside the package in a wheel, beside it in a checkout."""

import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_ROOT = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

TEMPLATES = _ROOT / "templates"
FONTS = _ROOT / "fonts"


@dataclass(frozen=True)
class Face:
    """One of our fonts, under the name that the stylesheets give it."""

    family: str
    stem: str
    style: str

    @property
    def whole(self) -> Path:
        return FONTS / f"{self.stem}-{self.style}.ttf"

    @property
    def subset(self) -> Path:
        """For the HTML; `tools/webfonts.py` makes it."""
        return FONTS / f"{self.family.replace(' ', '')}-{self.style}.woff2"

    def rule(self, url: str) -> str:
        return (
            f'@font-face {{ font-family: "{self.family}"; src: url("{url}");'
            f" font-weight: {'bold' if 'Bold' in self.style else 'normal'};"
            f" font-style: {'italic' if 'Italic' in self.style else 'normal'} }}"
        )


FACES = (
    *(
        Face("Memorial Sans", "LiberationSans", e)
        for e in ("Regular", "Bold", "Italic", "BoldItalic")
    ),
    *(Face("Memorial Serif", "LiberationSerif", e) for e in ("Regular", "Bold", "Italic")),
)


@cache
def edition() -> str:
    """A hash of our code, data and templates: the same in a wheel or a checkout, on any system."""
    code = [path for kind in ("*.py", "*.toml") for path in _PACKAGE.rglob(kind)]
    pages = [path for kind in ("*.j2", "*.css", "*.js") for path in TEMPLATES.rglob(kind)]
    contents = (path.read_bytes().replace(b"\r\n", b"\n") for path in (*code, *pages))
    digests = sorted(hashlib.sha256(content).digest() for content in contents)
    return hashlib.sha256(b"".join(digests)).hexdigest()[:8]
