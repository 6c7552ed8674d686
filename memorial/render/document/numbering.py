"""Numbering the annexes, and telling each citation where its values can be found."""

from collections import Counter
from collections.abc import Iterable, Mapping

from memorial.render.document.blocks import Block, Figure, Heading, Picture, Step, Table, every
from memorial.render.document.editing import citations_of, shown_by
from memorial.render.document.inlines import Citation, Inline, Place, Rank, Reference, Symbol, Text
from memorial.trace import Value

_MOST_PLACES = 3


def annex_place(letter: str) -> Place:
    return Place("Anexo", letter, f"anexo-{letter.lower()}")


class Numbering:
    def __init__(self, aliases: Mapping[Value, Value]) -> None:
        self.places: dict[Value, list[Place]] = {}
        #: Ids that were cited and are shown nowhere: a reviewer could not follow them.
        self.unplaced: set[str] = set()
        self._aliases = aliases
        self._citations: list[tuple[str, Citation]] = []

    def number(self, letter: str, blocks: Iterable[Block]) -> None:
        counts, section = Counter[str](), None

        def following(kind: str, word: str, rank: Rank = Rank.PROSE) -> Place:
            counts[kind] += 1
            anchor = f"{kind}-{letter.lower()}-{counts[kind]}"
            return Place(word, f"{letter}.{counts[kind]}", anchor, rank)

        for block in every(blocks):
            home = section
            match block:
                case Heading(is_appendix=True):
                    block.place = following("apendice", "apêndice")
                case Heading(level=2):
                    home = section = block.place = following("item", "item")
                case Step():
                    home = block.place = following("eq", "eq.", Rank.STEP)
                case Table() if block.caption:
                    home = block.place = following("tabela", "Tabela", Rank.TABLE)
                case Figure() | Picture():
                    block.place = following("figura", "Figura")
            if home:
                for value in shown_by(block):
                    self.places.setdefault(value, []).append(home)
            self._citations += ((letter, each) for each in citations_of(block))

    def fill_citations(self) -> None:
        """Only once every annex is numbered, since one may cite a later one."""
        for letter, citation in self._citations:
            if citation.owners:
                citation.content = self._annexes(citation, letter)
            else:
                citation.content = self._cited(citation.values, letter, citation.whose)

    def _annexes(self, citation: Citation, letter: str) -> Text:
        """The flows of a main are worked in the annex of the flows."""
        found = set()
        for value, owner in zip(citation.values, citation.owners, strict=True):
            home = self._home(value, letter)
            found.add(home[0].annex if home and home[0].annex != letter else owner.number)
        content: list[Inline] = []
        for count, each in enumerate(sorted(found, key=lambda each: (len(each), each)), 1):
            content += [" e " if count == len(found) else ", ", "do ", Reference(annex_place(each))]
        return tuple(content[1:])

    def _cited(self, values: tuple[Value, ...], letter: str, whose: Text) -> Text:
        homes = [home for value in values if (home := self._home(value, letter))]
        if not homes:
            return ()
        content: list[Inline] = []
        if len(values) == 1 and (symbol := homes[0][1].symbol) != values[0].symbol:
            content = [", ", "igual a ", Symbol(symbol)]
        for place in list(dict.fromkeys(place for place, _ in homes))[:_MOST_PLACES]:
            content += [", ", Reference(place)]
        return " (", *whose, *["; "] * bool(whose), *content[1:], ")"

    def _home(self, value: Value, letter: str) -> tuple[Place, Value] | None:
        """The best place to look, and the value that is shown there."""
        homes = [(place, value) for place in self.places.get(value, ())]
        if value in self._aliases and (home := self._home(self._aliases[value], letter)):
            homes.append(home)
        if not homes:
            self.unplaced.add(value.id)
        return min(homes, key=lambda home: (home[0].rank, home[0].annex != letter), default=None)
