"""What each pipe of a main must hold: the greatest pressure of all its cases.

The class, the cheaper classes on offer, the valves and the anchor blocks all read this.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from memorial.formulas import heads
from memorial.formulas import surge as formulas
from memorial.sizing import ports
from memorial.sizing.mains import cases
from memorial.sizing.mains.cases import Case, Head, ShutOff
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Path, Run, Stretch, under
from memorial.sizing.mains.manifold import manifold_rating
from memorial.sizing.mains.steady import Spot, highest_source
from memorial.sizing.transients.design import TransientStudy
from memorial.sizing.unit import Horizon
from memorial.spec.mains import SurgeBase
from memorial.trace import Condition, Sheet, Value

_STATIC = "P_est", "Maior pressão estática"
_DYNAMIC = heads.highest.named("P_din", "Maior pressão dinâmica")
_SERVICE = heads.highest.named("P_s", "Maior pressão de serviço")
_MOST_BLOCKS = 4
_MANIFOLD: Path = (("barrilete", "barrilete"),)


@dataclass(frozen=True)
class Load:
    """One case, where it presses a pipe most. `x` is None where the place is not known."""

    case: Case
    level: Value
    z: Value
    x: Value | None
    pressure: Value
    detail: str = ""
    is_replaced: bool = False  # by a transient study
    steps: tuple[Value, ...] = ()  # to its level, where no other part of the annex works that


@dataclass(frozen=True)
class Stress:
    """`service` is what the class is checked against; `base` is what the surge is added to."""

    loads: tuple[Load, ...]
    base: Load
    service: Value

    @property
    def static(self) -> Value:
        return self.loads[0].pressure

    @property
    def governing(self) -> Load:
        standing = (load for load in self.loads if not load.is_replaced)
        return max(standing, key=lambda load: load.pressure.value)

    @property
    def surged(self) -> Load | None:
        return self.of(Case.SURGE)

    @property
    def surge_pressure(self) -> Value | None:
        """By the simple method, where no study replaces it."""
        surged = self.surged
        return surged.pressure if surged and not surged.is_replaced else None

    @property
    def surges_from_rest(self) -> bool:
        return self.base.case is Case.REST

    @property
    def worked_loads(self) -> list[Load]:
        """The surge's base and the governing one, unless the steady line has given them."""
        loads = dict.fromkeys((self.base, self.governing))
        return [load for load in loads if load.steps and load.case is not Case.RUNNING]

    @property
    def raised(self) -> Load | None:
        """At the design flow, with the extra loss and the margin spent at the outlet."""
        return next(
            (each for each in self.loads if each.case is Case.RUNNING and each.detail), None
        )

    def is_governed_by(self, load: Load) -> bool:
        return load is self.governing

    def of(self, case: Case) -> Load | None:
        found = (load for load in self.loads if load.case is case)
        return max(found, key=lambda load: load.pressure.value, default=None)


Stresses = dict[Horizon, Stress]


@dataclass(frozen=True, eq=False)
class Held:
    """A pipe and what it must hold, if any level of it is known. `run`'s class answers for it."""

    path: Path
    run: Run | None
    reach: Stretch | None  # None for a suction or a manifold
    allowed: Value | None
    stresses: Stresses
    floor: Value | None  # its lowest level

    @property
    def label(self) -> str:
        return ", ".join(label for _, label in self.path)

    @property
    def horizon(self) -> Horizon:
        """That of its greatest pressure; of equal ones, that with the greatest next."""

        def pressures(horizon: Horizon) -> list[float]:
            loads = self.stresses[horizon].loads
            return sorted((e.pressure.value for e in loads if not e.is_replaced), reverse=True)

        return max(reversed(self.stresses), key=pressures)

    @property
    def worst_stress(self) -> Stress:
        return self.stresses[self.horizon]

    @property
    def pressure(self) -> Value | None:
        return self.worst_stress.service if self.stresses else None


@dataclass
class Envelope:
    shut_off: ShutOff | None
    studies: Sequence[TransientStudy]  # those that simulate some of this main
    replaced: set[Stretch]  # the reaches whose simple surge a study stands in for
    pipes: list[Held] = field(default_factory=list)
    suction: Held | None = None
    lines: list[Head] = field(
        default_factory=list
    )  # on a survey, all but the lowest at design flow

    @property
    def all_pipes(self) -> list[Held]:
        return [*self.pipes, self.suction] if self.suction else self.pipes

    @property
    def is_known(self) -> bool:
        return bool(self.pipes[0].stresses)

    @property
    def most_pressed(self) -> Held:
        return max(self.pipes, key=lambda held: held.pressure.value if held.pressure else 0)

    @property
    def greatest(self) -> Value | None:
        return self.most_pressed.pressure

    @property
    def answer(self) -> TransientStudy | None:
        """The study that stands in for the simple surge along the whole main."""
        if all(held.reach in self.replaced for held in self.pipes if held.reach):
            return next(study for study in self.studies if study.answers)
        return None

    def is_answered_by(self, study: TransientStudy) -> bool:
        return study is self.answer

    @property
    def other_studies(self) -> list[TransientStudy]:
        """All but the `answer`."""
        return [study for study in self.studies if not self.is_answered_by(study)]

    @property
    def has_station_group(self) -> bool:
        """Whether the suction or the manifold has pressures of its own."""
        return any(not group[0].reach for group in self.groups)

    @property
    def groups(self) -> list[list[Held]]:
        """The pipes that have the same pressures."""
        alike: dict[int, list[Held]] = {}
        for held in self.all_pipes:
            alike.setdefault(id(held.stresses), []).append(held)
        return [group for group in alike.values() if group[0].stresses]

    def rows(self, held: Held) -> list[tuple[Horizon, Load]]:
        """For the table, by case: every horizon, or in a long one only the pipe's worst."""
        is_short = len(self.groups) * len(held.stresses) <= _MOST_BLOCKS
        horizons = list(held.stresses) if is_short else [held.horizon]
        uses = Counter(load for stress in held.stresses.values() for load in stress.loads)
        rows = {
            load: None if uses[load] == len(held.stresses) > 1 else horizon
            for horizon in horizons
            for load in held.stresses[horizon].loads
            if not load.is_replaced
        }
        ordered = sorted(rows, key=lambda load: list(Case).index(load.case))
        return [(rows[load], load) for load in ordered]

    def of(self, reach: Stretch) -> Held:
        return next(held for held in self.pipes if held.reach is reach)

    def highest_line(self, spot: Spot) -> Head | None:
        is_replaced = spot.span.reach in self.replaced
        lines = (line for line in self.lines if not (is_replaced and line.case is Case.SURGE))
        return max(lines, key=lambda line: line.height(spot), default=None)

    def at(self, sheet: Sheet, spot: Spot, known: Iterable[Value]) -> Value:
        """On a survey, the greatest pressure at a spot: one that is `known`, or traced here."""
        greatest, line = ports.greatest(known), self.highest_line(spot)
        if line is None or line.over(spot) <= greatest.value + 1e-9:
            return greatest
        return line.case.pressure(sheet, line.level(sheet, spot), spot.axis)


def find_envelope(sheet: Sheet, result: Hydraulics, studies: Sequence[TransientStudy]) -> Envelope:
    spans = result.brief.route.spans
    studies = [study for study in studies if any(map(study.covers, spans))]
    replaced = {
        reach
        for reach in result.brief.layout.reaches
        for study in studies
        if study.answers and all(study.covers(span) for span in spans if span.reach is reach)
    }
    envelope = Envelope(cases.find_shut_off(sheet, result), studies, replaced)
    finder = _Finder(sheet, result, envelope)
    envelope.pipes += finder.surveyed() if result.line.spots else finder.unsurveyed()
    envelope.suction = finder.suction()
    return envelope


class _Finder:
    def __init__(self, sheet: Sheet, result: Hydraulics, envelope: Envelope) -> None:
        self.sheet, self.result, self.envelope, self.brief = sheet, result, envelope, result.brief
        self.shut_off = envelope.shut_off.levels if envelope.shut_off else {}
        self.axis = result.station.site.axis if result.station and result.station.site else None

    def unsurveyed(self) -> Iterator[Held]:
        """A low point of unknown place is taken to lie at the pumps, or at the valve."""
        z, ends, stresses = self.result.lowest, self.brief.ends, {}
        reaches = self.brief.layout.reaches
        if z:
            level = next(iter(self.result.line.static_levels.values()))
            static = ends.fall if z is ends.source and level is ends.outlet else None
            static = static or self.sheet.compute(heads.pressure_at.named(*_STATIC), NP=level, z=z)
            rest, shut = (
                Load(Case.REST, level, z, None, static),
                self._shut_off(self.sheet, z, None),
            )
            for horizon in self.result.line.grades:
                here = self.sheet.at(horizon)
                loads = [*self._at_pumps(here, z), *shut[horizon], *self._studied(horizon, reaches)]
                stresses[horizon] = self._stress(here, rest, loads, reaches)
        for reach in reaches:
            yield from self._held(reach, stresses, z)
        if self.brief.layout.manifold:
            yield self._manifold(stresses, z)

    def surveyed(self) -> Iterator[Held]:
        result, lines = self.result, {}
        for horizon in result.line.grades:
            is_pumped = self.brief.spec.is_pumped
            lines[horizon] = cases.steady_heads(self.sheet, result, horizon) if is_pumped else []
            self.envelope.lines += self._other_lines(horizon, lines[horizon])
        every = []
        for reach in self.brief.layout.reaches:
            spots = [spot for spot in result.line.spots if spot.span.reach is reach]
            low = min(spots, key=lambda spot: spot.axis.value)
            every.append(stresses := self._along(reach, spots, low, lines))
            yield from self._held(reach, stresses, low.axis)
        overall = heads.highest.named("P_max", "Pressão máxima na adutora")
        for horizon in lines:
            self.sheet.at(horizon).compute(overall, p=[each[horizon].service for each in every])
        first = result.line.spots[0]
        if self.brief.layout.manifold or (self.axis and self.axis.value < first.axis.value):
            z = ports.least(filter(None, (self.axis, first.axis)))
            yield self._manifold(self._in_station(first, z), z)

    def suction(self) -> Held | None:
        """Only where it is under pressure; in line, it takes the column's surge too."""
        run, level = self.brief.layout.suction, highest_source(self.sheet, self.brief)
        pipe = self.result.system.piping.get(run) if run else None
        spots, z = self.result.line.spots, self.axis
        if not z and pipe and (pipe.allowed or self.brief.feeder):
            z = spots[0].axis if spots else self.result.lowest
        if not (run and pipe and level and z and level.value > z.value):
            return None
        here = run.on(self.sheet)
        static = here.compute(heads.pressure_at.named(*_STATIC), NP=level, z=z)
        rest = Load(Case.REST, level, z, None, static)
        stresses = {
            horizon: self._stress(here.at(horizon), rest, [], [])
            if self.brief.feeder
            else Stress((rest,), rest, static)
            for horizon in self.result.line.grades
        }
        return Held(run.path, run, None, pipe.allowed, stresses, z)

    def _held(self, reach: Stretch, stresses: Stresses, floor: Value | None) -> list[Held]:
        piping = self.result.system.piping
        return [Held(r.path, r, reach, piping[r].allowed, stresses, floor) for r in reach.runs]

    def _manifold(self, stresses: Stresses, floor: Value | None) -> Held:
        run, allowed = manifold_rating(under(self.sheet, _MANIFOLD), self.result.system)
        return Held(_MANIFOLD, run, None, allowed, stresses, floor)

    def _other_lines(self, horizon: Horizon, steady: list[Head]) -> Iterator[Head]:
        """Those whose pressures the survey's own table does not hold."""
        yield from (each for each in steady[:1] if isinstance(each, cases.Raised))
        yield from steady[1:]
        if horizon in self.shut_off:
            yield cases.Level(Case.SHUT_OFF, "", self.shut_off[horizon])
        if self.result.surge_counts and self.brief.spec.surge.base is SurgeBase.DYNAMIC:
            rise = self.result.surges[horizon].rise
            for base in (cases.AtRest(Case.REST, ""), *steady):
                yield cases.Surged(Case.SURGE, "", base, rise)
        yield from self._simulated(horizon)

    def _simulated(self, horizon: Horizon) -> list[Head]:
        return [cases.Simulated(Case.STUDY, "", each, horizon) for each in self.envelope.studies]

    def _along(
        self, reach: Stretch, spots: list[Spot], low: Spot, lines: dict[Horizon, list[Head]]
    ) -> Stresses:
        sheet, stresses = reach.on(self.sheet), {}
        static = sheet.gather(heads.highest.named(*_STATIC), [spot.static for spot in spots])
        at = max(spots, key=lambda spot: spot.static.value)
        rest = Load(Case.REST, at.rest, at.axis, at.point.x, static)
        if self.brief.spec.is_pumped:
            self._keep_summit(reach, static, at)
        shut = self._shut_off(sheet, low.axis, low.point.x)
        for horizon, grade in self.result.line.grades.items():
            here, loads = sheet.at(horizon), []
            if lines[horizon] and isinstance(raised := lines[horizon][0], cases.Raised):
                at = max(spots, key=raised.over)
                loads.append(_load(here, raised, at, at.axis, at.point.x))
            elif lines[horizon]:
                pressures = [grade.pressures[spot.point] for spot in spots]
                at = max(spots, key=lines[horizon][0].over)
                level, dynamic = grade.levels[at.point], here.gather(_DYNAMIC, pressures)
                loads.append(Load(Case.RUNNING, level, at.axis, at.point.x, dynamic))
            if pairs := [(line, spot) for line in lines[horizon][1:] for spot in spots]:
                line, at = max(pairs, key=lambda pair: pair[0].over(pair[1]))
                loads.append(_load(here, line, at, at.axis, at.point.x))
            loads += [*shut[horizon], *self._studied(horizon, [reach])]
            stresses[horizon] = self._stress(here, rest, loads, [reach])
        return stresses

    def _keep_summit(self, reach: Stretch, static: Value, at: Spot) -> None:
        """The level at rest stands while no pipe downstream rises above it."""
        beyond = [s.axis for s in self.result.line.spots if s.point.x.value >= at.point.x.value]
        top = heads.highest.giving(at.axis.quantity.named("z_max", "Cota mais alta a jusante"))
        highest = reach.on(self.sheet).gather(top, beyond)
        self.sheet.provided(static, Condition(highest, "≤", at.rest))

    def _in_station(self, first: Spot, z: Value) -> Stresses:
        sheet, stresses = under(self.sheet, _MANIFOLD), {}
        static = sheet.compute(heads.pressure_at.named(*_STATIC), NP=first.rest, z=z)
        rest, shut = Load(Case.REST, first.rest, z, None, static), self._shut_off(sheet, z, None)
        for horizon in self.result.line.grades:
            here = sheet.at(horizon)
            loads = [*self._at_pumps(here, z), *shut[horizon]]
            if simulated := self._simulated(horizon):
                loads.append(
                    _load(here, max(simulated, key=lambda e: e.over(first)), first, z, None)
                )
            stresses[horizon] = self._stress(here, rest, loads, [first.span.reach])
        return stresses

    def _at_pumps(self, sheet: Sheet, z: Value) -> Iterator[Load]:
        """The source's level and the whole of the pumps' head."""

        def load(case: Case, source: Value, head: Value, detail: str) -> Load:
            level = sheet.compute(case.level(heads.raised), z=source, h=head)
            pressure = head if z is source else case.pressure(sheet, level, z)
            return Load(case, level, z, None, pressure, detail, steps=(level,))

        if head := self.result.system.duties[sheet.horizon].head:
            yield load(Case.RUNNING, self.result.line.source, head, "")
        if points := cases.operating_points(self.result, sheet.horizon):
            point = max(points, key=lambda each: each.regime.level.value + each.head.value)
            yield load(Case.OPERATING, point.regime.level, point.head, point.regime.label)

    def _shut_off(self, sheet: Sheet, z: Value, x: Value | None) -> dict[Horizon, list[Load]]:
        """Horizons that share their pumps share the one load."""
        loads: dict[Value, Load] = {}
        is_constant = len(set(self.shut_off.values())) == 1
        for horizon, level in self.shut_off.items():
            if level not in loads:
                pressure = Case.SHUT_OFF.pressure(
                    sheet.at(None if is_constant else horizon), level, z
                )
                loads[level] = Load(Case.SHUT_OFF, level, z, x, pressure)
        return {
            horizon: [loads[self.shut_off[horizon]]] if horizon in self.shut_off else []
            for horizon in self.result.line.grades
        }

    def _studied(self, horizon: Horizon, reaches: Sequence[Stretch]) -> list[Load]:
        rows = [
            reading.pressed[reach]
            for study in self.envelope.studies
            for reading in study.readings_at(horizon)
            for reach in reaches
            if reach in reading.pressed
        ]
        if not rows:
            return []
        row = max(rows, key=lambda each: each.greatest.value)
        x = row.x if self.result.line.spots else None
        return [Load(Case.STUDY, row.high, row.floor, x, row.greatest)]

    def _stress(
        self, sheet: Sheet, rest: Load, others: list[Load], reaches: Sequence[Stretch]
    ) -> Stress:
        base, surge = rest, []
        if self.brief.spec.surge.base is SurgeBase.DYNAMIC:
            running = (each for each in others if each.case in (Case.RUNNING, Case.OPERATING))
            base = max((*running, rest), key=lambda load: load.pressure.value)
        if self.result.surge_counts:
            rise = self.result.surges[sheet.horizon].rise
            level = sheet.compute(Case.SURGE.level(heads.raised), z=base.level, h=rise)
            pressure = sheet.compute(formulas.with_surge, p=base.pressure, Ha=rise)
            is_replaced = bool(reaches) and self.envelope.replaced.issuperset(reaches)
            surge = [Load(Case.SURGE, level, base.z, base.x, pressure, is_replaced=is_replaced)]
        standing = [each for each in surge if not each.is_replaced] or [rest]
        pressures = list(dict.fromkeys(each.pressure for each in (*standing, *others)))
        service = pressures[0] if len(pressures) == 1 else sheet.compute(_SERVICE, p=pressures)
        loads = sorted((rest, *others, *surge), key=lambda load: list(Case).index(load.case))
        return Stress(tuple(loads), base, service)


def _load(sheet: Sheet, line: Head, spot: Spot, z: Value, x: Value | None) -> Load:
    level = line.level(sheet, spot)
    pressure = line.case.pressure(sheet, level, z)
    return Load(line.case, level, z, x, pressure, line.detail, steps=line.steps(spot, level))
