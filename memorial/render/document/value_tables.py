"""Tables that are made from values alone: each brings its description, symbol and unit."""

from collections.abc import Iterable, Sequence
from typing import Any

from memorial.render.document.alignment import Aligned, Shown, align, flatten
from memorial.render.document.blocks import Align, Cell, Column, Row, Table
from memorial.render.document.inlines import Inline, Number, Style, Styled, Symbol, Text, plain
from memorial.render.document.tables import DASH, STAR, heading_with, text_column
from memorial.render.document.words import in_sentence, origin
from memorial.trace import Kind, Value

#: A label, and a list of values that may nest others and hold None.
Series = tuple[Text, Iterable[Any]]

_MOST_SIDE_BY_SIDE = 4
_QUANTITY = Column(("Grandeza",), Align.LEFT, is_narrow=False)
_SYMBOL, _UNIT = Column(("Símbolo",), Align.LEFT), Column(("Unidade",), Align.LEFT)
#: The columns that name a row, where each row is a quantity.
LABELS = _QUANTITY, _SYMBOL, _UNIT


def givens(caption: Text, values: Iterable[Any], whole_scope: bool = False) -> Table:
    """Rows are told apart by horizon or part; `whole_scope` adds the unit's name."""
    rows = []
    for value in dict.fromkeys(flatten(values)):
        scope = (each for each in value.scope[not whole_scope :] if each not in value.description)
        style = Style.DEFAULT if value.kind is Kind.DEFAULT else Style.MUTED
        cells = (
            ", ".join((value.description, *scope)),
            Symbol(value.symbol),
            Number.of(value, shows_unit=False),
            value.unit,
            Styled(style, (origin(value),)),
        )
        rows.append(Row([Cell((each,)) for each in cells]))
    origins = Column(("Origem",), Align.LEFT, is_narrow=False)
    columns = [_QUANTITY, _SYMBOL, Column(("Valor",)), _UNIT, origins]
    return Table(caption, columns, rows, is_recap=True)


def series(caption: Text, heading: Text, labelled: Sequence[Series]) -> Table:
    """A few side by side, or many one under another."""
    if len(labelled) <= _MOST_SIDE_BY_SIDE:
        return compare(caption, labelled)
    return grid(caption, heading, labelled)


def compare(caption: Text, labelled: Sequence[Series]) -> Table:
    """Quantities down the side, and a column for each series."""
    lined, implied = _without_labels(labelled)
    rows = []
    for head, *cells in zip(lined.heads, *lined.series, strict=True):
        assert head is not None
        also = head.value.quantity.also if head.value.quantity.also != head.unit else ""
        texts: list[Text] = [(head.value.description,), (Symbol(head.value.symbol),)]
        texts.append((head.unit, *_aside(also)) if also else (head.unit,))
        for shown in cells:
            again = _aside(Number.of(shown.value, also, shows_unit=False)) if shown and also else ()
            texts.append((*_figure(shown), *again))
        rows.append(Row([Cell(text) for text in texts]))
    return Table(
        caption,
        [*LABELS, *(Column(label) for label, _ in labelled)],
        rows,
        note=_defaults(lined),
        is_dense=len(labelled) > 3,
        is_recap=True,
        implied=implied,
    )


def grid(caption: Text, heading: Text, labelled: Sequence[Series]) -> Table:
    """Quantities across the top, and a row for each series."""
    lined, implied = _without_labels(labelled)
    labels = [label for label, _ in labelled]
    columns = [
        Column(heading_with((Symbol(head.value.symbol),), head.unit, is_stacked=True))
        for head in lined.heads
    ]
    rows = [
        Row([Cell(label), *(Cell(_figure(shown)) for shown in cells)])
        for label, cells in zip(labels, lined.series, strict=True)
    ]
    meanings = dict.fromkeys((each.value.symbol, each.value.description) for each in lined.heads)
    legend = _joined([(Symbol(symbol), f": {in_sentence(words)}") for symbol, words in meanings])
    defaults = _defaults(lined)
    return Table(
        caption,
        [text_column(heading, labels), *columns],
        rows if columns else [],
        note=(*legend, ". ", *defaults) if defaults else (*legend, "."),
        is_dense=len(columns) > 7,
        is_recap=True,
        implied=implied,
    )


def _without_labels(labelled: Sequence[Series]) -> tuple[Aligned, tuple[Value, ...]]:
    """Leave out a quantity that only repeats the labels, as 10 anos does under "10 anos"."""
    lined = align(values for _, values in labelled)
    labels = [plain(label).casefold() for label, _ in labelled]
    kept, implied = [], list[Value]()
    for index in range(len(lined.heads)):
        cells = [each[index] for each in lined.series]
        if all(map(_is_told, cells, labels)):
            implied += (shown.value for shown in cells if shown)
        else:
            kept.append(index)
    series = [[each[index] for index in kept] for each in lined.series]
    return Aligned([lined.heads[index] for index in kept], series), tuple(implied)


def _is_told(shown: Shown | None, label: str) -> bool:
    if shown is None:
        return True
    if not shown.value.kind.is_given:
        return False
    in_words = {"0 anos": "início de plano", "1 anos": "1 ano"}
    spelled = shown.value.spelled(shown.unit)
    return label in (spelled, in_words.get(spelled))


def _figure(shown: Shown | None) -> Text:
    if shown is None:
        return DASH
    number = Number.of(shown.value, shown.unit, shows_unit=False)
    return (number, STAR) if shown.value.kind is Kind.DEFAULT else (number,)


def _aside(inline: Inline) -> Text:
    return " ", Styled(Style.MUTED, ("(", inline, ")"))


def _defaults(lined: Aligned) -> Text:
    """What the asterisks mean: the symbols that come from each source."""
    symbols: dict[str, dict[str, None]] = {}
    for value in flatten(lined.series):
        if value.kind is Kind.DEFAULT:
            symbols.setdefault(value.source.name if value.source else "", {})[value.symbol] = None
    sources = [
        (*_joined([(Symbol(each),) for each in own], ", "), f" ({source})")
        for source, own in symbols.items()
    ]
    return ("* Padrão ou catálogo: ", *_joined(sources), ".") if sources else ()


def _joined(texts: Sequence[Text], glue: str = "; ") -> Text:
    return tuple(each for text in texts for each in (glue, *text))[1:]
