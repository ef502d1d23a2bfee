"""A result that a background job works out when it is first asked for."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal

from wdmgui.design.verifier import InvalidDesignError
from wdmgui.design.wording import sentence
from wdmgui.engine.runtime.process import Report, ShouldStop
from wdmgui.engine.runtime.request import NoDesignError, SolverError, StoppedError
from wdmgui.gui.model.jobs import Job, Jobs
from wdmgui.network.checks import InputError


class Query(QObject):
    """Holds the answer to the latest question. A new question cancels the work on the one before."""

    changed = Signal()

    def __init__(self, jobs: Jobs, parent: QObject, *, stoppable: bool = False) -> None:
        super().__init__(parent)
        self._jobs = jobs
        self._stoppable = stoppable
        self._job: Job | None = None
        self.question: object = None
        self.value: Any = None
        """None while it is being worked out, and where there is a `problem`."""
        self.news: list[Any] = []
        """What the work has reported so far."""
        self.problem = ""

    @property
    def running(self) -> bool:
        return self._job is not None

    def ask(self, question: object, work: Callable[[Report, ShouldStop], object]) -> None:
        """Start `work`, unless this is the question that was asked last."""
        if question != self.question:
            self.forget()
            self.question = question
            self._job = self._jobs.start(work, self._succeed, self._fail, self._hear, stoppable=self._stoppable)

    def forget(self) -> None:
        """The next question starts afresh, even if it is the same."""
        if self._job:
            self._job.cancel()
        self._job = None
        self.question = None
        self.value = None
        self.news = []
        self.problem = ""

    def _hear(self, news: object) -> None:
        self.news.append(news)
        self.changed.emit()

    def _succeed(self, value: object) -> None:
        self._job = None
        self.value = value
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._job = None
        self.problem = problem_text(error)
        self.changed.emit()


def problem_text(error: Exception) -> str:
    """The sentence for an error that the user can act on. Any other is a bug, and is raised."""
    if not isinstance(error, InputError | NoDesignError | SolverError | StoppedError | InvalidDesignError):
        raise error
    return sentence(str(error))
