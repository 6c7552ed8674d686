"""YAML in, nodes out. YAML gives the structure; it never decides what a scalar means."""

import re
from collections.abc import Iterator
from dataclasses import replace

import yaml

from memorial.problems import Location, refuse
from memorial.spec.nodes import Entries, Items, Node, Scalar
from memorial.spec.yaml_errors import explained

DEEPEST = 30
MOST_NODES = 100_000
_EMPTY = ("", "~", "null")


def read_yaml(text: str, name: str) -> Node | None:
    text = _with_plain_indents(text)
    try:
        return _Composer(text, name).document()
    except yaml.YAMLError as error:
        if (quoted := _with_quoted_percents(text)) != text:
            return read_yaml(quoted, name)
        raise explained(error, text, name) from None


def _with_plain_indents(text: str) -> str:
    """Text pasted from a page or from Word brings no-break spaces; editors leave trailing tabs."""
    return re.sub(r"(?<![ \t])[ \t]+$", "", text.replace("\u00a0", " "), flags=re.MULTILINE)


def _with_quoted_percents(text: str) -> str:
    """YAML lets no value start with `%`, and `unidade: %` is how anyone would type it."""

    def quoted(line: re.Match[str]) -> str:
        return re.sub(r"(?<=: )%(?= *(?:[,}#]|$))", "'%'", line[0])

    return re.sub(r"(?m)^ *(?:- +)?(?:[\w.']+: +%(?: +#.*)?|(?:unidades: +)?\{.*)$", quoted, text)


class _Composer:
    def __init__(self, text: str, name: str) -> None:
        self.text, self.name = text, name
        self.events: Iterator[yaml.Event] = yaml.parse(text, Loader=yaml.SafeLoader)
        self.anchors: dict[str, tuple[Node | None, int]] = {}
        self.count = 0

    def document(self) -> Node | None:
        roots = []
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and (node := self.node(event, 0)):
                roots.append(node)
        if len(roots) > 1:
            raise refuse(roots[1].where, "há um segundo documento depois de «---». Deixe só um.")
        return roots[0] if roots else None

    def node(self, event: yaml.NodeEvent, depth: int) -> Node | None:
        where, before = self.where(event), self.count
        if depth > DEEPEST:
            raise refuse(where, f"o arquivo passa do limite de {DEEPEST} níveis de aninhamento.")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise refuse(where, f"«*{event.anchor}» não foi definido. Se é texto, use aspas.")
            node, size = self.anchors[event.anchor]
            self.spend(size, where)
            return node
        self.spend(1, where)
        if (getattr(event, "tag", None) or "").startswith("!"):
            raise refuse(where, "um texto que começa por «!» precisa estar entre aspas.")
        if isinstance(event, yaml.ScalarEvent):
            empty = not event.value.strip() or (event.style is None and event.value in _EMPTY)
            if event.style is None and event.value[:1].isalpha() and self.is_cut(event):
                raise refuse(
                    where,
                    "o que vem depois de « #» seria comentário. Se é texto, ponha-o todo entre "
                    "aspas; se é comentário, deixe um espaço depois do «#».",
                )
            node = None if empty else Scalar(event.value.strip(), where)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = self.sequence(event, depth)
        else:
            node = self.mapping(event, depth)
        if event.anchor:
            self.anchors[event.anchor] = node, self.count - before
        return node

    def is_cut(self, event: yaml.Event) -> bool:
        """Whether YAML took the end of a text such as `Poço #2` for a comment."""
        at = event.end_mark.index if event.end_mark else 0
        return bool(re.fullmatch(r" #\d", self.text[at : at + 3]))

    def spend(self, nodes: int, where: Location) -> None:
        self.count += nodes
        if self.count > MOST_NODES:
            raise refuse(
                where, "o arquivo passa do limite de 100.000 itens, contadas as repetições."
            )

    def children(self) -> Iterator[yaml.NodeEvent]:
        while isinstance(event := next(self.events), yaml.NodeEvent):
            yield event

    def sequence(self, start: yaml.SequenceStartEvent, depth: int) -> Items:
        items: list[Node] = []
        spaced = False
        for event in self.children():
            item = self.node(event, depth + 1)
            if start.flow_style and items and (whole := self.rejoined(items[-1], item, event)):
                items[-1] = replace(whole, glued=True)
            elif item is not None:
                spaced = spaced or bool(items)
                items.append(item)
        if spaced:  # `[2, 2,5, 3]` shows how this author separates items
            items = [replace(i, glued=False) if isinstance(i, Scalar) else i for i in items]
        return Items(items, self.where(start))

    def mapping(self, start: yaml.NodeEvent, depth: int) -> Entries:
        entries = Entries(self.where(start))
        pairs, inherited = entries.pairs, []
        children = self.children()
        for event in children:
            key, value = self.node(event, depth + 1), self.node(next(children), depth + 1)
            if not isinstance(key, Scalar):
                raise refuse(self.where(event), "falta o nome da chave antes dos dois-pontos.")
            if key.text == "<<" and isinstance(value, Entries):
                inherited += value.pairs
            elif value is None and pairs and (whole := self.rejoined(pairs[-1][1], key, event)):
                pairs[-1] = pairs[-1][0], whole
            else:
                pairs.append((key, value))
        own = {key.text for key, _ in pairs}
        pairs.extend(pair for pair in inherited if pair[0].text not in own)
        return entries

    def rejoined(self, left: Node | None, right: Node | None, event: yaml.Event) -> Scalar | None:
        """Inside brackets YAML splits `383,94 m` at its decimal comma; put it back together."""
        if not (isinstance(left, Scalar) and isinstance(right, Scalar) and event.start_mark):
            return None
        at = event.start_mark.index
        if re.fullmatch(r"\d,\d", self.text[max(0, at - 2) : at + 1]):
            return replace(left, text=f"{left.text},{right.text}")
        return None

    def where(self, event: yaml.Event) -> Location:
        return Location(self.name, event.start_mark.line + 1 if event.start_mark else 1)
