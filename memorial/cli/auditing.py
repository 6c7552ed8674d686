"""What `memorial audit` prints."""

import math
from collections.abc import Iterator, Sequence

from memorial.cli.columns import aligned, counted, left_out
from memorial.render.json.trace import Json, working_data
from memorial.review.audit import Audit, Finding, Verdict
from memorial.review.claims import Claim
from memorial.review.entries import percent, signed, titled
from memorial.review.slips import Slips, unlisted_steps
from memorial.trace import Check, Trace, Value, numbers

_MOST_ROWS, _MOST_FIRSTS = 200, 40


def report(trace: Trace, audit: Audit, tolerance: float) -> Iterator[str]:
    findings = audit.findings
    first, inherited, agreeing = (
        [each for each in findings if each.verdict is verdict]
        for verdict in (Verdict.FIRST, Verdict.INHERITED, Verdict.AGREES)
    )
    within = f" ou dentro de {numbers.plain(100 * tolerance)} %" if tolerance else ""
    if first:
        yield "Onde a diferença começa"
        slips, listed = Slips(trace, first), {each.claim.value.id for each in findings}
        for each in first[:_MOST_FIRSTS]:
            yield from _first(each, slips.of(each), listed)
            yield ""
        if rest := first[_MOST_FIRSTS:]:
            yield from _table(rest)
    if inherited:
        yield "Só herdam a diferença"
        yield from _table(inherited)
    if agreeing:
        yield f"Conferem até o último algarismo impresso{within}"
        rows = [(each.claim.value.id, _printed(each.claim)) for each in agreeing[:_MOST_ROWS]]
        yield from aligned(rows, "<<")
        yield from left_out(len(agreeing) - _MOST_ROWS)
        yield ""
    yield from _failures("Não atendem, com os dados do projeto", audit.failed)
    yield from _failures("Não atendem, com os valores da tabela", audit.failed_by_theirs)
    wrong = counted(len(first) + len(inherited), "difere", "diferem")
    causes = f" ({len(first)} na origem, {len(inherited)} por herança)" if first else ""
    total = counted(len(findings), "valor", "valores")
    yield f"{total}: {counted(len(agreeing), 'confere', 'conferem')}, {wrong}{causes}."
    if failed := len(audit.failed) + len(audit.failed_by_theirs):
        subject = counted(failed, "verificação não é atendida", "verificações não são atendidas")
        yield f"Atenção: {subject}. Um valor pode conferir e, ainda assim, não bastar."


def _failures(heading: str, checks: Sequence[Check]) -> Iterator[str]:
    if checks:
        yield heading
        for check in checks[:_MOST_ROWS]:
            yield f"  {check.id}  {check.title}: {check.comparison or check.note}"
            if check.justification:
                yield f"    Justificativa: {check.justification}"
        yield from left_out(len(checks) - _MOST_ROWS)
        yield ""


def _first(finding: Finding, leads: Sequence[str], listed: set[str]) -> Iterator[str]:
    claim, value = finding.claim, finding.claim.value
    yield f"  {value.id}  {titled(value.description, value.scope)}  [{claim.where}]"
    yield (
        f"    impresso {_printed(claim)}; recalculado {_like(claim, value.value)}; "
        f"diferença de {_difference(finding)}"
    )
    yield f"    {_step(value)}"
    if finding.origins:
        yield (
            f"    A diferença em {', '.join(finding.origins)} não basta para explicar esta: "
            f"daria {_like(claim, finding.expected)}."
        )
    yield from (f"    {lead}" for lead in leads)
    if steps := unlisted_steps(value, listed):
        yield "    Confira também o que a tabela não traz:"
        yield from (f"      {each.id}: {_step(each)}" for each in steps)


def _step(value: Value) -> str:
    symbol, result = value.symbol.replace("_", ""), value.spelled()
    if value.applied and not value.solution:
        shown = working_data(value)
        worked = " = ".join((symbol, shown["formula"], shown["substitution"], result))
        return f"{worked} [{value.written}]" if value.written else worked
    if value.choice:
        origin = value.choice.rule
    elif value.solution:
        origin = value.solution.method
    else:
        origin = str(value.where or (value.source and f"padrão: {value.source.name}"))
    where = f"; {value.written}" if value.written else ""
    return f"{symbol} = {result} [{origin}{where}]"


def _table(findings: Sequence[Finding]) -> Iterator[str]:
    rows = [
        (
            each.claim.value.id,
            _printed(each.claim),
            _like(each.claim, each.claim.value.value),
            _difference(each),
            ", ".join(each.origins) + " (provável)" * math.isnan(each.expected),
        )
        for each in findings[:_MOST_ROWS]
    ]
    yield from aligned([("id", "impresso", "recalculado", "diferença", "vem de"), *rows], "<<<<<")
    yield from left_out(len(findings) - _MOST_ROWS)
    yield ""


def _printed(claim: Claim) -> str:
    return numbers.with_unit(numbers.spell(claim.number), claim.unit)


def _like(claim: Claim, figure: float) -> str:
    """A figure of the claim's value, in the unit that they printed and with no fewer digits."""
    shown = numbers.rounded(figure / claim.scale, _places(claim))
    return numbers.with_unit(numbers.spell(shown), claim.unit)


def _places(claim: Claim) -> int:
    return max(numbers.places_of(each) for each in (claim.number, claim.value.printed(claim.unit)))


def _difference(finding: Finding) -> str:
    amount = signed(finding.difference, _places(finding.claim))
    return amount if finding.relative is None else f"{amount} ({percent(finding.relative)})"


def data(trace: Trace, audit: Audit) -> Json:
    """docs/trace.md describes the fields."""
    findings = audit.findings
    first = [each for each in findings if each.verdict is Verdict.FIRST]
    slips = Slips(trace, first)
    rows = [
        {
            "id": each.claim.value.id,
            "status": each.verdict,
            "line": each.claim.where.line,
            "unit": each.claim.unit,
            "printed": float(each.claim.number),
            "computed": each.claim.value.to(each.claim.unit),
            "difference": each.difference,
            "relative": each.relative,
            "origins": each.origins,
            "leads": slips.of(each) if each.verdict is Verdict.FIRST else [],
        }
        for each in findings
    ]
    failed = [
        {"id": check.id, "comparison": check.comparison, "under": under}
        for under, checks in (("project", audit.failed), ("table", audit.failed_by_theirs))
        for check in checks
    ]
    return {"differs": bool(first), "rows": rows, "failed_checks": failed}
