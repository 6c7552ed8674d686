"""A key of the spec in words, for a page that shows no keys."""

import re

from memorial.spec.project import Spec
from memorial.spec.section import Section, keys_of, models_in


def label_of_key(key: str) -> str:
    """`Material do tubo`, from the help of the last key of the path that the spec declares."""
    models: tuple[type[Section], ...] = (Spec,)
    names: list[str] = []
    label = key
    for name in key.split("."):
        found = next((k for model in models for k in keys_of(model) if k.name == name), None)
        if found:
            label, names = re.split(r"[:;,(]", found.help)[0].strip(), []
            models = models_in(found.reader)
        else:
            names.append(name)
    if label == key or not names:
        return label
    return f"{label}: {'item ' * names[0].isdigit()}{'.'.join(names)}"
