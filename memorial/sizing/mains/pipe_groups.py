"""The runs of a main that have the same pipe for the same reasons."""

from dataclasses import dataclass, field

from memorial.sizing.mains.layout import Run
from memorial.sizing.mains.steady import System
from memorial.sizing.pipes import LaidPipe
from memorial.trace import Value


@dataclass(frozen=True)
class PipeGroup:
    """The `size` and the `rating` are None where they are the engineer's."""

    name: str
    size: Value | None
    rating: Value | None
    leaves_out_small: bool  # the size was chosen without the house connections' sizes
    repeats_size: bool  # an earlier group's was chosen in the same way
    runs: list[Run] = field(default_factory=list)


def reach_groups(system: System) -> list[PipeGroup]:
    runs = system.brief.layout.runs
    groups: dict[object, PipeGroup] = {}
    sizings = set()
    for run, laid in system.piping.items():
        if run not in runs:
            continue
        name, rating = _name(run, laid), _chosen(laid.rating)
        small = _leaves_out_small(run, laid)
        sizing = laid.size.choice, small
        group = PipeGroup(name, _chosen(laid.size), rating, small, sizing in sizings)
        groups.setdefault((name, sizing, rating and rating.choice), group).runs.append(run)
        sizings.add(sizing)
    return list(groups.values())


def classed_in_station(system: System) -> dict[Run, LaidPipe]:
    """The suction and the manifold, where their class was chosen."""
    runs = system.brief.layout.station_runs
    return {
        run: laid for run, laid in system.piping.items() if run in runs and _chosen(laid.rating)
    }


def _chosen(value: Value | None) -> Value | None:
    return value if value and value.choice else None


def _name(run: Run, laid: LaidPipe) -> str:
    material, pipe = run.spec.material, laid.pipe
    return f"{material.name} {pipe.name}" if material and not pipe.series else pipe.name


def _leaves_out_small(run: Run, laid: LaidPipe) -> bool:
    choice = laid.size.choice
    is_smallest = choice is not None and not choice.passed_over
    return is_smallest and not laid.pipe.is_on_request and run.spec.leaves_out_small
