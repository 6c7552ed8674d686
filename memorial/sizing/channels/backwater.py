"""The water's profile away from a weir, a free fall or a gate, by the direct step method.

A curve runs upstream from a weir or a fall, and downstream from a gate. It ends near the normal
depth or, if it would have to cross the critical depth to get there, in a hydraulic jump.
"""

from dataclasses import dataclass, replace

from memorial.formulas import channels as formulas
from memorial.formulas import heads, pipes
from memorial.sizing import search
from memorial.sizing.channels.section import Bed, CrossSection, Wetted
from memorial.sizing.channels.uniform import DEPTH, Uniform
from memorial.spec.controls import Control, Device
from memorial.trace import Condition, Precision, Sheet, Source, Value

_CONJUGATE = DEPTH.named("y_conj", "Lâmina conjugada da normal")
_DISTANCE = heads.raised.named("x", "Distância à seção de controle")
_ORIGIN = _DISTANCE.result.given("0.00", Source("origem das distâncias"))
#: A step divides a difference of energies, so they need more digits than elsewhere.
_ENERGY = formulas.specific_energy.giving(
    replace(formulas.specific_energy.result, precision=Precision(5))
)
_AT_FALL = heads.same_level.giving(DEPTH.named("y_0", "Lâmina junto à queda"))
_FIRST_DEPTH = heads.same_level.giving(formulas.next_depth.result)
_AT_FAR_END = heads.level_between.giving(DEPTH.named("y_L", "Lâmina no outro extremo do canal"))


@dataclass(frozen=True)
class Row:
    """One section of a curve. The first has no `step`."""

    wetted: Wetted
    velocity: Value
    energy: Value
    friction: tuple[Value, ...]  # the steps to J
    step: Value | None
    distance: Value


@dataclass(frozen=True)
class Jump:
    """The depth on the other side of a jump from the normal one, and the two forces as proof."""

    depth: Value
    normal_force: list[Value]
    force: list[Value]

    @property
    def force_steps(self) -> list[Value]:
        """At the normal depth, those past the section's geometry."""
        return self.normal_force[-2:]


@dataclass(frozen=True)
class Curve:
    kind: str  # M1, M2, M3 on a mild slope; S1, S2, S3 on a steep one
    end: Value
    ratio: Value
    rows: tuple[Row, ...]
    length: Value | None  # None if the channel ends first
    far_depth: Value | None  # where it does

    @property
    def at_control(self) -> Row:
        return self.rows[0]

    @property
    def after_first_step(self) -> Row:
        return self.rows[1]


@dataclass(frozen=True)
class Profile:
    """Without a `curve`, `note` says why there is none."""

    device: Device
    givens: tuple[Value, ...]
    depth: Value
    jump: Jump | None = None
    curve: Curve | None = None
    note: str = ""

    @property
    def runs_upstream(self) -> bool:
        return self.device is not Device.GATE

    @property
    def has_control_depth(self) -> bool:
        """A fall that makes no curve imposes none."""
        return bool(self.curve) or self.device is not Device.FALL


@dataclass(frozen=True)
class Stream:
    """The channel in uniform flow, which a control disturbs."""

    section: CrossSection
    bed: Bed
    uniform: Uniform
    length: Value | None


def trace_profile(sheet: Sheet, spec: Control, stream: Stream) -> Profile:
    uniform, given = stream.uniform, sheet.at(None)
    yn, yc = uniform.depth, uniform.critical_depth
    y0, givens = _control_depth(sheet, spec, uniform)
    profile = Profile(spec.device, givens, y0)

    def undetermined(note: str) -> Profile:
        sheet.state("curva", "Curva de remanso", note, [y0, yn, yc])
        return replace(profile, note=note)

    if spec.device is Device.FALL and not uniform.is_subcritical:
        return replace(profile, note="Em regime supercrítico a queda não se faz sentir a montante.")
    if stream.section.is_closed and y0.value >= stream.section.size.value:
        return undetermined("A lâmina no controle enche a galeria: não há superfície livre.")
    if spec.device is Device.GATE and y0.value >= yc.value:
        return undetermined(
            "A lâmina depois da comporta não fica abaixo da crítica: ela não controla o escoamento."
        )
    if spec.device is Device.WEIR and y0.value < yc.value:
        return undetermined(
            "A lâmina junto ao vertedor fica abaixo da crítica: ele não controla o escoamento."
        )

    if profile.runs_upstream == uniform.is_subcritical:
        tolerance = given.take(spec.tolerance)
        nearing = formulas.just_above if y0.value > yn.value else formulas.just_below
        end = sheet.compute(nearing, yn=yn, tolerance=tolerance)
        profile = replace(profile, givens=(*givens, tolerance))
        no_curve = "A lâmina no controle é praticamente a normal: o remanso é desprezível."
    elif jump := _jump(sheet, stream):
        end, profile = jump.depth, replace(profile, jump=jump)
        no_curve = (
            "A lâmina junto ao vertedor não alcança a conjugada da normal: o ressalto não se forma "
            "a montante, e a água passa por ele em regime supercrítico."
            if profile.runs_upstream
            else "A lâmina depois da comporta passa da conjugada da normal: o ressalto se afoga."
        )
    else:
        return undetermined("O ressalto hidráulico enche a galeria: não há superfície livre.")
    if abs(y0.value - yn.value) <= abs(end.value - yn.value):
        return undetermined(no_curve) if profile.jump else replace(profile, note=no_curve)

    steps = given.take(spec.steps)
    curve = _curve(sheet, stream, profile, end, steps)
    return replace(profile, givens=(*profile.givens, steps), curve=curve)


def _control_depth(
    sheet: Sheet, spec: Control, uniform: Uniform
) -> tuple[Value, tuple[Value, ...]]:
    """The depth at the control, and the figures that were given for it."""
    take = sheet.at(None).take
    if spec.depth:
        return (depth := take(spec.depth)), (depth,)
    if spec.opening:
        a, Cc = take(spec.opening), take(spec.contraction)
        return sheet.at(None).compute(formulas.depth_below_gate, Cc=Cc, a=a), (a, Cc)
    if spec.crest_height and spec.crest_length:
        p, L = take(spec.crest_height), take(spec.crest_length)
        return sheet.compute(formulas.depth_at_weir, p=p, Q=uniform.flow, L=L), (p, L)
    return sheet.compute(_AT_FALL, z=uniform.critical_depth), ()


def _jump(sheet: Sheet, stream: Stream) -> Jump | None:
    """None if the water beyond the jump would fill a gallery."""
    section, uniform = stream.section, stream.uniform
    Q, yc = uniform.flow, uniform.critical_depth.value
    normal = section.force(sheet.part("normal", "lâmina normal"), uniform.depth, Q)
    low, high = section.depths()
    depth = search.find(
        sheet,
        _CONJUGATE,
        (max(low, yc / 1000), yc) if uniform.is_subcritical else (yc, high),
        lambda here, y: section.force(here, y, Q)[-1].value - normal[-1].value,
        "a força específica é a mesma nos dois lados do ressalto",
        [normal[-1], Q, *section.dimensions],
    )
    here = sheet.part("conjugada", "lâmina conjugada")
    return Jump(depth, normal, section.force(here, depth, Q)) if depth else None


def _curve(sheet: Sheet, stream: Stream, profile: Profile, end: Value, steps: Value) -> Curve:
    uniform, y0, L = stream.uniform, profile.depth, stream.length
    r = sheet.compute(formulas.step_ratio, yf=end, y0=y0, yn=uniform.depth, N=steps)
    here = sheet.part("s0", "seção 0")
    rows = [_row(here, stream, here.compute(_FIRST_DEPTH, z=y0), None, profile.runs_upstream)]
    length = far_depth = None
    for number in range(1, int(steps.value) + 1):
        here, last = sheet.part(f"s{number}", f"seção {number}"), rows[-1]
        y = here.compute(formulas.next_depth, yn=uniform.depth, r=r, y=last.wetted.depth)
        rows.append(_row(here, stream, y, last, profile.runs_upstream))
        x1, x2 = last.distance, rows[-1].distance
        if L and (beyond := Condition(x2, ">", L)).holds:
            far_depth = sheet.compute(_AT_FAR_END, z1=last.wetted.depth, z2=y, x1=x1, x2=x2, x=L)
            sheet.provided(far_depth, Condition(x1, "≤", L), beyond)
            break
    else:
        whole = heads.same_level.named("L_r", "Comprimento da curva")
        length = sheet.compute(whole, z=rows[-1].distance)
    zone = 1 + sum(y0.value < y.value for y in (uniform.depth, uniform.critical_depth))
    kind = f"{'M' if uniform.is_subcritical else 'S'}{zone}"
    return Curve(kind, end, r, tuple(rows), length, far_depth)


def _row(sheet: Sheet, stream: Stream, y: Value, last: Row | None, runs_upstream: bool) -> Row:
    wet = stream.section.wetted(sheet, y)
    V = sheet.compute(pipes.velocity, Q=stream.uniform.flow, A=wet.area)
    E = sheet.compute(_ENERGY, y=y, V=V)
    friction = stream.bed.unit_loss(sheet, wet, V)
    if last is None:
        return Row(wet, V, E, friction, None, sheet.take(_ORIGIN))
    ends = [(E, friction[-1]), (last.energy, last.friction[-1])]
    (E1, J1), (E2, J2) = ends if runs_upstream else reversed(ends)
    dx = sheet.compute(formulas.direct_step, E1=E1, E2=E2, i=stream.bed.slope, J1=J1, J2=J2)
    return Row(wet, V, E, friction, dx, sheet.compute(_DISTANCE, z=last.distance, h=dx))
