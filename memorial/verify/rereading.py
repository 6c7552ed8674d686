"""A PDF whose release read its tables in a way that we now know to be wrong."""

import json
from dataclasses import dataclass, field, replace

from memorial.corrections import Correction, corrections_after
from memorial.problems import InputError
from memorial.render.json.trace import Json, trace_bytes
from memorial.signing.received import AttachedFiles, Received
from memorial.sizing.design import size_project
from memorial.spec.load import Project, read_project
from memorial.verify.differences import Difference, differences


@dataclass(frozen=True)
class Reread:
    """What today's reading of the same files changes: it refuses them, or gives other results."""

    refusal: list[str] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)


def later_corrections(received: Received) -> tuple[Correction, ...]:
    return corrections_after(received.made.version, received.made.corrections)


def read_as_released(received: Received) -> Project:
    """So that an honest PDF is held to all that its release would have computed."""
    is_trusting = any(each.rereads for each in later_corrections(received))
    return read_project(AttachedFiles(received), received.spec_name, is_trusting=is_trusting)


def reread(received: Received, trace: Json, released: Json) -> Reread:
    """`released` is today's calculation of the tables as the PDF's release read them."""
    later = later_corrections(received)
    if not (causes := frozenset(each for each in later if each.rereads)):
        return Reread()
    try:
        project = read_project(AttachedFiles(received), received.spec_name)
        if project.fingerprint == released["fingerprint"]:
            return Reread()
        today = json.loads(trace_bytes(size_project(project)))
    except InputError as error:
        return Reread(refusal=list(map(str, error.problems)))
    moved = {each.id for each in differences(released, today, ())}
    return Reread(
        differences=[
            replace(each, causes=causes) if each.id in moved or not each.causes else each
            for each in differences(trace, today, later)
            if each.matters
        ]
    )
