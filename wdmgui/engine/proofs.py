"""Bounds from linear and integer programs, cheapest first, and the designs that the exact model finds."""

import math
from collections.abc import Iterator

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
    pooled = PooledModel(counting, options)
    outcome = run_solver(pooled, "highs", clock, relaxed=True)
    relaxation = Bound(pooled.congestion_bound(outcome), Bottleneck(kind="relaxation", remedies=counting.scarce), scope)
    yield relaxation
    if instance.n > MILP_UP_TO_NODES:
        return

    exact = Bottleneck(kind="search", remedies=counting.scarce)
    branches = None if instance.n <= _UNLIMITED_UP_TO_NODES or best is None else _BRANCHES
    for model, holds_for in _ever_stricter(routes, counting, pooled, scope):
        model.start_from(None)
        if best:
            model.keep_only_better_than(best.congestion)
        outcome = run_solver(model, "highs", clock, most_nodes=branches)
        if outcome.found and isinstance(model, CompactModel):
            yield draft_of(instance, model.plan, counting.best.value, clock.less(-0.2))
        yield (bound := Bound(model.congestion_bound(outcome), exact, holds_for))
        if not outcome.closed or bound.proves(best.congestion if best else math.inf):
            return


def _ever_stricter(
    routes: Routes, counting: CountingBounds, pooled: PooledModel, scope: str
) -> Iterator[tuple[TopologyModel, str]]:
    """Each model, with the routes that its bound holds for."""
    yield TopologyModel("topology", counting, routes.pairs), ANY_ROUTES
    yield pooled, scope
    if estimated_rows(routes.instance) <= _COMPACT_UP_TO_ROWS:
        yield CompactModel(counting, routes.searched_options), scope
