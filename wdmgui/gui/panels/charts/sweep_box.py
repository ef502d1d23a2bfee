"""Runs the sweep of K in the background, and names the least K for each kind of protection."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QProgressBar, QPushButton, QSpinBox, QWidget

from wdmgui.design.carry_over import same_question
from wdmgui.design.verifier import verify
from wdmgui.engine.sweep import SweepPoint
from wdmgui.gui.model.document import Document, Run
from wdmgui.gui.model.jobs import Job
from wdmgui.gui.panels.charts.least_k import Least, SweepProgress, least_of, search
from wdmgui.gui.widgets.plain import plain_label, tooltip
from wdmgui.network.model import Network
from wdmgui.network.phrases import quantity
from wdmgui.network.settings import CHOICES


class SweepBox(QWidget):
    """The sweep's controls, and its result for each kind of protection."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._swept = Network()
        self._job: Job | None = None
        self._least: dict[str, Least | None] = {}
        self.points: list[SweepPoint] = []
        self.remark = ""
        """Why the last sweep ended early."""
        self.button = QPushButton()
        self.button.clicked.connect(self._start_or_stop)
        self.seconds = QSpinBox(minimum=1, maximum=600, value=2, suffix=" s each")
        self.seconds.setAccessibleName("Seconds per point")
        self.seconds.setToolTip("The longest that one point may take")
        self.progress = QProgressBar(format="%v of %m")
        self.status = plain_label()
        grid = QGridLayout(self)
        grid.setContentsMargins(8, 6, 8, 4)
        grid.setVerticalSpacing(3)
        grid.addWidget(self.button, 0, 0)
        grid.addWidget(self.seconds, 0, 1, 1, 2)
        grid.addWidget(self.progress, 0, 1, 1, 2)
        self.verdicts, self.use_buttons = {}, {}
        for row, protection in enumerate(CHOICES["protection"], 1):
            self.verdicts[protection] = QLabel()
            self.use_buttons[protection] = use = QPushButton("Use")
            use.setFixedWidth(self.fontMetrics().horizontalAdvance("Use") + 20)
            use.setToolTip(f"Set this K, with protection {protection}, and show its design")
            use.clicked.connect(partial(self._apply, protection))
            grid.addWidget(self.verdicts[protection], row, 0, 1, 2)
            grid.addWidget(use, row, 2)
        grid.addWidget(self.status, 4, 0, 1, 3)
        grid.setRowStretch(5, 1)
        grid.setColumnStretch(1, 1)
        document.network_changed.connect(self._follow_network)
        document.replaced.connect(self._forget)
        self._refresh()

    @property
    def running(self) -> bool:
        return self._job is not None

    @property
    def fits(self) -> bool:
        """Whether the points are about the open network, whatever K and protection it has now."""
        network, settings = self._document.network, self._document.network.settings
        swept = self._swept.with_settings(wavelengths=settings.wavelengths, protection=settings.protection)
        return same_question(swept, network)

    def start(self) -> None:
        if self._job and not self._job.stopping:
            return
        self.cancel()
        self._swept, self.points, self.remark = self._document.network, [], ""
        if self._swept.traffic:
            work = partial(search, self._swept, self.seconds.value())
            self._job = self._document.jobs.start(work, self._finish, self._fail, self._advance)
            self.progress.setRange(0, 0)
        else:
            self.remark = "There is no traffic to carry yet."
        self._refresh()

    def cancel(self) -> None:
        if self._job:
            self._job.cancel()
        self._job = None

    def _start_or_stop(self) -> None:
        if self._job:
            self._job.stop()
        else:
            self.start()

    def _advance(self, progress: SweepProgress) -> None:
        self.points = progress.points
        self.progress.setRange(0, progress.planned)
        self.progress.setValue(len(progress.points))
        self._refresh()

    def _finish(self, points: list[SweepPoint]) -> None:
        self.points = points
        self._end("Stopped early: the least K may be another." if self._job and self._job.stopping else "")

    def _fail(self, error: Exception) -> None:
        self._end(f"The sweep failed: {error}")

    def _end(self, remark: str) -> None:
        self.cancel()
        self.remark = remark
        self._refresh()

    def _forget(self) -> None:
        self.points = []
        self._end("")

    def _follow_network(self) -> None:
        if self._job and not self.fits:
            self._job.stop()
        if self.points:
            self._refresh()

    def _refresh(self) -> None:
        current = self.points and self.fits
        self._least = {protection: least_of(self.points, protection) for protection in self.verdicts if current}
        settled = not (self.running or self.remark)
        for protection, label in self.verdicts.items():
            least = self._least.get(protection)
            text = "none found" if settled and self._least else "…" if self.running else "?"
            hint = ""
            if least:
                proved = least.proved and settled
                k, congestion = least.point.wavelengths, quantity(least.point.congestion or 0)
                text = f"K {'=' if proved else '≤'} {k}, for {congestion}"
                hint = f"K = {k} is the least that was found to reach congestion {congestion}."
                hint += " It is proved that fewer cannot." if proved else " Fewer might, given more time."
                hint += "" if least.lowest else " More wavelengths or more time might lower the congestion."
            label.setText(f"{protection.capitalize()}: {text}")
            label.setToolTip(tooltip(hint))
            self.use_buttons[protection].setEnabled(bool(least))
        self.button.setText("Stop" if self.running else "Find Least K")
        self.seconds.setVisible(not self.running)
        self.progress.setVisible(self.running)
        self.status.setText(self.remark if self._least else "")
        self.changed.emit()

    def _apply(self, protection: str) -> None:
        if not (least := self._least.get(protection)):
            return
        document, point = self._document, least.point
        settings = {"wavelengths": point.wavelengths, "protection": protection}
        document.edit(f"Use K = {point.wavelengths}, {protection}", document.network.with_settings(**settings))
        if point.design and not document.design:
            solved = self._swept.with_settings(**settings)
            verify(solved, point.design)
            document.adopt(Run(document.new_run_number(), solved, point.design))
