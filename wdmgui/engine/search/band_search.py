"""The search for the least congestion in a large network: large-neighbourhood search on bands of wavelengths.

Each pair of nodes is weighed by the load that a lightpath there would draw, and a tabu search packs the most weight
into a few wavelengths at a time.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import count

import numpy as np

from wdmgui.design.model import OPTIMAL_GAP
from wdmgui.engine.grooming.flow_estimate import FlowEstimate
from wdmgui.engine.grooming.logical_topology import LogicalTopology, Routing
from wdmgui.engine.instance import Floats
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.rwa.first_fit import first_fit
from wdmgui.engine.rwa.tabu_search import TabuParameters, TabuSearch
from wdmgui.engine.search.base import Problem
from wdmgui.engine.search.congestion_search import NEAR_BOUND, CongestionSearch
from wdmgui.engine.solution import topology_of

_FIRST_TRIES_PER_NODE = 16
_MOST_FIRST_TRIES = 2000
"""The first design has few lightpaths, so that there is something to show at once."""
_TRIES_PER_PASS = (6_000, 15_000, 40_000)
"""Of first fit. A further pass is made only while most of them fit."""
_BAND = 14
_MISSING_PER_BAND = 400
"""Wavelengths, and pairs without a lightpath. More give better moves and slower steps."""
_FIRST_STEPS = 140
_MOST_STEPS = 350
"""In a round. At first the weights are far off, so short rounds that learn quickly gain the most."""
_TABU = TabuParameters(noise=0.015, size_cost=0.08, tenure=12)
_LEARNING_RATE = 0.1
"""The share of the weights that each estimate replaces. More would make them swing."""
_CLEAR_GAIN = 1.03
"""A record is routed at once if it is better by this factor than the last that was."""
_CLEAR_LOSS = 1.05
"""A round is undone if it is worse by this factor."""


class BandSearch(CongestionSearch):
    """Tabu search on a few wavelengths, judged by `FlowEstimate`."""

    name = "large-neighbourhood search"

    def __init__(self, problem: Problem, seed: int, deadline: Deadline) -> None:
        super().__init__(problem, seed, deadline)
        self._noise = np.random.default_rng(seed)
        self._hops = np.clip(self.instance.shortest_hops.ravel(), 1, self.instance.n)
        fullness = np.minimum(self.instance.traffic_over / (2 * self.floor), 1)
        self._attraction = np.sqrt(self._hops / self._hops.mean()) * fullness

    def rounds(self) -> Iterator[str]:
        start = self.problem.start
        # Mostly short lightpaths, but some of every length, or distant traffic needs too many hops.
        priority = self._weights() / self._hops * self._noise.lognormal(0, 0.5, len(self._hops))
        tries = min(_FIRST_TRIES_PER_NODE * self.instance.n, _MOST_FIRST_TRIES)
        soon = Deadline(self.deadline.remaining / 2)
        if len(start) > len(self.instance.pins):
            self._route(start, soon)
        rwa = first_fit(self.routes, start, priority, tries, self._rng, soon, cautious=True)
        congestion = self._judge(rwa, learning_rate=0)
        yield "Placing lightpaths"
        for tries in _TRIES_PER_PASS:
            other = first_fit(self.routes, start, priority, tries, self._rng, self.deadline)
            estimate = self._judge(other, _LEARNING_RATE)
            if estimate <= congestion:
                rwa, congestion = other, estimate
            yield "Placing lightpaths"
            if len(other) < 0.8 * tries:
                break
        for number in count():
            other = self._repack_band(rwa, min(_FIRST_STEPS + 8 * number, _MOST_STEPS))
            estimate = self._judge(other, max(1 / (number + 4), _LEARNING_RATE))
            if estimate <= congestion * _CLEAR_LOSS:
                rwa, congestion = other, estimate
            yield "Searching"

    def _weights(self) -> Floats:
        """A weight per pair. Its own demand counts extra, since a direct lightpath saves that a hop."""
        own_share = np.minimum(self.instance.traffic.ravel() / min(self._record, 2 * self.floor), 1)
        return (self._attraction + 1e-6) * (1 + 1.2 * own_share)

    def _repack_band(self, rwa: RwaSolution, steps: int) -> RwaSolution:
        instance = self.instance
        weights = self._weights()
        band = self._rng.sample(range(instance.wavelengths), min(instance.wavelengths, _BAND))
        missing = np.flatnonzero(instance.counts(assignment.pair for assignment in rwa) < instance.most)
        appeal = np.log(weights[missing] / self._hops[missing]) + 0.3 * self._noise.gumbel(size=len(missing))
        pairs = missing[np.argsort(-appeal)[:_MISSING_PER_BAND]].tolist()
        pairs += [assignment.pair for assignment in rwa if not assignment.wavelengths.isdisjoint(band)]
        in_time = (pair for pair in dict.fromkeys(pairs) if not self.deadline.expired)
        route_pairs = [route_pair for pair in in_time for route_pair in self.routes.richer_route_pairs(pair)]
        if not route_pairs:
            return rwa
        tabu = TabuSearch(instance, route_pairs, band, self._rng, _TABU)
        weights /= weights[[assignment.pair for assignment in rwa] or pairs].mean()
        tabu.reweigh(weights)
        tabu.go_to(rwa)
        most = weights @ tabu.counts
        for _ in range(steps):
            tabu.step()
            if weights @ tabu.counts >= most and tabu.keeps_pins:
                rwa = tabu.rwa
                most = weights @ tabu.counts
        return rwa

    def _judge(self, rwa: RwaSolution, learning_rate: float) -> float:
        """The estimated congestion. The weights learn from it."""
        topology = topology_of(self.instance, rwa)
        if topology.stranded.any():
            for gap in topology.gaps():
                self._attraction[gap] += 10 * learning_rate
            return math.inf
        estimate = FlowEstimate(topology, self.deadline)
        attraction = estimate.attraction()
        attraction /= max(attraction[topology.pairs].mean(), 1e-300)
        self._attraction += learning_rate * (attraction - self._attraction)
        if estimate.congestion < self._record:
            self._record = estimate.congestion
            self._unrouted = rwa
            routed = self.best.congestion if self.best else math.inf
            if self._record * _CLEAR_GAIN < routed or self._record < self._provable * _CLEAR_GAIN:
                self.catch_up(self.deadline)
        return estimate.congestion

    def _may_be_optimal(self, topology: LogicalTopology, routing: Routing) -> bool:
        if routing.congestion > self._provable * NEAR_BOUND:
            return False
        prices = FlowEstimate(topology, self.deadline).prices
        return topology.congestion_bound(prices) * (1 - OPTIMAL_GAP) < self._provable

    @cached_property
    def _provable(self) -> float:
        """About the highest bound that the second process can prove."""
        if not self.problem.parameters.full_mesh_lp or not self.problem.counting.full_mesh_may_bind:
            return self.floor
        full_mesh = LogicalTopology(self.instance, self.instance.most)
        return max(self.floor, FlowEstimate(full_mesh, self.deadline, iterations=150).congestion)
