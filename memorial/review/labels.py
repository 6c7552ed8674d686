"""A key of the spec in words, for a page that shows no keys."""

import re

from memorial.spec.project import Spec
from memorial.spec.section import Section, keys_of


def label_of_key(key: str) -> str:
    """`Material do tubo`, from the help of the last key of the path that the spec declares."""
    model: type[Section] | None = Spec
    names: list[str] = []
    label = key
    for name in key.split("."):
        found = (
            next((each for each in keys_of(model) if each.name == name), None) if model else None
        )
        if found:
            label, names = re.split(r"[:;,(]", found.help)[0].strip(), []
            model = _model_of(found.reader)
        else:
            names.append(name)
    if label == key or not names:
        return label
    return f"{label}: {'item ' * names[0].isdigit()}{'.'.join(names)}"


def _model_of(reader: object) -> type[Section] | None:
    inner = getattr(reader, "values", reader)
    return getattr(inner, "model", None) or getattr(inner, "row", None)
