"""The `remanso` of a channel: the weirs, falls and gates that its backwater curves start from."""

from collections.abc import Iterator
from enum import StrEnum
from typing import Any

from memorial.formulas.sources import ADOPTED, USUAL
from memorial.problems import Problem
from memorial.spec.readers import Word
from memorial.spec.section import REQUIRED, Section, key, measure
from memorial.trace import Datum, Quantity


class Device(StrEnum):
    WEIR = "vertedor"
    FALL = "queda"
    GATE = "comporta"


def dimension(name: str, quantity: Quantity, help: str = "", most: float = 30) -> Any:
    return measure(name, quantity, at_least=0.005, at_most=most, bare=True, help=help)


class Control(Section):
    """What fixes the depth at one end: a gate at the start, a weir or a free fall at the end."""

    device: Device = key(
        "controle",
        Word({each.value: each for each in Device}, {"queda livre": Device.FALL}),
        "Vertedor ou queda livre no fim do canal, ou comporta no início",
        REQUIRED,
    )
    depth: Datum | None = dimension(
        "lamina",
        Quantity("y_0", "Lâmina na seção de controle", "m"),
        "Lâmina junto ao vertedor, ou na seção contraída depois da comporta",
    )
    crest_height: Datum | None = dimension(
        "altura_soleira", Quantity("p", "Altura da soleira acima do fundo", "m")
    )
    crest_length: Datum | None = dimension(
        "comprimento_soleira", Quantity("L_s", "Comprimento da soleira", "m"), most=200
    )
    opening: Datum | None = dimension("abertura", Quantity("a", "Abertura da comporta", "m"))
    contraction: Datum = measure(
        "contracao",
        Quantity("C_c", "Coeficiente de contração"),
        ("0.61", USUAL),
        at_least=0.5,
        at_most=1,
    )
    steps: Datum = measure(
        "passos",
        Quantity("N", "Número de passos"),
        ("20", ADOPTED),
        at_least=5,
        at_most=200,
        whole=True,
    )
    tolerance: Datum = measure(
        "tolerancia",
        Quantity("δ", "Tolerância sobre a lâmina normal", "%", id="tolerancia"),
        ("1", ADOPTED),
        at_least=0.1,
        at_most=10,
    )

    def problems(self) -> Iterator[Problem]:
        weir, gate = "crest_height crest_length", "opening contraction"
        if self.device is Device.FALL:
            yield from self.refuses(f"depth {weir} {gate}", "na queda livre a lâmina é a crítica")
        elif self.depth:
            yield from self.refuses(f"{weir} {gate}", "a «lamina» já é informada")
        elif self.device is Device.GATE:
            yield from self.refuses(weir, "o controle é uma comporta")
            yield from self.needs("opening", "informe-a, ou «lamina»")
        else:
            yield from self.refuses(gate, "o controle é um vertedor")
            for field in weir.split():
                yield from self.needs(field, "descreva a soleira, ou informe «lamina»")
