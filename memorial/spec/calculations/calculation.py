"""A calculation: its own steps, or those of a model's file with the data that it is given."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from memorial.problems import InputError, Problem, fold, refuse, suggestion
from memorial.spec.calculations import limits
from memorial.spec.calculations.check_ids import CheckIds
from memorial.spec.calculations.phrase import Phrase
from memorial.spec.calculations.readers import AMOUNT, Stated, is_a_figure, stated
from memorial.spec.calculations.rows import Row, Tabulation, read_rows
from memorial.spec.calculations.steps import (
    OF_A_ROW,
    Heading,
    Input,
    Prose,
    Proviso,
    Step,
    Steps,
    Valued,
)
from memorial.spec.files import decode
from memorial.spec.nodes import Entries, Items, Node, Scalar
from memorial.spec.readers import Context, Reader, Reported, Schema, Slot, Word, read_each
from memorial.spec.section import REQUIRED, Section, key, remarks, text
from memorial.spec.yaml_reader import read_yaml

#: What a project gives a model: a figure, a value of the trace or a formula, or a table's rows.
Supplied: TypeAlias = Stated | Phrase | tuple[Row, ...]

_STEPS = Steps((*OF_A_ROW, Tabulation, Prose, Heading, Proviso), limits.MOST_STEPS)
_LARGEST_MODEL = 500_000


class Model(Section):
    format: int = key("formato", Word({"1": 1}), "Versão do formato", 1)
    title: str = text("titulo", "Título do anexo", longest=120)
    steps: tuple[Step, ...] = key("passos", _STEPS, "Passos", REQUIRED)

    @property
    def open_steps(self) -> dict[str, Input | Tabulation]:
        """Those that a project may give data to."""
        return {s.symbols[0]: s for s in self.steps if isinstance(s, Input | Tabulation)}


@dataclass(frozen=True)
class ModelFile(Reader[Model]):
    model: type[Model] = Model

    def read(self, node: Node, key: str, context: Context) -> Model:
        if not isinstance(node, Scalar):
            raise context.report(node.where, f"«{key}» espera o {self.expects()}.")
        try:
            root = _root_of(node, context)
        except InputError as error:
            context.problems += error.problems
            raise Reported from None
        try:
            return self.model.read(root, node.text, context)
        except Reported:
            raise Reported from None

    def expects(self) -> str:
        return "nome de um arquivo YAML com os passos"

    def schema(self) -> Schema:
        return {"type": "string"}


def _root_of(cited: Scalar, context: Context) -> Node:
    """The file may be only the list of steps."""
    name, data = cited.text, context.files.read(cited.text, cited.where)
    if len(data) > _LARGEST_MODEL:
        raise refuse(cited.where, f"«{name}» passa do limite de 500 kB.")
    if not (root := read_yaml(decode(data, name), name)):
        raise refuse(cited.where, f"«{name}» está vazio. Comece por «passos:».")
    if isinstance(root, Items):
        root = Entries(root.where, [(Scalar("passos", root.where), root)])
    for steps in _under(root, "passos"):
        for step in steps.items if isinstance(steps, Items) else ():
            if files := [each for each in _under(step, "linhas") if isinstance(each, Scalar)]:
                message = "um modelo não cita outros arquivos. Tire «linhas», e dê-as no projeto"
                raise refuse(files[0].where, f"{message}, em «dados», sob o nome da tabela.")
    return root


def _under(node: Node, name: str) -> list[Node]:
    pairs = node.pairs if isinstance(node, Entries) else []
    return [value for typed, value in pairs if value and fold(typed.text) == name]


class _Data(Reader[dict[str, Supplied]]):
    def read_slot(self, slot: Slot, context: Context) -> dict[str, Supplied]:
        node, beside = slot.node, slot.beside.get("modelo")
        if beside is None:
            raise context.report(node.where, "«dados» só se aplica a um cálculo com «modelo».")
        if beside.content is None:
            raise Reported  # what is wrong with the model has been told
        if not isinstance(node, Entries):
            raise context.report(node.where, f"«dados» espera {self.expects()}, um por linha.")
        steps, seen = beside.content.open_steps, set()

        def read_pair(name: Scalar, value: Node | None) -> tuple[str, Supplied]:
            if (step := steps.get(name.text)) is None:
                hint = suggestion(name.text, steps)
                raise context.report(name.where, f"«{name.text}» não é um dado do modelo. {hint}")
            if name.text in seen:
                raise context.report(name.where, f"«{name.text}» aparece duas vezes. Deixe só uma.")
            seen.add(name.text)
            if value is None:
                raise context.report(name.where, f"falta o valor de «{name.text}».")
            if isinstance(step, Tabulation):
                return name.text, read_rows(step.columns, value, name.text, context)
            return name.text, _Datum(step).read(value, name.text, context)

        try:
            return dict(read_each(lambda pair: read_pair(*pair), node.pairs))
        except Reported:
            raise Reported from None

    def expects(self) -> str:
        return "pares «símbolo: número, nome ou conta»"

    def schema(self) -> Schema:
        return {"type": "object"}


@dataclass(frozen=True)
class _Datum(Reader[Stated | Phrase]):
    step: Input

    def parse(self, scalar: Scalar) -> Stated | Phrase:
        if is_a_figure(scalar.text) and not any(sign in scalar.text for sign in (" / ", " - ")):
            return stated(self.step.symbol, scalar, self.step.declared_unit, bare=False)
        return AMOUNT.parse(scalar)

    def expects(self) -> str:
        return AMOUNT.expects()


class Calculation(Section):
    title: str = text("titulo", "Título do anexo", longest=120)
    model: Model | None = key("modelo", ModelFile(), "Modelo: arquivo com os passos")
    data: dict[str, Any] = key("dados", _Data(), "Dados do modelo", {})
    own_steps: tuple[Step, ...] = key("passos", _STEPS, "Passos, depois dos do modelo", ())
    remarks: str = remarks()

    @property
    def steps(self) -> tuple[Step, ...]:
        return (*(self.model.steps if self.model else ()), *self.own_steps)

    def problems(self) -> Iterator[Problem]:
        if not self.has("model"):
            yield from self.needs("own_steps", "informe-os, ou um «modelo»")
        for step in self.own_steps:
            if _is_open(step):
                what = "as «linhas»" if isinstance(step, Tabulation) else "o valor, depois de «=»,"
                yield step.problem("", f"falta informar {what} de «{step.symbols[0]}».")
        for name, step in self.model.open_steps.items() if self.model else ():
            if _is_open(step) and name not in self.data:
                unit = step.declared_unit if isinstance(step, Input) else ""
                told = ", ".join(filter(None, (step.description, unit and f"em {unit}")))
                message = f"falta em «dados» o valor de «{name}»{f' ({told})' * bool(told)}"
                yield self.problem("data", f"{message}, que o modelo pede em {step.where()}.")
        for step in self.steps:
            if isinstance(step, Valued):
                yield from step.refuses("total", "só a coluna de uma tabela tem soma")
        yield from _repeats(self.steps)
        yield from CheckIds(self.steps).problems()


def _is_open(step: Step) -> bool:
    if isinstance(step, Tabulation):
        return not step.rows
    return isinstance(step, Input) and step.figure is None


def _repeats(steps: Sequence[Step]) -> Iterator[Problem]:
    """`Vc` and `V_c` would print alike. Two tables may have the same columns."""
    known: dict[str, Step] = {}
    for step in steps:
        columns = step.columns if isinstance(step, Tabulation) else ()
        inner = dict(known)
        named = [(inner, each, symbol) for each in columns for symbol in each.symbols]
        for scope, owner, symbol in (*named, *((known, step, each) for each in step.symbols)):
            if first := scope.get(symbol.replace("_", "")):
                message = f"«{symbol}» já foi definido, em {first.where()}. Escolha outro símbolo."
                yield owner.problem("", message)
                break
            scope[symbol.replace("_", "")] = owner
