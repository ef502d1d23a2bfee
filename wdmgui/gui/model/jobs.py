"""Background jobs: solves, sweeps, and reading and writing files. `Document.jobs` owns them all."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from wdmgui.engine.runtime.process import Report, ShouldStop, run_in_child

Callback = Callable[[Any], object]


class Job(threading.Thread):
    """The thread of one job, as `Jobs.start` returns it."""

    stoppable = False
    """The user's Stop command applies to it."""
    stopping = False
    cancelled = False

    def stop(self) -> None:
        """Ask the work to end soon, with the result so far. This does not wait."""
        self.stopping = True

    def cancel(self) -> None:
        """Stop, and call none of the job's callbacks from now on."""
        self.stopping = True
        self.cancelled = True


class Jobs(QObject):
    """Starts background jobs, calls their callbacks in the window's thread, and can stop them all."""

    changed = Signal()
    _posted = Signal(object, object, bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.running: list[Job] = []
        self._posted.connect(self._deliver)

    def start(
        self,
        work: Callable[[Report, ShouldStop], object],
        succeeded: Callback,
        failed: Callback,
        progressed: Callback | None = None,
        *,
        stoppable: bool = False,
    ) -> Job:
        """Run `work(report, should_stop)` in a thread, then `succeeded(result)` or `failed(error)`.

        `progressed` gets what the work reports. A job that the user may end with Stop is `stoppable`.
        """

        def report(news: object) -> None:
            if progressed:
                self._posted.emit(job, partial(progressed, news), False)

        def run() -> None:
            try:
                ending = partial(succeeded, work(report, lambda: job.stopping))
            except Exception as error:
                ending = partial(failed, error)
            self._posted.emit(job, ending, True)

        job = Job(target=run)
        job.stoppable = stoppable
        self.running.append(job)
        job.start()
        self.changed.emit()
        return job

    @property
    def can_stop(self) -> bool:
        return any(job.stoppable and not job.stopping for job in self.running)

    def stop_all(self) -> None:
        """Stop every job that the user may stop. Reading and writing go on."""
        for job in self.running:
            if job.stoppable:
                job.stop()
        self.changed.emit()

    def shut_down(self) -> None:
        """Cancel every job, and wait until all have ended."""
        for job in self.running:
            job.cancel()
        for job in self.running:
            job.join()

    def _deliver(self, job: Job, callback: Callable[[], object], is_last: bool) -> None:
        if is_last:
            job.join()
            self.running.remove(job)
            self.changed.emit()
        if not job.cancelled:
            callback()


def in_child(work: Callable[..., object], *arguments: object) -> Callable[[Report, ShouldStop], object]:
    """The work of a job that runs `work(report, *arguments)` in another process.

    That is for long calculations in Python: a thread would hold the GIL, and painting would stall.
    """

    def supervise(report: Report, should_stop: ShouldStop) -> object:
        return run_in_child(work, *arguments, on_report=report, should_stop=should_stop)

    return supervise
