"""The kinds of step, each known by its first key, and what may follow it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

from memorial.problems import Problem, fold, is_slip
from memorial.spec.calculations import limits
from memorial.spec.calculations.phrase import Phrase, names_in
from memorial.spec.calculations.readers import AMOUNT, Formula, Given, Options, Stated, Symbol, Unit
from memorial.spec.lists import MapOf
from memorial.spec.nodes import Entries, Node
from memorial.spec.readers import Context, Name, Reader, Schema, Text, Word, read_each
from memorial.spec.section import (
    REQUIRED,
    Section,
    blocks,
    flag,
    items_of,
    key,
    measure,
    schema_of,
    spellings_of,
    text,
)
from memorial.trace import WHOLE, Datum, Quantity, Status

_SEVERITY = Word(
    {"nao_atende": Status.FAIL, "atencao": Status.WARNING},
    {"falha": Status.FAIL, "aviso": Status.WARNING},
)


def _severity(help: str) -> Any:
    return key("senao", _SEVERITY, help, Status.FAIL)


class Step(Section):
    """`lead` is the key that says what kind of step this is."""

    lead: ClassVar[str]

    @property
    def symbols(self) -> list[str]:
        """Those that it defines."""
        return []


class Heading(Step):
    lead = "secao"
    title: str = text("secao", "Título de uma seção do anexo", REQUIRED, longest=120)


class Prose(Step):
    lead = "texto"
    words: str = text("texto", "Texto; {Qb} imprime esse valor", REQUIRED, longest=20_000)


class Proviso(Step):
    lead = "condicao"
    words: str = text(
        "condicao", "Condição para que o cálculo valha, impressa no fim", REQUIRED, longest=2000
    )


class Described(Step):
    description: str = text("descricao", "Descrição", longest=160)
    cites: str = text("fonte", "Fonte: norma, livro, ensaio ou critério", longest=200)


class Valued(Described):
    """A step that gives one value; or one at each horizon, or in each row of a table."""

    unit: str | None = key("unidade", Unit(), "Unidade do valor")
    total: str = key("soma", Symbol(), "Soma: numa coluna, o símbolo que ela recebe", "")
    greatest: str = key("maior", Symbol(), "Maior valor, das linhas ou dos horizontes", "")
    least: str = key("menor", Symbol(), "Menor valor, das linhas ou dos horizontes", "")
    is_summarized: bool = flag("resumo", "Se o valor vai para a ficha técnica")

    @property
    def symbol(self) -> str:
        raise NotImplementedError

    @property
    def symbols(self) -> list[str]:
        return [self.symbol, *filter(None, (self.total, self.greatest, self.least))]


class Input(Valued):
    lead = "dado"
    given: Stated | str = key("dado", Given(), "Dado", REQUIRED)
    lowest: Phrase | None = key("minimo", AMOUNT, "Menor valor admitido, verificado no anexo")
    highest: Phrase | None = key("maximo", AMOUNT, "Maior valor admitido, verificado no anexo")
    severity: Status = _severity("Situação de um dado fora da faixa")

    @property
    def symbol(self) -> str:
        return self.given if isinstance(self.given, str) else self.given.quantity.symbol

    @property
    def figure(self) -> Stated | None:
        return None if isinstance(self.given, str) else self.given

    @property
    def declared_unit(self) -> str:
        return self.figure.quantity.unit if self.figure else self.unit or ""

    def problems(self) -> Iterator[Problem]:
        if not (self.lowest or self.highest):
            yield from self.refuses("severity", "o dado não tem «minimo» nem «maximo»")


class Worked(Valued):
    bound: dict[str, str] = key(
        "unidades",
        MapOf(Text(120), Unit(), most=limits.MOST_TERMS),
        "Unidades dos operandos, numa fórmula empírica",
        {},
    )
    places: Datum | None = measure(
        "casas",
        Quantity("n", "Casas decimais impressas", precision=WHOLE),
        at_least=0,
        at_most=8,
        whole=True,
    )


class Computation(Worked):
    lead = "formula"
    phrase: Phrase = key(
        "formula",
        Formula("símbolo = conta, como Vc = Qb * T / 4", "=", defines=True),
        "Fórmula",
        REQUIRED,
    )

    @property
    def symbol(self) -> str:
        return self.phrase.defined


class Accumulation(Valued):
    lead = "acumular"
    phrase: Phrase = key(
        "acumular",
        Formula("símbolo = conta, como S = Ve - Vs", "=", defines=True),
        "Coluna que soma a conta desta linha à das anteriores",
        REQUIRED,
    )

    @property
    def symbol(self) -> str:
        return self.phrase.defined

    def problems(self) -> Iterator[Problem]:
        if self.symbol in names_in(self.phrase.sides[1]):
            yield self.problem(
                "phrase", f"escreva só a parcela de cada linha, sem «{self.symbol}»."
            )


class Root(Worked):
    lead = "resolver"
    phrase: Phrase = key(
        "resolver", Formula("equação, como y^3 + y = 2 * a", "="), "Equação", REQUIRED
    )
    unknown: str = key("incognita", Symbol(), "Incógnita", REQUIRED)
    start: Phrase = key("de", AMOUNT, "Início do intervalo que contém a raiz", REQUIRED)
    end: Phrase = key("ate", AMOUNT, "Fim do intervalo que contém a raiz", REQUIRED)

    @property
    def symbol(self) -> str:
        return self.unknown

    def problems(self) -> Iterator[Problem]:
        if self.unknown not in names_in(*self.phrase.sides):
            yield self.problem("unknown", f"a incógnita «{self.unknown}» não aparece na equação.")


class Adoption(Valued):
    lead = "adotar"
    phrase: Phrase = key(
        "adotar",
        Formula("símbolo >= valor, ou símbolo <= valor", "≥≤><", defines=True),
        "Valor a adotar",
        REQUIRED,
    )
    multiple: Phrase | None = key("multiplo", AMOUNT, "Múltiplo a que se arredonda")
    options: tuple[Stated, ...] = key("opcoes", Options(), "Valores que se podem adotar", ())

    @property
    def symbol(self) -> str:
        return self.phrase.defined

    def problems(self) -> Iterator[Problem]:
        if self.has("options"):
            yield from self.refuses("multiple", "o passo já tem «opcoes»")
        else:
            yield from self.needs("multiple", "informe-o, ou a lista de «opcoes»")


class Band(Section):
    end: Phrase | None = key("ate", AMOUNT, "Fim da faixa, incluído; a última pode não ter")
    figure: Phrase = key("valor", AMOUNT, "Valor da faixa", REQUIRED)


class LookUp(Valued):
    lead = "consultar"
    name: str = key("consultar", Symbol(), "Valor a tirar da tabela de faixas", REQUIRED)
    by: Phrase = key("conforme", AMOUNT, "Valor que escolhe a faixa", REQUIRED)
    bands: tuple[Band, ...] = blocks(
        "faixas", Band, "Faixas, em ordem crescente", REQUIRED, most=limits.MOST_OPTIONS
    )

    @property
    def symbol(self) -> str:
        return self.name

    def problems(self) -> Iterator[Problem]:
        for band in self.bands[:-1] or self.bands:
            yield from band.needs("end", "só a última de várias faixas pode ficar aberta")


class Criterion(Described):
    lead = "verificar"
    phrase: Phrase = key(
        "verificar",
        Formula("comparação, como V <= 2 m/s ou 0,6 m/s <= V <= 2 m/s", "≥≤><", most=2),
        "Verificação",
        REQUIRED,
    )
    id: str = key("id", Name(folded=False), "Identificador, para a justificativa", "")
    unit: str | None = key("unidade", Unit(), "Unidade em que se imprime uma conta comparada")
    severity: Status = _severity("Situação, se a comparação não se cumpre")
    advice: str = text("nota", "Nota impressa quando a comparação não se cumpre")

    def problems(self) -> Iterator[Problem]:
        if len({each in "≤<" for each in self.phrase.relations}) > 1:
            yield self.problem("phrase", "os dois sinais da comparação devem ter o mesmo sentido.")


@dataclass(frozen=True)
class Steps(Reader[tuple[Step, ...]]):
    models: tuple[type[Step], ...]
    most: int

    def read(self, node: Node, key: str, context: Context) -> tuple[Step, ...]:
        items = items_of(node, key, self.most, context)
        return read_each(lambda item: self._step(item, key, context), items)

    def _step(self, node: Node, key: str, context: Context) -> Step:
        typed = [name for name, _ in node.pairs] if isinstance(node, Entries) else []
        led = [(m, name) for name in typed for m in self.models if fold(name.text) == m.lead]
        if len(led) > 1:
            message = f"«{led[1][1].text}» abre outro passo: ponha «- » antes, alinhado ao de cima."
            raise context.report(led[1][1].where, message)
        slipped = (m for name in typed[:1] for m in self.models if is_slip(name.text, m.lead))
        if model := led[0][0] if led else next(slipped, None):
            return model.read(node, model.lead, context)
        if typed and any(fold(typed[0].text) in spellings_of(each) for each in self.models):
            message = f"«{typed[0].text}» completa um passo: tire o «- », ou diga antes qual é ele"
        else:
            message = f"cada item de «{key}» abre com o tipo do passo"
        raise context.report(node.where, f"{message}: {self._leads}.")

    @property
    def _leads(self) -> str:
        return ", ".join(each.lead for each in self.models)

    def expects(self) -> str:
        return "lista de passos"

    def schema(self) -> Schema:
        return {"type": "array", "items": {"anyOf": list(map(schema_of, self.models))}}


#: What a table's column may be too.
OF_A_ROW = (Input, Computation, Adoption, Root, LookUp, Criterion)
