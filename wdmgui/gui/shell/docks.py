"""Which panel stands where, and how the two docks share the window with the canvas."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QMainWindow, QWidget

from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.channels import ChannelsPanel
from wdmgui.gui.panels.charts.chart_panel import ChartPanel
from wdmgui.gui.panels.charts.loads import LoadsPanel
from wdmgui.gui.panels.charts.progress import ProgressPanel
from wdmgui.gui.panels.charts.trade_off import TradeOffPanel
from wdmgui.gui.panels.charts.wavelengths import WavelengthsPanel
from wdmgui.gui.panels.editing.checks import ChecksPanel
from wdmgui.gui.panels.editing.fields import LINKS, NODES
from wdmgui.gui.panels.editing.settings import SettingsPanel
from wdmgui.gui.panels.editing.tables import ItemsPanel
from wdmgui.gui.panels.editing.traffic import TrafficPanel
from wdmgui.gui.panels.model.panel import ModelPanel
from wdmgui.gui.panels.results.failures import FailuresPanel
from wdmgui.gui.panels.results.flows import FlowsPanel
from wdmgui.gui.panels.results.lightpaths import LightpathsPanel
from wdmgui.gui.panels.results.runs import RunsPanel
from wdmgui.gui.panels.results.schemes import SchemesPanel
from wdmgui.gui.panels.results.summary import SummaryPanel
from wdmgui.gui.shell.tab_dock import Groups, TabDock

_CRAMPED = QSize(560, 300)
_LOW_WINDOW, _NARROW_WINDOW = 620, 760
"""Below these, in pixels at the usual font, the bottom dock folds and the side dock closes."""
_PRESENTED_SHARE = 0.46
_FORMER_NAMES = {"Charts": "Loads", "Runs": "History"}


class Panels:
    """Makes every panel, and puts it in its dock. A new panel joins one of the groups here."""

    def __init__(self, window: QMainWindow, document: Document, state: ViewState) -> None:
        self._window, self._state = window, state
        self.summary = SummaryPanel(document, state)
        self.settings = SettingsPanel(document, state)
        self.checks = ChecksPanel(document, state)
        self.traffic = TrafficPanel(document, state)
        self.channels = ChannelsPanel(document, state)
        self.progress = ProgressPanel(document, state)
        self.wavelengths = WavelengthsPanel(document, state)
        self.trade_off = TradeOffPanel(document, state)
        self.model = ModelPanel(document, state)
        self._last_chart: ChartPanel = LoadsPanel(document, state)
        side = {"Summary": self.summary, "Settings": self.settings, "Checks": self.checks}
        bottom: Groups = {
            "Network": {
                "Traffic": self.traffic,
                "Nodes": ItemsPanel(NODES, document, state),
                "Links": ItemsPanel(LINKS, document, state),
            },
            "Design": {
                "Lightpaths": LightpathsPanel(document, state),
                "Flows": FlowsPanel(document, state),
                "Channels": self.channels,
                "Loads": self._last_chart,
                "Model": self.model,
            },
            "Failures": {"Failures": FailuresPanel(document, state), "Schemes": SchemesPanel(document, state)},
            "Runs": {
                "History": RunsPanel(document, state),
                "Progress": self.progress,
                "Wavelengths": self.wavelengths,
                "Trade-off": self.trade_off,
            },
        }
        self.side = TabDock("&Side Panel", "side-panel", "F9", {name: {name: page} for name, page in side.items()})
        self.bottom = TabDock("&Bottom Panel", "bottom-panel", "Shift+F9", bottom, foldable=True)
        self.docks = (self.side, self.bottom)
        self.by_name = self.side.pages | self.bottom.pages
        self._low = self._narrow = self.side_yielded = False
        window.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.RightDockWidgetArea)
        window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.side)
        window.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.bottom)
        self.bottom.turned.connect(self._note_chart)
        self.bottom.unfolded.connect(lambda: self._size_docks(self.side.width(), self._usual_size().height()))
        self.checks.count_changed.connect(self._count_checks)
        self._count_checks(self.checks.count)
        document.network_changed.connect(self._keep_solving_out_of_exercises)
        document.replaced.connect(self._turn_to_what_comes_first)
        Comparison.of(state).chosen.connect(self._make_room_for_two_maps)

    def chart_picture(self, ending: str) -> bytes:
        """The chart that was last on show."""
        return self._last_chart.picture(ending)

    def reset_layout(self) -> None:
        for dock in self.docks:
            dock.show()
        self.bottom.set_folded(self._low)
        self._size_docks(self._usual_size().width(), self._usual_size().height())

    def make_room_for_canvas(self) -> None:
        """Qt takes all of a shrinking window's loss from the centre. Docks yield once, so the user can reopen them."""
        window, scale = self._window, self._scale
        if self._state.presenting:
            return
        low, narrow = window.height() < _LOW_WINDOW * scale, window.width() < _NARROW_WINDOW * scale
        if low != self._low:
            self.bottom.set_folded(low)
        if narrow != self._narrow and (self.side_yielded or (narrow and not self.side.isHidden())):
            self.side.setHidden(narrow)
            self.side_yielded = narrow
        self._low, self._narrow = low, narrow
        centre = window.centralWidget()
        if centre and window.isVisible() and centre.size() != centre.size().expandedTo(_CRAMPED):
            self._size_docks(self.side.width(), self.bottom.height())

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
            dock.show()
            dock.set_folded(False)
            (page if page.focusProxy() else dock.tabs).setFocus()

    def present(self, page: QWidget) -> None:
        """In a presentation, stand one of the bottom dock's pages beside the canvas, or take it away again."""
        dock, window = self.bottom, self._window
        if dock.isVisible() and page.isVisible():
            dock.hide()
            return
        dock.turn_to(page)
        dock.set_bare(True)
        window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock)  # the saved layout puts it back afterwards
        dock.show()
        window.resizeDocks([dock], [round(window.width() * _PRESENTED_SHARE)], Qt.Orientation.Horizontal)

    def shut_down(self) -> None:
        for page in self.by_name.values():
            if isinstance(page, ChartPanel | ChannelsPanel | ModelPanel):
                page.shut_down()

    @property
    def _scale(self) -> float:
        return max(1.0, self._window.fontMetrics().height() / 15)

    def _usual_size(self) -> QSize:
        """The side dock's width and the bottom dock's height."""
        width, height = self._window.width(), self._window.height()
        return QSize(round(max(320 * self._scale, width * 0.21)), round(max(215 * self._scale, height * 0.27)))

    def _size_docks(self, width: float, height: float) -> None:
        width, height = min(width, self._window.width() * 0.33), min(height, self._window.height() * 0.4)
        self._window.resizeDocks([self.side], [round(width)], Qt.Orientation.Horizontal)
        self._window.resizeDocks([self.bottom], [round(height)], Qt.Orientation.Vertical)

    def _turn_to_what_comes_first(self) -> None:
        self.turn_to(self.checks if self._state.document.network.exercise else self.summary)
        if self._state.document.network.exercise and not (self._narrow or self._state.presenting):
            self.side.show()
        if not self._state.document.network.traffic:
            self.turn_to(self.traffic)
        elif self._low:
            self.bottom.set_folded(True)

    def _keep_solving_out_of_exercises(self) -> None:
        solving = (self.progress, self.wavelengths, self.trade_off)
        self.bottom.withhold(*(solving if self._state.document.network.exercise else ()))

    def _make_room_for_two_maps(self) -> None:
        if self._state.presenting and Comparison.of(self._state).pair:
            self.bottom.hide()

    def _note_chart(self, page: QWidget) -> None:
        if isinstance(page, ChartPanel):
            self._last_chart = page

    def _count_checks(self, count: int) -> None:
        self.side.tabs.setTabText(list(self.side.groups).index("Checks"), f"Checks ({count})" if count else "Checks")
