"""Solving a network: the steps that all methods share."""

from collections.abc import Callable

from wdmgui.design.model import Design
from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import Options, Progress, check_size
from wdmgui.engine.search.auto import solve_auto
from wdmgui.engine.search.incumbent import Incumbent
from wdmgui.network.model import Network


def solve(
    network: Network,
    *,
    method: str = Options.method,
    solver: str = Options.solver,
    time_limit: float = Options.time_limit,
    seed: int = Options.seed,
    on_progress: Callable[[Progress], None] | None = None,
) -> Design:
    """The best design found within `time_limit` seconds, verified. It returns at once when a bound proves it optimal.

    `method` is "auto", "milp", "textbook" or "two-stage", and `solver` is "cbc" or "highs". `on_progress` hears of
    each better design and bound. Raises NoDesignError if there is no design, and InputError past the size limits.
    """
    options = Options(method=method, solver=solver, time_limit=time_limit, seed=seed)
    deadline = Deadline(options.time_limit)
    check_size(network)
    instance = Instance(network)
    incumbent = Incumbent(instance, deadline, on_progress)
    if len(instance.demands):
        diagnosis.rule_out_the_obvious(instance)
        routes, counting = CandidateRoutes(instance), CountingBounds(instance, deadline)
        diagnosis.rule_out_by_counting(counting)
        incumbent.offer(counting.best)
        if method == "auto":
            solve_auto(routes, counting, options, deadline, incumbent)
        else:
            from wdmgui.engine.search.exact_methods import solve_by_model  # auto need not load PuLP

            solve_by_model(routes, counting, options, deadline, incumbent)
    design = incumbent.design()
    incumbent.tell("Done")
    return design
