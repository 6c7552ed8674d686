"""Projects of one calculation, `c`, from its steps alone."""

import textwrap

from memorial.problems import InputError
from memorial.render.json.trace import trace_data
from tests.calculator import assert_sound
from tests.support import CASES, ROOT, design_of, write_project

EXAMPLE = ROOT / "projects" / "casa-de-bombas"
_SPEC = (CASES / "own-horizons" / "projeto.yaml").read_text(encoding="utf-8")
#: A main, `aab`, at 10 and 20 years.
SYSTEM = _SPEC[_SPEC.index("populacao:") : _SPEC.index("calculos:")]
#: The line of projeto.yaml that the first step is on.
FIRST_LINE = 7


def project(folder, steps, more="", **files):
    """`more` is the rest of the spec, which goes after the calculation."""
    body = textwrap.indent(textwrap.dedent(steps).strip("\n"), "      ")
    text = f"calculos:\n  c:\n    passos:\n{body}\n{textwrap.dedent(more)}"
    return write_project(folder, text, **files)


def traced(folder, steps, more="", **files):
    """Its `memorial.json`, having passed the calculator."""
    trace = trace_data(design_of(project(folder, steps, more, **files)))
    assert_sound(trace)
    return trace


def refusal(folder, steps, more="", **files):
    try:
        design_of(project(folder, steps, more, **files))
    except InputError as error:
        return str(error)
    raise AssertionError("it was accepted")
