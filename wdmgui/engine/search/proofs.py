"""Bounds from linear and integer programs, and the designs that their solutions lead to."""

import math
import random
from collections.abc import Generator, Iterator
from itertools import islice

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import ANY_ROUTES
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.instance import Ints
from wdmgui.engine.milp.compact import CompactModel, estimated_rows
from wdmgui.engine.milp.pooled import PooledModel
from wdmgui.engine.milp.solvers import SOLVER_NAMES, Outcome, run_solver, usable_solver
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.completion import completions
from wdmgui.engine.search.incumbent import News, Stage
from wdmgui.engine.solution import Solution, groomed

_COMPACT_UP_TO_ROWS = 20_000
_COMPLETION_ROUNDS = 300
_CBC_SECONDS = 1.0


class ExactProofs:
    """Solves ever tighter integer programs, each restricted to designs better than `best`."""

    def __init__(self, routes: CandidateRoutes, counting: CountingBounds, solver: str, deadline: Deadline) -> None:
        self._routes, self._counting, self._instance = routes, counting, routes.instance
        self._solver, self._deadline = usable_solver(solver), deadline
        self._best: Solution | None = None

    def attempt(self, best: Solution | None, floor: float) -> Iterator[News]:
        """Until a bound meets the best design, or a model proves too hard. A Stage comes before each model."""
        routes, counting, self._best = self._routes, self._counting, best
        route_pairs = routes.searched_route_pairs
        scope = routes.scope_of(route_pairs)
        # The topology model goes first, as a proof for any routes says more than one for the candidates.
        done = yield from self._is_decisive(TopologyModel("topology", counting, routes.pairs), ANY_ROUTES)
        done = done or (yield from self._is_decisive(PooledModel(counting, route_pairs, floor), scope))
        if not done and estimated_rows(self._instance) <= _COMPACT_UP_TO_ROWS:
            yield from self._is_decisive(CompactModel(counting, route_pairs, floor), scope)

    @property
    def _value(self) -> float:
        return self._best.value(self._instance) if self._best else math.inf

    def _is_decisive(self, model: TopologyModel, scope: str) -> Generator[News, None, bool]:
        yield Stage(f"Solving the {model.problem.name} model")
        if self._best:
            model.keep_only_better_than(self._value)
        for solver in dict.fromkeys([self._solver, "highs"]):  # HiGHS takes over what CBC does not close soon
            seconds = min(_CBC_SECONDS, self._deadline.remaining / 4) if solver == "cbc" else self._deadline.remaining
            model.start_from(None)
            outcome = run_solver(model, solver, Deadline(seconds))
            by = f"the {model.problem.name} model, with {SOLVER_NAMES[solver]}"
            yield from self._design_from(model, outcome, by)
            bound = Bound(model.bound(outcome), Bottleneck(kind="search", remedies=self._counting.scarce), scope, by)
            yield bound
            if outcome.closed:
                return bound.proves(self._value)
        return True

    def _design_from(self, model: TopologyModel, outcome: Outcome, by: str) -> Iterator[Solution]:
        if outcome.found:
            rwa = model.rwa if isinstance(model, CompactModel) else self._completed(model.counts)
            solution = groomed(self._instance, rwa, self._counting.best.value, self._deadline.less(-0.2), by)
            if solution and solution.value(self._instance) < self._value:
                self._best = solution
                yield solution

    def _completed(self, counts: Ints) -> RwaSolution:
        """As many as fit of the lightpaths that a relaxation chose. If all of them do, its bound is met."""
        topology, rwa = LogicalTopology(self._instance, counts), RwaSolution()
        routing = None if topology.stranded.any() else route_exactly(topology, 0.0, self._deadline)
        rounds = completions(self._routes, routing.counts, [], random.Random(0), self._deadline) if routing else ()
        for fullest in islice(rounds, _COMPLETION_ROUNDS):
            rwa = fullest
        return rwa
