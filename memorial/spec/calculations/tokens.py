"""A formula's text, cut into numbers, names and signs."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from memorial.problems import Location
from memorial.spec.calculations.phrase import Literal, place_in
from memorial.spec.figures import Unreadable, read_figure
from memorial.spec.nodes import Scalar
from memorial.trace.compounds import RAISED, factors_of, read_unit

_LETTER, _WORD = rf"[^\W\d_π{RAISED}º]", rf"[^\Wπ{RAISED}]"
SYMBOL = re.compile(rf"{_LETTER}{_WORD}*'{{0,2}}")
#: In `aab-2.Hmt` the hyphen can be no minus, since `2.Hmt` is nothing.
_NAME = re.compile(rf"{_LETTER}{_WORD}*(?:(?:\.|-(?=\d{_WORD}*\.{_LETTER})){_WORD}+)*'{{0,2}}")
_HYPHENED = re.compile(rf"-{_WORD}+(?:\.{_WORD}+)*")
_DIGITS = re.compile(r"[0-9](?:[.,]?[0-9])*(?:[eE][-+−]?[0-9]{1,3})?")
_MONEY = re.compile(r"R\$ ?(?=[0-9])")
_TIMES_TEN = re.compile(rf" ?[x×·*] ?10(?:\^[-−]?\d\d?|\^\([-−]?\d\d?\)|[{RAISED}]{{1,3}})")
#: `m3` is a unit, but `h2` is a symbol.
_SIMPLE = (
    rf"(?:(?:[cdkm]?m|s)[234]|R\$|[°º]C?|%|{_LETTER}+)(?!{_WORD}|\()"
    rf"(?:\^[-−]?\d(?:,\d\d?)?(?!\d)|\^\([-−]?\d(?:/\d)?\)|⁻?[{RAISED[1:10]}])?"
)
_FIRST_OF_UNIT, _MORE_OF_UNIT = re.compile(rf"(?: 1/| ?){_SIMPLE}"), re.compile(rf"[/·⋅.]{_SIMPLE}")
_EXPONENT = re.compile(rf"⁻?[{RAISED[:10]}]{{1,3}}")
_SIGNS = {
    **{"**": "^", "<=": "≤", "=<": "≤", ">=": "≥", "=>": "≥", "⩽": "≤", "⩾": "≥"},
    **dict.fromkeys("-–−", "−"),
    **dict.fromkeys("*×·⋅∙", "×"),
    **dict.fromkeys("/÷", "/"),
    **{each: each for each in "+^()[];=<>≤≥√π"},
}
_ADVICE = {
    ",": "a vírgula só marca os decimais. Separe os argumentos por «;», como em máx(a; b).",
    ".": "o ponto só cabe dentro de um nome, como aab.Hmt. Para multiplicar, use «*».",
    "|": "para o valor absoluto, escreva abs(…).",
    ":": "para dividir, use «/».",
    **dict.fromkeys("{}", "numa fórmula os nomes vão sem chaves, e só ( ) e [ ] agrupam."),
    **dict.fromkeys("%°º", "uma unidade só cabe depois de um número, como em 5 % ou 45°."),
}
_SMALLEST, _LARGEST = Decimal("1e-12"), Decimal("1e12")


@dataclass(frozen=True, slots=True)
class Token:
    """`kind` is "number", "name", "exponent", "end" or a sign, however it was typed."""

    kind: str
    start: int
    end: int
    literal: Literal | None = None


def fault(text: str, at: int, message: str) -> Unreadable:
    return Unreadable(f"{place_in(text, at)}: {message}")


def tokens_of(text: str, is_known: Callable[[str], bool]) -> Iterator[Token]:
    """A hyphen is a minus, unless the name with it `is_known`."""
    at = 0
    while at < len(text):
        if text[at] == " ":
            at += 1
            continue
        token = _token(text, at, is_known)
        yield token
        at = token.end
    yield Token("end", at, at)


def _token(text: str, at: int, is_known: Callable[[str], bool]) -> Token:
    if digits := _DIGITS.match(text, at):
        return _number(text, at, digits.end())
    if money := _MONEY.match(text, at):
        return _sum_of_money(text, at, _token(text, money.end(), is_known))
    if name := _NAME.match(text, at):
        ends = _ends(text, name.end(), _HYPHENED)
        return Token("name", at, next((n for n in ends[:0:-1] if is_known(text[at:n])), ends[0]))
    if raised := _EXPONENT.match(text, at):
        level = raised[0].translate(str.maketrans(RAISED, "0123456789-"))
        return Token("exponent", at, raised.end(), Literal(Decimal(level)))
    for end in (at + 2, at + 1):
        if sign := _SIGNS.get(text[at:end]):
            return Token(sign, at, min(end, len(text)))
    raise fault(text, at, _ADVICE.get(text[at], f"o sinal «{text[at]}» não cabe numa fórmula."))


def _ends(text: str, end: int, piece: re.Pattern[str]) -> list[int]:
    """This end, and that of each piece that follows it."""
    ends = [end]
    while more := piece.match(text, ends[-1]):
        ends.append(more.end())
    return ends


def _number(text: str, start: int, end: int) -> Token:
    """Before a unit, a power of ten is part of the number: `1,01 × 10^-6 m²/s`."""
    if (power := _TIMES_TEN.match(text, end)) and _unit(text, power.end())[0]:
        end = power.end()
    unit, last = _unit(text, end)
    try:
        number, _ = read_figure(Scalar(text[start:end], Location("")), count=unit == "hab")
    except Unreadable as error:
        raise fault(text, start, str(error)) from None
    if number and not _SMALLEST <= number <= _LARGEST:
        raise fault(text, start, f"«{text[start:end]}» tem uma ordem de grandeza absurda.")
    number = number or Decimal("0")
    return Token("number", start, last, Literal(number, unit, text[end:last]))


def _sum_of_money(text: str, start: int, number: Token) -> Token:
    """`R$ 100,00`. In `R$ 12/h`, the `h` is a symbol."""
    if not number.literal or number.literal.unit:
        raise fault(text, start, "escreva a unidade toda depois do número, como em 12,50 R$/m.")
    return Token("number", start, number.end, Literal(number.literal.number, "R$", " R$"))


def _unit(text: str, at: int) -> tuple[str, int]:
    """The longest that stands here, and its end: in `24 h/Tb`, `h`."""
    first = _FIRST_OF_UNIT.match(text, at)
    for end in reversed(_ends(text, first.end(), _MORE_OF_UNIT) if first else []):
        spelling = text[at:end].strip()
        if spelling.casefold() == "m.c.a":
            return "mca", end + text.startswith(".", end)
        if (factors_of(spelling) or spelling == "ppm") and (unit := read_unit(spelling)):
            return unit, end
    return "", at
