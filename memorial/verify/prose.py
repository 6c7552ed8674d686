"""The values that the engineer's sentences cite between braces, and the words beside them."""

from collections import defaultdict

from memorial.render.json.trace import Json
from memorial.render.pdf.glyphs import retyped
from memorial.spec.texts.braces import BRACES
from memorial.verify.measures import cited
from memorial.verify.vocabulary import Mention, Vocabulary, mentions

_ANY_FIGURE = "98765"


class Prose:
    """In `tubo DN {D em mm}` or `{n} dias`, the word beside the figure is not the value's unit."""

    def __init__(self, trace: Json, composed: frozenset[str]) -> None:
        texts = [each["text"] for each in trace.get("spec", {}).values() if "{" in each["text"]]
        filled = (BRACES.sub(_ANY_FIGURE, retyped(text)) for text in texts)
        found = (each for text in filled for each in mentions(text, composed))
        self._beside = {"", *(each.unit for each in found if each.figure.endswith(_ANY_FIGURE))}
        symbols: dict[str, set[str]] = defaultdict(set)
        for name, unit in (each for text in texts for each in cited(text)):
            symbols[unit].add(name.rpartition(".")[2])
        values = [(id.rpartition(".")[2], value) for id, value in trace["values"].items()]
        self._cited = {
            unit: Vocabulary(value for symbol, value in values if symbol in own)
            for unit, own in symbols.items()
        }

    def gives(self, mention: Mention) -> bool:
        bare = Mention(mention.figure, "")
        return mention.unit in self._beside and any(
            own.has(bare, [unit] if unit else []) for unit, own in self._cited.items()
        )
