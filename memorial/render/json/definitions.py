"""The key of the spec that each value and each check of an own calculation comes from."""

import re
from collections.abc import Sequence

from memorial.spec.calculations.calculation import Calculation
from memorial.spec.calculations.check_ids import CheckIds
from memorial.spec.calculations.rows import NAME, Row, Tabulation, row_name
from memorial.spec.calculations.steps import Criterion, LookUp, Step, Valued
from memorial.spec.project import Spec
from memorial.spec.tree import id_of

#: By what follows a step's symbol in an id, the step's key that is meant.
_OF_A_SYMBOL = {
    **{f".{name}": name for name in ("multiplo", "de", "ate", "conforme")},
    **{f"_{name}": name for name in ("minimo", "maximo", "opcoes")},
    "_tabela": "faixas",
}
_ENDS = ("_minimo", "_maximo")
_HORIZON_OR_SUBTOTAL = re.compile(r"^(\d+\.)?(parcial\d+\.(?=[^.]+$))?")


class Definitions:
    def __init__(self, spec: Spec) -> None:
        self._calculations = {id: _Keys(id, each) for id, each in spec.calculations.items()}

    def of(self, id: str) -> str:
        """`calculos.poco.passos.3.formula`; nothing for an id of another kind of unit."""
        unit, _, path = id.partition(".")
        return self._calculations[unit].of(path) if unit in self._calculations else ""


class _Keys:
    """Of one calculation. A path is an id without its unit and horizon."""

    def __init__(self, id: str, calculation: Calculation) -> None:
        self._root, self._data = f"calculos.{id}", calculation.data
        self._keys: dict[str, str] = {}
        self._rows: dict[str, tuple[str, Row]] = {}
        self._check_ids = CheckIds(calculation.steps)
        if calculation.model:
            self._list(calculation.model.steps, f"{self._root}.modelo.passos")
        self._list(calculation.own_steps, f"{self._root}.passos")

    def of(self, path: str) -> str:
        table, *rest = _HORIZON_OR_SUBTOTAL.sub("", path).split(".")
        if rest[1:] and (found := self._rows.get(f"{table}.{rest[0]}")):
            key, row = found
            if not rest[2:] and rest[1] != NAME and rest[1] in row:
                return f"{key}.{rest[1]}"
            if key := self._nearest([table, *rest[1:]]):
                return key
        return self._nearest([table, *rest])

    def _nearest(self, pieces: list[str]) -> str:
        paths = (".".join(pieces[:end]) for end in range(len(pieces), 0, -1))
        return next((self._keys[path] for path in paths if path in self._keys), "")

    def _list(self, steps: Sequence[Step], under: str, table: str = "") -> None:
        for number, step in enumerate(steps, 1):
            key = f"{under}.{number}"
            if isinstance(step, Tabulation):
                self._table(step, key)
            elif isinstance(step, Valued):
                self._valued(step, key, table)
            elif isinstance(step, Criterion):
                self._criterion(step, table + self._check_ids.of(step), key)

    def _table(self, step: Tabulation, key: str) -> None:
        self._list(step.columns, f"{key}.colunas", f"{step.name}.")
        under = f"{self._root}.dados.{step.name}" if step.name in self._data else f"{key}.linhas"
        for number, row in enumerate(self._data.get(step.name, step.rows), 1):
            name = id_of(row_name(row, number))
            self._rows[f"{step.name}.{name}"] = f"{under}.{number}", row

    def _valued(self, step: Valued, key: str, table: str) -> None:
        path, is_supplied = table + step.symbol, not table and step.symbol in self._data
        own = f"{self._root}.dados.{step.symbol}" if is_supplied else f"{key}.{step.lead}"
        self._keys[path] = own
        typed = {step.key_of(field) for field in step.model_fields_set}
        self._keys |= {
            path + ending: f"{key}.{name}" for ending, name in _OF_A_SYMBOL.items() if name in typed
        }
        for number in range(1, len(step.bands) + 1) if isinstance(step, LookUp) else ():
            for name in ("ate", "valor"):
                self._keys[f"{path}.faixa{number}.{name}"] = f"{key}.faixas.{number}.{name}"
        for field in filter(step.has, ("total", "greatest", "least")):
            self._keys[getattr(step, field)] = f"{key}.{step.key_of(field)}"

    def _criterion(self, step: Criterion, path: str, key: str) -> None:
        for ending in ("", *(_ENDS if len(step.phrase.relations) > 1 else ())):
            self._keys[path + ending] = f"{key}.{step.lead}"
