"""What the commands print."""

import codecs
import io
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from memorial.problems import InputError

if TYPE_CHECKING:
    from memorial.output.manifest import Finding
    from memorial.trace import Check

DONE, FINDING, BAD_INPUT = 0, 1, 2
_MOST_PROBLEMS = 60
_COLOURS = {"warning": "yellow", "fail": "red"}
_STAND_INS = {
    "−": "-",
    "–": "-",
    "≥": ">=",
    "≤": "<=",
    "→": "->",
    "«": '"',
    "»": '"',
    "×": "x",
    "·": ".",
    "π": "pi",
    "√": "raiz",
    "Σ": "soma",
    "η": "eta",
    "Δ": "d",
    **dict(zip("│├└─", "|+`-", strict=True)),
}


def survive_any_encoding() -> None:
    """On a console that is not UTF-8, write the nearest thing to each character that it lacks."""
    codecs.register_error("memorial", _nearest_characters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="memorial")


def _nearest_characters(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    plain = (
        _STAND_INS.get(each)
        or unicodedata.normalize("NFKD", each).encode("ascii", "ignore").decode()
        for each in error.object[error.start : error.end]
    )
    return "".join(each or "?" for each in plain), error.end


def say(text: str = "") -> None:
    click.echo(text)


def error(text: str) -> None:
    click.echo(text, err=True)


def problems(found: InputError, project: str = "") -> None:
    """`project` heads the list when one command reads several."""
    if project:
        error(f"{project}:")
    for problem in found.problems[:_MOST_PROBLEMS]:
        error(str(problem))
    if (more := len(found.problems) - _MOST_PROBLEMS) > 0:
        error(f"… e mais {more} erros.")


def notes(listed: Iterable[str]) -> None:
    for note in listed:
        say(f"Nota: {note}")


def checks(listed: "Iterable[Check | Finding]") -> None:
    """Each with its id, which is what `justificativas` takes."""
    last_note = ""
    for check in listed:
        status = click.style(f"{check.status.label:<10}", fg=_COLOURS.get(check.status), bold=True)
        comparison = f": {check.comparison}" if check.comparison else ""
        say(f"  {status}  {check.id}  {check.title}{comparison}")
        if check.status != "ok" and check.note not in ("", last_note):
            say(_indented(check.note))
        last_note = check.note
        if check.justification:
            say(_indented(f"Justificativa: {check.justification}"))


def tally(statuses: Iterable[str]) -> str:
    count = Counter(statuses)
    if not count:
        return "Nenhuma verificação."
    met, unmet = ("atendida" if count[each] == 1 else "atendidas" for each in ("ok", "fail"))
    return (
        f"Verificações: {count['ok']} {met}, {count['warning']} com atenção, "
        f"{count['fail']} não {unmet}."
    )


def _indented(text: str) -> str:
    return click.wrap_text(text, 100, " " * 14, " " * 14)
