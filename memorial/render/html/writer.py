"""Blocks as HTML. A firm's CSS relies on these elements and classes, so they stay as they are."""

import base64
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from html import escape
from itertools import zip_longest
from typing import assert_never

from memorial.render.document.blocks import (
    Block,
    Facts,
    Figure,
    Heading,
    Landscape,
    Listing,
    Marker,
    Paragraph,
    Picture,
    Role,
    Signature,
    Step,
    Table,
    Together,
    number_of,
)
from memorial.render.document.fitting import LANDSCAPE
from memorial.render.document.inlines import NBSP, plain
from memorial.render.html.math import LINE, Box, Typeset, after_equals
from memorial.render.html.tables import caption_html, facts_html, table_html
from memorial.render.html.text import TextWriter
from memorial.trace import Value

_ROLES = {role: role.value for role in Role} | {Role.BODY: "", Role.REMARK: "note remark"}
_LISTS = {
    Marker.BULLET: ("ul", "bullets"),
    Marker.NUMBER: ("ol", "method"),
    Marker.CONDITION: ("ol", "method conditions"),
    Marker.SOURCE: ("ul", "sources"),
}


@dataclass(frozen=True)
class Writer:
    text: TextWriter
    #: A figure's SVG, and the signature block of a given name.
    drawing: Callable[[Figure], str]
    signature: Callable[[str], str]
    #: The width of the sheet's text, where very long tables are to be set in lines.
    room: float | None = None

    def __call__(self, blocks: Sequence[Block]) -> str:
        return "\n".join(self._block(*pair) for pair in zip_longest(blocks, blocks[1:]))

    def _block(self, block: Block, following: Block | None) -> str:
        match block:
            case Heading():
                return self._heading(block)
            case Paragraph():
                ends_section = block.role is Role.BODY and isinstance(following, Heading | Together)
                kind = "alone" if ends_section else _ROLES[block.role]
                opening = f'<p class="{kind}">' if kind else "<p>"
                return f"{opening}{self.text(block.text)}</p>"
            case Listing():
                return self._listing(block)
            case Step():
                return self._step(block)
            case Table():
                return table_html(block, self.text, self.room)
            case Figure():
                return self._figure(block, block.anchor, self.drawing(block))
            case Picture():
                return self._picture(block)
            case Facts():
                return facts_html(block, self.text)
            case Signature():
                return self.signature(block.name)
            case Landscape():
                wide = replace(self, room=self.room and LANDSCAPE)
                return f'<div class="landscape">\n{wide(block.blocks)}\n</div>'
            case Together():
                return f'<div class="closing">\n{self(block.blocks)}\n</div>'
            case _:
                assert_never(block)

    def _heading(self, heading: Heading) -> str:
        attributes = ' class="appendix"' * heading.is_appendix
        attributes += f' id="{heading.place.anchor}"' if heading.place else ""
        title = f"{number_of(heading)} {self.text(heading.title)}".lstrip()
        return f"<h{heading.level}{attributes}>{title}</h{heading.level}>"

    def _listing(self, listing: Listing) -> str:
        def item(blocks: Sequence[Block]) -> str:
            if blocks and isinstance(blocks[0], Paragraph):
                return f"<li>{self.text(blocks[0].text)}{self(blocks[1:])}</li>"
            return f"<li>{self(blocks)}</li>"

        tag, kind = _LISTS[listing.marker]
        start = f' start="{listing.start}" style="counter-reset: list-item {listing.start - 1}"'
        items = "\n".join(map(item, listing.items))
        return f'<{tag} class="{kind}"{start * (listing.start != 1)}>\n{items}\n</{tag}>'

    def _step(self, step: Step) -> str:
        def operand(box: Box, value: Value) -> Box:
            html = self.text.traced(box.html, value)
            return replace(box, html=html, flat=html)

        *lines, last = (
            _equation(sides, may_be_parted=step.is_the_engineers)
            for sides in step.lines(Typeset(is_explicit=step.is_the_engineers), operand)
        )
        result, *again = map(self.text.number, step.results)
        for each in (f'<b class="result">{result}</b>', *again):
            last += f' <span class="w">={NBSP}{each}</span>'
        source = f' <span class="source">{escape(step.source)}</span>' if step.source else ""
        anchor, number = (step.place.anchor, step.place.number) if step.place else ("", "")
        return "\n".join(
            (
                f'<div class="step" id="{anchor}">',
                f'<p class="name"><b>{escape(step.name, quote=False)}</b>{source}</p>',
                f'<div class="working"><span class="number">({number})</span>',
                *(f'<p class="math">{line}</p>' for line in (*lines, last)),
                f'</div><p class="legend">{self.text(step.legend)}</p></div>',
            )
        )

    def _picture(self, picture: Picture) -> str:
        data = f"data:{picture.media_type};base64,{base64.b64encode(picture.data).decode()}"
        words = escape(plain(picture.caption))
        image = f'<img src="{data}" alt="{words}" style="width: {picture.width:.1f}mm">'
        return self._figure(picture, picture.place.anchor if picture.place else "", image)

    def _figure(self, block: Figure | Picture, anchor: str, content: str) -> str:
        caption = caption_html(block.caption, block.place, self.text)
        caption = f'<figcaption class="caption">{caption}</figcaption>' if caption else ""
        opening = f'<figure id="{anchor}">' if anchor else "<figure>"
        return f"{opening}{caption}\n{content}</figure>"


def _equation(sides: Sequence[Box], *, may_be_parted: bool) -> str:
    """If it is too long for a line, its last side starts one, so that the two do not run on."""
    *first, last = [sides[0].markup(), *(after_equals(side.markup()) for side in sides[1:])]
    is_long = sum(side.width for side in sides) > LINE
    is_parted = may_be_parted and is_long and sum(side.width for side in sides[:-1]) > LINE / 4
    return ("<br>" if is_parted else " ").join(filter(None, (" ".join(first), str(last))))
