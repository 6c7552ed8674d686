"""Reading a typed figure, such as `1.803,40 m`, into a number and the spelling of its unit."""

import re
from decimal import Decimal

from memorial.spec.nodes import Scalar


class Unreadable(Exception):
    """Says in Portuguese what is wrong with one scalar. The caller adds the key and the line."""


class MissingUnit(Unreadable):
    def __init__(self, message: str, options: list[str]) -> None:
        super().__init__(message)
        self.options = options  # the units that would do


_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_FIGURE = re.compile(
    r"""(?P<money>R\$\s*)?
        (?P<sign>[-+]?)\s*
        (?:(?P<whole>[0-9]{1,2})\s(?=[0-9]/))?
        (?P<digits>[0-9]{1,3}(?:\s[0-9]{3})+(?:[.,][0-9]+)?|[0-9][0-9.,]*|[.,][0-9]+)
        (?:[eE](?P<e>[-+]?[0-9]{1,3})
          |\s*[x×·*]\s*10\s*(?:\^\s*\(?(?P<ten>[-+]?[0-9]{1,3})\)?|(?P<raised>⁻?[⁰¹²³⁴-⁹]{1,3}))
          |\s*/\s*(?P<over>[0-9]{1,9}))?
        \s*(?P<unit>[^0-9.,].*)?""",
    re.VERBOSE | re.DOTALL,
)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_MIXED = re.compile(r"^([1-9]\d?)[.,\-](?=(1/2|[13]/4|[1357]/8)(?!\d))")
_LONGEST, _LONGEST_UNIT = 80, 12


def read_figure(scalar: Scalar, *, count: bool = False) -> tuple[Decimal, str]:
    """In a `count`, `1.708` is thousands and `12,000` is refused; a measure refuses `1.708`.

    In a table the other cells may have settled either.
    """
    text = re.sub(r"[−–]", "-", scalar.text)
    match = _FIGURE.fullmatch(text) if len(text) <= _LONGEST else None
    if not match:
        raise Unreadable(f"«{scalar.text[:_LONGEST]}» não é um número. Escreva, por exemplo, 12,5.")
    power = match["e"] or match["ten"] or (match["raised"] or "").translate(_SUPERSCRIPTS)
    digits = re.sub(r"\s", "", match["digits"])
    sign = ("." if "." in digits else ",") if power else scalar.decimal_sign
    number = Decimal(match["sign"] + _plain_digits(digits, sign, count)).scaleb(int(power or 0))
    if match["over"]:
        if not int(match["over"]):
            raise Unreadable(f"«{scalar.text}» divide por zero.")
        number = number / int(match["over"]) + int(match["sign"] + (match["whole"] or "0"))
    unit = ("R$" if match["money"] else "") + (match["unit"] or "").strip()
    return number, unit or scalar.unit


def rough_figure(text: str, decimal_sign: str = "") -> float | None:
    """For guessing what a column holds, never for a result: `1.350` is taken for 1,35."""
    match = _FIGURE.fullmatch(re.sub(r"[−–]", "-", text)[:_LONGEST])
    if not match or len(match["unit"] or "") > _LONGEST_UNIT:
        return None
    digits = re.sub(r"\s", "", match["digits"])
    try:
        sign = decimal_sign or ("." if "." in digits else ",")
        return float(match["sign"] + _plain_digits(digits, sign, count=False))
    except (Unreadable, ValueError):
        return None


def parts_of(text: str) -> tuple[str, str] | None:
    """The digits of a figure, and the unit typed with them. A power or a fraction has neither."""
    match = _FIGURE.fullmatch(text[:_LONGEST].lstrip("−–"))
    if not match or any(match[each] for each in ("e", "ten", "raised", "over")):
        return None
    return match["digits"], ("R$" if match["money"] else "") + (match["unit"] or "").strip()


def is_either_way(digits: str) -> bool:
    """`1.350` may be over a thousand, or under two."""
    return bool(_EITHER_WAY.fullmatch(digits))


def with_mixed_number(text: str) -> str:
    """`1.1/2"` and `1-1/2 cv` are one and a half."""
    return _MIXED.sub(r"\1 ", text)


def is_fraction(text: str) -> bool:
    return bool(re.search(r"(?<!\^\()\d\s*/\s*\d", text))


def decimal_sign_of(text: str) -> str | None:
    """The decimal sign that a figure gives away, if it does: `1,5` does and `1,500` does not."""
    match = _FIGURE.fullmatch(text[:_LONGEST])
    digits = match["digits"] if match and not match["over"] else ""
    if not re.search(r"[.,]", digits) or _EITHER_WAY.fullmatch(digits):
        return None
    last = re.findall(r"[.,]", digits)[-1]
    return last if digits.count(last) == 1 else ",."[last == ","]


def _plain_digits(digits: str, known_sign: str, count: bool) -> str:
    sign = decimal_sign_of(digits) or known_sign or ","
    is_unsettled = _EITHER_WAY.fullmatch(digits) and not known_sign
    if is_unsettled and count and "," in digits:
        raise Unreadable(
            f"em «{digits}» a vírgula pode separar milhares ou decimais. "
            f"Escreva {digits.replace(',', '')} ou {digits.rstrip('0').rstrip(',')}."
        )
    if is_unsettled and not count and "." in digits:
        raise Unreadable(
            f"em «{digits}» o ponto pode separar milhares ou decimais. "
            f"Escreva {digits.replace('.', '')} ou {digits.replace('.', ',')}."
        )
    group = re.escape(",."[sign == ","])
    if not re.fullmatch(rf"([1-9]\d{{0,2}}({group}\d{{3}})+|\d*)({re.escape(sign)}\d+)?", digits):
        raise Unreadable(f"«{digits}» não é um número: confira os pontos e as vírgulas.")
    return re.sub(group, "", digits).replace(sign, ".")
