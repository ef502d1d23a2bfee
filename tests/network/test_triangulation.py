import random

import pytest
from scipy.spatial import Delaunay

from wdmgui.network.geometry.triangulation import delaunay_triangles


@pytest.mark.parametrize("count", [3, 4, 10, 80])
def test_the_triangles_are_those_that_scipy_finds(count):
    chance = random.Random(count)
    points = [(chance.randrange(30_000), chance.randrange(20_000)) for _ in range(count)]
    expected = sorted(tuple(sorted(corners)) for corners in Delaunay(points).simplices.tolist())
    assert delaunay_triangles(points) == expected


def test_a_grid_with_its_points_in_lines_and_on_circles_is_covered_once():
    points = [(x, y) for x in range(4) for y in range(3)]
    assert len(delaunay_triangles(points)) == 2 * 3 * 2
