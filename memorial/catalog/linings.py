"""What the walls of a channel or a gallery are made of."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from memorial.catalog.files import data
from memorial.catalog.pipes import material_synonyms, materials


@dataclass(frozen=True)
class Lining:
    name: str
    manning: tuple[Decimal, ...]  # in good and in fair condition; a pipe has one figure
    bazin: Decimal | None
    fastest: Decimal | None

    def __str__(self) -> str:
        return self.name


@cache
def linings() -> dict[str, Lining]:
    """A channel's linings, then the pipe materials that a gallery may be laid in."""
    built = {
        name: Lining(name, tuple(table["n"]), table.get("bazin"), table["fastest"])
        for name, table in data("linings").items()
    }
    taken = {*built, *_synonyms()}
    return built | {
        name: Lining(name, (usual["n"],), usual.get("bazin"), None)
        for name, material in materials().items()
        if "n" in (usual := material.coefficients) and name not in taken
    }


def lining_synonyms() -> dict[str, Lining]:
    names = {word: material.name for word, material in material_synonyms().items()} | _synonyms()
    return {word: linings()[name] for word, name in names.items() if name in linings()}


def _synonyms() -> dict[str, str]:
    tables = data("linings").items()
    return {word: name for name, table in tables for word in table.get("synonyms", ())}
