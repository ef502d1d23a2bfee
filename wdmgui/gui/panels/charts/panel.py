"""The Charts panel: loads, the progress of a solve, and congestion against K."""

from typing import Any

from PySide6.QtCore import QPointF, QSize
from PySide6.QtWidgets import QFrame, QListWidget, QScrollArea, QStackedWidget

from wdmgui.engine.runtime.request import Progress
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import Selection, ViewState
from wdmgui.gui.panels.charts.loads_plot import LoadsPlot
from wdmgui.gui.panels.charts.plot import Plot, picture_of
from wdmgui.gui.panels.charts.progress_plot import ProgressPlot, ProgressPoint, record
from wdmgui.gui.panels.charts.sweep_box import SweepBox
from wdmgui.gui.panels.charts.sweep_plot import SweepPlot
from wdmgui.gui.widgets.layouts import hbox, placeholder
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.network.checks import InputError

LOADS, PROGRESS, SWEEP = CHARTS = ("Loads", "Solve progress", "Least K")
_PLOTS = {LOADS: LoadsPlot, PROGRESS: ProgressPlot, SWEEP: SweepPlot}
_PICTURE_SIZE = QSize(900, 460)


class ChartsPanel(LazyPanel):
    """A list of charts, beside the chosen one."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self.plots: dict[str, Any] = {}
        self.history: list[ProgressPoint] = []
        self.chooser = QListWidget()
        self.chooser.setAccessibleName("Chart")
        self.chooser.addItems(CHARTS)
        self.chooser.setSpacing(3)
        self.chooser.setCurrentRow(0)
        self.chooser.setFrameShape(QFrame.Shape.NoFrame)
        self.chooser.setFixedWidth(self.chooser.sizeHintForColumn(0) + 24)
        self.message = placeholder()
        self._stack = QStackedWidget()
        self._stack.addWidget(self.message)
        self.sweep = SweepBox(document)
        self._side = QScrollArea(widgetResizable=True)
        self._side.setFrameShape(QFrame.Shape.NoFrame)
        self._side.setWidget(self.sweep)
        self._side.setFixedWidth(self.fontMetrics().horizontalAdvance("Dedicated: K = 100, for 0.00000  Use") + 44)
        self._side.hide()
        hbox(self.body, self.chooser, self._stack, self._side, stretch=self._stack, spacing=0)
        document.replaced.connect(self.start_run)
        self.refresh_on(
            self._draw,
            self.chooser.itemSelectionChanged,
            self.sweep.changed,
            document.design_changed,
            state.selection_changed,
            state.filters_changed,
            state.appearance_changed,
        )

    @property
    def chart(self) -> str:
        return CHARTS[self.chooser.currentRow()]

    def choose(self, chart: str) -> None:
        self.chooser.setCurrentRow(CHARTS.index(chart))

    def start_run(self) -> None:
        self.history = []
        self.invalidate(self._draw)

    def show_progress(self, progress: Progress) -> None:
        record(self.history, progress)
        if self.chart == PROGRESS:
            self.invalidate(self._draw)

    def start_sweep(self) -> None:
        self.choose(SWEEP)
        self.sweep.start()

    def picture(self, ending: str) -> bytes:
        """The chosen chart."""
        if reason := self._why_no_chart():
            raise InputError(f"The chart is empty. {reason}")
        plot = _PLOTS[self.chart]()
        return picture_of(plot, lambda: self._fill(plot), _PICTURE_SIZE, ending)

    def shut_down(self) -> None:
        """End any sweep, and close the plots: one that is still open when Python exits would crash it."""
        self.stop_refreshing()
        self.sweep.cancel()
        while self.plots:
            self.plots.popitem()[1].close()

    def _why_no_chart(self) -> str:
        if self.chart == LOADS:
            return self.why_empty("the load on each lightpath")
        if self.chart == PROGRESS:
            return "" if self.history else "Press Solve to watch the congestion and its lower bound close in."
        sweep = self.sweep
        if sweep.points and not sweep.fits:
            return "The network has changed since this sweep. Press Find Least K again, or undo the edit."
        if any(point.congestion for point in sweep.points):
            return ""
        if sweep.running:
            return "Solving for the first numbers of wavelengths…"
        if sweep.points and not sweep.remark:
            return "No number of wavelengths gave a design. Press Solve to see why."
        return sweep.remark or "Press Find Least K to see how many wavelengths each kind of protection needs."

    def _draw(self) -> None:
        self._side.setVisible(self.chart == SWEEP)
        if reason := self._why_no_chart():
            self.message.setText(reason)
            self._stack.setCurrentWidget(self.message)
            return
        if self.chart not in self.plots:
            self.plots[self.chart] = plot = _PLOTS[self.chart]()
            plot.clicked.connect(self._pick)
            self._stack.addWidget(plot)
        self._stack.setCurrentWidget(self.plots[self.chart])
        self._fill(self.plots[self.chart])

    def _fill(self, plot: Plot) -> None:
        if self.chart == LOADS:
            plot.draw(self.document.solved, self.state)
        else:
            plot.draw(self.history if self.chart == PROGRESS else self.sweep.points, self.state.theme)

    def _pick(self, point: QPointF) -> None:
        if self.chart == LOADS and self.plots[LOADS].solved is self.document.solved:
            lightpath = self.plots[LOADS].lightpath_at(point)
            self.state.select(Selection(lightpaths=frozenset([lightpath.id] if lightpath else [])))
