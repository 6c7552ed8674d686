"""A line of Markdown into spans. Where Markdown would eat what an engineer means, it is text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from memorial.problems import Location
from memorial.spec.texts.braces import BRACES, TEMPLATE_MARK, Braces
from memorial.spec.texts.parts import Span

#: From the first backslash of `C:\Meus projetos\_obra`, `\\servidor\_obra` or `obras\2026\_a`.
_PATH = (
    r"(?:(?<=\b[A-Za-z]:)|(?<=\.\.)|\\(?=\\\w)|(?<=[\w%])(?=\\[^\W_]))"
    r"(?:\\(?:(?!!\[|\]\(|[,;.] | \\)[^\\\n:*?\"<>|{}`]){0,80}+(?=\\))*+"
    r"\\(?:[\w.#+~-]{0,80}[^\W_])?"
)
_AS_TYPED = re.compile(
    "|".join(
        (
            TEMPLATE_MARK.pattern,
            _PATH,
            r"(?<=[^\W_]|[)}%])\*(?=[^\W_]|[({])",  # K1*K2
            r"(?<=[^\W_]|[)}])\*(?=-\d)",
            r"(?<=[^\W_]|[)}])\*\*(?=[\d(])",  # D**2
            r"(?<=\()\*{1,3}(?=\))",  # (*), the mark of a note
            r"(?<=[^\W\d_])`(?=[^\W\d_])",  # d`água
            r"_{4,}",  # a blank to fill in
            r"!(?=\[)",  # of what is no picture, lest the rest be taken for a link
        )
    )
)
#: Any other backslash is a path's.
_ESCAPED = re.compile(r"\\([{}*_\[\]()#|`<>+!~-]|(?<=\d\\)\.)")
_BROKEN = re.compile(r"\\\n[ \t]*")
#: Unlike Markdown's, an address may have spaces and backslashes.
_PICTURE = re.compile(
    r"!\[((?:[^\[\]]|\[[^\[\]]*+\]){0,1000}+)\] ?\(((?:[^()]|\([^()]*+\)){0,1000}+)\)"
)
_TITLED = re.compile(r"""(.*?)\s+(?:"([^"]*)"|“([^”]*)”)""", re.DOTALL)
_LINK = re.compile(r"(?:https?://|www\.|mailto:)", re.IGNORECASE)


@dataclass(frozen=True)
class PictureMark:
    """`![caption](address)`."""

    caption: str
    address: str
    where: Location


def read_spans(text: str, where: Location) -> Iterator[Span | PictureMark]:
    """`where` is the first of its lines."""
    parser, tokens = _parser(), list[Token]()
    parser.inline.parse(text, parser, {"where": where}, tokens)
    strong = emphasised = 0
    address = ""
    for token in tokens:
        content: str | Braces = token.content
        match token.type:
            case "strong_open" | "strong_close":
                strong += token.nesting
            case "em_open" | "em_close":
                emphasised += token.nesting
            case "link_open":
                address = ", ".join(map(str, token.attrs.values()))
            case "link_close":
                content = f" ({address})"
            case "softbreak":
                content = " "
            case "hardbreak":
                content = "\n"
            case "braces":
                content = token.meta["read"]
            case "picture":
                yield token.meta["read"]
        if content:
            yield Span(content, strong > 0, emphasised > 0, token.type == "code_inline")


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """`v[1](t)` is no link."""
        return bool(_LINK.match(url))

    def normalizeLink(self, url: str) -> str:
        return url


@cache
def _parser() -> MarkdownIt:
    parser = _Parser("zero").enable(["newline", "backticks", "emphasis", "link"])
    parser.inline.ruler.after("text", "ours", _ours)
    return parser


def _ours(state: StateInline, silent: bool) -> bool:
    for pattern in (_PICTURE, _AS_TYPED, BRACES, _ESCAPED, _BROKEN):
        if found := pattern.match(state.src, state.pos, state.posMax):
            if pattern is _BROKEN and _ends_a_path(state.src, state.pos):
                return False
            if not silent:
                _push(state, found)
            state.pos = found.end()
            return True
    return False


def _ends_a_path(text: str, at: int) -> bool:
    return "\\" in text[text.rfind("\n", 0, at) + 1 : at]


def _push(state: StateInline, found: re.Match[str]) -> None:
    if found.re is _BROKEN:
        state.push("hardbreak", "", 0)
    elif found.re in (_AS_TYPED, _ESCAPED):
        state.push("text", "", 0).content = found[found.re.groups]
    else:
        first: Location = state.env["where"]
        where = Location(first.file, first.line + state.src.count("\n", 0, state.pos))
        if found.re is BRACES:
            state.push("braces", "", 0).meta = {"read": Braces.at(found, where)}
        else:
            state.push("picture", "", 0).meta = {"read": _picture(found[1], found[2], where)}


def _picture(caption: str, address: str, where: Location) -> PictureMark:
    """A title after the address is printed with the caption."""
    captions, address = [caption.strip()], address.strip()
    if titled := _TITLED.fullmatch(address):
        address = titled[1]
        captions.append(titled[2] or titled[3])
    caption = " – ".join(dict.fromkeys(filter(None, captions)))
    return PictureMark(caption, address.strip('<>"'), where)
