"""The units that a formula is worked in: coherent ones, as near as can be to those typed."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, product

from memorial.sizing.calculations.coherence import Reading
from memorial.spec.calculations.phrase import names_in
from memorial.trace import compounds, units
from memorial.trace.dimensions import Scale
from memorial.trace.expr import PI, Argument, Binary, Call, Constant, Expr, Negative

#: Nothing is converted into these, unless it was typed so.
_UNUSUAL = (
    "pol",
    "psi",
    "atm",
    "bar",
    "hp",
    "cSt",
    "ms",
    "ha",
    "L/h",
    "cm",
    "km",
    "cm²",
    "mm²",
    "cm/s",
    "mm²/s",
)
_MOST_TRIED = 800
#: A factor in a formula costs a reviewer more than two operands in other units do.
_FACTOR_COST = 2.2
#: Of an operand outside the SI. It only settles a tie: `0,150 / 0,229`, and not `150 / 229`.
_TIE = 1e-4


@dataclass(frozen=True)
class Conversion:
    """With its operands in these `units`, a formula times `factor` is in the result's."""

    units: Mapping[str, str]
    factor: float = 1.0

    def applied_to(self, node: Expr, unit: str) -> Expr:
        """A quotient takes the factor in, so that it is still set as one fraction."""
        if self.factor == 1:
            return node
        if _are_equal(self.factor, 180 / math.pi):
            return node * (Constant(180) / PI)
        meaning = f"fator de conversão para {'graus' if unit == '°' else unit or 'fração'}"
        divides = _digits(1 / self.factor) < _digits(self.factor) or (
            self.factor < 1 and _digits(1 / self.factor) == _digits(self.factor)
        )
        number = float(f"{1 / self.factor if divides else self.factor:.12g}")
        factor = Constant(number, meaning=meaning)
        if isinstance(node, Binary) and node.operator == "/" and divides:
            return node.left / (node.right * factor)
        return node / factor if divides else node * factor


def conversion(reading: Reading, sides: Sequence[Expr], target: Scale | None) -> Conversion:
    """Operands of one dimension share a unit. With no `target`, the sides need only agree."""
    fixed, groups = _grouped(reading, names_in(*sides))
    options = [_options(reading, group) for group in groups]
    in_si = tuple(reading.scale(group[0]).si or "°" for group in groups)
    found: list[tuple[float, Conversion]] = []
    for picked in (*islice(product(*options), _MOST_TRIED), in_si):
        chosen = {name: unit for group, unit in zip(groups, picked, strict=True) for name in group}
        sizes = {name: reading.scale(name, unit).size for name, unit in chosen.items()}
        in_radians = {name: 1.0 for name, unit in chosen.items() if unit == "°"}
        if not (size := _Sizes(reading, sizes | in_radians).common(sides)):
            continue
        factor = size / target.size if target else 1
        factor = 1 if _are_equal(factor, 1) else factor
        ratios = {name: sizes[name] / reading.scale(name).size for name in chosen}
        cost = sum(_cost(reading, group, ratios) for group in groups)
        if factor != 1:  # 0,7355 is known by sight, and 3.600 times that is not
            cost += _FACTOR_COST + (not _is_round(factor)) * (1 if _digits(size) == 1 else 2.5)
        if target and target.is_number and "graus" not in picked and not _are_equal(size, 1):
            cost += _FACTOR_COST  # the 100 of a percentage would be hidden in the operands
        cost += _TIE * sum(not _are_equal(each, 1) for each in sizes.values())
        kept = (n for n in chosen if _are_equal(ratios[n], 1) and reading.units[n] != "°")
        own = {name: reading.units[name] for name in kept}
        found.append((round(cost, 6), Conversion(fixed | chosen | own, factor)))
    return min(found, key=lambda each: each[0])[1]


def as_a_number(unit: str) -> str:
    """The unit that a dimensionless operand is worked in. Degrees evaluate as radians."""
    if unit in compounds.ANGLES or unit in compounds.COUNTS:
        return unit
    return "m/m" if units.kind_of(unit) == "declividade" else ""


def _grouped(reading: Reading, names: Sequence[str]) -> tuple[dict[str, str], list[list[str]]]:
    fixed, groups = {}, list[list[str]]()
    for name in names:
        scale, unit = reading.scale(name), reading.units[name]
        if scale.is_number and unit != "°":
            fixed[name] = unit if name in reading.counted else as_a_number(unit)
        elif alike := next((g for g in groups if reading.scale(g[0]).is_like(scale)), None):
            alike.append(name)
        else:
            groups.append([name])
    return fixed, groups


def _options(reading: Reading, group: Sequence[str]) -> list[str]:
    scale = reading.scale(group[0])
    if scale.is_number:  # angles, which are radians unless they are only added and scaled
        return ["°", "graus"]
    own = [reading.units[name] for name in group]
    kin = (each for unit in (*own, scale.si) for each in units.alike(unit) if each not in _UNUSUAL)

    def fits(unit: str) -> bool:
        return all(reading.scale(name, unit).is_like(scale) for name in group)

    return list(filter(fits, dict.fromkeys((*own, scale.si, *kin))))


def _cost(reading: Reading, group: Sequence[str], ratios: Mapping[str, float]) -> float:
    """To a reviewer, of operands so converted: 9,81 kN/m³ is hard to see in 1.000,34."""
    converted = [name for name in group if not _are_equal(ratios[name], 1)]
    are_plain = all(_is_round(ratios[name]) or name in reading.pressures for name in converted)
    return len(converted) / len(group) + 1.5 * (not are_plain)


def _is_round(factor: float) -> bool:
    return min(_digits(factor), _digits(1 / factor)) <= 3


def _digits(number: float) -> int:
    return len(f"{number:.11e}".partition("e")[0].replace(".", "").rstrip("0"))


def _are_equal(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-12)


@dataclass(frozen=True)
class _Sizes:
    """The size of the unit that each part comes out in; zero where its terms are in several."""

    reading: Reading
    sizes: Mapping[str, float]

    def of(self, node: Expr) -> float:
        try:
            size = self._of(node)
        except ArithmeticError:
            return 0
        return size if math.isfinite(size) else 0

    def _of(self, node: Expr) -> float:
        match node:
            case Argument():
                return self.sizes.get(node.name, 1)
            case Binary(operator="×"):
                return self.of(node.left) * self.of(node.right)
            case Binary(operator="/"):
                return self.of(node.left) / self.of(node.right)
            case Binary(operator="^") if (exponent := self.reading.exponent(node)) is not None:
                return (base := self.of(node.left)) and math.pow(base, exponent)
            case Call(function="√"):
                return math.sqrt(self.of(node.arguments[0]))
            case Negative() | Binary(operator="+" | "−") | Call(function="abs" | "máx" | "mín"):
                return self.common(node.children())
        return float(all(_are_equal(size, 1) for size in self._each(node.children())))

    def common(self, nodes: Sequence[Expr]) -> float:
        first, *rest = [*self._each(nodes)] or [1]
        return first if all(_are_equal(first, each) for each in rest) else 0

    def _each(self, nodes: Sequence[Expr]) -> Iterator[float]:
        return (self.of(each) for each in nodes if not self.reading.phrase.is_zero(each))
