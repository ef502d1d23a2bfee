"""A solve that can be stopped at once, because it runs in another process."""

from collections.abc import Callable
from contextlib import suppress

from wdmgui.design.model import Design, Project
from wdmgui.engine.runtime.process import ChildProcess, Send
from wdmgui.engine.runtime.request import NoDesignError, Options, Progress
from wdmgui.network.model import Network

POLL_SECONDS = 0.03


def solve_in_process(
    network: Network,
    options: Options,
    on_progress: Callable[[Progress], None],
    should_stop: Callable[[], bool],
    start: Project | None = None,
) -> Design:
    """Blocks until the solve ends or `should_stop()`, and returns the best design. No process is left behind.

    The search begins with what still fits of the design in `start`.
    """
    best = None
    with ChildProcess(_solve_and_send, network, options, start) as child:
        while not child.finished and not should_stop():
            if progress := child.receive(POLL_SECONDS):
                best = progress.design or best
                on_progress(progress)
    if best is None:
        raise NoDesignError("Stopped before a design was found.")
    return best


def _solve_and_send(send: Send, network: Network, options: Options, start: Project | None) -> None:
    from wdmgui.engine.solve import solve_from  # the parent need not load the solvers

    yield_to_the_window()
    solve_from(network, options, start, send)


def yield_to_the_window() -> None:
    """Lower this process's priority."""
    import psutil

    with suppress(psutil.Error):  # the search takes both cores, and the window must come first
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 15))
