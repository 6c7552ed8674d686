"""The engineer's words in a calculation, with the values that they cite between braces."""

from collections.abc import Iterator

from memorial.problems import Location, Problem, refuse
from memorial.sizing.calculations.names import Names, last
from memorial.sizing.calculations.parts import Words
from memorial.sizing.live_values import Cited, doubt_of, unit_fault, unit_for
from memorial.sizing.unit import Horizon
from memorial.spec.texts.braces import Braces, pieces_of


def words_of(typed: str, where: Location, names: Names, notes: list[Problem]) -> Words:
    return tuple(_pieces("\n".join(map(str.strip, typed.split("\n"))), where, names, notes))


def _pieces(
    typed: str, where: Location, names: Names, notes: list[Problem]
) -> Iterator[str | dict[Horizon, Cited]]:
    words = ""
    for piece in pieces_of(typed, where):
        if isinstance(piece, str):
            words += piece
        elif words.endswith("\\"):
            words = words[:-1] + piece.typed
        elif cited := _cited(piece, names):
            yield from (words, cited)
            words = ""
            if doubt := doubt_of(piece, list(cited.values())[-1]):
                notes.append(Problem(where, doubt))
        else:
            words += piece.typed
    yield words


def _cited(braces: Braces, names: Names) -> dict[Horizon, Cited]:
    """Nothing for braces around several words, which are text."""
    name, spelling = braces.id_and_unit
    first = name.split()[0]
    if not braces.is_closed:
        raise refuse(braces.where, f"falta fechar a chave de «{braces.typed}».")
    if first != name and names.find(first):
        advice = f"Escreva «{{{first}}}», ou «{{{first} em UNIDADE}}»."
        raise refuse(braces.where, f"entre as chaves só cabem um valor e a sua unidade. {advice}")
    if first != name:
        return {}
    if not (series := names.find(name)):
        raise refuse(
            braces.where, f"{names.fault(name)} Se as chaves são do texto, escreva «\\{{»."
        )
    if (unit := unit_for(last(series), spelling)) is None:
        raise refuse(braces.where, unit_fault(last(series), spelling))
    return {horizon: Cited(value, unit) for horizon, value in series.items()}
