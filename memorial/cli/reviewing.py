"""`memorial explain`, `diff` and `audit`."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from memorial.cli import terminal
from memorial.cli.progress import progress
from memorial.cli.usage import PATH, Command, Misuse
from memorial.problems import InputError, Location, refuse

if TYPE_CHECKING:
    from memorial.trace import Trace

_JSON = click.option("--json", "as_json", is_flag=True, help="Responde em JSON, para programas.")
#: A trace may come from anyone, and must not be able to move the cursor or clear the screen.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


@click.command(cls=Command)
@click.argument("project", metavar="PROJETO", type=PATH)
@click.argument("words", metavar="ID", nargs=-1, required=True)
@click.option("--depth", metavar="N", type=click.IntRange(0), help="Desce só N níveis.")
@_JSON
def explain(project: Path, words: tuple[str, ...], depth: int | None, as_json: bool) -> None:
    """Mostra de onde veio um valor, até a linha do projeto.

    ID é o identificador de um valor ou de uma verificação, como aab.20.Hmt. Com parte dele, um
    símbolo, uma palavra ou um número impresso (Hmt, potência, 21,05), lista o que corresponde.
    PROJETO também pode ser um memorial.json ou um PDF gerado.
    """
    from memorial.cli import explaining
    from memorial.review.explain import Derivation
    from memorial.review.ids import Ids, search
    from memorial.review.traces import open_trace

    with progress("Calculando"):
        opened = open_trace(project)
    trace, query = opened.trace, " ".join(words).strip()
    entries = trace["checks"] | trace["values"]
    ids = Ids(entries)
    matches = [exact] if (exact := ids.find(query)) else search(entries, query)
    if not matches:
        advice = ids.hint(query) or "Tente um símbolo, como Hmt, ou uma palavra, como vazão."
        raise refuse(Location(str(project)), f"nada corresponde a «{query[:80]}». {advice}")
    derivation = Derivation(trace, matches[0], depth) if len(matches) == 1 else None
    opened.substitute(derivation.entries if derivation else matches if as_json else ())
    if as_json:
        _dump(explaining.data(trace, matches, derivation))
    elif derivation:
        _print(explaining.tree(derivation))
    else:
        _print(explaining.listing(entries, matches, query, project))


@click.command(cls=Command)
@click.argument("old", metavar="ANTERIOR", type=PATH)
@click.argument("new", metavar="ATUAL", type=PATH)
@click.option("--out", metavar="ARQUIVO.pdf", type=PATH, help="Grava uma nota de revisão.")
@_JSON
def diff(old: Path, new: Path, out: Path | None, as_json: bool) -> int:
    """Mostra o que mudou entre duas versões, e por quê.

    Cada lado é um projeto, um memorial.json ou um PDF gerado. Sai com o código 1 se há diferença.
    """
    from memorial.cli import comparing
    from memorial.output.folder import replace_file
    from memorial.render.pdf.press import PdfUnavailable
    from memorial.review.diff import compare
    from memorial.review.revision import is_replaceable, revision_note
    from memorial.review.traces import open_trace

    if out and out.suffix.lower() != ".pdf":
        raise _misuse("«--out» espera o nome de um PDF, como nota-de-revisao.pdf.")
    if out and not is_replaceable(out):
        raise _misuse(
            f"«--out» apagaria {out}, que não é uma nota de revisão ou já foi assinado. "
            "Escolha outro nome."
        )
    sides = []
    for path, name in ((old, "anterior"), (new, "atual")):
        try:
            with progress(f"Lendo a versão {name}"):
                sides.append(open_trace(path))
        except InputError as error:
            named = all(each.where.file.startswith(str(path)) for each in error.problems)
            terminal.problems(error, "" if named else str(path))
    if len(sides) < 2:
        return terminal.BAD_INPUT
    before, after = (side.trace for side in sides)
    try:
        with progress("Comparando") as stage:
            found = compare(before, after)
            if out:
                stage("Paginando a nota de revisão")
                note = revision_note(found, before, after, sides[1].logo)
                replace_file(out, note)
    except PdfUnavailable as error:
        terminal.error(str(error))
        return terminal.BAD_INPUT
    if as_json:
        _dump(comparing.data(found))
    else:
        _print(comparing.report(found, before, after))
        if out:
            terminal.say(f"Nota de revisão gravada em {out}.")
    return terminal.FINDING if found.differs else terminal.DONE


@click.command(cls=Command)
@click.argument("project", metavar="PROJETO", type=PATH)
@click.argument("table", metavar="TABELA", type=PATH, required=False)
@click.option("--tolerance", metavar="P%", help="Aceita diferenças de até P por cento, como 0,5%.")
@click.option("--template", is_flag=True, help="Cria TABELA em branco, para você preencher.")
@_JSON
def audit(
    project: Path, table: Path | None, tolerance: str | None, template: bool, as_json: bool
) -> int:
    """Confere os números de outro memorial com os recalculados.

    TABELA é um CSV ou XLSX com as colunas «id» e «valor», em qualquer unidade compatível. Separa
    o passo em que cada diferença começa dos que só a herdam, e lista as verificações que não são
    atendidas. Sai com o código 1 se há diferença.
    """
    from memorial.cli import auditing
    from memorial.review.audit import audit_claims
    from memorial.review.claims import read_claims
    from memorial.review.traces import is_built
    from memorial.sizing.design import size_project
    from memorial.spec.load import load_project

    if template and (as_json or tolerance is not None):
        raise _misuse("«--template» só cria a tabela: use-a sem «--json» e sem «--tolerance».")
    if not (table or template):
        raise _misuse("falta informar TABELA. Para criar uma em branco, use «--template».")
    fraction = _fraction(tolerance)
    if is_built(project) or project.suffix.lower() == ".csv":
        raise _misuse(
            f"«{project}» não é um projeto. Informe a pasta do projeto e depois a tabela."
        )
    with progress("Calculando"):
        trace = size_project(load_project(project)).trace
    if template or table is None:
        _write_blank(trace, table)
        return terminal.DONE
    with progress("Conferindo"):
        found = audit_claims(trace, read_claims(table, trace), fraction)
    if as_json:
        _dump(auditing.data(trace, found))
    else:
        _print(auditing.report(trace, found, fraction))
    return terminal.FINDING if found.differs else terminal.DONE


def _fraction(tolerance: str | None) -> float:
    match = re.fullmatch(r"\s*([0-9]{0,2}[.,]?[0-9]{1,12})\s*%?\s*", tolerance or "0")
    if not match or (percent := float(match[1].replace(",", "."))) >= 100:
        raise _misuse("«--tolerance» espera uma porcentagem menor que 100, como 0,5%.")
    return percent / 100


def _write_blank(trace: "Trace", table: Path | None) -> None:
    from memorial.output.folder import create_file
    from memorial.review.claims import blank_csv, blank_xlsx

    if table is None:
        click.echo(blank_csv(trace), nl=False)
        return
    if table.suffix.lower() not in (".csv", ".xlsx"):
        raise _misuse("o nome da tabela deve terminar em .csv ou .xlsx.")
    is_csv = table.suffix.lower() == ".csv"
    content = blank_csv(trace).encode("utf-8-sig") if is_csv else blank_xlsx(trace)
    create_file(table, content)
    terminal.say(f"Criado {table}. Preencha a coluna «valor» e repita o comando sem --template.")


def _misuse(message: str) -> Misuse:
    return Misuse(message, click.get_current_context())


def _print(lines: Iterable[str]) -> None:
    terminal.say("\n".join(_CONTROLS.sub(" ", line).rstrip() for line in lines))


def _dump(data: object) -> None:
    import json

    terminal.say(json.dumps(data))


COMMANDS = [explain, diff, audit]
