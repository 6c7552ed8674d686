"""The sheets of the engineer's chapters, whose figures are typed there or cited between braces."""

import re
from collections.abc import Iterable

from memorial.render.json.trace import Json
from memorial.render.pdf.glyphs import retyped
from memorial.review.passages import is_a_passage
from memorial.sizing.live_values import Ids
from memorial.verify.measures import cited
from memorial.verify.sheets import Sheet
from memorial.verify.vocabulary import UNITS, Mention, Vocabulary, mentions

#: An annex's sheets have its letter, and those before the chapters are in roman numerals.
_FOOTER = re.compile(r"Folha \d+ de \d+$")


class Chapters:
    """Their tables may name what the trace names, and yet be no rows of ours."""

    def __init__(self, trace: Json, lettering: Iterable[str]) -> None:
        spec, values = trace.get("spec", {}), trace["values"]
        texts = [entry["text"] for key, entry in spec.items() if is_a_passage(key)]
        ids = Ids(values, values.get("populacao.t0", {}).get("value"))
        named = [each for text in texts for each in cited(text)]
        self._units = {"", *UNITS, *(unit for _, unit in named)}
        self._exist = bool(texts)
        self._cited = Vocabulary(values[id] for name, _ in named if (id := ids.find(name)))
        head = [entry["text"] for key, entry in spec.items() if key.startswith("projeto.")]
        texts += [*head, *lettering]
        # As they are printed, `**12**,5` is 12,5.
        bare = [re.sub(r"[*_`\\]", gap, retyped(text)) for text in texts for gap in ("", " ")]
        self._typed = {each.figure.removeprefix("−") for text in bare for each in mentions(text)}

    def have(self, sheet: Sheet) -> bool:
        return self._exist and any(_FOOTER.search(line.text) for line in sheet.lines[-3:])

    def give(self, mention: Mention) -> bool:
        is_typed = mention.figure.removeprefix("−") in self._typed
        return is_typed or self._cited.has(Mention(mention.figure, ""), self._units)
