"""Which formulation the pages show, and the answers about it that are worked out in the background."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from wdmgui.design.carry_over import same_question
from wdmgui.engine.milp.families import TEXTBOOK, Formulation
from wdmgui.engine.model_worker import count_rows
from wdmgui.engine.runtime.request import NoDesignError, SolverError
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.jobs import Job, Jobs, ShouldStop
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.phrases import capitalized


class Answer(NamedTuple):
    """A result, or why there is none. It has neither while it is being worked out."""

    value: Any = None
    problem: str = ""


def problem_text(error: Exception) -> str:
    """The sentence for an error that the user can act on. Any other is a bug, and is raised."""
    if not isinstance(error, InputError | NoDesignError | SolverError):
        raise error
    return capitalized(str(error)).removesuffix(".") + "."


class Query(QObject):
    """Holds the answer to the latest question. A new question cancels the work on the one before."""

    answered = Signal()

    def __init__(self, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs, self._answer = jobs, Answer()
        self._question: object = None
        self._job: Job | None = None

    def ask(self, work: Callable[..., Any], *arguments: object) -> Answer:
        """What `work(*arguments, should_stop)` gives. The same arguments are not worked on twice."""
        if arguments != self._question:
            if self._job:
                self._job.cancel()
            self._question, self._answer = arguments, Answer()
            self._job = self._jobs.start(partial(_work, work, arguments), self._succeed, self._fail)
        return self._answer

    def _succeed(self, value: object) -> None:
        self._answer = Answer(value)
        self.answered.emit()

    def _fail(self, error: Exception) -> None:
        self._answer = Answer(problem=problem_text(error))
        self.answered.emit()


def _work(work: Callable[..., Any], arguments: tuple[object, ...], _: object, should_stop: ShouldStop) -> Any:
    return work(*arguments, should_stop)


class ShownModel(QObject):
    """The chosen formulation of the open network."""

    changed = Signal()
    """The formulation, the network or the counts may have changed."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._network = document, document.network
        self.formulation = TEXTBOOK
        self._counts = Query(document.jobs, self)
        self._counts.answered.connect(self.changed)
        document.network_changed.connect(self.changed)

    def choose(self, formulation: Formulation) -> None:
        self.formulation = formulation
        self.changed.emit()

    @property
    def network(self) -> Network:
        """The open network, perhaps with older positions, so that dragging a node asks nothing again."""
        old, new = self._network, self._document.network
        if old is not new and not (_names(old) == _names(new) and same_question(old, new)):
            self._network = new
        return self._network

    @property
    def counts(self) -> Answer:
        return self._counts.ask(count_rows, self.network, self.formulation.name)


def _names(network: Network) -> list[str]:
    return [*network.node_by_id, *network.link_by_id]
