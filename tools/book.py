"""Every formula of memorial/formulas, module by module."""

import pkgutil
from importlib import import_module

import memorial.formulas
from memorial.trace import Formula


def formula_book() -> dict[str, list[Formula]]:
    """A formula that is only another one renamed is listed once."""
    book: dict[str, list[Formula]] = {}
    seen: set[int] = set()
    for found in pkgutil.walk_packages(memorial.formulas.__path__, "memorial.formulas."):
        for name, item in vars(import_module(found.name)).items():
            if isinstance(item, Formula) and name == item.key and id(item.expression) not in seen:
                seen.add(id(item.expression))
                book.setdefault(found.name.removeprefix("memorial.formulas."), []).append(item)
    return book
