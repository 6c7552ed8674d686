"""From the name that the engineer gives a fitting to the item that is bought."""

from memorial.catalog.fittings import find_fitting
from memorial.problems import Location
from memorial.sizing.materials import items
from memorial.sizing.materials.items import Item
from memorial.sizing.pipes import LaidPipe
from memorial.spec.anchors import PieceReader, Shape
from memorial.spec.figures import Unreadable
from memorial.spec.materials import item_key
from memorial.spec.nodes import Scalar

REDUCER = "reducao"
#: They lose head, but there is nothing to buy.
_NOT_PIECES = ("entrada", "saida", "canalizacao", "perda", "perdas")
_VALVES = ("valvula", "registro", "comporta", "ventosa")
_STOPPING = ("", "gaveta", "borboleta", "parada", "bloqueio", "manobra")


def is_bought(name: str) -> bool:
    return _words(name)[0] not in _NOT_PIECES


def piece(name: str, laid: LaidPipe) -> Item:
    """A tee is one piece whichever way the water goes through it."""
    known = find_fitting(name)
    name = known[0] if known else name
    first, second = _words(name)
    if first in _VALVES:
        return items.valve(name, laid)
    if family(name) == "te" and (known or not second):
        return items.fitting("Tê", laid, laid)
    return items.fitting(name, laid)


def family(name: str) -> str:
    """What tells whether two pieces, named in different places of the spec, may be the same."""
    first, second = _words(name)
    if first in ("valvula", "registro"):
        return "registro" if second in _STOPPING or first == "registro" else f"valvula {second}"
    try:
        read = PieceReader().parse(Scalar(name, Location("")))
    except Unreadable:
        return first
    if read.angle:
        return f"curva {read.angle.value:g}"
    return REDUCER if read.shape is Shape.REDUCER else "te" if first == "t" else first


def _words(name: str) -> list[str]:
    return [*item_key(name).split("_"), ""][:2]
