"""CSS's `font` shorthand, written out. WeasyPrint reads it as a size and a family, and no more."""

import re

_SIZES = {
    "xx-small": "9px",
    "x-small": "10px",
    "small": "13px",
    "medium": "16px",
    "large": "18px",
    "x-large": "24px",
    "xx-large": "32px",
    "xxx-large": "48px",
    "smaller": "0.83em",
    "larger": "1.2em",
}
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.DOTALL)
_DECLARATION = re.compile(
    r"""(?:^|(?<=[;{]))\s*+font\s*+:((?:"[^"]*+"|'[^']*+'|[^;{}!])*+)(!\s*+important)?+(?!\{)""",
    re.IGNORECASE,
)
_VALUE = re.compile(
    r"((?:(?:normal|italic|oblique|small-caps|bold|bolder|lighter|\d{1,4}|-?\d+deg"
    r"|(?:\w+-)?(?:condensed|expanded))\s+){0,5})"
    rf"((?:\d++\.?+\d*+|\.\d++)(?:[a-z]{{1,3}}|%)?|{'|'.join(_SIZES)})(?![\w.-])"
)


def expanded(css: str) -> str:
    """A style sheet, or a `style` attribute."""

    def written(found: re.Match[str]) -> str:
        rank = " !important" if found[2] else ""
        return ";".join(f"{name}:{value}{rank}" for name, value in longhands(found[1]).items())

    return _DECLARATION.sub(written, _COMMENT.sub(" ", css))


def longhands(value: str) -> dict[str, str]:
    """Without the family, which is ours. A system font, such as `menu`, gives nothing."""
    value = value.strip().lower()
    if value == "inherit":
        return dict.fromkeys(("font-style", "font-weight", "font-size"), value)
    if not (found := _VALUE.match(value)):
        return {}
    words = found[1].split()
    weights = (each for each in words if each.isdecimal() or each in ("bold", "bolder"))
    return {
        "font-style": "italic" if {"italic", "oblique"} & set(words) else "normal",
        "font-weight": next(weights, "normal").replace("bolder", "bold"),
        "font-size": _SIZES.get(found[2], found[2]),
    }
