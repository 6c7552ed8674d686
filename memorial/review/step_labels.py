"""An edit of an own calculation in words: the step's description, and which of its keys it is."""

from dataclasses import dataclass

from memorial.render.json.trace import Json
from memorial.review.edits import Branch, Edit
from memorial.review.entries import spelled
from memorial.review.passages import rewordings
from memorial.review.steps import PLACE, PROSE, lead_of, name_of, step_of, text_of

#: Keys that are not their own word.
_WORDS = {
    **{"dado": "", "formula": "fórmula", "resolver": "equação", "adotar": "valor a adotar"},
    **{"verificar": "verificação", "consultar": "símbolo", "tabela": "nome da tabela"},
    **{"secao": "", "texto": "", "condicao": "", "dados": "", "titulo": "título"},
    **{"descricao": "descrição", "unidades": "unidades dos operandos", "opcoes": "opções"},
    **{"multiplo": "múltiplo", "minimo": "mínimo", "maximo": "máximo", "incognita": "incógnita"},
    **{"de": "início", "ate": "fim", "senao": "se não se cumpre", "casas": "casas decimais"},
    **{"observacoes": "observações", "acumular": "fórmula", PLACE: "posição"},
}
_OF_PROSE = {"secao": "Título de seção", "texto": "Texto", "condicao": "Condição"}
_ITEMS = {"faixas": "faixa", "linhas": "linha"}


@dataclass(frozen=True)
class Label:
    description: str
    scope: list[str]


def label_of(key: str, tree: Branch) -> Label:
    """`tree` is the `own_tree` that has this key."""
    calculation, *names = key.split(".")[1:]
    block = tree.children[calculation]
    if step := step_of(key):
        names = key.removeprefix(step).split(".")[1:]
        block = _at(tree, step)
        description, words = _described(block), [] if names else ["passo"]
        is_a_default = names == ["dado"] and ".modelo." in step
        words += ["padrão do modelo"] * is_a_default
    elif names[:1] == ["dados"] and names[1:]:
        steps = _at(block, f"{block.key}.modelo.passos").children.values()
        described = (_described(each) for each in steps if name_of(each) == names[1])
        description, words = next(described, names[1]), []
        block, names = _at(block, f"{block.key}.dados"), names[1:]
    else:
        description, words = "Cálculo do projetista", []
    return Label(description, [*words, *filter(None, _path(block, names))])


def _path(block: Branch, names: list[str]) -> list[str]:
    """`faixa 2, fim`; `Barrilete, L`."""
    words: list[str] = []
    is_a_cell, last = False, ""
    for name in names:
        is_data, block = block.key.endswith(".dados"), block.children.get(name, Branch(""))
        if name.isdigit():
            words[-1:] = [text_of(block, "nome") or f"{_ITEMS.get(last, 'linha')} {name}"]
            is_a_cell = last != "faixas"
        else:
            words.append(
                "" if is_data else name if is_a_cell and block.key else _WORDS.get(name, name)
            )
        last = name
    return words


def _at(branch: Branch, key: str) -> Branch:
    for name in key.removeprefix(f"{branch.key}.").split("."):
        branch = branch.children.get(name, Branch(key))
    return branch


def _described(step: Branch) -> str:
    lead = lead_of(step)
    bare = "Verificação" if lead == "verificar" else name_of(step)
    return _OF_PROSE.get(lead) or " ".join(text_of(step, "descricao").split()) or bare


def sides_of(edit: Edit) -> tuple[str | None, str | None]:
    """Of a long text, only the words that changed, with a few around them."""
    old, new = edit
    if old and new and old.entry and new.entry:
        if new.key.endswith((*PROSE, "observacoes")):
            found = list(rewordings({"textos.1": old.entry}, {"textos.1": new.entry}))
            was, now = ([getattr(each, side) or "" for each in found] for side in ("old", "new"))
            return " ".join(was), " ".join(now)
        if old.entry.get("symbol") != new.entry.get("symbol") and step_of(new.key):
            return _stated(old.entry), _stated(new.entry)
    return _said(old) if old else None, _said(new) if new else None


def as_typed(key: str, tree: Branch) -> list[str]:
    """The step that this key is in, a key to a line, without the words that only name it."""
    step = _at(tree, step_of(key) or key)
    if not (lead := lead_of(step)):
        return []
    others = (name for name in step.children if name not in (lead, "descricao", "fonte"))
    first = f"{lead}: {_stated(step.children[lead].entry or {'text': ''})}"
    return [first, *(f"{name}: {_said(step.children[name])}" for name in others)]


def _stated(entry: Json) -> str:
    return f"{entry['symbol']} = {spelled(entry)}" if "symbol" in entry else spelled(entry)


def _said(branch: Branch) -> str:
    if branch.entry:
        return spelled(branch.entry) or "nenhuma"
    if branch.key.endswith(".unidades"):
        pairs = ((k.removeprefix(f"{branch.key}."), each["text"]) for k, each in branch.leaves())
        return "; ".join(f"{name}: {unit or 'nenhuma'}" for name, unit in pairs)
    if step_of(branch.key) == branch.key and (lead := lead_of(branch)):
        said = _stated(branch.children[lead].entry or {"text": ""})
        return said if lead in PROSE else f"{lead}: {said}"
    steps = {step_of(key).partition(".colunas.")[0] for key, _ in branch.leaves()} - {""}
    if steps and not step_of(branch.key):
        count = f"{len(steps)} passo{'s' * (len(steps) > 1)}"
        return "; ".join(filter(None, (text_of(branch, "titulo"), count)))
    return branch.summary()
