"""The `memorial` command: arguments and terminal output only."""

from memorial.cli.app import main

__all__ = ["main"]
