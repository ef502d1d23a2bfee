"""The Delaunay triangulation, by Bowyer and Watson's method and in whole numbers, so that no rounding can spoil it."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

Triangle = tuple[int, ...]
WholePoint = tuple[int, int]


class _Circle(NamedTuple):
    """The circle through a triangle's corners: weight·(x² + y²) − x_factor·x − y_factor·y + constant = 0."""

    weight: int
    x_factor: int
    y_factor: int
    constant: int


def delaunay_triangles(points: Sequence[WholePoint]) -> list[Triangle]:
    """Each triangle as the ascending indexes of its corners. The points must differ. Time grows with their count²."""
    count = len(points)
    # It starts from a triangle so large that its corners bend no edge of the points' convex hull.
    far = 1000 * (1 + max(abs(x) + abs(y) for x, y in points)) ** 4
    corners = [*points, (-far, -far), (far, -far), (0, far)]
    outer: Triangle = (count, count + 1, count + 2)
    circles = {outer: _circle_through(*corners[count:])}
    for index, point in enumerate(points):
        sides: Counter[tuple[int, int]] = Counter()
        for triangle in _around(point, circles):
            del circles[triangle]
            sides.update(combinations(triangle, 2))
        for (a, b), uses in sides.items():
            if uses == 1:  # on the rim of the hole that was just made
                circles[tuple(sorted((a, b, index)))] = _circle_through(corners[a], corners[b], point)
    return sorted(triangle for triangle in circles if max(triangle) < count)


def _around(point: WholePoint, circles: dict[Triangle, _Circle]) -> list[Triangle]:
    """The triangles whose circles have the point inside."""
    x, y = point
    square = x * x + y * y
    found = []
    for triangle, (weight, x_factor, y_factor, constant) in circles.items():
        if weight * square - x_factor * x - y_factor * y + constant < 0:
            found.append(triangle)
    return found


def _circle_through(a: WholePoint, b: WholePoint, c: WholePoint) -> _Circle:
    """Its weight is positive, so the equation's left side is negative inside the circle."""
    xs = [x for x, _ in (a, b, c)]
    ys = [y for _, y in (a, b, c)]
    squares = [x * x + y * y for x, y in (a, b, c)]
    weight = _determinant(xs, ys)
    if weight < 0:
        return _circle_through(a, c, b)
    x_factor = _determinant(squares, ys)
    y_factor = _determinant(xs, squares)
    constant = x_factor * xs[0] + y_factor * ys[0] - weight * squares[0]
    return _Circle(weight, x_factor, y_factor, constant)


def _determinant(first: Sequence[int], second: Sequence[int]) -> int:
    """Of the 3 × 3 matrix with these two columns and a column of ones."""
    return (first[1] - first[0]) * (second[2] - second[0]) - (first[2] - first[0]) * (second[1] - second[0])
