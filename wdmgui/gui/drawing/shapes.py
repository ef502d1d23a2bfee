"""What a picture is made of: plain values in pixels, which the painter draws and tests can read.

A point is a complex number, y downward; multiplying a direction by 1j turns it to the traveller's right.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Generic, Literal, NamedTuple, Self, TypeVar

if TYPE_CHECKING:  # a TypeVar takes a default only from Python 3.13
    import typing_extensions

    About = typing_extensions.TypeVar("About", covariant=True, default=object)
else:
    About = TypeVar("About")

Point = complex
_NetworkKind = Literal["node", "name", "link", "bridge", "island", "starved", "risk group", "mark", "selected"]
_PathKind = Literal["lane", "joint", "end", "channel", "tag", "arrow", "demand", "cell"]
_BandKind = Literal["band", "stripe", "count", "ribbon"]
_MarkKind = Literal["amount", "relay", "bottleneck", "cut", "contention", "shared", "plane", "violation", "usable"]
_NodeKind = Literal["switch", "cross-connect", "port", "reserved", "bank", "fixed", "tunable", "groomed"]
Kind = (
    _NetworkKind | _PathKind | _BandKind | _NodeKind | _MarkKind | Literal["", "chip", "key", "button", "note", "bar"]
)


class Rect(NamedTuple):
    """An upright rectangle."""

    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: Point, size: Point) -> "Rect":
        x = centre.real
        y = centre.imag
        half_width = size.real / 2
        half_height = size.imag / 2
        return cls(x - half_width, y - half_height, x + half_width, y + half_height)

    @classmethod
    def bounding(cls, *points: Point) -> "Rect":
        xs = [point.real for point in points]
        ys = [point.imag for point in points]
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def centre(self) -> Point:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    @property
    def size(self) -> Point:
        return complex(self.right - self.left, self.bottom - self.top)

    def grown(self, by: float) -> "Rect":
        return Rect(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def holds(self, point: Point) -> bool:
        return self.left <= point.real <= self.right and self.top <= point.imag <= self.bottom

    def meets(self, other: "Rect") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    def part_inside(self, a: Point, b: Point) -> tuple[Point, Point] | None:
        """The part of the segment from `a` to `b` that lies inside."""
        span = b - a
        across = (a.real, span.real, self.left, self.right)
        down = (a.imag, span.imag, self.top, self.bottom)
        # The part runs from `first` to `last`, as fractions of the segment. Each pair of edges narrows it.
        first = 0.0
        last = 1.0
        for start, extent, low, high in (across, down):
            divisor = extent or 1e-12
            enters, leaves = sorted(((low - start) / divisor, (high - start) / divisor))
            first = max(first, enters)
            last = min(last, leaves)
        if first > last:
            return None
        return a + span * first, a + span * last

    def clamped(self, centre: Point, size: Point) -> Point:
        """The nearest centre at which something of `size` lies inside."""
        x = min(max(centre.real, self.left + size.real / 2), self.right - size.real / 2)
        y = min(max(centre.imag, self.top + size.imag / 2), self.bottom - size.imag / 2)
        return complex(x, y)


@dataclass(slots=True, kw_only=True)
class Shape(Generic[About]):
    """Anything painted. A `Line[Lane]` is a line that is about a lane."""

    kind: Kind = ""
    about: About = None  # type: ignore[assignment]
    """The thing of that kind which it stands for, such as a node's id or a lane."""
    opacity: float = 1.0
    appears: tuple[float, float] | None = None
    """When it starts and finishes appearing, as fractions of the animation that follows a cut."""


@dataclass(slots=True)
class Line(Shape[About]):
    """Straight with two points; with three or four, a Bézier curve."""

    points: tuple[Point, ...]
    colour: str
    width: float
    dash: float = 0.0
    """The length of a dash; 0 is solid."""
    rounded: bool = False

    @property
    def span(self) -> Point:
        """The vector from its start to its end."""
        return self.points[-1] - self.points[0]

    def at(self, t: float) -> Point:
        points = self.points
        while len(points) > 1:
            points = tuple(a + (b - a) * t for a, b in pairwise(points))
        return points[0]

    def halves(self) -> tuple[tuple[Point, ...], tuple[Point, ...]]:
        """The points of its first half and of its second."""
        # De Casteljau's construction: each row holds the midpoints of the row before.
        rows = [self.points]
        while len(rows[-1]) > 1:
            rows.append(tuple((a + b) / 2 for a, b in pairwise(rows[-1])))
        first_half = tuple(row[0] for row in rows)
        second_half = tuple(row[-1] for row in reversed(rows))
        return first_half, second_half

    def distance_to(self, point: Point) -> float:
        corners = self.points if len(self.points) == 2 else [self.at(step / 12) for step in range(13)]
        return min(distance_to_segment(point, a, b) for a, b in pairwise(corners))


@dataclass(slots=True)
class Arrowhead(Shape[About]):
    """A filled triangle that points in `direction`."""

    tip: Point
    direction: Point
    colour: str
    length: float
    width: float


@dataclass(slots=True)
class Polygon(Shape[About]):
    """A convex figure, filled and outlined."""

    corners: tuple[Point, ...]
    fill: str
    outline: str


@dataclass(slots=True)
class Disc(Shape[About]):
    """A circle, filled or outlined or both."""

    centre: Point
    radius: float
    fill: str | None
    outline: str | None = None
    width: float = 1.0
    dash: float = 0.0


@dataclass(slots=True)
class Label(Shape[About]):
    """Plain text in the middle of a box, which may be filled and outlined. Without text it is only the box."""

    text: str
    size: Point
    font_size: int = 0
    colour: str = ""
    fill: str | None = None
    outline: str | None = None
    bold: bool = False
    centre: Point = 0j
    turned: Point = 1
    """The direction of the box's width."""
    corner: float = 8.0
    """The largest radius of its corners."""
    spoken: str = ""
    """What a screen reader calls it, where that is not its text."""

    @property
    def rect(self) -> Rect:
        return Rect.around(self.centre, self.size)

    def starting_at(self, left: Point) -> Self:
        """Move it so that the middle of its left edge is at `left`."""
        self.centre = left + self.turned * self.size.real / 2
        return self


def unit(vector: Point) -> Point:
    return vector / abs(vector) if vector else 1


def clamp(value: float, least: float, most: float) -> float:
    return max(least, min(value, most))


def distance_to_segment(point: Point, a: Point, b: Point) -> float:
    if a == b:
        return abs(point - a)
    # The real part of this quotient is how far along the segment the point lies, as a fraction of it.
    along = clamp(((point - a) / (b - a)).real, 0, 1)
    return abs(point - a - (b - a) * along)
