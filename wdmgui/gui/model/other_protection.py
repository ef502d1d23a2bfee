"""The open network solved with a protection that it does not have, which changes nothing in the document."""

import time
from functools import partial

from PySide6.QtCore import QObject, Signal

from wdmgui.design.carry_over import same_question
from wdmgui.design.model import Design, Project
from wdmgui.engine.runtime.request import Options, Progress
from wdmgui.engine.worker import solve_in_process
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.jobs import Job, Report, ShouldStop
from wdmgui.gui.model.solved import Run
from wdmgui.network.model import Network
from wdmgui.network.phrases import capitalized


class OtherProtection(QObject):
    """One solve. `best` follows it, and when it ends its run is listed behind the current one."""

    changed = Signal()

    def __init__(self, document: Document, network: Network, options: Options, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self.network, self._started = document, network, time.monotonic()
        self.best: Run | None = None
        self.problem = ""
        work = partial(_solve, network, options, document.in_hand)
        self.job: Job | None = document.jobs.start(work, self._finish, self._fail, self._progress)

    def is_for(self, network: Network) -> bool:
        """Whether it differs from `network` at most in its protection."""
        return same_question(self.network, network.with_settings(protection=self.network.settings.protection))

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()
        self.deleteLater()

    def _progress(self, progress: Progress) -> None:
        design = progress.design
        if design and not (self.best and self.best.design.lightpaths == design.lightpaths):
            self.best = Run(0, self.network, design)
            self.changed.emit()

    def _finish(self, design: Design) -> None:
        self.job = None
        self.best = Run(self._document.new_run_number(), self.network, design, time.monotonic() - self._started)
        if self._document.solved and not same_question(self.network, self._document.network):
            self._document.set_aside(self.best)
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self.job, self.problem = None, capitalized(str(error))
        self.changed.emit()


def _solve(network: Network, options: Options, start: Project | None, report: Report, stop: ShouldStop) -> Design:
    return solve_in_process(network, options, report, stop, start=start)
