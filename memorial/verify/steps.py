"""A step on a page shows one value's formula, substitution and result, and no other figure."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from memorial.render.json.trace import Json
from memorial.verify.sheets import Line
from memorial.verify.vocabulary import KEYS, Vocabulary, mentions
from memorial.verify.wording import indexes_of

_EQUATION = re.compile(r"\([A-Z]{1,2}\.\d+\)")
#: An index or an exponent is set smaller than this, beside the rest.
_SMALL = 0.78


def find_steps(lines: Sequence[Line]) -> list[range]:
    """Each is some lines in the formulas' type, with one equation's number beside them."""

    def is_math(index: int) -> bool:
        others = (run for run in lines[index].runs if not run.is_serif)
        return all(_EQUATION.fullmatch(run.text.strip()) for run in others)

    blocks = (list(block) for math, block in groupby(range(len(lines)), is_math) if math)
    return [
        range(block[0], block[-1] + 1)
        for block in blocks
        if sum(not run.is_serif for index in block for run in lines[index].runs) == 1
        and any(run.is_serif for index in block for run in lines[index].runs)
    ]


def spare_figures(lines: Sequence[Line], values: Sequence[Json]) -> list[str]:
    """What these lines show that is no part of a step of the likeliest of these values."""
    shown = {figure for line in lines for figure in KEYS.findall(line.text)}
    with_result = [each for each in values if shown.issuperset(KEYS.findall(each["text"]))]
    if any(not _spare(lines, each) for each in with_result):
        return []
    return min((_spare(lines, each) for each in values), key=len)


def _spare(lines: Sequence[Line], value: Json) -> list[str]:
    written = " ".join(value.get(name, "") for name in ("formula", "substitution", "text", "unit"))
    allowed, spare, own = Counter(KEYS.findall(written)), [], Vocabulary([value])
    symbols = f"{value.get('symbol', '')} {value.get('formula', '')}"
    indexes = re.findall(r"\d+", symbols) + re.findall(r"\d+,\d+", symbols)
    indexes += indexes_of(symbols)
    sizes = [run.size for line in lines for run in line.runs if run.text.strip() not in "()"]
    for line in lines:
        for is_small, runs in groupby(line.runs, lambda run: run.size < _SMALL * max(sizes)):
            text = _EQUATION.sub("", Line(tuple(runs)).text)
            again = (each.figure for each in mentions(text) if each.unit and own.has(each))
            in_another_unit = KEYS.findall(" ".join(again))
            for figure in KEYS.findall(text):
                if not (is_small and figure in indexes):
                    allowed[figure] -= 1
                    if allowed[figure] < 0 and figure not in in_another_unit:
                        spare.append(figure)
    return spare
