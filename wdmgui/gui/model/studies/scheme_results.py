"""The schemes on the current design, worked out in another process when a widget first asks."""

from PySide6.QtCore import QObject, Signal

from wdmgui.gui.model.document import Document
from wdmgui.gui.model.jobs import in_child
from wdmgui.gui.model.studies.query import Query
from wdmgui.network.assumptions import FAILURES, assumed_values
from wdmgui.schemes.compare import SchemeResult, report_downtimes, results_of_all_schemes
from wdmgui.schemes.figures import SchemeFigures, scheme_figures


class SchemeResults(QObject):
    """First each scheme is planned and played. Its downtime takes longer, and follows."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._plans = Query(document.jobs, self, stoppable=True)
        self._downtimes = Query(document.jobs, self, stoppable=True)
        self._figures: tuple[object, list[SchemeFigures]] = (None, [])
        self._plans.changed.connect(self.changed)
        self._downtimes.changed.connect(self.changed)
        document.design_changed.connect(self._forget_if_stale)

    @property
    def results(self) -> dict[str, SchemeResult]:
        """Those of the current design, by name. Empty while they are on their way, and where there is a `problem`."""
        if self._plans.question is not self._document.solved:
            return {}
        return self._plans.value or {}

    @property
    def schemes_done(self) -> int:
        return len(self._plans.news)

    @property
    def problem(self) -> str:
        return self._plans.problem or self._downtimes.problem

    @property
    def figures(self) -> list[SchemeFigures]:
        """Under the network's present assumptions, with the downtimes that are known so far."""
        assumptions = self._document.network.assumptions
        downtimes = {}
        if self._downtimes.question == self._downtime_question():
            downtimes = dict(self._downtimes.news)
        source = (self._plans.question, bool(self.results), assumptions, downtimes)
        known_source, rows = self._figures
        if source != known_source:
            rows = [scheme_figures(result, assumptions, downtimes.get(name)) for name, result in self.results.items()]
            self._figures = source, rows
        return rows

    def request(self, *, with_downtimes: bool = False) -> None:
        """Start on the current design, unless that has been done."""
        solved = self._document.solved
        if not (solved and solved.design.lightpaths):
            return
        self._plans.ask(solved, in_child(results_of_all_schemes, solved.network, solved.design))
        if with_downtimes and self.results:
            work = in_child(report_downtimes, list(self.results.values()), self._document.network.assumptions)
            self._downtimes.ask(self._downtime_question(), work)

    def retry(self) -> None:
        for query in (self._plans, self._downtimes):
            if query.problem:
                query.forget()
                self.changed.emit()

    def _downtime_question(self) -> object:
        return self._document.solved, assumed_values(self._document.network.assumptions, FAILURES)

    def _forget_if_stale(self) -> None:
        if self._plans.question is not self._document.solved:
            self._plans.forget()
            self._downtimes.forget()
