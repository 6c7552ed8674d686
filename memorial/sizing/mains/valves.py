"""The schedule of air valves, drains and sectioning valves: sited, sized and checked."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from memorial.catalog import works as tables
from memorial.catalog.inches import in_inches, nominals_of
from memorial.formulas import heads, works
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Run
from memorial.sizing.mains.readings import Gauge, Reading
from memorial.sizing.mains.relief import Relief, turning_points
from memorial.sizing.mains.route import Route
from memorial.sizing.mains.siting import Placed, Siting, is_near
from memorial.spec.sizes import inches_of, standing_for
from memorial.spec.survey import BreakKind
from memorial.spec.valves import ValveKind
from memorial.trace import WHOLE, Bands, Datum, Quantity, Sheet, Source, Status, Value

_COUNT = Quantity("n", "Quantidade", precision=WHOLE)
_COUNTED = Source("contagem")
_SPACED = "Posição que divide o intervalo sem passar do espaçamento máximo"
_PINNED = "locada pelo projetista"


@dataclass(frozen=True)
class Valve:
    """One for each pipe: those of parallel pipes share a `tag`, such as V3, D1 or R2."""

    tag: str
    kind: ValveKind
    reason: str
    at: Reading
    run: Run
    size: Value
    inches: str  # the size's name, where it is threaded


@dataclass(frozen=True)
class Tally:
    kind: ValveKind
    size: Value
    inches: str
    count: Value


@dataclass(frozen=True)
class Schedule:
    valves: tuple[Valve, ...]  # from upstream
    tallies: tuple[Tally, ...]
    rules: dict[str, Value]  # the limits that were used, by their field in `ValveKeys`
    turns: dict[Reading, bool]  # whether each is a high point, or else a low one

    @property
    def has_stop_valves(self) -> bool:
        return any(valve.kind is ValveKind.STOP for valve in self.valves)


@dataclass(frozen=True)
class _Line:
    readings: list[Reading]
    relief: Relief
    siting: Siting


def schedule_valves(sheet: Sheet, result: Hydraulics, gauge: Gauge) -> Schedule:
    brief, part = result.system.brief, sheet.part("valvulas")
    spec = brief.spec.valves
    used = ["prominence", "air_spacing", "stop_spacing"] + ["kink"] * spec.is_automatic
    used += ["gentle_spacing", "gentle_rise"] * bool(spec.gentle_spacing)
    rules = {field: part.take(getattr(spec, field)) for field in used}
    pinned = [(each.position(brief.spec.station_length), each.kind) for each in spec.pinned]
    lines = list(_site(result, gauge, pinned))

    typed = {position.value: position for position, _ in pinned}
    sizes = {run: _sizes(run.on(sheet), result, run) for run in brief.layout.runs}
    valves: list[Valve] = []
    numbers = Counter[str]()
    for line in lines:
        places = {reading.x.value: reading for reading in line.readings[:1]}
        for placed in sorted(line.siting.placed, key=lambda each: (each.x, each.side)):
            letter = "V" if placed.kind.is_air else placed.kind.label[0]
            numbers[letter] += 1
            tag = f"{letter}{numbers[letter]}"
            if placed.x not in places:
                here = part.part(tag.lower(), tag)
                places[placed.x] = (
                    gauge.at(here, here.take(typed[placed.x]))
                    if placed.x in typed
                    else gauge.chosen(here, placed.x, _SPACED, rules.values())
                )
            at = places[placed.x]
            for run in at.spot.span.reach.runs:
                size = sizes[run][letter]
                is_threaded = result.system.piping[run].pipe.inches or size.typed.endswith('"')
                inches = in_inches(size.value) if is_threaded else ""
                valves.append(Valve(tag, placed.kind, placed.reason, at, run, size, inches))
    _check_gaps(part, lines, valves, rules)
    _check_turns(part, brief.route, lines, rules["prominence"])
    turns = {
        reading: turn.is_high
        for line in lines
        for turn in line.relief.turns
        if line.relief.start < turn.x < line.relief.end
        and (not turn.is_high or turn.x in line.siting.highs)
        and (reading := gauge.surveyed(turn.x))
    }
    return Schedule(tuple(valves), _tally(part, valves), rules, turns)


def _site(
    result: Hydraulics, gauge: Gauge, pinned: Sequence[tuple[Datum, ValveKind]]
) -> Iterator[_Line]:
    """Each line between breaks stands alone: a break sections the main, a chamber vents it."""
    spec, breaks = result.system.brief.spec, result.system.brief.route.breaks
    shut = [each.spec.kind is BreakKind.VALVE for each in breaks]
    closed = pairwise(
        [spec.is_pumped, *shut, result.brief.feeds_network or result.brief.is_continued]
    )
    waiting = sorted(pinned, key=lambda each: -each[0].value)
    for readings, ends in zip(gauge.lines(), closed, strict=True):
        levels = {reading.x.value: reading.spot.axis.value for reading in readings}
        relief = Relief(list(levels), list(levels.values()), spec.valves.prominence.value)
        siting = Siting(relief, spec.valves, spec.station_length.value, ends)
        while waiting and waiting[-1][0].value <= relief.end:
            position, kind = waiting.pop()
            siting.add(Placed(position.value, kind, _PINNED))
        if spec.valves.is_automatic:
            siting.follow_rules()
        yield _Line(readings, relief, siting)


def _sizes(sheet: Sheet, result: Hydraulics, run: Run) -> dict[str, Value]:
    """By the letter of the tag. A sectioning valve is as wide as the main."""
    spec, main = result.system.brief.spec.valves, result.system.piping[run].size
    laid = (each.pipe for each in result.system.piping.values())
    is_small = any(pipe.inches or pipe.is_on_request for pipe in laid)

    def sized(table: Bands, typed: Datum | None) -> Value:
        if typed:
            return sheet.take(_named_in_inches(typed) if is_small else typed)
        usual = sheet.look_up(table, main)
        if usual.value <= main.value:
            return usual
        limited = works.no_wider_than_main.named(f"{usual.symbol},ad", usual.description)
        return sheet.compute(limited.named(id=f"{usual.quantity.name}ad"), D=usual, DN=main)

    if main.value > tables.LARGEST_TABLED and not (spec.air_size and spec.drain_size):
        note = "O tubo é maior que os da tabela: dimensione as ventosas e as descargas por estudo."
        sheet.state("valvulas", "Diâmetro de ventosas e descargas", note, [main])
    air, drain = sized(tables.AIR_VALVES, spec.air_size), sized(tables.DRAINS, spec.drain_size)
    return {"V": air, "D": drain, "R": main}


def _named_in_inches(typed: Datum) -> Datum:
    """On a main with small pipes 3/4" names a DN 20 valve. On any other it is a measure."""
    inches = inches_of(typed)
    nominals = nominals_of(inches) if inches else ()
    return (
        standing_for(typed, typed.quantity.given(nominals[0], typed.origin)) if nominals else typed
    )


def _tally(sheet: Sheet, valves: Sequence[Valve]) -> tuple[Tally, ...]:
    alike: dict[tuple[int, float, str], list[Valve]] = {}
    for valve in valves:
        order = list(ValveKind).index(valve.kind)
        alike.setdefault((order, valve.size.value, valve.inches), []).append(valve)
    tallies = []
    for number, key in enumerate(sorted(alike), 1):
        first = alike[key][0]
        here = sheet.part(f"resumo{number}", first.kind.label.lower())
        count = here.take(_COUNT.given(len(alike[key]), _COUNTED), after=[first.size])
        tallies.append(Tally(first.kind, first.size, first.inches, count))
    return tuple(tallies)


def _check_gaps(
    sheet: Sheet, lines: Sequence[_Line], valves: Sequence[Valve], rules: dict[str, Value]
) -> None:
    ends = [line.readings[at].x for line in lines for at in (0, -1)]
    air = [valve.at.x for valve in valves if valve.kind.is_air]
    stops = [valve.at.x for valve in valves if valve.kind is ValveKind.STOP]
    for name, symbol, what, places, limit in (
        ("espacamento_ventosas", "d_v", "ventosas", air, rules["air_spacing"]),
        ("espacamento_registros", "d_r", "registros de parada", stops, rules["stop_spacing"]),
    ):
        ordered = sorted((*ends, *places), key=lambda x: x.value)
        a, b = max(pairwise(ordered), key=lambda pair: pair[1].value - pair[0].value)
        title = f"Maior distância entre {what}"
        gap = sheet.compute(heads.difference.named(symbol, title), upper=b, lower=a)
        advice = f"Há um intervalo longo demais sem {what}."
        sheet.check(name, title, gap, "≤", limit, otherwise=Status.WARNING, advice=advice)


def _check_turns(sheet: Sheet, route: Route, lines: Sequence[_Line], prominence: Value) -> None:
    bare_highs, bare_lows, ripples = [], [], []
    for line in lines:
        siting = line.siting
        bare_highs += [x for x in siting.highs if not is_near(siting.air, x)]
        bare_lows += [x for x in siting.lows if not is_near(siting.drains, x)]
        every = turning_points([reading.spot.axis.value for reading in line.readings], 0.05)
        crests = (line.readings[index].x.value for index, is_high in every[1:-1] if is_high)
        ripples += [x for x in crests if not (is_near(siting.air, x) or is_near(siting.highs, x))]
    for name, title, places, fault in (
        ("pontos_altos", "Ventosa em cada ponto alto", bare_highs, "Falta ventosa"),
        ("pontos_baixos", "Descarga em cada ponto baixo", bare_lows, "Falta descarga"),
    ):
        note = f"{fault} {route.listed(places)}." if places else ""
        sheet.state(name, title, note, [prominence], Status.WARNING if places else Status.OK)
    if ripples:
        note = (
            f"Ficam sem ventosa as ondulações menores que {prominence.spelled()}, "
            f"{route.listed(ripples)}: o greide da vala deve eliminá-las."
        )
        sheet.state("ondulacoes", "Ondulações do perfil", note, [prominence])
