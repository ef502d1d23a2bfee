"""Solving a network: the steps that all methods share."""

from collections.abc import Callable

from wdmgui.design.model import Design
from wdmgui.engine import diagnosis
from wdmgui.engine.auto import solve_auto
from wdmgui.engine.bounds import CountingBounds
from wdmgui.engine.clock import Clock
from wdmgui.engine.instance import Instance
from wdmgui.engine.report import Report
from wdmgui.engine.request import Options, Progress, check_size
from wdmgui.engine.routes import Routes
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
    clock = Clock(options.time_limit)
    check_size(network)
    instance = Instance(network)
    report = Report(instance, clock, on_progress)
    if len(instance.demands):
        diagnosis.rule_out_the_obvious(instance)
        routes, counting = Routes(instance), CountingBounds(instance, clock)
        diagnosis.rule_out_by_counting(counting)
        report.offer(counting.best)
        if method == "auto":
            solve_auto(routes, counting, options, clock, report)
        else:
            from wdmgui.engine.milp.methods import solve_by_model  # auto need not load PuLP

            solve_by_model(routes, counting, options, clock, report)
    design = report.design()
    report.tell("Done")
    return design
