"""The base of every model of the spec, and the functions that declare its keys.

A key is declared once: its Portuguese name, how it is read, its default and its help. The reader,
the JSON Schema, the reference in the docs and the annex's data table all come from that.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass
from enum import StrEnum
from functools import cache
from typing import Any, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, PrivateAttr, ValidationError
from pydantic_core import PydanticUndefined

from memorial.problems import Location, Problem, fold, is_slip, suggestion
from memorial.spec.files import SPEC_NAME
from memorial.spec.measures import Measure
from memorial.spec.nodes import Entries, Items, Node, Scalar
from memorial.spec.readers import (
    YES_OR_NO,
    Context,
    Reader,
    Reported,
    Schema,
    Slot,
    Text,
    Word,
    read_each,
)
from memorial.trace import Quantity, Source

S = TypeVar("S", bound="Section")
_LACK = re.compile(r"\bfalta|não existe no projeto|não se aplica aqui")
REQUIRED: Any = PydanticUndefined


@dataclass(frozen=True)
class Key:
    field: str
    name: str
    reader: Reader[Any]
    help: str
    default: Any
    synonyms: tuple[str, ...]

    @property
    def is_required(self) -> bool:
        return self.default is REQUIRED


class Section(BaseModel):
    """A block of `key: value` lines. Its docstring is for us; `help` texts are for the engineer."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    _places: Mapping[str, Location] = PrivateAttr()

    def where(self, field: str = "") -> Location:
        """The line of one of the fields if it was typed, else the line that opens the block."""
        return self._places.get(field) or self._places[""]

    def has(self, field: str) -> bool:
        """Whether the engineer typed this field."""
        return field in self.model_fields_set

    def problems(self) -> Iterator[Problem]:
        """What is wrong between fields that are each right alone."""
        return iter(())

    def problem(self, field: str, message: str) -> Problem:
        return Problem(self.where(field), message)

    def needs(self, field: str, reason: str) -> Iterator[Problem]:
        if not self.has(field):
            yield self.problem("", f"falta «{self.key_of(field)}»: {reason}.")

    def refuses(self, fields: str, reason: str) -> Iterator[Problem]:
        """A key that would be ignored is an error. `fields` are separated by spaces."""
        for field in filter(self.has, fields.split()):
            yield self.problem(field, f"«{self.key_of(field)}» não se aplica aqui: {reason}.")

    @classmethod
    def key_of(cls, field: str) -> str:
        return cls.model_fields[field].alias or field

    @classmethod
    def blank(cls) -> Self:
        """The block with every key at its default."""
        section = cls.model_construct()
        section._places = {"": Location(SPEC_NAME, 1)}
        return section

    @classmethod
    def read(cls, node: Node, label: str, context: Context) -> Self:
        if not isinstance(node, Entries):
            names = ", ".join(key.name for key in keys_of(cls)[:4])
            raise context.report(
                node.where,
                f"«{label}» espera, recuadas abaixo, linhas «chave: valor», com espaço depois dos "
                f"dois-pontos: {names}…",
            )
        strangers = context.strangers
        typed, places = _matched(cls, node, label, context)
        try:
            section = cls.model_validate(typed, context=context)
        except ValidationError:
            section = cls._partial(typed, {"": node.where, **places})
            with suppress(Exception):  # at the first field that could not be read
                _tell(section.problems(), context, context.strangers > strangers)
            raise Reported(section) from None
        section._places = {"": node.where, **places}
        if found := list(section.problems()):
            _tell(found, context, context.strangers > strangers)
            raise Reported(section)
        return section

    @classmethod
    def _partial(cls, typed: Mapping[str, Slot], places: Mapping[str, Location]) -> Self:
        """Without the fields that could not be read: to look at one of those is to raise."""
        keys = [key for key in keys_of(cls) if key.name in typed or key.is_required]
        section = cls.model_construct({key.field for key in keys})
        section._places = places
        for key in keys:
            vars(section).pop(key.field, None)
            if key.name in typed and typed[key.name].content is not None:
                vars(section)[key.field] = typed[key.name].content
        return section


@cache
def keys_of(model: type[Section]) -> tuple[Key, ...]:
    return tuple(
        Key(
            field,
            info.alias or field,
            next(each for each in info.metadata if isinstance(each, Reader)),
            info.description or "",
            REQUIRED if info.is_required() else info.get_default(call_default_factory=True),
            next((each for each in info.metadata if isinstance(each, tuple)), ()),
        )
        for field, info in model.model_fields.items()
    )


@cache
def spellings_of(model: type[Section]) -> dict[str, Key]:
    """Each key under its folded name and synonyms."""
    return {fold(word): key for key in keys_of(model) for word in (key.name, *key.synonyms)}


def _matched(
    model: type[Section], node: Entries, label: str, context: Context
) -> tuple[dict[str, Slot], dict[str, Location]]:
    """Pair what was typed with the model's keys, reporting the unknown, repeated and missing."""
    known = spellings_of(model)
    typed: dict[str, Slot] = {}
    places: dict[str, Location] = {}
    unknown: list[tuple[Scalar, Node | None]] = []
    for name, value in node.pairs:
        key = known.get(fold(name.text))
        if key is None:
            unknown.append((name, value))
        elif key.field in places:
            line = places[key.field].line
            context.report(name.where, f"«{key.name}» já aparece na linha {line}. Deixe só uma.")
        else:
            places[key.field] = name.where
            if isinstance(value, Entries):
                value = Entries(name.where, value.pairs)
            if value is not None:
                typed[key.name] = Slot(key.name, value, typed)
    strangers = []
    for name, value in unknown:
        slips = {key.field: key for word, key in known.items() if is_slip(name.text, word)}
        free = [key for field, key in slips.items() if field not in places]
        if len(free) != 1 or value is None:
            strangers.append(name)
            continue
        (meant,) = free
        context.report(name.where, f"{_unknown(name, label)}. Quis dizer «{meant.name}»?")
        typed[meant.name] = Slot(meant.name, value, typed)  # so that its errors show too
        places[meant.field] = name.where
    lacking = [key for key in keys_of(model) if key.is_required and key.name not in typed]
    unnamed = [key.name for key in lacking if key.field not in places] if strangers else []
    context.strangers += len(strangers)
    for name in strangers:
        context.report(name.where, f"{_unknown(name, label)}. {_hint(model, name, unnamed)}")
    for key in lacking:
        if key.name not in unnamed:
            where, what = places.get(key.field, node.where), key.reader.expects()
            context.report(where, f"falta «{key.name}» em «{label}» ({key.help}: {what}).")
    return typed, places


def _hint(model: type[Section], name: Scalar, lacking: list[str]) -> str:
    """For a key that is no slip for a known one. It may stand for one of those `lacking`."""
    names, inner = (key.name for key in keys_of(model)), _block_with(model, name.text)
    hint = f"Ela é de «{inner}»: recue-a." if inner else suggestion(name.text, names)
    others = [f"«{each}»" for each in lacking if f"«{each}»" not in hint]
    return f"Falta {' e '.join(others)}. {hint}" if others else hint


def _tell(problems: Iterable[Problem], context: Context, has_strangers: bool) -> None:
    """What a block lacks may well be under the key that we don't know."""
    for problem in problems:
        if not (has_strangers and _LACK.search(problem.message)):
            context.problems.append(problem)


def _unknown(name: Scalar, label: str) -> str:
    return f"a chave «{name.text[:60]}» não existe em «{label}»"


def _block_with(model: type[Section], name: str) -> str:
    """The key of the one block directly inside this model that takes a key of this name."""
    inner: dict[str, type[Section]] = {
        key.name: key.reader.model
        for key in keys_of(model)
        if isinstance(key.reader, Block | Blocks)
    }
    holders = [label for label, block in inner.items() if fold(name) in spellings_of(block)]
    return holders[0] if len(holders) == 1 else ""


@dataclass(frozen=True)
class Block(Reader[S]):
    model: type[S]

    def read(self, node: Node, key: str, context: Context) -> S:
        return self.model.read(node, key, context)

    def expects(self) -> str:
        return "bloco de chaves"

    def schema(self) -> Schema:
        return schema_of(self.model)


@dataclass(frozen=True)
class Blocks(Reader[tuple[S, ...]]):
    model: type[S]
    most: int = 200

    def read(self, node: Node, key: str, context: Context) -> tuple[S, ...]:
        items = items_of(node, key, self.most, context)
        return read_each(lambda item: self.model.read(item, key, context), items)

    def expects(self) -> str:
        return "lista de blocos"

    def schema(self) -> Schema:
        return {"type": "array", "items": schema_of(self.model)}


def items_of(node: Node, key: str, most: int, context: Context) -> list[Node]:
    if not isinstance(node, Items):
        raise context.report(node.where, f"«{key}» espera uma lista: abra cada item com «- ».")
    if not 0 < len(node.items) <= most:
        raise context.report(node.where, f"«{key}» deve ter de 1 a {most} itens.")
    return node.items


def models_in(reader: object) -> tuple[type[Section], ...]:
    """The kinds of block that a key holds, however deep in lists or pairs."""
    if isinstance(reader, type):
        return (reader,) if issubclass(reader, Section) else ()
    if isinstance(reader, Reader) and is_dataclass(reader):
        reader = tuple(getattr(reader, each.name) for each in fields(reader))
    return tuple(m for each in reader for m in models_in(each)) if isinstance(reader, tuple) else ()


def schema_of(model: type[Section]) -> Schema:
    keys = keys_of(model)
    return {
        "type": "object",
        "properties": {key.name: _described(key) for key in keys},
        "required": [key.name for key in keys if key.is_required],
        "additionalProperties": False,
    }


def _described(key: Key) -> Schema:
    schema = key.reader.schema()
    if not key.is_required:  # a key left blank counts as left out
        schema = {"anyOf": [schema, {"type": "null"}]}
    return {"description": f"{key.help} ({key.reader.expects()})", **schema}


def key(
    name: str, reader: Reader[Any], help: str, default: Any = None, *, synonyms: str = ""
) -> Any:
    """Declare a field. `synonyms`, separated by commas, are other names that it answers to."""
    if default is REQUIRED:
        info: Any = Field(alias=name, description=help)
    else:
        info = Field(alias=name, description=help, default_factory=lambda: default)
    info.metadata += [reader, tuple(word.strip() for word in synonyms.split(",") if word)]
    return info


def measure(
    name: str,
    quantity: Quantity,
    default: tuple[str, Source] | None = None,
    *,
    above: float | None = None,
    at_least: float | None = None,
    at_most: float | None = None,
    bare: bool = False,
    whole: bool = False,
    help: str = "",
    synonyms: str = "",
) -> Any:
    """A figure. `default` is a number with its source, None, or REQUIRED."""
    reader = Measure(quantity, above, at_least, at_most, bare, whole)
    fallback = quantity.given(*default) if isinstance(default, tuple) else default
    return key(name, reader, help or quantity.description, fallback, synonyms=synonyms)


def level(name: str, quantity: Quantity, default: Any = None, *, synonyms: str = "") -> Any:
    """A height above the datum, in m."""
    return measure(
        name, quantity, default, at_least=-500, at_most=9000, bare=True, synonyms=synonyms
    )


def text(name: str, help: str, default: Any = "", *, longest: int = 400) -> Any:
    return key(name, Text(longest), help, default)


def remarks() -> Any:
    return text("observacoes", "Observações do projetista, impressas no anexo", longest=20_000)


def word(name: str, options: type[StrEnum], help: str, default: Any = None) -> Any:
    return key(name, Word({each.value: each for each in options}), help, default)


def flag(name: str, help: str, default: bool = False) -> Any:
    return key(name, YES_OR_NO, help, default)


def block(name: str, model: type[Section], help: str, default: Any = None) -> Any:
    return key(name, Block(model), help, default)


def blocks(
    name: str, model: type[Section], help: str, default: Any = (), *, most: int = 200
) -> Any:
    return key(name, Blocks(model, most), help, default)
