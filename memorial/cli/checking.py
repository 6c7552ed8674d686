"""`memorial check`."""

from pathlib import Path

import click

from memorial.cli import terminal
from memorial.cli.progress import progress
from memorial.cli.usage import PATH, Command
from memorial.problems import InputError


@click.command(cls=Command)
@click.argument("projects", metavar="PROJETO…", nargs=-1, required=True, type=PATH)
@click.option("--strict", is_flag=True, help="Reprova também as atenções sem justificativa.")
def check(projects: tuple[Path, ...], strict: bool) -> int:
    """Calcula o projeto e lista as verificações, sem gravar nada.

    PROJETO é uma pasta ou o seu projeto.yaml. Sai com o código 1 se alguma verificação não é
    atendida.
    """
    return max(_check(path, strict, named=len(projects) > 1) for path in projects)


def _check(path: Path, strict: bool, named: bool) -> int:
    from memorial.sizing.design import size_project
    from memorial.spec.load import load_project
    from memorial.trace import Status

    try:
        with progress("Calculando"):
            design = size_project(load_project(path))
    except InputError as error:
        terminal.problems(error, str(path) if named else "")
        return terminal.BAD_INPUT
    checks = list(design.trace.checks.values())
    terminal.say(f"{path}: {design.project.spec.identity.title}")
    terminal.notes(map(str, design.project.notes))
    terminal.checks(sorted(checks, key=lambda each: list(Status).index(each.status)))
    terminal.say(terminal.tally(each.status for each in checks))
    failed = any(each.status is Status.FAIL for each in checks)
    open_warning = any(each.status is Status.WARNING and not each.justification for each in checks)
    return terminal.FINDING if failed or (strict and open_warning) else terminal.DONE


COMMANDS = [check]
