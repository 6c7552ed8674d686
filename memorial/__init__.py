"""Calculation annexes for water-supply projects.

`load`, `calculate`, `build` and `InputError` are the public API. Everything else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from memorial.problems import InputError
from memorial.version import VERSION as __version__

if TYPE_CHECKING:
    from memorial.api import build, calculate, load

__all__ = ["InputError", "__version__", "build", "calculate", "load"]


def __getattr__(name: str) -> Any:
    """Import the calculation on first use, so that `memorial --help` doesn't wait for it."""
    if name in __all__:
        return getattr(import_module("memorial.api"), name)
    raise AttributeError(name)
