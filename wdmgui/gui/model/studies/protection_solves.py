"""The open network solved under each protection, with the same wavelengths. The user's own design stays as it is."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from wdmgui.design.carry_over import same_question
from wdmgui.design.wording import sentence
from wdmgui.engine.runtime.request import NoDesignError, Options
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.solve_job import SolveJob
from wdmgui.gui.model.solved import Run
from wdmgui.network.model import Network


class ProtectionOutcome(NamedTuple):
    """Where the solve for one protection stands. Without a run, `problem` says why, unless it is still `solving`."""

    run: Run | None = None
    solving: bool = False
    problem: str = ""
    impossible: bool = False
    """It is proved that there is no design."""


class ProtectionSolves(QObject):
    """A protection that has no run yet is solved when it is first asked about. That run is listed with the rest."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.options: Callable[[], Options] = Options
        self._document = document
        self._jobs: dict[str, SolveJob] = {}
        self._best_so_far: dict[str, Run] = {}
        document.network_changed.connect(self._discard_stale)
        document.replaced.connect(lambda: self._discard(list(self._jobs)))

    def outcome(self, protection: str) -> ProtectionOutcome:
        document = self._document
        network = document.network.with_settings(protection=protection)
        is_own = protection == document.network.settings.protection
        if is_own and document.solved and not document.needs_solving:
            return ProtectionOutcome(self._own_run(), solving=document.outlook == "solving")
        if is_own and document.outlook == "solving":
            return ProtectionOutcome(solving=True)
        for run in reversed(document.runs):
            if same_question(run.network, network):
                return ProtectionOutcome(run)
        job = self._jobs.get(protection) or self._start(network)
        if job.error and not job.best:
            impossible = isinstance(job.error, NoDesignError) and job.error.impossible
            return ProtectionOutcome(problem=sentence(str(job.error)), impossible=impossible)
        return ProtectionOutcome(self._best_so_far.get(protection), job.running)

    def stop(self) -> None:
        for job in self._jobs.values():
            job.stop()

    def retry(self) -> None:
        """What was stopped or failed is solved again when it is next asked about."""
        self._discard([protection for protection, job in self._jobs.items() if job.error])

    def _own_run(self) -> Run:
        """The same object for as long as the design is the same, so that its map is not disturbed."""
        network, design = self._document.project
        assert design
        protection = network.settings.protection
        if protection not in self._best_so_far or self._best_so_far[protection].design is not design:
            self._best_so_far[protection] = Run(0, network, design)
        return self._best_so_far[protection]

    def _start(self, network: Network) -> SolveJob:
        job = SolveJob(self._document.jobs, network, self.options(), self._document.in_hand)
        self._jobs[network.settings.protection] = job
        self._best_so_far.pop(network.settings.protection, None)
        job.progressed.connect(lambda: self._progress(job))
        job.ended.connect(lambda: self._finish(job))
        return job

    def _progress(self, job: SolveJob) -> None:
        protection = job.network.settings.protection
        shown = self._best_so_far.get(protection)
        if job.best and not (shown and shown.design.lightpaths == job.best.design.lightpaths):
            self._best_so_far[protection] = Run(0, job.network, job.best.design)
            self.changed.emit()

    def _finish(self, job: SolveJob) -> None:
        if job.best:
            run = Run(self._document.new_run_number(), job.network, job.best.design, job.seconds)
            self._best_so_far[job.network.settings.protection] = run
            if same_question(job.network, self._document.network):
                self._document.adopt(run)
            elif self._document.solved:
                self._document.set_aside(run)
        self.changed.emit()

    def _discard_stale(self) -> None:
        network = self._document.network
        stale = [
            protection
            for protection, job in self._jobs.items()
            if not same_question(job.network, network.with_settings(protection=protection))
        ]
        self._discard(stale)

    def _discard(self, protections: list[str]) -> None:
        for protection in protections:
            self._jobs.pop(protection).discard()
            self._best_so_far.pop(protection, None)
