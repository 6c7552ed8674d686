"""The velocity and the head loss in one reach."""

from dataclasses import dataclass, replace

from memorial.formulas import losses, pipes
from memorial.formulas import networks as formulas
from memorial.sizing.friction import Friction
from memorial.sizing.networks.flows import ReachFlow
from memorial.sizing.networks.layout import Reach
from memorial.sizing.pipes import LaidPipe
from memorial.spec.friction import Law
from memorial.trace import Condition, Formula, Sheet, Value

_BY_VELOCITY = (Law.MANNING, Law.BAZIN, Law.KUTTER, Law.FLAMANT)


def _for_a_column(formula: Formula) -> Formula:
    return formula.giving(replace(formula.result, precision=formulas.THOUSANDTHS))


_VELOCITY, _LOSS = _for_a_column(pipes.velocity), _for_a_column(losses.friction_loss)
_MEAN_VELOCITY = _VELOCITY.named("V_f", "Velocidade com a vazão fictícia")


@dataclass(frozen=True)
class Loss:
    velocity: Value  # at the upstream end
    steps: tuple[Value, ...]  # to the unit loss in m/m, which is the last
    gradient: Value  # the same, in m/km
    head: Value


def reach_loss(
    sheet: Sheet, reach: Reach, pipe: LaidPipe, flow: ReachFlow, friction: Friction
) -> Loss:
    """`sheet` is the reach's own, at the flow's horizon."""
    velocity = sheet.compute(_VELOCITY, Q=flow.upstream, A=pipe.area)
    own: tuple[Value, ...] = ()
    if flow.mean and (friction.law.is_darcy or friction.law in _BY_VELOCITY):
        own = (sheet.compute(_MEAN_VELOCITY, Q=flow.mean, A=pipe.area),)
    V = own[0] if own else velocity
    if friction.viscosity and not V.value:
        J = sheet.compute(formulas.poiseuille, nu=friction.viscosity, V=V, D=pipe.bore)
        steps = (*own, sheet.provided(J, Condition(V, "≤", 0.0)))
    else:
        steps = (*own, *friction.unit_loss(sheet, sheet.horizon, flow.losing, V, pipe.bore))
    gradient = sheet.compute(formulas.per_kilometre, J=steps[-1])
    return Loss(velocity, steps, gradient, sheet.compute(_LOSS, J=steps[-1], L=reach.length))
