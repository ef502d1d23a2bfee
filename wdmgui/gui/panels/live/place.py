"""The Live place, with a tab for the map and one for the blocking curve."""

from functools import cached_property

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QStackedWidget, QTabBar, QWidget

from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.live.curve_page import CurvePage
from wdmgui.gui.panels.live.map_page import MapPage
from wdmgui.gui.widgets.layouts import hbox, vbox

_MAP_TAB = 0
_CURVE_TAB = 1


class LivePlace(QWidget):
    """Its pages are made when they are first shown, which keeps the program's start quick."""

    export_wanted = Signal(object)
    """With the `Export` to write."""

    def __init__(self, state: ViewState) -> None:
        super().__init__()
        self._state = state
        self._pages: list[MapPage | CurvePage] = []
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.tabs.setObjectName("tabs")
        self.tabs.setAccessibleName("How to see dynamic traffic")
        self.tabs.addTab("Requests on the Map")
        self.tabs.addTab("Blocking Curve")
        self.tabs.currentChanged.connect(self._turn_page)
        self._stack = QStackedWidget()
        header = QFrame()
        header.setObjectName("tabRow")
        hbox(header, self.tabs).addStretch()
        vbox(self, header, self._stack, stretch=self._stack, spacing=0)
        self.setFocusProxy(self.tabs)
        state.document.replaced.connect(self._turn_to_map)

    @cached_property
    def map(self) -> MapPage:
        page = MapPage(self._state)
        page.gain_wanted.connect(self._show_gain)
        self._add(page)
        return page

    @cached_property
    def curves(self) -> CurvePage:
        page = CurvePage(self._state, self.map.player)
        self._add(page)
        return page

    @property
    def page(self) -> MapPage | CurvePage:
        return self.map if self.tabs.currentIndex() == _MAP_TAB else self.curves

    @property
    def has_curves(self) -> bool:
        """Asking does not make the page."""
        return any(isinstance(page, CurvePage) and not page.why_no_chart() for page in self._pages)

    def step(self) -> None:
        self._turn_to_map()
        self.map.player.step()

    def play_or_pause(self) -> None:
        self._turn_to_map()
        self.map.player.play_or_pause()

    def picture(self, ending: str) -> bytes:
        return self.page.picture(ending)

    def shut_down(self) -> None:
        for page in self._pages:
            page.shut_down()

    def showEvent(self, event: QShowEvent) -> None:
        self._turn_page()

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 80)

    def _add(self, page: MapPage | CurvePage) -> None:
        page.export_wanted.connect(self.export_wanted)
        for widget in page.findChildren(QWidget):
            widget.setAcceptDrops(False)  # a dropped file is the window's to open
        self._pages.append(page)
        self._stack.addWidget(page)

    def _turn_page(self) -> None:
        if self.isVisible():
            self._stack.setCurrentWidget(self.page)

    def _turn_to_map(self) -> None:
        self.tabs.setCurrentIndex(_MAP_TAB)

    def _show_gain(self) -> None:
        self.curves.compare_converters()
        self.tabs.setCurrentIndex(_CURVE_TAB)
