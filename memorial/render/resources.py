"""Where the templates and fonts are: inside the package in a wheel, beside it in a checkout."""

import hashlib
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_ROOT = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

TEMPLATES = _ROOT / "templates"
FONTS = _ROOT / "fonts"


@cache
def edition() -> str:
    """A hash of our code, data and templates: the same in a wheel or a checkout, on any system."""
    code = [path for kind in ("*.py", "*.toml") for path in _PACKAGE.rglob(kind)]
    pages = [path for kind in ("*.j2", "*.css", "*.js") for path in TEMPLATES.rglob(kind)]
    contents = (path.read_bytes().replace(b"\r\n", b"\n") for path in (*code, *pages))
    digests = sorted(hashlib.sha256(content).digest() for content in contents)
    return hashlib.sha256(b"".join(digests)).hexdigest()[:8]
