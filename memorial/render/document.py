"""The memorial as pieces of HTML: the front matter, and one piece for each annex."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from markupsafe import Markup

from memorial.problems import fold
from memorial.render.environment import environment
from memorial.render.glyphs import retyped
from memorial.render.house import House
from memorial.render.page import Draw, Page
from memorial.render.references import Heading, Numbering
from memorial.sizing.design import Design
from memorial.sizing.links import Link
from memorial.sizing.unit import Unit
from memorial.trace import Check

#: Blank lines; and space before `</p>`, at which WeasyPrint may break a full line too early.
_SPARE_SPACE = re.compile(r"(?<=\n)\s+|\s+(?=</p>)")


@dataclass
class Annex:
    letter: str
    unit: Unit
    checks: list[Check]
    links: list[Link]
    html: str = ""
    headings: list[Heading] = field(default_factory=list)

    @property
    def title(self) -> str:
        return f"Anexo {self.letter} – {self.unit.title}"

    @property
    def anchor(self) -> str:
        return f"anexo-{self.letter.lower()}"

    @property
    def file_name(self) -> str:
        """From the unit's id, so that a new title doesn't rename the file."""
        return f"{self.anchor}-{file_ending(self.unit.id)}"


def file_ending(unit_id: str) -> str:
    return f"{re.sub(r'[^a-z0-9]+', '-', fold(unit_id)).strip('-')}.pdf"


class Document:
    def __init__(
        self,
        design: Design,
        *,
        draft: bool = False,
        templates: Path | None = None,
        draw: Draw | None = None,
    ) -> None:
        self.design, self.draft = design, draft
        self.house = House(templates) if templates else None
        self.page = Page(design, draw)
        self.annexes = [
            Annex(_letter(index), unit, design.checks_of(unit), design.links_of(unit))
            for index, unit in enumerate(design.units)
        ]
        self._jinja = environment(self.page, self.house)
        identity = design.project.spec.identity
        self._jinja.globals |= {
            "project": identity,
            "logo": identity.logo.uri(retyped) if identity.logo else "",
            "fingerprint": design.project.fingerprint,
            "annexes": self.annexes,
            "annex_of": {annex.unit.id: annex for annex in self.annexes},
            "draft": draft,
        }
        for annex in self.annexes:
            self.page.annex = Numbering(annex.letter)
            annex.html = self.render("annex.html.j2", annex=annex)
            annex.headings = self.page.annex.headings
        self.page.annex = Numbering("")
        for annex in self.annexes:
            annex.html = self.page.references.fill(annex.html)

    def front_matter(self, sheets: Mapping[str, str] | None = None) -> str:
        """Cover, contents and ficha técnica. `sheets` gives each anchor's page, in a PDF."""
        return self.page.references.fill(self.render("front.html.j2", sheets=sheets or {}))

    def wrap(self, *pieces: str, **context: Any) -> str:
        """A whole HTML page around these pieces."""
        mark = [self.render("draft.html.j2")] if self.draft else []
        return self.render("page.html.j2", body=Markup("\n".join([*mark, *pieces])), **context)

    def stylesheet(self) -> str:
        return self.render("style.css.j2")

    def render(self, template: str, **context: Any) -> str:
        try:
            return _SPARE_SPACE.sub("", self._jinja.get_template(template).render(context))
        except Exception as error:
            if self.house is None:
                raise
            raise self.house.explain(error) from None


def _letter(index: int) -> str:
    """A to Z, then AA, AB…"""
    rounds, place = divmod(index, 26)
    return (_letter(rounds - 1) if rounds else "") + chr(ord("A") + place)
