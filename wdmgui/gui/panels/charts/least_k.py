"""Chooses the K to sweep so that the least is found exactly: double until more do not help, then close in."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from wdmgui.design.model import OPTIMAL_GAP
from wdmgui.engine.runtime.request import MAX_WAVELENGTHS
from wdmgui.engine.sweep import PROTECTIONS, SweepPoint, least_wavelengths, never_rising, sweep_in_process
from wdmgui.network.model import Network

_FIRST_TRIES = (1, 2, 4, 8, 16, 32, 64)
_LEAST_PLATEAU = 16


class SweepProgress(NamedTuple):
    """The points that a sweep has solved so far."""

    points: list[SweepPoint]
    planned: int
    """How many points there will be after this round. Later rounds add more."""


class Least(NamedTuple):
    """The point with the fewest wavelengths among those with the lowest congestion found."""

    point: SweepPoint
    proved: bool
    """One wavelength fewer is proved to be worse; otherwise it was only found to be."""
    lowest: bool
    """It is proved that no number of wavelengths gives a lower congestion."""


def search(
    network: Network, time_limit: float, report: Callable[[SweepProgress], None], should_stop: Callable[[], bool]
) -> list[SweepPoint]:
    """Blocks, while worker processes solve the points for `time_limit` seconds each at most."""
    points: list[SweepPoint] = []
    while rounds := _next_round(network, points):
        planned = len(points) + sum(len(tries) * len(protections) for tries, protections in rounds.items())
        for tries, protections in rounds.items():

            def show(new: Iterable[SweepPoint], old: Sequence[SweepPoint] = points, planned: int = planned) -> None:
                report(SweepProgress(never_rising(network, [*old, *new]), planned))

            show([])
            new = sweep_in_process(network, list(tries), protections, time_limit, show, should_stop)
            points = never_rising(network, [*points, *new])
            if should_stop():
                return points
    return points


def least_of(points: Sequence[SweepPoint], protection: str) -> Least | None:
    by_k = {point.wavelengths: point for point in points if point.protection == protection}
    k = least_wavelengths(list(points), protection)
    if k is None:
        return None
    best, fewer = by_k[k].congestion or 0.0, by_k.get(k - 1)
    proved = k == 1 or (fewer is not None and fewer.lower_bound > best * (1 + OPTIMAL_GAP))
    return Least(by_k[k], proved, any(map(_more_cannot_help, by_k.values())))


def next_tries(network: Network, points: Sequence[SweepPoint], protection: str) -> tuple[int, ...]:
    """The K to solve next; none once the least is known."""
    curve = [point for point in points if point.protection == protection]
    nodes = len(network.nodes)
    most = max(1, min(MAX_WAVELENGTHS, 2 * nodes * (nodes - 1)))  # by then every path can have a wavelength to itself
    if not curve:
        return tuple(k for k in _FIRST_TRIES if k <= min(most, max(2, nodes * nodes // 8)))
    top = curve[-1].wavelengths
    if top < most and not _levelled_off(curve):
        return tuple(sorted({min(most, (3 * top + 1) // 2), min(most, 2 * top)}))
    least = least_wavelengths(curve, protection)
    if least is None:
        return ()
    worse = max((point.wavelengths for point in curve if point.wavelengths < least), default=0)
    between = range(worse + 1, least)
    return tuple(between) if len(between) <= 3 else (between[len(between) // 3], between[2 * len(between) // 3])


def _next_round(network: Network, points: Sequence[SweepPoint]) -> dict[tuple[int, ...], list[str]]:
    """Protections that need the same K go together, since each sweep has to start its processes."""
    rounds: dict[tuple[int, ...], list[str]] = {}
    for protection in PROTECTIONS:
        if tries := next_tries(network, points, protection):
            rounds.setdefault(tries, []).append(protection)
    return rounds


def _levelled_off(curve: Sequence[SweepPoint]) -> bool:
    last = curve[-1]
    if last.congestion is None:
        return False
    if any(map(_more_cannot_help, curve)):
        return True
    # Without a proof, settle for four times the wavelengths bringing nothing.
    least = least_wavelengths(list(curve), last.protection) or 1
    return last.wavelengths >= max(4 * least, _LEAST_PLATEAU)


def _more_cannot_help(point: SweepPoint) -> bool:
    """Whether the point is optimal, for a reason that holds with any number of wavelengths."""
    reason = point.design.bottleneck if point.design and point.design.status == "optimal" else None
    return reason is not None and "wavelengths" not in reason.remedies
