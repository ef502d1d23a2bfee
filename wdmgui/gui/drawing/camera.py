"""Which part of the network's plane a view shows."""

from dataclasses import dataclass, replace

from wdmgui.gui.drawing.shapes import Point, Rect, clamp

_GRID = 20.0
_FINEST_GRID_PIXELS = 14
_LEAST_SCALE, _MOST_SCALE = 1e-8, 1e5


@dataclass(frozen=True)
class Camera:
    """The mapping between the network's plane and a view's pixels."""

    size: Point
    """The view's width and height in pixels."""
    centre: Point = 0j
    scale: float = 1.0

    @property
    def viewport(self) -> Rect:
        return Rect(0, 0, self.size.real, self.size.imag)

    @property
    def grid(self) -> float:
        """The step that nodes snap to, which doubles and halves to suit the zoom."""
        step = _GRID
        while step * self.scale < _FINEST_GRID_PIXELS:
            step *= 2
        while step * self.scale > 5 * _FINEST_GRID_PIXELS:
            step /= 2
        return step

    def to_screen(self, place: Point) -> Point:
        return (place - self.centre) * self.scale + self.size / 2

    def to_plane(self, point: Point) -> Point:
        return (point - self.size / 2) / self.scale + self.centre

    def rounded(self, place: Point, snap: bool) -> Point:
        """`place` on the grid, or else without digits that the eye cannot see."""
        if snap:
            step = self.grid
        elif self.scale <= 2:
            step = 1.0
        else:
            step = self.grid / 80
        return complex(round(place.real / step) * step, round(place.imag / step) * step)

    def panned(self, pixels: Point) -> "Camera":
        return replace(self, centre=self.centre - pixels / self.scale)

    def zoomed(self, factor: float, about: Point) -> "Camera":
        """What lies under the pixel `about` stays there."""
        scale = clamp(self.scale * factor, _LEAST_SCALE, _MOST_SCALE)
        return replace(self, centre=self.to_plane(about) - (about - self.size / 2) / scale, scale=scale)

    def fitted(self, places: list[Point], margin: Point) -> "Camera":
        bounds = Rect.bounding(*places or [0j])
        if not bounds.size:
            return Camera(self.size, bounds.centre)
        across = (self.size.real, margin.real, bounds.size.real)
        down = (self.size.imag, margin.imag, bounds.size.imag)
        scales = []
        for space, edge, extent in (across, down):
            if extent:
                room = max(space - 2 * edge, space / 2, 1)  # the margins take at most half of a small view
                scales.append(room / extent)
        scale = min(scales)
        closest = max(3.0, 300 / abs(bounds.size))  # two neighbours need not fill the screen
        return Camera(self.size, bounds.centre, clamp(min(scale, closest), _LEAST_SCALE, _MOST_SCALE))
