"""The keys that turn a demand into the flow of a main or a channel."""

from memorial.formulas.sources import ADOPTED
from memorial.spec.links import Linked
from memorial.spec.section import measure
from memorial.trace import Datum, Quantity


class SupplyKeys(Linked):
    is_conduit = True

    hours: Datum = measure(
        "funcionamento",
        Quantity("t", "Tempo de funcionamento diário", "h"),
        ("24", ADOPTED),
        at_least=0.5,
        at_most=24,
        bare=True,
    )
    allowance: Datum | None = measure(
        "acrescimo",
        Quantity("a", "Acréscimo para consumo do tratamento", "%", id="acrescimo"),
        at_least=0,
        at_most=90,
    )
