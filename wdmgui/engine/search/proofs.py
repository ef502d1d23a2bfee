"""Bounds from integer programs, and the designs that their solutions lead to."""

import math
import random
from collections.abc import Callable, Generator, Iterator
from functools import partial
from itertools import islice

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import ANY_ROUTES, OPTIMAL_GAP
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.milp.compact import CompactModel, estimated_rows
from wdmgui.engine.milp.fewest_channels import CompactChannelModel, PooledChannelModel
from wdmgui.engine.milp.pooled import PooledModel
from wdmgui.engine.milp.solvers import SOLVER_NAMES, Outcome, fallback_notes, run_solver, usable_solver
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import SolverError
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.completion import completions
from wdmgui.engine.search.base import BETTER
from wdmgui.engine.search.incumbent import News, Note, Stage
from wdmgui.engine.search.polish import with_few_channels
from wdmgui.engine.solution import Solution, groomed
from wdmgui.network.objectives import CHANNELS

_COMPACT_UP_TO_ROWS = 20_000
_WALKERS, _FIRST_ROUNDS, _MOST_ROUNDS = 12, 50, 500  # of assigning the lightpaths that a model chose
_GRACE_SECONDS = 0.2  # for routing the traffic over a solution that a solver found at its last moment
_CBC_SECONDS, _HIGHS_SECONDS = 1.0, 2.0
_Builder = Callable[[float], TopologyModel]


class ExactProofs:
    """Solves ever tighter integer programs, each restricted to designs better than the best in hand."""

    def __init__(self, routes: CandidateRoutes, counting: CountingBounds, solver: str, deadline: Deadline) -> None:
        self._routes, self._counting, self._instance = routes, counting, routes.instance
        self._solver, self._deadline, self._rng = usable_solver(solver), deadline, random.Random(0)
        self._notes = fallback_notes(solver)
        self._value = self._cutoff = math.inf
        """The objective of the best design; and of the present model's best solution, which may not be a design."""
        self._chosen, self._chosen_by = self._instance.pinned, ""
        """That solution's lightpaths for each pair, and what found it."""

    def attempt(self, best: Solution | None, floor: float) -> Iterator[News]:
        """Until a bound meets the best design, or a model proves too hard. A Stage comes before each model."""
        yield from map(Note, self._notes)
        instance, routes, counting = self._instance, self._routes, self._counting
        route_pairs, self._value = routes.searched_route_pairs, best.value(instance) if best else math.inf
        scope = routes.scope_of(route_pairs)
        counts_channels = instance.objective == CHANNELS
        models: list[tuple[_Builder, str]] = []
        if not counts_channels:  # it goes first, as a proof for any routes says more than one for the candidates
            models.append((partial(TopologyModel, "topology", counting, routes.pairs), ANY_ROUTES))
        models.append((partial(PooledChannelModel if counts_channels else PooledModel, counting, route_pairs), scope))
        if estimated_rows(instance) <= _COMPACT_UP_TO_ROWS and (instance.tiny or not best):
            compact = CompactChannelModel if counts_channels else CompactModel
            models.append((partial(compact, counting, route_pairs), scope))
        for build, holds_for in models:
            model, self._cutoff = build(floor if holds_for == scope else 0.0), self._value
            yield Stage(f"Solving the {model.problem.name} model")
            bound = yield from self._optimise(model, holds_for)
            bound = bound or (yield from self._decide(build, holds_for))
            misfit = bound and not bound.proves(self._value) and self._cutoff < self._value
            if misfit and not instance.tiny:  # a tiny network has the compact model still to come
                if not instance.objective.is_count:
                    yield from self._try_short_lightpaths(build)
                if self._cutoff * BETTER < self._value:
                    yield from self._offer(self._assigned(_MOST_ROUNDS))
            if not bound or bound.proves(self._value):
                return
            floor = floor if instance.objective.is_count else max(floor, bound.value)

    def _optimise(self, model: TopologyModel, scope: str) -> Generator[News, None, Bound | None]:
        """Returns the model's optimum, if that is found soon. HiGHS takes over a model that CBC does not close."""
        if self._value < math.inf:
            model.keep_only_better_than(self._value)
        for solver in dict.fromkeys([self._solver, "highs"]):
            seconds = self._deadline.remaining
            if solver == "cbc":
                seconds = min(_CBC_SECONDS, seconds / 4)
            elif self._cutoff < math.inf and not self._instance.objective.is_count:
                seconds = min(_HIGHS_SECONDS, seconds)
            proving = self._value < math.inf and self._instance.tiny
            outcome = yield from self._run(model, solver, seconds, proving=proving)
            yield (bound := self._bound(model, outcome, scope, solver))
            if outcome.closed:
                return bound
        return None

    def _decide(self, build: _Builder, scope: str) -> Generator[News, None, Bound | None]:
        """Ask only whether the model has a better solution than its best, which is far quicker, until it has none."""
        cutoff = math.inf
        while self._cutoff < cutoff and not self._instance.objective.is_count and not self._deadline.expired:
            model = build((cutoff := self._cutoff) * (1 - OPTIMAL_GAP / 2))
            model.keep_only_better_than(cutoff)
            outcome = yield from self._run(model, "highs", self._deadline.remaining, proving=True)
            if outcome.bound == math.inf:  # any other bound would rest on the throughput that was assumed
                yield (bound := self._bound(model, outcome, scope, "highs"))
                return bound
        return None

    def _try_short_lightpaths(self, build: _Builder) -> Iterator[News]:
        """The model's optimum did not fit. Of those that are as good, the one on the fewest links is likeliest to."""
        model, hops = build(self._cutoff * (1 + 1e-6)), self._instance.shortest_hops.ravel()
        model.throughput.lowBound = model.most_throughput
        model.minimise(term for pair in model.chosen for term in model.lightpaths([pair], hops[pair]))
        yield from self._run(model, "highs", min(_HIGHS_SECONDS, self._deadline.remaining), proving=False)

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
        if topology.stranded.any() or not (
            routing := route_exactly(topology, 0.0, self._deadline.later_by(_GRACE_SECONDS))
        ):
            return False
        if not self._instance.objective.is_count and routing.congestion > self._cutoff * (1 + OPTIMAL_GAP):
            return False
        value = round(model.problem.objective.value()) if self._instance.objective.is_count else routing.congestion
        self._cutoff = min(self._cutoff, value)
        self._chosen, self._chosen_by = routing.counts, by
        return True

    def _assigned(self, most_rounds: int) -> RwaSolution:
        """As many as fit of the chosen lightpaths. If all of them do, the model's value is reached."""
        rounds = completions(self._routes, self._chosen, [], self._rng, self._deadline, _WALKERS)
        return [[], *islice(rounds, most_rounds)][-1]

    def _offer(self, rwa: RwaSolution) -> Iterator[Solution]:
        floor, deadline = self._counting.best.value, self._deadline.later_by(_GRACE_SECONDS)
        solution = groomed(self._instance, rwa, floor, deadline, self._chosen_by)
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
