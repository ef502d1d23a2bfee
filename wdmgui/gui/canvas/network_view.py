"""One view of the network, physical or logical. It paints; the pointer and the actions tell it what to do."""

from dataclasses import replace

from PySide6.QtCore import QPoint, QPointF, QRectF, QSize, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPixmap, QRegion, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from wdmgui.gui.drawing import backdrop
from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.drawing import Drawing
from wdmgui.gui.drawing.painting import from_qt, paint_shapes, to_qt
from wdmgui.gui.drawing.screen_geometry import fitted, place_of
from wdmgui.gui.drawing.shapes import Point, Rect, Shape
from wdmgui.gui.drawing.style import LARGE, CanvasStyle
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.scenes.circle_layout import as_seen_in
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.gui.scenes.views import demand_marker, draw
from wdmgui.network.health import starved_nodes
from wdmgui.network.model import Network

_ANIMATION_MS = 650
_SMALLEST_NETWORK_PIXELS = 40


class NetworkView(QAbstractScrollArea):
    changed = Signal()
    """The drawing is about to be different."""
    laid_out = Signal()

    def __init__(self, view: str, document: Document, state: ViewState) -> None:
        super().__init__()
        self.view, self.document, self.state = view, document, state
        self.camera = Camera(640 + 480j)
        self.animation = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_ANIMATION_MS)
        self.pointed: tuple[str | None, frozenset[int]] = (None, frozenset())
        self._fitted = True
        self._grid = False
        self._cues: list[Shape] = []
        self._preview: Network | None = None
        self._network, self._cuts, self._selection = document.network, state.cuts, state.selection
        self._drawing: Drawing | None = None
        self._picture = QPixmap()
        self._painted_at: QPoint | None = None
        self._slid = 0j

        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(f"{view.capitalize()} view")
        self.viewport().setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.animation.valueChanged.connect(self._repaint)
        self.animation.finished.connect(self._repaint)
        for signal in (state.filters_changed, state.sketch_changed, document.design_changed):
            signal.connect(self._start_afresh)
        document.network_changed.connect(self._follow_network)
        document.replaced.connect(self.fit)
        state.selection_changed.connect(self._follow_selection)
        state.cuts_changed.connect(self._follow_cuts)
        state.appearance_changed.connect(self._keep_in_view)

    @property
    def look(self) -> CanvasStyle:
        return CanvasStyle.of(self.state)

    @property
    def drawing(self) -> Drawing:
        if self._drawing is None:
            link, lightpaths = self.pointed
            network = self._preview or self.document.network
            subject = replace(
                RenderState.of(self.state), network=network, pointed_link=link, pointed_lightpaths=lightpaths
            )
            self._drawing = draw(self.view, subject, self.camera)
            self.laid_out.emit()
        return self._drawing

    @property
    def is_laid_out(self) -> bool:
        """Whether `drawing` is free to ask for."""
        return self._drawing is not None

    @property
    def marker(self) -> list[Shape]:
        return demand_marker(self.drawing.plan, RenderState.of(self.state))

    def fit(self) -> None:
        """Show the whole network, and go on doing so as the pane is resized."""
        network = self.document.network
        picture = backdrop.corners(network.backdrop) if self.view == "physical" else ()
        self.look_through(fitted(self.camera, as_seen_in(self.view, network), self.look, picture))
        self._fitted = True

    def look_through(self, camera: Camera) -> None:
        self.camera, self._fitted = camera, False
        self._start_afresh()

    def zoom(self, factor: float, about: Point | None = None) -> None:
        extent = abs(Rect.bounding(*self._places().values() or [0j]).size) * self.camera.scale
        if factor > 1 or not extent or extent * factor > _SMALLEST_NETWORK_PIXELS:
            self.look_through(self.camera.zoomed(factor, self.camera.view.centre if about is None else about))

    def slide(self, pixels: Point) -> None:
        """Pan without laying the picture out again, until the next `look_through`."""
        self.camera, self._fitted = self.camera.panned(pixels), False
        if self._drawing:
            self._slid += pixels
        self.viewport().update()

    def preview(self, network: Network | None) -> None:
        """Show `network` in place of the document's, while a gesture is under way."""
        self._preview = network
        self._invalidate()

    def point_at(self, link: str | None, lightpaths: frozenset[int]) -> None:
        if (link, lightpaths) != self.pointed:
            self.pointed = link, lightpaths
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
        self.camera = replace(self.camera, size=complex(self.viewport().width(), self.viewport().height()))
        self._fitted |= all_seen and not self._shows_every_node()
        self._keep_in_view()

    def paintEvent(self, event: QPaintEvent) -> None:
        """The picture is kept between paints, so that cues cost nothing and a pan paints only what it uncovers."""
        viewport, drawing = self.viewport(), self.drawing
        ratio = viewport.devicePixelRatioF()
        if self._picture.size() != viewport.size() * ratio:
            self._picture, self._painted_at = QPixmap(viewport.size() * ratio), None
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
                for strip in stale.translated(-slid):  # type: ignore[attr-defined]
                    corner = from_qt(strip.topLeft()) / ratio
                    self._paint(
                        painter, drawing, Rect.bounding(corner, corner + complex(*strip.size().toTuple()) / ratio)
                    )
            self._painted_at = slid
        with QPainter(viewport) as painter:
            painter.drawPixmap(0, 0, self._picture)
            paint_shapes(painter, [*self._advice(), *self._cues])
            painter.translate(to_qt(self._slid))
            paint_shapes(painter, self.marker)

    def _paint(self, painter: QPainter, drawing: Drawing, within: Rect) -> None:
        area = QRectF(within.left, within.top, within.size.real, within.size.imag)
        painter.setClipRect(area)
        painter.fillRect(area, QColor(self.state.theme.canvas))
        camera = self.camera.panned(-self._slid)
        if self.view == "physical":
            backdrop.paint_backdrop(painter, drawing.plan.network.backdrop, camera)
        if self._grid:
            self._paint_grid(painter, camera, within)
        running = self.animation.state() == QVariantAnimation.State.Running
        paint_shapes(painter, drawing.shapes, within, self.animation.currentValue() if running else 1)

    def _paint_grid(self, painter: QPainter, camera: Camera, within: Rect) -> None:
        step = camera.grid * camera.scale
        first = camera.to_screen(camera.rounded(camera.to_plane(complex(within.left, within.top)), snap=True))
        columns, rows = (range(int(extent / step) + 2) for extent in (within.size.real, within.size.imag))
        painter.setPen(QPen(QColor(self.state.theme.line), 2))
        painter.drawPoints([QPointF(first.real + x * step, first.imag + y * step) for x in columns for y in rows])

    def _advice(self) -> list[Shape]:
        """What to do, where there is nothing to see yet."""
        look, middle = self.look, self.camera.view.centre
        if self.view == "logical" and not (self.document.solved or self.state.sketch):
            fill = f"#e6{look.theme.canvas[1:]}"
            return [look.text("Solve to see the lightpaths", look.theme.muted, LARGE, fill=fill, centre=middle)]
        if self.document.network.nodes or self.view == "logical":
            return []
        steps = ("Then drag from one node to another to lay a link.", "Fill in some traffic, and press Solve.")
        wide = self.camera.size.real
        return [
            look.text("Double-click to add a node", "", LARGE + 6, True, centre=middle - 26j * look.scale, widest=wide),
            look.text("\n".join(steps), look.theme.muted, LARGE, centre=middle + 16j * look.scale, widest=wide),
        ]

    def _places(self) -> dict[str, Point]:
        return {node.id: place_of(node) for node in as_seen_in(self.view, self.document.network).nodes}

    def _shows_every_node(self) -> bool:
        return all(self.camera.view.holds(self.camera.to_screen(place)) for place in self._places().values())

    def _keep_in_view(self) -> None:
        if self._fitted:
            self.fit()
        self._start_afresh()

    def _follow_network(self) -> None:
        """Refit after a new layout or pattern, but hold still under the user's own hand."""
        before, self._network = self._network, self.document.network
        before, after = as_seen_in(self.view, before), as_seen_in(self.view, self._network)
        if not (self.state.sketch or self._preview) and _drawn_alike(before, after):
            self.viewport().update()  # for the marker
            return
        places = [{place_of(node) for node in network.nodes} for network in (before, after)]
        kept, by_hand = len(places[0] & places[1]), self._preview is not None
        if self.view == "logical" and len(places[0]) != len(places[1]):
            self.fit()
        elif places[0] != places[1]:
            rearranged = len(places[1]) > 2 and kept <= len(places[1]) // 4 and not _shifted(before, after)
            if (rearranged and not by_hand) or (self._fitted and (self.view == "logical" or not self.isVisible())):
                self.fit()
            else:
                self._fitted = False
        self._start_afresh()

    def _follow_selection(self) -> None:
        """Pan to nodes or links that were selected from afar: in a table, by name or by keyboard."""
        selection, network = self.state.selection, self.document.network
        before, self._selection = self._selection, selection
        if not self.document.solved and (before.nodes, before.links) == (selection.nodes, selection.links):
            self.viewport().update()  # for the marker
            return
        if self.isVisible() and (selection.nodes or selection.links):
            points = {node: self.camera.to_screen(place) for node, place in self._places().items()}
            links = (network.link_by_id[link] for link in sorted(selection.links))
            spans = [(points[node], points[node]) for node in sorted(selection.nodes)]
            spans += [(points[link.a], points[link.b]) for link in links]
            if not any(self.camera.view.part_inside(*span) for span in spans):
                self.look_through(self.camera.panned(self.camera.view.centre - sum(spans[0]) / 2))
        self._start_afresh()

    def _follow_cuts(self) -> None:
        more, self._cuts = set(self.state.cuts) - set(self._cuts), self.state.cuts
        self.animation.stop()
        if more and self.view == "physical" and self.isVisible():
            self.animation.start()
        self._start_afresh()

    def _start_afresh(self) -> None:
        self.pointed = (None, frozenset())
        self._invalidate()

    def _invalidate(self) -> None:
        self._drawing, self._slid = None, 0j
        self._repaint()
        self.changed.emit()

    def _repaint(self) -> None:
        self._painted_at = None
        self.viewport().update()


def _drawn_alike(*networks: Network) -> bool:
    """Whether two networks differ only in what the drawing does not show, such as the amounts of traffic."""
    one, other = ((n.nodes, n.links, n.settings, n.backdrop, starved_nodes(n)) for n in networks)
    return one == other


def _shifted(before: Network, after: Network) -> bool:
    """Whether all nodes went the same way, as when they are nudged together."""
    if len(before.nodes) != len(after.nodes):
        return False
    moves = [place_of(new) - place_of(old) for old, new in zip(before.nodes, after.nodes, strict=True)]
    return all(abs(move - moves[0]) <= 1e-6 * abs(moves[0]) for move in moves)
