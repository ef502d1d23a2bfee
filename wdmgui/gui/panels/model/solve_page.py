"""Solving the shown model with CBC: its figures and log as they move, and its time beside the automatic method's."""

from dataclasses import replace
from functools import partial
from html import escape

import pyqtgraph as pg
from PySide6.QtCore import QElapsedTimer, Qt, QTimer
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QLabel, QPushButton, QWidget

from wdmgui.design.carry_over import same_question
from wdmgui.design.model import CANDIDATE_ROUTES, OPTIMAL_GAP, Design
from wdmgui.design.wording import gap_text, value_text
from wdmgui.engine.milp.records import MAX_ROWS, LogLine, Standing, Timing
from wdmgui.engine.model_worker import AUTO_SECONDS, time_against_auto
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.jobs import Job
from wdmgui.gui.model.solved import Run
from wdmgui.gui.model.studies.query import problem_text
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.chart_panel import ChartPanel
from wdmgui.gui.panels.charts.progress import ProgressPlot, ProgressPoint
from wdmgui.gui.panels.model.log_view import LogView
from wdmgui.gui.panels.model.shown_model import ShownModel
from wdmgui.gui.panels.results.summary_page import paragraph
from wdmgui.gui.widgets.inputs import ChoiceField
from wdmgui.gui.widgets.layouts import hbox, vbox
from wdmgui.network.phrases import duration, quantity

_LIMITS = {10: "for 10 s", 60: "for 1 min", 600: "for 10 min"}
_INVITATION = (
    f"The automatic method is timed first, for at most {AUTO_SECONDS:g} s. Then CBC solves the model: "
    "watch its best design and its bound close in."
)
_REDRAW_MS = 200


class SolvePage(ChartPanel):
    """The solve runs in another process. Its verified design joins the document's runs."""

    plot_type = ProgressPlot
    standing: Standing
    history: list[ProgressPoint]
    auto: Timing | None
    result: Timing | None

    def __init__(self, document: Document, state: ViewState, model: ShownModel) -> None:
        super().__init__(document, state)
        self._model = model
        self._network = document.network
        self._formulation = model.formulation
        self._job: Job | None = None
        self._since_line = QElapsedTimer()
        self._clock = QTimer(self, interval=_REDRAW_MS)
        self._clock.timeout.connect(lambda: self.invalidate(self.draw, after_canvas=False))
        self.button = QPushButton()
        self.button.clicked.connect(self._start_or_stop)
        self.limit = ChoiceField(_LIMITS, lambda _: None)
        self.limit.setAccessibleName("Time limit")
        self.limit.setMinimumContentsLength(8)
        self.limit.show_value(60)
        self.figures = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True, alignment=Qt.AlignmentFlag.AlignTop)
        self.log = LogView()
        controls = QWidget()
        hbox(controls, self.button, self.limit).addStretch()
        side = QWidget()
        vbox(side, controls, self.figures, stretch=self.figures).setContentsMargins(8, 4, 8, 4)
        self.row.insertWidget(0, side)
        self.row.addWidget(self.log)
        self._forget()
        document.network_changed.connect(self._follow_network)
        document.replaced.connect(self._forget)
        self.refresh_on(self.draw, model.changed)

    def start(self) -> None:
        self._forget()
        self._network = self.document.network
        self._formulation = self._model.formulation
        work = partial(time_against_auto, self._network, self._formulation.name, self.limit.currentData())
        self._job = self.document.jobs.start(work, self._finish, self._fail, self._advance, stoppable=True)
        self._stage = "Starting"
        self._clock.start()

    def why_no_chart(self) -> str:
        if self.history:
            return ""
        if self._job:
            return f"{self._stage}…"
        return self._problem or self._obstacle() or _INVITATION

    def fill(self, plot: ProgressPlot) -> None:
        theme = self.state.theme
        now = self.history[-1]._replace(seconds=self._seconds)
        plot.draw([*self.history, now], theme, self._network.settings.objective)
        font = QFont(self.font())
        font.setPixelSize(round(self.figures.fontInfo().pixelSize() * (0.8 if self.state.presenting else 1)))
        for axis in map(plot.frame.getAxis, ("left", "bottom")):
            axis.setTickFont(font)
            axis.label.setFont(font)
        if self.standing.relaxation is not None:
            pen = pg.mkPen(theme.warning, width=2, dash=[1, 3])
            plot.frame.addItem(pg.InfiniteLine(self.standing.relaxation, angle=0, pen=pen))

    def draw(self) -> None:
        self.button.setText("Stop" if self._job else "Solve with CBC")
        if self._job:
            self.button.setEnabled(not self._job.stopping)
        else:
            self.button.setEnabled(not self._obstacle())
        self.limit.setEnabled(not self._job)
        self.figures.setText(self._figures())
        super().draw()

    def shut_down(self) -> None:
        super().shut_down()
        self._end()

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = self.width() > 1.6 * self.height()
        self.row.setDirection(QBoxLayout.Direction.LeftToRight if wide else QBoxLayout.Direction.TopToBottom)
        for place, share in enumerate((5, 5, 4) if wide else (0, 3, 2)):
            self.row.setStretch(place, share)

    @property
    def _seconds(self) -> float:
        """CBC can be silent for long, and the clock goes on without it."""
        silence = self._since_line.elapsed() / 1000 if self._job and self._since_line.isValid() else 0.0
        return self.standing.seconds + silence

    def _obstacle(self) -> str:
        counts = self._model.counts
        if not counts.value:
            return counts.problem or "Counting…"
        if counts.value.size.rows > MAX_ROWS:
            return f"This model has {counts.value.size.rows:,} rows, and none of over {MAX_ROWS:,} is built."
        return ""

    def _figures(self) -> str:
        html = self._standing_table() + self._times_table()
        if self._problem and self.history:  # without a history, the problem stands in place of the chart
            html += paragraph(self._problem, f"color: {self.state.theme.warning}")
        return html

    def _standing_table(self) -> str:
        theme = self.state.theme
        standing = self.standing
        figures = [
            ("relaxation", standing.relaxation, theme.warning),
            ("best design", standing.best, theme.accent),
            ("bound", standing.bound, theme.good),
        ]
        cells = [(name, "–" if value is None else quantity(value), colour) for name, value, colour in figures]
        cells.append(("search nodes", f"{standing.nodes:,}" if self.history else "–", theme.text))
        size = round(self.figures.fontInfo().pixelSize() * 1.5)
        html = "".join(
            f'<td width="25%"><b style="font-size: {size}px; color: {colour}">{value}</b><br>{name}</td>'
            for name, value, colour in cells
        )
        return f'<table width="100%"><tr>{html}</tr></table>'

    def _times_table(self) -> str:
        methods = {f"CBC, {self._formulation.name}": self._cbc_row(), "automatic": self._auto_row()}
        rows = ""
        for name, (seconds, words) in methods.items():
            if seconds or words:
                rows += (
                    f'<tr><td style="white-space: nowrap">{name}&nbsp;</td>'
                    f'<td align="right" style="white-space: nowrap"><b>{seconds}</b>&nbsp;&nbsp;</td>'
                    f"<td>{escape(words)}</td></tr>"
                )
        return f'<table style="margin-top: 4px">{rows}</table>'

    def _cbc_row(self) -> tuple[str, str]:
        """CBC's time, and what it is doing or has found."""
        if not self._job:
            return _outcome(self.result) if self.result else ("", "")
        if not self.auto:
            return "", "Waiting…"
        stage = "Stopping" if self._job.stopping else self._stage
        return duration(self._seconds), f"{stage}…"

    def _auto_row(self) -> tuple[str, str]:
        if self.auto:
            return _outcome(self.auto)
        return ("", "Solving…") if self._job else ("", "")

    def _start_or_stop(self) -> None:
        if self._job:
            self._job.stop()
        else:
            self.start()
        self.invalidate(self.draw, after_canvas=False)

    def _advance(self, news: str | Timing | LogLine) -> None:
        if isinstance(news, str):
            self._stage = news
        elif isinstance(news, Timing):
            self.auto = news
        else:
            self.log.appendPlainText(news.text)
            self._since_line.start()
            self._note(news.standing)

    def _note(self, standing: Standing) -> None:
        old = self.standing
        self.standing = standing
        if (standing.best, standing.bound) != (old.best, old.bound):
            self.history.append(ProgressPoint(standing.seconds, standing.best, standing.bound or 0.0))

    def _finish(self, result: Timing) -> None:
        if result.stopped:
            result = result._replace(seconds=self._seconds)
        self.result = result
        self._end()
        self._problem = self._why_no_design(result)
        self._note(replace(self.standing, seconds=result.seconds))
        if result.design:
            self._keep(result.design, result.seconds)

    def _why_no_design(self, result: Timing) -> str:
        """The engine doubts that a design exists, which is wrong beside one that the automatic method has found."""
        if result.design:
            return ""
        if result.stopped:
            return "Stopped before CBC handed over a design to verify."
        if self.auto and self.auto.design and result.seconds > self.limit.currentData() / 2:
            found = value_text(self.auto.design)
            return f"CBC found no design in {duration(result.seconds)}. The automatic method found one with {found}."
        return result.problem

    def _keep(self, design: Design, seconds: float) -> None:
        """Only a better design replaces the one on the canvas."""
        document = self.document
        run = Run(document.new_run_number(), self._network, design, seconds)
        held = document.design
        if held and design.value >= held.value * (1 - OPTIMAL_GAP):
            document.set_aside(run)
        else:
            document.adopt(run)

    def _fail(self, error: Exception) -> None:
        self._end()
        self._problem = problem_text(error)

    def _end(self) -> None:
        if self._job:
            self._job.cancel()
        self._job = None
        self._clock.stop()
        self.invalidate(self.draw, after_canvas=False)

    def _forget(self) -> None:
        self._end()
        self.standing = Standing()
        self.history = []
        self.auto = None
        self.result = None
        self._stage = self._problem = ""
        self._since_line.invalidate()
        self.log.clear()

    def _follow_network(self) -> None:
        has_started = self._job or self.auto or self._problem
        if has_started and not same_question(self._network, self.document.network):
            self._forget()


def _outcome(timing: Timing) -> tuple[str, str]:
    """The time, and what came of it."""
    design = timing.design
    seconds = timing.seconds
    words = f"{value_text(design)}, {gap_text(design)}" if design else "no design"
    if design and design.bound_scope == CANDIDATE_ROUTES:
        words += " on the candidate routes"
    if design and timing.method != "auto":
        words += f"; found by {design.found_by}"
    if timing.stopped:
        words = f"stopped; {words}"
    time = duration(seconds) if seconds >= 1 else f"{seconds:.2f} s"
    return time, words
