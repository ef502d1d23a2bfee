"""The objective against the number of wavelengths, and solving many questions side by side."""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from functools import partial
from threading import Event
from typing import Generic, NamedTuple, TypeVar

from wdmgui.design.keeping import unproved
from wdmgui.design.model import OPTIMAL_GAP, Design
from wdmgui.design.verifier import verify
from wdmgui.engine.runtime.process import POLL_SECONDS
from wdmgui.engine.runtime.request import NoDesignError, Options, Progress, check_size
from wdmgui.engine.worker import solve_in_process
from wdmgui.network.model import Network
from wdmgui.network.settings import CHOICES

PROTECTIONS = CHOICES["protection"]
Answer = tuple[Network, Design | NoDesignError]
"""A question, and its design or why it has none."""
_Point = TypeVar("_Point")
_COUNTS_FOR_ANY_K = ("ends", "direct", "load", "pins", "channels")
_LOAD_TOLERANCE = 1e-7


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

    @property
    def value(self) -> float | None:
        """The value of the objective: the congestion, or the number of lightpaths or of channels."""
        if self.design and self.design.objective.is_count:
            return self.design.value
        return self.congestion

    @property
    def bound(self) -> float:
        """The lower bound on `value`."""
        if self.design and self.design.objective.is_count:
            return self.design.bound
        return self.lower_bound


class SweepProgress(NamedTuple, Generic[_Point]):
    """The points of a sweep so far."""

    points: list[_Point]
    done: int
    planned: int
    """How many solves will be done after this round. Later rounds may add more."""


class Least(NamedTuple):
    """The point with the fewest wavelengths among those with the best value found, and what is proved of it."""

    point: SweepPoint
    at_least: int
    """Fewer wavelengths than this are proved to be worse."""
    lowest: bool
    """No number of wavelengths that was tried can give a better value."""
    final: bool
    """No number of wavelengths at all can."""

    @property
    def wavelengths(self) -> int:
        return self.point.wavelengths

    @property
    def proved(self) -> bool:
        return self.at_least == self.wavelengths

    def __str__(self) -> str:
        if self.proved:
            return str(self.wavelengths)
        return f"{self.at_least} to {self.wavelengths}" if self.at_least > 1 else f"at most {self.wavelengths}"


class Fit(NamedTuple):
    """The fewest wavelengths that were found to carry the traffic, with no load above `max_load`."""

    point: SweepPoint | None
    """None where no point that was tried carries it."""
    at_least: int
    """Fewer wavelengths than this are proved not to carry it."""
    hopeless: bool = False
    """It is proved that no number of wavelengths carries it."""

    @property
    def proved(self) -> bool:
        if self.point is None:
            return self.hopeless
        return self.at_least == self.point.wavelengths

    def __str__(self) -> str:
        if self.point is None:
            return "no number is enough" if self.hopeless else "none found"
        if self.proved:
            return str(self.point.wavelengths)
        return f"{self.point.wavelengths}; fewer may do"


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
    whenever a point is done. Within one mode, the objective never rises with the number of wavelengths.
    """
    options = Options(time_limit=time_limit, seed=seed)
    if executor is None:
        return sweep_in_process(network, wavelengths, protections, options, on_points)
    questions = _questions(network, wavelengths, protections)
    tell = _as_points(network, on_points)
    return _points(network, _collect(executor, partial(_solve_here, options), questions, tell, lambda: False))


def sweep_in_process(
    network: Network,
    wavelengths: Iterable[int],
    protections: Iterable[str],
    options: Options,
    on_points: Callable[[list[SweepPoint]], None] | None,
    should_stop: Callable[[], bool] = lambda: False,
) -> list[SweepPoint]:
    """A sweep that can be stopped at once; it then returns the points that were done."""
    questions = _questions(network, wavelengths, protections)
    return _points(network, solve_each(questions, options, _as_points(network, on_points), should_stop))


def solve_each(
    questions: Sequence[Network],
    options: Options,
    on_answers: Callable[[list[Answer]], None] | None,
    should_stop: Callable[[], bool],
) -> list[Answer]:
    """Solve in a process per core. `on_answers` gets the list so far, which is also what a stop returns."""
    over = Event()

    def solve(question: Network) -> Design:
        settled = Event()

        def watch(progress: Progress) -> None:
            if is_classic_rwa(question) and progress.design and progress.design.status == "optimal":
                settled.set()

        return solve_in_process(question, options, watch, lambda: over.is_set() or settled.is_set())

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as supervisors:
        try:
            return _collect(supervisors, solve, questions, on_answers, should_stop)
        finally:
            over.set()


def is_classic_rwa(network: Network) -> bool:
    """Whether the traffic dictates the lightpaths, so that only their routes and wavelengths are left to choose."""
    return network.settings.objective == "lightpaths" and not network.settings.multi_hop


def least_wavelengths(points: Iterable[SweepPoint], protection: str) -> int | None:
    """The fewest wavelengths among `points` that reach that protection mode's best value of the objective."""
    least = least_of(points, protection)
    return least.wavelengths if least else None


def least_of(points: Iterable[SweepPoint], protection: str) -> Least | None:
    """A bound for some number of wavelengths holds for every lower number too, and all claims follow from that."""
    curve = _curve(points, protection)
    best = min((point.value for point in curve if point.value is not None), default=None)
    if best is None:
        return None
    above = best * (1 + OPTIMAL_GAP)
    least = next(point for point in curve if point.value is not None and point.value <= above)
    worse = [point.wavelengths for point in curve if point.wavelengths < least.wavelengths and point.bound > above]
    final = any(map(_more_cannot_help, curve))
    return Least(least, max(worse, default=0) + 1, final or curve[-1].bound >= best * (1 - OPTIMAL_GAP), final)


def fit_of(points: Iterable[SweepPoint], protection: str, max_load: float) -> Fit:
    """Traffic that some number of wavelengths cannot carry is too much for every lower number too."""
    curve = _curve(points, protection)
    limit = max_load * (1 + _LOAD_TOLERANCE)
    too_few = [point for point in curve if point.lower_bound > limit]
    for point in curve:
        if point.congestion is not None and point.congestion <= limit:
            below = [each.wavelengths for each in too_few if each.wavelengths < point.wavelengths]
            return Fit(point, max(below, default=0) + 1)
    at_least = max((point.wavelengths for point in too_few), default=0) + 1
    return Fit(None, at_least, hopeless=any(map(_more_cannot_help, too_few)))


def _curve(points: Iterable[SweepPoint], protection: str) -> list[SweepPoint]:
    return sorted((point for point in points if point.protection == protection), key=lambda point: point.wavelengths)


def _more_cannot_help(point: SweepPoint) -> bool:
    """Whether the point is optimal, for a reason that holds with any number of wavelengths."""
    design = point.design
    if not (design and design.status == "optimal" and design.bottleneck):
        return False
    if design.objective.is_count:
        return design.bottleneck.kind in _COUNTS_FOR_ANY_K
    return "wavelengths" not in design.bottleneck.remedies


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
    questions: Sequence[Network],
    on_answers: Callable[[list[Answer]], None] | None,
    should_stop: Callable[[], bool],
) -> list[Answer]:
    futures = {executor.submit(solve, question): question for question in questions}
    pending = set(futures)
    answers: list[Answer] = []
    try:
        while pending and not should_stop():
            done, pending = wait(pending, POLL_SECONDS, FIRST_COMPLETED)
            if done:
                answers = [(futures[future], _outcome(future)) for future in futures if future not in pending]
                if on_answers:
                    on_answers(answers)
    finally:
        for future in pending:
            future.cancel()
    return answers


def _outcome(future: Future[Design]) -> Design | NoDesignError:
    try:
        return future.result()
    except NoDesignError as error:
        return error


def _as_points(
    network: Network, on_points: Callable[[list[SweepPoint]], None] | None
) -> Callable[[list[Answer]], None] | None:
    return (lambda answers: on_points(_points(network, answers))) if on_points else None


def _points(network: Network, answers: Iterable[Answer]) -> list[SweepPoint]:
    return never_rising(network, [_point(*answer) for answer in answers])


def _point(question: Network, outcome: Design | NoDesignError) -> SweepPoint:
    protection = question.settings.protection
    k = question.settings.wavelengths
    if isinstance(outcome, NoDesignError):
        return SweepPoint(protection, k, None, math.inf if outcome.impossible else 0.0, None)
    return SweepPoint(protection, k, outcome.congestion, outcome.lower_bound, outcome)


def never_rising(network: Network, points: Iterable[SweepPoint]) -> list[SweepPoint]:
    """By mode, then K. A design for fewer wavelengths is one for more, so it stands in where the search did worse."""
    result: list[SweepPoint] = []
    for point in sorted(points, key=lambda point: (PROTECTIONS.index(point.protection), point.wavelengths)):
        earlier = result[-1].design if result and result[-1].protection == point.protection else None
        if earlier and (point.design is None or earlier.value < point.design.value):
            design = _standing_in(earlier, point.design)
            verify(network.with_settings(protection=point.protection, wavelengths=point.wavelengths), design)
            result.append(replace(point, congestion=design.congestion, lower_bound=design.lower_bound, design=design))
        else:
            result.append(point)
    return result


def _standing_in(earlier: Design, found: Design | None) -> Design:
    """`earlier`, under the bound that was proved for more wavelengths."""
    if found is None or found.bound > earlier.value * (1 + OPTIMAL_GAP):
        return unproved(earlier)
    return replace(
        earlier.with_bound(found.bound),
        status="optimal" if found.bound >= earlier.value * (1 - OPTIMAL_GAP) else "feasible",
        lower_bound=min(found.lower_bound, earlier.congestion),
        bound_scope=found.bound_scope,
        bottleneck=found.bottleneck,
        proved_by=found.proved_by,
    )
