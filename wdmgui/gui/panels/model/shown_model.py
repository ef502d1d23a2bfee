"""Which formulation the pages show, and the answers about it that are worked out in the background."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from wdmgui.design.carry_over import same_question
from wdmgui.engine.milp.families import TEXTBOOK, Formulation
from wdmgui.engine.model_worker import count_rows
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.studies.query import Query
from wdmgui.network.model import Network


def asked(query: Query, work: Callable[..., object], *arguments: object) -> Query:
    """`query`, once it has been asked for `work(*arguments, should_stop)`."""
    query.ask(arguments, lambda _report, should_stop: work(*arguments, should_stop))
    return query


class ShownModel(QObject):
    """The chosen formulation of the open network."""

    changed = Signal()
    """The formulation, the network or the counts may have changed."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._network = document.network
        self.formulation = TEXTBOOK
        self._counts = Query(document.jobs, self)
        self._counts.changed.connect(self.changed)
        document.network_changed.connect(self.changed)

    def choose(self, formulation: Formulation) -> None:
        self.formulation = formulation
        self.changed.emit()

    @property
    def network(self) -> Network:
        """The open network, perhaps with older positions, so that dragging a node asks nothing again."""
        old = self._network
        new = self._document.network
        if old is not new and not (_names(old) == _names(new) and same_question(old, new)):
            self._network = new
        return self._network

    @property
    def counts(self) -> Query:
        return asked(self._counts, count_rows, self.network, self.formulation.name)


def _names(network: Network) -> list[str]:
    return [*network.node_by_id, *network.link_by_id]
