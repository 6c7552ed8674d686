"""All that is known of a network before its pipes are chosen."""

from dataclasses import dataclass

from memorial.catalog.network_limits import LIMITS
from memorial.formulas import heads, reservoirs
from memorial.formulas.sources import ADOPTED
from memorial.sizing import water
from memorial.sizing.friction import Friction, take_friction
from memorial.sizing.networks.flows import Loads
from memorial.sizing.networks.layout import Layout, Node
from memorial.sizing.unit import Levels
from memorial.spec.networks import START, STATIC, Start
from memorial.trace import CENTIMETRES, Condition, Formula, Quantity, Sheet, Value

_USUAL_ROUGHNESS = "0.8"  # mm
_PASSING = Quantity("p_lim,0", "Pressão mínima nos nós sem consumo", "mca", CENTIMETRES, id="plim0")
_STATIC = heads.pressure_at.named("p_est", "Pressão estática")
_HIGHEST = heads.highest.named("p_est,max", "Maior pressão estática", "pestmax")
_IN_PIPES = heads.highest.named("p_est,tubo", "Maior pressão estática nos tubos", "pesttubo")


@dataclass(frozen=True)
class Feed:
    """The level that the piezometric line starts from, and that of still water."""

    start: Value
    static: Value
    pressure: Value | None = None  # the one attested, at an existing main


@dataclass(frozen=True)
class Limits:
    norm: str
    least_pressure: Value
    passing_pressure: Value | None  # where some nodes serve no one
    greatest_static: Value
    least_velocity: Value
    greatest_velocity: Value | None
    greatest_loss: Value | None
    least_size: Value

    def pressure_at(self, node: Node) -> Value:
        return (
            self.least_pressure if node.is_served else self.passing_pressure or self.least_pressure
        )


@dataclass(frozen=True)
class Brief:
    layout: Layout
    loads: Loads
    feed: Feed
    limits: Limits
    friction: Friction
    statics: dict[Node, Value]
    highest_static: Value  # among the nodes that serve someone
    pipe_static: Value  # the highest among all nodes, which the pipes must hold
    lowest_node: Node  # where that is
    strained: dict[Node, Value]  # their static pressures that pass the limit


def take_brief(sheet: Sheet, layout: Layout, loads: Loads, levels: Levels | None) -> Brief:
    spec, feed = layout.spec, _feed(sheet, layout, levels)
    viscosity = water.viscosity(sheet, spec) if spec.law.is_darcy else None
    friction = take_friction(sheet, spec.law, spec, loads.by_horizon, viscosity, _USUAL_ROUGHNESS)
    statics = {
        node: node.on(sheet).compute(_STATIC, NP=feed.static, z=node.ground)
        for node in layout.nodes
    }
    served = {node: static for node, static in statics.items() if node.is_served} or statics
    limits = _limits(sheet, layout)
    highest = sheet.gather(_HIGHEST, [*served.values()])
    return Brief(
        layout,
        loads,
        feed,
        limits,
        friction,
        statics,
        highest,
        highest if len(served) == len(statics) else sheet.gather(_IN_PIPES, [*statics.values()]),
        max(served, key=lambda node: served[node].value),
        {n: p for n, p in served.items() if not Condition(p, "≤", limits.greatest_static).holds},
    )


def _feed(sheet: Sheet, layout: Layout, levels: Levels | None) -> Feed:
    intake, ground = layout.spec.intake, layout.intake.ground

    def level(what: Quantity, formula: Formula, **operands: Value) -> Value:
        return sheet.compute(formula.named(what.symbol, what.description), **operands)

    if levels:
        if intake.start is Start.MEAN:
            start = level(START, reservoirs.mean_level, low=levels.low, high=levels.high)
        else:
            start = level(START, heads.same_level, z=levels.low)
        return Feed(start, level(STATIC, heads.same_level, z=levels.high))
    if intake.pressure:
        pressure = sheet.take(intake.pressure)
        start = level(START, heads.raised, z=ground, h=pressure)
        night = intake.night_pressure and sheet.take(intake.night_pressure)
        static = level(STATIC, heads.raised, z=ground, h=night) if night else start
        return Feed(start, static, pressure)
    assert intake.low is not None  # see Intake.problems
    start = sheet.take(intake.low)
    return Feed(start, sheet.take(intake.high) if intake.high else start)


def _limits(sheet: Sheet, layout: Layout) -> Limits:
    own = layout.spec.criteria
    norm = LIMITS[own.norm]
    static = (own.rugged and norm.rugged_static) or norm.greatest_static
    fastest = own.greatest_velocity or norm.greatest_velocity
    steepest = own.greatest_loss or norm.greatest_loss
    all_served = all(node.is_served for node in layout.checked)
    return Limits(
        norm.name,
        sheet.take(own.least_pressure or norm.least_pressure),
        None if all_served else sheet.take(_PASSING.given(0, ADOPTED)),
        sheet.take(own.greatest_static or static),
        sheet.take(own.least_velocity or norm.least_velocity),
        sheet.take(fastest) if fastest else None,
        sheet.take(steepest) if steepest else None,
        sheet.take(own.least_size),
    )
