"""The lines that go with a table or a picture: `Tabela: …`, `Figura 3 – …` and `Fonte: …`."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from memorial.problems import Location, Problem
from memorial.spec.texts.parts import Caption, Grid, Illustration, Line, Part, Prose, Span, Title

_WORDS = {Grid: ("Tabela", "Quadro"), Illustration: ("Figura", "Foto", "Mapa", "Gráfico", "Imagem")}
_LABEL = re.compile(
    rf"({'|'.join(word for words in _WORDS.values() for word in words)})"
    r"(?:\s*:|\s+(\d{1,3}(?:\.\d{1,2})?)\s*(?::|[.–—-](?!\d)|$|(?<=\s)(?=(?-i:[A-ZÀ-Ý]))))\s*",
    re.IGNORECASE,
)
_SOURCE = re.compile(r"(?:fontes?|notas?)\s*:", re.IGNORECASE)


def caption_of(line: Line, where: Location | None) -> Caption:
    """A label with no words after it is the whole caption."""
    words = "".join(span.content if isinstance(span.content, str) else "{" for span in line)
    if not (label := _LABEL.match(words)):
        return Caption(line, where=where)
    word, number = label[1].capitalize(), label[2] or ""
    if rest := tuple(_after(line, label.end())):
        return Caption(rest, word, number, where)
    return Caption(line, word, number, where, is_bare=True) if number else Caption(line)


def _after(line: Line, letters: int) -> Iterator[Span]:
    for span in line:
        if not isinstance(span.content, str):
            yield span
            continue
        if rest := span.content[letters:]:
            yield replace(span, content=rest)
        letters = max(letters - len(span.content), 0)


def with_numbers(parts: Sequence[Part], notes: list[Problem]) -> Iterator[Part]:
    """A caption with no number takes its chapter's first that no other has, typed or not."""
    taken, chapter = _typed_labels(parts, notes), 1
    counts = Counter[tuple[str, int]]()
    for part in parts:
        if isinstance(part, Title) and part.level == 1:
            chapter = int(part.number)
        if isinstance(part, Grid | Illustration) and part.caption.line and not part.caption.number:
            word = part.caption.word or _WORDS[type(part)][0]
            last = next(
                n for n in count(counts[word, chapter] + 1) if (word, chapter, n) not in taken
            )
            counts[word, chapter] = last
            yield replace(
                part, caption=replace(part.caption, word=word, number=f"{chapter}.{last}")
            )
        else:
            yield part


def _typed_labels(parts: Sequence[Part], notes: list[Problem]) -> set[tuple[str | int, ...]]:
    first: dict[tuple[str | int, ...], Location] = {}
    for caption in (part.caption for part in parts if isinstance(part, Grid | Illustration)):
        if not (caption.number and caption.where):
            continue
        label: tuple[str | int, ...] = caption.word, *map(int, caption.number.split("."))
        if earlier := first.get(label):
            message = (
                f"atenção, «{caption.word} {caption.number}» já é a legenda da linha "
                f"{earlier.line} de «{earlier.file}». Mude um dos números."
            )
            notes.append(Problem(caption.where, message))
        first.setdefault(label, caption.where)
    return set(first)


def with_captions(parts: list[Part]) -> list[Part]:
    result: list[Part] = []
    for index, part in enumerate(parts):
        last = result[-1] if result else None
        under = last and _captioned(last, part)
        if under and not _stand_above(parts, index):
            result[-1] = under
        elif whole := last and (_captioned(part, last) or _noted(last, part)):
            result[-1] = whole
        else:
            result.append(part)
    return result


def _stand_above(parts: list[Part], index: int) -> bool:
    """Between two pictures, a caption is of the second, unless the last has one under it."""
    while index + 1 < len(parts) and _captioned(parts[index + 1], parts[index]):
        if index + 2 == len(parts) or not _captioned(parts[index + 1], parts[index + 2]):
            return True
        index += 2
    return False


def _captioned(part: Part, beside: Part) -> Part | None:
    if isinstance(part, Grid | Illustration) and isinstance(beside, Prose):
        caption = caption_of(beside.line, beside.where)
        if caption.word in _WORDS[type(part)] and not part.caption.line:
            return replace(part, caption=caption)
    return None


def _noted(part: Part, after: Part) -> Part | None:
    if isinstance(part, Grid | Illustration) and isinstance(after, Prose):
        is_its_note = _SOURCE.match(_start(after.line)) and not part.note
        return replace(part, note=after.line) if is_its_note else None
    return None


def _start(line: Line) -> str:
    return line[0].content if line and isinstance(line[0].content, str) else ""
