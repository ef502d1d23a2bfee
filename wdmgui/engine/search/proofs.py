"""Bounds from integer programs, and the designs that their solutions lead to."""

import math
import random
from collections.abc import Callable, Generator, Iterator
from functools import partial

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import ANY_ROUTES, OPTIMAL_GAP
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.milp.compact import CompactModel, estimated_rows
from wdmgui.engine.milp.pooled import PooledModel
from wdmgui.engine.milp.solvers import SOLVER_NAMES, Outcome, fallback_notes, run_solver, usable_solver
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import SolverError
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.completion import completed
from wdmgui.engine.search.base import BETTER
from wdmgui.engine.search.incumbent import News, Note, Stage
from wdmgui.engine.search.parameters import parameters_for
from wdmgui.engine.search.polish import with_few_channels
from wdmgui.engine.solution import Solution, groomed
from wdmgui.network.objectives import CHANNELS

_COMPACT_UP_TO_ROWS = 20_000
_FIRST_ROUNDS = 150
_MOST_ROUNDS = 2000
"""Of assigning the lightpaths that a model chose: at first, and once it is known that nothing better exists."""
_GRACE_SECONDS = 0.2
"""For routing the traffic over a solution that a solver found at its last moment."""
_CBC_SECONDS = 1.0
_HIGHS_SECONDS = 2.0
"""What each solver gets to optimise a model, before the next way is tried."""
_Builder = Callable[[float], TopologyModel]


class ExactProofs:
    """Solves ever tighter integer programs, each restricted to designs better than the best in hand."""

    def __init__(self, routes: CandidateRoutes, counting: CountingBounds, solver: str, deadline: Deadline) -> None:
        self._routes = routes
        self._counting = counting
        self._instance = routes.instance
        self._is_count = self._instance.objective.is_count
        self._tiny = parameters_for(self._instance).tiny
        self._solver = usable_solver(solver)
        self._notes = fallback_notes(solver)
        self._deadline = deadline
        self._rng = random.Random(0)
        self._value = math.inf
        """The objective of the best design."""
        self._cutoff = math.inf
        """The objective of the present model's best solution, which may not be a design."""
        self._chosen = self._instance.pinned
        self._chosen_by = ""
        """That solution's lightpaths for each pair, and what found it."""

    def attempt(self, best: Solution | None, floor: float) -> Iterator[News]:
        """Until a bound meets the best design, or a model proves too hard. A Stage comes before each model."""
        yield from map(Note, self._notes)
        self._value = best.value(self._instance) if best else math.inf
        scope = self._routes.scope_of(self._routes.searched_route_pairs)
        for build, holds_for in self._models(scope):
            model = build(floor if holds_for == scope else 0.0)
            self._cutoff = self._value
            yield Stage(f"Solving the {model.problem.name} model")
            bound = yield from self._optimise(model, holds_for)
            if bound is None and not self._is_count:
                bound = yield from self._decide(build, holds_for)
            if bound is None:
                return
            misfit = not bound.proves(self._value) and self._cutoff < self._value
            if misfit and not self._tiny:  # a tiny network has the compact model still to come
                yield from self._assign_with_effort(build)
            if bound.proves(self._value):
                return
            if not self._is_count:
                floor = max(floor, bound.value)

    def _models(self, scope: str) -> Iterator[tuple[_Builder, str]]:
        """Each with the routes that its bound holds for."""
        route_pairs = self._routes.searched_route_pairs
        counts_channels = self._instance.objective == CHANNELS
        if not counts_channels:  # it goes first, as a proof for any routes says more than one for the candidates
            yield partial(TopologyModel, "topology", self._counting, self._routes.pairs), ANY_ROUTES
        yield partial(PooledModel, self._counting, route_pairs), scope
        if estimated_rows(self._instance) <= _COMPACT_UP_TO_ROWS and (self._tiny or math.isinf(self._value)):
            yield partial(CompactModel, self._counting, route_pairs), scope

    def _optimise(self, model: TopologyModel, scope: str) -> Generator[News, None, Bound | None]:
        """Returns the model's optimum, if that is found soon. HiGHS takes over a model that CBC does not close."""
        if self._value < math.inf:
            model.keep_only_better_than(self._value)
        for solver in dict.fromkeys([self._solver, "highs"]):
            seconds = self._deadline.remaining
            if solver == "cbc":
                seconds = min(_CBC_SECONDS, seconds / 4)
            elif self._cutoff < math.inf and not self._is_count:
                seconds = min(_HIGHS_SECONDS, seconds)
            outcome = yield from self._run(model, solver, seconds, proving=self._value < math.inf and self._tiny)
            bound = self._bound(model, outcome, scope, solver)
            yield bound
            if outcome.closed:
                return bound
        return None

    def _decide(self, build: _Builder, scope: str) -> Generator[News, None, Bound | None]:
        """Ask only whether the model has a better solution than its best, which is far quicker, until it has none."""
        cutoff = math.inf
        while self._cutoff < cutoff and not self._deadline.expired:
            cutoff = self._cutoff
            model = build(cutoff * (1 - OPTIMAL_GAP / 2))
            model.keep_only_better_than(cutoff)
            outcome = yield from self._run(model, "highs", self._deadline.remaining, proving=True)
            if outcome.bound == math.inf:  # any other bound would rest on the throughput that was assumed
                bound = self._bound(model, outcome, scope, "highs")
                yield bound
                return bound
        return None

    def _assign_with_effort(self, build: _Builder) -> Iterator[News]:
        """The model's optimum did not fit. Of those that are as good, the one on the fewest links is likeliest to."""
        if not self._is_count:
            hops = self._instance.shortest_hops.ravel()
            model = build(self._cutoff * (1 + 1e-6))
            model.throughput.lowBound = model.most_throughput
            model.minimise(term for pair in model.chosen for term in model.lightpaths([pair], hops[pair]))
            yield from self._run(model, "highs", min(_HIGHS_SECONDS, self._deadline.remaining), proving=False)
        if self._cutoff * BETTER < self._value:
            yield from self._offer(self._assigned(_MOST_ROUNDS))

    def _run(
        self, model: TopologyModel, solver: str, seconds: float, *, proving: bool
    ) -> Generator[News, None, Outcome]:
        model.start_from(None)
        try:
            outcome = run_solver(model, solver, Deadline(seconds), proving=proving)
        except SolverError as error:
            yield Note(f"A bound was given up. {error}")
            return Outcome()
        if outcome.found and self._choose(model, _by(model, solver)):
            yield from self._offer(model.rwa if isinstance(model, CompactModel) else self._assigned(_FIRST_ROUNDS))
        return outcome

    def _choose(self, model: TopologyModel, by: str) -> bool:
        """Take the lightpaths of the model's solution, unless grooming shows them to be worse than its last."""
        topology = LogicalTopology(self._instance, model.counts)
        if topology.stranded.any():
            return False
        routing = route_exactly(topology, 0.0, self._deadline.later_by(_GRACE_SECONDS))
        if routing is None or (not self._is_count and routing.congestion > self._cutoff * (1 + OPTIMAL_GAP)):
            return False
        value = round(model.problem.objective.value()) if self._is_count else routing.congestion
        self._cutoff = min(self._cutoff, value)
        self._chosen = routing.counts
        self._chosen_by = by
        return True

    def _assigned(self, most_rounds: int) -> RwaSolution:
        """As many as fit of the chosen lightpaths. If all of them do, the model's value is reached."""
        return completed(self._routes, self._chosen, [], self._rng, self._deadline, most_rounds)

    def _offer(self, rwa: RwaSolution) -> Iterator[Solution]:
        deadline = self._deadline.later_by(_GRACE_SECONDS)
        solution = groomed(self._instance, rwa, self._counting.best.value, deadline, self._chosen_by)
        if solution and self._instance.objective == CHANNELS:
            solution = with_few_channels(self._routes, solution, deadline, self._routes.searched)
        if solution and solution.value(self._instance) < self._value:
            self._value = solution.value(self._instance)
            yield solution

    def _bound(self, model: TopologyModel, outcome: Outcome, scope: str, solver: str) -> Bound:
        reason = Bottleneck(kind="search", remedies=self._counting.scarce)
        return Bound(model.bound(outcome), reason, scope, _by(model, solver))


def _by(model: TopologyModel, solver: str) -> str:
    return f"the {model.problem.name} model, with {SOLVER_NAMES[solver]}"
