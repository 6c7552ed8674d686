"""Writing the model in EPANET's input format."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count

from memorial.render.epanet.model import Element, Model, Pipe, Pump, Valve

_LONGEST_ID = 31  # bytes
_TITLE_WIDTH = 79
_FORBIDDEN = re.compile(r'[\s;"]|^\[')
_Row = tuple[Sequence[str | float], str]


def inp_text(model: Model, title: str) -> str:
    return "".join(f"{line.rstrip()}\r\n" for line in _lines(model, title))


def _lines(model: Model, title: str) -> Iterator[str]:
    ids = _ids(model.nodes) | _ids(model.links) | _ids(model.curves)

    def row(element: Element, *cells: Element | str | float) -> _Row:
        was = f"{element.name} ({element.unit})" if ids[element] != element.name else ""
        comment = ", ".join(filter(None, (was if element.is_typed else "", element.comment)))
        return [ids[c] if isinstance(c, Element) else c for c in (element, *cells)], comment

    yield "[TITLE]"
    yield _plain(f"Memorial: {title}")[:_TITLE_WIDTH]
    yield _plain("Redes e adutoras em sistemas separados, cada um com a sua vazão de projeto.")
    if model.has_equivalents:
        yield _plain("Há tubos com o C equivalente ao da fórmula do memorial: veja os comentários.")
    for unit, *paragraphs in model.notes:
        yield from ("", f"; {_plain(unit)[:_TITLE_WIDTH]}")
        for paragraph in paragraphs:
            yield from (f";   {line}" for line in textwrap.wrap(_plain(paragraph), _TITLE_WIDTH))

    yield from _section(
        "JUNCTIONS",
        "ID Cota(m) Demanda(L/s)",
        (row(n, n.level, n.demand) for n in model.nodes if not n.is_reservoir),
    )
    yield from _section(
        "RESERVOIRS", "ID Carga(m)", (row(n, n.level) for n in model.nodes if n.is_reservoir)
    )
    yield from _section(
        "PIPES",
        "ID Montante Jusante L(m) DI(mm) Rugosidade K",
        (
            row(p, p.start, p.end, p.length, p.bore, p.coefficient, p.minor)
            for p in model.links
            if isinstance(p, Pipe)
        ),
    )
    yield from _section(
        "PUMPS",
        "ID Montante Jusante Curva",
        (row(p, p.start, p.end, "HEAD", p.curve) for p in model.links if isinstance(p, Pump)),
    )
    yield from _section(
        "VALVES",
        "ID Montante Jusante DI(mm) Tipo Ajuste K",
        (
            row(v, v.start, v.end, v.bore, v.kind, v.setting, 0)
            for v in model.links
            if isinstance(v, Valve)
        ),
    )
    yield from ("", "[CURVES]")
    for curve in model.curves:
        yield f";PUMP: {_plain(curve.comment)}"
        yield from (_cells([ids[curve], *point]) for point in curve.points)
    yield from ("", "[OPTIONS]", "UNITS LPS", f"HEADLOSS {model.headloss.keyword}")
    if model.headloss.viscosity:
        yield f"VISCOSITY {model.headloss.viscosity:.6f}"
    yield from ("ACCURACY 0.0001", "TRIALS 200", "", "[TIMES]", "DURATION 0")
    yield from ("", "[REPORT]", "NODES ALL", "LINKS ALL")
    yield from _section("COORDINATES", "ID X Y", (([ids[n], *n.position], "") for n in model.nodes))
    yield from ("", "[END]")


def _section(name: str, heads: str, rows: Iterable[_Row]) -> Iterator[str]:
    yield from ("", f"[{name}]", _cells(f";{heads}".split()))
    for cells, comment in rows:
        yield _cells(cells) + (f" ;{_plain(comment)[:_TITLE_WIDTH]}" if comment else "")


def _cells(cells: Iterable[str | float]) -> str:
    texts = (c if isinstance(c, str) else f"{c:.9f}".rstrip("0").rstrip(".") for c in cells)
    return " ".join(f"{text:<15}" for text in texts)


def _plain(text: str) -> str:
    """One line without accents: EPANET reads its file in whichever code page Windows has."""
    letters = unicodedata.normalize("NFKD", " ".join(text.replace("–", "-").split()))
    return letters.encode("ascii", "ignore").decode()


def _ids(elements: Sequence[Element]) -> dict[Element, str]:
    """Each one's name where EPANET allows it and it is free; else the nearest that is."""
    ids: dict[Element, str] = {}
    taken: set[str] = set()
    serials = count(2)
    for element in sorted(elements, key=lambda e: (not e.is_typed, _allowed(e.name) != e.name)):
        options = chain(
            (_allowed(element.name), _allowed(f"{element.unit}.{element.name}")),
            (_allowed(element.name, f"~{serial}") for serial in serials),
        )
        ids[element] = next(id for id in options if id.casefold() not in taken)
        taken.add(ids[element].casefold())
    return ids


def _allowed(name: str, suffix: str = "") -> str:
    whole = _FORBIDDEN.sub("_", name).encode()
    return whole[: _LONGEST_ID - len(suffix)].decode(errors="ignore") + suffix
