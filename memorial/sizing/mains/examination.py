"""A column with its pipes laid: its hydraulics, its transient studies and its envelopes."""

from collections.abc import Callable
from dataclasses import dataclass

from memorial.problems import InputError
from memorial.sizing.mains.brief import Brief
from memorial.sizing.mains.column import Column
from memorial.sizing.mains.envelope import Envelope
from memorial.sizing.mains.hydraulics import Hydraulics, run_column
from memorial.sizing.mains.layout import Piping
from memorial.sizing.mains.loading import find_envelope
from memorial.sizing.transients.design import TransientStudy, study_transient
from memorial.sizing.unit import sheet_for
from memorial.trace import Trace


@dataclass(frozen=True)
class Examined:
    result: Hydraulics
    study: TransientStudy | None  # its own
    envelope: Envelope


def examine(
    trace: Trace, column: Column, lay: Callable[[Brief], Piping], *, is_trial: bool = False
) -> dict[str, Examined]:
    """In a trial, a study that these pipes do not admit is left out: others may admit it."""
    results, studies = run_column(trace, column, lay), {}
    for id, result in results.items():
        if spec := result.brief.spec.transient:
            try:
                studies[id] = study_transient(trace, result, spec)
            except InputError:
                if not is_trial:
                    raise
    return {
        id: Examined(
            result,
            studies.get(id),
            find_envelope(sheet_for(trace, id), result, [*studies.values()]),
        )
        for id, result in results.items()
    }
