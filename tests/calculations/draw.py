"""Random formulas with units, each with its value in the SI, worked out here by Python alone."""

import math
from dataclasses import dataclass

#: Exponents of length and time, and then each unit's size in the SI.
NUMBER, LENGTH, TIME, AREA, VOLUME, FLOW = (0, 0), (1, 0), (0, 1), (2, 0), (3, 0), (3, -1)
SIZES = {
    NUMBER: {"": 1},
    LENGTH: {"m": 1, "cm": 0.01, "mm": 0.001},
    TIME: {"s": 1, "min": 60, "h": 3600},
    AREA: {"m²": 1, "cm²": 1e-4},
    VOLUME: {"m³": 1, "L": 0.001},
    FLOW: {"m³/s": 1, "L/s": 0.001, "m³/h": 1 / 3600},
}
DATA = {
    "a": ("1,7", "", 1.7, NUMBER),
    "k_2": ("−0,45", "", -0.45, NUMBER),
    "eta": ("65", "%", 0.65, NUMBER),
    "La": ("2,35", "m", 2.35, LENGTH),
    "Di": ("77,2", "mm", 0.0772, LENGTH),
    "Ta": ("12", "min", 720, TIME),
    "Aa": ("0,8", "m²", 0.8, AREA),
    "Va": ("450", "L", 0.45, VOLUME),
    "Qa": ("6,15", "m³/h", 6.15 / 3600, FLOW),
}
STEPS = "".join(f"- dado: {name} = {each[0]} {each[1]}\n" for name, each in DATA.items())
SUM, PRODUCT, SIGNED, POWER, ATOM = range(5)
_FUNCTIONS = {
    "log": math.log10,
    "ln": math.log,
    "exp": math.exp,
    "sen": math.sin,
    "cos": math.cos,
    "tg": math.tan,
    "asen": math.asin,
    "acos": math.acos,
    "atg": math.atan,
}


@dataclass(frozen=True)
class Drawn:
    text: str
    value: float
    binding: int = ATOM

    def at_least(self, binding):
        """With parentheses only where the rules of precedence need them."""
        return self.text if self.binding >= binding else f"({self.text})"


def formula(random, depth=4):
    """Its text, its unit, and its value in that unit."""
    while True:
        dimension = random.choice(list(SIZES))
        try:
            drawn = _drawn(random, dimension, depth)
        except (ArithmeticError, ValueError):
            continue
        unit, size = random.choice(list(SIZES[dimension].items()))
        if 1e-6 < abs(drawn.value / size) < 1e9 and drawn.text.strip("−-π()"):
            return drawn.text, unit, drawn.value / size


def _drawn(random, dimension, depth):
    if not depth or random.random() < 0.15:
        return _leaf(random, dimension)
    makers = [_sum, _product, _product, _quotient, _negative, _pick, _root]
    makers += [_power, _power, _function] * (dimension == NUMBER) + [_square] * (dimension == AREA)
    drawn = random.choice(makers)(random, dimension, depth - 1)
    if not 1e-7 < abs(drawn.value) < 1e7:
        raise ArithmeticError
    return drawn


def _leaf(random, dimension):
    if dimension == NUMBER and random.random() < 0.2:
        degrees = random.randrange(5, 80)
        return random.choice(
            [Drawn("π", math.pi), Drawn(f"sen({degrees}°)", math.sin(math.radians(degrees)))]
        )
    if random.random() < 0.6:
        name = random.choice([name for name, each in DATA.items() if each[3] == dimension])
        return Drawn(name, DATA[name][2])
    digits = random.choice(["2", "3", "0,7", "1,25", "4,30", "0,35"])
    unit, size = random.choice(list(SIZES[dimension].items()))
    number = float(digits.replace(",", ".")) * size
    return Drawn(f"{digits} {unit}".strip(), number, POWER if unit else ATOM)


def _sum(random, dimension, depth):
    left, right = (_drawn(random, dimension, depth) for _ in "lr")
    sign = random.choice("+-−")
    value = left.value + right.value if sign == "+" else left.value - right.value
    if abs(value) < 1e-3 * abs(left.value):
        raise ArithmeticError
    return Drawn(f"{left.text} {sign} {right.at_least(PRODUCT)}", value, SUM)


def _parts(random, dimension, sign):
    pairs = [(a, b) for a in SIZES for b in SIZES]
    return random.choice(
        [(a, b) for a, b in pairs if (a[0] + sign * b[0], a[1] + sign * b[1]) == dimension]
    )


def _product(random, dimension, depth):
    left, right = (_drawn(random, each, depth) for each in _parts(random, dimension, 1))
    text = f"{left.at_least(PRODUCT)} {random.choice('*×·')} {right.at_least(SIGNED)}"
    return Drawn(text, left.value * right.value, PRODUCT)


def _quotient(random, dimension, depth):
    left, right = (_drawn(random, each, depth) for each in _parts(random, dimension, -1))
    text = f"{left.at_least(PRODUCT)} / {right.at_least(SIGNED)}"
    return Drawn(text, left.value / right.value, PRODUCT)


def _negative(random, dimension, depth):
    inner = _drawn(random, dimension, depth)
    return Drawn(random.choice("-−") + inner.at_least(POWER), -inner.value, SIGNED)


def _power(random, dimension, depth):
    base, exponent = (_drawn(random, NUMBER, depth) for _ in "be")
    if abs(exponent.value) > 20 or base.value < 0:
        raise ArithmeticError
    text = f"{base.at_least(ATOM)}^{exponent.at_least(SIGNED)}"
    return Drawn(text, math.pow(base.value, exponent.value), POWER)


def _square(random, dimension, depth):
    base = _drawn(random, LENGTH, depth)
    return Drawn(base.at_least(ATOM) + random.choice(["²", "^2"]), base.value**2, POWER)


def _root(random, dimension, depth):
    if dimension not in (NUMBER, LENGTH):
        return _leaf(random, dimension)
    inner = _drawn(random, AREA if dimension == LENGTH else NUMBER, depth)
    return Drawn(f"{random.choice(['raiz', '√'])}({inner.text})", math.sqrt(inner.value))


def _pick(random, dimension, depth):
    first, second = (_drawn(random, dimension, depth) for _ in "fs")
    name, pick = random.choice([("máx", max), ("min", min), ("abs", None)])
    if dimension == NUMBER and "eta" in first.text + second.text:
        raise ArithmeticError  # beside a percentage, a bare number is refused
    if pick is None:
        return Drawn(f"abs({first.text})", abs(first.value))
    return Drawn(f"{name}({first.text}; {second.text})", pick(first.value, second.value))


def _function(random, dimension, depth):
    name, inner = random.choice(list(_FUNCTIONS)), _drawn(random, NUMBER, depth)
    if abs(inner.value) > 6 or abs(abs(inner.value) - 1) < 1e-6:
        raise ArithmeticError
    return Drawn(f"{name}({inner.text})", _FUNCTIONS[name](inner.value))
