"""The lines of the spec that hold its figures, each under the lines that open its blocks."""

import re
from collections.abc import Collection, Iterable

from memorial.problems import Location
from memorial.spec.files import decode
from memorial.spec.load import Project

_COMMENT = re.compile(r"(^|\s)#.*")
_LINE_END = re.compile("[\n\r\x85\u2028\u2029]")  # as YAML counts lines
_LONGEST_LINE = 200


def excerpts(
    project: Project, wanted: Iterable[int], file: str = "", whole: Collection[int] = ()
) -> dict[int, tuple[str, int]]:
    """By number, a line's text and the line above that it is nested in, or 0.

    `file` is a model's, instead of the spec. Each line in `whole` brings those nested in it.
    Comments are the author's own notes, and are left out.
    """
    lines: dict[int, tuple[str, int]] = {}
    open_blocks: list[tuple[float, int]] = []
    file = file or project.name
    source = decode(project.files.read(file, Location(file)), file)
    for number, line in enumerate(_LINE_END.split(source), 1):
        if text := _COMMENT.sub("", line).rstrip():
            # An item of a list may sit at the depth of the list's own key.
            depth = len(text) - len(text.lstrip()) + 0.5 * text.lstrip().startswith("-")
            while open_blocks and open_blocks[-1][0] >= depth:
                open_blocks.pop()
            shown = text if len(text) <= _LONGEST_LINE else text[:_LONGEST_LINE] + "…"
            lines[number] = shown, open_blocks[-1][1] if open_blocks else 0
            open_blocks.append((depth, number))
    kept, inside = {}, set(whole)
    for number, (_, parent) in lines.items():
        if parent in inside:
            inside.add(number)
    for number in sorted(inside.union(wanted)):
        while number in lines and number not in kept:
            kept[number] = lines[number]
            number = lines[number][1]
    return kept
