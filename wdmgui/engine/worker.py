"""A solve that can be stopped at once, because it runs in another process."""

from collections.abc import Callable

from wdmgui.design.model import Design, Project
from wdmgui.engine.runtime.child import lower_priority
from wdmgui.engine.runtime.process import Report, ShouldStop, run_in_child
from wdmgui.engine.runtime.request import NoDesignError, Options, Progress, StoppedError
from wdmgui.network.model import Network


def solve_in_process(
    network: Network,
    options: Options,
    on_progress: Callable[[Progress], None],
    should_stop: ShouldStop,
    start: Project | None = None,
) -> Design:
    """Blocks until the solve ends or `should_stop()`, and returns the best design. No process is left behind.

    The search begins with what still fits of the design in `start`.
    """
    best = None

    def remember(progress: Progress) -> None:
        nonlocal best
        best = progress.design or best
        on_progress(progress)

    try:
        run_in_child(_solve, network, options, start, on_report=remember, should_stop=should_stop)
    except StoppedError:
        if best is None:
            raise NoDesignError("Stopped before a design was found.") from None
    assert best
    return best


def _solve(report: Report, network: Network, options: Options, start: Project | None) -> None:
    """The last report has the final design, so that a large one is not sent twice."""
    from wdmgui.engine.solve import solve_from  # the parent need not load the solvers

    lower_priority()
    solve_from(network, options, start, report)
