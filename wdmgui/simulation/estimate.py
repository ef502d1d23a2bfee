"""Blocking with its 95% interval, and the formula that it is checked against."""

import math
from collections import Counter
from dataclasses import dataclass
from statistics import variance

from wdmgui.network.model import Network, degree_limit
from wdmgui.simulation.outcome import REASONS
from wdmgui.simulation.simulator import Simulator

_WARM_UP_HOLDING_TIMES = 8
_LEAST_WARM_UP = 200
_BATCH_HOLDING_TIMES = 3
_LEAST_BATCH = 25
_MOST_BATCHES = 40
_FEW_BLOCKING_BATCHES = 10
_ASSUMED_CLUSTERING = 2.0
_STUDENT_T = {1: 12.71, 2: 4.30, 3: 3.18, 4: 2.78}


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """The share of requests that were blocked at one load, with its 95% interval."""

    erlangs: float
    requests: int
    """Those that were counted, after the warm-up."""
    blocking: float
    blocking_low: float
    blocking_high: float
    reasons: dict[str, int]
    """How many were blocked for each reason."""


class Measurement:
    """Counts a simulator's requests in batches. Batches are merged as they pile up, so memory does not grow."""

    def __init__(self, simulator: Simulator) -> None:
        self.simulator = simulator
        self.counted = 0
        self.batch_size = max(_LEAST_BATCH, math.ceil(_BATCH_HOLDING_TIMES * simulator.erlangs))
        self.warm_up = max(_LEAST_WARM_UP, math.ceil(_WARM_UP_HOLDING_TIMES * simulator.erlangs))
        """How many requests fill the empty network before any is counted."""
        self._batches: list[int] = []
        """How many were blocked in each finished batch."""

    def count(self, requests: int) -> None:
        """Play and count so many more requests, after the warm-up if that is still to come."""
        simulator = self.simulator
        if not simulator.arrived:
            simulator.run(self.warm_up)
            simulator.blocked.clear()
        goal = self.counted + requests
        while self.counted < goal:
            batch_end = (len(self._batches) + 1) * self.batch_size
            now = min(goal, batch_end) - self.counted
            simulator.run(now)
            self.counted += now
            if self.counted == batch_end:
                self._end_batch()

    @property
    def estimate(self) -> Estimate:
        blocked: Counter[str] = self.simulator.blocked
        blocking = blocked.total() / self.counted
        low, high = self._interval(blocking)
        return Estimate(
            erlangs=self.simulator.erlangs,
            requests=self.counted,
            blocking=blocking,
            blocking_low=low,
            blocking_high=high,
            reasons={reason: blocked[reason] for reason in REASONS},
        )

    def _end_batch(self) -> None:
        batches = self._batches
        batches.append(self.simulator.blocked.total() - sum(batches))
        if len(batches) == _MOST_BATCHES:
            self._batches = [one + other for one, other in zip(batches[::2], batches[1::2], strict=True)]
            self.batch_size *= 2

    def _interval(self, blocking: float) -> tuple[float, float]:
        """Wilson's interval, for as many independent requests as would vary as much as the batches do.

        Blocked requests come in clusters, so taking each as independent would make the interval far too narrow.
        """
        if len(self._batches) < 2:
            return 0.0, 1.0
        requests = self.counted / self._clustering(blocking)
        t = _student_t(len(self._batches) - 1)
        middle = blocking + t * t / (2 * requests)
        spread = t * math.sqrt(blocking * (1 - blocking) / requests + (t / (2 * requests)) ** 2)
        scale = 1 + t * t / requests
        low = (middle - spread) / scale if blocking else 0.0
        return low, max(blocking, min((middle + spread) / scale, 1.0))

    def _clustering(self, blocking: float) -> float:
        """The variance of the batches, over what it would be if requests were blocked independently."""
        independent = self.batch_size * blocking * (1 - blocking)
        measured = variance(self._batches) / independent if independent else 1.0
        if len(self._batches) - self._batches.count(0) < _FEW_BLOCKING_BATCHES:  # too few clusters to measure
            return max(measured, _ASSUMED_CLUSTERING)
        return max(measured, 1.0)


def _student_t(degrees_of_freedom: int) -> float:
    """The 97.5% point. From 5 degrees of freedom on, the series is within 0.5%."""
    if degrees_of_freedom in _STUDENT_T:
        return _STUDENT_T[degrees_of_freedom]
    return 1.96 + 2.4 / degrees_of_freedom + 3 / degrees_of_freedom**2


def erlang_b(channels: int, erlangs: float) -> float:
    """The blocking of a load that is offered to so many channels."""
    blocking = 1.0
    for count in range(1, channels + 1):
        blocking = erlangs * blocking / (count + erlangs * blocking)
    return blocking


def obeys_erlang_b(network: Network) -> bool:
    """Whether the network is one link, on which only the wavelengths limit the lightpaths."""
    if len(network.links) != 1:
        return False
    link = network.links[0]
    for node in (network.node_by_id[link.a], network.node_by_id[link.b]):
        has_own_limits = (node.transmitters, node.receivers) != ("default", "default")
        if has_own_limits or degree_limit(network, node.id) is not None:
            return False
    return network.settings.transceivers != 0


def blocking_of_one_link(network: Network, erlangs: float, *, duplex: bool) -> float:
    """Erlang B for a network that obeys it. Unless requests are duplex, each fibre gets its own share of the load."""
    wavelengths = network.settings.wavelengths
    if duplex:
        return erlang_b(wavelengths, erlangs)
    link = network.links[0]
    amounts = [network.traffic.get(pair, 0.0) for pair in ((link.a, link.b), (link.b, link.a))]
    shares = [amount / sum(amounts) for amount in amounts]
    return sum(share * erlang_b(wavelengths, share * erlangs) for share in shares)
