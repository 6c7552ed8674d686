"""The edits of its own step that a value, or a check, of an own calculation may be put down to."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from memorial.render.json.trace import Json
from memorial.review.edits import Branch, Edit
from memorial.review.entries import same_amount
from memorial.review.steps import LEADS, PLACE, is_own, step_of

#: By the key that defines a value, the other keys of the step that have a say in it.
_BESIDE = {
    "dado": ("unidade",),
    "formula": ("unidade", "unidades"),
    "resolver": ("unidade", "unidades", "incognita"),
    "acumular": ("unidade",),
    "adotar": ("unidade",),
    "consultar": ("unidade", "conforme"),
    "verificar": ("unidade",),
}
#: Keys that reach a value only in some cases, which are told by nothing else accounting for it.
_AT_TIMES = ("de", "ate", "multiplo", "opcoes", "unidade", "senao", "id", *LEADS)


def key_of(entry: Json) -> str:
    """Where an own value or check is defined; nothing for any other."""
    key: str = entry.get("defined_in") or entry.get("key", "")
    return key if is_own(key) else ""


def is_given(entry: Json) -> bool:
    return entry.get("kind") in ("input", "default")


class _Index:
    """The edits by the keys of one side, which need not be those of the other."""

    def __init__(self, edits: Sequence[Edit], side: int) -> None:
        self.at: dict[str, int] = {}
        self.items: dict[str, list[int]] = defaultdict(list)  # by list, those that came or went
        self.moves: dict[str, list[int]] = defaultdict(list)  # by list, those that changed place
        for number, edit in enumerate(edits):
            if (branch := edit[side]) and is_own(branch.key):
                self.at[branch.key] = number
                if not all(edit):
                    self.items[branch.key.rpartition(".")[0]].append(number)
                elif branch.key.endswith(f".{PLACE}"):
                    self.moves[branch.key.rsplit(".", 2)[0]].append(number)

    def over(self, key: str) -> list[int]:
        """Of this key, or of a block that it is in."""
        blocks = (key.rsplit(".", cut)[0] for cut in range(key.count(".")))
        return [self.at[block] for block in blocks if block in self.at]

    def of(self, block: str, names: Sequence[str]) -> list[int]:
        return [self.at[key] for name in names if (key := f"{block}.{name}") in self.at]


class StepSuspects:
    """Each method takes the old entry and the new one; None on a side that lacks it."""

    def __init__(self, edits: Sequence[Edit]) -> None:
        self._edits, self._indexes = edits, (_Index(edits, 0), _Index(edits, 1))

    def direct(self, old: Json | None, new: Json | None) -> list[int]:
        """Those that rewrite it."""
        sides, found = list(self._sides(old, new)), []
        supplied = [(index, key) for index, key in sides if not step_of(key)]
        for index, key in supplied or sides:  # what overrides a default hides its edits
            found += index.over(key)
            found += index.of(step_of(key), _BESIDE.get(key.rpartition(".")[2], ()))
        if old and new and new.get("kind") == "choice":
            found += self._of_a_choice(old, new)
        if old and new and key_of(new).endswith(".acumular"):
            found += self._of_a_running_sum(old, new)
        if old and new and {old.get("status"), new.get("status")} == {"warning", "fail"}:
            found += (n for index, key in sides for n in index.of(step_of(key), ["senao"]))
        return found

    def remaining(self, old: Json | None, new: Json | None) -> list[int]:
        """For a change that neither those nor its operands account for."""
        found = []
        for index, key in self._sides(old, new):
            block = key.rpartition(".")[0]
            if block == step_of(key):
                found += index.of(block, _AT_TIMES) or index.of(
                    block, ["descricao"] * (not old or not new)
                )
            else:  # in a row or a band, which may have another name or number
                found += index.of(block, ["nome"]) or index.items.get(block.rpartition(".")[0], [])
        return found

    def _sides(self, old: Json | None, new: Json | None) -> Iterator[tuple[_Index, str]]:
        for index, entry in zip(self._indexes, (old, new), strict=True):
            if entry and (key := key_of(entry)):
                yield index, key

    def _of_a_running_sum(self, old: Json, new: Json) -> Iterator[int]:
        """The moves of its table's rows, if it now follows another row."""
        if not (others := set(old.get("depends", ())) ^ set(new.get("depends", ()))):
            return
        table = key_of(new).partition(".colunas.")[0]
        data = ".".join([*table.split(".")[:2], "dados"])
        names = {piece for id in others for piece in id.split(".")[1:3]}  # one is the table's
        for rows in (f"{table}.linhas", *(f"{data}.{name}" for name in names)):
            yield from self._indexes[1].moves.get(rows, ())

    def _of_a_choice(self, old: Json, new: Json) -> Iterator[int]:
        """A list that gained or lost what is adopted, or the end of a band that was crossed."""
        bands = [_band(each) for each in (old, new)]
        for index, key in self._sides(old, new):
            for number in index.of(step_of(key), ["opcoes"]):
                before, after = self._edits[number]
                if any(_offers(before, each) != _offers(after, each) for each in (old, new)):
                    yield number
            for band in range(min(bands), max(bands)):
                yield from index.of(step_of(key), [f"faixas.{band}", f"faixas.{band}.ate"])


def _offers(options: Branch | None, choice: Json) -> bool:
    leaves = options.leaves() if options else ()
    return any("value" in each and same_amount(each, choice) for _, each in leaves)


def _band(choice: Json) -> int:
    """Its number, from the id of the figure that was taken; 0 if it is no band's."""
    *_, part, _ = ["", "", *"".join(choice.get("depends", ())[-1:]).split(".")]
    number = part.removeprefix("faixa")
    return int(number) if number != part and number.isdecimal() and len(number) < 4 else 0
