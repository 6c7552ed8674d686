"""Is each input of a trace what the attached files say?"""

import math
import re
from collections.abc import Iterator, Mapping
from itertools import pairwise

from memorial.problems import InputError
from memorial.render.json.spec import Typed
from memorial.render.json.trace import Json
from memorial.review.entries import place, same_number, spelled
from memorial.review.passages import is_a_passage, rewordings
from memorial.spec.files import decode
from memorial.spec.load import Project
from memorial.trace.compounds import read_unit
from memorial.verify.measures import scales

_NUMERAL = re.compile(r"\d[\d.,]*")
#: A fraction, a station, a power of ten or an alias: the figure is not on the line as such.
_WORKED_OUT = re.compile(r"\d\s*[/+eE×x*^ ]\s*[-−]?\d|[½¼¾]|: *[*&]|^[*&]")
_DATE = re.compile(r"(\d\d)/(\d\d)/(\d{4})")
_WORD = re.compile(r"(?:1/|[^\s\d.,;:()\[\]{}\"'])[^\s,;:()\[\]{}\"']*")
#: A table's header, which may give its units, is within so many lines.
_HEAD = 20


def against_the_project(trace: Json, project: Project) -> Iterator[str]:
    recorded, read = trace.get("spec", {}), Typed(project.spec).entries
    unlike = [
        key
        for key in read | recorded
        if not (key in read and key in recorded and _same(recorded[key], read[key]))
    ]
    reworded = [
        f"{each.where}: o texto anexado traz «{each.new or ''}», e o cálculo anexado registra "
        f"«{each.old or ''}»."
        for each in rewordings(recorded, read)
    ]
    faults = [
        f"{place(read.get(key) or recorded[key])}: {_contrast(key, read, recorded)}"
        for key in unlike
        if not (reworded and is_a_passage(key))
    ] + reworded
    yield from faults
    stated = trace.get("fingerprint"), trace.get("title")
    if not faults and stated != (project.fingerprint, project.spec.identity.title):
        yield "O título ou o código dos dados, no cálculo anexado, não é o do projeto anexado."


def _same(one: Json, other: Json) -> bool:
    if "value" in one and "value" in other:
        return same_number(one["value"], other["value"]) and place(one) == place(other)
    return one["text"] == other["text"] and ("value" in one) == ("value" in other)


def _contrast(key: str, read: Json, recorded: Json) -> str:
    now, was = (spelled(side[key]) if key in side else "nada" for side in (read, recorded))
    if now == was:
        return f"«{key}» não está como o cálculo anexado registra, em {place(recorded[key])}."
    return f"em «{key}», o arquivo anexado traz {now}, e o cálculo anexado usou {was}."


def against_the_lines(trace: Json, sources: Mapping[str, bytes]) -> Iterator[str]:
    """For a project that this release cannot read: each figure must be on its line, somehow."""
    lines: dict[str, list[str]] = {}
    for name, data in sources.items():
        try:
            lines[name] = [] if data.startswith(b"PK") else decode(data, name).split("\n")
        except InputError:
            continue
    tables = (name for name in lines if not name.lower().endswith((".yaml", ".yml")))
    heads = {name: _units_in(" ".join(lines[name][:_HEAD])) for name in tables}
    for key, entry in trace.get("spec", {}).items():
        number = int(entry.get("line", 0))
        line = "".join(lines.get(entry.get("file", ""), [])[max(number - 1, 0) : number])
        head = heads.get(entry.get("file", ""), set())
        if not _is_on(line.partition(" #")[0], key.rpartition(".")[2], entry, head):
            yield f"{place(entry)}: em «{key}», o arquivo anexado não traz {spelled(entry)}."


def _units_in(text: str) -> set[str]:
    return {unit for word in _WORD.findall(text) if (unit := read_unit(word))}


def _is_on(line: str, key: str, entry: Json, head: set[str]) -> bool:
    """True too where the line cannot tell. `head` are the units in its table's header."""
    if own := re.findall(rf"\b{re.escape(key)}: +([^\s{{](?:[^,}}]|,\d)*)", line):
        line = ";".join(own)
    typed = [each for numeral in _NUMERAL.findall(line) for each in _readings(numeral)]
    if "value" not in entry:
        day = _DATE.fullmatch(entry["text"])
        parts = re.findall(r"\d+", line)
        return not (day and len(parts) == 3) or {*map(int, day.groups())} == {*map(int, parts)}
    if _WORKED_OUT.search(line) or not (typed or own):
        return True
    factors = [1, 0.01, *scales(entry.get("unit", ""), head | _units_in(line))]
    wanted = [abs(entry["value"]) * factor for factor in factors]
    return any(math.isclose(each, one, rel_tol=1e-6) for each in typed for one in wanted)


def _readings(numeral: str) -> Iterator[float]:
    """A point or a comma may set off the decimals, the thousands, or the items of a list."""
    parts = numeral.strip(".,").split(",")
    for text in (*parts, *map(",".join, pairwise(parts)), ",".join(parts)):
        for spelling in (text.replace(",", ""), text.replace(".", "").replace(",", ".")):
            if re.fullmatch(r"[0-9]+\.?[0-9]*", spelling):
                yield float(spelling)
