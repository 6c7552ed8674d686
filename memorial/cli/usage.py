"""click's help and usage errors, in Portuguese."""

from pathlib import Path
from typing import Any

import click

from memorial.problems import suggestion


class _Path(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """PowerShell completes a folder as `'.\\Vila Nova\\'`, and passes `.\\Vila Nova"`."""
        return super().convert(value.rstrip('"') if isinstance(value, str) else value, param, ctx)


#: A path that the command checks for itself, so that the message is ours.
PATH = _Path(path_type=Path, readable=False)


class Misuse(click.UsageError):
    """A usage error whose message is already in Portuguese."""


class Command(click.Command):
    def get_help_option(self, ctx: click.Context) -> click.Option | None:
        if option := super().get_help_option(ctx):
            option.help = "Mostra esta ajuda."
        return option

    def format_usage(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        pieces = " ".join(self.collect_usage_pieces(ctx)).replace("[OPTIONS]", "[OPÇÕES]")
        formatter.write_usage(ctx.command_path, pieces, prefix="Uso: ")

    def format_arguments(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """A command's own help describes its arguments."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [each for each in self.get_params(ctx) if isinstance(each, click.Option)]
        records = filter(None, (option.get_help_record(ctx) for option in options))
        with formatter.section("Opções"):
            formatter.write_dl([(n, h.replace("[required]", "[obrigatória]")) for n, h in records])


class Group(Command, click.Group):
    def __init__(self, **settings: Any) -> None:
        settings["context_settings"] = {
            "help_option_names": ["--help", "-h"],
            "max_content_width": 100,
        }
        super().__init__(subcommand_metavar="COMANDO …", **settings)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows = [(name, command.get_short_help_str(90)) for name, command in self.commands.items()]
        with formatter.section("Comandos"):
            formatter.write_dl(rows)
        super().format_options(ctx, formatter)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Listed with the options, in the order of the work rather than the alphabet's."""

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if args[0] not in self.commands and not args[0].startswith("-"):
            raise Misuse(
                f"o comando «{args[0]}» não existe. {suggestion(args[0], self.commands)}", ctx
            )
        return super().resolve_command(ctx, args)


def explain_usage(error: click.UsageError) -> str:
    if isinstance(error, click.exceptions.NoArgsIsHelpError):
        return error.message
    path = error.ctx.command_path if error.ctx else "memorial"
    return f"{path}: {_what_is_wrong(error)}\nVeja «{path} --help»."


def _what_is_wrong(error: click.UsageError) -> str:
    match error:
        case Misuse():
            return error.message
        case click.NoSuchOption():
            hint = f" Quis dizer «{error.possibilities[0]}»?" if error.possibilities else ""
            return f"a opção «{error.option_name}» não existe.{hint}"
        case click.BadOptionUsage():
            return f"a opção «{error.option_name}» está sem o seu valor, ou não aceita um."
        case click.BadParameter(param=click.Parameter() as param):
            name = param.opts[0] if isinstance(param, click.Option) else param.human_readable_name
            missing = isinstance(error, click.MissingParameter)
            return f"falta informar {name}." if missing else f"o valor de «{name}» não serve."
    return "há argumentos a mais ou a menos. Um caminho com espaços vai entre aspas."
