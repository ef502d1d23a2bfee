"""Drags. Each starts where the button went down, follows the pointer, and then ends or is cancelled.

None touches the document before it ends, so a drag is one undo step and cancelling leaves no trace.
"""

from dataclasses import replace

from wdmgui.gui.canvas.editor import Editor
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing import backdrop
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry, place_of
from wdmgui.gui.drawing.shapes import Disc, Label, Line, Point, Rect, Shape, unit
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.scenes.maps.network_shapes import link_width
from wdmgui.network.model import Backdrop, Network

HANDLE = 12
_CATCH = 10
_SHORTEST_NEW_LINK = 45


class Gesture:
    """One drag in a view. `hint` is what the hint line says meanwhile."""

    hint = ""

    def __init__(self, view: NetworkView, editor: Editor, start: Point) -> None:
        self.view = view
        self.editor = editor
        self.start = start
        self.theme = view.state.theme
        self._laid_out_for = view.camera
        self._geometry = view.scene.geometry

    @property
    def geometry(self) -> ScreenGeometry:
        """Where things lie without the drag. A design that arrives meanwhile can resize the view."""
        if self._laid_out_for != self.view.camera:
            self._laid_out_for = self.view.camera
            self._geometry = ScreenGeometry(self.editor.network, self.view.camera, self.view.canvas_style)
        return self._geometry

    def move(self, point: Point) -> list[Shape]:
        """Follow the pointer. Returns the cues to show."""
        raise NotImplementedError

    def end(self) -> None:
        raise NotImplementedError

    def cancel(self) -> None:
        self.view.preview(None)

    def offer_link(self, a: str, b: str) -> list[Shape]:
        self.hint = f"Release to lay a link from {a} to {b}. Esc cancels."
        return [*self.link_cues(a, self.geometry.points[b]), self.geometry.ring(b, 3, self.theme.accent, 3)]

    def link_cues(self, node: str, end: Point, dash: float = 0) -> list[Shape]:
        geometry = self.geometry
        accent = self.theme.accent
        start = self.geometry.points[node]
        way = unit(end - start) * geometry.radius
        width = link_width(geometry) + 1
        return [Line((start + way, end - way), accent, width, dash), geometry.ring(node, 3, accent, 3)]


class Pan(Gesture):
    """Moves the camera."""

    def __init__(self, view: NetworkView, editor: Editor, start: Point) -> None:
        super().__init__(view, editor, start)
        self._camera = view.camera
        self._last = start

    def move(self, point: Point) -> list[Shape]:
        self.view.slide(point - self._last)
        self._last = point
        return []

    def end(self) -> None:
        self.view.set_camera(self.view.camera)

    def cancel(self) -> None:
        self.view.set_camera(self._camera)


class RubberBand(Gesture):
    """Selects the nodes in a rectangle, and the links between them."""

    hint = "Release to select what is inside. To pan instead, hold Space or use the middle button."

    def __init__(self, view: NetworkView, editor: Editor, start: Point, adding: bool) -> None:
        super().__init__(view, editor, start)
        self._kept = view.state.selection if adding else Selection()
        self._nodes: frozenset[str] = frozenset()

    def move(self, point: Point) -> list[Shape]:
        band = Rect.bounding(self.start, point)
        accent = self.theme.accent
        self._nodes = frozenset(node for node, at in self.geometry.points.items() if band.holds(at))
        rings = [self.geometry.ring(node, 3, accent, 2) for node in self._nodes]
        return [Label("", band.size, fill=f"#22{accent[1:]}", outline=accent, centre=band.centre), *rings]

    def end(self) -> None:
        links = {link.id for link in self.geometry.network.links if link.a in self._nodes and link.b in self._nodes}
        self.view.state.select(Selection(self._kept.nodes | self._nodes, self._kept.links | links))


class LayLink(Gesture):
    """Lays a link from a node's rim to another node, or to empty space, where a new node is made."""

    def __init__(self, view: NetworkView, editor: Editor, start: Point, node: str) -> None:
        super().__init__(view, editor, start)
        self._from = node
        self._to: str | None = None
        self._new_place: Point | None = None

    def move(self, point: Point) -> list[Shape]:
        geometry, camera = self.geometry, self.view.camera
        self._to = geometry.node_near(point, geometry.radius + _CATCH, other_than=self._from)
        far = abs(point - geometry.points[self._from]) >= _SHORTEST_NEW_LINK and camera.viewport.holds(point)
        self._new_place = None
        if self._to:
            return self.offer_link(self._from, self._to)
        if far:
            self._new_place = camera.rounded(camera.to_plane(point), self.editor.snap)
        self.hint = "Drop on a node to lay a link, or on empty space to add a linked node. Esc cancels."
        end = point if self._new_place is None else camera.to_screen(self._new_place)
        new_node = Disc(end, geometry.radius, None, self.theme.accent, 1.5, dash=4)
        return [*self.link_cues(self._from, end, dash=7), new_node]

    def end(self) -> None:
        if self._to:
            self.editor.add_link(self._from, self._to)
        elif self._new_place is not None:
            self.editor.add_node(self._new_place, linked_to=self._from)


class DragNodes(Gesture):
    """Moves the nodes. One node alone, dropped on another, springs back and lays a link instead."""

    def __init__(self, view: NetworkView, editor: Editor, start: Point, node: str, may_link: bool) -> None:
        super().__init__(view, editor, start)
        grabbed = {node: place_of(editor.network.node_by_id[node])}
        self._node = node
        self._origins = editor.selected_places if node in view.state.selection.nodes else grabbed
        self._may_link = may_link and len(self._origins) == 1
        self._places: dict[str, Point] = {}
        self._to: str | None = None
        self._grip = view.camera.to_plane(start) - self._origins[node]

    def move(self, point: Point) -> list[Shape]:
        geometry = self.geometry
        camera = self.view.camera
        home = self.geometry.points[self._node]
        away = self._may_link and abs(point - home) > geometry.radius
        reach = geometry.radius + min(_CATCH, geometry.radius)
        self._to = geometry.node_near(point, reach, self._node) if away else None
        if self._to:
            self.view.preview(None)
            return self.offer_link(self._node, self._to)
        shift = camera.rounded(camera.to_plane(point) - self._grip, self.editor.snap) - self._origins[self._node]
        self._places = {node: origin + shift for node, origin in self._origins.items()}
        self.view.preview(self.editor.moved(self._places))
        if not self._may_link:
            self.hint = "Release to move. Esc cancels."
            return []
        self.hint = "Drop on another node to lay a link, or on empty space to move it there. Esc cancels."
        here = camera.to_screen(self._places[self._node])
        way = unit(here - home) * geometry.radius
        cues: list[Shape] = []
        if abs(here - home) > 2 * geometry.radius:
            cues.append(Line((home + way, here - way), self.theme.accent, 2, dash=5))
        cues.append(Disc(home, geometry.radius, None, self.theme.accent, 1.5, dash=4))
        return cues

    def end(self) -> None:
        if self._to:
            self.editor.add_link(self._node, self._to)
        else:
            self.editor.move(self._places)
        self.view.preview(None)


class AdjustBackdrop(Gesture):
    """Scales the backdrop by a corner, about the opposite corner, or moves it from anywhere else."""

    hint = "Release to place the backdrop. Esc cancels."

    def __init__(self, view: NetworkView, editor: Editor, start: Point, picture: Backdrop) -> None:
        super().__init__(view, editor, start)
        self._picture = picture
        self._network = editor.network
        self._bounds = Rect.bounding(*backdrop.corners(picture))
        self._corner: Point | None = None
        for corner in _corners(self._bounds):
            if abs(view.camera.to_screen(corner) - start) <= HANDLE * 1.5:
                self._corner = corner
                break

    def move(self, point: Point) -> list[Shape]:
        camera = self.view.camera
        top_left = complex(self._picture.x, self._picture.y)
        factor = 1.0
        if self._corner is None:
            top_left += (point - self.start) / camera.scale
        else:
            anchor = 2 * self._bounds.centre - self._corner  # the opposite corner
            least = max(2 * HANDLE / camera.scale, 1.001) / self._picture.width
            diagonal = self._corner - anchor
            # The real part of this quotient is how far along the diagonal the pointer is, in diagonals.
            along_diagonal = ((camera.to_plane(point) - anchor) / diagonal).real
            factor = max(along_diagonal, least)
            top_left = anchor + (top_left - anchor) * factor
        placed = replace(self._picture, x=top_left.real, y=top_left.imag, width=self._picture.width * factor)
        self._network = replace(self.editor.network, backdrop=placed)
        self.view.preview(self._network)
        return backdrop_frame(self.view, self._network)

    def end(self) -> None:
        name = "Move the backdrop" if self._corner is None else "Scale the backdrop"
        self.editor.document.edit(name, self._network)
        self.view.preview(None)


def backdrop_frame(view: NetworkView, network: Network) -> list[Shape]:
    ends = backdrop.corners(network.backdrop)
    if not ends:
        return []
    bounds = Rect.bounding(*map(view.camera.to_screen, ends))
    accent = view.state.theme.accent
    handles = [Label("", HANDLE * (1 + 1j), fill=accent, centre=corner) for corner in _corners(bounds)]
    return [Label("", bounds.size, outline=accent, centre=bounds.centre), *handles]


def _corners(rect: Rect) -> list[Point]:
    return [complex(x, y) for x in (rect.left, rect.right) for y in (rect.top, rect.bottom)]
