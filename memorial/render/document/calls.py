"""All that a template can write with. Each call makes a block or an inline, and gives its mark.

`{{ value }}` prints a traced value with its unit; `|n` without; `|q("mm")` in another unit.
`|cite` adds where it is shown: "(eq. B.7)". A list of values may nest lists and hold None.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib import import_module
from typing import Any

from memorial.render.document import value_tables
from memorial.render.document.alignment import Shown, flatten
from memorial.render.document.blocks import (
    Facts,
    Figure,
    Heading,
    Landscape,
    Layout,
    Listing,
    Marker,
    Paragraph,
    Role,
    RowRole,
    Signature,
    Together,
)
from memorial.render.document.fitting import fitted
from memorial.render.document.horizon_table import horizon_table
from memorial.render.document.inlines import (
    NBSP,
    Citation,
    Inline,
    LineBreak,
    Number,
    Place,
    Reference,
    Style,
    Styled,
    Symbol,
    Text,
    in_lines,
    plain,
    with_line_ends,
)
from memorial.render.document.marks import Marks
from memorial.render.document.own_checks import with_requirements
from memorial.render.document.remarks import remarks
from memorial.render.document.row_table import row_table
from memorial.render.document.steps import repeated_by, step_of
from memorial.render.document.tables import BARE_NUMBER, STAR, NamedRow, table_of
from memorial.sizing.calculations.symbols import is_a_stand_in
from memorial.sizing.design import Design
from memorial.trace import Condition, Kind, Value

#: What is between a tag and its end.
Body = Callable[[], str]
Labelled = Iterable[tuple[Any, Iterable[Any]]]


class Calls:
    def __init__(self, design: Design, annexes: Mapping[str, Place]) -> None:
        self._design, self._annexes = design, annexes
        self.marks = Marks()

    @property
    def tags(self) -> dict[str, Callable[..., str]]:
        """Written `{% p %}…{% endp %}`, or with arguments, `{% table("…") %}…{% endtable %}`."""
        mark, blocks = self.marks.of, self.marks.blocks
        return {
            "p": self._paragraph,
            "lead": lambda caller: self._paragraph("lead", caller=caller),
            "b": lambda caller: self._styled(caller(), "strong"),
            "unbroken": lambda caller: self._styled(caller(), "unbroken"),
            "list": self._listing,
            "item": self._paragraph,
            "table": self._table,
            "landscape": lambda caller: mark(Landscape(blocks(caller()))),
            "together": lambda caller: mark(Together(blocks(caller()))),
        }

    @property
    def functions(self) -> dict[str, Any]:
        mark, text = self.marks.of, self._text
        return {
            "section": lambda title: mark(Heading(2, text(title))),
            "subheading": lambda title: mark(Heading(3, text(title))),
            "appendix_heading": lambda title: mark(Heading(2, text(title), is_appendix=True)),
            "step": lambda value, qualifier="": self._steps([value], qualifier),
            "steps": self._steps,
            "row": self._row,
            "givens": lambda caption, *more: mark(value_tables.givens(text(caption), *more)),
            "compare": lambda caption, columns: mark(
                value_tables.compare(text(caption), self._series(columns))
            ),
            "grid": lambda caption, heading, rows: mark(
                value_tables.grid(text(caption), text(heading), self._series(rows))
            ),
            "series": lambda caption, heading, labelled: mark(
                value_tables.series(text(caption), text(heading), self._series(labelled))
            ),
            "row_tables": lambda part, captions: mark(
                *fitted([row_table(text(words), part, at) for at, words in captions.items()])
            ),
            "horizon_table": lambda caption, part: mark(
                *fitted([horizon_table(text(caption), part)], len(value_tables.LABELS))
            ),
            "with_requirements": with_requirements,
            "figure": self._figure,
            "facts": self._facts,
            "signature": lambda name: mark(Signature(name)),
            "typed_paragraphs": lambda typed: mark(*remarks(typed, self._design)),
            "annex": lambda id: mark(Reference(self._annexes[id])),
            "annexes_of": self._annexes_of,
            "sides": self._sides,
            "inputs": self._inputs,
            "operands": _operands,
            "line_break": mark(LineBreak()),
            "nbsp": NBSP,
        }

    @property
    def filters(self) -> dict[str, Callable[..., Any]]:
        mark = self.marks.of
        return {
            "n": lambda shown, unit=None: self.number(shown, unit, shows_unit=False),
            "q": self.number,
            "shown_in": lambda value, unit: value and Shown(value, unit),
            "cite": lambda values: mark(Citation(tuple(flatten([values])))),
            "symbol": lambda name: mark(Symbol(name)),
            "styled": self._styled,
            "starred": lambda value: [value, mark(STAR) if value.kind is Kind.DEFAULT else ""],
            "flagged": self._flagged,
            "as_typed": lambda typed: mark(*with_line_ends(typed)),
            "in_lines": lambda typed: mark(*in_lines(typed)),
        }

    @property
    def tests(self) -> dict[str, Callable[..., bool]]:
        return {
            "worked": lambda value: _has_working(value) and not repeated_by(step_of(value)),
            "unnamed": lambda value: is_a_stand_in(value.symbol),
        }

    def number(
        self, shown: Value | Shown | None, unit: str | None = None, *, shows_unit: bool = True
    ) -> str:
        if not shown:
            return "—"
        value, unit = (shown.value, shown.unit) if isinstance(shown, Shown) else (shown, unit)
        return self.marks.of(Number.of(value, unit, shows_unit=shows_unit))

    def printed(self, anything: object) -> str:
        """What `{{ anything }}` writes."""
        if isinstance(anything, float):
            raise TypeError(BARE_NUMBER)
        return self.number(anything) if isinstance(anything, Value | Shown) else str(anything)

    def _text(self, anything: object) -> Text:
        return self.marks.text(self.printed(anything))

    def _paragraph(self, role: str = "body", *, caller: Body) -> str:
        text = self.marks.text(caller())
        return self.marks.of(Paragraph(text, Role(role))) if text else ""

    def _styled(self, written: str, style: str) -> str:
        """The spaces at its ends stay outside, where they count as one with their neighbours."""
        inner = self.marks.of(Styled(Style(style), self._text(written)))
        return " " * written[:1].isspace() + inner + " " * written[-1:].isspace()

    def _flagged(self, value: Value, is_out: bool) -> list[Value | str]:
        """A cell that may be out of its limits."""
        if is_out:
            return [self._styled(f"(!) {self.number(value, shows_unit=False)}", "fail")]
        return [value]

    def _listing(self, marker: str, *, caller: Body) -> str:
        items = self.marks.only(Paragraph, caller())
        return self.marks.of(Listing(Marker(marker), [[each] for each in items]))

    def _steps(self, values: Iterable[Any], qualifier: object = "") -> str:
        """A given value has no step. The editor leaves out those that say nothing new."""
        said = plain(self._text(qualifier or ""))
        worked = filter(_has_working, flatten(values))
        return self.marks.of(*(step_of(each, said, self._owner) for each in worked))

    def _owner(self, value: Value) -> Inline:
        """A calculation's id is no name that a page has given it."""
        id = value.id.partition(".")[0]
        is_a_calculation = id in self._design.project.spec.calculations
        return Reference(self._annexes[id]) if is_a_calculation else value.scope[0]

    def _table(
        self, caption: str, note: str = "", layout: str = "plain", *, caller: Body, **options: bool
    ) -> str:
        rows, text = self.marks.only(NamedRow, caller()), self.marks.text
        made = table_of(
            text(caption), rows, text, note=self._text(note), layout=Layout(layout), **options
        )
        return self.marks.of(made)

    def _row(self, cells: Mapping[str, Any], role: str = "", checks: Sequence[str] = ()) -> str:
        return self.marks.of(NamedRow(cells, RowRole(role or "plain"), tuple(checks)))

    def _series(self, labelled: Labelled) -> list[value_tables.Series]:
        return [(self._text(label), values) for label, values in labelled]

    def _figure(self, caption: str, name: str, *arguments: Any) -> str:
        """`name` is `module.function` of `render/figures`. matplotlib is imported only here."""
        module, _, function = name.partition(".")
        if not re.fullmatch(r"[a-z][a-z_]*\.[a-z][a-z_]*", name):
            raise ValueError(f"no figure {name!r}")
        draw = getattr(import_module(f"memorial.render.figures.{module}"), function)
        if not getattr(draw, "is_figure", False):
            raise ValueError(f"no figure {name!r}")
        return self.marks.of(Figure(self._text(caption), draw, arguments))

    def _facts(self, pairs: Iterable[Any], wide: Iterable[Any] = ()) -> str:
        """(label, value or words). Empty ones are left out."""
        filled = (
            [(self._text(label), self._text(content)) for label, content in each if content]
            for each in (pairs, wide)
        )
        return self.marks.of(Facts(*filled))

    def _annexes_of(self, values: Iterable[Value]) -> str:
        """Those that show these values, each after "do"; or nothing."""
        owners = {value: self._annex_of(value) for value in values}
        citation = Citation(tuple(owners), owners=tuple(owners.values()))
        return self.marks.of(citation) if owners else ""

    def _annex_of(self, value: Value) -> Place:
        """The population and the demand have none of their own, and are in the first."""
        ids = [id for id in self._annexes if value.id.startswith(f"{id}.")]
        return self._annexes[max(ids, key=len, default=next(iter(self._annexes)))]

    def _sides(self, condition: Condition | None, signed: bool = True) -> tuple[str, str]:
        """A check's value, and its limit; if `signed`, with the sign before it."""
        if condition is None:
            return "—", "—"
        (figure, bound), unit = condition.printed(), condition.value.unit
        limit = condition.limit if isinstance(condition.limit, Value) else None
        return (
            self.marks.of(Number(condition.value, figure, unit)),
            (condition.relation + NBSP) * signed + self.marks.of(Number(limit, bound, unit)),
        )

    def _inputs(self, *unit_ids: str) -> list[Value]:
        """The inputs and defaults of these units, leaving out those of their parts."""
        own = re.compile(rf"({'|'.join(map(re.escape, unit_ids))})(\.\d+)?\.[^.]+")
        values = self._design.trace.values.values()
        return [value for value in values if value.kind.is_given and own.fullmatch(value.id)]


def _has_working(value: Value) -> bool:
    return not value.kind.is_given


def _operands(values: Iterable[Value]) -> list[Value]:
    """The inputs and defaults of their own unit that these values are computed from."""
    found = (
        each
        for value in values
        for each in value.depends
        if each.kind.is_given and each.scope[0] == value.scope[0]
    )
    return list(dict.fromkeys(found))
