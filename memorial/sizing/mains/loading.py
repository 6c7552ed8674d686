"""Loading each pipe of a main with every case, where that case presses it most."""

from collections.abc import Iterator, Sequence

from memorial.formulas import heads
from memorial.formulas import surge as formulas
from memorial.sizing import ports
from memorial.sizing.mains import cases
from memorial.sizing.mains.cases import Case, Head
from memorial.sizing.mains.envelope import Envelope, Held, Load, Stress, Stresses
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Path, Stretch, under
from memorial.sizing.mains.manifold import manifold_rating
from memorial.sizing.mains.steady import Spot, highest_source
from memorial.sizing.transients.design import TransientStudy
from memorial.sizing.unit import Horizon
from memorial.spec.mains import SurgeBase
from memorial.trace import Condition, Sheet, Value

_STATIC = "P_est", "Maior pressão estática"
_DYNAMIC = heads.highest.named("P_din", "Maior pressão dinâmica")
_SERVICE = heads.highest.named("P_s", "Maior pressão de serviço")
_MANIFOLD: Path = (("barrilete", "barrilete"),)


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
