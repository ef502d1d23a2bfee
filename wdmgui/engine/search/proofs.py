"""Bounds from linear and integer programs, and the designs that their solutions lead to."""

import math
import random
from collections.abc import Generator, Iterator

import numpy as np

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import ANY_ROUTES
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.grooming.path_flow_lp import route_exactly
from wdmgui.engine.milp.compact import CompactModel, estimated_rows
from wdmgui.engine.milp.pooled import PooledModel
from wdmgui.engine.milp.solvers import run_solver
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.occupancy import RwaSolution
from wdmgui.engine.rwa.tabu_search import TabuSearch
from wdmgui.engine.search.incumbent import News, Stage
from wdmgui.engine.solution import Solution, groomed

_POOLED_LP_UP_TO_NODES = 18
MILP_UP_TO_NODES = 9
_UNLIMITED_UP_TO_NODES = 7
_BRANCHES = 400  # in larger networks: enough to raise the bound a little, after which searching pays better
_COMPACT_UP_TO_ROWS = 20_000
_ASSIGNMENT_ROUNDS = 300


def stronger_bounds(
    routes: CandidateRoutes, counting: CountingBounds, best: Solution | None, deadline: Deadline
) -> Iterator[News]:
    """Solve ever tighter models, until a bound meets `best` or a model proves too hard.

    A Stage comes before each integer program. HiGHS solves them all, as it closes them sooner than CBC.
    """
    instance = routes.instance
    if instance.n > _POOLED_LP_UP_TO_NODES or deadline.expired:
        return
    route_pairs = routes.searched_route_pairs
    scope = routes.scope_of(route_pairs)
    branches = None if instance.n <= _UNLIMITED_UP_TO_NODES or best is None else _BRANCHES

    def is_decisive(model: TopologyModel, holds_for: str) -> Generator[News, None, bool]:
        nonlocal best
        yield Stage(f"Solving the {model.problem.name} model")
        model.start_from(None)
        if best:
            model.keep_only_better_than(best.congestion)
        outcome = run_solver(model, "highs", deadline, most_nodes=branches)
        if outcome.found:
            rwa = model.rwa if isinstance(model, CompactModel) else _assigned(routes, model.chosen_pairs, deadline)
            solution = groomed(instance, rwa, counting.best.value, deadline.less(-0.2))
            if solution and (best is None or solution.congestion < best.congestion):
                yield (best := solution)
        bound = Bound(model.congestion_bound(outcome), Bottleneck(kind="search", remedies=counting.scarce), holds_for)
        yield bound
        return not outcome.closed or bound.proves(best.congestion if best else math.inf)

    # The topology model goes first, as a proof for any routes says more than one for the candidates.
    done = instance.n > MILP_UP_TO_NODES
    done = done or (yield from is_decisive(TopologyModel("topology", counting, routes.pairs), ANY_ROUTES))
    pooled = PooledModel(counting, route_pairs)
    relaxation = pooled.congestion_bound(run_solver(pooled, "highs", deadline, relaxed=True))
    yield Bound(relaxation, Bottleneck(kind="relaxation", remedies=counting.scarce), scope)
    done = done or (yield from is_decisive(pooled, scope))
    if not done and estimated_rows(instance) <= _COMPACT_UP_TO_ROWS:
        yield from is_decisive(CompactModel(counting, route_pairs), scope)


def _assigned(routes: CandidateRoutes, pairs: list[int], deadline: Deadline) -> RwaSolution:
    """As many as fit of the lightpaths that a relaxation chose. If all of them do, its bound is met."""
    instance, topology = routes.instance, LogicalTopology(routes.instance, pairs)
    routing = None if topology.stranded.any() else route_exactly(topology, 0.0, deadline)
    wanted = sorted(routing.used_pairs) if routing else []
    route_pairs = [route_pair for pair in wanted for route_pair in routes.searched_route_pairs.get(pair, ())]
    if not route_pairs:
        return {}
    tabu = TabuSearch(instance, route_pairs, range(instance.wavelengths), random.Random(0), noise=0.1)
    weights, fullest = np.ones(instance.n**2), RwaSolution()
    for _ in range(_ASSIGNMENT_ROUNDS):
        tabu.restart(tabu.rwa, weights)
        for _ in range(len(wanted)):
            tabu.step()
            if len(tabu.rwa) > len(fullest):
                fullest = dict(tabu.rwa)
        if len(fullest) == len(wanted) or deadline.expired:
            break
        weights[[pair for pair in wanted if pair not in tabu.rwa]] += 0.3
    return fullest
