"""A main's anchor blocks, taken together."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from memorial.sizing.mains.anchors import Anchor


@dataclass(frozen=True)
class AnchorSchedule:
    anchors: tuple[Anchor, ...]
    has_test_pressure: bool

    @property
    def has_computed_pressures(self) -> bool:
        return any(each.pressure.applied for each in self.anchors)

    @property
    def has_surge(self) -> bool:
        return any(each.surged for each in self.anchors)

    @property
    def raises_pressures(self) -> bool:
        """Whether a design pressure may be above the local one."""
        return self.has_computed_pressures and (self.has_test_pressure or self.has_surge)

    @property
    def has_bearing_blocks(self) -> bool:
        return not all(each.block.volume for each in self.anchors)

    @property
    def has_weight_blocks(self) -> bool:
        return any(each.block.volume for each in self.anchors)

    @property
    def has_counts(self) -> bool:
        return any(each.count for each in self.anchors)

    @property
    def worked_thrusts(self) -> list[Anchor]:
        return self._first_of_each(lambda anchor: anchor.piece.shape)

    @property
    def worked_blocks(self) -> list[Anchor]:
        return self._first_of_each(lambda anchor: anchor.is_weight)

    def _first_of_each(self, kind: Callable[[Anchor], Hashable]) -> list[Anchor]:
        firsts: dict[Hashable, Anchor] = {}
        for anchor in self.anchors:
            firsts.setdefault(kind(anchor), anchor)
        return list(firsts.values())
