"""What changed in the engineer's own calculations. A step is known by what it defines."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher

from memorial.render.json.trace import Json
from memorial.review.edits import Branch, Edit, between, paired, tree_of
from memorial.spec.calculations.rows import Tabulation
from memorial.spec.calculations.steps import OF_A_ROW, Accumulation

#: The keys that say what kind of step one is.
LEADS = tuple(kind.lead for kind in (*OF_A_ROW, Accumulation, Tabulation))
PROSE = ("secao", "texto", "condicao")
#: No key of the spec: it stands for the place of a step, or a row, that was moved.
PLACE = "posicao"
_STEP = re.compile(r"calculos\.[^.]+(\.modelo)?\.passos\.\d+(\.colunas\.\d+)?(?=\.|$)")
_LAST_ZEROS = re.compile(r"(,\d*[1-9])0+\b|,0+\b")


def is_own(key: str) -> bool:
    return key.startswith("calculos.")


def step_of(key: str) -> str:
    """The key of the step, or of the column, that this one is in; or nothing."""
    found = _STEP.match(key)
    return found[0] if found else ""


def lead_of(step: Branch) -> str:
    return next((name for name in (*LEADS, *PROSE) if name in step.children), "")


def text_of(block: Branch, name: str) -> str:
    child = block.children.get(name)
    return str(child.entry["text"]) if child and child.entry else ""


def name_of(item: Branch) -> str:
    """A step's symbol, a check's id or a row's name; failing those, what it says."""
    if step_of(item.key) != item.key:
        return text_of(item, "nome")
    lead = lead_of(item)
    entry = (item.children[lead].entry if lead else None) or {"text": ""}
    if lead == "verificar":
        return f" {text_of(item, 'id') or text_of(item, 'descricao') or entry['text']}"
    if lead in PROSE:
        return f" {entry['text']}"
    return text_of(item, "incognita") or str(entry.get("symbol", entry["text"])).partition(" ")[0]


def own_tree(spec: Mapping[str, Json]) -> Branch:
    own = {key: entry for key, entry in spec.items() if is_own(key)}
    return tree_of(own).children.get("calculos", Branch("calculos"))


def own_edits(old: Branch, new: Branch) -> Iterator[Edit]:
    """Each side is an `own_tree`, or a block of one."""
    for name in new.children | old.children:
        before, after = old.children.get(name), new.children.get(name)
        if name == "dados" and old.key.count(".") == 1:  # each is an edit, even the first
            empty = Branch(f"{old.key}.{name}")
            yield from own_edits(before or empty, after or empty)
        else:
            yield from _between(before, after)


def _between(old: Branch | None, new: Branch | None) -> Iterator[Edit]:
    if old is None or new is None:
        yield old, new
    elif old.entry or new.entry or new.key.endswith((".unidades", ".opcoes")):
        if _meaning(old) != _meaning(new):
            yield old, new
    elif step_of(new.key) == new.key and lead_of(old) != lead_of(new):
        yield old, new
    elif not (old.is_list and new.is_list):
        yield from own_edits(old, new)
    elif all(name_of(item) for side in (old, new) for item in side.children.values()):
        yield from _by_name(old, new)
    else:
        yield from (edit for edit in between(old, new) if not all(edit) or _differs(edit))


def _differs(edit: Edit) -> bool:
    old, new = (each and _meaning(each) for each in edit)
    return old != new


def _meaning(branch: Branch) -> dict[str, object]:
    """Whichever way the numbers were spelled."""
    is_worded = branch.key.endswith((*PROSE, "descricao", "fonte", "nota", "nome", "titulo"))
    return {
        key.removeprefix(branch.key): (
            (each.get("symbol"), f"{each['value']:.12g}", each.get("unit"))
            if "value" in each
            else each["text"]
            if is_worded
            else _LAST_ZEROS.sub(r"\1", each["text"])
        )
        for key, each in branch.leaves()
    }


def _named(items: Branch, shared: set[str]) -> dict[tuple[str, int], Branch]:
    """Checks that have a `shared` name are told apart by what they compare."""
    seen, named = Counter[str](), {}
    for item in items.children.values():
        name = name_of(item)
        name += text_of(item, "verificar") if name in shared else ""
        seen[name] += 1
        named[name, seen[name]] = item
    return named


def _by_name(old: Branch, new: Branch) -> Iterator[Edit]:
    """What left and what came in its place are one item, renamed, if they are of one kind."""
    counts = (Counter(map(name_of, side.children.values())) for side in (old, new))
    shared = {name for each in counts for name in each if each[name] > 1}
    before, after = _named(old, shared), _named(new, shared)
    was, now = list(before), list(after)
    opcodes = SequenceMatcher(None, was, now, autojunk=False).get_opcodes()
    for tag, start, end, new_start, new_end in opcodes:
        for name in filter(before.__contains__, now[new_start:new_end]):
            if tag != "equal":
                yield _place(before[name]), _place(after[name])
            yield from _between(before[name], after[name])
        gone = [before[name] for name in was[start:end] if name not in after]
        come = [after[name] for name in now[new_start:new_end] if name not in before]
        for one, other in paired(gone, come):
            if one and other and lead_of(one) != lead_of(other):
                yield from ((one, None), (None, other))
            else:
                yield from _between(one, other)


def _place(item: Branch) -> Branch:
    number = item.key.rpartition(".")[2]
    where = {name: each for name, each in opening(item).items() if name in ("file", "line")}
    return Branch(f"{item.key}.{PLACE}", where | {"text": f"{number}.º da lista"})


def opening(branch: Branch) -> Json:
    """The entry whose line stands for a block: a step's lead, or a row's first figure."""
    if step_of(branch.key) == branch.key and (lead := lead_of(branch)):
        branch = branch.children[lead]
    entries = [entry for _, entry in branch.leaves()]
    is_a_row = "nome" in branch.children
    return next((each for each in entries if is_a_row and "value" in each), entries[0])
