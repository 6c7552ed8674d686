"""How blocks pass through Jinja, which only knows strings: each leaves a mark in the text.

The marks hold a key that no one can type, so that a user's text is never taken for one.
"""

import re
import secrets
from collections.abc import Iterator
from typing import Any, TypeVar

from memorial.render.document.blocks import Block
from memorial.render.document.inlines import Inline, Text, plain, unbreakable

T = TypeVar("T")

_SPACES = re.compile(r"[ \t\r\n]+")


class Misplaced(Exception):
    """A template put words or a block where they cannot go. The message is in Portuguese."""


class Marks:
    def __init__(self) -> None:
        self._items: list[Any] = []
        self._key = f"\ue000{secrets.randbelow(10**15)}:"
        self._pattern = re.compile(f"{self._key}(\\d+)\ue001")

    def of(self, *items: object) -> str:
        first = len(self._items)
        self._items += items
        return "".join(f"{self._key}{index}\ue001" for index in range(first, len(self._items)))

    def text(self, written: str, *, strip: bool = True) -> Text:
        """Spaces and line ends count as one space."""
        written = _SPACES.sub(" ", written)
        text = tuple(self._pieces(unbreakable(written.strip(" ") if strip else written)))
        if not all(isinstance(each, Inline) for each in text):
            raise Misplaced("há um bloco dentro de um parágrafo, de um título ou de uma célula.")
        return text

    def blocks(self, written: str) -> list[Block]:
        return self.only(Block, written)

    def only(self, kind: Any, written: str) -> list[Any]:
        found = [each for each in self._pieces(written) if not _is_blank(each)]
        for each in found:
            if not isinstance(each, kind):
                what = plain([each]).strip()[:40] if isinstance(each, Inline) else "um bloco"
                raise Misplaced(
                    f"«{what}» está fora do lugar. O texto vai entre {{% p %}} e {{% endp %}}, "
                    "e estes modelos não escrevem HTML."
                )
        return found

    def _pieces(self, written: str) -> Iterator[Any]:
        for index, piece in enumerate(self._pattern.split(written)):
            if piece:
                yield self._items[int(piece)] if index % 2 else piece


def _is_blank(piece: object) -> bool:
    return isinstance(piece, str) and not piece.strip()
