"""A channel's cross-section and its walls, and what follows from a depth of water in them."""

from dataclasses import dataclass

from memorial.formulas import channels as formulas
from memorial.formulas import friction, pipes
from memorial.sizing.friction import chezy_coefficient, loss_by_radius
from memorial.spec.channels import Shape
from memorial.spec.friction import Law
from memorial.trace import Sheet, Value

_SHALLOWEST, _DEEPEST = 1e-6, 200.0  # m: where a depth is sought


@dataclass(frozen=True)
class Wetted:
    depth: Value
    angle: Value | None  # only in a circle
    area: Value
    perimeter: Value | None  # a full circle needs none
    radius: Value

    @property
    def steps(self) -> list[Value]:
        return [v for v in (self.angle, self.area, self.perimeter, self.radius) if v]


@dataclass(frozen=True)
class CrossSection:
    """`size` is the width of the bed, or a circle's diameter. Only a trapezoid has a `side`."""

    shape: Shape
    size: Value
    side: Value | None = None

    @property
    def is_closed(self) -> bool:
        return self.shape is Shape.CIRCULAR

    @property
    def dimensions(self) -> list[Value]:
        return [self.size, self.side] if self.side else [self.size]

    def depths(self, filling: float = 1 - 1e-9) -> tuple[float, float]:
        """Where to seek a depth: in a circle, up to this share of the diameter."""
        return _SHALLOWEST, self.size.value * filling if self.is_closed else _DEEPEST

    def wetted(self, sheet: Sheet, y: Value) -> Wetted:
        b, m, theta = self.size, self.side, None
        if self.is_closed:
            theta = sheet.compute(formulas.wetted_angle, y=y, D=self.size)
            A = sheet.compute(formulas.segment_area, D=self.size, theta=theta)
            P = sheet.compute(formulas.segment_perimeter, D=self.size, theta=theta)
        elif m:
            A = sheet.compute(formulas.trapezoid_area, b=b, m=m, y=y)
            P = sheet.compute(formulas.trapezoid_perimeter, b=b, m=m, y=y)
        else:
            A = sheet.compute(formulas.rectangle_area, b=b, y=y)
            P = sheet.compute(formulas.rectangle_perimeter, b=b, y=y)
        return Wetted(y, theta, A, P, sheet.compute(formulas.hydraulic_radius, A=A, P=P))

    def brimful(self, sheet: Sheet, top: Value) -> Wetted:
        if not self.is_closed:
            return self.wetted(sheet, top)
        A = sheet.compute(pipes.area.giving(formulas.segment_area.result), D=top)
        return Wetted(top, None, A, None, sheet.compute(friction.full_pipe_radius, D=top))

    def surface(self, sheet: Sheet, y: Value) -> Value:
        """The width of the free surface: in a rectangle, the bed's own."""
        if self.is_closed:
            return sheet.compute(formulas.segment_surface, D=self.size, y=y)
        if self.side:
            return sheet.compute(formulas.trapezoid_surface, b=self.size, m=self.side, y=y)
        return self.size

    def force(self, sheet: Sheet, y: Value, Q: Value) -> list[Value]:
        """The steps to the specific force, which a hydraulic jump conserves."""
        wet = self.wetted(sheet, y)
        steps = [wet.angle, wet.area] if wet.angle else [wet.area]
        if self.is_closed:
            steps.append(B := self.surface(sheet, y))
            M = sheet.compute(formulas.segment_moment, B=B, A=wet.area, y=y, D=self.size)
        elif self.side:
            M = sheet.compute(formulas.trapezoid_moment, b=self.size, m=self.side, y=y)
        else:
            M = sheet.compute(formulas.rectangle_moment, b=self.size, y=y)
        return [*steps, M, sheet.compute(formulas.specific_force, Q=Q, A=wet.area, M=M)]


@dataclass(frozen=True)
class Bed:
    """The slope that drives the water, and the roughness that holds it back."""

    slope: Value
    law: Law
    coefficient: Value

    def uniform_flow(self, sheet: Sheet, wet: Wetted, *name: str) -> tuple[Value, ...]:
        """The steps to the flow for which this depth is the normal one; `name` renames it."""
        section = {"A": wet.area, "R": wet.radius, "i": self.slope}
        if self.law is Law.MANNING:
            return (
                sheet.compute(formulas.manning_flow.named(*name), Ks=self.coefficient, **section),
            )
        C = chezy_coefficient(sheet, self.law, self.coefficient, wet.radius)
        return C, sheet.compute(formulas.chezy_flow.named(*name), C=C, **section)

    def unit_loss(self, sheet: Sheet, wet: Wetted, V: Value) -> tuple[Value, ...]:
        return loss_by_radius(sheet, self.law, self.coefficient, V, wet.radius)
