"""Uniform flow: the best section, the normal and critical depths, and the regime."""

from dataclasses import dataclass
from decimal import Decimal

from memorial.formulas import channels as formulas
from memorial.formulas import pipes
from memorial.problems import InputError, refuse
from memorial.sizing import search
from memorial.sizing.channels.section import Bed, CrossSection, Wetted
from memorial.spec.channels import DIAMETER, SIDE_SLOPE, Channel, Shape
from memorial.trace import Quantity, Sheet, Source, Value

DEPTH = Quantity("y", "Lâmina", "m", formulas.MILLIMETRES)
_BEST = DEPTH.named("y_ot", "Lâmina da seção de máxima eficiência")
_NORMAL = DEPTH.named("y_n", "Lâmina normal")
_CRITICAL = DEPTH.named("y_c", "Lâmina crítica")
_HALF_HEXAGON = SIDE_SLOPE.given(1 / Decimal(3).sqrt(), Source("meio hexágono"))
_CARRIES = "em regime uniforme, a seção leva a vazão de projeto"
#: A circle carries most at this share of its diameter. Below it, a flow has one normal depth.
_FULLEST = 0.938


@dataclass(frozen=True)
class Critical:
    wetted: Wetted
    surface: Value
    flow: Value  # recomputed from the depth, as its proof
    velocity: Value
    energy: Value
    slope: tuple[Value, ...]  # the steps to the slope on which this depth would be the normal one

    @property
    def bed_slope(self) -> Value:
        return self.slope[-1]


@dataclass(frozen=True)
class Uniform:
    flow: Value
    wetted: Wetted
    proof: tuple[Value, ...]  # the steps from the depth back to the flow
    surface: Value
    velocity: Value
    froude: Value
    energy: Value
    critical: Critical

    @property
    def depth(self) -> Value:
        return self.wetted.depth

    @property
    def critical_depth(self) -> Value:
        return self.critical.wetted.depth

    @property
    def is_subcritical(self) -> bool:
        return self.depth.value > self.critical_depth.value


def take_section(
    sheet: Sheet, spec: Channel, bed: Bed, Q: Value
) -> tuple[CrossSection, Value | None]:
    """The engineer's section; or that of least wetted perimeter, with the depth that sizes it."""
    is_trapezoid = spec.shape is Shape.TRAPEZOIDAL
    side = sheet.take(spec.side_slope or _HALF_HEXAGON) if is_trapezoid else None
    if size := spec.width or spec.diameter:
        return CrossSection(spec.shape, sheet.take(size), side), None

    def best(here: Sheet, y: Value) -> CrossSection:
        if side:
            width = here.compute(formulas.best_trapezoid_width, y=y, m=side)
            return CrossSection(spec.shape, width, side)
        twice = formulas.twice_the_depth
        if spec.is_gallery:
            twice = twice.named(DIAMETER.symbol, DIAMETER.description)
        return CrossSection(spec.shape, here.compute(twice, y=y))

    depth = search.find(
        sheet,
        _BEST,
        (1e-4, 200),
        lambda here, y: _excess(here, best(here, y), bed, y, Q),
        _CARRIES,
        [Q, bed.slope, bed.coefficient, *([side] if side else [])],
    )
    if depth is None:
        raise _no_depth(spec, Q)
    return best(sheet, depth), depth


def find_uniform(
    sheet: Sheet, spec: Channel, section: CrossSection, bed: Bed, Q: Value
) -> Uniform | None:
    """None if a gallery is too small to carry the flow with a free surface."""
    low, high = section.depths(_FULLEST)

    def excess(here: Sheet, y: Value) -> float:
        return _excess(here, section, bed, y, Q)

    if section.is_closed and excess(*search.trying(sheet, _NORMAL, high)) < 0:
        return None
    depends = [Q, *section.dimensions, bed.slope, bed.coefficient]
    yn = search.find(sheet, _NORMAL, (low, high), excess, _CARRIES, depends)
    if yn is None:
        raise _no_depth(spec, Q)
    wet = section.wetted(sheet, yn)
    proof = bed.uniform_flow(sheet, wet)
    B = section.surface(sheet, yn)
    V = sheet.compute(pipes.velocity, Q=Q, A=wet.area)
    Fr = sheet.compute(formulas.froude, V=V, A=wet.area, B=B)
    E = sheet.compute(formulas.specific_energy, y=yn, V=V)
    return Uniform(Q, wet, proof, B, V, Fr, E, _critical(sheet, spec, section, bed, Q))


def _critical(sheet: Sheet, spec: Channel, section: CrossSection, bed: Bed, Q: Value) -> Critical:
    def critical_for(here: Sheet, y: Value) -> tuple[Wetted, Value, Value]:
        wet, B = section.wetted(here, y), section.surface(here, y)
        return wet, B, here.compute(formulas.critical_flow, A=wet.area, B=B)

    yc = search.find(
        sheet,
        _CRITICAL,
        section.depths(),
        lambda here, y: critical_for(here, y)[-1].to(Q.unit) - Q.value,
        "é a raiz de Q²/g = A³/B",
        [Q, *section.dimensions],
    )
    if yc is None:
        raise _no_depth(spec, Q)
    here = sheet.part("critico", "regime crítico")
    wet, B, proof = critical_for(here, yc)
    V = here.compute(pipes.velocity, Q=Q, A=wet.area)
    E = here.compute(formulas.specific_energy, y=yc, V=V)
    return Critical(wet, B, proof, V, E, bed.unit_loss(here, wet, V))


def _excess(sheet: Sheet, section: CrossSection, bed: Bed, y: Value, Q: Value) -> float:
    return bed.uniform_flow(sheet, section.wetted(sheet, y))[-1].to(Q.unit) - Q.value


def _no_depth(spec: Channel, Q: Value) -> InputError:
    return refuse(
        spec.where("flow"),
        f"nenhuma lâmina de água plausível leva {Q.spelled()} neste canal. Confira a vazão, as "
        "dimensões da seção e a declividade, com as suas unidades.",
    )
