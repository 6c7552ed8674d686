"""One file of Markdown into parts. Nothing that was typed is left out in silence."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby, pairwise, takewhile

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from memorial.problems import InputError, Location
from memorial.spec.readers import Context
from memorial.spec.texts.captions import caption_of, with_captions
from memorial.spec.texts.habits import as_markdown, paragraphs_in
from memorial.spec.texts.parts import (
    Grid,
    Illustration,
    Items,
    Line,
    Part,
    Passage,
    Prose,
    Span,
    Title,
)
from memorial.spec.texts.pictures import Pictures
from memorial.spec.texts.spans import PictureMark, read_spans
from memorial.spec.texts.widths import FITS_LYING, least_width

#: In the parser's levels, of which a list takes two. At its own limit it would drop the rest.
_DEEPEST = 14
_BAR = re.compile(r"(?<!\\)\|")
_MARKER = re.compile(r"\s*(?:\w{1,3}[.)]|[\d.]+\.\d\.?|[–—])?\s*")


@cache
def _parser() -> MarkdownIt:
    """Without `code`, an indented paragraph is a paragraph; without `reference`, `[1]: …` too.

    Without `lheading`, so is a line that has `---` under it.
    """
    rules = ["table", "fence", "blockquote", "hr", "list", "heading"]
    return MarkdownIt("zero", {"maxNesting": 2 * _DEEPEST}).enable(rules)


class Markdown:
    """Its problems go to the `context`."""

    def __init__(self, text: str, name: str, pictures: Pictures, context: Context) -> None:
        self._name, self._pictures, self._context = name, pictures, context
        self._typed = text.split("\n")
        self._lines = list(as_markdown(self._typed))
        tokens = _parser().parse("\n".join(self._lines))
        if deep := next((each for each in tokens if each.map and each.level > _DEEPEST), None):
            self._report((deep.map or [0])[0], "há listas ou citações demais, uma dentro da outra.")
            tokens = []
        self._starts = {token.map[0] for token in tokens if token.map}
        self.parts = self._parts(SyntaxTreeNode(tokens).children)

    def passages(self) -> list[Passage]:
        found = [
            Passage("\n".join(self._typed[start:end]).rstrip(), self._at(start))
            for start, end in pairwise([*sorted(self._starts), len(self._typed)])
        ]
        for each in self.parts:
            if isinstance(each, Illustration):
                digest = hashlib.sha256(each.image.data).hexdigest()[:12]
                name = each.image.name.rpartition("/")[2]
                found.append(Passage(f"{name} (imagem {digest})", each.where))
        return sorted(found, key=lambda passage: passage.where)

    def _parts(self, nodes: Sequence[SyntaxTreeNode]) -> list[Part]:
        return with_captions([part for node in nodes for part in self._read(node)])

    def _read(self, node: SyntaxTreeNode) -> Iterator[Part]:
        start, end = node.map or (0, 0)
        match node.type:
            case "heading":
                yield from self._heading(node, start)
            case "paragraph":
                yield from self._paragraph(node, start, end)
            case "bullet_list" | "ordered_list":
                yield from self._list(node)
            case "blockquote":
                for part in self._parts(node.children):
                    yield replace(part, is_quoted=True) if isinstance(part, Prose) else part
            case "table":
                yield from self._table(node)
            case "fence":
                yield from self._fenced(node, start, end)
            case "hr" if "_" in node.markup:  # a line to write on; the others only part the text
                yield Prose((Span(self._lines[start].strip()),))

    def _heading(self, node: SyntaxTreeNode, start: int) -> Iterator[Part]:
        text = node.children[0].content
        if not text:
            self._report(start, "falta o título depois do «#».")
        elif node.level:
            yield Prose(tuple(replace(each, is_strong=True) for each in self._line(text, start)))
        else:
            yield Title(int(node.tag[1]), self._line(text, start), self._at(start))

    def _paragraph(self, node: SyntaxTreeNode, start: int, end: int) -> Iterator[Part]:
        text = node.children[0].content
        if sum(line.lstrip().startswith("|") for line in text.split("\n")) > 1:
            self._report(
                start,
                "a tabela precisa, logo abaixo dos títulos, de uma linha como «|---|---|», com o "
                "mesmo número de colunas, e não pode ter linhas em branco no meio.",
            )
        elif not node.level and (first := _pasted_table(self._lines[start:end])) is not None:
            yield from self._prose("\n".join(self._lines[start : start + first]), start)
            rows = [(n, self._lines[n].split("\t")) for n in range(start + first, end)]
            self._starts.update(range(start + first, end))
            yield self._grid(rows, [""] * len(rows[0][1]))
        else:
            yield from self._prose(text, start)

    def _prose(self, text: str, start: int) -> Iterator[Part]:
        """A picture parts the paragraph that it stands in."""
        for offset, paragraph in paragraphs_in(text):
            self._starts.add(start + offset)
            read = read_spans(paragraph, self._at(start + offset))
            for is_text, run in groupby(read, lambda each: isinstance(each, Span)):
                pieces = list(run)
                if not is_text:
                    yield from self._illustrations(pieces)
                elif line := _trimmed([each for each in pieces if isinstance(each, Span)]):
                    yield Prose(line, where=self._at(start + offset))

    def _illustrations(self, pieces: Sequence[Span | PictureMark]) -> Iterator[Illustration]:
        for mark in (each for each in pieces if isinstance(each, PictureMark)):
            line = self._line(mark.caption, mark.where.line - 1)
            try:
                image = self._pictures.image(mark.address, mark.where)
            except InputError as error:
                for problem in error.problems:
                    self._context.report(problem.where, problem.message)
            else:
                yield Illustration(image, mark.where, caption_of(line, mark.where))

    def _list(self, node: SyntaxTreeNode) -> Iterator[Part]:
        """It is parted at a table or a picture, and where the typed numbers skip."""
        typed = [int(item.info) if item.info else None for item in node.children]
        numbers = list(range(1, len(typed) + 1)) if set(typed) == {1} else typed
        items: list[tuple[Part, ...]] = []
        first = None
        for number, item in zip(numbers, node.children, strict=True):
            if items and first is not None and number != first + len(items):
                yield Items(tuple(items), first)
                items = []
            first = first if items else number
            parts = self._parts(item.children)
            own = tuple(takewhile(lambda part: isinstance(part, Prose | Items), parts))
            if own or number is not None:
                items.append(own or (Prose(()),))
            if rest := parts[len(own) :]:
                yield from [Items(tuple(items), first), *rest] if items else rest
                items = []
        if items:
            yield Items(tuple(items), first)

    def _table(self, node: SyntaxTreeNode) -> Iterator[Part]:
        """Markdown takes for rows the lines of text right under a table."""
        rows = [(row.map[0], row) for part in node.children for row in part.children if row.map]
        count = max(
            n for n, (at, _) in enumerate(rows, 1) if _BAR.search(self._lines[at]) or n == 1
        )
        head = rows[0][1].children
        for at, _ in rows[1:count]:
            typed = self._lines[at].strip().lstrip("> " * bool(node.level)).removeprefix("|")
            if "".join(_BAR.split(typed)[len(head) :]).strip():
                self._report(
                    at,
                    f"esta linha tem mais células do que os {len(head)} títulos da tabela. Se a "
                    "barra é do texto, escreva «\\|».",
                )
        cells = [(at, [cell.children[0].content for cell in row.children]) for at, row in rows]
        styles = [str(cell.attrs.get("style", "")).partition(":")[2] for cell in head]
        yield self._grid(cells[:count], styles)
        if after := cells[count:]:
            yield from self._prose("\n".join(row[0] for _, row in after), after[0][0])

    def _grid(self, rows: Sequence[tuple[int, list[str]]], alignments: list[str]) -> Grid:
        read = (tuple(self._line(cell.strip(), at) for cell in cells) for at, cells in rows)
        grid = Grid(tuple(read), tuple(alignments))
        if least_width(grid) > FITS_LYING:
            self._report(rows[0][0], "a tabela não cabe nem na folha deitada. Divida-a em duas.")
        return grid

    def _fenced(self, node: SyntaxTreeNode, start: int, end: int) -> Iterator[Prose]:
        lines = node.content.removesuffix("\n").split("\n") if node.content else []
        if end - start < len(lines) + 2:
            self._report(start, f"falta a linha «{node.markup}» que fecha este trecho.")
        if not re.fullmatch(r"[a-z]*", node.info.strip()):  # no language's name
            lines.insert(0, node.info.strip())
        spaced = (re.sub(r"^ | (?= )", "\N{NO-BREAK SPACE}", line.expandtabs(4)) for line in lines)
        if lines:
            yield Prose((Span("\n".join(spaced), is_code=True),))

    def _line(self, text: str, index: int) -> Line:
        pieces = list(read_spans(text, self._at(index)))
        if any(isinstance(each, PictureMark) for each in pieces):
            self._report(index, "uma figura não cabe em título nem em tabela. Dê-lhe uma linha.")
        return _trimmed([each for each in pieces if isinstance(each, Span)])

    def _at(self, index: int) -> Location:
        return Location(self._name, index + 1)

    def _report(self, index: int, message: str) -> None:
        self._context.report(self._at(index), message)


def _pasted_table(lines: Sequence[str]) -> int | None:
    """Where cells pasted from Excel or Word start, after at most a caption."""
    first = int("\t" not in lines[0].strip())
    rows = [line.split("\t") for line in lines[first:]]
    if len(rows) < 2 or len(rows[0]) < 2 or any(len(row) != len(rows[0]) for row in rows):
        return None
    is_a_list = len(rows[0]) == 2 and all(_MARKER.fullmatch(row[0]) for row in rows)
    is_indented = not any(cell.strip() for row in rows for cell in row[:-1])
    return None if is_a_list or is_indented else first


def _trimmed(spans: list[Span]) -> Line:
    """Neighbours of one look are joined, and the ends lose their spaces."""
    line: list[Span] = []
    for span in spans:
        last = line[-1].content if line else None
        text = span.content
        if (
            isinstance(text, str)
            and isinstance(last, str)
            and replace(span, content=last) == line[-1]
        ):
            line[-1] = replace(span, content=last + text)
        else:
            line.append(span)
    for index, trim in ((0, str.lstrip), (-1, str.rstrip)):
        if line and isinstance(text := line[index].content, str):
            line[index] = replace(line[index], content=trim(text))
    return tuple(span for span in line if span.content)
