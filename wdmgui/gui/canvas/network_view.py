"""One view of the network. It paints; the pointer and the actions tell it what to do."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, QPointF, QRectF, QSize, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPixmap, QRegion, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from wdmgui.gui.drawing import backdrop
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.painting import from_qt, paint_shapes, to_qt
from wdmgui.gui.drawing.screen_geometry import fitted, place_of
from wdmgui.gui.drawing.shapes import Point, Rect, Shape, clamp
from wdmgui.gui.drawing.style import LARGE, CanvasStyle
from wdmgui.gui.drawing.touchpad import Touchpad
from wdmgui.gui.model.scope import showing_alone
from wdmgui.gui.model.selection import Selection, ViewAction
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.maps.base import demand_marker
from wdmgui.gui.scenes.maps.circle_layout import as_seen_in
from wdmgui.gui.scenes.maps.notes import fitted_with_notes
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.scene import Scene, Target
from wdmgui.gui.scenes.views import draw
from wdmgui.network.health import starved_nodes
from wdmgui.network.model import Network

_ANIMATION_MS = 650
_ANGLE_PER_NOTCH = 120  # Qt counts in eighths of a degree
_PIXELS_PER_ANGLE = 0.5
_ZOOM_PER_NOTCH = 1.25
_SMALLEST_NETWORK_PIXELS = 40
_LEAST_MARGIN = 36  # when the legend takes its room


class NetworkView(QAbstractScrollArea):
    """Paints one scene through its own camera. `kind` is "physical", "planes", "logical" or "node"."""

    changed = Signal()
    """The scene is out of date."""
    laid_out = Signal()

    def __init__(self, kind: str, state: ViewState) -> None:
        super().__init__()
        document = state.document
        self.kind = kind
        self.document = document
        self.state = state
        self.camera = Camera(640 + 480j)
        self.animation = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_ANIMATION_MS)
        self.pointed: frozenset[int] = frozenset()
        self._page = 0.0
        self._fitted = True
        self._grid = False
        self._cues: list[Shape] = []
        self._preview: Network | None = None
        self._network = document.network
        self._cuts = state.cuts
        self._selection = state.selection
        self._scene: Scene | None = None
        self._picture = QPixmap()
        self._painted_at: QPoint | None = None
        self._slid = 0j
        self._touchpad = Touchpad()

        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(f"{kind.capitalize()} view")
        self.viewport().setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.animation.valueChanged.connect(self._repaint)
        self.animation.finished.connect(self._repaint)
        for signal in (
            state.filters_changed,
            state.overlay_changed,
            state.path_in_progress_changed,
            document.design_changed,
        ):
            signal.connect(self._redraw)
        document.network_changed.connect(self._follow_network)
        document.claims_changed.connect(self._follow_claims)
        document.replaced.connect(self.fit)
        state.display_changed.connect(self.fit if kind == "logical" else self._redraw)
        state.selection_changed.connect(self._follow_selection)
        state.cuts_changed.connect(self._follow_cuts)
        state.appearance_changed.connect(self._keep_in_view)

    @property
    def canvas_style(self) -> CanvasStyle:
        return CanvasStyle.of(self.state)

    @property
    def scene(self) -> Scene:
        if self._scene is None:
            state = replace(RenderState.of(self.state), pointed_lightpaths=self.pointed, page=self.page)
            self._scene = self.draw_scene(replace(state, network=self._preview or state.network))
            self.laid_out.emit()
        return self._scene

    def draw_scene(self, state: RenderState) -> Scene:
        return draw(self.kind, state, self.camera)

    @property
    def page(self) -> int:
        return round(self._page)

    @property
    def editable(self) -> bool:
        """Whether the pointer may change the network here."""
        return self.kind == "physical" and self.state.editable

    @property
    def is_laid_out(self) -> bool:
        """Whether `scene` is ready, so that reading it costs no layout."""
        return self._scene is not None

    @property
    def marker(self) -> list[Shape]:
        return demand_marker(self.scene.geometry, RenderState.of(self.state))

    def fit(self) -> None:
        """Show the whole network, and go on doing so as the view is resized."""
        network = self.document.network
        picture = backdrop.area_to_show(network) if self.kind == "physical" else ()
        fit = fitted_with_notes if self.kind == "physical" else fitted
        self.set_camera(fit(self.camera, self._as_seen(network), self.canvas_style, picture))
        self._fitted = True

    def set_camera(self, camera: Camera) -> None:
        self.camera = camera
        self._fitted = False
        self._redraw()

    def zoom(self, factor: float, about: Point | None = None) -> None:
        places = list(self._places().values()) or [0j]
        extent = abs(Rect.bounding(*places).size) * self.camera.scale
        if factor > 1 or not extent or extent * factor > _SMALLEST_NETWORK_PIXELS:
            self.set_camera(self.camera.zoomed(factor, self.camera.viewport.centre if about is None else about))

    def follow(self, target: Target) -> bool:
        """Turn to the page or enlarge the plane that was clicked. False if it was neither."""
        solved = self.document.solved
        if target.page is not None:
            self.turn_to(target.page)
        elif target.wavelength and solved:
            alone = showing_alone(solved, self.state.filters, target.wavelength)
            self.state.accept(ViewAction(selection=Selection(), filters=alone))
        else:
            return False
        return True

    def turn_by(self, pages: float) -> None:
        self.turn_to(self._page + pages)

    def turn_to(self, page: float) -> None:
        before = self._page
        self._page = clamp(page, 0, self.scene.pages - 1)
        if round(before) != round(self._page):
            self._redraw()

    def slide(self, pixels: Point) -> None:
        """Pan without laying the picture out again, until the next `set_camera`."""
        self.camera = self.camera.panned(pixels)
        self._fitted = False
        if self._scene:
            self._slid += pixels
        self.viewport().update()

    def preview(self, network: Network | None) -> None:
        """Show `network` in place of the document's, while a gesture is under way."""
        self._preview = network
        self._invalidate()

    def point_at(self, lightpaths: frozenset[int]) -> None:
        if lightpaths != self.pointed:
            self.pointed = lightpaths
            self._invalidate()

    def show_cues(self, cues: list[Shape]) -> None:
        """Shapes over the picture that belong to the pointer, and so are never exported."""
        if cues or self._cues:
            self._cues = cues
            self.viewport().update()

    def show_grid(self, shown: bool) -> None:
        self._grid = shown
        self._repaint()

    def minimumSizeHint(self) -> QSize:
        return QSize(80, 80)

    def sizeHint(self) -> QSize:
        return QSize(800, 600)

    def resizeEvent(self, event: QResizeEvent) -> None:
        all_seen = self._shows_every_node()
        narrower = self.viewport().width() < self.camera.size.real
        self.camera = replace(self.camera, size=complex(self.viewport().width(), self.viewport().height()))
        margin = _LEAST_MARGIN if narrower else 0
        if all_seen and not self._shows_every_node(margin):
            self._fitted = True
        self._keep_in_view()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms at the pointer. Two fingers on a touchpad pan, or zoom with Ctrl."""
        angle = event.angleDelta()
        notches = angle.y() / _ANGLE_PER_NOTCH
        if self.scene.area_at:  # a grid fills the view, so the wheel turns its pages
            self.turn_by(-notches)
            return
        self._touchpad.note(event)
        holds_ctrl = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if holds_ctrl or not self._touchpad.has_sent(event):
            self.zoom(_ZOOM_PER_NOTCH**notches, from_qt(event.position()))
        elif event.pixelDelta().isNull():
            self.set_camera(self.camera.panned(from_qt(angle) * _PIXELS_PER_ANGLE))
        else:
            self.set_camera(self.camera.panned(from_qt(event.pixelDelta())))

    def paintEvent(self, event: QPaintEvent) -> None:
        """The picture is kept between paints, so that cues cost nothing and a pan paints only what it uncovers."""
        viewport = self.viewport()
        scene = self.scene
        ratio = viewport.devicePixelRatioF()
        if self._picture.size() != viewport.size() * ratio:
            self._picture = QPixmap(viewport.size() * ratio)
            self._painted_at = None
        slid = to_qt(self._slid * ratio).toPoint()
        if self._painted_at is None or slid != self._painted_at:
            stale = QRegion(self._picture.rect())
            if self._painted_at is not None:
                step = slid - self._painted_at
                self._picture.scroll(step.x(), step.y(), self._picture.rect())
                stale -= stale.translated(step)
            self._picture.setDevicePixelRatio(ratio)
            with QPainter(self._picture) as painter:
                painter.translate(to_qt(from_qt(slid) / ratio))
                for rect in stale.translated(-slid):  # type: ignore[attr-defined]
                    corner = from_qt(rect.topLeft()) / ratio
                    size = complex(*rect.size().toTuple()) / ratio
                    self._paint(painter, scene, Rect.bounding(corner, corner + size))
            self._painted_at = slid
        with QPainter(viewport) as painter:
            painter.drawPixmap(0, 0, self._picture)
            paint_shapes(painter, [*self._advice(), *self._cues])
            painter.translate(to_qt(self._slid))
            paint_shapes(painter, self.marker)

    def _paint(self, painter: QPainter, scene: Scene, within: Rect) -> None:
        area = QRectF(within.left, within.top, within.size.real, within.size.imag)
        painter.setClipRect(area)
        painter.fillRect(area, QColor(self.state.theme.canvas))
        camera = self.camera.panned(-self._slid)
        if self.kind == "physical":
            backdrop.paint_backdrop(painter, scene.geometry.network, camera, self.state.theme)
        if self._grid and not scene.area_at:
            self._paint_grid(painter, camera, within)
        running = self.animation.state() == QVariantAnimation.State.Running
        paint_shapes(painter, scene.shapes, within, self.animation.currentValue() if running else 1)

    def _paint_grid(self, painter: QPainter, camera: Camera, within: Rect) -> None:
        step = camera.grid * camera.scale
        first = camera.to_screen(camera.rounded(camera.to_plane(complex(within.left, within.top)), snap=True))
        columns = range(int(within.size.real / step) + 2)
        rows = range(int(within.size.imag / step) + 2)
        painter.setPen(QPen(QColor(self.state.theme.line), 2))
        painter.drawPoints([QPointF(first.real + x * step, first.imag + y * step) for x in columns for y in rows])

    def _advice(self) -> list[Shape]:
        """What to do, where there is nothing to see yet."""
        style, middle = self.canvas_style, self.camera.viewport.centre
        if self.kind != "physical" and not (self.document.solved or self.state.overlay):
            fill = f"#e6{style.theme.canvas[1:]}"
            advice = (
                "Finish the design to see it here" if self.document.unsolved_pins else "Solve to see the lightpaths"
            )
            return [style.text(advice, style.theme.muted, LARGE, fill=fill, centre=middle)]
        if self.document.network.nodes or self.kind != "physical":
            return []
        steps = ("Then drag from one node to another to lay a link.", "Fill in some traffic, and press Solve.")
        text = partial(style.text, widest=self.camera.size.real)
        title = text("Double-click to add a node", "", LARGE + 6, True, centre=middle - 26j * style.scale)
        return [title, text("\n".join(steps), style.theme.muted, LARGE, centre=middle + 16j * style.scale)]

    def _as_seen(self, network: Network) -> Network:
        return as_seen_in(self.kind, network, self.state.display)

    def _places(self) -> dict[str, Point]:
        return {node.id: place_of(node) for node in self._as_seen(self.document.network).nodes}

    def _shows_every_node(self, margin: float = 0) -> bool:
        inner = self.camera.viewport.grown(-margin)
        return all(inner.holds(self.camera.to_screen(place)) for place in self._places().values())

    def _keep_in_view(self) -> None:
        if self._fitted:
            self.fit()
        self._redraw()

    def _follow_network(self) -> None:
        """Refit after a new layout or pattern, but not after the user's own drag."""
        before = self._network
        self._network = self.document.network
        before, after = self._as_seen(before), self._as_seen(self._network)
        if not (self.state.overlay or self._preview) and _drawn_alike(before, after):
            self.viewport().update()  # for the marker
            return
        old_places = {place_of(node) for node in before.nodes}
        new_places = {place_of(node) for node in after.nodes}
        if self.kind != "physical" and len(old_places) != len(new_places):
            self.fit()
        elif old_places != new_places:
            few_stayed = len(new_places) > 2 and len(old_places & new_places) <= len(new_places) // 4
            is_new_layout = few_stayed and not _shifted(before, after) and self._preview is None
            is_being_edited = self.kind == "physical" and self.isVisible()
            if is_new_layout or (self._fitted and not is_being_edited):
                self.fit()
            else:
                self._fitted = False
        self._redraw()

    def _follow_selection(self) -> None:
        """Pan to nodes or links that were selected out of sight: in a table, by name or by keyboard."""
        selection, network = self.state.selection, self.document.network
        before = self._selection
        self._selection = selection
        if not self.document.solved and replace(before, demand=selection.demand) == selection:
            self.viewport().update()  # for the marker
            return
        if self.state.outage and selection.lightpaths - before.lightpaths:
            self._animate()
        if self.isVisible() and (selection.nodes or selection.links):
            points = {node: self.camera.to_screen(place) for node, place in self._places().items()}
            links = (network.link_by_id[link] for link in sorted(selection.links))
            spans = [(points[node], points[node]) for node in sorted(selection.nodes)]
            spans += [(points[link.a], points[link.b]) for link in links]
            if not any(self.camera.viewport.part_inside(*span) for span in spans):
                start, end = spans[0]
                self.set_camera(self.camera.panned(self.camera.viewport.centre - (start + end) / 2))
        self._redraw()

    def _follow_claims(self) -> None:
        """A better bound may come with another bottleneck."""
        if self.state.selection.bottleneck or self.kind == "logical":
            self._redraw()

    def _follow_cuts(self) -> None:
        more = set(self.state.cuts) - set(self._cuts)
        self._cuts = self.state.cuts
        self.animation.stop()
        if more:
            self._animate()
        self._redraw()

    def _animate(self) -> None:
        self.animation.stop()
        if self.kind != "logical" and self.isVisible():
            self.animation.start()

    def _redraw(self) -> None:
        self.pointed = frozenset()
        self._invalidate()

    def _invalidate(self) -> None:
        self._scene = None
        self._slid = 0j
        self._repaint()
        self.changed.emit()

    def _repaint(self) -> None:
        self._painted_at = None
        self.viewport().update()


def _drawn_alike(*networks: Network) -> bool:
    """Whether two networks differ only in what the scene does not show, such as the amounts of traffic."""
    one, other = ((n.nodes, n.links, n.settings, n.backdrop, n.map, n.notes, starved_nodes(n)) for n in networks)
    return one == other


def _shifted(before: Network, after: Network) -> bool:
    """Whether all nodes went the same way, as when they are nudged together."""
    if len(before.nodes) != len(after.nodes):
        return False
    moves = [place_of(new) - place_of(old) for old, new in zip(before.nodes, after.nodes, strict=True)]
    return all(abs(move - moves[0]) <= 1e-6 * abs(moves[0]) for move in moves)
