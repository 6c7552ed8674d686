"""The search for the reaches to enlarge, where the velocity rule leaves a node short of pressure.

For the node that lacks most, the reach of its path that gains most pressure for each metre of pipe
goes up one size, and so on until the node is served. Diameters never grow downstream, so only the
first reach of each size along the path can go up; of that size, it is the one that carries most.
One walk down the tree keeps the path in hand, so the work is linear in the reaches.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from memorial.sizing.networks.layout import Layout, Node, Reach


@dataclass
class Search:
    """A size is an index into the table of capacities. Nothing here reaches the trace."""

    layout: Layout
    least: Mapping[Reach, int]  # by the velocity rule
    largest: int
    loss: Callable[[Reach, int], float]
    allowed: Mapping[Node, float]  # the head that may be lost on the way to each node
    sizes: dict[Reach, int] = field(init=False)
    #: For each reach that was enlarged, the node that last asked for it.
    asked_by: dict[Reach, Node] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.sizes = dict(self.least)
        self._ceilings = self._find_ceilings()

    def slack(self, sizes: Mapping[Reach, int]) -> dict[Node, float]:
        """The pressure that each node has above its least."""
        lost = {self.layout.intake: 0.0}
        for reach in self.layout.reaches:
            lost[reach.downstream] = lost[reach.upstream] + self.loss(reach, sizes[reach])
        return {node: self.allowed[node] - head for node, head in lost.items()}

    def is_curable(self) -> bool:
        return min(self.slack(self._ceilings).values()) >= 0

    def enlarge(self) -> None:
        """Serve every node, the neediest branch first; then take back what proved needless."""
        slack = self.slack(self.sizes)
        worst = dict(slack)  # of a node and all beyond it
        for reach in reversed(self.layout.reaches):
            worst[reach.upstream] = min(worst[reach.upstream], worst[reach.downstream])

        def visits(node: Node) -> list[Node | Reach]:
            needs: dict[Node | Reach, float] = {node: slack[node]}
            needs |= {reach: worst[reach.downstream] for reach in self.layout.leaving[node]}
            return sorted((each for each in needs if needs[each] < 0), key=lambda e: -needs[e])

        free: list[Reach] = []  # the reaches of the path that are not pinned
        lost, path = 0.0, [(self.layout.intake, visits(self.layout.intake))]
        while path:
            node, waiting = path[-1]
            if not waiting:
                path.pop()
                if feeder := self.layout.feeder.get(node):
                    lost -= self.loss(feeder, self.sizes[feeder])
                    if not feeder.pinned:
                        free.pop()
            elif isinstance(step := waiting.pop(), Reach):
                lost += self.loss(step, self.sizes[step])
                path.append((step.downstream, visits(step.downstream)))
                if not step.pinned:
                    free.append(step)
            else:
                while lost > self.allowed[node] and (best := self._best(free)):
                    lost -= self._gain(best)
                    self.sizes[best] += 1
                    self.asked_by[best] = node
        self._take_back()

    def _best(self, free: list[Reach]) -> Reach | None:
        firsts, end = [], len(free)
        while end:
            size = self.sizes[free[end - 1]]
            end = bisect_left(free, -size, hi=end, key=lambda reach: -self.sizes[reach])
            if size < self._ceilings[free[end]]:
                firsts.append(free[end])
        return max(firsts, key=lambda reach: self._gain(reach) / reach.length.value, default=None)

    def _gain(self, reach: Reach) -> float:
        return self.loss(reach, self.sizes[reach]) - self.loss(reach, self.sizes[reach] + 1)

    def _take_back(self) -> None:
        """From the ends inwards, undo each step that the nodes beyond it can do without."""
        slack = self.slack(self.sizes)  # becomes that of a node and all beyond it
        widest = dict.fromkeys(self.layout.nodes, 0)
        for reach in reversed(self.layout.reaches):
            end = reach.downstream
            while self.sizes[reach] > max(self.least[reach], widest[end]):
                self.sizes[reach] -= 1
                if (cost := self._gain(reach)) > slack[end]:
                    self.sizes[reach] += 1
                    break
                slack[end] -= cost
            if self.sizes[reach] == self.least[reach]:
                self.asked_by.pop(reach, None)
            slack[reach.upstream] = min(slack[reach.upstream], slack[end])
            widest[reach.upstream] = max(widest[reach.upstream], widest[end], self.sizes[reach])

    def _find_ceilings(self) -> dict[Reach, int]:
        """No reach is enlarged past a pinned one upstream of it."""
        above, ceilings = {self.layout.intake: self.largest}, {}
        for reach in self.layout.reaches:
            least, ceiling = self.least[reach], above[reach.upstream]
            ceilings[reach] = least if reach.pinned else max(least, ceiling)
            above[reach.downstream] = min(ceiling, ceilings[reach])
        return ceilings
