"""Formulas as Word's own equations (OMML).

Writer never breaks an equation, and Word breaks none inside a fraction, so each piece knows about
how wide it is, and the lines are broken here.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from memorial.render.document.blocks import Step
from memorial.render.document.inlines import NBSP, Number, Symbol
from memorial.render.word.markup import POINT, escaped, w
from memorial.render.word.measures import width_of
from memorial.render.word.runs import OWN_CASE
from memorial.trace import numbers
from memorial.trace.notation import Notation, Piece, binding_of

#: Writer sets every equation in 12 pt, in whatever serif font it finds, and cuts off what is over.
_EM = 12.3 * POINT
_OPERATOR, _FENCES, _RADICAL, _SCRIPT = 1.25, 1.1, 1.1, 0.72  # em; the last is a ratio
#: Of a line, for what is in a fraction or under a root: the rest is for what stands beside it.
_INNER_SHARE = 0.8
#: Of an engineer's formula: the most lines in a stack; and its share of the room, since a line
#: may be all digits, which are a seventh wider in DejaVu Serif.
_MOST_FLOORS, _OWN_SHARE = 5, 0.85
#: Writer would obey `in`, `to` or `color`, unless each letter has a run to itself.
_MAY_BE_A_COMMAND = re.compile(
    "(?i)in|or|to|l[netl]|g[etg]|ni|re|im|wp|rgb|sqrt|(?=.*[aeiou]).{3,}"
)
_FONT = w("rFonts", ascii="Cambria Math", hAnsi="Cambria Math")


@dataclass(frozen=True, slots=True)
class Chunk:
    """What no line breaks inside. All but an expression's first start with an operator."""

    omml: str
    width: float
    floors: int = 1
    has_exponent: bool = False


Math = tuple[Chunk, ...]


def _m(tag: str, *children: str) -> str:
    return f"<m:{tag}>{''.join(children)}</m:{tag}>"


def _run(text: str, properties: str = "", style: str = "") -> str:
    words = f'<m:t xml:space="preserve">{escaped(text)}</m:t>'
    return _m("r", properties, w("rPr", style and w("rStyle", val=style), _FONT, OWN_CASE), words)


def _upright(text: str, style: str = "") -> Chunk:
    """As ordinary text, in which a decimal comma is not spaced like a list's."""
    # Writer's formula language has no way to hold these two inside a text.
    text = text.replace('"', "″").replace("\\", "∖")
    return Chunk(_run(text, _m("rPr", "<m:nor/>"), style), width_of(text))


def _italic(letters: str) -> Chunk:
    if len(letters) > 1 and (_MAY_BE_A_COMMAND.fullmatch(letters) or not letters.isalpha()):
        return _whole(map(_italic, letters))
    if letters.isalpha():
        return Chunk(_run(letters), width_of(letters) + 0.1)
    return _upright(letters) if letters else Chunk("", 0)


def _operator(sign: str) -> Chunk:
    return Chunk(_run(sign), _OPERATOR)


def _whole(chunks: Iterable[Chunk]) -> Chunk:
    listed = list(chunks)
    return Chunk(
        "".join(each.omml for each in listed),
        sum(each.width for each in listed),
        max((each.floors for each in listed), default=1),
        any(each.has_exponent for each in listed),
    )


def _around(inner: Chunk, omml: str, margin: float) -> Chunk:
    return replace(inner, omml=omml, width=inner.width + margin)


def _after(first: Chunk, rest: Math) -> Math:
    return (_whole((first, rest[0])), *rest[1:])


def _before(rest: Math, last: Chunk) -> Math:
    return (*rest[:-1], _whole((rest[-1], last)))


def _scripted(kind: str, base: Chunk, script: Chunk) -> Chunk:
    omml = _m(f"s{kind.title()}", _m("e", base.omml), _m(kind, script.omml))
    raised = base.has_exponent or kind == "sup"
    return Chunk(omml, base.width + _SCRIPT * script.width, base.floors, raised)


def _figure(number: Decimal, style: str = "") -> Chunk:
    digits, power = numbers.mantissa(number)
    if power is None:
        return _upright(digits, style)
    ten = _scripted("sup", _upright("10", style), _upright(power, style))
    return _whole((_upright(f"{digits}{NBSP}×{NBSP}", style), ten))


#: Starts a line that goes on from the last: to Writer, an operator with no left side is an error.
_NOTHING = _upright(NBSP)


def _centred(part: Chunk) -> str:
    """Writer pushes to the left whatever starts with ordinary text."""
    starts_upright = part.omml.partition("<m:r>")[2].startswith("<m:rPr>")
    return _run("\N{ZERO WIDTH SPACE}") * starts_upright + part.omml


def _broken(groups: Iterable[Math], room: float, *, runs_on: bool = True) -> list[Chunk]:
    """Lines. A group that fits on a line of its own is not parted.

    Unless it `runs_on`, one that does not fit starts a line, where the last has more than a symbol.
    """
    lines: list[Chunk] = []
    for group in groups:
        whole = _whole(group)
        for index, chunk in enumerate((whole,) if whole.width <= room else group):
            may_follow = runs_on or index or chunk is whole or _whole(lines).width < room / 4
            if lines and may_follow and lines[-1].width + chunk.width <= room:
                lines[-1] = _whole((lines[-1], chunk))
            else:
                lines.append(_whole((_NOTHING, chunk)) if lines else chunk)
    return lines


class Omml(Notation[Math]):
    """If it `is_explicit`, what is too large to stack is written with `/`, `^` and `√(…)`."""

    stacks = True

    def __init__(self, room: float, *, is_explicit: bool = False) -> None:
        self._room, self.is_explicit = room * _INNER_SHARE, is_explicit

    def number(self, number: Decimal, degrees: bool = False) -> Piece[Math]:
        written: Math = (_figure(number),)
        return _before(written, _upright("°")) if degrees else written, binding_of(number, degrees)

    def symbol(self, symbol: str) -> Math:
        operator, letters, subscript = Symbol(symbol).parts
        base = _whole((*([_upright(operator)] if operator else []), _italic(letters)))
        return (_scripted("sub", base, _upright(subscript)) if subscript else base,)

    def parenthesize(self, inner: Math) -> Math:
        whole = _whole(inner)
        # A pair that grows cannot span lines.
        if whole.width > self._room and (len(inner) > 1 or self._is_too_wide(whole, _FENCES)):
            return self._tied(self._tied((self._sign("("),), inner), (self._sign(")"),))
        return (_around(whole, _m("d", _m("e", whole.omml)), _FENCES),)

    def negate(self, inner: Math) -> Math:
        return self._tied((_upright(numbers.MINUS),), inner)

    def join(self, operator: str, left: Math, right: Math) -> Math:
        if operator == "/":
            over, under = self._piled(left), self._piled(right)
            fraction = _m("f", _m("num", _centred(over)), _m("den", _centred(under)))
            width, raised = (
                max(over.width, under.width) + 0.4,
                over.has_exponent or under.has_exponent,
            )
            return (Chunk(fraction, width, over.floors + under.floors, raised),)
        if operator == "^":
            exponent = _whole(right)
            return (_scripted("sup", self._piled(left), exponent),)
        return (*left, *_after(_operator(operator), right))

    def in_line(self, operator: str, left: Math, right: Math) -> Math:
        if operator == "^":
            return self._tied(self._tied(left, (self._sign("^"),)), right)
        return (*left, *self._tied((self._sign(f"{NBSP}/{NBSP}"),), right))

    def has_room(self, operator: str, left: Math, right: Math) -> bool:
        if not self.is_explicit:
            return True
        one, other = _whole(left), _whole(right)
        if operator == "^":
            is_legible = other.floors <= 2 and not other.has_exponent
            is_whole = len(left) == 1 and not self._is_too_wide(one, _SCRIPT * other.width)
            return is_legible and is_whole
        is_low = one.floors + other.floors <= _MOST_FLOORS
        return is_low and max(one.width, other.width) <= self._room

    def call(self, function: str, arguments: Sequence[Math]) -> Math:
        separator = self._sign(f";{NBSP}")
        listed = (*(_before(each, separator) for each in arguments[:-1]), arguments[-1])
        inner = tuple(chunk for each in listed for chunk in each)
        if function == "√" and not (self.is_explicit and _whole(inner).width > self._room):
            under = self._piled(inner)
            square = _m("radPr", '<m:degHide m:val="1"/>'), "<m:deg/>"
            return (_around(under, _m("rad", *square, _m("e", under.omml)), _RADICAL),)
        if function == "Σ" and len(inner) == 1:
            return _after(_upright("Σ"), inner)
        name, fenced = _upright(function), self.parenthesize(inner)
        if len(fenced) > 1 or self._is_too_wide(fenced[0], name.width):
            return self._tied((name,), fenced)
        applied = _m("func", _m("fName", name.omml), _m("e", fenced[0].omml))
        return (_around(fenced[0], applied, name.width + 0.2),)

    def _sign(self, text: str) -> Chunk:
        """Writer puts space around each, which tells where there are dozens."""
        sign = _upright(text)
        return _around(sign, sign.omml, 0.3 * self.is_explicit)

    def _is_too_wide(self, chunk: Chunk, more: float) -> bool:
        """For a line, which may also have a sign or two before it."""
        return self.is_explicit and chunk.width + more > self._room / _INNER_SHARE - 2 * _OPERATOR

    def _tied(self, left: Math, right: Math) -> Math:
        if self._is_too_wide(left[-1], right[0].width):
            return (*left, *right)
        return (*left[:-1], *_after(left[-1], right))

    def _piled(self, inner: Math) -> Chunk:
        """In one piece, of several lines if it must."""
        lines = _broken([inner], self._room)
        if len(lines) == 1:
            return lines[0]
        pile = _m("eqArr", *(_m("e", line.omml) for line in lines))
        return replace(max(lines, key=lambda line: line.width), omml=pile)


def equation_lines(step: Step, width: int, result_style: str) -> list[str]:
    """A paragraph's content each, no wider than `width`."""
    room = width / _EM * (_OWN_SHARE if step.is_the_engineers else 1)
    notation = Omml(room, is_explicit=step.is_the_engineers)
    *equations, last = step.lines(notation, lambda written, _: written)
    styles = (result_style, *[""] * len(step.results))
    results = [(_result(*each),) for each in zip(step.results, styles, strict=False)]
    written: list[str] = []
    for first, *rest in (*equations, [*last, *results]):
        sides = [first, *(_after(_operator("="), side) for side in rest)]
        lines = _broken(sides, room, runs_on=not step.is_the_engineers)
        written += map(_displayed, lines)
    return written


def _result(number: Number, style: str) -> Chunk:
    before, after = ([_upright(words, style)] if words else [] for words in number.around)
    return _whole((*before, _figure(number.figure, style), *after))


def _displayed(line: Chunk) -> str:
    return _m("oMathPara", _m("oMathParaPr", '<m:jc m:val="left"/>'), _m("oMath", line.omml))
