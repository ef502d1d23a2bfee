"""The centre of the window, which shows one place at a time. Each job has one place."""

from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QActionGroup, QKeySequence, QShortcut
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.tour import Tour
from wdmgui.gui.model.view_state import Place, ViewState
from wdmgui.gui.panels.charts.chart_panel import ChartPanel
from wdmgui.gui.panels.compare.page import ComparePage
from wdmgui.gui.panels.compare.place import ComparePlace
from wdmgui.gui.panels.compare.side_by_side import SideBySide
from wdmgui.gui.panels.live.place import LivePlace
from wdmgui.gui.panels.model.panel import ModelPanel
from wdmgui.gui.widgets.actions import action

_ACTIONS = {
    Place.DESIGN: ("&Design", "Alt+1", "Draw, solve, inspect and cut"),
    Place.COMPARE: ("&Compare", "Alt+2", "What each kind of protection costs, and what it buys (F3)"),
    Place.MODEL: ("&Model", "Alt+3", "The integer program of this network, filled in with its design"),
    Place.LIVE: ("&Live", "Alt+4", "Dynamic traffic: watch requests come and go, and measure how many are blocked"),
}


class Places(QStackedWidget):
    """Follows `state.place`. The Model place keeps the canvas beside it, since its rows point at the map."""

    def __init__(self, state: ViewState, canvas: CanvasArea, keys: QWidget) -> None:
        """`keys` is the widget that takes the keys while two maps stand side by side."""
        super().__init__()
        self._state = state
        self._keys = keys
        self._comparison = Comparison.of(state)
        self.canvas = canvas
        self.model = ModelPanel(state.document, state)
        self.compare = ComparePlace(state.document, state)
        self.live = LivePlace(state)
        self.side_by_side = SideBySide(state, keys)
        canvas.commands.zoom_to_fit.triggered.connect(self.side_by_side.fit)
        self._map_and_model = QSplitter(childrenCollapsible=False)
        self._map_and_model.addWidget(canvas)
        self._map_and_model.addWidget(self.model)
        self._map_and_model.setSizes([5000, 5000])
        for widget in (self._map_and_model, self.compare, self.side_by_side, self.live):
            self.addWidget(widget)

        group = QActionGroup(self)
        self.place_actions = {}
        for place, (text, key, tip) in _ACTIONS.items():
            self.place_actions[place] = action(self, text, partial(self.go_to, place), [key], tip=tip, checkable=True)
            group.addAction(self.place_actions[place])
        for key, page in (("F3", self.compare.same_lightpaths), ("F4", self.compare.same_wavelengths)):
            QShortcut(QKeySequence(key), self, partial(self.toggle_compare, page))
        state.place_changed.connect(self._follow_place)
        self._comparison.chosen.connect(self._follow_place)
        state.document.network_changed.connect(self._keep_an_exercise_in_design)
        self._follow_place()

    def go_to(self, place: Place) -> None:
        if place is Place.DESIGN or not self._state.document.network.exercise:
            self._comparison.close()
            self._state.set_place(place)

    def toggle_compare(self, page: ComparePage) -> None:
        """Go to a page of the Compare place; or, from that page, back to the design."""
        is_there = self.currentWidget() is self.compare and self.compare.page is page
        self.compare.turn_to(page)
        self.go_to(Place.DESIGN if is_there else Place.COMPARE)

    def picture(self, ending: str) -> bytes:
        """What is on show, as "svg", "pdf" or "png"."""
        if self.currentWidget() is self.side_by_side:
            return self.side_by_side.picture(ending)
        if self.currentWidget() is self.compare:
            return self.compare.picture(ending)
        if self.currentWidget() is self.live:
            return self.live.picture(ending)
        return self.canvas.picture(ending)

    def charts(self, ending: str) -> dict[str, bytes]:
        """A picture of each sweep and curve that has been made, by its heading."""
        panels: dict[str, ChartPanel] = {
            "Other numbers of wavelengths": self.compare.same_wavelengths.sweep,
            "Lightpaths against congestion": self.compare.runs.trade_off,
        }
        if self.live.has_curves:
            panels["Blocking of dynamic traffic"] = self.live.curves
        return {heading: panel.picture(ending) for heading, panel in panels.items() if not panel.why_no_chart()}

    def shut_down(self) -> None:
        self.model.shut_down()
        self.compare.shut_down()
        self.live.shut_down()

    def minimumSizeHint(self) -> QSize:
        return self.canvas.minimumSizeHint()

    def _follow_place(self) -> None:
        place = self._state.place
        self.place_actions[place].setChecked(True)
        self.model.setVisible(place is Place.MODEL)
        page: QWidget = self._map_and_model
        if place is Place.COMPARE:
            page = self.side_by_side if self._comparison.pair else self.compare
        elif place is Place.LIVE:
            page = self.live
        if page is not self.currentWidget():
            self.setCurrentWidget(page)
            self._focus(page)

    def _focus(self, page: QWidget) -> None:
        if Tour.of(self._state).step:
            self._keys.setFocus()  # or the arrow keys would no longer lead through the walk-through
        elif page is self._map_and_model:
            self.canvas.setFocus()
        else:
            page.setFocus()

    def _keep_an_exercise_in_design(self) -> None:
        """The other places would solve it, or show what answering does not need."""
        in_exercise = self._state.document.network.exercise is not None
        for place, command in self.place_actions.items():
            command.setVisible(place is Place.DESIGN or not in_exercise)
        if in_exercise:
            self.go_to(Place.DESIGN)
