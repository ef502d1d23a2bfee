"""The Model panel: a choice of formulation, and three pages about it."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from wdmgui.engine.milp.families import FORMULATIONS, TEXTBOOK, Family
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.model.rows_page import RowsPage
from wdmgui.gui.panels.model.shown_model import ShownModel
from wdmgui.gui.panels.model.size_page import SizePage
from wdmgui.gui.panels.model.solve_page import SolvePage
from wdmgui.gui.widgets.layouts import hbox, vbox

_SOLVE_PAGE = 2
_LINES_ON_SCREEN = 40
"""In a presentation, type is this fraction of the screen's height."""


class ModelPanel(QWidget):
    """The integer program of the network on the canvas."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._state = state
        self.model = ShownModel(document, self)
        self.rows = RowsPage(document, state, self.model)
        self.size_page = SizePage(document, state, self.model)
        self.solve = SolvePage(document, state, self.model)
        self.pages = _switch("Page", ["Rows", "Size", "Solve"])
        self.formulations = _switch("Formulation", [name.capitalize() for name in FORMULATIONS])
        stack = QStackedWidget()
        for page in (self.rows, self.size_page, self.solve):
            stack.addWidget(page)
        top = QWidget()
        hbox(top, self.pages, self.formulations, margins=(6, 0, 6, 0)).insertStretch(1)
        vbox(self, top, stack, stretch=stack, spacing=0)
        self.pages.currentChanged.connect(stack.setCurrentIndex)
        self.formulations.currentChanged.connect(lambda i: self.model.choose(list(FORMULATIONS.values())[i]))
        self.model.changed.connect(self._show_formulation)
        document.network_changed.connect(self._keep_solving_out_of_exercises)
        state.appearance_changed.connect(self._restyle)

    def show_family(self, family: Family) -> None:
        """Turn to one of the textbook's families, such as that of a violation."""
        self.model.choose(TEXTBOOK)
        self.pages.setCurrentIndex(0)
        self.rows.open_family(family)

    def shut_down(self) -> None:
        for page in (self.rows, self.size_page):
            page.stop_refreshing()
        self.solve.shut_down()

    def _keep_solving_out_of_exercises(self) -> None:
        in_sight = not self._state.document.network.exercise
        if not in_sight and self.pages.currentIndex() == _SOLVE_PAGE:
            self.pages.setCurrentIndex(0)
        if in_sight != self.pages.isTabVisible(_SOLVE_PAGE):
            self.pages.setTabVisible(_SOLVE_PAGE, in_sight)

    def _show_formulation(self) -> None:
        with QSignalBlocker(self.formulations):
            self.formulations.setCurrentIndex(list(FORMULATIONS).index(self.model.formulation.name))

    def _restyle(self) -> None:
        pixels = max(17, self.screen().size().height() // _LINES_ON_SCREEN)
        sheet = f"* {{ font-size: {pixels}px }} #log {{ font-size: {round(pixels * 0.7)}px }}"
        self.setStyleSheet(sheet if self._state.presenting else "")


def _switch(name: str, titles: list[str]) -> QTabBar:
    bar = QTabBar(expanding=False, usesScrollButtons=False, elideMode=Qt.TextElideMode.ElideNone)
    bar.setObjectName("switch")
    bar.setAccessibleName(name)
    for title in titles:
        bar.addTab(title)
    return bar
