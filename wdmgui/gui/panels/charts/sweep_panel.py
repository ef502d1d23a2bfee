"""The base of the charts whose points are solves of their own, run in the background."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QProgressBar, QPushButton, QWidget

from wdmgui.design.carry_over import same_question
from wdmgui.design.model import Design
from wdmgui.design.verifier import verify
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.sweep import SweepProgress
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.jobs import Job
from wdmgui.gui.model.solved import Run
from wdmgui.gui.model.studies.query import problem_text
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.chart_panel import ChartPanel
from wdmgui.gui.widgets.inputs import CountField
from wdmgui.gui.widgets.layouts import hbox, hint, scrolling_column
from wdmgui.network.model import Network


class SweepPanel(ChartPanel):
    """A chart beside the controls of its sweep. Subclasses add their own widgets to `results`."""

    varies: tuple[str, ...]
    """The settings in which its points differ."""
    invitation: str
    """What the chart shows, for while there is none."""

    def __init__(self, document: Document, state: ViewState, search: Callable[..., list[Any]]) -> None:
        super().__init__(document, state)
        self._search = search
        self._swept = Network()
        self._job: Job | None = None
        self.points: list[Any] = []
        self.remark = ""
        """Why the last sweep ended early."""
        self.button = QPushButton()
        self.button.clicked.connect(self._start_or_stop)
        self.seconds = CountField(1, 600, 2, lambda _: None)
        self.seconds.setSuffix(" s a point")
        self.seconds.setAccessibleName("Seconds per point")
        self.seconds.setToolTip("The longest that one point may take")
        self.progress = QProgressBar(format="%v of %m")
        self.status = hint()
        side = QWidget()
        controls = QWidget()
        hbox(controls, self.button, self.seconds, self.progress)
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("Click a point to open its design.") + 48)
        self.results = scrolling_column(side, margin=6, spacing=2)
        self.results.addWidget(controls)
        self.results.addWidget(self.status)
        self.results.addStretch()
        self.row.addWidget(side)
        document.network_changed.connect(self._follow_network)
        document.replaced.connect(self._forget)
        self.refresh_on(self.draw, document.design_changed)

    @property
    def running(self) -> bool:
        return self._job is not None

    @property
    def fits(self) -> bool:
        """Whether the points are about the open network, apart from the settings that they vary."""
        network = self.document.network
        now = {name: getattr(network.settings, name) for name in self.varies}
        return same_question(self._swept.with_settings(**now), network)

    def start(self) -> None:
        if self._job and not self._job.stopping:
            return
        self._swept = self.document.network
        self.points = []
        self._end("" if self._swept.traffic else "There is no traffic to carry yet.")
        if self._swept.traffic:
            work = partial(self._search, self._swept, Options(time_limit=self.seconds.value()))
            self._job = self.document.jobs.start(work, self._finish, self._fail, self._advance, stoppable=True)
            self.progress.setRange(0, 0)

    def open_design(self, step: str, design: Design, **settings: Any) -> None:
        """Take a point's settings as the undo step `step`, and show its design unless one as good is at hand."""
        document = self.document
        solved = self._swept.with_settings(**settings)
        verify(solved, design)
        document.edit(step, document.network.with_settings(**settings))
        held = None if document.inherited else document.design
        if not held or (design.value, design.congestion) < (held.value, held.congestion):
            document.adopt(Run(document.new_run_number(), solved, design))

    def has_designs(self) -> bool:
        return bool(self.points)

    def why_no_chart(self) -> str:
        if self.points and not self.fits:
            return "The network has changed since this sweep. Sweep again, or undo the edit."
        if self.has_designs():
            return ""
        if self.running:
            return "Solving the first points…"
        if self.points and not self.remark:
            return "No point has a design. Press Solve to see why."
        return self.remark or f"Press Sweep to see {self.invitation}."

    def draw(self) -> None:
        self.button.setText("Stop" if self.running else "Sweep")
        self.seconds.setVisible(not self.running)
        self.progress.setVisible(self.running)
        self.status.setText("" if self.why_no_chart() else self.remark or "Click a point to open its design.")
        super().draw()

    def shut_down(self) -> None:
        super().shut_down()
        self._end("")

    def _start_or_stop(self) -> None:
        if self._job:
            self._job.stop()
        else:
            self.start()

    def _advance(self, progress: SweepProgress[Any]) -> None:
        self.points = progress.points
        self.progress.setRange(0, progress.planned)
        self.progress.setValue(progress.done)
        self.invalidate(self.draw)

    def _finish(self, points: list[Any]) -> None:
        self.points = points
        self._end("Stopped early, so points are missing." if self._job and self._job.stopping else "")

    def _fail(self, error: Exception) -> None:
        self._end("")
        self.remark = problem_text(error)

    def _end(self, remark: str) -> None:
        if self._job:
            self._job.cancel()
        self._job = None
        self.remark = remark
        self.invalidate(self.draw)

    def _forget(self) -> None:
        self.points = []
        self._end("")

    def _follow_network(self) -> None:
        if self._job and not self.fits:
            self._job.stop()
        if self.points:
            self.invalidate(self.draw)
