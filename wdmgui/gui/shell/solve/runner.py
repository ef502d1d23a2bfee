"""Solving beside the window: one solve at a time, whose designs reach the document as one improving run."""

import time
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from wdmgui.design.carry_over import same_question
from wdmgui.design.model import OPTIMAL_GAP, Design, Project
from wdmgui.design.wording import gap_text, value_text
from wdmgui.engine.runtime.request import NoDesignError, Options, Progress, SolverError
from wdmgui.engine.worker import solve_in_process
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.jobs import Job, Report, ShouldStop
from wdmgui.gui.model.solved import Run, Solved
from wdmgui.gui.scenes.views import prepare
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.phrases import duration

_LEAST_PAUSE = 0.4
"""Seconds between designs on screen, so that each can be seen."""
_PAUSE_PER_LIGHTPATH = 0.002
"""Large designs are slow to draw, so they are shown less often."""


@dataclass
class _Attempt:
    job: Job
    network: Network
    run_number: int
    started: float
    earlier: Design | None
    """The design that the network already had. It stays on screen until this attempt does as well."""
    latest: tuple[Progress, float] | None = None
    """The last report, and when it came."""
    best: Solved | None = None
    shown: Solved | None = None
    abandoned: bool = False
    """Its network is gone from the window, so whatever else it reports is of no interest."""

    @property
    def behind(self) -> bool:
        if not (self.best and self.earlier):
            return False
        unproved = self.earlier.status == "optimal" and self.best.design.gap > OPTIMAL_GAP
        ratio = self.best.design.value / (self.earlier.value or 1)
        fuller = self.best.design.congestion > self.earlier.congestion * (1 + OPTIMAL_GAP)  # breaks a tie in lightpaths
        settled = self.best.design.status == self.earlier.status
        return ratio > 1 + OPTIMAL_GAP or (ratio > 1 - OPTIMAL_GAP and (unproved or (fuller and settled)))


class SolveRunner(QObject):
    """Runs one solve at a time as a job, and hands its designs to the document."""

    started = Signal()
    progressed = Signal(Progress)
    ended = Signal(str)
    """Always follows `started`, with a few words on how it went."""
    failed = Signal(Exception)
    """Comes after `ended`: NoDesignError, SolverError or InputError."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._attempt: _Attempt | None = None
        self._next: Options | None = None
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._show_best)
        self._clock = QTimer(self, interval=1000)
        self._clock.timeout.connect(self._report_elapsed_time)
        self.ended.connect(self._clock.stop)
        document.network_changed.connect(self._check_question)
        document.replaced.connect(self.abandon)

    @property
    def running(self) -> bool:
        return self._next is not None or (self._attempt is not None and not self._attempt.abandoned)

    def start(self, options: Options) -> None:
        """Does nothing during a solve."""
        if not self.running:
            self._next = options
            self.started.emit()
            self._begin_next()

    def stop(self) -> None:
        """End soon, with the best design so far."""
        if self._attempt and not self._attempt.abandoned:
            self._attempt.job.stop()
        else:
            self.abandon("Stopped")

    def abandon(self, reason: str = "") -> None:
        """End at once as far as the window is concerned; the worker winds down by itself."""
        was_running, self._next = self.running, None
        self._pause.stop()
        if self._attempt:
            self._attempt.abandoned = True
            self._attempt.job.stop()
        if was_running:
            self.ended.emit(reason)

    def _begin_next(self) -> None:
        if self._attempt or not self._next:
            return
        network, options, self._next = self._document.network, self._next, None
        work = partial(_solve, network, options, self._document.in_hand)
        job = self._document.jobs.start(work, self._conclude, self._conclude, self._progress)
        self._attempt = _Attempt(job, network, self._document.new_run_number(), time.monotonic(), self._document.design)

    def _check_question(self) -> None:
        attempt = self._attempt
        if attempt and not attempt.abandoned and not same_question(attempt.network, self._document.network):
            self.abandon("Stopped, because the network changed")

    def _progress(self, news: tuple[Progress, Solved | None]) -> None:
        if self._attempt and not self._attempt.abandoned:
            progress, self._attempt.best = news
            if not self._pause.isActive():
                self._show_best()
            self._attempt.latest = progress, time.monotonic()
            self._clock.start()
            self.progressed.emit(progress)

    def _report_elapsed_time(self) -> None:
        """The worker reports only news. The clock on screen and the live chart go on without it."""
        if self._attempt and self._attempt.latest:
            progress, heard = self._attempt.latest
            self.progressed.emit(replace(progress, seconds=progress.seconds + time.monotonic() - heard))

    def _show_best(self) -> None:
        attempt = self._attempt
        if attempt and attempt.best and attempt.best is not attempt.shown and not attempt.behind:
            self._record(attempt, attempt.best)
            lightpaths = len(attempt.best.design.lightpaths)
            self._pause.start(round(1000 * max(_LEAST_PAUSE, _PAUSE_PER_LIGHTPATH * lightpaths)))

    def _record(self, attempt: _Attempt, solved: Solved) -> None:
        attempt.shown = solved
        run = Run(attempt.run_number, attempt.network, solved.design, time.monotonic() - attempt.started)
        if attempt.behind:
            self._document.set_aside(run)
        else:
            self._document.adopt(run, solved)

    def _conclude(self, result: Solved | Exception) -> None:
        attempt, self._attempt = self._attempt, None
        assert attempt
        self._pause.stop()
        if attempt.abandoned:
            self._begin_next()
            return
        attempt.best = result if isinstance(result, Solved) else attempt.best
        if attempt.best:
            self._record(attempt, attempt.best)
        self.ended.emit(_outcome(attempt))
        if isinstance(result, NoDesignError) and attempt.job.stopping and not result.impossible:
            return
        if isinstance(result, NoDesignError | SolverError | InputError):
            self.failed.emit(result)
        elif isinstance(result, Exception):
            raise result


def _solve(
    network: Network, options: Options, start: Project | None, report: Report, should_stop: ShouldStop
) -> Solved:
    """Runs in the job's thread, and indexes each design there, since a large one would stall the window."""
    best: Solved | None = None

    def indexed(design: Design) -> Solved:
        if best and best.design == design:
            return best
        solved = Solved(network, design)
        prepare(solved)
        _ = solved.summary
        return solved

    def pass_on(progress: Progress) -> None:
        nonlocal best
        best = indexed(progress.design) if progress.design else best
        report((progress, best))

    return indexed(solve_in_process(network, options, pass_on, should_stop, start=start))


def _outcome(attempt: _Attempt) -> str:
    seconds, stopped = time.monotonic() - attempt.started, attempt.job.stopping
    if not attempt.best:
        return "Stopped before any design was found" if stopped else "No design"
    design = attempt.best.design
    if attempt.behind:
        return f"Kept the earlier design · this run did no better ({value_text(design)})"
    ending = "Stopped after" if stopped else "Solved in"
    return f"{ending} {duration(seconds)} · {value_text(design)} · {gap_text(design)}"
