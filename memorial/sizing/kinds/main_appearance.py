"""A main in the diagram of the system: its source, its pumps, its pipe and its end."""

import re
from collections.abc import Sequence

from memorial.problems import fold
from memorial.sizing.appearance import Carriage, Fact, Pictogram, Stop, dated, level_facts
from memorial.sizing.mains.design import SizedMain
from memorial.sizing.unit import label_of
from memorial.spec.survey import BreakKind

#: Of pipes, and of pressure breaks.
_MOST_LISTED = 3
_PLANT = re.compile(r"(eta\d*|(estacao_de_)?tratamento)(?![a-z])")
_BREAKS = {
    BreakKind.CHAMBER: (Pictogram.CHAMBER, "Caixa de quebra, nível"),
    BreakKind.VALVE: (Pictogram.REDUCING_VALVE, "Válvula redutora, piez."),
}


def source_stop(main: SizedMain) -> Stop:
    name, source, station = main.brief.spec.origin, main.brief.ends.source, main.hydraulics.station
    if source is None:
        facts: tuple[Fact, ...] = (("Nível necessário", main.hydraulics.line.source),)
    else:
        facts = level_facts(source, station.levels[-1].level if station else None)
    return Stop(_named(name, Pictogram.WATER), name or "Montante", facts)


def pump_stop(main: SizedMain) -> Stop:
    """At the horizon of the main's flow."""
    horizon, station = main.brief.supply.design, main.hydraulics.station
    head = main.hydraulics.system.duties[horizon].head
    assert head is not None  # a pumped main knows both its levels
    facts = [dated(horizon, "Hmt", head)]
    if station:
        stage = station.stages[horizon]
        count, standby = stage.pumps.count, stage.pumps.standby
        noun = "bomba" if count.value == 1 else "bombas"
        sets = (count, "+", standby) if standby.value else (count, noun)
        facts.append((*sets, "de", stage.power.motor))
    return Stop(Pictogram.PUMP, label_of(station.id) if station else "Recalque", tuple(facts))


def pipeline(main: SizedMain, flow: Fact, *, states_arrival: bool) -> Carriage:
    brief, breaks = main.brief, main.brief.route.breaks
    levels: list[Fact] = [(_BREAKS[each.spec.kind][1], each.level) for each in breaks]
    facts = [
        flow,
        *_pipes(main),
        ("Extensão", brief.layout.length),
        *_few(levels, "e outras quebras de pressão"),
    ]
    if states_arrival and brief.ends.outlet:
        facts.append(("Chegada", brief.ends.outlet))
    fittings = tuple(_BREAKS[each.spec.kind][0] for each in breaks[:_MOST_LISTED])
    name = f"{label_of(main.id)}, água {brief.spec.water.value}"
    return Carriage(name, tuple(facts), fittings=fittings)


def end_stop(main: SizedMain, name: str, pictogram: Pictogram) -> Stop:
    """`pictogram` is what stands there, unless the `name` says that it is a plant."""
    outlet = main.brief.ends.outlet
    fact = ("Chegada", outlet) if outlet else ("Piez. mín.", main.hydraulics.line.arrival.low)
    return Stop(_named(name, pictogram), name, (fact,))


def _named(name: str, otherwise: Pictogram) -> Pictogram:
    return Pictogram.PLANT if _PLANT.match(fold(name)) else otherwise


def _pipes(main: SizedMain) -> Sequence[Fact]:
    """In the order of the flow; if they are too many, those of the greatest lengths."""
    lengths: dict[Fact, float] = {}
    for reach in main.brief.layout.reaches:
        first, *others = (main.hydraulics.system.piping[run].pipe.name for run in reach.runs)
        fact = (first, *(f"+ {name}" for name in others), "em paralelo") if others else (first,)
        lengths[fact] = lengths.get(fact, 0) + reach.length.value
    if len(lengths) <= _MOST_LISTED:
        return list(lengths)
    return _few(sorted(lengths, key=lengths.__getitem__, reverse=True), "e outros tubos")


def _few(facts: Sequence[Fact], others: str) -> Sequence[Fact]:
    return facts if len(facts) <= _MOST_LISTED else [*facts[: _MOST_LISTED - 1], (others,)]
