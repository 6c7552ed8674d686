"""`memorial watch`."""

import contextlib
import os
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from memorial.cli import terminal
from memorial.cli.progress import progress
from memorial.cli.usage import PATH, Command, Misuse
from memorial.problems import InputError, Location, refuse

if TYPE_CHECKING:
    from memorial.preview.board import Board
    from memorial.preview.server import Server
    from memorial.preview.session import Refreshed
    from memorial.review.diff import Diff

#: Tried first, so that a tab left open finds the preview again.
_USUAL_PORT = 8765
_MOST_ROWS, _MOST_RESULTS = 10, 30


@click.command(cls=Command)
@click.argument("project", metavar="PROJETO", type=PATH)
@click.option(
    "--port",
    metavar="N",
    type=click.IntRange(0, 65535),
    help=f"A porta. O padrão é {_USUAL_PORT} ou, se estiver ocupada, outra.",
)
@click.option("--no-browser", is_flag=True, help="Não abre o navegador.")
@click.option("--draft", is_flag=True, help="Marca o memorial como MINUTA.")
@click.option("--templates", metavar="PASTA", type=PATH, help="Modelos e CSS da sua empresa.")
def watch(
    project: Path, port: int | None, no_browser: bool, draft: bool, templates: Path | None
) -> None:
    """Mostra o memorial no navegador e o atualiza a cada vez que você salva.

    PROJETO é uma pasta ou o seu projeto.yaml. A prévia só abre neste computador, e nada é gravado.
    Ctrl+C encerra.
    """
    from memorial.preview.board import Board
    from memorial.preview.session import Session
    from memorial.spec.files import spec_path

    spec, board = spec_path(project), Board()
    if templates and not templates.is_dir():
        raise refuse(
            Location(str(templates)), "a pasta de modelos não existe. Confira «--templates»."
        )
    with _listening(board, port) as server, contextlib.suppress(KeyboardInterrupt):
        outcomes = Session(spec, board, draft, templates).follow()
        with progress("Preparando a prévia"):
            first = next(outcomes)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        terminal.say(f"Prévia em {server.url} (Ctrl+C encerra)")
        if not no_browser:
            _open_browser(server.url)
        _tell(first)
        for outcome in outcomes:
            _tell(outcome)


def _listening(board: "Board", port: int | None) -> "Server":
    from memorial.preview.server import Server

    for candidate in (_USUAL_PORT, 0) if port is None else (port,):
        with contextlib.suppress(OSError):
            return Server(board, candidate)
    raise Misuse(
        f"a porta {port or _USUAL_PORT} está ocupada ou é reservada. Escolha outra com «--port».",
        click.get_current_context(),
    )


def _open_browser(url: str) -> None:
    """Only for someone at a desktop: without one, a text browser would take over the terminal."""
    import webbrowser

    has_desktop = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    if has_desktop and sys.stdout.isatty():
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()


def _tell(outcome: "Refreshed | InputError") -> None:
    now = f"\n{time.strftime('%H:%M:%S')}"
    if isinstance(outcome, InputError):
        terminal.error(f"{now} A prévia não foi atualizada. Corrija e salve de novo:")
        terminal.problems(outcome)
        return
    if outcome.diff is None:
        terminal.say(f"{now} Prévia pronta.")
        terminal.checks([each for each in outcome.checks if each.status != "ok"][:_MOST_ROWS])
    else:
        lines = list(_moved(outcome.diff))
        terminal.say(f"{now} Prévia atualizada{':' if lines else '; nenhum resultado mudou.'}")
        for line in lines:
            terminal.say(f"  {line}".rstrip())
    terminal.say(terminal.tally(each.status for each in outcome.checks))


def _moved(diff: "Diff") -> Iterator[str]:
    """Short enough to take in at a glance; `memorial diff` has it all."""
    from memorial.cli.columns import aligned
    from memorial.review.entries import foremost, titled

    inputs = [
        f"{titled(each.description, each.scope)}: {_short(each.old)} → {_short(each.new)}"
        for each in diff.inputs
    ]
    results = [each for each in diff.results if each.shows]
    decisions = [(each.id, f"{each.old} → {each.new}", each.description) for each in diff.decisions]
    checks = [(each.id, " → ".join(each.labels), each.comparison) for each in diff.notable_checks]
    rows = [
        (each.id, f"{each.old} → {each.new}", each.proportion, each.description)
        for each in foremost(results, _MOST_RESULTS, lambda each: each.id)
    ]
    parts = [f"  + {each.title}" for each in diff.added]
    parts += [f"  − {each.title}" for each in diff.removed]
    for heading, count, lines in (
        ("Dados", len(inputs), [f"  {line}" for line in inputs[:_MOST_ROWS]]),
        ("Decisões", len(decisions), list(aligned(decisions[:_MOST_ROWS], "<<<"))),
        ("Verificações", len(checks), list(aligned(checks[:_MOST_ROWS], "<<<"))),
        ("Resultados", len(results), list(aligned(rows, "<<><"))),
        ("Cálculos acrescentados e retirados", len(parts), parts[:_MOST_ROWS]),
    ):
        if count:
            yield from (heading, *lines)
        if count > len(lines):
            yield f"  … e mais {count - len(lines)}."


def _short(typed: str | None) -> str:
    words = " ".join((typed or "—").split())
    return words if len(words) <= 60 else words[:59] + "…"


COMMANDS = [watch]
