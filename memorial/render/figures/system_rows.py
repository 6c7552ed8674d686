"""The stops of a system, set in rows that are read from left to right. All is in points.

The longest way of the water comes first, and each branch takes a row beneath. A branch is joined
to its stop by an upright line where nothing is in the way, and otherwise by a letter that both
bear; so no two lines cross, whatever the system.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cache
from itertools import accumulate, count, product
from string import ascii_uppercase
from typing import NamedTuple

from memorial.render.figures.canvas import PORTRAIT_WIDTH
from memorial.render.figures.system_captions import Caption, Measure, caption_of
from memorial.sizing.appearance import Stop
from memorial.sizing.outline import Outline, Passage

WIDTH, _EDGE = PORTRAIT_WIDTH * 72, 3
#: Half the width of a pictogram, and of a letter's ring.
HALF, RING = 13.0, 5.5
_GAP, _PAD, _SHORTEST, _BETWEEN_PIECES = 8, 5, 16, 18
_MOST_STRETCHED = 1.8


class Tap(NamedTuple):
    """Where branches leave a stop, or enter it."""

    stop: Stop
    is_outlet: bool


class Role(Enum):
    STOP = auto()
    BEND = auto()  # the foot of an upright line
    LETTER = auto()


@dataclass(frozen=True)
class Post:
    """What stands at the end of a link. Unless it is the stop itself, it leads to its `tap`."""

    role: Role
    tap: Tap
    caption: Caption = field(default_factory=Caption)
    x: float = 0

    @property
    def half(self) -> float:
        return {Role.STOP: HALF, Role.BEND: 0, Role.LETTER: RING}[self.role]

    @property
    def reach(self) -> float:
        return max(self.half, self.caption.width / 2)


@dataclass(frozen=True)
class Piece:
    """Posts with a link between each two. One more post than that is the letter it goes on at."""

    posts: Sequence[Post]
    links: Sequence[Passage]

    @property
    def left(self) -> float:
        return self.posts[0].x - self.posts[0].reach

    @property
    def right(self) -> float:
        return self.posts[-1].x + self.posts[-1].reach


class Rows:
    """`is_packed` sets pieces side by side and joins them all by letters, to save height."""

    def __init__(self, outline: Outline, measure: Measure, *, is_packed: bool) -> None:
        self._is_packed = is_packed
        self.caption = cache(lambda part: caption_of(part, measure))
        self.rows: list[list[Piece]] = []
        self.places: dict[Stop, tuple[int, float]] = {}  # the row, and where in it
        self.letters: dict[Tap, str] = {}
        self.row_ends: set[Tap] = set()  # those whose letter is in line with the row
        self._alphabet = ("".join(e) for n in count(1) for e in product(ascii_uppercase, repeat=n))
        self._links: dict[Tap, list[Passage]] = defaultdict(list)
        for link in outline.links:
            self._links[Tap(link.start, True)].append(link)
            self._links[Tap(link.end, False)].append(link)
        self._waiting = set(outline.links)
        self._way: Callable[[Passage, bool], float] = cache(self._longest_way)
        for stop in outline.stops:
            while stop not in self.places:
                self._begin(stop)

    def tap_x(self, tap: Tap) -> float:
        """Water that enters a stop and water that leaves it never share an upright line."""
        has_both = all(len(self._links[Tap(tap.stop, side)]) > 1 for side in (True, False))
        return self.places[tap.stop][1] + has_both * (RING + 1) * (1 if tap.is_outlet else -1)

    def _begin(self, stop: Stop) -> None:
        onward = self._walk(Tap(stop, True))
        end = onward[-1].end if onward else stop
        if links := self._walk(Tap(end, False)):
            self._lay(links)
        else:
            self._place([self._standing(stop)], [])

    def _longest_way(self, link: Passage, downstream: bool) -> float:
        beyond = self._links[Tap(link.end if downstream else link.start, downstream)]
        own = self._pitch(self._standing(link.start), link, self._standing(link.end))
        return own + max((self._way(each, downstream) for each in beyond), default=0)

    def _walk(self, tap: Tap) -> list[Passage]:
        """The longest way from there that is not yet drawn, in the order that the water flows."""
        links, downstream = [], tap.is_outlet
        while free := [link for link in self._links[tap] if link in self._waiting]:
            links.append(link := max(free, key=lambda each: self._way(each, downstream)))
            tap = Tap(link.end if downstream else link.start, downstream)
            if tap.stop in self.places:
                break
        return links if downstream else links[::-1]

    def _lay(self, links: Sequence[Passage]) -> None:
        """As many as fit in a row, and then all that branches from them."""
        posts, links = next(self._arrangements(links))
        self._waiting.difference_update(links)
        self._place(posts, links)
        stops = [post.tap.stop for post in posts if post.role is Role.STOP]
        # In this order, no branch lies across the upright line of a later one on its side.
        taps = [*(Tap(stop, False) for stop in stops), *(Tap(stop, True) for stop in stops[::-1])]
        for tap in sorted(taps, key=lambda tap: tap in self.row_ends):
            while branch := self._walk(tap):
                self._lay(branch)

    def _arrangements(
        self, links: Sequence[Passage]
    ) -> Iterator[tuple[list[Post], Sequence[Passage]]]:
        """Those that fit, the best first."""
        heads = self._ends(Tap(links[0].start, True))
        middle = [self._standing(link.start) for link in links[1:]]
        for head, tail in product(heads, self._ends(Tap(links[-1].end, False))):
            left, right = self._bounds(head, tail)
            if sum(self._pitches([head, *middle, tail], links)) <= right - left + 1e-6:
                yield [head, *middle, tail], links
        for kept in range(len(middle), 0, -1):
            posts = [heads[-1], *middle[:kept], Post(Role.LETTER, Tap(links[kept].start, True))]
            left, right = self._bounds(posts[0], posts[-1])
            if sum(self._pitches(posts, links[:kept])) <= right - left:
                yield posts, links[:kept]

    def _standing(self, stop: Stop) -> Post:
        return Post(Role.STOP, Tap(stop, True), self.caption(stop))

    def _ends(self, tap: Tap) -> list[Post]:
        if tap.stop not in self.places:
            return [self._standing(tap.stop)]
        letter = Post(Role.LETTER, tap)
        if self._is_packed or tap in self.row_ends or self._is_obstructed(tap):
            return [letter]
        return [Post(Role.BEND, tap, x=self.tap_x(tap)), letter]

    def _is_obstructed(self, tap: Tap) -> bool:
        x = self.tap_x(tap)
        return any(
            piece.left - _GAP < x < piece.right + _GAP
            and not any(post.role is Role.BEND and post.tap == tap for post in piece.posts)
            for row in self.rows[self.places[tap.stop][0] + 1 :]
            for piece in row
        )

    def _bounds(self, head: Post, tail: Post) -> tuple[float, float]:
        return (
            head.x if head.role is Role.BEND else _EDGE + head.reach,
            tail.x if tail.role is Role.BEND else WIDTH - _EDGE - tail.reach,
        )

    def _pitch(self, start: Post, link: Passage | None, end: Post) -> float:
        """Stops are captioned above the line and conduits beneath, so the two may overlap."""
        between = max(_SHORTEST, self.caption(link and link.carriage).width + 2 * _PAD)
        return max(start.reach + _GAP + end.reach, start.half + between + end.half)

    def _pitches(self, posts: Sequence[Post], links: Sequence[Passage]) -> list[float]:
        return list(map(self._pitch, posts, [*links, None], posts[1:]))

    def _place(self, posts: Sequence[Post], links: Sequence[Passage]) -> None:
        pitches, (left, right) = self._pitches(posts, links), self._bounds(posts[0], posts[-1])
        beside = self.rows[-1][-1].right + _BETWEEN_PIECES + posts[0].reach if self.rows else WIDTH
        if self._is_packed and beside + sum(pitches) <= right:
            left = beside
        else:
            self.rows.append([])
        if pitches and not self._is_packed:
            left, pitches = self._stretched(posts, pitches, left, right)
        xs = accumulate(pitches, initial=left)
        posts = [replace(post, x=x) for post, x in zip(posts, xs, strict=True)]
        self.rows[-1].append(Piece(posts, links))
        for post in posts:
            if post.role is Role.STOP:
                self.places[post.tap.stop] = len(self.rows) - 1, post.x
            elif post.role is Role.LETTER and post.tap not in self.letters:
                self.letters[post.tap] = next(self._alphabet)
        if len(posts) > len(links) + 1:
            self.row_ends.add(posts[-1].tap)

    def _stretched(
        self, posts: Sequence[Post], pitches: list[float], left: float, right: float
    ) -> tuple[float, list[float]]:
        """A branch ends under the end of the row above, if it can."""
        natural, leaves, enters = sum(pitches), *(posts[at].role is Role.BEND for at in (0, -1))
        length = right - left
        if leaves and not enters:
            above = self.rows[self.places[posts[0].tap.stop][0]][-1].posts[-1].x
            length = min(length, max(natural, above - left))
        elif not (leaves and enters):
            length = min(length, natural * _MOST_STRETCHED + 40)
        return right - length if enters else left, [pitch * length / natural for pitch in pitches]
