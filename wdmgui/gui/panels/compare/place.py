"""The Compare place, with a tab for each question."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QSplitter, QStackedWidget, QTabBar, QWidget

from wdmgui.gui.model.document import Document
from wdmgui.gui.model.solved import RUNS_ARE_NOT_SAVED
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.progress import ProgressPanel
from wdmgui.gui.panels.charts.trade_off import TradeOffPanel
from wdmgui.gui.panels.compare.downtime import DowntimePage
from wdmgui.gui.panels.compare.page import ComparePage
from wdmgui.gui.panels.compare.runs import RunsPanel
from wdmgui.gui.panels.compare.same_lightpaths import SameLightpathsPage
from wdmgui.gui.panels.compare.same_wavelengths import SameWavelengthsPage
from wdmgui.gui.widgets.layouts import hbox, hint, vbox


class RunsPage(ComparePage):
    """The earlier designs, over the last solve's progress and the trade of lightpaths for congestion."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state, "Your runs: what did each change do?")
        self.runs = RunsPanel(document, state)
        self.progress = ProgressPanel(document, state)
        self.trade_off = TradeOffPanel(document, state)
        charts = QSplitter(childrenCollapsible=False)
        charts.addWidget(self.progress)
        charts.addWidget(self.trade_off)
        charts.setSizes([4000, 6000])
        rows = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        rows.addWidget(self.runs)
        rows.addWidget(charts)
        rows.setSizes([5000, 5000])
        reminder = hint(RUNS_ARE_NOT_SAVED)
        reminder.setContentsMargins(12, 4, 12, 4)
        vbox(self.content, rows, reminder, stretch=rows, spacing=0)

    def picture(self, ending: str) -> bytes:
        return self.progress.picture(ending) if self.trade_off.why_no_chart() else self.trade_off.picture(ending)

    def shut_down(self) -> None:
        self.progress.shut_down()
        self.trade_off.shut_down()


class ComparePlace(QWidget):
    """Holds the pages. Each starts its work when it is first shown."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self.same_lightpaths = SameLightpathsPage(document, state)
        self.same_wavelengths = SameWavelengthsPage(document, state)
        self.downtime = DowntimePage(document, state)
        self.runs = RunsPage(document, state)
        self.pages: dict[str, ComparePage] = {
            "Same Lightpaths": self.same_lightpaths,
            "Same Wavelengths": self.same_wavelengths,
            "Downtime": self.downtime,
            "Runs": self.runs,
        }
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.tabs.setObjectName("tabs")
        self.tabs.setAccessibleName("What to compare")
        self._stack = QStackedWidget()
        for title, page in self.pages.items():
            self.tabs.addTab(title)
            self._stack.addWidget(page)
        self.tabs.currentChanged.connect(self._stack.setCurrentIndex)
        header = QFrame()
        header.setObjectName("tabRow")
        hbox(header, self.tabs).addStretch()
        vbox(self, header, self._stack, stretch=self._stack, spacing=0)
        self.setFocusProxy(self.tabs)

    @property
    def page(self) -> ComparePage:
        return list(self.pages.values())[self.tabs.currentIndex()]

    def turn_to(self, page: ComparePage) -> None:
        self.tabs.setCurrentIndex(list(self.pages.values()).index(page))

    def picture(self, ending: str) -> bytes:
        return self.page.picture(ending)

    def shut_down(self) -> None:
        for page in self.pages.values():
            page.shut_down()

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 80)
