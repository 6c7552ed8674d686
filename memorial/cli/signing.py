"""`memorial sign` and `verify`."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from memorial.cli import terminal
from memorial.cli.progress import progress
from memorial.cli.usage import PATH, Command, Misuse
from memorial.problems import InputError, Location

if TYPE_CHECKING:
    from pyhanko.sign.signers import SimpleSigner

    from memorial.signing.answers import Topic
    from memorial.signing.sign import Unsigned
    from memorial.verify.corrected import Corrected

PASSWORD_VARIABLE = "MEMORIAL_SENHA"
_COLOURS = {"YES": "green", "NO": "red", "UNKNOWN": "yellow"}


@click.command(cls=Command)
@click.argument("pdfs", metavar="PDF…", nargs=-1, required=True, type=PATH)
@click.option("--pfx", metavar="ARQUIVO", required=True, type=PATH, help="O seu certificado A1.")
@click.option("--tsa", metavar="URL", help="Acrescenta um carimbo do tempo deste serviço.")
@click.option("--force", is_flag=True, help="Assina mesmo com verificações não atendidas.")
def sign(pdfs: tuple[Path, ...], pfx: Path, tsa: str | None, force: bool) -> int:
    """Assina PDFs com um certificado A1.

    Grava NOME-assinado.pdf ao lado de cada um. A senha é pedida no terminal, ou lida da variável
    de ambiente MEMORIAL_SENHA. Para uma segunda assinatura, assine o arquivo já assinado.
    """
    if tsa is not None and not tsa.lower().startswith(("http://", "https://")):
        raise _misuse("«--tsa» espera um endereço que comece por http:// ou https://.")
    from memorial.signing.certificates import read_pfx, unlock
    from memorial.signing.sign import Unsigned

    locked, codes, ready = read_pfx(pfx), [terminal.DONE], []
    for pdf in dict.fromkeys(pdfs):
        try:
            unsigned = Unsigned.open(pdf)
        except InputError as error:
            terminal.problems(error)
            codes.append(terminal.BAD_INPUT)
            continue
        if _may_sign(unsigned, force):
            ready.append(unsigned)
        else:
            codes.append(terminal.FINDING)
    if ready:
        signer = unlock(locked, _password(), Location(str(pfx)))
        codes += [_sign(unsigned, signer, tsa) for unsigned in ready]
    return max(codes)


def _sign(unsigned: "Unsigned", signer: "SimpleSigner", tsa: str | None) -> int:
    try:
        with progress(f"Assinando {unsigned.target.name}"):
            pages = unsigned.sign(signer, tsa)
    except InputError as error:
        terminal.problems(error)
        return terminal.BAD_INPUT
    mark = _mark(pages, bool(unsigned.received.made.signature_blocks))
    terminal.say(f"Assinado: {unsigned.target} ({mark}; a assinatura vale para todas as folhas)")
    return terminal.DONE


def _mark(pages: list[int], has_blocks: bool) -> str:
    from memorial.render.document.words import listed

    if pages:
        return f"marca {'nas páginas' if pages[1:] else 'na página'} {listed(map(str, pages))}"
    if has_blocks:
        return "sem marca visível, por falta de espaço"
    return "sem marca visível, porque o PDF não diz onde fica o bloco de assinatura"


def _may_sign(unsigned: "Unsigned", force: bool) -> bool:
    received, failed = unsigned.received, unsigned.failed_checks()
    if received.made.draft:
        terminal.error(f"{received.where}: atenção, este PDF é uma MINUTA.")
    if failed is None and not received.is_a_note:
        terminal.error(
            f"{received.where}: atenção, não foi possível ver as verificações, porque o PDF não "
            "traz o memorial.json anexado. Confira-as com «memorial check»."
        )
    elif failed:
        outcome = "atenção" if force else "não foi assinado"
        terminal.error(
            f"{received.where}: {outcome}: há verificações não atendidas e sem justificativa."
        )
        for check in failed:
            terminal.error(f"  {_harmless(check)}")
        if not force:
            terminal.error("Corrija o projeto, escreva «justificativas» ou assine com «--force».")
    return force or not failed


def _password() -> str:
    if PASSWORD_VARIABLE in os.environ:
        return os.environ[PASSWORD_VARIABLE]
    if sys.stdin and sys.stdin.isatty():
        ask = "Senha do certificado"
        return str(click.prompt(ask, "", hide_input=True, show_default=False, err=True))
    if sys.stdin and (line := sys.stdin.readline()):
        return line.rstrip("\r\n")
    raise _misuse(f"falta a senha do certificado. Use um terminal, ou defina {PASSWORD_VARIABLE}.")


@click.command(cls=Command)
@click.argument("paths", metavar="PDF", nargs=-1, required=True, type=PATH)
@click.option(
    "--trust",
    metavar="CERTIFICADO…",
    multiple=True,
    type=PATH,
    help="Certificados raiz em que você confia, ou uma pasta com eles.",
)
@click.option("--extract", metavar="PASTA", type=PATH, help="Recupera o projeto nesta pasta.")
@click.option("--strict", is_flag=True, help="Sai com 1 também se algo ficar Indeterminado.")
def verify(
    paths: tuple[Path, ...], trust: tuple[Path, ...], extract: Path | None, strict: bool
) -> int:
    """Confere as assinaturas de um PDF e refaz as suas contas.

    Responde a cada pergunta com Sim, Não ou Indeterminado, e sai com 1 se houver algum Não.
    """
    pdf, *others = sorted(paths, key=lambda path: path.suffix.lower() != ".pdf")
    if others and (not trust or others[0].suffix.lower() == ".pdf"):
        raise _misuse("verifique um PDF de cada vez. Um caminho com espaços vai entre aspas.")
    from memorial.verify.extract import extract_project
    from memorial.verify.report import verify_pdf

    with progress("Refazendo as contas e as folhas"):
        report = verify_pdf(pdf, (*trust, *others))
    if not report.signatures:
        terminal.say("O PDF não tem assinatura digital.\n")
    for topic in report.topics:
        _show(topic)
    _show_corrections(report.corrections)
    terminal.say(click.wrap_text(report.conclusion, 100))
    if extract and report.received is None:
        terminal.error("Nada foi extraído, porque o PDF está danificado.")
    elif extract and report.received:
        extracted = extract_project(report.received, extract)
        terminal.say(_harmless(f"Projeto extraído em {extract}: {', '.join(extracted.files)}"))
        for cited, name in extracted.moved.items():
            terminal.say(_harmless(f"  O projeto citava «{cited}», e passa a citar «{name}»."))
    is_refused = report.is_wrong or (strict and report.is_incomplete)
    return terminal.FINDING if is_refused else terminal.DONE


def _show(topic: "Topic") -> None:
    terminal.say(click.style(_harmless(topic.title), bold=True))
    for answer in topic.answers:
        verdict = click.style(answer.verdict.value, fg=_COLOURS[answer.verdict.name], bold=True)
        terminal.say(f"  {answer.question} {verdict}")
        for detail in answer.details:
            terminal.say(click.wrap_text(_harmless(detail), 100, " " * 6, " " * 6))
    terminal.say()


def _show_corrections(corrections: "list[Corrected]") -> None:
    if corrections:
        terminal.say(click.style("O que foi corrigido depois (no PDF → hoje)", bold=True))
        for each in corrections:
            terminal.say(click.wrap_text(each.reason, 100, "  ", "  "))
            for change in each.changes:
                terminal.say(click.wrap_text(_harmless(change), 100, " " * 6, " " * 10))
        terminal.say()


def _harmless(text: str) -> str:
    """Words from a stranger's PDF must not move the cursor or forge a line of the report."""
    return "".join(each if each.isprintable() else " " for each in text[:600])


def _misuse(message: str) -> Misuse:
    return Misuse(message, click.get_current_context())


COMMANDS = [sign, verify]
