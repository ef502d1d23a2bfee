"""One solve beside the window. Whatever solves in the window does so through this."""

import time
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from wdmgui.design.model import Design, Project
from wdmgui.engine.runtime.process import Report, ShouldStop
from wdmgui.engine.runtime.request import NoDesignError, Options, Progress, SolverError
from wdmgui.engine.worker import solve_in_process
from wdmgui.gui.model.jobs import Jobs
from wdmgui.gui.model.solved import Solved
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network


class SolveJob(QObject):
    """Starts at once, and changes nothing in the document. `best` follows the solve.

    `prepare` is called on each design in the job's thread, to build indexes that would stall the window.
    """

    progressed = Signal(Progress)
    ended = Signal()

    def __init__(
        self,
        jobs: Jobs,
        network: Network,
        options: Options,
        start: Project | None = None,
        prepare: Callable[[Solved], None] = lambda solved: None,
    ) -> None:
        super().__init__(jobs)
        self.network = network
        self.options = options
        self.best: Solved | None = None
        self.error: NoDesignError | SolverError | InputError | None = None
        self.running = True
        self._started = time.monotonic()
        self._seconds = 0.0
        work = partial(_solve, network, options, start, prepare)
        self._job = jobs.start(work, self._succeed, self._fail, self._progress, stoppable=True)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started if self.running else self._seconds

    @property
    def stopped(self) -> bool:
        return self._job.stopping

    def stop(self) -> None:
        """End soon, with the best design so far."""
        self._job.stop()

    def discard(self) -> None:
        """End at once if it still runs, with no further signal."""
        self._job.cancel()
        self.running = False
        self.deleteLater()

    def _progress(self, news: tuple[Progress, Solved | None]) -> None:
        progress, self.best = news
        self.progressed.emit(progress)

    def _succeed(self, best: Solved) -> None:
        self.best = best
        self._end()

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, NoDesignError | SolverError | InputError):
            self._end()
            raise error
        self.error = error
        self._end()

    def _end(self) -> None:
        self._seconds = self.seconds
        self.running = False
        self.ended.emit()


def _solve(
    network: Network,
    options: Options,
    start: Project | None,
    prepare: Callable[[Solved], None],
    report: Report,
    should_stop: ShouldStop,
) -> Solved:
    best: Solved | None = None

    def prepared(design: Design) -> Solved:
        if best and best.design == design:
            return best
        solved = Solved(network, design)
        prepare(solved)
        return solved

    def pass_on(progress: Progress) -> None:
        nonlocal best
        if progress.design:
            best = prepared(progress.design)
        report((progress, best))

    return prepared(solve_in_process(network, options, pass_on, should_stop, start=start))
