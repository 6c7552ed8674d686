"""Jinja, in a sandbox, over our templates and a firm's own."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any

from jinja2 import BytecodeCache, ChoiceLoader, FileSystemLoader, PrefixLoader, StrictUndefined
from jinja2.bccache import Bucket
from jinja2.sandbox import SandboxedEnvironment
from pydantic import BaseModel

from memorial.render.custom_templates import ORIGINALS, House
from memorial.render.resources import TEMPLATES
from memorial.spec.files import Files


class _HouseSandbox(SandboxedEnvironment):
    """Also closes what Jinja's sandbox leaves open in our objects: ways to read and write files."""

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        return not (
            isinstance(obj, PurePath | Files)
            or type(obj).__module__.startswith("numpy")
            or (isinstance(obj, BaseModel) and hasattr(BaseModel, attr))
        ) and super().is_safe_attribute(obj, attr, value)


class _Compiled(BytecodeCache):
    """Jinja itself sets aside an entry whose source has changed."""

    def __init__(self) -> None:
        self._code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self._code:
            bucket.bytecode_from_string(self._code[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()


#: Compiling our templates takes longer than rendering them, and a process may build many times.
_COMPILED = _Compiled()


def environment(house: House | None, **options: Any) -> SandboxedEnvironment:
    ours = FileSystemLoader(TEMPLATES)
    return (_HouseSandbox if house else SandboxedEnvironment)(
        loader=ChoiceLoader([house, PrefixLoader({ORIGINALS: ours}), ours]) if house else ours,
        bytecode_cache=None if house else _COMPILED,
        undefined=StrictUndefined,
        lstrip_blocks=True,
        **options,
    )


@contextmanager
def blaming(house: House | None) -> Iterator[None]:
    """With a firm's templates, whatever goes wrong in rendering is a mistake in them."""
    try:
        yield
    except Exception as error:
        if house is None:
            raise
        raise house.explain(error) from None


def run_macro(jinja: SandboxedEnvironment, template: str, macro: str, *arguments: Any) -> str:
    try:
        return str(getattr(jinja.get_template(template).module, macro)(*arguments))
    except Exception:
        jinja.handle_exception()  # raises it again, at the template's own line
