"""Sizing a channel, in the order that its annex tells it."""

from dataclasses import dataclass, replace

from memorial.formulas import channels as formulas
from memorial.formulas import friction, heads, losses
from memorial.formulas.sources import USUAL
from memorial.sizing.channels import checks
from memorial.sizing.channels.backwater import Profile, Stream, trace_profile
from memorial.sizing.channels.section import Bed, CrossSection
from memorial.sizing.channels.uniform import Uniform, find_uniform, take_section
from memorial.sizing.supply import Origin, Supply
from memorial.sizing.unit import Horizon, Unit
from memorial.spec.channels import BED_END, BED_START, Channel, Upkeep
from memorial.spec.controls import Device
from memorial.spec.friction import BAZIN, MANNING, Law
from memorial.trace import Sheet, Value


@dataclass(frozen=True)
class Course:
    """The channel's length and the levels of its bed, as far as they are known."""

    slope: Value
    length: Value | None = None
    drop: Value | None = None
    start: Value | None = None
    end: Value | None = None


@dataclass(frozen=True)
class SizedChannel(Unit):
    template = "channel"
    spec: Channel
    origin: Origin
    supply: dict[Horizon, tuple[Value, ...]]  # the steps to the flow
    design: Horizon  # that of the greatest flow
    course: Course
    bed: Bed
    section: CrossSection
    best_depth: Value | None  # where the section was sized here
    top: Value | None  # the height of the walls, or a gallery's diameter
    capacity: checks.Capacity | None
    regimes: dict[Horizon, Uniform]  # lacks the horizons at which a gallery would run full
    water_levels: tuple[Value, ...]  # in uniform flow, at the start and the end
    profiles: tuple[Profile, ...]
    room: checks.Room | None
    link_levels: tuple[Value, ...] = ()  # those that the units next to it use

    @property
    def flow(self) -> Value:
        return self.supply[self.design][-1]

    @property
    def uniform(self) -> Uniform | None:
        return self.regimes.get(self.design)

    @property
    def is_deepest_at_normal(self) -> bool:
        room, uniform = self.room, self.uniform
        return bool(room and uniform and room.deepest.value == uniform.depth.value)

    @property
    def critical_surface(self) -> Value | None:
        """Where its width is not the section's own."""
        surface = self.uniform.critical.surface if self.uniform else None
        return None if surface is self.section.size else surface

    @property
    def has_backwater(self) -> bool:
        return any(profile.curve for profile in self.profiles)

    @property
    def has_weir(self) -> bool:
        return any(control.device is Device.WEIR for control in self.spec.controls)

    @property
    def has_gate(self) -> bool:
        return any(control.device is Device.GATE for control in self.spec.controls)


def size_channel(sheet: Sheet, spec: Channel, carried: Supply) -> SizedChannel:
    supply, design = carried.steps, carried.design
    here, Q = sheet.at(design), supply[design][-1]
    course = _course(sheet, spec)
    bed = Bed(course.slope, spec.law, _coefficient(sheet, spec))
    section, best_depth = take_section(sheet, spec, bed, Q)
    walls = sheet.take(spec.height) if spec.height else None
    top = section.size if spec.is_gallery else walls
    capacity = checks.check_capacity(here, section, bed, top, Q) if top else None

    regimes = {}
    for horizon, steps in supply.items():
        if found := find_uniform(sheet.at(horizon), spec, section, bed, steps[-1]):
            regimes[horizon] = found
            checks.check_flow(sheet.at(horizon), spec, found)
    uniform = regimes.get(design)

    profiles = []
    runs_full = spec.is_gallery and capacity and capacity.flow.to(Q.unit) < Q.value
    if uniform and not runs_full:
        stream = Stream(section, bed, uniform, course.length)
        for n, control in enumerate(spec.controls, 1):
            part = here.part("remanso").part(str(n), f"remanso {n}")
            profiles.append(profile := trace_profile(part, control, stream))
            V = profile.curve and profile.curve.rows[0].velocity
            if V and V.value > uniform.velocity.value:
                checks.check_erosion(part, spec, V, "Reforce o revestimento junto ao controle.")
    elif spec.controls:
        note = "Não foi calculada, pois a galeria não tem capacidade para a vazão de projeto."
        here.state("remanso", "Curva de remanso", note, [Q])

    kind = "Galeria" if spec.is_gallery else "Canal"
    name = "" if sheet.unit in ("canal", "galeria") else f" ({sheet.label})"
    return SizedChannel(
        sheet.unit,
        spec.title or f"{kind} de Água {spec.water.title()}{name}",
        spec,
        carried.origin,
        supply,
        design,
        course,
        bed,
        section,
        best_depth,
        top,
        capacity,
        regimes,
        _water_levels(here, course, uniform) if uniform else (),
        tuple(profiles),
        checks.check_room(here, spec, uniform, profiles, top) if uniform else None,
    )


def _course(sheet: Sheet, spec: Channel) -> Course:
    givens = spec.length, spec.bed_start, spec.bed_end
    L, start, end = (sheet.take(each) if each else None for each in givens)
    if spec.slope is None:
        assert L and start and end  # the spec has seen to it
        return Course(sheet.compute(formulas.bed_slope, z1=start, z2=end, L=L), L, None, start, end)
    course = Course(sheet.take(spec.slope), L, None, start, end)
    if L is None:
        return course
    fall = losses.friction_loss.named("Δz", "Desnível do fundo", "dz")
    drop = sheet.compute(fall, J=course.slope, L=L)
    if start:
        lower = heads.difference.named(BED_END.symbol, BED_END.description)
        end = sheet.compute(lower, upper=start, lower=drop)
    elif end:
        upper = heads.raised.named(BED_START.symbol, BED_START.description)
        start = sheet.compute(upper, z=end, h=drop)
    return replace(course, drop=drop, start=start, end=end)


def _coefficient(sheet: Sheet, spec: Channel) -> Value:
    """Strickler's, Bazin's or Kutter's: as typed, or else the lining's."""
    if typed := {Law.MANNING: spec.ks, Law.BAZIN: spec.bazin, Law.KUTTER: spec.kutter}[spec.law]:
        return sheet.take(typed)
    if spec.law is Law.MANNING and spec.n:
        return sheet.compute(friction.strickler, n=sheet.take(spec.n))
    assert spec.lining is not None  # the spec has seen to it
    if spec.law is Law.BAZIN:
        return sheet.take(BAZIN.given(spec.lining.bazin or 0, USUAL))
    n = spec.lining.manning[0 if spec.upkeep is Upkeep.GOOD else -1]
    return sheet.compute(friction.strickler, n=sheet.take(MANNING.given(n, USUAL)))


def _water_levels(sheet: Sheet, course: Course, uniform: Uniform) -> tuple[Value, ...]:
    ends = (("NA_i", "no início", course.start), ("NA_f", "no fim", course.end))
    return tuple(
        sheet.compute(heads.raised.named(symbol, f"Nível de água {where}"), z=bed, h=uniform.depth)
        for symbol, where, bed in ends
        if bed
    )
