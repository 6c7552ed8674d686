"""What `memorial explain` prints."""

import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from memorial.cli.columns import aligned, counted, left_out
from memorial.render.json.trace import Json
from memorial.review.entries import foremost, place, spelled, title
from memorial.review.explain import Derivation, Node, Shown
from memorial.trace import Status

_MOST_MATCHES, _MOST_USES = 60, 12
_LONG = 300
_PROSE = 96  # columns
_MARKS = {Shown.ABOVE: "ver acima", Shown.BELOW: "ver abaixo"}


def listing(entries: Json, matches: Sequence[str], query: str, project: Path) -> Iterator[str]:
    values_first = sorted(matches, key=lambda id: "status" in entries[id])
    shown = foremost(values_first, _MOST_MATCHES, str)
    yield f"{counted(len(matches), 'item corresponde', 'itens correspondem')} a «{query}»:"
    yield from aligned([(id, _outcome(entries[id]), title(entries[id])) for id in shown], "<<<")
    yield from left_out(len(matches) - len(shown))
    argument = f'"{project}"' if " " in str(project) else project
    yield f"Para ver um deles: memorial explain {argument} {shown[0]}"


def tree(derivation: Derivation) -> Iterator[str]:
    for node in derivation.nodes():
        if not node.rails and node.id != derivation.root:
            yield ""
        yield from _lines(node, derivation)
    if derivation.step:
        yield ""
        yield f"O passo, em {place(derivation.entries[derivation.root])}:"
        yield from (f"  {line}" for line in derivation.step)
    if derivation.is_cut:
        yield ""
        yield "Os valores com […] dependem de outros. Aumente --depth para vê-los."
    if (count := len(derivation.entries)) > _LONG:
        yield ""
        yield f"São {counted(count, 'valor', 'valores')}. Para ver só o começo, use --depth 3."
    if uses := derivation.used_by:
        more = f" e mais {len(uses) - _MOST_USES}" if len(uses) > _MOST_USES else ""
        yield ""
        yield f"Usado em: {', '.join(uses[:_MOST_USES])}{more}."


def _lines(node: Node, derivation: Derivation) -> Iterator[str]:
    entry = derivation.entries[node.id]
    rails = ["│  " if more else "   " for more in node.rails]
    branch = ["├─ " if more else "└─ " for more in node.rails[-1:]]
    sign = ":" if "status" in entry else " ="
    head = f"{''.join(rails[:-1] + branch)}{node.id}{sign} {_outcome(entry)}"
    if node.shown in _MARKS:
        yield f"{head}  ({_MARKS[node.shown]})"
        return
    name = entry.get("description", "") if node.rails else title(entry)
    yield "  ".join(filter(None, (head, name, _origin(entry), "[…]" * (node.shown is Shown.CUT))))
    opens = node.shown is Shown.WHOLE and derivation.operands(node.id)
    for line in _working(entry):
        yield f"{''.join(rails)}{'│' if opens else ' '}  {line}"


def _outcome(entry: Json) -> str:
    return Status(entry["status"]).label if "status" in entry else spelled(entry)


def _origin(entry: Json) -> str:
    if entry.get("kind") == "input":
        typed = f", informado como {entry['typed']}" if "typed" in entry else ""
        return f"[{place(entry)}{typed}]"
    source = entry.get("source", "")
    if entry.get("kind") == "default":
        if source.startswith("modelo ") and place(entry):
            return f"[padrão do modelo: {place(entry)}]"
        source = f"padrão: {source or 'do programa'}"
    told = "; ".join(filter(None, (source, place(entry))))
    return f"[{told}]" if told else ""


def _working(entry: Json) -> Iterator[str]:
    formula, substitution = entry.get("formula"), entry.get("substitution")
    if entry.get("kind") == "formula":
        yield " = ".join(filter(None, (entry.get("symbol"), formula, substitution)))
    else:
        yield from filter(None, (formula, substitution))
    if "method" in entry:
        yield f"Solução: {entry['method']}."
    if "rule" in entry:
        yield ": ".join(filter(None, (entry["rule"], entry.get("adopted")))) + "."
    for each in entry.get("passed_over", ()):
        yield f"Descartado: {each['option']} ({each['reason']})."
    yield from textwrap.wrap(entry.get("comparison", ""), _PROSE)
    yield from textwrap.wrap(entry.get("note", ""), _PROSE)
    if "justification" in entry:
        yield from textwrap.wrap(f"Justificativa: {entry['justification']}", _PROSE)


def data(trace: Json, matches: Sequence[str], derivation: Derivation | None) -> Json:
    """Flat, as `memorial.json` is, since a tree thousands deep would defeat most parsers."""
    ids = derivation.entries if derivation else matches
    return {
        "id": derivation and derivation.root,
        "matches": matches,
        "used_by": derivation.used_by if derivation else [],
        **{
            section: {id: trace[section][id] for id in ids if id in trace[section]}
            for section in ("values", "checks")
        },
    }
