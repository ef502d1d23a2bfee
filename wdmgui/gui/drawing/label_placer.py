"""Finds room for labels: never on each other or on a node, and off the lines where that can be done."""

import cmath
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import islice, product

import numpy as np

from wdmgui.gui.drawing.shapes import Label, Line, Point, Rect, unit

_BUCKET = 64
_CELL = 6
_MOST_STEPS = 300
_RINGS = 7
_SIDES = (1j, -1j, 1, -1, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j)


class LabelPlacer:
    """Places labels one at a time, so the first get the best places."""

    def __init__(self, viewport: Rect) -> None:
        self.viewport = viewport
        self.labels: list[Label] = []
        self.leaders: list[Line] = []
        """Thin lines from labels to what they name."""
        self._taken: dict[tuple[int, int], list[Rect]] = defaultdict(list)
        self._lines: list[tuple[Point, Point]] = []
        self._ink: np.ndarray | None = None

    def block(self, rect: Rect) -> None:
        for bucket in _buckets(rect):
            self._taken[bucket].append(rect)

    def discourage(self, a: Point, b: Point) -> None:
        """Keep labels off the line from `a` to `b`, unless there is no other place."""
        self._lines.append((a, b))
        self._ink = None

    def place(self, label: Label, centres: Iterable[Point], off_lines: bool = False) -> bool:
        """Put `label` at the first free centre, or with `off_lines` at the clearest. False if none is free."""
        candidates = self._clearest_first(label, centres) if off_lines else self._in_view(label, centres)
        for centre in candidates:
            rect = Rect.around(centre, label.size)
            if self._is_free(rect):
                label.centre = centre
                self.block(rect.grown(1))
                self.labels.append(label)
                return True
        return False

    def clear_of_lines(self, label: Label, centres: Iterable[Point]) -> Iterator[Point]:
        return (centre for ink, centre in self._inked(label, centres) if ink <= 1)

    def place_near(self, label: Label, point: Point, distance: float, rings: int = 1) -> bool:
        """Round `point`, at `distance` or, for each further ring, a line of text farther out."""
        return any(
            self.place(label, around(label, point, distance + ring * label.size.imag), off_lines=True)
            for ring in range(rings)
        )

    def call_out(self, label: Label, point: Point, clear: float, colour: str) -> None:
        """As near to `point` as there is room, with a leader that stops `clear` short of it."""
        anchors = {}
        for ring in range(_RINGS):
            distance = 1.5 * clear + 4 + ring * label.size.imag
            for centre in around(label, point, distance):
                anchors[centre] = point + unit(centre - point) * clear
        near = dict(islice(anchors.items(), 3 * len(_SIDES)))
        if self.lead(label, near, colour, clear_of_lines=True) or self.lead(label, near, colour):
            return
        if self.place(label, anchors):
            self._add_leader(label, anchors[label.centre], colour)

    def lead(self, label: Label, anchors: Mapping[Point, Point], colour: str, clear_of_lines: bool = False) -> bool:
        """Put `label` at one of the centres, with a leader from that centre's anchor that runs under no other label."""
        ordered = self.clear_of_lines(label, anchors) if clear_of_lines else self._clearest_first(label, anchors)
        taken = [other.rect for other in self.labels]

        def leader_is_clear(centre: Point) -> bool:
            return not any(rect.part_inside(anchors[centre], centre) for rect in taken)

        centres = (centre for centre in ordered if leader_is_clear(centre))
        if not self.place(label, centres):
            return False
        self._add_leader(label, anchors[label.centre], colour)
        return True

    def _add_leader(self, label: Label, anchor: Point, colour: str) -> None:
        leader = Line((anchor, label.centre), colour, 1.2, appears=label.appears)
        self.leaders.append(leader)
        steps = int(abs(leader.span) / _CELL / 2) + 1
        for step in range(steps):
            self.block(Rect.around(anchor + leader.span * step / steps, 4 + 4j))

    def _is_free(self, rect: Rect) -> bool:
        for bucket in _buckets(rect):
            for other in self._taken.get(bucket, ()):
                if rect.meets(other):
                    return False
        return True

    def _in_view(self, label: Label, centres: Iterable[Point]) -> Iterator[Point]:
        """The centres at which the whole label is in the viewport."""
        left = label.size.real / 2
        top = label.size.imag / 2
        right = self.viewport.right - left
        bottom = self.viewport.bottom - top
        return (at for at in centres if left <= at.real <= right and top <= at.imag <= bottom)

    def _inked(self, label: Label, centres: Iterable[Point]) -> Iterator[tuple[int, Point]]:
        """Each centre in view, after the number of cells under the label there that a line crosses."""
        if self._ink is None:
            self._ink = _summed_ink(self._lines, self.viewport)
        before = self._ink.item
        x = label.size.real / 2
        y = label.size.imag / 2
        for at in self._in_view(label, centres):
            left = int((at.real - x) / _CELL)
            right = int((at.real + x) / _CELL) + 1
            top = int((at.imag - y) / _CELL)
            bottom = int((at.imag + y) / _CELL) + 1
            yield before(right, bottom) - before(left, bottom) - before(right, top) + before(left, top), at

    def _clearest_first(self, label: Label, centres: Iterable[Point]) -> Iterator[Point]:
        crossed = []
        for ink, centre in self._inked(label, centres):
            if ink:
                crossed.append((ink, centre))
            else:
                yield centre
        yield from (centre for _, centre in sorted(crossed, key=lambda pair: pair[0]))


def beside(label: Label, point: Point, direction: Point, distance: float) -> Point:
    """The centre at which `label` stays `distance` clear of a line through `point`, on the side of `direction`."""
    reach = (abs(direction.real) * label.size.real + abs(direction.imag) * label.size.imag) / 2
    return point + direction * (distance + reach)


def alongside(label: Label, a: Point, b: Point, distance: float) -> Iterator[Point]:
    """Centres on both sides of the line from `a` to `b`, from its middle outwards."""
    for t, side in product((0.5, 0.35, 0.65), (1j, -1j)):
        yield beside(label, a + (b - a) * t, unit(b - a) * side, distance)


def around(label: Label, point: Point, distance: float, outward: Point = 1j) -> Iterator[Point]:
    """Centres on all sides of `point`, those that lie `outward` first."""
    x, y = label.size.real / 2, label.size.imag / 2
    for side, way in _sides_facing(round(cmath.phase(outward) * 3)):
        yield point + way * distance + complex(side.real * x, side.imag * y)


@cache
def _sides_facing(thirds_of_a_radian: int) -> list[tuple[Point, Point]]:
    outward = cmath.rect(1, thirds_of_a_radian / 3)
    return [(side, unit(side)) for side in sorted(_SIDES, key=lambda side: -(outward / side).real * abs(side) ** 0.5)]


def _buckets(rect: Rect) -> Iterable[tuple[int, int]]:
    left, top, right, bottom = (int(edge / _BUCKET) for edge in rect)
    return product(range(left, right + 1), range(top, bottom + 1))


def _summed_ink(lines: list[tuple[Point, Point]], viewport: Rect) -> np.ndarray:
    """At [x, y], how many cells left of x and above y a line crosses; so any box's count takes four look-ups."""
    ink = np.zeros((int(viewport.right / _CELL) + 2, int(viewport.bottom / _CELL) + 2), np.int32)
    if lines:
        starts, ends = (np.array(lines) / _CELL).T
        steps = np.minimum(np.abs(ends - starts), _MOST_STEPS).astype(int) + 2
        owner = np.repeat(np.arange(len(lines)), steps)
        along = (np.arange(len(owner)) - (steps.cumsum() - steps)[owner]) / (steps[owner] - 1)
        points = starts[owner] + (ends - starts)[owner] * along + (1 + 1j)
        x, y = points.real, points.imag
        seen = (x >= 1) & (x < ink.shape[0]) & (y >= 1) & (y < ink.shape[1])
        ink[x[seen].astype(int), y[seen].astype(int)] = 1
    return ink.cumsum(0).cumsum(1)
