"""What a channel is held to: its velocities, its regime, and room for the water."""

from collections.abc import Sequence
from dataclasses import dataclass

from memorial.formulas import channels as formulas
from memorial.formulas import heads
from memorial.formulas.sources import ADOPTED
from memorial.sizing.channels.backwater import Profile
from memorial.sizing.channels.section import Bed, CrossSection, Wetted
from memorial.sizing.channels.uniform import DEPTH, Uniform
from memorial.sizing.unit import sheet_for
from memorial.spec.channels import Channel
from memorial.spec.controls import Device
from memorial.spec.criteria import GREATEST_VELOCITY, LEAST_VELOCITY
from memorial.spec.water import Water
from memorial.trace import Sheet, Status, Value

_LEAST = {Water.RAW: "0.45", Water.TREATED: "0.15"}
_FASTEST = "2.50"  # for a wall that the catalogue has no figure for
_NEEDED = heads.raised.giving(DEPTH.named("H_min", "Altura necessária das paredes"))


@dataclass(frozen=True)
class Capacity:
    """Uniform flow with the water at the top of the walls, or filling a gallery."""

    wetted: Wetted
    steps: tuple[Value, ...]  # to the flow

    @property
    def flow(self) -> Value:
        return self.steps[-1]

    @property
    def steps_before_flow(self) -> tuple[Value, ...]:
        return self.steps[:-1]


@dataclass(frozen=True)
class Room:
    """`measure` is the wall height that the deepest water needs; in a gallery, how full it gets."""

    deepest: Value
    measure: Value


def check_flow(sheet: Sheet, spec: Channel, uniform: Uniform) -> None:
    criteria, take = spec.criteria, sheet.at(None).take
    least = criteria.least_velocity or LEAST_VELOCITY.given(_LEAST[spec.water], ADOPTED)
    sheet.check(
        "velocidade_minima",
        "Velocidade mínima",
        uniform.velocity,
        "≥",
        take(least),
        otherwise=Status.WARNING,
        advice="Podem formar-se depósitos. Aumente a declividade, ou preveja limpezas.",
    )
    check_erosion(sheet, spec, uniform.velocity, "Reduza a declividade, ou reforce o revestimento.")
    sheet.check(
        "regime",
        "Regime de escoamento (número de Froude)",
        uniform.froude,
        "<",
        take(criteria.greatest_froude),
        otherwise=Status.WARNING,
        advice="Prefira o regime subcrítico, longe do crítico: reduza a declividade com degraus.",
    )


def check_erosion(sheet: Sheet, spec: Channel, V: Value, remedy: str) -> None:
    usual = (spec.lining and spec.lining.fastest) or _FASTEST
    greatest = spec.criteria.greatest_velocity or GREATEST_VELOCITY.given(usual, ADOPTED)
    sheet.check(
        "velocidade_maxima",
        "Velocidade máxima",
        V,
        "≤",
        sheet_for(sheet.trace, sheet.unit).take(greatest),
        otherwise=Status.WARNING,
        advice=f"As paredes podem erodir. {remedy}",
    )


def check_capacity(sheet: Sheet, section: CrossSection, bed: Bed, top: Value, Q: Value) -> Capacity:
    here = sheet.at(None).part("plena", "seção plena")
    wet = section.brimful(here, top)
    steps = bed.uniform_flow(here, wet, "Q_max", "Capacidade a seção plena")
    advice = "A seção não leva a vazão de projeto. Aumente-a, ou aumente a declividade."
    sheet.check("capacidade", "Capacidade a seção plena", steps[-1], "≥", Q, advice=advice)
    return Capacity(wet, steps)


def check_room(
    sheet: Sheet, spec: Channel, uniform: Uniform, profiles: Sequence[Profile], top: Value | None
) -> Room:
    """The deepest water is the normal depth, unless a control holds it higher."""
    controls = (each.depth for each in profiles if each.curve or each.device is Device.WEIR)
    held = [depth for depth in controls if depth.value > uniform.depth.value]
    deepest = sheet.compute(formulas.greatest_depth, y=[uniform.depth, *held])
    take = sheet.at(None).take
    if spec.is_gallery:
        assert top is not None
        measure = sheet.compute(formulas.relative_depth, y=deepest, D=top)
        sheet.check(
            "lamina_maxima",
            "Lâmina relativa",
            measure,
            "≤",
            take(spec.criteria.fullest),
            otherwise=Status.WARNING if deepest.value < top.value else Status.FAIL,
            advice="Falta folga para a ventilação e as ondas. Aumente o diâmetro.",
        )
        return Room(deepest, measure)
    measure = sheet.compute(_NEEDED, z=deepest, h=take(spec.criteria.freeboard))
    if top:
        spills = deepest.value > top.value
        sheet.check(
            "borda_livre",
            "Altura das paredes, com a borda livre",
            top,
            "≥",
            measure,
            otherwise=Status.FAIL if spills else Status.WARNING,
            advice=f"{'O canal transborda' if spills else 'Falta borda livre'}. Alteie as paredes.",
        )
    return Room(deepest, measure)
