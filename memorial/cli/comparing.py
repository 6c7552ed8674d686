"""What `memorial diff` prints."""

import textwrap
from collections.abc import Iterator, Sequence

from memorial.cli.columns import aligned, counted, left_out
from memorial.render.json.trace import Json
from memorial.review.diff import RENUMBERED, CheckChange, Diff, InputChange, Part, ValueChange
from memorial.review.entries import foremost, titled

_MOST_ROWS = 200
_LONGEST_TEXT, _LONGEST_FORMULA = 200, 1000


def report(diff: Diff, old: Json, new: Json) -> Iterator[str]:
    if not diff.differs:
        yield "Nenhuma diferença: os dados, os resultados e as verificações são os mesmos."
        return
    if old.get("version") != new.get("version"):
        yield f"Versão do programa: {old.get('version', '?')} → {new.get('version', '?')}"
        yield ""
    moved = [each for each in diff.results if each.shows]
    for heading, count, lines in (
        ("Dados alterados", len(diff.inputs), _inputs(diff.inputs)),
        ("Decisões que mudaram", len(diff.decisions), _decisions(diff.decisions)),
        ("Verificações que mudaram", len(diff.notable_checks), _checks(diff.notable_checks)),
        ("Resultados que mudaram", len(moved), _results(moved)),
        ("Cálculos acrescentados", len(diff.added), _parts(diff.added)),
        ("Cálculos retirados", len(diff.removed), _parts(diff.removed)),
    ):
        if count:
            yield heading
            yield from lines
            yield from left_out(count - _MOST_ROWS)
            yield ""
        if heading == "Dados alterados" and count and any((diff.decisions, diff.checks, moved)):
            yield "Abaixo, os números entre colchetes dizem de quais destes dados vem cada mudança."
            yield from textwrap.wrap(RENUMBERED, 96) if diff.renumbers else ()
            yield ""
    yield from _summary(diff, len(moved))


def _summary(diff: Diff, moved: int) -> Iterator[str]:
    counts = (
        counted(len(diff.inputs), "dado", "dados"),
        counted(len(diff.decisions), "decisão", "decisões"),
        counted(len(diff.notable_checks), "verificação", "verificações"),
    )
    yield f"Mudanças: {', '.join(counts)} e {counted(moved, 'resultado', 'resultados')}."
    if unseen := len(diff.results) - moved:
        subject = counted(unseen, "resultado mudou", "resultados mudaram")
        yield f"Além disso, {subject} só depois da última casa impressa."
    if quiet := len(diff.checks) - len(diff.notable_checks):
        yield f"Verificações atendidas que entraram ou saíram: {quiet}."


def _inputs(inputs: Sequence[InputChange]) -> Iterator[str]:
    for number, each in enumerate(inputs[:_MOST_ROWS], 1):
        longest = _LONGEST_FORMULA if each.is_own else _LONGEST_TEXT
        old, new = (
            side and textwrap.shorten(side, longest, placeholder="…")
            for side in (each.old, each.new)
        )
        if old is None or new is None:
            change = f"{'acrescentado' if old is None else 'retirado'} ({old or new})"
        else:
            change = f"{old} → {new}"
        label = f"  [{number}] "
        yield f"{label}{titled(each.description, each.scope)}: {change}"
        where = f"{each.where} da versão anterior" if each.new is None else each.where
        ids = each.ids if len(each.ids) == 1 and each.ids != [each.key] else []
        yield " " * len(label) + "  ".join((where, each.key, *ids))


def _decisions(decisions: Sequence[ValueChange]) -> Iterator[str]:
    rows = [
        (each.id, f"{each.old} → {each.new}", each.cited, titled(each.description, each.scope))
        for each in foremost(decisions, _MOST_ROWS, lambda each: each.id)
    ]
    return aligned(rows, "<<<<")


def _checks(checks: Sequence[CheckChange]) -> Iterator[str]:
    rows = [
        (each.id, " → ".join(each.labels), each.cited, each.comparison or each.description)
        for each in checks[:_MOST_ROWS]
    ]
    return aligned(rows, "<<<<")


def _results(results: Sequence[ValueChange]) -> Iterator[str]:
    shown = foremost(results, _MOST_ROWS, lambda each: each.id)
    rows = [
        (
            each.id,
            f"{each.old} → {each.new}",
            each.amount,
            each.proportion,
            each.cited,
            each.description,
        )
        for each in shown
    ]
    return aligned(rows, "<<>><<")


def _parts(parts: Sequence[Part]) -> Iterator[str]:
    rows = [
        (each.id, counted(len(each.ids), "valor", "valores"), each.title)
        for each in foremost(parts, _MOST_ROWS, lambda each: each.id)
    ]
    return aligned(rows, "<<<")


def data(diff: Diff) -> Json:
    """docs/trace.md describes the fields."""

    def listed(items: Sequence[object], fields: str) -> list[Json]:
        return [{name: getattr(each, name) for name in fields.split()} for each in items]

    of_a_value = "id old new old_value new_value unit change relative through"
    return {
        "differs": diff.differs,
        "inputs": listed(diff.inputs, "key ids old new where"),
        "decisions": listed(diff.decisions, of_a_value),
        "checks": listed(diff.checks, "id old new through"),
        "results": listed(diff.results, of_a_value),
        "added": [id for part in diff.added for id in part.ids],
        "removed": [id for part in diff.removed for id in part.ids],
    }
