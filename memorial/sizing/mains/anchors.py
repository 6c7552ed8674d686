"""The thrust at each fitting, and the block that holds it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from memorial.formulas import heads, pipes, surge, works
from memorial.problems import Location, fold, refuse
from memorial.sizing.mains.blocks import Block, size_block
from memorial.sizing.mains.envelope import Envelope
from memorial.sizing.mains.hydraulics import Hydraulics
from memorial.sizing.mains.layout import Stretch
from memorial.sizing.mains.readings import Gauge, Reading
from memorial.sizing.mains.siting import NEAR
from memorial.sizing.mains.valves import Valve
from memorial.spec.anchors import AnchorKeys, Piece, Push, Shape
from memorial.spec.sizes import as_outside, inches_of, no_such_size, pipes_across, standing_for
from memorial.spec.valves import ValveKind
from memorial.trace import Datum, Sheet, Value

_SECTION = pipes.area.named("A", "Área da seção externa")
_SMALLER_SECTION = pipes.area.named("A_2", "Área da seção externa menor")
_DESIGN = heads.highest.named("p", "Pressão de cálculo")


@dataclass(frozen=True)
class Anchor:
    tag: str
    piece: Piece
    count: Value | None  # one, if None
    x: Value | None
    reach: Stretch | None  # None if it may lie in any
    push: Push
    diameters: tuple[Value, ...]
    areas: tuple[Value, ...]
    angle: Value | None
    local: Value | None  # the envelope there, unless one is given
    surged: Value | None  # that one with the surge, if the main was checked without it
    pressure: Value
    load: Value  # the same, as the thrust takes it
    thrust: Value
    block: Block

    @property
    def is_weight(self) -> bool:
        return self.push is Push.UP

    @property
    def is_typed_in_stations(self) -> bool:
        return bool(self.x and self.x.typed.startswith("estaca"))

    @property
    def smaller_area(self) -> Value | None:
        """A reducer's."""
        return self.areas[1] if len(self.areas) > 1 else None

    @property
    def load_steps(self) -> list[Value]:
        """The design pressure takes a step only as the greatest of several."""
        greatest = self.pressure if len(self.pressure.depends) > 1 else None
        weighed = None if self.load is self.pressure else self.load
        return [each for each in (self.surged, greatest, weighed) if each]


@dataclass(frozen=True)
class _Fitting:
    """A fitting as it lies on the main. Those that the rules add have blank `keys`."""

    piece: Piece
    keys: AnchorKeys
    reach: Stretch
    x: Value | None = None
    at: Reading | None = None
    diameters: tuple[Value, ...] = ()


class Anchoring:
    """Sizes the engineer's fittings and then, on a survey, the sectioning valves and reducers."""

    def __init__(
        self,
        sheet: Sheet,
        result: Hydraulics,
        envelope: Envelope,
        gauge: Gauge | None,
        admitted: Value | None,
    ) -> None:
        """`admitted` is the surge that a main classed on its static pressure may be closed with."""
        self._sheet, self._result, self._gauge, self._admitted = sheet, result, gauge, admitted
        self._brief, self._envelope = result.brief, envelope

    def size(self, valves: Sequence[Valve]) -> tuple[Anchor, ...]:
        typed = [self._typed(n, keys) for n, keys in enumerate(self._brief.spec.anchors, 1)]
        added = [
            each
            for each in sorted(self._implied(valves), key=lambda each: _distance(each.x))
            if not any(_is_same(each, other) for other in typed)
        ]
        return tuple(self._anchor(n, each) for n, each in enumerate((*typed, *added), 1))

    def _on(self, number: int) -> Sheet:
        return self._sheet.part("ancoragens").part(str(number), f"bloco B{number}")

    def _typed(self, number: int, keys: AnchorKeys) -> _Fitting:
        """With no place and no reach, it is taken to lie on the widest pipe."""
        here, reaches = self._on(number), self._brief.layout.reaches
        x = here.take(keys.position(self._brief.spec.station_length)) if keys.is_placed else None
        at = self._gauge.at(here.part("local"), x) if self._gauge and x else None
        if at:
            reach = at.spot.span.reach
        elif x:
            reach = next(r for r, end in self._reach_ends().items() if x.value <= end + 1e-6)
        else:
            named = (reach for reach in reaches if fold(reach.id) == fold(keys.reach))
            reach = next(named, max(reaches, key=lambda reach: self._outside(reach).value))
        diameters: tuple[Value, ...] = (
            here.take(self._across(keys.outside, reach)) if keys.outside else self._outside(reach),
        )
        if keys.smaller:
            diameters += (here.take(self._across(keys.smaller, reach)),)
            if diameters[1].value >= diameters[0].value:
                message = f"o diâmetro menor deve ficar abaixo de {diameters[0].spelled()}."
                raise refuse(keys.where("smaller"), message)
        elif keys.piece.shape is Shape.REDUCER:
            diameters = self._change_at(keys, reach, x)
        return _Fitting(keys.piece, keys, reach, x, at, diameters)

    def _across(self, typed: Datum, reach: Stretch) -> Datum:
        """On a main with threaded pipes inches name one, wider across than they measure."""
        piping = self._result.system.piping
        run = next((run for run in (*reach.runs, *piping) if piping[run].pipe.inches), None)
        if not (run and inches_of(typed)):
            return typed
        assert run.spec.material is not None
        assert isinstance(typed.origin, Location)
        named = pipes_across(typed, run.spec.material.pipes)
        if not (named and named[0].outside):
            raise refuse(typed.origin, no_such_size(as_outside(typed), run.spec.material.pipes))
        return standing_for(typed, named[0].outside)

    def _implied(self, valves: Sequence[Valve]) -> Iterator[_Fitting]:
        blank, piping = AnchorKeys.blank(), self._result.system.piping
        for valve in valves:
            if valve.kind is ValveKind.STOP and valve.at.greatest.value > 0:
                piece, pipe = Piece(f"registro {valve.tag}", Shape.END), piping[valve.run]
                reach, size = valve.at.spot.span.reach, pipe.outside or pipe.bore
                yield _Fitting(piece, blank, reach, valve.at.x, valve.at, (size,))
        for reach, diameters in self._changes().items():
            at = self._gauge and self._gauge.surveyed(self._reach_ends()[reach])
            if at and at.greatest.value > 0:
                yield _Fitting(Piece("redução", Shape.REDUCER), blank, reach, at.x, at, diameters)

    def _reach_ends(self) -> dict[Stretch, float]:
        reaches = self._brief.layout.reaches
        surveyed = {reach: end.value for reach, (_, end) in self._brief.route.ends.items()}
        return surveyed or dict(
            zip(reaches, accumulate(r.length.value for r in reaches), strict=True)
        )

    def _outside(self, reach: Stretch) -> Value:
        laid = (self._result.system.piping[run] for run in reach.runs)
        return max((pipe.outside or pipe.bore for pipe in laid), key=lambda size: size.value)

    def _changes(self) -> dict[Stretch, tuple[Value, ...]]:
        """For each single pipe that ends in one of another size, both sizes, the larger first."""
        return {
            a: tuple(sorted(map(self._outside, (a, b)), key=lambda size: -size.value))
            for a, b in pairwise(self._brief.layout.reaches)
            if len(a.runs) == len(b.runs) == 1 and self._outside(a).value != self._outside(b).value
        }

    def _change_at(self, keys: AnchorKeys, reach: Stretch, x: Value | None) -> tuple[Value, ...]:
        changes, ends = self._changes(), self._reach_ends()
        if x:
            found = [each for each in changes if abs(ends[each] - x.value) <= NEAR]
        else:
            found = [each for each in changes if each is reach or not keys.reach]
        if len(found) != 1:
            message = "falta «diametro_externo_menor»: é o diâmetro da outra ponta da redução."
            raise refuse(keys.where(), message)
        return changes[found[0]]

    def _pressure(
        self, sheet: Sheet, fitting: _Fitting
    ) -> tuple[Value | None, Value | None, Value]:
        """Local, surged and design: the greater of the envelope and the test pressure."""
        keys, envelope = fitting.keys, self._envelope
        if keys.pressure:
            return None, None, sheet.take(keys.pressure)
        held = envelope.of(fitting.reach) if fitting.x or keys.reach else envelope.most_pressed
        met = static = surged = None
        if fitting.at:
            met, static = fitting.at.greatest, fitting.at.spot.static
        elif held.stresses:
            met, static = held.pressure, held.stresses[held.horizon].static
        if static and self._admitted:
            surged = sheet.compute(surge.with_surge, p=static, Ha=self._admitted)
        known = [each for each in (surged, None if surged and met is static else met) if each]
        if test := self._brief.spec.anchorage.test_pressure:
            known.append(self._sheet.part("blocos").take(test))
        if not any(each.value > 0 for each in known):
            message = "falta «pressao»: com os níveis informados, não há pressão a usar nesta peça."
            raise refuse(keys.where(), message)
        return met, surged, sheet.compute(_DESIGN, p=known)

    def _anchor(self, number: int, fitting: _Fitting) -> Anchor:
        here, keys, piece = self._on(number), fitting.keys, fitting.piece
        sections = zip((_SECTION, _SMALLER_SECTION), fitting.diameters, strict=False)
        areas = tuple(here.compute(section, D=D) for section, D in sections)
        local, surged, pressure = self._pressure(here, fitting)
        p = _load(here, pressure)
        angle = here.take(piece.angle) if piece.angle else None
        if angle:
            E = here.compute(works.bend_thrust, p=p, A=areas[0], theta=angle)
        elif piece.shape is Shape.REDUCER:
            E = here.compute(works.reducer_thrust, p=p, A1=areas[0], A2=areas[1])
        else:
            E = here.compute(works.end_thrust, p=p, A=areas[0])
        bores = [pipe.bore for pipe in self._result.system.piping.values() if not pipe.outside]
        if any(D in bores for D in fitting.diameters):
            note = "Falta o diâmetro externo: calculado com o interno, o empuxo é menor que o real."
            here.state("diametro_externo", "Empuxo", note, [E])
        return Anchor(
            f"B{number}",
            piece,
            here.take(keys.count) if keys.count else None,
            fitting.x,
            fitting.reach if fitting.x or keys.reach else None,
            keys.push,
            fitting.diameters,
            areas,
            angle,
            local,
            surged,
            pressure,
            p,
            E,
            size_block(here, self._sheet.part("blocos"), E, keys, self._brief.spec.anchorage),
        )


def _load(sheet: Sheet, pressure: Value) -> Value:
    """A head is weighed; a pressure typed in kPa, MPa, bar or kgf/cm² stands as it was typed."""
    governing = max(pressure.depends or [pressure], key=lambda each: each.value)
    if governing.typed and governing.typed.split()[-1] != "m":
        return pressure
    return sheet.compute(works.pressure_of_head, H=pressure)


def _distance(x: Value | None) -> float:
    return x.value if x else 0


def _is_same(added: _Fitting, typed: _Fitting) -> bool:
    """Whether the engineer has already listed this valve or reducer."""
    if added.piece.shape is Shape.REDUCER:
        alike = typed.piece.shape is Shape.REDUCER
        if typed.x is None:
            return alike and typed.diameters == added.diameters
    else:
        alike = fold(typed.piece.name).startswith(("registro", "valvula")) and bool(typed.x)
    return alike and abs(_distance(added.x) - _distance(typed.x)) <= NEAR
