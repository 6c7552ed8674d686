"""Where each thing goes in the diagram of the system: in points, from the top left corner."""

from dataclasses import dataclass, field
from itertools import pairwise

from memorial.render.figures.lettering import ELLIPSIS
from memorial.render.figures.pictograms import Point, height_above
from memorial.render.figures.system_captions import (
    BRIEF,
    FACT_SIZE,
    LEADING,
    NAME_SIZE,
    NARROW,
    WIDE,
    Caption,
)
from memorial.render.figures.system_rows import RING, WIDTH, Piece, Post, Role, Rows, Tap
from memorial.sizing.appearance import Carriage, Pictogram
from memorial.sizing.outline import Outline

_MM = 72 / 25.4
#: The first leaves the ficha room for its tables; the second, a page for a heading and a caption.
_COMFORTABLE, _TALLEST = 120 * _MM, 195 * _MM
_BETWEEN_ROWS, _UNDER_LINE, _PICTOGRAM_FOOT, _STUB = 7, 4.5, 10, 25
_LETTERS_NOTE = "Letras iguais marcam o mesmo ponto."
_BRIEF_NOTE = "Os demais dados de cada unidade estão na ficha técnica."
_CUT_NOTE = "Nem todas as unidades cabem neste esquema."


@dataclass(frozen=True)
class Label:
    text: str
    at: Point  # the middle of its baseline
    size: float = FACT_SIZE
    is_bold: bool = False


@dataclass(frozen=True)
class Line:
    """The water goes from `start` to `end`."""

    start: Point
    end: Point
    carriage: Carriage | None = None
    arrow: Point | None = None


@dataclass
class Layout:
    height: float = 0
    left: float = 0  # of the canvas: a narrow system is centred
    pictograms: list[tuple[Pictogram, Point]] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    letters: list[tuple[str, Point]] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def lay_out(outline: Outline) -> Layout:
    """As open as the page allows: then packed, then with less said, and at last cut short."""
    spacious = _better_measure(outline, is_packed=False)
    packed = _better_measure(outline, is_packed=True)
    worth = 1.3 * packed.height
    if len(packed.letters) > len(spacious.letters):  # which are harder to follow than lines
        worth = max(worth, _COMFORTABLE)
    if spacious.height <= min(_TALLEST, worth):
        return spacious
    if packed.height <= _TALLEST:
        return packed
    rows = Rows(outline, BRIEF, is_packed=True)
    layout = _spread(rows, _BRIEF_NOTE)
    while layout.height > _TALLEST:
        rows.rows.pop()
        layout = _spread(rows, _CUT_NOTE, _BRIEF_NOTE)
    return layout


def _better_measure(outline: Outline, *, is_packed: bool) -> Layout:
    """Narrow captions may save a row or a letter, but are not worth a name that is cut."""

    def cost(layout: Layout) -> float:
        cuts = sum(label.text.endswith(ELLIPSIS) for label in layout.labels)
        return layout.height + 2 * LEADING * len(layout.letters) + 6 * LEADING * cuts

    layouts = (_spread(Rows(outline, each, is_packed=is_packed)) for each in (WIDE, NARROW))
    return min(layouts, key=cost)


def _spread(rows: Rows, *notes: str) -> Layout:
    pieces = [piece for row in rows.rows for piece in row]
    middle = (min(piece.left for piece in pieces) + max(piece.right for piece in pieces)) / 2
    layout, levels, y = Layout(left=middle - WIDTH / 2), [], 1.0
    for row in rows.rows:
        levels.append(y + max(_above(post) for piece in row for post in piece.posts))
        y = levels[-1] + max(_beneath(rows, piece) for piece in row) + _BETWEEN_ROWS
        for piece in row:
            _add_links(layout, rows, piece, levels[-1])
            for post in piece.posts:
                _add_post(layout, rows, post, levels)
    if notes := (*notes, _LETTERS_NOTE) if layout.letters else notes:
        layout.labels.append(Label(" ".join(notes), (middle, y + 4), 6.5))
        y += LEADING + 4
    layout.height = y - _BETWEEN_ROWS + 1
    return layout


def _above(post: Post) -> float:
    if post.role is not Role.STOP:
        return RING
    return height_above(post.tap.stop.pictogram) + 1 + post.caption.height


def _beneath(rows: Rows, piece: Piece) -> float:
    captions = (_UNDER_LINE + rows.caption(link.carriage).height for link in piece.links)
    stubs = (_STUB + RING for post in piece.posts if _stubs(rows, post))
    return max((_PICTOGRAM_FOOT, *captions, *stubs))


def _stubs(rows: Rows, post: Post) -> list[Tap]:
    """The taps whose letter hangs beneath a stop."""
    taps = (Tap(post.tap.stop, side) for side in (False, True) if post.role is Role.STOP)
    return [tap for tap in taps if tap in rows.letters and tap not in rows.row_ends]


def _add_links(layout: Layout, rows: Rows, piece: Piece, y: float) -> None:
    carriages = [*(link.carriage for link in piece.links), None]
    for (start, end), carriage in zip(pairwise(piece.posts), carriages, strict=False):
        left, right = start.x + start.half, end.x - end.half
        marks = [*(carriage.fittings if carriage else ()), None]
        xs = [left + (right - left) * (n + 1) / (len(marks) + 1) for n in range(len(marks))]
        layout.pictograms += [(mark, (x, y)) for mark, x in zip(marks, xs, strict=True) if mark]
        layout.lines.append(Line((start.x, y), (end.x, y), carriage, (xs[-1], y)))
        _add_caption(layout, rows.caption(carriage), (left + right) / 2, y + _UNDER_LINE)


def _add_post(layout: Layout, rows: Rows, post: Post, levels: list[float]) -> None:
    at = x, y = post.x, levels[-1]
    if post.role is Role.LETTER:
        layout.letters.append((rows.letters[post.tap], at))
    elif post.role is Role.BEND:
        ends = (x, levels[rows.places[post.tap.stop][0]]), at
        layout.lines.append(Line(*ends) if post.tap.is_outlet else Line(ends[1], ends[0]))
    else:
        layout.pictograms.append((post.tap.stop.pictogram, at))
        _add_caption(layout, post.caption, x, y - _above(post))
    for tap in _stubs(rows, post):
        x = rows.tap_x(tap)
        ends = (x, y), (x, y + _STUB)
        start, end = ends if tap.is_outlet else ends[::-1]
        layout.lines.append(Line(start, end, arrow=(x, y + 14.5)))
        layout.letters.append((rows.letters[tap], ends[1]))


def _add_caption(layout: Layout, caption: Caption, x: float, top: float) -> None:
    styles = [(NAME_SIZE, True)] * len(caption.names) + [(FACT_SIZE, False)] * len(caption.facts)
    for n, (text, style) in enumerate(zip((*caption.names, *caption.facts), styles, strict=True)):
        layout.labels.append(Label(text, (x, top + LEADING * (n + 0.8)), *style))
