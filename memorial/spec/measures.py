"""Reading a figure with its unit, within its bounds."""

from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from memorial.spec.figures import (
    MissingUnit,
    Unreadable,
    is_fraction,
    read_figure,
    with_mixed_number,
)
from memorial.spec.nodes import Node, Scalar
from memorial.spec.readers import Context, Reader
from memorial.trace import Datum, Quantity, numbers, units

_LARGEST, _SMALLEST = Decimal("1e12"), Decimal("1e-12")
#: Elsewhere `16/24` or `100/110` is not a division: it is two figures.
_TAKE_FRACTIONS = ("", "%", "m/m", "pol", "cv", "hp")


@dataclass(frozen=True)
class Measure(Reader[Datum]):
    """A figure with a unit. The bounds are in the quantity's unit.

    `bare` allows the unit to be left out, for fields where one reading is natural.
    """

    quantity: Quantity
    above: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    bare: bool = False
    whole: bool = False

    def read(self, node: Node, key: str, context: Context) -> Datum:
        if isinstance(node, Scalar) and (mixed := with_mixed_number(node.text)) != node.text:
            with suppress(Unreadable):
                if context.is_trusting:
                    return Measure.parse(self, node)
            node = replace(node, text=mixed)
        return super().read(node, key, context)

    def parse(self, scalar: Scalar) -> Datum:
        number, spelling = read_figure(scalar, count=self.whole)
        if number and not _SMALLEST <= abs(number) <= _LARGEST:
            raise Unreadable(f"«{scalar.text}» tem uma ordem de grandeza absurda.")
        unit = self._unit(spelling, scalar) if spelling else self._assumed(number, scalar)
        if unit not in _TAKE_FRACTIONS and is_fraction(scalar.text):
            raise Unreadable(f"«{scalar.text}» tem dois números. Escreva só um.")
        converted = self._converted(number, unit)
        if self.whole and converted != converted.to_integral_value():
            raise Unreadable(f"«{scalar.text}» deve ser um número inteiro.")
        if not self._admits(converted):
            raise Unreadable(f"«{scalar.text}» está fora do admissível: deve ser {self._bounds()}.")
        if self.whole:
            converted = converted.to_integral_value()
        typed = numbers.with_unit(numbers.spell(number), unit) if unit != self.quantity.unit else ""
        return Datum(self.quantity, converted, scalar.where, typed)

    def expects(self) -> str:
        what = "número inteiro" if self.whole else "número"
        unit = f" em {self.quantity.unit}" if self.quantity.unit else ""
        return f"{what}{unit}" + (f", {self._bounds()}" if self._bounds() else "")

    @property
    def accepted(self) -> list[str]:
        own = self.quantity.unit
        also = {"mca": ["m"], "m/m": ["%"], "m/km": ["%"], "%": ["m/m", "m/km"]}.get(own, [])
        if own == "m" and self.quantity.symbol.startswith(("H", "NP")):  # a head
            also = list(units.KINDS["pressão"])
        return [*units.alike(own), *also]

    def recognize(self, spelling: str) -> str | None:
        return units.recognize(spelling)

    def unit_fault(self, spelling: str) -> str:
        """Why a figure cannot be in this unit, if it cannot."""
        unit = units.recognize(spelling)
        if unit is not None and unit in self.accepted:
            return ""
        what = f"é unidade de {units.kind_of(unit)}" if unit else "não é uma unidade conhecida"
        what = "não cabe aqui" if unit == "%" else what
        usable = ", ".join(filter(None, self.accepted[:7]))
        advice = f"Use {usable}." if self.quantity.unit else "Escreva só o número."
        return f"«{spelling}» {what}. {advice}"

    def _unit(self, spelling: str, scalar: Scalar) -> str:
        if fault := self.unit_fault(spelling):
            raise Unreadable(f"em «{scalar.text}», {fault}")
        return self.recognize(spelling) or ""

    def _assumed(self, number: Decimal, scalar: Scalar) -> str:
        own = self.quantity.unit
        if self.bare or self.whole or not own or not number:
            return own
        if own == "%":
            readings = [unit for unit in ("%", "") if self._admits(self._converted(number, unit))]
            if len(readings) < 2:
                return readings[0] if readings else own
            usable = ["%"]
            options = [f"{scalar.text} %", f"{numbers.plain(float(number * 100))} %"]
        else:
            usable = self.accepted[:3]
            options = [f"{scalar.text} {unit}" for unit in usable]
        message = f"falta a unidade. Escreva {' ou '.join(f'«{o}»' for o in options)}."
        raise MissingUnit(message, usable)

    def _converted(self, number: Decimal, unit: str) -> Decimal:
        factor = numbers.exact(units.factor(unit, self.quantity.unit)).normalize()
        if len(factor.as_tuple().digits) > 6:
            return Decimal(f"{float(number * factor):.14g}")
        converted = number * factor
        if (places := numbers.places_of(converted)) <= numbers.places_of(number):
            return converted
        needed = numbers.places_of(converted.normalize())  # the zeros of 15000 L are no decimals
        usual = numbers.Precision(2, 2).places(float(converted))
        return round(converted, needed and min(places, max(needed, usual)))

    def _admits(self, number: Decimal) -> bool:
        return (
            (self.above is None or float(number) > self.above)
            and (self.at_least is None or float(number) >= self.at_least)
            and (self.at_most is None or float(number) <= self.at_most)
        )

    def _bounds(self) -> str:
        ends = (
            ("maior que", self.above),
            ("no mínimo", self.at_least),
            ("no máximo", self.at_most),
        )
        return " e ".join(
            f"{words} {numbers.with_unit(self._spelled(end), self.quantity.unit if end else '')}"
            for words, end in ends
            if end is not None
        )

    def _spelled(self, end: float) -> str:
        return numbers.plain(end) if self.quantity.precision.grouped else str(round(end))
