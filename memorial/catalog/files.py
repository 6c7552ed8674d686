"""Reading the catalogue's data files."""

import tomllib
from decimal import Decimal
from functools import cache
from importlib import resources
from typing import Any


@cache
def data(name: str) -> dict[str, Any]:
    """Figures keep the digits that they were written with. A table inherits from its `like`."""
    text = resources.files(__package__).joinpath("data", f"{name}.toml").read_text("utf-8")
    tables = tomllib.loads(text, parse_float=Decimal)
    for key, table in tables.items():
        if isinstance(table, dict) and "like" in table:
            tables[key] = {**tables[table["like"]], "synonyms": [], **table}
    return tables
