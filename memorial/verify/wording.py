"""The texts that a trace's pages may print besides its values: its own, and a few standing ones."""

import html
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from memorial.catalog.pipes import materials
from memorial.render import document
from memorial.render.json.trace import Json
from memorial.render.pdf.glyphs import retyped
from memorial.render.resources import TEMPLATES
from memorial.trace import numbers
from memorial.verify.vocabulary import without_figures

#: Figures that the templates of some release print by themselves. Never take one out.
_STANDING = ("60°", "NTS 021")
STANDING_LINES = (
    "Até 2 cv 50 %",
    "Acima de 2 até 5 cv 30 %",
    "Acima de 5 até 10 cv 20 %",
    "Acima de 10 até 20 cv 15 %",
    "Acima de 20 cv 10 %",
)
_FIELDS = (
    *("description", "scope", "symbol", "source", "formula", "method", "typed"),
    *("rule", "adopted", "passed_over", "comparison", "note", "justification"),
)
_WORD = re.compile(r"[^\W\d_]{3,}")
_INDEX = re.compile(r"(?<=[^\W\d]|')\d(?:,?\d){0,23}")
_PAIR = re.compile(r"\b([^\W\d_]{2,})(?=\s+([^\W\d_]{2,})\b)")


def typed_texts(trace: Json) -> list[str]:
    """As a PDF prints them, which has ℃ as °C."""
    texts = [trace.get("title", ""), *(each["text"] for each in trace.get("spec", {}).values())]
    return list(map(retyped, texts))


def letters(text: str) -> str:
    """As it is printed, in any case and however it is spaced."""
    return "".join(retyped(text).casefold().split())


def logo_texts(sources: Mapping[str, bytes]) -> list[str]:
    """The lettering of an SVG, in its pieces and run together."""
    drawings = (data.decode(errors="replace") for data in sources.values() if b"<svg" in data)
    pieces = [re.split(r"<[^>]*>", html.unescape(each)) for each in drawings]
    return [glue.join(each) for each in pieces for glue in (" ", "")]


def texts_of(trace: Json) -> list[str]:
    """The keys of the spec count the rows of its tables."""
    entries = [*trace["values"].values(), *trace["checks"].values()]
    own = _strings(entry.get(name) for entry in entries for name in _FIELDS)
    symbols = set(_strings(each.get(name) for each in entries for name in ("symbol", "formula")))
    derived = [*_stations(trace), *_pipe_names(trace), *indexes_of(" ".join(symbols))]
    return [*_STANDING, *typed_texts(trace), *trace.get("spec", ()), *map(retyped, own), *derived]


def indexes_of(symbols: str) -> set[str]:
    """The trace runs a symbol and its index together: `Q710` may be printed as Q7 over 10."""
    ends = _INDEX.findall(symbols)
    return {end[n:] for end in ends for n in range(len(end)) if end[n] != ","}


def _strings(contents: Iterable[object]) -> Iterator[str]:
    for content in contents:
        if isinstance(content, str):
            yield content
        elif isinstance(content, list | dict):
            yield from _strings(content.values() if isinstance(content, dict) else content)


def _stations(trace: Json) -> set[str]:
    values = trace["values"].values()
    lengths = {each["value"] for each in values if each.get("symbol") == "Le"}
    places = {each["value"] for each in values if each.get("symbol", "").startswith("x")}
    usable = sorted(length for length in lengths if length >= 0.01)[:20]
    return {numbers.in_stations(x, length) for x in places if x < 1e9 for length in usable}


def _pipe_names(trace: Json) -> Iterator[str]:
    """A pipe goes by its name in the catalogue. The trace has its rating or its wall."""
    values = trace["values"]
    measures = {(each.get("symbol"), each["value"]) for each in values.values()}
    typed = [entry["text"] for key, entry in trace.get("spec", {}).items() if "classe" in key]
    suggests_a_pipe = any(id.endswith(".Dalto") for id in values)
    for pipe in (pipe for material in materials().values() for pipe in material.pipes):
        own = {(each.quantity.name, each.value) for each in (pipe.rating, pipe.wall) if each}
        is_laid_in_inches = pipe.inches and ("DN", pipe.size.value) in measures and own & measures
        if suggests_a_pipe or is_laid_in_inches:
            yield pipe.name
        elif own & measures or any(map(pipe.has_grade, typed)):
            yield f"{pipe.series} {pipe.grade}"
    for entry in trace.get("spec", {}).values() if suggests_a_pipe else ():
        yield f"DN {entry['text']}"


class Idiom:
    """Tells a line that we wrote from one that a firm wrote into its own templates."""

    def __init__(self, texts: Iterable[str]) -> None:
        paths = [*TEMPLATES.rglob("*.j2"), *Path(document.__path__[0]).glob("*.py")]
        ours = (path.read_text(encoding="utf-8") for path in paths)
        whole = _stems({*ours, *texts})
        self._words, self._pairs = set(_WORD.findall(whole)), set(_PAIR.findall(whole))

    def knows(self, cells: Iterable[str]) -> bool:
        """Every word of a line, and most of its pairs of words."""
        words = _stems(map(without_figures, cells))
        pairs = _PAIR.findall(words)
        strange = sum(pair not in self._pairs for pair in pairs)
        return self._words.issuperset(_WORD.findall(words)) and 3 * strange <= len(pairs)


def _stems(texts: Iterable[str]) -> str:
    """A template writes a word's ending apart, to make it agree."""
    return re.sub(r"(?<=[^\W\d_]{5})[^\W\d_]+|\Bs\b", "", ";".join(texts).casefold())
