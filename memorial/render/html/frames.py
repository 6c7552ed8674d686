"""The HTML around the blocks: cover, contents, header, footer and signature, from `*.html.j2`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from markupsafe import Markup

from memorial.render.document.blocks import Block, Figure, Signature, every
from memorial.render.document.composer import WORDING
from memorial.render.document.document import Annex, Document, entries
from memorial.render.document.fitting import PORTRAIT
from memorial.render.html.text import TextWriter
from memorial.render.html.writer import Writer
from memorial.render.pdf.glyphs import retyped
from memorial.render.templating import blaming, environment, run_macro

#: Turns a figure's function, its arguments and its anchor into SVG, as `canvas.as_svg` does.
Draw = Callable[[Callable[..., Any], Sequence[Any], str], str]
Write = Callable[[Sequence[Block]], str]


class Frames:
    """Each figure is drawn once, for the `screen` and for the `press`."""

    def __init__(self, document: Document, draw: Draw | None = None) -> None:
        self.document, self._draw = document, draw
        self._drawings: dict[str, str] = {}
        house, identity = document.house, document.identity
        self._jinja = environment(house, autoescape=True, extensions=["jinja2.ext.do"])
        own = house.list_templates() if house else []
        names = dict.fromkeys([*environment(None).list_templates(), *own])
        self._jinja.filters |= WORDING | ({"embed": house.embed} if house else {})
        self._jinja.globals |= {
            "project": identity,
            "logo": identity.logo.uri(retyped) if identity.logo else "",
            "fingerprint": document.design.project.fingerprint,
            "annexes": document.annexes,
            "annex_of": {annex.unit.id: annex for annex in document.annexes},
            "draft": document.draft,
            "stylesheets": [name for name in names if name.endswith(".css")],
        }
        self.screen = Writer(TextWriter(is_traced=True), self._drawing, self._signature)
        # Lines are measured for our own type, which a firm's CSS may change.
        room = None if house else PORTRAIT
        self.press = Writer(TextWriter(is_traced=False), self._drawing, self._signature, room)

    def annex(self, annex: Annex, write: Write) -> str:
        return self.render("annex.html.j2", annex=annex, body=Markup(write(annex.blocks[1:])))

    def front_matter(self, write: Write, sheets: Mapping[str, str] | None = None) -> str:
        """`sheets` gives the page of each anchor of the annexes, in a PDF."""
        document = self.document
        return self.render(
            "front.html.j2",
            document=document,
            write=lambda blocks: Markup(write(blocks)),
            own_entries=entries(document.front),
            entries=entries(block for annex in document.annexes for block in annex.blocks),
            sheets=sheets or {},
        )

    def lettering(self, blocks: Sequence[Block]) -> str:
        """A `Write` that gives only what the blocks leave to others: drawings and signatures."""

        def parts() -> Iterator[str]:
            for block in every(blocks):
                if isinstance(block, Figure):
                    yield self._drawing(block)
                elif isinstance(block, Signature):
                    yield self._signature(block.name)

        return "\n".join(parts())

    def wrap(self, *pieces: str, **context: Any) -> str:
        """A whole HTML page around these pieces."""
        mark = [self.render("draft.html.j2")] if self.document.draft else []
        return self.render("page.html.j2", body=Markup("\n".join([*mark, *pieces])), **context)

    def stylesheet(self) -> str:
        return self.render("style.css.j2")

    def render(self, template: str, **context: Any) -> str:
        with blaming(self.document.house):
            return self._jinja.get_template(template).render(context)

    def _signature(self, name: str) -> str:
        with blaming(self.document.house):
            return run_macro(self._jinja, "frame.html.j2", "signature", name)

    def _drawing(self, figure: Figure) -> str:
        from memorial.render.figures.canvas import as_svg

        if figure.anchor not in self._drawings:
            draw = self._draw or as_svg
            self._drawings[figure.anchor] = draw(figure.draw, figure.arguments, figure.anchor)
        return self._drawings[figure.anchor]
