"""The values that the engineer's sentences cite between braces, whatever words stand by them."""

from collections import defaultdict

from memorial.render.json.trace import Json
from memorial.verify.measures import cited
from memorial.verify.vocabulary import Mention, Vocabulary


class Prose:
    """In `tubo DN {D em mm}` or `{n} dias`, the word beside the figure is not the value's unit."""

    def __init__(self, trace: Json) -> None:
        self._ends: dict[str, set[str]] = defaultdict(set)
        for entry in trace.get("spec", {}).values():
            for name, unit in cited(entry["text"]):
                self._ends[unit].add(name.rpartition(".")[2])
        values = [(id.rpartition(".")[2], value) for id, value in trace["values"].items()]
        self._cited = {
            unit: Vocabulary(value for end, value in values if end in ends)
            for unit, ends in self._ends.items()
        }

    def gives(self, mention: Mention) -> bool:
        bare = Mention(mention.figure, "")
        return any(own.has(bare, filter(None, [unit])) for unit, own in self._cited.items())
