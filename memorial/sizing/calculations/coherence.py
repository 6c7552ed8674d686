"""Whether a formula's dimensions agree, and what it comes out in."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from memorial.problems import InputError
from memorial.sizing.calculations.failures import evaluated
from memorial.spec.calculations.phrase import Phrase, names_in
from memorial.trace import compounds, units
from memorial.trace.dimensions import Scale, scale_of
from memorial.trace.expr import Argument, Binary, Call, Expr, Negative

_KEEP_THE_UNIT = ("abs", "máx", "mín")
_MOST_IN_MCA = 6
_USUAL = {
    **{"Pa": "kPa", "W": "kW", "N": "kN", "N/m³": "kN/m³", "J": "kN·m"},
    **{"m³/s": "L/s", "m³/hab·s": "L/hab·dia"},
}
_AS_A_HEAD = "Se o comprimento é uma altura de água, dê-o em mca."
_GIVE_UNITS = "Escreva a unidade junto de cada número do passo, ou em «unidade»."
UNIT_KEY = "«unidade» pede"
EMPIRICAL = "Se a fórmula é empírica, diga em «unidades» a unidade de cada operando."


@dataclass(frozen=True)
class Reading:
    """The operands' units, by name. `mca` is a height, but for those taken as `pressures`.

    In a sum with such heads, pressures may be `heights` too.
    A number of years that is an exponent, as in (1 + i)^n, is `counted`.
    """

    phrase: Phrase
    units: Mapping[str, str]
    pressures: frozenset[str] = frozenset()
    heights: frozenset[str] = frozenset()
    counted: frozenset[str] = frozenset()

    def scale(self, name: str, unit: str | None = None) -> Scale:
        """In its own unit, or in another."""
        if name in self.counted:
            return scale_of("")
        if name in self.heights and unit is None:
            return Scale(units.factor(self.units[name], "mca"), scale_of("m").dimension)
        own = self.units[name] if unit is None else unit
        return scale_of(own, as_height=name not in self.pressures)

    def of(self, node: Expr) -> Scale:
        """Refuses a part that has no meaning. A sum has the size of its first term."""
        match node:
            case Argument():
                return self.scale(node.name)
            case Negative():
                return self.of(node.operand)
            case Binary(operator="+" | "−"):
                return self.common(node.children(), "somar" if node.operator == "+" else "subtrair")
            case Binary(operator="×"):
                return self.of(node.left) * self.of(node.right)
            case Binary(operator="/"):
                return self.of(node.left) / self.of(node.right)
            case Binary():
                return self._power(node)
            case Call(function="√"):
                return self.of(node.arguments[0]) ** 0.5
            case Call() if node.function in _KEEP_THE_UNIT:
                return self.common(node.arguments, "comparar")
            case Call():
                self._need_a_number(node.arguments[0], f"o argumento de {node.function}")
        return scale_of("")

    def common(self, nodes: Sequence[Expr], verb: str) -> Scale:
        first, *rest = [each for each in nodes if not self.phrase.is_zero(each)] or nodes
        scale = self.of(first)
        for other in rest:
            if not scale.is_like(self.of(other)):
                sides = f"{self.described(first)}, e {self.described(other)}"
                is_a_head = {scale.kind, self.of(other).kind} == {"comprimento", "pressão"}
                usual = _AS_A_HEAD if is_a_head else "As grandezas são diferentes."
                advice = self.advice(first, other) or _lacking(scale, self.of(other)) or usual
                raise self.phrase.refuse(other, f"não se pode {verb} {sides}. {advice}")
        return scale

    def exponent(self, node: Binary) -> float | None:
        """None for one that is not made of numbers alone."""
        names = names_in(node.right)
        if not all(name in self.phrase.literals for name in names):
            return None
        literals = {name: self.phrase.literals[name] for name in names}
        figures = {n: float(each.number) * self.scale(n).size for n, each in literals.items()}
        return evaluated(self.phrase, node.right, figures, as_exponent=True)

    def _power(self, node: Binary) -> Scale:
        base = self.of(node.left)
        self._need_a_number(node.right, "um expoente")
        if (exponent := self.exponent(node)) is not None:
            return base**exponent
        self._need_a_number(node.left, "a base de um expoente que varia")
        return scale_of("")

    def _need_a_number(self, node: Expr, role: str) -> None:
        if not self.of(node).is_number:
            message = f"{role} não pode ter unidade, e aqui é {self.described(node)}."
            periods = " Para contar períodos, divida, como em n / 1 ano." * (
                self.of(node).kind == "tempo"
            )
            raise self.phrase.refuse(node, f"{message}{periods} {EMPIRICAL}")

    def unit_of(self, node: Expr) -> str:
        """An operand's, if one has the dimension; else a usual one."""
        scale = self.of(node)
        if scale.is_number:
            return self._number_unit(node)
        names = sorted(names_in(node), key=self.phrase.literals.__contains__)
        alike = (name for name in names if self.scale(name).is_like(scale))
        own = ("mca" if name in self.heights else self.units[name] for name in alike)
        return next(own, None) or _USUAL.get(scale.si, scale.si)

    def _number_unit(self, node: Expr) -> str:
        """Twice an angle is an angle, and a sum of percentages is one."""
        if isinstance(node, Argument):
            return "" if node.name in self.counted else self.units[node.name]
        parts = [each for each in node.children() if not self.phrase.is_zero(each)]
        if not parts or not all(self.of(each).is_number for each in parts):
            return ""
        found = list(map(self._number_unit, parts))
        match node:
            case Binary(operator="×"):
                return "" if all(found) else "".join(found)
            case Binary(operator="/"):
                return "" if found[-1] else found[0]
            case Binary(operator="^"):
                return ""
            case Call() if node.function not in _KEEP_THE_UNIT:
                return ""
        return found[0] if len(set(found)) == 1 else ""

    def described(self, node: Expr) -> str:
        """`«Qb», em m³/h (vazão)`."""
        return f"{self.phrase.quoted(node)}, {in_words(self.unit_of(node), self.of(node))}"

    def advice(self, *nodes: Expr) -> str:
        """On what is the likely cause."""
        names, literals = names_in(*nodes), self.phrase.literals
        for name, literal in ((n, literals[n]) for n in names if n in literals):
            if symbols := [n for n, _ in compounds.factors_of(literal.unit) if n in self.units]:
                told = f"«{name}» foi lido como um número com a sua unidade"
                return (
                    f"{told}; se «{symbols[0]}» é o símbolo, ponha antes dele um sinal e espaços."
                )
        if not all(self.of(each).is_whole for each in nodes):
            return f"Escreva exatos os expoentes, como (1/3). {EMPIRICAL}"
        if any((bare := self.phrase.literal(each)) and not bare.unit for each in nodes):
            return "Escreva a unidade depois do número."
        return ""


def in_words(unit: str, scale: Scale | None = None) -> str:
    if not unit:
        return "sem unidade"
    kind = units.kind_of(unit) or (scale or scale_of(unit)).kind
    return f"em {unit} ({kind})" if kind not in ("", "número") else f"em {unit}"


def coherent(
    phrase: Phrase,
    sides: Sequence[Expr],
    operands: Mapping[str, str],
    wanted: str | None = None,
    asker: str = UNIT_KEY,
) -> Reading:
    """The first reading in which the sides agree, with each other and with the `wanted` unit.

    Where none is wanted, one that gives a quantity with a name comes first.
    """
    verb = "igualar" if "=" in phrase.relations else "comparar"
    refusals, agreeing = list[InputError](), list[tuple[Reading, Scale]]()
    for reading in _readings(phrase, sides, operands, wanted):
        try:
            scale = reading.common(sides, verb)
        except InputError as error:
            refusals.append(error)
            continue
        is_named = scale.kind not in ("", "volume")  # a head on an area is a thrust
        fits = is_named if wanted is None else target_of(scale, wanted)
        if fits or phrase.is_zero(sides[0]):
            return reading
        agreeing.append((reading, scale))
    if not agreeing:
        raise refusals[0]
    if wanted is None:
        return agreeing[0][0]
    raise _other_unit(*agreeing[0], sides[0], wanted, asker)


def _other_unit(reading: Reading, scale: Scale, side: Expr, wanted: str, asker: str) -> InputError:
    subject, advice = "o resultado sai", reading.advice(side)
    advice = advice or _lacking(scale, scale_of(wanted))
    if asker == UNIT_KEY:
        advice = advice or f"Confira a fórmula, e se a algum número falta a unidade. {EMPIRICAL}"
    elif not side.children():
        subject, advice = "este valor está", advice or _GIVE_UNITS * (not wanted)
    has = in_words(reading.unit_of(side), scale)
    message = f"{subject} {has}, e {asker} um valor {in_words(wanted)}. {advice}"
    return reading.phrase.refuse(side, message.strip())


def _lacking(one: Scale, other: Scale) -> str:
    """Advice, where two sides differ by what habit leaves out."""
    ratios = one / other, other / one
    if any(each.is_like(scale_of("m/s²")) for each in ratios):
        return "Se um valor em kg ou t é um peso, escreva kgf ou tf."
    if any(each.is_like(scale_of("s")) for each in ratios) and not (one.kind and other.kind):
        return "Falta ou sobra um tempo. Para um período, multiplique ou divida por 1 ano ou 1 dia."
    return ""


def target_of(result: Scale, unit: str) -> Scale | None:
    """The unit's scale, if a result can be given in it."""
    scales = (scale_of(unit, as_height=as_height) for as_height in (True, False))
    return next((each for each in scales if each.is_like(result)), None)


def _readings(
    phrase: Phrase, sides: Sequence[Expr], operands: Mapping[str, str], wanted: str | None
) -> Iterator[Reading]:
    powers = (
        n for side in sides for n in side.walk() if isinstance(n, Binary) and n.operator == "^"
    )
    years = frozenset(n for power in powers for n in names_in(power.right) if operands[n] == "anos")
    in_mca = [name for name in names_in(*sides) if "mca" in operands[name]]
    mixed = range(1, len(in_mca)) if len(in_mca) <= _MOST_IN_MCA else ()
    for count in dict.fromkeys((0, len(in_mca), *mixed)):
        for pressures in map(frozenset, combinations(in_mca, count)):
            for counted in dict.fromkeys((frozenset[str](), years)):
                yield Reading(phrase, operands, pressures, counted=counted)
    if in_mca or wanted == "mca":
        stresses = (n for n in names_in(*sides) if units.kind_of(operands[n]) == "pressão")
        yield Reading(
            phrase, operands, heights=frozenset(stresses) - _in_products(sides) - {*in_mca}
        )


def _in_products(sides: Sequence[Expr]) -> set[str]:
    """The names that are more than terms of a sum, where only a pressure would make sense."""
    nodes = (node for side in sides for node in side.walk() if isinstance(node, Binary))
    return {name for node in nodes if node.operator not in "+−" for name in names_in(node)}
