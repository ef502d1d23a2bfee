"""What it costs to reroute the traffic that was relayed at a cut node."""

import math

from PySide6.QtCore import QObject, Signal

from wdmgui.design.outage import Outage
from wdmgui.gui.model.jobs import Jobs
from wdmgui.gui.model.studies.query import Query
from wdmgui.network.phrases import quantity
from wdmgui.schemes.ip_restoration import congestion_after

_MOST_NODES_AT_ONCE = 8


class Rerouting(QObject):
    """Works that congestion out when it is first asked for: in a large network, in the background."""

    finished = Signal()

    def __init__(self, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._query = Query(jobs, self)
        self._query.changed.connect(self.finished)
        self._quick_answer: tuple[Outage | None, str] = (None, "")

    def text(self, outage: Outage) -> str:
        if not outage.relayed:
            return ""
        if len(outage.player.use.network.nodes) <= _MOST_NODES_AT_ONCE:
            answered, text = self._quick_answer
            if answered is not outage:
                text = _rerouted_text(outage)
                self._quick_answer = outage, text
            return text
        self._query.ask(outage, lambda report, should_stop: _rerouted_text(outage))
        return self._query.value or self._query.problem or "Rerouting it…"


def _rerouted_text(outage: Outage) -> str:
    congestion = congestion_after(outage)
    if math.isinf(congestion):
        return "The surviving lightpaths cannot carry all of it."
    before = quantity(outage.player.use.design.congestion)
    return f"With that rerouted and its own traffic gone, congestion is {quantity(congestion)} (it was {before})."
