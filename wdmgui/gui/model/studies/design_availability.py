"""The availability of the current design, worked out in the background when it is first asked for."""

from PySide6.QtCore import QObject, Signal

from wdmgui.downtime.result import Availability, NewLink
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.jobs import in_child
from wdmgui.gui.model.studies.query import Query
from wdmgui.network.assumptions import FAILURES, assumed_values

_MOST_IN_A_THREAD = 600
"""Lightpaths times links. Up to here the work takes less time than starting a process."""


class DesignAvailability(QObject):
    """`result` is that of the current design under the network's present assumptions, or None."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._query = Query(document.jobs, self, stoppable=True)
        self._query.changed.connect(self.changed)
        document.design_changed.connect(self._forget_if_stale)
        document.network_changed.connect(self._forget_if_stale)

    @property
    def result(self) -> Availability | None:
        availability, _ = self._answer
        return availability

    @property
    def new_link(self) -> NewLink | None:
        _, new_link = self._answer
        return new_link

    @property
    def problem(self) -> str:
        return self._query.problem

    @property
    def share_done(self) -> float:
        """Of the most work that it may take."""
        return self._query.news[-1] if self._query.news else 0.0

    def request(self) -> None:
        from wdmgui.downtime.study import study  # late, as the window starts without numpy

        solved = self._document.solved
        if not (solved and solved.design.lightpaths):
            return
        network = self._document.network
        if len(solved.design.lightpaths) * len(network.links) <= _MOST_IN_A_THREAD:
            self._query.ask(self._question(), lambda report, _: study(report, network, solved.design))
        else:
            self._query.ask(self._question(), in_child(study, network, solved.design))

    def retry(self) -> None:
        self._query.forget()
        self.request()
        self.changed.emit()

    @property
    def _answer(self) -> tuple[Availability | None, NewLink | None]:
        if self._query.value is None or self._query.question != self._question():
            return None, None
        return self._query.value

    def _question(self) -> object:
        return self._document.solved, assumed_values(self._document.network.assumptions, FAILURES)

    def _forget_if_stale(self) -> None:
        if self._query.question not in (None, self._question()):
            self._query.forget()
            self.changed.emit()
