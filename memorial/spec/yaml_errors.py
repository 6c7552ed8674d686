"""Why a file is not YAML, said to someone who has never heard of YAML."""

import re
from collections.abc import Iterator
from itertools import islice

import yaml

from memorial.problems import InputError, Location, Problem, refuse

_TAB = "há uma tabulação nesta linha. Troque-a por espaços."
_QUOTE = "Ponha o texto todo entre aspas simples."
_KEY = r"(?:- +)?[^\W\d][\w °º]{0,60}"
_MOST_SLIPS = 100
#: What a line, without its indent, looks like when it cannot be right.
_SLIPS = {
    rf"{_KEY}:(?!.*: )\S": "falta um espaço depois dos dois-pontos: «chave: valor».",
    rf"{_KEY}[=;][^:]*$": "entre a chave e o valor vão dois-pontos e um espaço: «chave: valor».",
    r"-[^\W\d]": "falta um espaço depois do «-» que abre o item.",
    r"[–—•]": "um item de lista abre com hífen e espaço: «- ».",
    rf"{_KEY}: +[^\s\"'\[{{&#][^#]*:( |$)": f"há dois-pontos dentro de um texto. {_QUOTE}",
    rf"{_KEY}: +(\"[^\"]*\" *\w|\[[^\]]*\] *\w|\{{[^:}}]*\}} *[^\s#]|[&*] |[%@`])": (
        f"o texto começa por um símbolo. {_QUOTE}"
    ),
}


def explained(error: yaml.YAMLError, text: str, name: str) -> InputError:
    """YAML stops at its first error, often a line late. The usual slips are all named at once."""
    if isinstance(error, yaml.reader.ReaderError):
        where = Location(name, text.count("\n", 0, error.position) + 1)
        return refuse(where, "há um caractere de controle invisível nesta linha. Redigite-a.")
    lines = text.split("\n")
    slips = dict(islice(_slips(lines), _MOST_SLIPS))
    at, advice = _diagnosis(error, lines)
    if not any(line <= at for line in slips):
        slips[at] = advice
    return InputError(*(Problem(Location(name, line + 1), each) for line, each in slips.items()))


def _slips(lines: list[str]) -> Iterator[tuple[int, str]]:
    text_beyond = None  # lines indented further than this go on with a value, and may hold anything
    for at, line in enumerate(lines):
        content = line.lstrip(" ")[:400]
        if not content or content.startswith("#"):
            continue
        if text_beyond is not None and len(line) - len(line.lstrip(" ")) > text_beyond:
            continue
        if content.startswith("\t"):
            yield at, _TAB
        elif advice := next((a for slip, a in _SLIPS.items() if re.match(slip, content)), None):
            yield at, advice
        has_value = re.search(r": +[^\s#&]", content)
        text_beyond = len(line) - len(line.lstrip(" -")) if has_value else None


def _diagnosis(error: yaml.YAMLError, lines: list[str]) -> tuple[int, str]:
    mark, opened = getattr(error, "problem_mark", None), getattr(error, "context_mark", None)
    problem, context = getattr(error, "problem", "") or "", getattr(error, "context", "") or ""
    line = min(mark.line if mark else 0, len(lines) - 1)
    if "\t" in lines[line]:
        return line, _TAB
    if "quoted scalar" in context and opened:
        return opened.line, f"as aspas não fecham, ou há uma «\\» entre aspas duplas. {_QUOTE}"
    if "flow" in context and opened:
        return opened.line, "falta fechar o colchete ou a chave, ou falta uma vírgula."
    if "simple key" in context and opened:
        return opened.line, "faltam os dois-pontos, seguidos de espaço: «chave: valor»."
    if "mapping values" in problem:
        return line, "confira o recuo desta linha e da anterior, e se ambas têm «chave: valor»."
    if "cannot start any token" in problem:
        return line, f"o texto começa por um símbolo. {_QUOTE}"
    return line, "o recuo desta linha não bate com o das vizinhas. Alinhe as chaves do mesmo nível."
