"""The two docks of the Design place: which panel stands where, and how they share the window with the canvas."""

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtWidgets import QMainWindow, QWidget

from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import Place, ViewState
from wdmgui.gui.panels.charts.channels import ChannelsPanel
from wdmgui.gui.panels.charts.loads import LoadsPanel
from wdmgui.gui.panels.editing.checks import ChecksPanel
from wdmgui.gui.panels.editing.fields import LINKS, NODES
from wdmgui.gui.panels.editing.settings import SettingsPanel
from wdmgui.gui.panels.editing.tables import ItemsPanel
from wdmgui.gui.panels.editing.traffic import TrafficPanel
from wdmgui.gui.panels.results.failures import FailuresPanel
from wdmgui.gui.panels.results.flows import FlowsPanel
from wdmgui.gui.panels.results.lightpaths import LightpathsPanel
from wdmgui.gui.panels.results.summary import SummaryPanel
from wdmgui.gui.shell.tab_dock import TabDock

_CRAMPED = QSize(560, 300)
_LOW_WINDOW = 620
_NARROW_WINDOW = 760
"""Below these, in pixels at the usual font, the bottom dock folds and the side dock closes."""
_LEAST_FOR_THE_CANVAS = 0.75
"""Of the window's height, once there is a design. The map itself then has over 60%."""
_FORMER_NAMES = {"Charts": "Loads"}
_IN_AN_EXERCISE = ("Checks", "Traffic", "Lightpaths")


class Panels:
    """Makes the panels, and puts each in its dock. A new panel gets a line here."""

    def __init__(self, window: QMainWindow, document: Document, state: ViewState) -> None:
        self._window = window
        self._state = state
        self.summary = SummaryPanel(document, state)
        self.settings = SettingsPanel(document, state)
        self.checks = ChecksPanel(document, state)
        self.traffic = TrafficPanel(document, state)
        self.channels = ChannelsPanel(document, state)
        self.loads = LoadsPanel(document, state)
        side = {"Summary": self.summary, "Settings": self.settings, "Checks": self.checks}
        bottom = {
            "Traffic": self.traffic,
            "Nodes": ItemsPanel(NODES, document, state),
            "Links": ItemsPanel(LINKS, document, state),
            "Lightpaths": LightpathsPanel(document, state),
            "Flows": FlowsPanel(document, state),
            "Channels": self.channels,
            "Loads": self.loads,
            "Failures": FailuresPanel(document, state),
        }
        self.side = TabDock("&Side Panel", "side-panel", "F9", side)
        self.bottom = TabDock("&Bottom Panel", "bottom-panel", "Shift+F9", bottom, foldable=True)
        self.docks = (self.side, self.bottom)
        self.by_name: dict[str, QWidget] = {**side, **bottom}
        self.side_yielded = False
        """The side dock was closed for lack of room, and not by the user."""
        self._low = False
        self._narrow = False
        self._layout_to_return_to: QByteArray | None = None
        """While the docks are out of sight: in another place, or in a presentation."""
        window.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.RightDockWidgetArea)
        window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.side)
        window.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.bottom)
        self.bottom.unfolded.connect(lambda: self._size_docks(self.side.width(), self._usual_size().height()))
        self.checks.count_changed.connect(self._count_checks)
        self._count_checks(self.checks.count)
        document.network_changed.connect(self._show_what_an_exercise_needs)
        document.replaced.connect(self._turn_to_what_comes_first)
        state.place_changed.connect(self._follow_place)
        state.appearance_changed.connect(self._follow_place)

    @property
    def layout(self) -> QByteArray:
        """The docks as they stand in the Design place."""
        return self._layout_to_return_to or self._window.saveState()

    def reset_layout(self) -> None:
        self._state.set_place(Place.DESIGN)
        for dock in self.docks:
            dock.show()
        self.bottom.set_folded(self._low)
        self._size_docks(self._usual_size().width(), self._usual_size().height())

    def make_room_for_canvas(self) -> None:
        """Qt takes all of a shrinking window's loss from the centre. Docks yield once, so the user can reopen them."""
        if self._layout_to_return_to:
            return
        window = self._window
        low = window.height() < _LOW_WINDOW * self._scale
        narrow = window.width() < _NARROW_WINDOW * self._scale
        if low != self._low:
            self.bottom.set_folded(low)
        must_yield = narrow and not self.side.isHidden()
        if narrow != self._narrow and (self.side_yielded or must_yield):
            self.side.setHidden(narrow)
            self.side_yielded = narrow
        self._low = low
        self._narrow = narrow
        centre = window.centralWidget()
        if centre and window.isVisible():
            is_cramped = centre.width() < _CRAMPED.width() or centre.height() < _CRAMPED.height()
            if is_cramped:
                self._size_docks(self.side.width(), self.bottom.height())

    def make_room_for_a_design(self) -> None:
        """Fold the table away if it would leave the map small. A click on its tab brings it back."""
        window = self._window
        centre = window.centralWidget()
        assert centre
        left_for_the_map = centre.height() + self.bottom.height() - self._usual_size().height()
        if left_for_the_map < _LEAST_FOR_THE_CANVAS * window.height():
            self.bottom.set_folded(True)

    def restore_page(self, name: str) -> None:
        """Turn to the page with this name, or that had it in an earlier release."""
        if page := self.by_name.get(_FORMER_NAMES.get(name, name)):
            self.turn_to(page)

    def turn_to(self, page: QWidget) -> TabDock:
        """Make `page` its dock's current one, without opening the dock or moving the focus."""
        dock = next(dock for dock in self.docks if page in dock.pages.values())
        dock.turn_to(page)
        return dock

    def show(self, page: QWidget) -> None:
        dock = self.turn_to(page)
        if not self._state.presenting:
            self._state.set_place(Place.DESIGN)
            dock.show()
            dock.set_folded(False)
            if page.focusProxy():
                page.setFocus()
            else:
                dock.tabs.setFocus()

    def shut_down(self) -> None:
        self.channels.shut_down()
        self.loads.shut_down()

    @property
    def _scale(self) -> float:
        return max(1.0, self._window.fontMetrics().height() / 15)

    def _usual_size(self) -> QSize:
        """The side dock's width and the bottom dock's height."""
        width = max(320 * self._scale, self._window.width() * 0.21)
        height = max(215 * self._scale, self._window.height() * 0.27)
        return QSize(round(width), round(height))

    def _size_docks(self, width: float, height: float) -> None:
        width = min(width, self._window.width() * 0.33)
        height = min(height, self._window.height() * 0.4)
        self._window.resizeDocks([self.side], [round(width)], Qt.Orientation.Horizontal)
        self._window.resizeDocks([self.bottom], [round(height)], Qt.Orientation.Vertical)

    def _follow_place(self) -> None:
        wanted = self._state.place is Place.DESIGN and not self._state.presenting
        if not wanted and not self._layout_to_return_to:
            self._layout_to_return_to = self._window.saveState()
            for dock in self.docks:
                dock.hide()
        elif wanted and self._layout_to_return_to:
            self._window.restoreState(self._layout_to_return_to)
            self._layout_to_return_to = None
        for dock in self.docks:
            dock.toggle.setEnabled(wanted)

    def _turn_to_what_comes_first(self) -> None:
        network = self._state.document.network
        self._show_what_an_exercise_needs()
        self._count_checks(self.checks.count)
        self.turn_to(self.checks if network.exercise else self.summary)
        if network.exercise and not (self._narrow or self._layout_to_return_to):
            self.side.show()
        if network.map and not network.nodes:
            self.turn_to(self.traffic)
            self.make_room_for_a_design()
        elif network.exercise or not network.traffic:
            self.turn_to(self.traffic)
            self.bottom.set_folded(self._low)
        elif self._low or self._state.document.design:
            self.make_room_for_a_design()

    def _show_what_an_exercise_needs(self) -> None:
        for dock in self.docks:
            dock.show_only(_IN_AN_EXERCISE if self._state.document.network.exercise else dock.pages)

    def _count_checks(self, count: int) -> None:
        title = f"Checks ({count})" if count else "Checks"
        if self._state.document.network.exercise:
            title = "Task"
        self.side.tabs.setTabText(list(self.side.pages).index("Checks"), title)
