"""The whole memorial, as blocks: composed by the templates, edited, and numbered."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from memorial.problems import fold
from memorial.render.custom_templates import House, for_pages
from memorial.render.document.blocks import Block, Entry, Heading, Table, every
from memorial.render.document.chapters import chapters_of
from memorial.render.document.composer import Composer
from memorial.render.document.editing import Editor
from memorial.render.document.fitting import turned_together
from memorial.render.document.inlines import Place
from memorial.render.document.numbering import Numbering, annex_place
from memorial.render.document.own_sources import own_sources
from memorial.sizing.calculations.design import WorkedCalculation
from memorial.sizing.design import Design
from memorial.sizing.links import Link
from memorial.sizing.unit import Unit
from memorial.trace import Check

SUMMARY = Place("", "", "ficha-tecnica")


@dataclass(repr=False)
class Annex:
    letter: str
    unit: Unit
    checks: list[Check]
    links: list[Link]
    blocks: list[Block] = field(default_factory=list)

    @property
    def place(self) -> Place:
        return annex_place(self.letter)

    @property
    def title(self) -> str:
        return f"Anexo {self.letter} – {self.unit.title}"

    @property
    def anchor(self) -> str:
        return self.place.anchor

    @property
    def file_name(self) -> str:
        """From the unit's id, so that a new title doesn't rename the file."""
        return f"{self.anchor}-{file_ending(self.unit.id)}"


def file_ending(unit_id: str) -> str:
    return f"{re.sub(r'[^a-z0-9]+', '-', fold(unit_id)).strip('-')}.pdf"


class Document:
    """Its parts, in order: `revisions`, `contents()`, `summary`, `chapters` and `annexes`."""

    def __init__(
        self, design: Design, *, draft: bool = False, templates: Path | None = None
    ) -> None:
        self.design, self.draft = design, draft
        self.identity = design.project.spec.identity
        self.house = House(folder) if (folder := for_pages(templates)) else None
        self.annexes = [
            Annex(_letter(index), unit, design.checks_of(unit), design.links_of(unit))
            for index, unit in enumerate(design.units)
        ]
        places = {annex.unit.id: annex.place for annex in self.annexes}
        composer, editor = Composer(design, places, self.house), Editor()
        self.numbering = Numbering(editor.aliases)
        for index, annex in enumerate(self.annexes):
            later = [each.unit.id for each in self.annexes[index + 1 :]]
            annex.blocks = _composed(
                annex, composer, editor, later, design.project.spec.calculations
            )
            self.numbering.number(annex.letter, annex.blocks)
        self.numbering.fill_citations()

        listed = composer.blocks("summary.j2", "revisions")
        self.revisions = next((each for each in listed if isinstance(each, Table)), None)
        self.summary: list[Block] = [
            Heading(1, ("Ficha técnica",), SUMMARY),
            *composer.blocks("summary.j2", "body", self.annexes),
        ]
        self.chapters = chapters_of(design)

    @property
    def front(self) -> list[Block]:
        """All that comes before the annexes."""
        return [*([self.revisions] if self.revisions else ()), *self.summary, *self.chapters]

    def contents(self) -> list[Entry]:
        return entries([*self.front, *(each for annex in self.annexes for each in annex.blocks)])


def entries(blocks: Iterable[Block]) -> list[Entry]:
    headings = (each for each in every(blocks) if isinstance(each, Heading) and each.level <= 2)
    return [Entry.of(each, each.place) for each in headings if each.place]


def _composed(
    annex: Annex, composer: Composer, editor: Editor, later: list[str], calculations: Iterable[str]
) -> list[Block]:
    """Its end tells what the rest has cited, so it is composed last."""

    def part(macro: str, *arguments: object) -> list[Block]:
        return editor.edit(composer.blocks("annex.j2", macro, *arguments))

    editor.start_annex()
    body, appendix = part("body", annex), part("appendix", annex)
    if isinstance(annex.unit, WorkedCalculation):
        body = turned_together(body)
        unshown = editor.loose_ends(later)
        loose_ends = part("loose_ends", unshown, not all(map(annex.unit.own, unshown)))
        closing = part("own_closing", annex, own_sources(annex.unit, editor.values, calculations))
    else:
        loose_ends = part("loose_ends", editor.loose_ends(later))
        sources = [value.source for value in editor.values if value.source]
        books = sorted({source.reference for source in sources if source.reference})
        names = dict.fromkeys(source.name for source in sources if not source.reference)
        closing = part("closing", annex, books, [name for name in names if name[:1].isupper()])
    return [Heading(1, (annex.unit.title,), annex.place), *body, *loose_ends, *closing, *appendix]


def _letter(index: int) -> str:
    """A to Z, then AA, AB…"""
    rounds, place = divmod(index, 26)
    return (_letter(rounds - 1) if rounds else "") + chr(ord("A") + place)
