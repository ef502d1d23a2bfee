"""Bounds from linear and integer programs, and the designs that the exact model finds."""

import math
from collections.abc import Generator, Iterator

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import ANY_ROUTES
from wdmgui.engine.assemble import Bound, Draft
from wdmgui.engine.bounds import CountingBounds
from wdmgui.engine.clock import Clock
from wdmgui.engine.exact_routing import draft_of
from wdmgui.engine.milp.compact import CompactModel, estimated_rows
from wdmgui.engine.milp.pooled import PooledModel
from wdmgui.engine.milp.solvers import run_solver
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.routes import Routes

_POOLED_LP_UP_TO_NODES = 18
MILP_UP_TO_NODES = 9
_UNLIMITED_UP_TO_NODES = 7
_BRANCHES = 400  # in larger networks: enough to raise the bound a little, after which searching pays better
_COMPACT_UP_TO_ROWS = 20_000


def stronger_bounds(
    routes: Routes, counting: CountingBounds, best: Draft | None, clock: Clock
) -> Iterator[Bound | Draft | None]:
    """Ends as soon as a bound meets `best`, or a model is too hard for the next one to be worth trying.

    HiGHS solves them all: it closes these models three to four times sooner than CBC.
    """
    instance = routes.instance
    if instance.n > _POOLED_LP_UP_TO_NODES or clock.expired:
        return
    options = routes.searched_options
    scope = routes.scope_of(options)
    branches = None if instance.n <= _UNLIMITED_UP_TO_NODES or best is None else _BRANCHES

    def is_decisive(model: TopologyModel, holds_for: str) -> Generator[Bound | Draft | None, None, bool]:
        model.start_from(None)
        if best:
            model.keep_only_better_than(best.congestion)
        outcome = run_solver(model, "highs", clock, most_nodes=branches)
        if outcome.found and isinstance(model, CompactModel):
            yield draft_of(instance, model.plan, counting.best.value, clock.less(-0.2))
        bound = Bound(model.congestion_bound(outcome), Bottleneck(kind="search", remedies=counting.scarce), holds_for)
        yield bound
        return not outcome.closed or bound.proves(best.congestion if best else math.inf)

    # The topology model goes first, as a proof for any routes says more than one for the candidates.
    done = instance.n > MILP_UP_TO_NODES
    done = done or (yield from is_decisive(TopologyModel("topology", counting, routes.pairs), ANY_ROUTES))
    pooled = PooledModel(counting, options)
    relaxation = pooled.congestion_bound(run_solver(pooled, "highs", clock, relaxed=True))
    yield Bound(relaxation, Bottleneck(kind="relaxation", remedies=counting.scarce), scope)
    done = done or (yield from is_decisive(pooled, scope))
    if not done and estimated_rows(instance) <= _COMPACT_UP_TO_ROWS:
        yield from is_decisive(CompactModel(counting, options), scope)
