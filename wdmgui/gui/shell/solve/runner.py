"""The document's own solve: one at a time, whose designs reach the document as one improving run."""

import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from wdmgui.design.carry_over import same_question
from wdmgui.design.model import OPTIMAL_GAP, Design
from wdmgui.design.wording import standing_text, value_text
from wdmgui.engine.runtime.request import NoDesignError, Options, Progress
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.solve_job import SolveJob
from wdmgui.gui.model.solved import Run, Solved
from wdmgui.gui.scenes.views import prepare
from wdmgui.network.phrases import duration

_LEAST_PAUSE = 0.4
"""Seconds between designs on screen, so that each can be seen."""
_PAUSE_PER_LIGHTPATH = 0.002
"""Large designs are slow to draw, so they are shown less often."""


class SolveRunner(QObject):
    """Runs a `SolveJob`, hands its designs to the document, and keeps the document's outlook.

    While `is_inspecting()`, the design on screen stays, and a better one waits for `show_waiting`.
    """

    started = Signal()
    progressed = Signal(Progress)
    ended = Signal(str)
    """Always follows `started`, with a few words on how it went."""
    failed = Signal(Exception)
    """Comes after `ended`: NoDesignError, SolverError or InputError."""
    searched = Signal(Solved)
    """Comes after `ended`, with the last design, where the method auto ran to its end."""
    waiting_changed = Signal()

    def __init__(
        self, document: Document, parent: QObject | None = None, is_inspecting: Callable[[], bool] = lambda: False
    ) -> None:
        super().__init__(parent)
        self._document = document
        self._is_inspecting = is_inspecting
        self._job: SolveJob | None = None
        self._run_number = 0
        self._earlier: Design | None = None
        """The design that the network already had. It stays on screen until this solve does as well."""
        self._shown: Solved | None = None
        self.waiting: Solved | None = None
        self._last_report: tuple[Progress, float] | None = None
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._offer_best)
        self._clock = QTimer(self, interval=1000)
        self._clock.timeout.connect(self._report_elapsed_time)
        document.network_changed.connect(self._check_question)
        document.replaced.connect(self.abandon)

    @property
    def running(self) -> bool:
        return self._job is not None and self._job.running

    def start(self, options: Options) -> None:
        """Does nothing during a solve."""
        if self.running:
            return
        self.show_waiting()
        self.abandon()
        document = self._document
        self._run_number = document.new_run_number()
        self._earlier = document.design
        self._job = SolveJob(document.jobs, document.network, options, document.in_hand, _build_indexes)
        self._job.progressed.connect(self._progress)
        self._job.ended.connect(self._conclude)
        self._show_outlook()
        self.started.emit()

    def stop(self) -> None:
        """End soon, with the best design so far."""
        if self._job:
            self._job.stop()

    def abandon(self, reason: str = "") -> None:
        """End at once as far as the window is concerned; the worker winds down by itself."""
        if not self._job:
            return
        was_running = self.running
        self._job.discard()
        self._job = None
        self._shown = None
        self._last_report = None
        self._pause.stop()
        self._clock.stop()
        self._set_waiting(None)
        if was_running:
            self.ended.emit(reason)

    def show_waiting(self) -> None:
        if self.waiting:
            self._adopt(self.waiting)

    def show_waiting_if_free(self) -> None:
        if self.waiting and not self._is_inspecting():
            self.show_waiting()

    def _check_question(self) -> None:
        if self._job and not same_question(self._job.network, self._document.network):
            self.abandon("Stopped, because the network changed")

    def _progress(self, progress: Progress) -> None:
        if not self._pause.isActive():
            self._offer_best()
        self._last_report = progress, time.monotonic()
        self._clock.start()
        self.progressed.emit(progress)

    def _report_elapsed_time(self) -> None:
        """The worker reports only news. The clock on screen and the live chart go on without it."""
        if self._last_report:
            progress, heard = self._last_report
            self.progressed.emit(replace(progress, seconds=progress.seconds + time.monotonic() - heard))

    def _offer_best(self) -> None:
        best = self._job and self._job.best
        if best and best is not self._shown and not _is_behind(best.design, self._earlier):
            self._offer(best)
            pause = max(_LEAST_PAUSE, _PAUSE_PER_LIGHTPATH * len(best.design.lightpaths))
            self._pause.start(round(1000 * pause))

    def _offer(self, solved: Solved) -> None:
        shown = self._document.design
        offered = solved.design
        changes_the_picture = shown and (shown.lightpaths, shown.flows) != (offered.lightpaths, offered.flows)
        if changes_the_picture and self._is_inspecting():
            self._set_waiting(solved)
        else:
            self._adopt(solved)

    def _adopt(self, solved: Solved) -> None:
        self._shown = solved
        self.waiting = None
        self._document.adopt(self._run(solved), solved)
        self._set_waiting(None)

    def _run(self, solved: Solved) -> Run:
        assert self._job
        return Run(self._run_number, self._job.network, solved.design, self._job.seconds)

    def _set_waiting(self, solved: Solved | None) -> None:
        self.waiting = solved
        self._show_outlook()
        self.waiting_changed.emit()

    def _show_outlook(self) -> None:
        if self.waiting:
            self._document.set_outlook("superseded")
        elif self.running:
            self._document.set_outlook("solving")
        elif self._document.outlook != "failed":
            self._document.set_outlook("idle")

    def _conclude(self) -> None:
        job = self._job
        assert job
        self._pause.stop()
        self._clock.stop()
        if job.best and _is_behind(job.best.design, self._earlier):
            self._document.set_aside(self._run(job.best))
        elif job.best:
            self._offer(job.best)
        self._show_outlook()
        self.ended.emit(self._outcome(job))
        stopped_in_vain = isinstance(job.error, NoDesignError) and job.stopped and not job.error.impossible
        if job.error and not stopped_in_vain:
            self.failed.emit(job.error)
        elif job.best and not job.stopped and job.options.method == "auto":
            self.searched.emit(job.best)

    def _outcome(self, job: SolveJob) -> str:
        if not job.best:
            return "Stopped before any design was found" if job.stopped else "No design"
        design = job.best.design
        if _is_behind(design, self._earlier):
            return f"Kept the earlier design · this run did no better ({value_text(design)})"
        ending = "Stopped after" if job.stopped else "Solved in"
        return f"{ending} {duration(job.seconds)} · {value_text(design)} · {standing_text(design)}"


def _build_indexes(solved: Solved) -> None:
    prepare(solved)
    _ = solved.summary


def _is_behind(design: Design, earlier: Design | None) -> bool:
    """Whether `earlier` is the better one to show: by its value, and in a tie by its proof or its congestion."""
    if earlier is None:
        return False
    ratio = design.value / (earlier.value or 1)
    if abs(ratio - 1) > OPTIMAL_GAP:
        return ratio > 1
    if earlier.status == "optimal" and design.gap > OPTIMAL_GAP:
        return True
    return design.status == earlier.status and design.congestion > earlier.congestion * (1 + OPTIMAL_GAP)
