"""Chooses the K to sweep so that the least is found exactly: double until more do not help, then close in."""

from collections.abc import Callable, Iterable, Sequence

from wdmgui.design.keeping import used_wavelengths
from wdmgui.engine.runtime.request import MAX_WAVELENGTHS, Options
from wdmgui.engine.sweep import (
    PROTECTIONS,
    Least,
    SweepPoint,
    SweepProgress,
    fit_of,
    is_classic_rwa,
    least_of,
    never_rising,
    sweep_in_process,
)
from wdmgui.network.model import Network

_FIRST_TRIES = (1, 2, 4, 8, 16, 32, 64)
_LEAST_PLATEAU = 16
_Chooser = Callable[[Network, Sequence[SweepPoint], str], tuple[int, ...]]


def protections_to_search(network: Network) -> tuple[str, ...]:
    """Classic RWA is one question with one answer. Otherwise the point is to compare the modes."""
    return (network.settings.protection,) if is_classic_rwa(network) else PROTECTIONS


def search(
    network: Network,
    options: Options,
    report: Callable[[SweepProgress[SweepPoint]], None],
    should_stop: Callable[[], bool],
    protections: Sequence[str] = (),
    *,
    to_fit: bool = False,
) -> list[SweepPoint]:
    """Blocks, while worker processes solve the points, each within the time limit.

    It closes in on the fewest wavelengths that reach the best value; or, with `to_fit`, that carry the traffic.
    """
    choose = next_tries_to_fit if to_fit else next_tries
    protections = protections or protections_to_search(network)
    points: list[SweepPoint] = []
    while rounds := _next_round(network, points, protections, choose):
        planned = len(points) + sum(len(tries) * len(modes) for tries, modes in rounds.items())
        for tries, modes in rounds.items():

            def show(new: Iterable[SweepPoint], old: Sequence[SweepPoint] = points, planned: int = planned) -> None:
                so_far = never_rising(network, [*old, *new])
                report(SweepProgress(so_far, len(so_far), planned))

            show([])
            new = sweep_in_process(network, list(tries), modes, options, show, should_stop)
            points = never_rising(network, [*points, *new])
            if should_stop():
                return points
    return points


def next_tries(network: Network, points: Sequence[SweepPoint], protection: str) -> tuple[int, ...]:
    """The K to solve next; none once the least is known."""
    curve = [point for point in points if point.protection == protection]
    if not curve:
        return _first_tries(network)
    least = least_of(curve, protection)
    if higher := _higher_tries(network, curve[-1].wavelengths, least):
        return higher
    if least is None:
        return ()
    if is_classic_rwa(network):
        return _closing_in(curve, least.point, least.at_least)
    return _splitting(_untried_below(curve, least.wavelengths))


def next_tries_to_fit(network: Network, points: Sequence[SweepPoint], protection: str) -> tuple[int, ...]:
    """The K to solve next; none once the fewest that carry the traffic are known, or more have stopped helping."""
    curve = [point for point in points if point.protection == protection]
    if not curve:
        return _first_tries(network)
    fit = fit_of(curve, protection, network.settings.max_load)
    if fit.point is None:
        return _higher_tries(network, curve[-1].wavelengths, least_of(curve, protection))
    return _closing_in(curve, fit.point, fit.at_least)


def _most_useful(network: Network) -> int:
    """With this many wavelengths, every path can have one to itself."""
    if network.settings.parallel is None:
        return MAX_WAVELENGTHS
    nodes = len(network.nodes)
    paths = 2 * nodes * (nodes - 1) * network.settings.parallel
    return max(1, min(MAX_WAVELENGTHS, paths))


def _first_tries(network: Network) -> tuple[int, ...]:
    most = _most_useful(network)
    if is_classic_rwa(network):
        start = min(most, network.settings.wavelengths)
        return tuple(sorted({max(1, start - 1), start}))
    likely_enough = max(2, len(network.nodes) ** 2 // 8)
    return tuple(k for k in _FIRST_TRIES if k <= min(most, likely_enough))


def _higher_tries(network: Network, top: int, least: Least | None) -> tuple[int, ...]:
    """Above the highest K so far; none where more wavelengths cannot help, or four times as many have not."""
    most = _most_useful(network)
    if top >= most:
        return ()
    if least and (is_classic_rwa(network) or least.final or top >= max(4 * least.wavelengths, _LEAST_PLATEAU)):
        return ()
    return tuple(sorted({min(most, (3 * top + 1) // 2), min(most, 2 * top)}))


def _closing_in(curve: Sequence[SweepPoint], enough: SweepPoint, at_least: int) -> tuple[int, ...]:
    """Lower the K that is `enough`. Then raise the bound, up to the first K that was left undecided."""
    between = _untried_below(curve, enough.wavelengths)
    used = len(used_wavelengths(enough.design)) if enough.design else 0
    if used in between:
        return tuple(sorted({used, *_splitting(range(between.start, used))[:1]}))
    if between:
        return _splitting(between)
    undecided = [point.wavelengths for point in curve if at_least <= point.wavelengths < enough.wavelengths]
    return _splitting(range(at_least, min(undecided, default=at_least)))


def _untried_below(curve: Sequence[SweepPoint], k: int) -> range:
    tried = [point.wavelengths for point in curve if point.wavelengths < k]
    return range(max(tried, default=0) + 1, k)


def _splitting(between: range) -> tuple[int, ...]:
    """Two points are solved at a time, so a round leaves a third of the range."""
    return tuple(between) if len(between) <= 3 else (between[len(between) // 3], between[2 * len(between) // 3])


def _next_round(
    network: Network, points: Sequence[SweepPoint], protections: Sequence[str], choose: _Chooser
) -> dict[tuple[int, ...], list[str]]:
    """Protections that need the same K go together, since each sweep has to start its processes."""
    rounds: dict[tuple[int, ...], list[str]] = {}
    for protection in protections:
        if tries := choose(network, points, protection):
            rounds.setdefault(tries, []).append(protection)
    return rounds
