"""The base of the panels that show one chart."""

from typing import Any

from PySide6.QtCore import QPointF, QSize
from PySide6.QtWidgets import QStackedWidget

from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.plot import Plot, picture_of
from wdmgui.gui.widgets.layouts import hbox, placeholder
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.network.checks import InputError

_PICTURE_SIZE = QSize(900, 460)


class ChartPanel(LazyPanel):
    """Shows a chart, or what to do to get one. The plot is made on first use, which keeps the start quick."""

    plot_type: type[Plot]

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self.plot: Any = None
        self.message = placeholder()
        self._stack = QStackedWidget()
        self._stack.addWidget(self.message)
        self.row = hbox(self.body, self._stack, stretch=self._stack, spacing=0)
        self.refresh_on(self.draw, state.appearance_changed)

    def why_no_chart(self) -> str:
        raise NotImplementedError

    def fill(self, plot: Any) -> None:
        raise NotImplementedError

    def pick(self, point: QPointF) -> None:
        """A click at this place in the data."""

    def draw(self) -> None:
        if reason := self.why_no_chart():
            self.message.setText(reason)
            self._stack.setCurrentWidget(self.message)
            return
        if self.plot is None:
            self.plot = self.plot_type()
            self.plot.clicked.connect(self.pick)
            self._stack.addWidget(self.plot)
        self._stack.setCurrentWidget(self.plot)
        self.fill(self.plot)

    def picture(self, ending: str) -> bytes:
        if reason := self.why_no_chart():
            raise InputError(f"The chart is empty. {reason}")
        plot = self.plot_type()
        return picture_of(plot, lambda: self.fill(plot), _PICTURE_SIZE, ending)

    def shut_down(self) -> None:
        """A pyqtgraph widget that is still open when Python exits would crash it."""
        self.stop_refreshing()
        plot = self.plot
        self.plot = None
        if plot is not None:
            plot.close()
