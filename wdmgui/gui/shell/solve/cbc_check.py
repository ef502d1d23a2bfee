"""After a solve, CBC checks the bound that it claims. This starts the check, words it, and acts on a refutation."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from wdmgui.design.carry_over import same_question
from wdmgui.design.keeping import unproved
from wdmgui.design.model import ANY_ROUTES, Design
from wdmgui.design.wording import value_text
from wdmgui.engine.milp.records import CHECK_SECONDS, BoundCheck, Verdict
from wdmgui.engine.model_worker import check_with_cbc
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.solved import Run
from wdmgui.gui.model.studies.query import Query
from wdmgui.network.model import Network
from wdmgui.network.objectives import Objective
from wdmgui.network.settings import objective_of

MOST_NODES_TO_CHECK = 12
"""On larger networks, CBC would seldom get anywhere in the time that it has."""


class CbcCheck(QObject):
    """The check of the last solve. It is forgotten once the network asks another question."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._network = document.network
        self._query = Query(document.jobs, self)
        self._query.changed.connect(self._conclude)
        document.network_changed.connect(self._forget_if_edited)
        document.replaced.connect(self.forget)

    @property
    def result(self) -> BoundCheck | None:
        result: BoundCheck | None = self._query.value
        return result

    @property
    def text(self) -> str:
        """What CBC is doing or has found. Empty where there is no check."""
        if self._query.running:
            return "CBC is checking the bound…"
        if self._query.problem:
            return f"CBC could not check the bound. {self._query.problem}"
        if self.result is None:
            return ""
        return _finding(self.result, objective_of(self._network.settings))

    def start(self, network: Network, design: Design) -> None:
        """Does nothing where the network is too large, or the design claims no bound."""
        self.forget()
        if len(network.nodes) > MOST_NODES_TO_CHECK or not (design.bound and design.flows):
            return
        self._network = network
        self._query.ask(design, lambda _report, should_stop: check_with_cbc(network, design, should_stop))
        self.changed.emit()

    def forget(self) -> None:
        if self._query.question is not None:
            self._query.forget()
            self.changed.emit()

    def _forget_if_edited(self) -> None:
        if self._query.question is not None and not same_question(self._network, self._document.network):
            self.forget()

    def _conclude(self) -> None:
        if self.result and self.result.counterexample:
            self._withdraw_claims(self.result.counterexample, self.result.seconds)
        self.changed.emit()

    def _withdraw_claims(self, counterexample: Design, seconds: float) -> None:
        """Every run loses a bound that CBC's design beats, and that design is shown."""
        document = self._document
        for run in list(document.runs):
            if same_question(run.network, self._network) and run.design.bound > counterexample.value:
                document.adopt(replace(run, design=unproved(run.design)))
        document.adopt(Run(document.new_run_number(), self._network, counterexample, seconds))


def _finding(check: BoundCheck, objective: Objective) -> str:
    if objective.is_count:
        better = f"fewer than {objective.phrase(check.claimed)}"
    else:
        better = f"a congestion below {objective.figure(check.claimed)}"
    if check.counterexample:
        return (
            f"CBC refuted the claim that no design has {better}: it found one with "
            f"{value_text(check.counterexample)}. The claim is withdrawn, and CBC's design is shown."
        )
    if check.verdict is Verdict.OUT_OF_TIME:
        return f"CBC ran out of its {CHECK_SECONDS:g} s before it could confirm that no design has {better}."
    if check.verdict is Verdict.WEAKER:
        return f"CBC could neither confirm nor refute that no design has {better}: its model leaves out some rules."
    if check.scope == ANY_ROUTES:
        return f"CBC confirms that no design has {better}."
    return f"CBC confirms that no design on the candidate routes has {better}."
