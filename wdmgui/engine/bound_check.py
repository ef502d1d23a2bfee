"""CBC's second opinion on the bound that a design claims.

CBC solves up to three models, each tighter than the last, and none of them takes the claim for granted. The first two
leave rules out, so they can confirm a bound but never refute it. Only a verified design that beats the bound does that.
"""

import math
from collections.abc import Iterator

from wdmgui.design.keeping import unproved
from wdmgui.design.model import ANY_ROUTES, OPTIMAL_GAP, Design
from wdmgui.engine.milp.cbc_log import explained
from wdmgui.engine.milp.compact import CompactModel, estimated_rows
from wdmgui.engine.milp.design_values import assignments_of, with_route_pairs_of
from wdmgui.engine.milp.pooled import PooledModel
from wdmgui.engine.milp.preparing import prepared
from wdmgui.engine.milp.records import CHECK_SECONDS, BoundCheck, Verdict
from wdmgui.engine.milp.solvers import Outcome, run_solver
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.solution import assemble, groomed
from wdmgui.network.model import Network
from wdmgui.network.objectives import CHANNELS

_ROOM_BELOW = 0.99
"""The models may go down to this share of the claimed congestion. More room would only loosen their relaxations."""
_COMPACT_UP_TO_ROWS = 20_000
"""CBC cannot solve even the relaxation of a larger compact model in the time that it has."""
_DESCRIPTIONS = {
    "topology": "which pairs get lightpaths, and how the traffic flows over them",
    "pooled": "the lightpaths with their routes, where a fibre is a pool of channels",
    "compact": "the lightpaths with their routes and wavelengths",
}


def check_bound(network: Network, design: Design, seconds: float = CHECK_SECONDS) -> BoundCheck:
    """The design must claim a bound above 0. Raises SolverError if CBC cannot run."""
    return _Checker(network, design, seconds).check()


class _Checker:
    """One check. Its figures are the user's, except where they go into a model."""

    def __init__(self, network: Network, design: Design, seconds: float) -> None:
        self._design = design
        self._routes, self._counting = prepared(network)
        self._instance = self._routes.instance
        self._unit = 1.0 if design.objective.is_count else self._instance.to_congestion
        self._deadline = Deadline(seconds)
        self._log: list[str] = []
        self._proved = 0.0
        self._scope = ANY_ROUTES

    def check(self) -> BoundCheck:
        for model, scope in self._models():
            outcome = self._solve(model)
            proved = model.bound(outcome) * self._unit
            if proved > self._proved:
                self._proved = proved
                self._scope = scope
            if self._reaches_claim(proved):
                return self._result(Verdict.CONFIRMED)
            if outcome.found and isinstance(model, CompactModel):
                design = self._design_of(model)
                if design and not self._reaches_claim(design.value):
                    return self._result(Verdict.REFUTED, design)
            if not outcome.closed:
                return self._result(Verdict.OUT_OF_TIME)
        return self._result(Verdict.WEAKER)

    def _models(self) -> Iterator[tuple[TopologyModel, str]]:
        """Each starts from the design, and comes with the routes that it ranges over."""
        routes = self._routes
        counting = self._counting
        floor = _ROOM_BELOW * self._design.bound / self._unit
        rwa = list(assignments_of(routes, self._design).values())
        if self._design.objective != CHANNELS:
            topology = TopologyModel("topology", counting, routes.pairs, floor, trust_counting=False)
            topology.start_from(self._instance.counts(assignment.pair for assignment in rwa))
            yield topology, ANY_ROUTES
        route_pairs = with_route_pairs_of(rwa, routes.searched_route_pairs)
        scope = routes.scope_of(route_pairs)
        pooled = PooledModel(counting, route_pairs, floor, trust_counting=False)
        pooled.start_from_rwa(rwa)
        yield pooled, scope
        if estimated_rows(self._instance) <= _COMPACT_UP_TO_ROWS:
            compact = CompactModel(counting, route_pairs, floor, trust_counting=False)
            compact.start_from_rwa(rwa)
            yield compact, scope

    def _solve(self, model: TopologyModel) -> Outcome:
        """Only solutions that are as good as the claim matter, so CBC is spared the others."""
        claim = self._design.bound / self._unit
        if self._design.objective.is_count:
            model.keep_only_better_than(claim + 1)
        else:
            model.keep_only_better_than(claim * (1 + 2 * OPTIMAL_GAP))
        name = model.problem.name
        self._log.append(f"The {name} model chooses {_DESCRIPTIONS[name]}. It has {model.size}.")
        claimed = self._design.objective.phrase(self._design.bound)
        self._log.append(f"It admits nothing worse than {claimed}, so “infeasible” confirms the bound too.")
        if model.scaling_note:
            self._log.append(model.scaling_note)
        self._log.append("")
        return run_solver(model, "cbc", self._deadline, on_log=lambda line: self._log.append(explained(line, model)))

    def _reaches_claim(self, value: float) -> bool:
        if self._design.objective.is_count:
            return value >= self._design.bound
        return value >= self._design.bound * (1 - OPTIMAL_GAP)

    def _design_of(self, model: CompactModel) -> Design | None:
        solution = groomed(self._instance, model.rwa, 0.0, Deadline(), "the compact model, with CBC")
        if solution is None or math.isinf(solution.value(self._instance)):
            return None
        return unproved(assemble(self._instance, solution))

    def _result(self, verdict: Verdict, counterexample: Design | None = None) -> BoundCheck:
        log = "\n".join(self._log)
        seconds = self._deadline.elapsed
        return BoundCheck(verdict, self._design.bound, self._proved, self._scope, seconds, log, counterexample)
