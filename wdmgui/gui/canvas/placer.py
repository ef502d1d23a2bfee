"""Finds room for labels: never on each other or on a node, and off the lines where that can be done."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from wdmgui.gui.canvas.shapes import Label, Line, Point, Rect, unit

_BUCKET = 64
_CELL = 8
_MOST_STEPS = 160
_SIDES = (1j, -1j, 1, -1, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j)


class Placer:
    def __init__(self, view: Rect) -> None:
        self.view = view
        self.labels: list[Label] = []
        self.leaders: list[Line] = []
        """Thin lines from labels to what they name."""
        self._taken: dict[tuple[int, int], list[Rect]] = defaultdict(list)
        self._inked: set[tuple[int, int]] = set()

    def block(self, rect: Rect) -> None:
        for bucket in _cells(rect, _BUCKET):
            self._taken[bucket].append(rect)

    def discourage(self, a: Point, b: Point) -> None:
        """A label lies on the line from `a` to `b` only for want of a better place."""
        steps = min(int(abs(b - a) / _CELL) + 1, _MOST_STEPS)
        start, step = a / _CELL, (b - a) / _CELL / steps
        points = (start + step * i for i in range(steps + 1))
        self._inked.update((int(point.real), int(point.imag)) for point in points)

    def place(self, label: Label, centres: Iterable[Point], off_lines: bool = False) -> bool:
        """Put `label` at the first free centre, or with `off_lines` at the clearest. False if none is free."""
        best, least = None, float("inf")
        left, top, right, bottom = self.view
        for centre in centres:
            rect = Rect.around(centre, label.size)
            if rect.left < left or rect.top < top or rect.right > right or rect.bottom > bottom or self._clashes(rect):
                continue
            cost = len(self._inked.intersection(_cells(rect, _CELL))) if off_lines else 0
            if cost < least:
                best, least = centre, cost
            if not cost:
                break
        if best is not None:
            label.centre = best
            self.block(label.rect.grown(1))
            self.labels.append(label)
        return best is not None

    def place_near(self, label: Label, point: Point, distance: float, rings: int = 1) -> bool:
        """Round `point`, at `distance` or, for each further ring, a line of text farther out."""
        return any(
            self.place(label, around(label, point, distance + ring * label.size.imag), off_lines=True)
            for ring in range(rings)
        )

    def _clashes(self, rect: Rect) -> bool:
        for bucket in _cells(rect, _BUCKET):
            for other in self._taken.get(bucket, ()):
                if rect.meets(other):
                    return True
        return False


def beside(label: Label, point: Point, direction: Point, distance: float) -> Point:
    """The centre at which `label` stays `distance` clear of a line through `point`, on the side of `direction`."""
    reach = (abs(direction.real) * label.size.real + abs(direction.imag) * label.size.imag) / 2
    return point + direction * (distance + reach)


def around(label: Label, point: Point, distance: float, outward: Point = 1j) -> Iterator[Point]:
    """Centres on all sides of `point`, those that lie `outward` first."""
    for side in sorted(_SIDES, key=lambda side: -(side.conjugate() * outward).real / abs(side) ** 1.5):
        yield point + unit(side) * distance + complex(side.real * label.size.real, side.imag * label.size.imag) / 2


def _cells(rect: Rect, size: int) -> list[tuple[int, int]]:
    rows = range(int(rect.top / size), int(rect.bottom / size) + 1)
    return [(x, y) for x in range(int(rect.left / size), int(rect.right / size) + 1) for y in rows]
