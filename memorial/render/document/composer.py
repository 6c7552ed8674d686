"""Running the templates that hold the prose and the order, to get their blocks."""

from collections.abc import Callable, Mapping
from typing import Any

from jinja2 import nodes, pass_context
from jinja2.compiler import CodeGenerator, Frame
from jinja2.ext import Extension
from jinja2.parser import Parser

from memorial.render.custom_templates import House
from memorial.render.document import words
from memorial.render.document.blocks import Block
from memorial.render.document.calls import Calls
from memorial.render.document.criteria import criteria, failures, findings
from memorial.render.document.inlines import Place
from memorial.render.templating import blaming, environment, run_macro
from memorial.sizing.design import Design
from memorial.sizing.unit import label_of
from memorial.trace.horizon import Dated

WORDING = {
    "sentence": words.sentence,
    "in_sentence": words.in_sentence,
    "listed": words.listed,
    "horizon": words.horizon,
    "reasons": words.reasons,
    "day": words.day,
    "whereabouts": words.whereabouts,
    "label": label_of,
}


class _Tags(Extension):
    """`{% p %}…{% endp %}` is short for `{% call tags.p() %}…{% endcall %}`."""

    def parse(self, parser: Parser) -> nodes.Node:
        token = next(parser.stream)
        has_arguments = parser.stream.current.type == "lparen"
        arguments = parser.parse_call_args() if has_arguments else ([], [], None, None)
        body = parser.parse_statements((f"name:end{token.value}",), drop_needle=True)
        tag = nodes.Getitem(nodes.Name("tags", "load"), nodes.Const(token.value), "load")
        return nodes.CallBlock(nodes.Call(tag, *arguments), [], [], body).set_lineno(token.lineno)


class _Generator(CodeGenerator):
    def visit_Concat(self, node: nodes.Concat, frame: Frame) -> None:
        """`a ~ b` prints each as `{{ a }}{{ b }}` would, so that no bare number gets through."""
        self.write('"".join(map(environment.finalize, (')
        for each in node.nodes:
            self.visit(each, frame)
            self.write(", ")
        self.write(")))")


def _late(function: Callable[..., Any]) -> Callable[..., Any]:
    """Jinja would run a filter of constants as it compiles, and keep this document's mark."""
    return pass_context(lambda _, *arguments, **named: function(*arguments, **named))


class Composer:
    def __init__(self, design: Design, annexes: Mapping[str, Place], house: House | None) -> None:
        """`annexes` has each one's place, by the id of its unit."""
        calls = self._calls = Calls(design, annexes)
        self._house = house
        self._jinja = environment(
            house, finalize=calls.printed, extensions=["jinja2.ext.do", _Tags]
        )
        self._jinja.code_generator_class = _Generator
        self._jinja.extensions[_Tags.identifier].tags = set(calls.tags)
        population = design.project.spec.population
        self._jinja.globals |= calls.functions | {
            "tags": calls.tags,
            "criteria": criteria,
            "failures": failures,
            "findings": findings,
            "project": design.project.spec.identity,
            "design": design,
            "units": {unit.id: unit for unit in design.units},
            # Then no sentence may speak of horizons.
            "has_fixed_population": bool(population and population.is_fixed),
        }
        self._jinja.filters |= WORDING | {name: _late(each) for name, each in calls.filters.items()}
        self._jinja.tests |= calls.tests | {"dated": lambda years: isinstance(years, Dated)}

    def blocks(self, template: str, macro: str, *arguments: Any) -> list[Block]:
        with blaming(self._house):
            written = run_macro(self._jinja, template, macro, *arguments)
            return self._calls.marks.blocks(written)
