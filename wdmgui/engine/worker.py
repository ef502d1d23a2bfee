"""A solve that can be stopped at once, because it runs in another process."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict

from wdmgui.design.model import Design
from wdmgui.engine.runtime.process import ChildProcess, Send
from wdmgui.engine.runtime.request import NoDesignError, Options, Progress
from wdmgui.network.model import Network

POLL_SECONDS = 0.03


def solve_in_process(
    network: Network, options: Options, on_progress: Callable[[Progress], None], should_stop: Callable[[], bool]
) -> Design:
    """Blocks until the solve ends or `should_stop()`, and returns the best design. No process is left behind."""
    best = None
    with ChildProcess(_solve_and_send, network, options) as child:
        while not child.finished and not should_stop():
            if progress := child.receive(POLL_SECONDS):
                best = progress.design or best
                on_progress(progress)
    if best is None:
        raise NoDesignError("Stopped before a design was found.")
    return best


def _solve_and_send(send: Send, network: Network, options: Options) -> None:
    import psutil

    from wdmgui.engine.solve import solve  # the parent need not load the solvers

    with suppress(psutil.Error):  # the search takes both cores, and the window must come first
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 15))
    solve(network, **asdict(options), on_progress=send)
