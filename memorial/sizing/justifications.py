"""The engineer's words for a check."""

import re
from collections.abc import Iterator
from dataclasses import replace

from memorial.problems import InputError, Problem, fold, suggestion
from memorial.spec.project import Spec
from memorial.trace import Trace
from memorial.trace.horizon import counted

#: Checks that a unit has only in some designs. A justification may outlive one of them.
_OCCASIONAL = re.compile(
    r"classe|golpe|diametro_externo|estudo_de_transientes|\w+_instantanea|ondulacoes|largura"
    r"|valvulas|bolsa_de_ar|convergencia|envoltorias|separacao|pressao_minima|validade_\w+"
    r"|npsh|vazao_de_operacao|diametros_decrescentes|velocidade_limite"
    r"|lei_da_valvula|operacao_conjunta|\w+_improvavel"
)
_OF_AN_OWN = " Dê um «id» à verificação, para que o seu nome não mude."


def _own_checks(trace: Trace) -> Iterator[tuple[str, str]]:
    """Unit and name. The data decide the horizons and rows, and whether a choice has a check."""
    for id in trace.checks:
        yield fold(id.partition(".")[0]), fold(id.rpartition(".")[2])
    for id, value in trace.values.items():
        if value.written and value.choice:
            unit, symbol = fold(id.partition(".")[0]), fold(id.rpartition(".")[2])
            yield from ((unit, f"{symbol}_{ending}") for ending in ("opcoes", "tabela"))


def justify(trace: Trace, spec: Spec) -> list[Problem]:
    """Returns a note for each justification that this design has no use for."""
    ids, notes, problems = {fold(id): id for id in trace.checks}, [], []
    units = {id.partition(".")[0] for id in ids}
    calculations = set(map(fold, spec.calculations))
    own = {each for each in _own_checks(trace) if each[0] in calculations} if calculations else ()
    first_year = spec.population.calendar.first_year if spec.population else None
    for typed, justification in spec.justifications.items():
        spellings = (typed, counted(typed, first_year))  # `T` and `t` may both be symbols
        exact = (each for each in spellings if each in trace.checks)
        if id := next(exact, None) or ids.get(fold(typed)) or ids.get(fold(spellings[1])):
            trace.checks[id] = replace(trace.checks[id], justification=justification.text)
            continue
        unit, *_, name = fold(typed).split(".") * 2
        fault = f"a verificação «{typed}» não existe neste projeto"
        hint = suggestion(counted(typed, first_year), trace.checks)
        if (unit, name) in own or (unit in units - calculations and _OCCASIONAL.fullmatch(name)):
            message = f"{fault}, e a sua justificativa não foi impressa. {hint}"
            notes.append(Problem(justification.where, message.strip()))
        else:
            hint += _OF_AN_OWN * (unit in calculations)
            problems.append(Problem(justification.where, f"{fault}. {hint}".strip()))
    if problems:
        raise InputError(*problems)
    return notes
