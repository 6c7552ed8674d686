"""Saying where a value comes from, for the workbook and the explorer."""

from collections.abc import Hashable

from memorial.trace import Kind, Value
from memorial.trace.notation import Text
from memorial.trace.working import working

_KINDS = {
    Kind.INPUT: "Dado do projeto",
    Kind.DEFAULT: "Valor padrão",
    Kind.FORMULA: "Fórmula",
    Kind.SOLVED: "Solução numérica",
    Kind.CHOICE: "Escolha",
}


def kind_label(value: Value) -> str:
    looked_up = value.kind is Kind.DEFAULT and value.depends
    return "Valor de tabela" if looked_up else _KINDS[value.kind]


def shape_of(value: Value) -> Hashable:
    """Equal for values whose formulas read alike in symbols, so that each is written out once."""
    assert value.applied is not None
    symbols = (tuple(each.symbol for each in items) for items in value.applied.operands.values())
    return id(value.applied.formula.expression), value.symbol, *symbols


class FormulaTexts:
    """`Hmt = Hg + Hf`."""

    def __init__(self) -> None:
        self._texts: dict[Hashable, str] = {}

    def of(self, value: Value) -> str:
        shape = shape_of(value)
        if shape not in self._texts:
            shown, text = working(value), Text()
            left = shown.formula.left
            first = shown.symbolic(text, left) if left else text.symbol(value.symbol)
            self._texts[shape] = f"{first} = {shown.symbolic(text)}"
        return self._texts[shape]
