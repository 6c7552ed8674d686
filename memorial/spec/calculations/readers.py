"""Reading what a step's keys hold: a symbol, any unit, a figure in it, or a formula."""

import re
from dataclasses import dataclass, replace

from memorial.spec.calculations import limits
from memorial.spec.calculations.parser import is_reserved, parse
from memorial.spec.calculations.phrase import Phrase
from memorial.spec.calculations.tokens import SYMBOL
from memorial.spec.figures import Unreadable, read_figure, with_mixed_number
from memorial.spec.measures import Measure
from memorial.spec.nodes import Items, Node, Scalar
from memorial.spec.readers import Context, Reader, Schema, Slot, Text, read_each
from memorial.trace import Datum, Quantity, units
from memorial.trace.compounds import read_unit

_NO_UNIT = ("-", "–", "—", "1", "adimensional", "nenhuma")


@dataclass(frozen=True, slots=True)
class Stated(Datum):
    """A figure whose symbol and unit no key fixes, so that they are part of what was typed."""


class Symbol(Reader[str]):
    def parse(self, scalar: Scalar) -> str:
        symbol = scalar.text
        if not SYMBOL.fullmatch(symbol) or len(symbol) > limits.LONGEST_SYMBOL:
            raise Unreadable(
                f"«{symbol[:60]}» não serve de símbolo. Comece por uma letra e use só letras, "
                f"algarismos e «_», até {limits.LONGEST_SYMBOL} caracteres."
            )
        if is_reserved(symbol):
            raise Unreadable(f"«{symbol}» é o número π. Escolha outro símbolo.")
        return symbol

    def expects(self) -> str:
        return "símbolo, como Vc"


class Unit(Reader[str]):
    def parse(self, scalar: Scalar) -> str:
        if scalar.text.casefold() in _NO_UNIT:
            return ""
        if not (unit := read_unit(scalar.text)):
            raise Unreadable(unknown_unit(scalar.text))
        return unit

    def expects(self) -> str:
        return "unidade, como m³/h ou kg/m³"


def unknown_unit(spelling: str) -> str:
    return f"«{spelling[:40]}» não é uma unidade conhecida. Escreva-a como m³/h, mg/L ou kN·m."


def are_comparable(one: str, other: str) -> bool:
    """Only `mca` is both a length and a pressure."""
    is_bridged = {units.kind_of(one), units.kind_of(other)} == {"comprimento", "pressão"}
    return units.converts(one, other) and (not is_bridged or "mca" in (one, other))


def unit_beside(slot: Slot) -> str | None:
    """That of the same step's `unidade`, which is read first."""
    beside = slot.beside.get("unidade")
    return beside.content if beside else None


class AnyMeasure(Measure):
    """A figure in any unit that converts to its quantity's."""

    def unit_fault(self, spelling: str) -> str:
        own = self.quantity.unit
        if not (unit := read_unit(spelling)):
            return unknown_unit(spelling)
        if are_comparable(unit, own):
            return ""
        return f"«{spelling}» não se converte em {own or 'um número sem unidade'}."

    def recognize(self, spelling: str) -> str | None:
        return read_unit(spelling)


def stated(symbol: str, scalar: Scalar, unit: str | None, *, bare: bool = True) -> Stated:
    """In this unit; with None, in the one that it was typed in."""
    scalar = replace(scalar, text=with_mixed_number(scalar.text))
    spelling = read_figure(scalar, count=True)[1] if "hab" in scalar.text else ""
    is_a_count = read_unit(spelling) == "hab" and "," not in scalar.text
    if unit is None:
        unit = read_unit(spelling or read_figure(scalar)[1]) or ""
    read = AnyMeasure(Quantity(symbol, "", unit), bare=bare, whole=is_a_count).parse(scalar)
    return Stated(read.quantity, read.number, read.origin, read.typed)


def is_a_figure(text: str) -> bool:
    """And not a formula, though it may be mistyped."""
    text = re.sub(r"\^\(-?\d(/\d)?\)|/ ?\([^\d()][^()+]*\)$|(?<=[a-zA-Z])\*(?=[a-zA-Z])", "", text)
    return bool(re.fullmatch(r"(R\$ ?)?[-−–+]? ?[\d.,]+( ?[x×·*] ?10\S*|/\d+)?[^+*×()]*", text))


@dataclass(frozen=True)
class Given(Reader[Stated | str]):
    """`T = 10 min`; or only the symbol, for a figure that is to come from elsewhere."""

    def read_slot(self, slot: Slot, context: Context) -> Stated | str:
        return _GivenIn(unit_beside(slot)).read(slot.node, slot.key, context)

    def expects(self) -> str:
        return "símbolo = número, como T = 10 min"


@dataclass(frozen=True)
class _GivenIn(Given):
    unit: str | None

    def parse(self, scalar: Scalar) -> Stated | str:
        typed, sign, figure = (each.strip() for each in Text(200).parse(scalar).partition("="))
        if not sign and " " in typed:
            raise Unreadable(f"falta o «=». Escreva {self.expects()}.")
        symbol = Symbol().parse(replace(scalar, text=typed))
        if figure and not is_a_figure(figure):
            raise Unreadable(
                f"«{figure}» não é um número com a sua unidade. Para fazer uma conta, ou citar "
                "outro valor, troque «dado» por «formula»."
            )
        return stated(symbol, replace(scalar, text=figure), self.unit) if figure else symbol


@dataclass(frozen=True)
class Formula(Reader[Phrase]):
    """`relations` are those that may stand between its sides, at most `most` times."""

    example: str
    relations: str = ""
    most: int = 1
    defines: bool = False  # whether its first side is a new symbol

    def parse(self, scalar: Scalar) -> Phrase:
        phrase = parse(Text(10_000).parse(scalar), scalar.where)
        found = phrase.relations
        is_shaped = bool(found) == bool(self.relations) and len(found) <= self.most
        is_shaped = is_shaped and all(each in self.relations for each in found)
        if not is_shaped or (self.defines and not phrase.defined):
            raise Unreadable(f"«{phrase.text[:80]}» não tem a forma esperada: {self.example}.")
        if self.defines:
            Symbol().parse(replace(scalar, text=phrase.defined))
        return phrase

    def expects(self) -> str:
        return self.example


AMOUNT = Formula("número com a sua unidade, nome ou conta")


class Options(Reader[tuple[Stated, ...]]):
    """A figure without a unit is in the step's `unidade`."""

    def read_slot(self, slot: Slot, context: Context) -> tuple[Stated, ...]:
        node, reader = slot.node, _Option(unit_beside(slot))
        items = node.items if isinstance(node, Items) else [node]
        items = [piece for each in items for piece in _pieces(each)]
        if not 0 < len(items) <= limits.MOST_OPTIONS:
            message = f"«{slot.key}» deve ter de 1 a {limits.MOST_OPTIONS} itens."
            raise context.report(node.where, message)
        return read_each(lambda each: reader.read(each, slot.key, context), items)

    def expects(self) -> str:
        return "lista de números, cada um com a sua unidade"

    def schema(self) -> Schema:
        one = super().schema()
        return {"anyOf": [{"type": "array", "items": one}, one]}


def _pieces(node: Node) -> list[Node]:
    if not isinstance(node, Scalar) or not re.search(r";|, ", node.text):
        return [node]
    texts = filter(None, map(str.strip, re.split(r";|, ", node.text)))
    return [replace(node, text=text, glued=False) for text in texts]


@dataclass(frozen=True)
class _Option(Reader[Stated]):
    unit: str | None

    def parse(self, scalar: Scalar) -> Stated:
        if scalar.glued and scalar.text[-1].isdigit():
            raise Unreadable(
                f"em «{scalar.text}» a vírgula pode ser decimal ou separar itens. "
                "Ponha um espaço depois da vírgula que separa, ou um item por linha."
            )
        return stated("", scalar, self.unit)

    def expects(self) -> str:
        return "número com a sua unidade"
