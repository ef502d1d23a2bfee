"""Counting, listing and solving a model for the window. Each call blocks, and any large work is another process's.

The solvers are slow to import, so each task imports its own.
"""

import gc
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from wdmgui.design.model import Design
from wdmgui.engine.milp.families import FORMULATIONS
from wdmgui.engine.milp.records import BoundCheck, Counts, Growth, Listing, LogLine, Subject, Timing
from wdmgui.engine.runtime.child import lower_priority
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import Report, ShouldStop, run_in_child
from wdmgui.engine.runtime.request import NoDesignError, Options, StoppedError
from wdmgui.network.model import Network

_Result = TypeVar("_Result")
AUTO_SECONDS = 5.0
"""The most that the automatic method gets when it is timed against CBC."""
_FEW_NODES = 6
_FEW_WAVELENGTHS = 16
"""Up to here, counting and listing take less time than starting a process."""


def count_rows(network: Network, formulation: str, should_stop: ShouldStop) -> Counts:
    return _here_or_in_child(_count, network, formulation, should_stop=should_stop)


def list_rows(network: Network, design: Design, formulation: str, subject: Subject, should_stop: ShouldStop) -> Listing:
    return _here_or_in_child(_list, network, design, formulation, subject, should_stop=should_stop)


def count_growth(network: Network, formulation: str, should_stop: ShouldStop) -> list[Growth]:
    return run_in_child(_without_collecting, _grow, network, formulation, should_stop=should_stop)


def check_with_cbc(network: Network, design: Design, should_stop: ShouldStop) -> BoundCheck:
    return run_in_child(_check, network, design, should_stop=should_stop)


def time_against_auto(
    network: Network, formulation: str, time_limit: float, report: Report, should_stop: ShouldStop
) -> Timing:
    """Solve with `auto` and then with CBC. Reports each stage's name, auto's `Timing`, and each `LogLine`.

    Returns CBC's timing. If it is stopped, that has the best design that CBC had found.
    """
    so_far = Timing(FORMULATIONS[formulation].method, 0.0, None, stopped=True)

    def hear(news: str | Design | Timing | LogLine) -> None:
        nonlocal so_far
        if isinstance(news, Design):
            so_far = so_far._replace(design=news)
            return
        if isinstance(news, LogLine):
            so_far = so_far._replace(seconds=news.standing.seconds)
        report(news)

    try:
        return run_in_child(_time_both, network, formulation, time_limit, on_report=hear, should_stop=should_stop)
    except StoppedError:
        return so_far


def _here_or_in_child(
    task: Callable[..., _Result], network: Network, *arguments: object, should_stop: ShouldStop
) -> _Result:
    if len(network.nodes) <= _FEW_NODES and network.settings.wavelengths <= _FEW_WAVELENGTHS:
        return task(network, *arguments)
    return run_in_child(_without_collecting, task, network, *arguments, should_stop=should_stop)


def _without_collecting(_report: Report, task: Callable[..., _Result], *arguments: object) -> _Result:
    gc.disable()  # the process is short-lived, and collecting among its many small objects would double its time
    return task(*arguments)


def _count(network: Network, formulation: str) -> Counts:
    from wdmgui.engine.milp.counts import count

    return count(network, formulation)


def _grow(network: Network, formulation: str) -> list[Growth]:
    from wdmgui.engine.milp.counts import growth

    return list(growth(network, formulation))


def _list(network: Network, design: Design, formulation: str, subject: Subject) -> Listing:
    from wdmgui.engine.milp.listing import listing

    return listing(network, design, formulation, subject)


def _check(_report: Report, network: Network, design: Design) -> BoundCheck:
    from wdmgui.engine.bound_check import check_bound

    lower_priority()
    return check_bound(network, design)


def _time_both(report: Report, network: Network, formulation: str, time_limit: float) -> Timing:
    """Both start from nothing, one after the other, and neither is charged for starting the process."""
    from wdmgui.engine.milp.preparing import prepared
    from wdmgui.engine.search.watched import solve_watched
    from wdmgui.engine.solve import solve_from

    lower_priority()
    cbc = Options(method=FORMULATIONS[formulation].method, time_limit=time_limit)
    auto = replace(cbc, method="auto", time_limit=min(time_limit, AUTO_SECONDS))
    report("Timing the automatic method")
    report(_timed(auto, lambda deadline: solve_from(network, auto, None, None)))
    return _timed(cbc, lambda deadline: solve_watched(report, *prepared(network), cbc, deadline))


def _timed(options: Options, solve: Callable[[Deadline], Design]) -> Timing:
    deadline = Deadline(options.time_limit)
    try:
        design = solve(deadline)
    except NoDesignError as error:
        return Timing(options.method, deadline.elapsed, None, str(error))
    return Timing(options.method, deadline.elapsed, design)
