"""Counting, listing and solving a model for the window. Each call blocks, and any large work is another process's."""

import gc
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from wdmgui.design.model import Design
from wdmgui.engine.milp.families import FORMULATIONS
from wdmgui.engine.milp.records import LogLine, Subject, Timing
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import ChildProcess, Send
from wdmgui.engine.runtime.request import NoDesignError, Options, SolverError
from wdmgui.engine.worker import POLL_SECONDS, yield_to_the_window
from wdmgui.network.model import Network

ShouldStop = Callable[[], bool]
AUTO_SECONDS = 5.0
"""The most that the automatic method gets when it is timed against CBC."""
_FEW_NODES, _FEW_WAVELENGTHS = 6, 16
"""Up to here, counting and listing take less time than starting a process."""
_SECONDS_TO_STOP = 3.0


def count_rows(network: Network, formulation: str, should_stop: ShouldStop) -> Any:
    """The `Counts`; None if stopped."""
    return _answer(_count, network, (formulation,), should_stop)


def list_rows(network: Network, design: Design, formulation: str, subject: Subject, should_stop: ShouldStop) -> Any:
    """The `Listing`; None if stopped."""
    return _answer(_list, network, (design, formulation, subject), should_stop)


def count_growth(network: Network, formulation: str, should_stop: ShouldStop) -> Any:
    """A list of `Growth`; None if stopped."""
    return _from_child(_grow, network, (formulation,), should_stop)


def time_against_auto(
    network: Network, formulation: str, time_limit: float, report: Send, should_stop: ShouldStop
) -> Timing:
    """Solve with `auto` and then with CBC. Reports each stage's name, auto's `Timing`, and each `LogLine`.

    Returns CBC's timing. If stopped, CBC gets a moment to hand over its best design, but its bound is not trusted.
    """
    best, last, grace = None, None, None
    with ChildProcess(_time_both, network, formulation, time_limit) as child:
        while not child.finished and not (grace and grace.expired):
            if should_stop() and not grace:
                grace = Deadline(_SECONDS_TO_STOP if last and _interrupt(last.process) else 0)
            try:
                news = child.receive(POLL_SECONDS)
            except (NoDesignError, SolverError):
                if grace:
                    break
                raise
            if isinstance(news, Design):
                best = news
            elif isinstance(news, Timing) and news.method != "auto":
                if not grace:
                    return news
            elif news is not None:
                last = news if isinstance(news, LogLine) else last
                report(news)
    return Timing(FORMULATIONS[formulation].method, last.standing.seconds if last else 0.0, best, stopped=True)


def _interrupt(process: int | None) -> bool:
    """Ask CBC to stop as Ctrl+C would, which Windows cannot do to a process without a console."""
    import psutil

    if process and sys.platform != "win32":
        with suppress(psutil.Error):
            if (cbc := psutil.Process(process)) in psutil.Process().children(recursive=True):
                cbc.send_signal(signal.SIGINT)
                return True
    return False


def _answer(task: Callable[..., Any], network: Network, arguments: tuple[Any, ...], should_stop: ShouldStop) -> Any:
    if len(network.nodes) <= _FEW_NODES and network.settings.wavelengths <= _FEW_WAVELENGTHS:
        return task(network, *arguments)
    return _from_child(task, network, arguments, should_stop)


def _from_child(task: Callable[..., Any], network: Network, arguments: tuple[Any, ...], should_stop: ShouldStop) -> Any:
    with ChildProcess(_send_answer, task, network, *arguments) as child:
        while not child.finished and not should_stop():
            if (answer := child.receive(POLL_SECONDS)) is not None:
                return answer
    return None


def _send_answer(send: Send, task: Callable[..., Any], *arguments: object) -> None:
    gc.disable()  # the process is short-lived, and collecting among its many small objects would double its time
    send(task(*arguments))


# The solvers are slow to import, so each task imports its own.


def _count(network: Network, formulation: str) -> object:
    from wdmgui.engine.milp.counts import count

    return count(network, formulation)


def _grow(network: Network, formulation: str) -> object:
    from wdmgui.engine.milp.counts import growth

    return list(growth(network, formulation))


def _list(network: Network, design: Design, formulation: str, subject: Subject) -> object:
    from wdmgui.engine.milp.listing import listing

    return listing(network, design, formulation, subject)


def _time_both(send: Send, network: Network, formulation: str, time_limit: float) -> None:
    """Both start from nothing, one after the other, and neither is charged for starting the process."""
    from wdmgui.engine.milp.preparing import prepared
    from wdmgui.engine.search.watched import solve_watched
    from wdmgui.engine.solve import solve_from

    def timed(options: Options, solve: Callable[[Options, Deadline], Design]) -> None:
        deadline = Deadline(options.time_limit)
        try:
            design, problem = solve(options, deadline), ""
        except NoDesignError as error:
            design, problem = None, str(error)
        send(Timing(options.method, deadline.elapsed, design, problem))

    yield_to_the_window()
    options = Options(method=FORMULATIONS[formulation].method, time_limit=time_limit)
    send("Timing the automatic method")
    auto = replace(options, method="auto", time_limit=min(time_limit, AUTO_SECONDS))
    timed(auto, lambda options, _: solve_from(network, options, None, None))
    timed(options, lambda options, deadline: solve_watched(send, *prepared(network), options, deadline))
