"""The one loss formula that an EPANET file may have, and each pipe's coefficient in it."""

from collections.abc import Sequence
from dataclasses import dataclass

from memorial.formulas.friction import hazen_williams_epanet
from memorial.sizing.friction import Friction
from memorial.sizing.unit import Horizon
from memorial.spec.friction import Law
from memorial.trace import Value

_KEYWORDS = {Law.HAZEN_WILLIAMS_EPANET: "H-W", Law.SWAMEE_JAIN: "D-W", Law.MANNING: "C-M"}
_FLOW_EXPONENT = 1.852
#: EPANET takes the viscosity as a multiple of this one, 1,1·10⁻⁵ ft²/s, in m²/s.
_WATER = 1.1e-5 * 0.3048**2
#: EPANET refuses a roughness of zero.
_SMOOTH = 1e-6  # mm
_DIFFERENCES = {
    Law.SWAMEE_JAIN: "O EPANET usa g = 9,815 m/s2 e interpola f entre Re 2.000 e 4.000.",
    Law.MANNING: "O EPANET arredonda as constantes de Manning, e perde cerca de 0,6 % menos.",
}


@dataclass(frozen=True)
class Headloss:
    law: Law
    viscosity: float | None = None  # relative to EPANET's

    @property
    def keyword(self) -> str:
        return _KEYWORDS[self.law]

    def coefficient(
        self, friction: Friction, horizon: Horizon, Q: Value, D: Value, J: Value
    ) -> float:
        """The pipe's own, or else the C with which it loses `J` at `Q`."""
        if friction.law is not self.law:
            figures = {"Q": (Q.to("m³/s"),), "C": (1.0,), "D": (D.to("m"),)}
            ratio = hazen_williams_epanet.expression.evaluate(figures) / J.to("m/m")
            return float(ratio ** (1 / _FLOW_EXPONENT))
        own = friction.coefficients[horizon]
        if self.law is Law.SWAMEE_JAIN:
            return max(own.to("mm"), _SMOOTH)
        return 1 / own.value if self.law is Law.MANNING else own.value

    def note(self, law: Law) -> str:
        """What a reviewer must know of a unit that was sized by `law`."""
        if law is self.law:
            return f"Fórmula: {law.value}. {_DIFFERENCES.get(law, '')}"
        why = "não cabe com as outras num só arquivo" if law in _KEYWORDS else "o EPANET não tem"
        return (
            f"Fórmula: {law.value}, que {why}. Cada tubo leva o C equivalente de Hazen-Williams, "
            "que dá a perda do memorial na vazão de projeto, e só nela."
        )


def choose_headloss(frictions: Sequence[Friction]) -> Headloss:
    """The project's formula if it has only one and EPANET has it too; else Hazen-Williams."""
    kinds = {(each.law, each.viscosity and each.viscosity.to("m²/s")) for each in frictions}
    law, viscosity = next(iter(kinds))
    if len(kinds) > 1 or law not in _KEYWORDS:
        return Headloss(Law.HAZEN_WILLIAMS_EPANET)
    return Headloss(law, viscosity / _WATER if viscosity else None)
