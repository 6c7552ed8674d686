"""Writes the two pages of docs/ that come from the code: `python -m tools.reference`."""

from collections.abc import Iterator
from pathlib import Path

from memorial.catalog.fittings import find_fitting, fitting_names
from memorial.catalog.pipes import materials
from memorial.spec.measures import Measure
from memorial.spec.project import Spec
from memorial.spec.readers import Word
from memorial.spec.section import REQUIRED, Key, Section, keys_of, models_in
from memorial.spec.tables import Table
from memorial.trace import Datum, Formula, compounds, numbers, units
from memorial.trace.notation import Text
from memorial.trace.sheet import spelled
from tools.book import formula_book

DOCS = Path(__file__).parent.parent / "docs"
_GENERATED = "<!-- Gerado a partir do código por `make docs`. Não edite. -->"
_TEXT = Text()
_SUBJECTS = {
    "population": "População",
    "demand": "Vazões",
    "water": "Água e atmosfera",
    "pipes": "Tubos e diâmetros",
    "friction": "Perda de carga distribuída",
    "losses": "Perdas localizadas e totais",
    "heads": "Níveis e pressões",
    "economy": "Diâmetro econômico",
    "surge": "Golpe de aríete",
    "works": "Ventosas, descargas e ancoragens",
    "pumps": "Bombas",
    "transients": "Transientes",
    "channels": "Canais",
    "reservoirs": "Reservatórios",
    "networks": "Redes",
    "materials": "Materiais, valas e orçamento",
}


def pages() -> dict[str, str]:
    return {"referencia.md": "\n".join(_spec()), "formulas.md": "\n".join(_formulas())}


def _spec() -> Iterator[str]:
    yield from (_GENERATED, "", "# Referência do `projeto.yaml`", "")
    yield "Todas as chaves, bloco por bloco. O [guia](guia.md) explica como escrevê-las. A unidade"
    yield "indicada é a dos limites; vale qualquer outra da mesma [grandeza](#unidades)."
    paths: dict[type[Section], str] = {Spec: ""}
    queue: list[tuple[type[Section], Key | None]] = [(Spec, None)]
    told: dict[tuple[str, str], str] = {}  # by a step's key, the first kind of step that has it
    while queue:
        model, opened_by = queue.pop()
        yield from ("", f"## `{paths[model]}`" if opened_by else "## Nível superior", "")
        if opened_by and not hasattr(model, "lead"):
            is_table = isinstance(opened_by.reader, Table)
            yield f"{opened_by.help}." + " Em arquivo, cada chave é uma coluna." * is_table + "\n"
        yield from _head("Chave", "O que é", "O que escrever", "Padrão")
        inner = []
        lead, repeated = getattr(model, "lead", ""), []
        for key in sorted(keys_of(model), key=lambda key: key.name != lead):
            if lead and (first := told.setdefault((key.name, key.help), lead)) != lead:
                repeated.append(f"[`{key.name}`](#calculospassos{first})")
                continue
            expects = key.reader.expects()
            if isinstance(key.reader, Measure) and key.reader.bare and key.reader.quantity.unit:
                expects += "; a unidade pode faltar"
            links = []
            for below in models_in(key.reader):
                kind = getattr(below, "lead", "")  # a step goes by its first key, wherever it is
                if below not in paths:
                    path = f"{paths[model]}.{key.name}".lstrip(".")
                    paths[below] = f"calculos.passos.{kind}" if kind else path
                    inner.append((below, key))
                links.append(f"[`{kind or paths[below]}`](#{paths[below].replace('.', '')})")
            expects += f": {', '.join(links)}" if links else ""
            others = f" (ou {', '.join(key.synonyms)})" if key.synonyms else ""
            yield _row(f"`{key.name}`{others}", key.help, expects, _default(key))
        yield from ("", f"Aceita também {', '.join(repeated)}.") if repeated else ()
        queue += reversed(inner)
    yield from _catalogue()


def _default(key: Key) -> str:
    default = key.default
    if default is REQUIRED:
        return "obrigatória"
    if isinstance(default, Datum):
        return f"{spelled(default)} ({default.origin.name})"
    if isinstance(default, tuple) and default and isinstance(default[0], Datum):
        return "; ".join(numbers.plain(each.value) for each in default)
    if isinstance(key.reader, Word) and default is not None:
        return next(
            (f"`{word}`" for word, each in key.reader.options.items() if each == default), ""
        )
    return ""


def _catalogue() -> Iterator[str]:
    yield from ("", "## Materiais", "")
    yield from _head(
        "Material", "Diâmetros do catálogo (mm ou polegadas)", "Classes", "C novo, com 10 e 20 anos"
    )
    for name, material in materials().items():
        sizes = dict.fromkeys(pipe.size_name.partition(" ")[2] for pipe in material.pipes)
        grades = dict.fromkeys(pipe.grade for pipe in material.pipes)
        ages = "; ".join(numbers.plain(float(c)) for c in material.hazen_williams)
        yield _row(f"`{name}`", "; ".join(sizes), "; ".join(grades), ages)
    yield from ("", "## Peças", "", *_head("Peça", "K"))
    yield from (
        _row(name, spelled(k)) for name, k in filter(None, map(find_fitting, fitting_names()))
    )
    yield from ("", "## Unidades", "", *_head("Grandeza", "Unidades"))
    for kind, known in units.KINDS.items():
        yield _row(kind, ", ".join(filter(None, known)))
    yield ""
    yield "Em `calculos` vale também todo produto ou quociente destas, como `kg/m³`, `m³/m².dia`"
    yield f"ou `s^-1`: {', '.join(compounds.SIMPLE)}."
    yield "Um ano tem 365 dias, ou 12 meses; um mês, portanto, 30,42 dias."
    yield ""


def _formulas() -> Iterator[str]:
    yield from (_GENERATED, "", "# Fórmulas", "")
    yield "Cada fórmula é escrita uma só vez no programa: a mesma expressão é calculada, impressa"
    yield "nos anexos, exportada para a planilha e listada aqui. D é sempre o diâmetro interno, e"
    yield "g = 9,81 m/s². Argumento sem unidade é um número puro; um percentual entra como fração."
    book = formula_book()
    for module in sorted(book, key=list(_SUBJECTS).index):
        yield from ("", f"## {_SUBJECTS[module]}", "")
        yield from _head("Grandeza", "Fórmula", "Unidades", "Fonte e validade")
        yield from map(_formula_row, book[module])
    yield ""


def _formula_row(formula: Formula) -> str:
    symbols = {each.name: (each.name,) for each in formula.arguments}
    symbols |= {each.name: (each.name,) * 2 for each in formula.arguments if each.many}
    left = formula.left and _TEXT.symbolic(formula.left, symbols)
    right = _TEXT.symbolic(formula.expression, symbols)
    result, by_unit = formula.result, {}
    for argument in formula.arguments:
        by_unit.setdefault(argument.unit, []).append(argument.name)
    unit_of = {each.name: each.unit for each in formula.arguments}
    limits = [
        f"{name} {sign} {numbers.with_unit(numbers.plain(end), unit_of[name])}"
        for name, ends in formula.valid.items()
        for sign, end in zip("≥≤", ends, strict=True)
        if end is not None
    ]
    return _row(
        result.description + (f" ({result.unit})" if result.unit else ""),
        f"`{left or _TEXT.symbol(result.symbol)} = {right}`",
        "; ".join(f"{', '.join(names)}: {unit}" for unit, names in by_unit.items() if unit),
        "; ".join(filter(None, (formula.source.name, *limits))),
    )


def _head(*titles: str) -> list[str]:
    return [_row(*titles), _row(*["---"] * len(titles))]


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).write_text(text, encoding="utf-8", newline="\n")
