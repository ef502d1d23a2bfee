"""The map behind a network: which part of the world the canvas shows, and where each place is on it."""

import math
from dataclasses import dataclass
from functools import cached_property

from wdmgui.network import checks
from wdmgui.network.checks import InputError

Point = tuple[float, float]

_WIDTH = 1000.0
_HEIGHT = 700.0
_LEAST_DEGREES = 0.01
_MARGIN_DEGREES = 2


@dataclass(frozen=True)
class WorldMap:
    """A region in degrees, whose north-west corner is the canvas's origin. The map goes on beyond the region.

    The projection is equirectangular, and true to scale at the region's middle latitude.
    """

    west: float
    south: float
    east: float
    north: float
    route_factor: float = 1.3
    """How much longer than the great circle a cable is taken to be."""

    def __post_init__(self) -> None:
        checks.settle(
            self,
            west=checks.number(self.west, "west", -360, 360),
            south=checks.number(self.south, "south", -90, 90),
            east=checks.number(self.east, "east", -360, 720),
            north=checks.number(self.north, "north", -90, 90),
            route_factor=checks.number(self.route_factor, "the route factor", 1, 10),
        )
        if self.west > self.east or self.south > self.north:
            raise InputError("west must not be above east, nor south above north")

    @cached_property
    def units_per_degree(self) -> Point:
        """On the canvas, along a degree of longitude and along one of latitude."""
        squeeze = max(0.1, math.cos(math.radians((self.south + self.north) / 2)))
        width = max(self.east - self.west, _LEAST_DEGREES) * squeeze
        height = max(self.north - self.south, _LEAST_DEGREES)
        scale = min(_WIDTH / width, _HEIGHT / height)
        return scale * squeeze, scale

    @property
    def corners(self) -> tuple[Point, Point]:
        """Those of the region, on the canvas."""
        across, down = self.units_per_degree
        return (0, 0), ((self.east - self.west) * across, (self.north - self.south) * down)

    def to_canvas(self, lon: float, lat: float) -> Point:
        across, down = self.units_per_degree
        return round((self._nearest(lon) - self.west) * across, 1), round((self.north - lat) * down, 1)

    def to_earth(self, x: float, y: float) -> Point:
        """The longitude and the latitude, to about ten metres."""
        across, down = self.units_per_degree
        lon = (self.west + x / across + 180) % 360 - 180
        lat = max(-90.0, min(self.north - y / down, 90.0))
        return round(lon, 4), round(lat, 4)

    def frames(self, lon: float, lat: float) -> bool:
        """Whether a place is in the region, or close to it."""
        east_of_it = self._nearest(lon) - self.east
        west_of_it = self.west - self._nearest(lon)
        return max(east_of_it, west_of_it, lat - self.north, self.south - lat) <= _MARGIN_DEGREES

    def _nearest(self, lon: float) -> float:
        """The same meridian, named so that it is at most 180° from the region's middle."""
        middle = (self.west + self.east) / 2
        return lon + 360 * round((middle - lon) / 360)
