"""Finding a value or a check from what someone typed."""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cache, cached_property

from memorial.problems import fold, nearest
from memorial.render.json.trace import Json
from memorial.review.entries import spelled
from memorial.trace import Value
from memorial.trace.horizon import counted, without_horizon

_MOST_COMPARED = 2000


class Ids:
    def __init__(self, ids: Mapping[str, Value | Json]) -> None:
        self._ids, start = ids, ids.get("populacao.t0", {})
        self._first_year = start.value if isinstance(start, Value) else start.get("value")

    def find(self, typed: str) -> str | None:
        """In any case, if only one id answers; a value that has no horizon may be given one."""
        for spelling in (
            typed,
            counted(typed, self._first_year),
            without_horizon(typed),
        ):
            if spelling in self._ids:
                return spelling
            if len(alike := self._caseless.get(spelling.casefold(), [])) == 1:
                return alike[0]
        return None

    def hint(self, typed: str) -> str:
        """`Quis dizer «aab.20.Hmt»?`, or nothing."""
        typed = counted(typed[:200], self._first_year)
        unit, name = fold(typed.partition(".")[0]), fold(typed.rpartition(".")[2])
        kin = [*self._by_end.get(name, ()), *self._by_start.get(unit, ())]
        meant = nearest(typed, (kin or list(self._ids))[:_MOST_COMPARED])
        return f"Quis dizer «{meant}»?" if meant else ""

    @cached_property
    def _caseless(self) -> dict[str, list[str]]:
        return self._grouped(slice(None))

    @cached_property
    def _by_start(self) -> dict[str, list[str]]:
        return self._grouped(slice(1))

    @cached_property
    def _by_end(self) -> dict[str, list[str]]:
        return self._grouped(slice(-1, None))

    def _grouped(self, pieces: slice) -> dict[str, list[str]]:
        groups = defaultdict(list)
        for id in self._ids:
            groups[".".join(id.casefold().split(".")[pieces])].append(id)
        return groups


def search(entries: Json, query: str) -> list[str]:
    """The ids that answer to a printed figure, a symbol, a key, part of an id, or some words.

    Only the closest kind of match is listed, so that `V` finds velocities and not every `v`.
    """
    query, folded = query.strip(), cache(fold)
    figure = _bare(query)
    name, words = query.replace("_", ""), fold(query).split("_")
    dotted = f".{query.strip('.').casefold()}."

    def names(id: str, entry: Json) -> tuple[str, str]:
        return entry.get("symbol", ""), id.rpartition(".")[2]

    def has_figure(id: str, entry: Json) -> bool:
        return "text" in entry and figure in (_bare(entry["text"]), _bare(spelled(entry)))

    def has_name(id: str, entry: Json) -> bool:
        return "kind" in entry and name in names(id, entry)

    def has_pieces(id: str, entry: Json) -> bool:
        return any(dotted in f".{path.casefold()}." for path in (id, entry.get("key", "")))

    def has_words(id: str, entry: Json) -> bool:
        prose = (entry.get("symbol", ""), entry.get("description", ""), *entry.get("scope", ()))
        text = " ".join((id.casefold(), entry.get("key", ""), *map(folded, prose)))
        return all(word in text for word in words)

    def has_gaps(id: str, entry: Json) -> bool:
        """`aab.Hmt`, for `aab.20.Hmt`."""
        pieces, own = dotted.strip(".").split("."), iter(id.casefold().split("."))
        return f".{id.casefold()}".endswith(f".{pieces[-1]}") and all(p in own for p in pieces)

    def has_either(id: str, entry: Json) -> bool:
        return has_pieces(id, entry) or has_words(id, entry)

    if re.fullmatch(r"\d+,\d+", figure):
        tests = [has_figure]
    else:
        loosely = has_pieces if len(query) < 4 else has_either
        tests = [has_figure, has_name, loosely, has_gaps, has_words]
    for test in tests if any(words) else ():
        if found := [id for id, entry in entries.items() if test(id, entry)]:
            return found
    return []


def _bare(figure: str) -> str:
    """A figure as it might be typed: no sign, no thousands point, either decimal sign."""
    figure = figure.casefold().removeprefix("r$").replace(" ", "").lstrip("-−")
    is_grouped = re.match(r"[1-9]\d{0,2}\.\d{3}(?!\d)", figure)
    return figure.replace(".", "" if is_grouped else ",")
