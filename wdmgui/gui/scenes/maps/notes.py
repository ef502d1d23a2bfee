"""Text notes on the physical map. A note's corner moves with the map, and its type keeps its size."""

from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.screen_geometry import fitted
from wdmgui.gui.drawing.shapes import Label, Point
from wdmgui.gui.drawing.style import NORMAL, CanvasStyle
from wdmgui.network.model import Network

_WIDTH = 220
_PADDING = 10 + 8j
_PAPER = "#ffd84d"
_FITTING_ROUNDS = 4


def note_labels(network: Network, camera: Camera, style: CanvasStyle, selected: int | None = None) -> list[Label]:
    """Each is about its place in `network.notes`."""
    labels = []
    for index, note in enumerate(network.notes):
        lines = []
        for paragraph in note.text.split("\n"):
            lines += style.wrapped(paragraph, NORMAL, _WIDTH * style.scale) or [""]  # an empty line stays
        label = style.text("\n".join(lines), kind="note", about=index)
        label.size += _PADDING * style.scale
        label.fill = style.tint(_PAPER, 0.22)
        label.corner = 3
        label.outline = style.theme.accent if index == selected else style.tint(_PAPER, 0.7)
        label.centre = camera.to_screen(complex(note.x, note.y)) + label.size / 2
        labels.append(label)
    return labels


def fitted_with_notes(camera: Camera, network: Network, style: CanvasStyle, also: tuple[Point, ...] = ()) -> Camera:
    """How much of the map a note covers depends on the zoom, so the fit is repeated."""
    camera = fitted(camera, network, style, also)
    if not network.notes:
        return camera
    for _ in range(_FITTING_ROUNDS):
        corners = []
        for label in note_labels(network, camera, style):
            corners.append(camera.to_plane(label.centre + label.size / 2))
            corners.append(camera.to_plane(label.centre - label.size / 2))
        camera = fitted(camera, network, style, (*also, *corners))
    return camera
