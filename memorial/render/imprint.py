"""What a PDF records of its own pages, for a release that can no longer print them again."""

import hashlib
import html
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Self

#: As `Page.figure_of` and a substitution mark a number: its id, and its figure.
MARKED_NUMBER = re.compile(r'<span class="n" data-id="([^"]*)">((?:[^<]|</?sup>)*)</span>')
NUMERAL = re.compile(r"\d(?:[\d.,]*\d)?")
_TAG = re.compile(r"<[^>]*>")


@dataclass(frozen=True)
class Imprint:
    """How each value is printed, by id; and every other numeral of the text and the drawings."""

    figures: dict[str, set[str]] = field(default_factory=dict)
    lettering: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, pieces: Iterable[str]) -> Self:
        figures, page = defaultdict(set), "\n".join(pieces)
        for id, figure in set(MARKED_NUMBER.findall(page)):
            plain = figure.replace("<sup>", "^(").replace("</sup>", ")").removesuffix("°")
            figures[html.unescape(id)].add(" ".join(plain.split()))
        rest = html.unescape(_TAG.sub(" ", MARKED_NUMBER.sub(" ", page)))
        return cls(dict(figures), set(NUMERAL.findall(rest)))

    def record(self) -> dict[str, Any]:
        figures = {id: sorted(self.figures[id]) for id in sorted(self.figures)}
        return {"figures": figures, "lettering": sorted(self.lettering)}


def seal(commands: bytes) -> str:
    """A digest of a page's drawing. Signing programs wrap it in `q` and `Q`, which draw nothing."""
    bare = b" ".join(commands.split()).lstrip(b"q ").rstrip(b"qQ ")
    return hashlib.sha256(bare).hexdigest()[:32]


def seals(pdf: Any) -> list[str]:
    """Of each page of a PDF that WeasyPrint is about to write."""
    import pydyf

    pages = (pdf.objects[number] for number in pdf.pages["Kids"][::3])
    streams = (pdf.objects[int(page["Contents"].split()[0])] for page in pages)
    return [seal(pydyf.Array(stream.stream).data[1:-1]) for stream in streams]
