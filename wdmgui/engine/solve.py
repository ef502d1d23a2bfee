"""Solving a network: the steps that all methods share."""

import logging
from collections.abc import Callable

from wdmgui.design.model import Design, Project
from wdmgui.design.wording import gap_text, value_text
from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.channel_count import count_bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import Options, Progress, check_size
from wdmgui.engine.search.auto import solve_auto
from wdmgui.engine.search.base import Problem
from wdmgui.engine.search.incumbent import Incumbent
from wdmgui.engine.search.parameters import parameters_for
from wdmgui.engine.search.start import starting_rwa
from wdmgui.engine.solution import groomed
from wdmgui.network.model import Network

_log = logging.getLogger(__name__)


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
    return solve_from(
        network, Options(method=method, solver=solver, time_limit=time_limit, seed=seed), None, on_progress
    )


def solve_from(
    network: Network, options: Options, earlier: Project | None, on_progress: Callable[[Progress], None] | None
) -> Design:
    """As `solve`, starting with what still fits of an `earlier` design, matched by the names of nodes and links."""
    deadline = Deadline(options.time_limit)
    check_size(network)
    _log.info("Solving %d nodes, %d links and %d demands", len(network.nodes), len(network.links), len(network.traffic))
    _log.debug("%s, %s", options, network.settings)
    diagnosis.rule_out_broken_pins(network)
    instance = Instance(network)
    routes = CandidateRoutes(instance)
    incumbent = Incumbent(instance, deadline, on_progress)
    if instance.objective.is_count:
        incumbent.offer(count_bound(instance))
    if len(instance.demands):
        diagnosis.rule_out_the_obvious(instance)
        counting = CountingBounds(instance, deadline)
        diagnosis.rule_out_by_counting(counting)
        incumbent.bound_congestion(counting.best)
        if options.method == "auto":
            start = starting_rwa(routes, earlier, options, deadline)
            solve_auto(Problem(routes, counting, parameters_for(instance), start), options, deadline, incumbent)
        else:
            from wdmgui.engine.search.exact_methods import solve_by_model  # auto need not load PuLP

            solve_by_model(routes, counting, options, deadline, incumbent)
    else:
        incumbent.best = groomed(instance, starting_rwa(routes, None, options, deadline), 0.0, Deadline())
    design = incumbent.design()
    _log.info("Done after %.2f s: %s, %s", deadline.elapsed, value_text(design), gap_text(design))
    incumbent.tell("Done")
    return design
