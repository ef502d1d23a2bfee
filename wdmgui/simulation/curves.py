"""Blocking against load: which loads are worth showing, and curves that grow more exact as they run."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from wdmgui.network.model import Network
from wdmgui.network.traffic import Pair
from wdmgui.simulation.estimate import Estimate, Measurement, erlang_b
from wdmgui.simulation.policy import Policy
from wdmgui.simulation.routes import Routes
from wdmgui.simulation.simulator import MOST_ERLANGS, Simulator

NO_CONVERTERS = "none"
DRAWN_CONVERTERS = "as drawn"
ALL_CONVERTERS = "everywhere"

_LOWEST_BLOCKING = 0.002
_HIGHEST_BLOCKING = 0.15
_BLOCKING_TO_WATCH = 0.06
_FIRST_TRIAL_ERLANGS = 0.25
_LEAST_TRIAL_REQUESTS = 300
_HALVINGS = 3
_LOADS = 8
_FIRST_REQUESTS = 1000
_FIRST_BATCHES = 4
_EXACT_ENOUGH = 0.1
"""Half the width of an interval, as a share of the blocking."""


class Variant(NamedTuple):
    """The choices that make one curve."""

    policy: Policy
    converters: str
    protection: str

    def routes(self, network: Network) -> Routes:
        if self.converters != DRAWN_CONVERTERS:
            converts = self.converters == ALL_CONVERTERS
            network = replace(network, nodes=tuple(replace(node, converter=converts) for node in network.nodes))
        return Routes(network.with_settings(protection=self.protection), self.policy)


class CurveNews(NamedTuple):
    """A new, or a more exact, point of one curve."""

    variant: Variant
    estimate: Estimate
    loads: tuple[float, ...]
    unserved: tuple[Pair, ...]
    done: float
    """The share of all the work that is done."""
    is_final: bool
    """This point will not be refined further."""


def load_to_watch(_report: object, network: Network, policy: Policy) -> float:
    """A load at which a request is blocked every now and then."""
    return float(f"{_load_that_blocks(Routes(network, policy), _BLOCKING_TO_WATCH):.2g}")


def telling_loads(each_routes: Sequence[Routes]) -> tuple[float, ...]:
    """Round loads, evenly spaced, over which blocking rises from rare to common on each of these networks."""
    tops = [_load_that_blocks(routes, _HIGHEST_BLOCKING) for routes in each_routes]
    wavelengths = each_routes[0].network.settings.wavelengths
    # The more wavelengths, the more suddenly blocking sets in. One link tells roughly by how much.
    span = _erlang_b_load(wavelengths, _LOWEST_BLOCKING) / _erlang_b_load(wavelengths, _HIGHEST_BLOCKING)
    bottom = min(tops) * span
    step = _round_step((max(tops) - bottom) / _LOADS)
    multiples = range(max(round(bottom / step), 1), math.ceil(max(tops) / step) + 1)
    return tuple(float(f"{multiple * step:.6g}") for multiple in multiples if multiple * step <= MOST_ERLANGS)


def measure_curves(
    report: Callable[[CurveNews], object],
    network: Network,
    variants: Sequence[Variant],
    loads: Sequence[float],
    most_requests: int,
) -> None:
    """Report a rough value for every point, and then refine each until it is exact enough or has `most_requests`.

    Without `loads`, telling ones are chosen.
    """
    routes = {variant: variant.routes(network) for variant in variants}
    if not loads:
        one_for_each_protection = {variant.protection: routes[variant] for variant in reversed(variants)}
        loads = telling_loads(list(one_for_each_protection.values()))
    # Each load has a seed of its own, or one chance deviation would run along a whole curve and look like a bias.
    unfinished = [
        (variant, Measurement(Simulator(routes[variant], load, seed)))
        for variant in variants
        for seed, load in enumerate(_outline_first(loads))
    ]
    work = len(unfinished) * most_requests
    work_left = work
    while unfinished:
        unfinished.sort(key=lambda point: _turn(point[1], middle_load(loads)))
        variant, measurement = unfinished.pop(0)
        before = measurement.counted
        wanted = before or max(_FIRST_REQUESTS, _FIRST_BATCHES * measurement.batch_size)
        measurement.count(min(wanted, most_requests - before))
        estimate = measurement.estimate
        is_final = measurement.counted >= most_requests or _is_exact_enough(estimate)
        if is_final:
            work_left -= most_requests - before
        else:
            unfinished.append((variant, measurement))
            work_left -= measurement.counted - before
        report(CurveNews(variant, estimate, tuple(loads), routes[variant].unserved, 1 - work_left / work, is_final))


def middle_load(loads: Sequence[float]) -> float:
    """The load at which the curves are compared in words."""
    return loads[(len(loads) - 1) // 2]


def _turn(measurement: Measurement, middle: float) -> int:
    """Every point gets a rough value first. Then those at the middle load are finished, and then the rest."""
    if not measurement.counted:
        return 0
    return 1 if measurement.simulator.erlangs == middle else 2


def _outline_first(loads: Sequence[float]) -> list[float]:
    """The middle and the ends come first, so that a curve has its shape after three points."""
    return list(dict.fromkeys([middle_load(loads), loads[0], loads[-1], *loads]))


def _is_exact_enough(estimate: Estimate) -> bool:
    return estimate.blocking_high - estimate.blocking_low <= 2 * _EXACT_ENOUGH * estimate.blocking


def _load_that_blocks(routes: Routes, share: float) -> float:
    """Found roughly, by short trials: double the load until it blocks so much, then halve the last step."""
    simulator = Simulator(routes, _FIRST_TRIAL_ERLANGS)

    def blocks_so_much(erlangs: float) -> bool:
        simulator.erlangs = erlangs
        simulator.run(math.ceil(2 * erlangs))
        simulator.blocked.clear()
        requests = max(_LEAST_TRIAL_REQUESTS, math.ceil(2 * erlangs))
        simulator.run(requests)
        return simulator.blocked.total() >= share * requests

    high = _FIRST_TRIAL_ERLANGS
    while 2 * high <= MOST_ERLANGS and not blocks_so_much(high):
        high *= 2
    return _bisected(high / 2, high, blocks_so_much, _HALVINGS)


def _erlang_b_load(channels: int, blocking: float) -> float:
    return _bisected(0, 2 * channels, lambda erlangs: erlang_b(channels, erlangs) >= blocking, 20)


def _bisected(low: float, high: float, is_enough: Callable[[float], bool], halvings: int) -> float:
    for _ in range(halvings):
        middle = (low + high) / 2
        if is_enough(middle):
            high = middle
        else:
            low = middle
    return (low + high) / 2


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(digit * power for digit in (1, 2, 2.5, 5, 10) if digit * power >= least)
