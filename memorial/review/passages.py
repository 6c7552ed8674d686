"""What changed in the engineer's texts: the words, with a few around them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from memorial.render.json.trace import Json
from memorial.review.entries import place

_AROUND = 5  # words
_LONGEST_OPENING = 120
#: Below this likeness, one passage left and another came.
_ALIKE = 0.4
_MOST_PAIRED, _MOST_WORDS = 40, 3000
_TITLE = re.compile(r"#{1,6}\s*([^#\n]{1,80})")
_PICTURE = re.compile(r"(.*) \(imagem [0-9a-f]{12}\)")

#: A key of the trace's `spec`, and its entry.
Passage = tuple[str, Json]


@dataclass(frozen=True)
class Rewording:
    """`old` or `new` is None for what was added or removed."""

    key: str
    description: str
    #: The title that it stands under, if any, and its file.
    scope: list[str]
    where: str
    old: str | None
    new: str | None


def is_a_passage(key: str) -> bool:
    return key.startswith("textos.")


def rewordings(old: Mapping[str, Json], new: Mapping[str, Json]) -> Iterator[Rewording]:
    """Each side is a trace's `spec`. A passage that only moved to another file has not changed."""
    before, after = (list(_passages(side)) for side in (old, new))
    was, now = ([entry["text"] for _, entry in side] for side in (before, after))
    for tag, start, end, new_start, new_end in SequenceMatcher(None, was, now).get_opcodes():
        if tag != "equal":
            yield from _between(before[start:end], after[new_start:new_end])


def _passages(spec: Mapping[str, Json]) -> Iterator[Passage]:
    titles: list[str] = []
    for key, entry in spec.items():
        if is_a_passage(key):
            if title := _TITLE.match(entry["text"]):
                titles = [f"“{title[1].strip()}”"]
            yield key, entry | {"scope": [*titles, entry.get("file", "")]}


def _between(before: Sequence[Passage], after: Sequence[Passage]) -> Iterator[Rewording]:
    """Each old passage goes with the next new one that is like it."""
    gone: list[Passage] = []
    for old in before:
        scores = [_likeness(old, new) for new in after[:_MOST_PAIRED]]
        if not scores or (max(scores) < _ALIKE and len(before) + len(after) > 2):
            gone.append(old)
            continue
        index = next((n for n, score in enumerate(scores) if score > 0.7), None)
        index = scores.index(max(scores)) if index is None else index
        yield from _whole(gone, after[:index])
        yield from _reworded(old, after[index])
        gone, after = [], after[index + 1 :]
    yield from _whole(gone, after)


def _words(passage: Passage) -> list[str]:
    return str(passage[1]["text"]).split()


def _likeness(old: Passage, new: Passage) -> float:
    one, other = set(_words(old)), set(_words(new))
    return 2 * len(one & other) / (len(one) + len(other) or 1)


def _whole(gone: Sequence[Passage], come: Sequence[Passage]) -> Iterator[Rewording]:
    if gone or come:
        yield _at((come or gone)[0], "Texto", _opening(gone), _opening(come))


def _opening(passages: Sequence[Passage]) -> str | None:
    words = " ".join(word for each in passages for word in _words(each))
    if len(words) <= _LONGEST_OPENING:
        return words or None
    count = f" ({len(passages)} trechos)" if passages[1:] else ""
    return f"{words[:_LONGEST_OPENING].rsplit(' ', 1)[0]}…{count}"


def _reworded(old: Passage, new: Passage) -> Iterator[Rewording]:
    was, now = _words(old), _words(new)
    if all(_PICTURE.fullmatch(entry["text"]) for _, entry in (old, new)):
        yield _at(new, "Figura do texto", old[1]["text"], new[1]["text"])
    elif was == now and old[1]["text"] != new[1]["text"]:
        yield _at(new, "Espaços ou quebras de linha do texto", _opening([old]), _opening([new]))
    else:
        matcher = SequenceMatcher(None, was, now, autojunk=len(now) > _MOST_WORDS)
        for group in matcher.get_grouped_opcodes(_AROUND):
            first, last = group[0], group[-1]
            yield _at(new, "Texto", _cut(was, first[1], last[2]), _cut(now, first[3], last[4]))


def _cut(words: list[str], start: int, end: int) -> str:
    return "…" * (start > 0) + " ".join(words[start:end]) + "…" * (end < len(words))


def _at(passage: Passage, description: str, old: str | None, new: str | None) -> Rewording:
    key, entry = passage
    return Rewording(key, description, entry["scope"], place(entry), old, new)
