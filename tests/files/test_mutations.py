"""Whatever is done to an example's files, the result is a sound trace or exit 2.

MUTATIONS=500 in the environment makes a longer search, which also renders every sound mutant.
"""

import json
import os
import random
import re

import pytest

from tests.calculator import assert_sound
from tests.support import CASES, PROJECTS, copy_project, run

EXAMPLES = sorted([*PROJECTS.iterdir(), *CASES.glob("*/")])
FIGURES = ["0", "-1", "1", "0,001", "3", "17", "250", "9999", "1e9", "1e-9", "nan", "", "1.000"]
SCRAPS = [":", "-", "[", "{", '"', "\t", "&a", "*a", ";", ",", "\0", "é", "#", "!!x", "\n"]


def mutated(text, chance):
    lines = text.split("\n")
    at, other = (chance.randrange(len(lines)) for _ in range(2))
    figures = list(re.finditer(r"(?<![\w.,])\d[\d.,]*", text))
    match chance.randrange(10):
        case 0:
            del lines[at]
        case 1:
            lines.insert(at, lines[other])
        case 2:
            cut = chance.randint(0, len(lines[at]))
            lines[at] = lines[at][:cut] + chance.choice(SCRAPS) + lines[at][cut:]
        case 3:
            lines[at] = lines[at].partition(":")[0] + ":" + lines[other].partition(":")[2]
        case 4:
            return text[: chance.randrange(len(text))]
        case _ if figures:
            figure = chance.choice(figures)
            return text[: figure.start()] + chance.choice(FIGURES) + text[figure.end() :]
    return "\n".join(lines)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_a_sound_trace_or_a_message(example, tmp_path):
    slow = "transiente" in (example / "projeto.yaml").read_text(encoding="utf-8")
    rendered = False
    for seed in range(int(os.environ.get("MUTATIONS", 4 if slow else 12))):
        chance = random.Random(f"{example.name} {seed}")
        folder = copy_project(example, tmp_path / str(seed))
        file = chance.choice([folder / "projeto.yaml"] * 2 + sorted(folder.glob("*.csv")))
        text = file.read_text(encoding="utf-8", errors="replace")
        file.write_text(mutated(text, chance), encoding="utf-8")
        renders = "MUTATIONS" in os.environ or not rendered
        ran = run("build", folder, "--format", "json,html,xlsx,inp,csv" if renders else "json")
        rendered = rendered or ran.code == 0
        if ran.code == 2:
            assert re.match(r"[^:\n]+:\d+: ", ran.err), (seed, ran.err)
        else:
            assert (ran.code, ran.err) == (0, ""), seed
            assert_sound(json.loads((folder / "saida" / "memorial.json").read_bytes()))
