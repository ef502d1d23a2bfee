"""What it costs to reroute the traffic that was relayed at a cut node."""

import math
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from wdmgui.design.outage import Outage
from wdmgui.gui.model.jobs import Jobs
from wdmgui.gui.model.solved import Solved
from wdmgui.network.failures import Failure
from wdmgui.network.phrases import quantity
from wdmgui.network.traffic import Traffic

_MOST_NODES_AT_ONCE = 8
_Question = tuple[Solved, tuple[Failure, ...]]


def rerouted_congestion(solved: Solved, cuts: tuple[Failure, ...], outage: Outage) -> float:
    """The least congestion of the other nodes' traffic on the surviving lightpaths; infinite if some has no way."""
    # Imported late, as the window starts without the engine.
    from wdmgui.engine.fixed_lightpaths import demands_without_a_way, least_congestion

    dead, design = {cut.name for cut in cuts if cut.kind == "node"}, solved.design
    carried = {(flow.source, flow.target) for flow in design.flows}
    traffic = {
        pair: amount for pair, amount in solved.network.traffic.items() if pair in carried and dead.isdisjoint(pair)
    }
    ends = [(p.source, p.target) for p in design.lightpaths if p.id not in outage.lost]
    network = replace(solved.network, traffic=Traffic(traffic))
    if demands_without_a_way(network, ends):
        return math.inf
    return least_congestion(network, ends).reached


class Rerouting(QObject):
    """Works that congestion out when it is first asked for: in a large network in the background, one cut at a time."""

    finished = Signal()

    def __init__(self, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs, self._busy = jobs, False
        self._answered: _Question | None = None
        self._answer = ""

    def text(self, solved: Solved, cuts: tuple[Failure, ...], outage: Outage) -> str:
        if not outage.relayed:
            return ""
        question, work = (solved, cuts), partial(rerouted_congestion, solved, cuts, outage)
        if self._answered != question and len(solved.network.nodes) <= _MOST_NODES_AT_ONCE:
            self._answered, self._answer = question, _in_words(solved, work())
        elif self._answered != question and not self._busy:
            self._busy = True
            self._jobs.start(
                lambda report, should_stop: _in_words(solved, work()),
                partial(self._finish, question),
                lambda error: self._finish(question, f"Rerouting it could not be worked out: {error}"),
            )
        return self._answer if self._answered == question else "Rerouting it…"

    def _finish(self, question: _Question, answer: str) -> None:
        self._answered, self._answer, self._busy = question, answer, False
        self.finished.emit()


def _in_words(solved: Solved, congestion: float) -> str:
    if math.isinf(congestion):
        return "The surviving lightpaths cannot carry all of it."
    before = quantity(solved.design.congestion)
    return f"With that rerouted and its own traffic gone, congestion is {quantity(congestion)} (it was {before})."
