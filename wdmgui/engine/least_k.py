"""Chooses the K to sweep so that the least is found exactly: double until more do not help, then close in."""

from collections.abc import Callable, Iterable, Sequence

from wdmgui.design.keeping import used_wavelengths
from wdmgui.engine.runtime.request import MAX_WAVELENGTHS, Options
from wdmgui.engine.sweep import (
    PROTECTIONS,
    SweepPoint,
    SweepProgress,
    is_classic_rwa,
    least_of,
    never_rising,
    sweep_in_process,
)
from wdmgui.network.model import Network

_FIRST_TRIES = (1, 2, 4, 8, 16, 32, 64)
_LEAST_PLATEAU = 16


def protections_to_search(network: Network) -> tuple[str, ...]:
    """Classic RWA is one question with one answer. Otherwise the point is to compare the modes."""
    return (network.settings.protection,) if is_classic_rwa(network) else PROTECTIONS


def search(
    network: Network,
    options: Options,
    report: Callable[[SweepProgress[SweepPoint]], None],
    should_stop: Callable[[], bool],
    protections: Sequence[str] = (),
) -> list[SweepPoint]:
    """Blocks, while worker processes solve the points, each within the time limit."""
    points: list[SweepPoint] = []
    while rounds := _next_round(network, points, protections or protections_to_search(network)):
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
    nodes, rwa = len(network.nodes), is_classic_rwa(network)
    most = MAX_WAVELENGTHS
    if network.settings.parallel is not None:  # by then every path can have a wavelength to itself
        most = max(1, min(most, 2 * nodes * (nodes - 1) * network.settings.parallel))
    if not curve and rwa:
        start = min(most, network.settings.wavelengths)
        return tuple(sorted({max(1, start - 1), start}))
    if not curve:
        return tuple(k for k in _FIRST_TRIES if k <= min(most, max(2, nodes * nodes // 8)))
    top, least = curve[-1].wavelengths, least_of(curve, protection)
    if top < most and not (least and (rwa or least.final or top >= max(4 * least.wavelengths, _LEAST_PLATEAU))):
        # Without a proof, this settles for four times the wavelengths bringing nothing.
        return tuple(sorted({min(most, (3 * top + 1) // 2), min(most, 2 * top)}))
    if least is None:
        return ()
    tried = [point.wavelengths for point in curve if point.wavelengths < least.wavelengths]
    between = range(max(tried, default=0) + 1, least.wavelengths)
    if not rwa:
        return _splitting(between)
    if least.point.design and (used := len(used_wavelengths(least.point.design))) in between:
        return tuple(sorted({used, *_splitting(range(between.start, used))[:1]}))
    # Once the least K with a design is known, raise the bound: up to the first K that was left undecided.
    undecided = min((k for k in tried if k >= least.at_least), default=least.at_least)
    return _splitting(between) or _splitting(range(least.at_least, undecided))


def _splitting(between: range) -> tuple[int, ...]:
    """Two points are solved at a time, so a round leaves a third of the range."""
    return tuple(between) if len(between) <= 3 else (between[len(between) // 3], between[2 * len(between) // 3])


def _next_round(
    network: Network, points: Sequence[SweepPoint], protections: Sequence[str]
) -> dict[tuple[int, ...], list[str]]:
    """Protections that need the same K go together, since each sweep has to start its processes."""
    rounds: dict[tuple[int, ...], list[str]] = {}
    for protection in protections:
        if tries := next_tries(network, points, protection):
            rounds.setdefault(tries, []).append(protection)
    return rounds
