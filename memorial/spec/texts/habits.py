"""What is typed in Notepad or pasted from Word, put as Markdown has it. No line moves."""

import re
from collections.abc import Iterator

_MENDS = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^(\s*)[•●▪■◦‣·\uf0b7\uf0a7\uf0d8\uf0fc]\s*(?=\S)", r"\1- "),
        (r"(?<=\D)\u00a0(?=\D)", " "),  # only a figure is kept by its neighbour
        (r"^o\t", "  - "),  # Word's second level
        (r"^(\s*(?:#{1,6}|[-*]|\d{1,2}[.)]))\u00a0\s*", r"\1 "),
        (r"^( {0,3}#{1,6})(?=[^\W\d_]|[*{]|\d{1,2}(?:\.\d{0,2})*[ –-]+[A-ZÀ-Ý])", r"\1 "),
        # Markdown would take these for its own marks: a year, "> 10 mca" and "+ 5 %".
        (r"^(\s*(?:[-*] +)?\d{3,})([.)])(?=\s|$)", r"\1\\\2"),
        (r"^(\s*(?:[-*] +|\d{1,2}[.)] +)?)(>(?==| ?[-−]?[\d{])|\+(?= +[\d{]))", r"\1\\\2"),
        (r"^(\s*[-*] +)([-*])(?= +[\d{])", r"\1\\\2"),
    )
)
_FENCE = re.compile(r"\s*(`{3,}(?!.*`)|~{3,})")
_ENDS_A_SENTENCE = re.compile(r"[.:;!?][*_)”\"]*$")
_STARTS_A_LINE = re.compile(r"\s*(?:[a-z]\)\s|[IVX]+ ?[-–)]\s|[–—]\s|\**[A-ZÀ-Ý][\w ]{1,30}\**:)")


def as_markdown(lines: list[str]) -> Iterator[str]:
    fence = ""
    for line in lines:
        if found := _FENCE.match(line):
            fence = found[1] if not fence else "" if found[1].startswith(fence) else fence
        elif not fence:
            line = line.lstrip(" \u00a0").rjust(len(line))
            for pattern, replacement in _MENDS:
                line = pattern.sub(replacement, line)
        yield line


def paragraphs_in(text: str) -> Iterator[tuple[int, str]]:
    """Each with the index of its first line. Word puts no blank line between paragraphs.

    Lines are joined, as in any Markdown, unless they are seen not to be one wrapped paragraph.
    """
    lines = text.split("\n")
    are_sentences = all(_ENDS_A_SENTENCE.search(line) for line in lines[:-1])
    start = 0
    for index, line in enumerate(lines[1:], 1):
        before = lines[index - 1]
        is_ended = bool(_ENDS_A_SENTENCE.search(before))
        is_next = bool(_STARTS_A_LINE.match(line))
        is_apart = (
            (is_ended and (are_sentences or len(before) > 120) and not line.lstrip()[:1].islower())
            or (is_next and (is_ended or bool(_STARTS_A_LINE.match(lines[start]))))
            or "\t" in before.strip()
        )
        if is_apart and not _is_open("\n".join(lines[max(start, index - 3) : index])):
            yield start, "\n".join(lines[start:index]).strip()
            start = index
    yield start, "\n".join(lines[start:]).strip()


def _is_open(text: str) -> bool:
    """Whether a mark opened here is closed on a later line."""
    is_starred = len(re.findall(r"(?<!\S)\*+(?=\w)", text)) > len(re.findall(r"(?<=\S)\*+\B", text))
    return is_starred or text.count("[") > text.count("]") or text.count("{") > text.count("}")
