"""The four schemes on the current design, worked out in another process when a widget first asks."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from wdmgui.gui.model.document import Document
from wdmgui.gui.model.jobs import Job, in_child
from wdmgui.gui.model.solved import Solved
from wdmgui.schemes.figures import RecoveryConstants, SchemeFigures, scheme_figures, send_comparison
from wdmgui.schemes.model import SchemeResult

Results = dict[str, SchemeResult]


class SchemeResults(QObject):
    """`results` are those of the current design, or empty. Then `problem` says why, unless they are on their way."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.constants = RecoveryConstants()
        self.problem = ""
        self._results: Results = {}
        self._figures: list[SchemeFigures] = []
        self._solved: Solved | None = None
        self._job: Job | None = None
        document.design_changed.connect(self._forget_if_stale)

    @property
    def results(self) -> Results:
        return self._results if self._solved is self._document.solved else {}

    @property
    def figures(self) -> list[SchemeFigures]:
        if self._solved and self.results and not self._figures:
            self._figures = scheme_figures(self._solved.network, self._solved.design, self.results, self.constants)
        return self._figures if self.results else []

    def set_constants(self, constants: RecoveryConstants) -> None:
        self.constants, self._figures = constants, []
        self.changed.emit()

    def request(self) -> None:
        """Start on the current design, unless that has been done."""
        self._forget_if_stale()
        solved = self._document.solved
        if solved and solved.design.lightpaths and not self._solved:
            self._solved = solved
            work = in_child(send_comparison, solved.network, solved.design, self.constants)
            self._job = self._document.jobs.start(
                work, partial(self._finish, self.constants), self._fail, stoppable=True
            )

    def retry(self) -> None:
        if self.problem:
            self._forget()
            self.request()
            self.changed.emit()

    def _forget_if_stale(self) -> None:
        if self._solved is not self._document.solved:
            self._forget()

    def _forget(self) -> None:
        if self._job:
            self._job.cancel()
        self._job, self._solved, self._results, self._figures, self.problem = None, None, {}, [], ""

    def _finish(self, constants: RecoveryConstants, found: tuple[Results, list[SchemeFigures]] | None) -> None:
        self._results, figures = found or ({}, [])
        self._figures = figures if constants == self.constants else []
        self.problem = "" if found else "The comparison was stopped."
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self.problem = f"The schemes could not be compared. {error}"
        self.changed.emit()
