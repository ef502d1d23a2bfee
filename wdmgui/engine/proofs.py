"""Bounds from linear and integer programs, cheapest first, and the designs that the exact model finds."""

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
    routes: Routes, counting: CountingBounds, best: Draft | None, solver: str, clock: Clock
) -> Iterator[Bound | Draft]:
    """Ends as soon as a bound meets `best`, or a model is too hard for the next one to be worth trying."""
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
    for model, holds_for in ((TopologyModel("topology", counting, routes.pairs), ANY_ROUTES), (pooled, scope)):
        model.start_from(best.plan if best else None)
        outcome = run_solver(model, "highs", clock, most_nodes=branches)
        yield (bound := Bound(model.congestion_bound(outcome), exact, holds_for))
        if not outcome.closed or not outcome.found or (best and bound.proves(best.congestion)):
            return

    if estimated_rows(instance) <= _COMPACT_UP_TO_ROWS:
        compact = CompactModel(counting, options)
        compact.start_from_plan(best.plan if best else None)
        outcome = run_solver(compact, solver, clock, most_nodes=branches)
        if outcome.found and (draft := draft_of(instance, compact.plan, counting.best.value, clock.less(-0.2))):
            yield draft
        yield Bound(compact.congestion_bound(outcome), exact, scope)
