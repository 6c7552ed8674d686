"""The Portuguese that templates and blocks share."""

import datetime
import re
from collections.abc import Iterable

from memorial.render.document.inlines import NBSP
from memorial.sizing.calculations.symbols import plain_description
from memorial.spec.identity import Identity
from memorial.trace import Kind, Value
from memorial.trace.horizon import horizon_label


def listed(items: Iterable[str]) -> str:
    """`a, b e c`."""
    *first, last = [*items] or [""]
    return f"{', '.join(first)} e {last}" if first else last


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:]


def in_sentence(description: str) -> str:
    """Without its capital, unless it opens with an acronym or a symbol."""
    is_word = description[1:2].islower() or description[:2] in ("A ", "O ")
    is_word = is_word and not re.match(r"\w+ [≤≥<>+−·/]", description)
    return description[:1].lower() + description[1:] if is_word else description


def meaning_of(value: Value) -> str:
    """For a legend, where "valor de Q" would add nothing to the Q of an undescribed step."""
    is_described = value.description != plain_description(value.quantity.name)
    return in_sentence(value.description) if is_described else ""


def horizon(years: int | None) -> str:
    """As a column's heading, which is "Valor" where nothing varies with time."""
    return "Valor" if years is None else horizon_label(years)


def day(date: datetime.date | None) -> str:
    return date.strftime("%d/%m/%Y") if date else "___/___/______"


def whereabouts(project: Identity) -> str:
    """`Cipoada, Morada Nova – CE`."""
    town = " – ".join(filter(None, (project.municipality, project.state)))
    return ", ".join(filter(None, (project.locality, town)))


def origin(value: Value) -> str:
    if value.kind is Kind.DEFAULT and value.source:
        return f"padrão: {value.source.name}"
    if value.kind is Kind.INPUT and value.source:
        return f"dado do projeto: {value.source.name}"
    return {Kind.INPUT: "dado do projeto", Kind.CHOICE: "escolhido"}.get(value.kind, "calculado")


def reasons(value: Value) -> str:
    """The rule of an automatic choice, and what it passed over."""
    if (choice := value.choice) is None:
        return ""
    rule = f"{choice.rule}: {choice.adopted}." if choice.adopted else f"{choice.rule}."
    passed = "; ".join(f"{each.option} ({_tied(each.reason)})" for each in choice.passed_over)
    return f"{rule} Descartados: {passed}." if passed else rule


def _tied(reason: str) -> str:
    return reason.replace(" cv", f"{NBSP}cv").replace(" m", f"{NBSP}m")
