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
        paragraphs = (style.wrapped(text, NORMAL, _WIDTH * style.scale) or [""] for text in note.text.split("\n"))
        label = style.text("\n".join(line for lines in paragraphs for line in lines), kind="note", about=index)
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
    for _ in range(_FITTING_ROUNDS if network.notes else 0):
        labels = note_labels(network, camera, style)
        corners = (camera.to_plane(label.centre + side * label.size / 2) for label in labels for side in (1, -1))
        camera = fitted(camera, network, style, (*also, *corners))
    return camera
