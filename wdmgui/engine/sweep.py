"""Congestion against the number of wavelengths."""

import math
import os
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from functools import partial
from threading import Event

from wdmgui.design.model import ANY_ROUTES, OPTIMAL_GAP, Design
from wdmgui.design.verifier import verify
from wdmgui.engine.runtime.request import NoDesignError, Options, check_size
from wdmgui.engine.worker import POLL_SECONDS, solve_in_process
from wdmgui.network.model import Network
from wdmgui.network.settings import CHOICES

PROTECTIONS = CHOICES["protection"]


@dataclass(frozen=True)
class SweepPoint:
    """The result for one protection mode and number of wavelengths.

    `congestion` and `design` are None where no design was found; `lower_bound` is infinite if none exists.
    """

    protection: str
    wavelengths: int
    congestion: float | None
    lower_bound: float
    design: Design | None


def sweep(
    network: Network,
    wavelengths: Iterable[int],
    protections: Iterable[str] = PROTECTIONS,
    *,
    time_limit: float = 5.0,
    seed: int = 0,
    executor: Executor | None = None,
    on_points: Callable[[list[SweepPoint]], None] | None = None,
) -> list[SweepPoint]:
    """Solve for each protection mode and number of wavelengths, with `time_limit` seconds for each.

    The points run in parallel on `executor`, or else in a process per core. `on_points` gets the list so far
    whenever a point is done. Within one mode, congestion never rises with the number of wavelengths.
    """
    if executor is None:
        return sweep_in_process(network, wavelengths, protections, time_limit, on_points, seed=seed)
    solve = partial(_solve_here, Options(time_limit=time_limit, seed=seed))
    return _collect(executor, solve, network, _questions(network, wavelengths, protections), on_points, lambda: False)


def sweep_in_process(
    network: Network,
    wavelengths: Iterable[int],
    protections: Iterable[str],
    time_limit: float,
    on_points: Callable[[list[SweepPoint]], None] | None,
    should_stop: Callable[[], bool] = lambda: False,
    seed: int = 0,
) -> list[SweepPoint]:
    """A sweep that can be stopped at once; it then returns the points that were done."""
    options, over = Options(time_limit=time_limit, seed=seed), Event()

    def solve(question: Network) -> Design:
        return solve_in_process(question, options, lambda _: None, over.is_set)

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as supervisors:
        try:
            return _collect(
                supervisors, solve, network, _questions(network, wavelengths, protections), on_points, should_stop
            )
        finally:
            over.set()


def least_wavelengths(points: Iterable[SweepPoint], protection: str) -> int | None:
    """The fewest wavelengths among `points` that reach the best congestion of that protection mode."""
    found = {p.wavelengths: p.congestion for p in points if p.protection == protection and p.congestion is not None}
    return min((k for k in found if found[k] <= min(found.values()) * (1 + OPTIMAL_GAP)), default=None)


def _questions(network: Network, wavelengths: Iterable[int], protections: Iterable[str]) -> list[Network]:
    counts = sorted(set(wavelengths))
    questions = [network.with_settings(protection=p, wavelengths=k) for p in dict.fromkeys(protections) for k in counts]
    for question in questions:
        check_size(question)
    return questions


def _solve_here(options: Options, question: Network) -> Design:
    from wdmgui.engine.solve import solve

    return solve(question, time_limit=options.time_limit, seed=options.seed)


def _collect(
    executor: Executor,
    solve: Callable[[Network], Design],
    network: Network,
    questions: list[Network],
    on_points: Callable[[list[SweepPoint]], None] | None,
    should_stop: Callable[[], bool],
) -> list[SweepPoint]:
    futures = {executor.submit(solve, question): question for question in questions}
    pending = set(futures)
    points: list[SweepPoint] = []
    try:
        while pending and not should_stop():
            done, pending = wait(pending, POLL_SECONDS, FIRST_COMPLETED)
            if done:
                points = never_rising(network, [_point(futures[f], f) for f in futures if f not in pending])
                if on_points:
                    on_points(points)
    finally:
        for future in pending:
            future.cancel()
    return points


def _point(question: Network, future: Future[Design]) -> SweepPoint:
    protection, k = question.settings.protection, question.settings.wavelengths
    try:
        design = future.result()
    except NoDesignError as error:
        return SweepPoint(protection, k, None, math.inf if error.impossible else 0.0, None)
    return SweepPoint(protection, k, design.congestion, design.lower_bound, design)


def never_rising(network: Network, points: Iterable[SweepPoint]) -> list[SweepPoint]:
    """By mode, then K. A design for fewer wavelengths is one for more, so it stands in where the search did worse."""
    result: list[SweepPoint] = []
    for point in sorted(points, key=lambda point: (PROTECTIONS.index(point.protection), point.wavelengths)):
        earlier = result[-1].design if result and result[-1].protection == point.protection else None
        if earlier and (point.design is None or earlier.congestion < point.design.congestion):
            design = _standing_in(earlier, point.design)
            verify(network.with_settings(protection=point.protection, wavelengths=point.wavelengths), design)
            point = replace(point, congestion=design.congestion, lower_bound=design.lower_bound, design=design)
        result.append(point)
    return result


def _standing_in(earlier: Design, found: Design | None) -> Design:
    """`earlier`, under the bound that was proved for more wavelengths."""
    if found is None or found.lower_bound > earlier.congestion * (1 + OPTIMAL_GAP):
        return replace(earlier, status="feasible", lower_bound=0.0, bound_scope=ANY_ROUTES, bottleneck=None)
    return replace(
        earlier,
        status="optimal" if found.lower_bound >= earlier.congestion * (1 - OPTIMAL_GAP) else "feasible",
        lower_bound=min(found.lower_bound, earlier.congestion),
        bound_scope=found.bound_scope,
        bottleneck=found.bottleneck,
    )
