"""Numbers as they are printed: rounded in decimal, half to even (NBR 5891), in pt-BR."""

from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, Context, Decimal
from functools import cache, lru_cache

from babel import Locale
from babel.numbers import NumberPattern, parse_pattern

MINUS = "−"
_CONTEXT = Context(prec=400, rounding=ROUND_HALF_EVEN)
_SMALLEST_POSITIONAL = Decimal("0.0001")
NOISE = 1e-11


@dataclass(frozen=True, slots=True)
class Precision:
    """Print `decimals` places, and more where a small value needs them to show `significant`."""

    decimals: int = 2
    significant: int = 3
    grouped: bool = True

    def places(self, number: float) -> int:
        if not self.significant or abs(number) < NOISE:
            return self.decimals
        magnitude = int(f"{number:.{self.significant - 1}e}".partition("e")[2])
        return max(self.decimals, self.significant - 1 - magnitude)


#: Levels and pressures are differences: near zero, further digits would be noise.
CENTIMETRES = Precision(2, 0)
WHOLE = Precision(0, 0)
YEAR = Precision(0, 0, grouped=False)


@dataclass(frozen=True, slots=True)
class Rounding:
    """For a result that is itself a round figure, as a sum of money is, and not only printed so."""

    places: int
    truncates: bool = False

    def of(self, number: float) -> float:
        mode = ROUND_DOWN if self.truncates else ROUND_HALF_EVEN
        return float(exact(number).quantize(Decimal(1).scaleb(-self.places), mode, _CONTEXT))


class Ungrouped(Decimal):
    """A figure written without the thousands point, as a calendar year is."""


def exact(number: float) -> Decimal:
    """The decimal that a float stands for, without binary noise and without trailing zeros."""
    return Decimal(f"{number:.15g}")


def rounded(number: float, places: int) -> Decimal:
    return exact(number).quantize(Decimal(1).scaleb(-places), context=_CONTEXT)


def places_of(number: Decimal) -> int:
    return max(0, -int(number.as_tuple().exponent))


def spell(number: Decimal) -> str:
    """`1.803,40`, with every digit that the decimal holds; a very small one as `1,01 × 10^(−6)`."""
    digits, power = mantissa(number)
    return digits if power is None else f"{digits} × 10^({power})"


def mantissa(number: Decimal) -> tuple[str, str | None]:
    """The printed digits, and the power of ten if the number is too small to go without."""
    if isinstance(number, Ungrouped):
        return str(number), None
    if 0 < abs(number) < _SMALLEST_POSITIONAL:
        power = number.adjusted()
        return _positional(str(number.scaleb(-power))), f"{MINUS}{-power}"
    return _positional(str(number)), None


def plain(number: float, places: int | None = None) -> str:
    """A bare figure for a message or an axis: to `places`, or else with the digits it has."""
    return spell(exact(number) if places is None else rounded(number, places))


def in_stations(metres: float, station: float) -> str:
    """`20+7,50`: a distance, spelled in stations of this length."""
    whole, rest = divmod(rounded(metres, 2), exact(station))
    return f"{whole:f}+{plain(float(rest), 2)}" if rest else f"{whole:f}"


def is_figure(symbol: str) -> bool:
    """A number that the engineer typed in a formula, such as `0,30 m`, is its own symbol."""
    return symbol[:1].isdigit()


def with_unit(text: str, unit: str) -> str:
    return text + unit if unit in ("", "°") else f"{text} {unit}"


@lru_cache(maxsize=1 << 16)
def _positional(digits: str) -> str:
    number = Decimal(digits)
    if number.adjusted() + places_of(number) >= 27:  # beyond what Babel's decimal context holds
        return f"{_positional(f'{number.scaleb(-number.adjusted()):.6f}')} × 10^{number.adjusted()}"
    text: str = _pattern(places_of(number)).apply(abs(number), _locale())
    return MINUS + text if number < 0 else text


@cache
def _pattern(places: int) -> NumberPattern:
    return parse_pattern("#,##0" + ("." + "0" * places if places else ""))


@cache
def _locale() -> Locale:
    return Locale("pt", "BR")
