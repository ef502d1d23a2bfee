"""The two docks and the panels in their tabs."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.channels import ChannelsPanel
from wdmgui.gui.panels.charts.panel import ChartsPanel
from wdmgui.gui.panels.editing.checks import ChecksPanel
from wdmgui.gui.panels.editing.fields import LINKS, NODES
from wdmgui.gui.panels.editing.properties import PropertiesPanel
from wdmgui.gui.panels.editing.settings import SettingsPanel
from wdmgui.gui.panels.editing.tables import ItemsPanel
from wdmgui.gui.panels.editing.traffic import TrafficPanel
from wdmgui.gui.panels.results.failures import FailuresPanel
from wdmgui.gui.panels.results.flows import FlowsPanel
from wdmgui.gui.panels.results.lightpaths import LightpathsPanel
from wdmgui.gui.panels.results.runs import RunsPanel
from wdmgui.gui.panels.results.summary import SummaryPanel
from wdmgui.gui.widgets.icons import icon

_CRAMPED = QSize(560, 300)


class TabDock(QDockWidget):
    """A dock whose tabs are its only title, to leave the room to the canvas."""

    def __init__(self, title: str, picture: str, keys: str, pages: dict[str, QWidget]) -> None:
        super().__init__(title)
        self.pages = pages
        self.setObjectName(picture)
        self.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self.setTitleBarWidget(QWidget())
        self.tabs = QTabWidget()
        self.tabs.setUsesScrollButtons(True)
        for name, page in pages.items():
            self.tabs.addTab(page, name)
        self.setWidget(self.tabs)
        self.toggle: QAction = self.toggleViewAction()
        self.toggle.setIcon(icon(picture))
        self.toggle.setIconVisibleInMenu(False)
        self.toggle.setShortcut(QKeySequence(keys))
        self.toggle.setToolTip(f"Show or hide the {title.replace('&', '').lower()} ({keys})")


class Panels:
    """Makes every panel, and puts it in its dock."""

    def __init__(self, window: QMainWindow, document: Document, state: ViewState) -> None:
        self._window, self._state = window, state
        self.summary = SummaryPanel(document, state)
        self.settings = SettingsPanel(document, state)
        self.checks = ChecksPanel(document, state)
        self.traffic = TrafficPanel(document, state)
        self.channels = ChannelsPanel(document, state)
        self.charts = ChartsPanel(document, state)
        side_pages: dict[str, QWidget] = {
            "Summary": self.summary,
            "Settings": self.settings,
            "Properties": PropertiesPanel(document, state),
            "Checks": self.checks,
        }
        bottom_pages: dict[str, QWidget] = {
            "Traffic": self.traffic,
            "Lightpaths": LightpathsPanel(document, state),
            "Flows": FlowsPanel(document, state),
            "Failures": FailuresPanel(document, state),
            "Channels": self.channels,
            "Charts": self.charts,
            "Runs": RunsPanel(document, state),
            "Nodes": ItemsPanel(NODES, document, state),
            "Links": ItemsPanel(LINKS, document, state),
        }
        self.side = TabDock("&Side Panel", "side-panel", "F9", side_pages)
        self.bottom = TabDock("&Bottom Panel", "bottom-panel", "Shift+F9", bottom_pages)
        self.docks = (self.side, self.bottom)
        self.by_name = side_pages | bottom_pages
        window.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.RightDockWidgetArea)
        window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.side)
        window.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.bottom)
        self.checks.count_changed.connect(self._count_checks)
        self._count_checks(self.checks.count)
        document.replaced.connect(self._turn_to_what_comes_first)

    def reset_layout(self) -> None:
        for dock in self.docks:
            dock.show()
        scale = self._window.fontMetrics().height() / 15
        self._size_docks(max(340 * scale, self._window.width() * 0.21), max(215 * scale, self._window.height() * 0.27))

    def make_room_for_canvas(self) -> None:
        """Qt takes all of a shrinking window's loss from the centre."""
        centre = self._window.centralWidget()
        if centre and centre.size() != centre.size().expandedTo(_CRAMPED):
            self._size_docks(self.side.width(), self.bottom.height())

    def turn_to(self, page: QWidget) -> TabDock:
        """Make `page` its dock's current tab, without opening the dock or moving the focus."""
        dock = next(dock for dock in self.docks if page in dock.pages.values())
        dock.tabs.setCurrentWidget(page)
        return dock

    def show(self, page: QWidget) -> None:
        dock = self.turn_to(page)
        if not self._state.presenting:
            dock.show()
            (page if page.focusProxy() else dock.tabs).setFocus()

    def shut_down(self) -> None:
        self.channels.shut_down()
        self.charts.shut_down()

    def _size_docks(self, width: float, height: float) -> None:
        """To at most a third of the window."""
        width, height = min(width, self._window.width() / 3), min(height, self._window.height() / 3)
        self._window.resizeDocks([self.side], [round(width)], Qt.Orientation.Horizontal)
        self._window.resizeDocks([self.bottom], [round(height)], Qt.Orientation.Vertical)

    def _turn_to_what_comes_first(self) -> None:
        self.turn_to(self.summary)
        if not self._state.document.network.traffic:
            self.turn_to(self.traffic)

    def _count_checks(self, count: int) -> None:
        self.side.tabs.setTabText(self.side.tabs.indexOf(self.checks), f"Checks ({count})" if count else "Checks")
