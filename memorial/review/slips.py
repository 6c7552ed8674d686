"""The usual slips that would give a printed figure. They are leads for a reviewer, not proof."""

from collections import deque
from collections.abc import Container, Iterator, Sequence
from functools import cached_property

from memorial.review.audit import Finding
from memorial.review.claims import Claim
from memorial.review.replay import Swap, replayed
from memorial.trace import Trace, Value, numbers, units
from memorial.trace.record import ancestry

_ROUND_CONSTANTS: tuple[Swap, ...] = (("π", 3.14), ("π", 3.1416), ("g", 9.8), ("g", 10))
_MOST_STEPS, _MOST_LOOKED_AT = 4, 200


class Slips:
    def __init__(self, trace: Trace, wrong: Sequence[Finding]) -> None:
        self._trace, self._wrong = trace, wrong

    def of(self, finding: Finding) -> list[str]:
        """Each lead as a sentence."""
        claim = finding.claim
        leads = [
            f"O valor impresso sai com {symbol} = {numbers.plain(number)}."
            for (symbol, number), figures in self._with_round_constants.items()
            if _gives(claim, figures.get(claim.value.id, claim.value.value))
        ][:1]
        if finding.by_rounding:
            leads.append("O valor impresso sai dos valores anteriores da tabela, já arredondados.")
        return leads + list(_misprints(claim))[:1]

    @cached_property
    def _with_round_constants(self) -> dict[Swap, dict[str, float]]:
        needed = set(ancestry(each.claim.value for each in self._wrong))
        steps = [each for each in self._trace.values.values() if each in needed and each.applied]
        worked: dict[Swap, dict[str, float]] = {swap: {} for swap in _ROUND_CONSTANTS}
        for swap, figures in worked.items():
            for value in steps:
                figures[value.id] = replayed(self._trace, value, figures, swap)
        return worked


def _gives(claim: Claim, figure: float) -> bool:
    return abs(figure - claim.figure) <= claim.half_digit


def _misprints(claim: Claim) -> Iterator[str]:
    value = claim.value
    if len(claim.number.as_tuple().digits) < 2:  # a single digit fits too many guesses
        return
    if _gives(claim, -value.value):
        yield "O valor impresso tem o sinal trocado."
    for unit in units.alike(claim.unit):
        if _gives(claim, value.to(unit) * claim.scale):
            yield f"O número confere se {f'a unidade for {unit}' if unit else 'for uma fração'}."
    shortfall = abs(value.value) - abs(claim.figure)
    if 0 < shortfall < 2 * claim.half_digit and value.applied:
        yield "O valor impresso pode ter sido truncado, em vez de arredondado."


def unlisted_steps(value: Value, listed: Container[str]) -> list[Value]:
    """The nearest earlier steps that the table leaves out, where the difference may be hiding."""
    found: list[Value] = []
    queue, seen = deque(value.depends), set(value.depends)
    while queue and len(found) < _MOST_STEPS and len(seen) < _MOST_LOOKED_AT:
        step = queue.popleft()
        if step.id not in listed:
            found.append(step)
            fresh = [each for each in step.depends if each not in seen]
            seen.update(fresh)
            queue.extend(fresh)
    return found
